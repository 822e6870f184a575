-- Only the first exercise is done.

let rec insert x =
  [] -> [x]
| y :: ys -> if x <= y then x :: y :: ys else y :: insert x ys
