S (K S) K                    -- => S (K S) K
K (S K K)                    -- => K I
unquote 'enact               -- => enact
Some unquote                 -- => Some unquote

-- K is true only where its type says so.
K                            -- => K
Pair (leq 1 2) [not true]    -- => Pair true [false]

-- A result takes a definition's name, unless that name was the question.
let two = f -> x -> f (f x)
let four = two two
f -> x -> f (f (f (f x)))    -- => S (S (K S) K) (S (S (K S) K) two)
I two two                    -- => four
two                          -- => S (S (K S) K) I

-- Under a quotation a name means its very combinator.
'four                        -- => 'four
'(K two)                     -- => '(K two)

let rec ones = Cons 1 ones
ones                         -- => let rec a = Cons 1 a in a
Cons 0 ones                  -- => Cons 0 ones
Y (Cons a)                   -- => let rec b = Cons a b in b
:assert Y (x -> Cons 1 (Cons 1 x)) == ones

Succ (Succ n)                -- => Succ (Succ n)
Cons 1 rest                  -- => Cons 1 rest
"tab\t \"λ\" \u{1F600}"      -- => "tab\t \"\u{3bb}\" \u{1f600}"

:whnf K (I S)                -- => K (I S)
:whnf S (K K) (K S) K        -- => K (K S K)
