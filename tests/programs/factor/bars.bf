:set types off

-- A bar skips a case that cannot fail.
(B x -> y -> x | r) K        -- => r K
(B x -> y -> x | r) 'K S     -- => K

-- The nearest case that can fail takes it, and then the next.
(K -> S -> a | b | c) K F    -- => b F
(K -> S -> a | b | c) F      -- => c F
(K -> S -> a | y -> b | c) F -- => c F

-- It reaches out of a let, a lambda and a conditional.
(K -> let y = a in \z. y | r) S       -- => r S
(K -> if true then a else b | r) S    -- => r S

(| K -> a | x -> | y -> y) S F        -- => F
(x -> a | r) K               -- => a
-- warning: no case before it can fail
