-- Data needs no primitives, so the paper's `enact` runs an ordinary program unchanged.
:set types strict

let rec fact = 0 -> 1 | n -> n * fact (n - 1)

fact 3                                -- => 6

-- `enact` stops at the value's first constructor, and `unquote` lets the rest compute.
(Succ _ -> "a successor" | _ -> "zero") (enact '(fact 3))   -- => "a successor"
unquote (enact '(fact 3))             -- => 6
:type enact '(fact 3)                 -- => Nat
