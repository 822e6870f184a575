-- A correct solution.

let rec insert x =
  [] -> [x]
| y :: ys -> if x <= y then x :: y :: ys else y :: insert x ys

let sort = foldr insert []
