let covered = function Some n if n > 1 -> n | Some _ -> 0 | None -> 0
let twice = function (n, _) if n > 1 -> 1 | (n, _) if n > 0 -> 2 | _ -> 3
let dead = function Some _ -> 0 | Some n if n > 1 -> n | None -> 0
-- warning: unreachable
let pairs = function ([], _) -> 0 | (_ :: _, 0) -> 1
-- warning: no case for Pair (Cons _ _) (Succ _)
let flag = function (true, 0) -> 1 | (_, Succ _) -> 0
-- warning: no case for Pair false 0
let Some x = 1
-- warning: defines a function named `Some`
let large = function n :: _ if n > 1 -> n | [] -> 0
-- warning: no case for Cons _ _, if its guards fail
large [1]
-- error: no case matches [1] in `large`
