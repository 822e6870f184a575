-- Programs to specialise. Each takes its static argument first.

let rec power n x = (Zero -> 1 | Succ m -> x * power m x) n

-- An interpreter. `Ref i` is the ith variable, counting from the innermost `Bind`.
data Expr = Lit Nat | Ref Nat | Plus Expr Expr | Pre Expr | Bind Expr Expr | IfZ Expr Expr Expr

let rec at n env = (Cons v rest -> (Zero -> v | Succ m -> at m rest) n | _ -> 0) env

let rec eval e env =
  ( Lit n -> n
  | Ref i -> at i env
  | Plus a b -> eval a env + eval b env
  | Pre a -> pred (eval a env)
  | Bind a b -> eval b (Cons (eval a env) env)
  | IfZ c a b -> (Zero -> eval a env | _ -> eval b env) (eval c env)) e

let run e x = eval e [x]

let prog =
  Bind (Plus (Ref 0) (Lit 2))
    (IfZ (Pre (Ref 1)) (Ref 0) (Bind (Pre (Ref 0)) (Plus (Ref 0) (Plus (Ref 1) (Ref 2)))))
