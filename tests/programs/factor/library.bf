:set types strict
[1 + 2 * 3, 7 - 2 - 1, 2 - 5, pred 0, fact 4]       -- => [7, 4, 0, 0, 24]
[true && false, false || true, not true || true]    -- => [false, true, true]
false && Y I                                        -- => false
if leq 3 2 then "no" else "con" ^ "cat"             -- => "concat"
Pair (fst (Pair 1 K)) (snd (Pair K 2))              -- => Pair 1 2
[option 0 Succ None, option 0 Succ (Some 1)]        -- => [0, 2]
let numbers = take 5 (iterate Succ 1)
filter (leq 3) (map (mul 2) numbers)                -- => [4, 6, 8, 10]
[length numbers, sum numbers]                       -- => [5, 15]
reverse (append numbers [0])                        -- => [0, 5, 4, 3, 2, 1]
take 9 [1]                                          -- => [1]
pretty_print '(S K K)                               -- => "S(K)(K)"
pretty_print K                                      -- => "<not a quotation>"
[size K, size unblock, size 'unquote]               -- => [1, 20, 100]
search (Text t -> Some (length t) | _ -> None) (Pair ["ab"] (Some "c"))   -- => [2, 1]
update (Some _ -> None | x -> x) (Pair [Some 1] (Some K))                 -- => Pair [None] None
