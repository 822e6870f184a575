-- A typed optimiser on quotations. Its type says that it never changes a program's type, and
-- inference checks that for each rule: try swapping a and b in the first.
:set types strict

let rule =
  '(S (K a) (K b)) -> '(K (a b))
| '(S (K f) I) -> f
| '(K a b) -> a
| '(I a) -> a
| x -> x

-- Rewrites from the leaves up, until nothing changes.
let rec optimise x = let y = update rule x in if equal x y then x else optimise y

:type optimise                        -- => forall X. X -> X

-- `x -> K (K S) x` by the most naive abstraction, and what is left of it.
let naive = '(S (S (K K) (S (K K) (K S))) I)
optimise naive                        -- => '(K (K S))
[size naive, size (optimise naive)]   -- => [24, 6]
:assert unquote naive K == unquote (optimise naive) K
