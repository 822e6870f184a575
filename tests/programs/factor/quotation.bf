:quote K x                   -- => B K x
:quote [K]                   -- => Cons (B K) Nil
:quote 'K                    -- => B B (B K)
(x -> '(K x)) S              -- => 'K S
let k = K K K
:quote k                     -- => B K (B K) (B K)

:enact S K K S               -- => 'S
:enact K (I S)               -- => '(K (I S))
:enact Y K                   -- => '(K (Y K))
-- warning: no type inferred
enact '(E (K K) K S S)       -- => 'S
enactSK_eager '(K (I S))     -- => '(K S)
unquote (enact '(map pred [2, 1]))   -- => [1, 0]

[isquote 'enact, isquote K, isquote (B (K K))]   -- => [true, false, false]
:assert unquote 'enact == enact
:assert unquote (enact 'enact) == enact
:assert enact != enactSK
enact '(unquote (enact '(unquote (enact 'K))))   -- => 'K
