-- It passes the examples, but drops an item that is already in the list.

let rec insert x =
  [] -> [x]
| y :: ys -> if x < y then x :: y :: ys else if x == y then y :: ys else y :: insert x ys

let sort = foldr insert []
