data Colour = Red | Green | Blue
let all = Red -> 1 | Green -> 2 | Blue -> 3
let some = Green -> 2
-- warning: no case for Red, Blue
let nested = [] -> 0 | Cons None _ -> 1
-- warning: no case for Cons (Some _) _
let numbers = 0 -> 0 | 2 -> 1 | Succ (Succ (Succ _)) -> 2
-- warning: no case for 1
let generic = [] -> 0 | _ _ -> 1
let quoted = B x -> x
-- warning: no default
let again = Some _ -> 1 | Some 0 -> 2 | None -> 3
-- warning: unreachable
let typo = Bleu -> 1
-- warning: `Bleu` is not a constructor

-- A failure that nothing needs is no error.
fst (Pair 1 (some Red))      -- => 1
(0 -> 0 | _ -> 1) (some (I Blue))
-- error: no case matches Blue
