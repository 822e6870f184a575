-- The four rules of abstraction.
:desugar x -> x              -- => S K K
:desugar x -> K S            -- => K (K S)
:desugar x -> K S x          -- => K S
:desugar x -> x K            -- => S (S K K) (K K)

-- Other ways to write a function.
:desugar \f x. f (f x)       -- => S (S (K S) K) (S K K)
:desugar λf. λ*x. f (f x)    -- => S (S (K S) K) (S K K)
:desugar f → \x -> f (f x)   -- => S (S (K S) K) (S K K)
let twice f x = f (f x)
:desugar twice               -- => S (S (K S) K) (S K K)

:desugar let x = S in K x    -- => K S
:desugar let rec f = B f in f   -- => S K K (Y B)
:desugar K -> s | r          -- => S (S (E K) (K s)) r
:desugar B x -> s | r        -- => S (S F r) (K (S (S (E B) (K (K s))) (S (K r))))
:desugar SKK (KI)            -- => S K K (K (S K K))

:desugar unblock             -- => S (S F (S K K)) (K (S (S (E B) (K (S K K))) (S (K (S K K)))))
:size unblock                -- => 20 operators
:size unquote                -- => 50 operators
:size enact                  -- => 1243 operators
:size 'unquote               -- => 100 operators
