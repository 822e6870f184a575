:set types off

(I -> yes | _ -> no) (S K K)          -- => yes
(I -> yes | _ -> no) (S K S)          -- => no
(S K x -> x | _ -> no) (S K F)        -- => F
('(K x S) -> x | _ -> no) '(K F S)    -- => 'F
(''K -> yes | _ -> no) ''K            -- => yes
(_ _ -> yes | _ -> no) (K K)          -- => yes
(_ _ -> yes | _ -> no) (K K K)        -- => no
([a, 2, "b"] -> a | _ -> no) [1, 1 + 1, "" ^ "b"]   -- => 1

-- A variable binds even where it shadows a definition.
(enact -> enact) K                    -- => K

-- A pattern evaluates only what it has to look at.
(Pair _ y -> y | _ -> no) (Pair (Y I) 1)            -- => 1
(K x -> yes | _ -> no) (B (Y I))                    -- => no

-- A function is its combinator, even partly applied.
(S (K f) g -> Pair f g | _ -> no) ((f -> g -> x -> f (g x)) Succ Some)   -- => Pair Succ Some
F unblock a K                         -- => S (S F I)

-- A match on a free variable is stuck.
(K -> a | r) x                        -- => E K x a (r x)
