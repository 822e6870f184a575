let head (Cons x _) = x
-- warning: no case for []
[head [1], head (take 0 [1])]
-- error: no case matches []
