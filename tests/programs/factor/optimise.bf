:set optimise on
:size enact                  -- => 443 operators
:desugar let x = S in K x    -- => K S

-- What is used twice, or under a quotation, stays bound.
:desugar let x = K K in S x x   -- => S S (S K K) (K K)
let x = K in 'x              -- => K

enact '(unquote (enact '(F (K K S) S K)))   -- => 'S
-- warning: no type inferred
:assert unquote (enact 'enact) == enact
unquote (enact '(fact 3))    -- => 6
