-- An enactor that counts. It is Figure 4 with a number threaded through, and it gives the quoted
-- value together with the number of call-by-name steps that it took to get there.
:set types strict

let rec count : forall X. Nat -> X -> Pair Nat X =
  let then_with (Pair n x) continue = continue n x in
  let evalop n x continue = then_with (count n x) (m -> v -> continue m (unblock v)) in
  let step n =
    B Y f -> count (Succ n) (f (B Y f))
  | B K a b -> count (Succ n) a
  | B S f g x -> count (Succ n) (f x (g x))
  | B F p a b -> evalop n p (m -> v -> count (Succ m) (F v a b))
  | B B a b c d -> Pair n (B B a b c d)
  | B e p q a b -> evalop n p (m -> v -> evalop m q (k -> w -> count (Succ k) (e v w a b)))
  | x -> Pair n x
  in
  n -> (f x -> then_with (count n f) (m -> g -> step m (g x)) | x -> Pair n x)

count 0 'K                            -- => Pair 0 'K
count 0 '(S K K S)                    -- => Pair 2 'S
count 0 '(unblock (B K))              -- => Pair 10 'K
count 0 '(pred 1)                     -- => Pair 13 0
