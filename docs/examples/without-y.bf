-- A typed self-recogniser that does not use Y, for quotations of bounded depth.
-- Jay and Palsberg ask (section 10) whether Y can be replaced by something that always ends.
:set types strict

type Recogniser = forall X. X -> X

-- The body of `unquote`. From a recogniser for depth n, it makes one for depth n + 1.
let deeper (inner : Recogniser) : Recogniser = B x -> x | y x -> inner y (inner x) | x -> x

-- Y would repeat that for ever. A Church numeral repeats it a fixed number of times.
let twice f x = f (f x)
let shallow : Recogniser = twice deeper I
let many : (Recogniser -> Recogniser) -> Recogniser -> Recogniser = twice twice twice twice
let deep : Recogniser = many deeper I

let has_y t = search (Y -> Some 0 | _ -> None) t != []
[has_y 'unquote, has_y 'deep]           -- => [true, false]

-- `deep` takes off the Bs to a depth of 65,536. That is enough to recognise itself.
deep '(fact 3)                          -- => 6
deep 'deep '(fact 3)                    -- => 6
deep 'enact '(S K K S)                  -- => 'S

-- Past its bound, a recogniser leaves the rest of the quotation as it is.
shallow '(K S)                          -- => K S
shallow '(K (K S))                      -- => K '(K S)

-- With a data type that mentions itself to the left of an arrow, there need be no bound. But that
-- only moves the recursion into a type, and the same type gives a term that never ends.
data Self = Self (Self -> Recogniser)
let self_apply : Self -> Recogniser = s -> (Self f -> f s) s
let unbounded : Recogniser = self_apply (Self (s -> deeper (self_apply s)))
has_y 'unbounded                        -- => false
unbounded 'unbounded '(fact 3)          -- => 6

:set steps 10000
self_apply (Self self_apply) K          -- error: stopped at the limit
