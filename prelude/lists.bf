-- The usual functions on lists and numbers, beyond those of the prelude.
-- Numbers here are Nats. The library `int` has its own version of each function that uses them.

-- Stops the program with a message. The last line of this file hides it, and the other helpers.
let stopWith message = NoMatch (B NoMatch message)


---- Numbers ----

-- The larger of two numbers.
let max m n = if m <= n then n else m

-- The smaller of two numbers.
let min m n = if m <= n then m else n

-- `pow m n` is m to the power n.
let rec pow m = function 0 -> 1 | Succ n -> m * pow m n

-- `range 2 5` is [2, 3, 4, 5].
let range first last = take (Succ last - first) (iterate Succ first)


---- Parts of a list ----

-- Whether the list is empty.
let null : List A -> Bool = function [] -> true | _ :: _ -> false

-- The first item.
let head = function x :: _ -> x | [] -> stopWith "head: the list is empty"

-- All but the first item.
let tail = function _ :: xs -> xs | [] -> stopWith "tail: the list is empty"

-- The last item.
let rec last = function
  | [] -> stopWith "last: the list is empty"
  | x :: xs -> if null xs then x else last xs

-- All but the first n items.
let rec drop = function 0 -> I | Succ n -> (function [] -> [] | _ :: xs -> drop n xs)

-- `nth 0 xs` is the first item.
let nth n xs = match drop n xs with x :: _ -> x | [] -> stopWith "nth: the list is too short"

-- The items before the first that fails a test.
let takeWhile p = foldr (x -> rest -> if p x then x :: rest else []) []

-- The items from the first that fails a test.
let rec dropWhile p = function [] -> [] | x :: xs -> if p x then dropWhile p xs else x :: xs


---- Making lists ----

-- `replicate 3 x` is [x, x, x].
let replicate n x = take n (iterate I x)

-- Applies a function to each item, and joins the lists that it gives.
let concatMap f = foldr (x -> rest -> f x ++ rest) []

-- Joins a list of lists into one list.
let flatten = foldr (++) []

-- `zipWith f [a, b] [c, d]` is [f a c, f b d]. It stops when the shorter list ends.
let rec zipWith f = function
  | [] -> K []
  | x :: xs -> (function [] -> [] | y :: ys -> f x y :: zipWith f xs ys)

-- `zip [a, b] [c, d]` is [(a, c), (b, d)].
let zip = zipWith Pair

-- `unzip [(a, c), (b, d)]` is ([a, b], [c, d]).
let unzip pairs = (map fst pairs, map snd pairs)


---- Summing up a list ----

-- `foldl f z [a, b]` is `f (f z a) b`.
let rec foldl f z = function [] -> z | x :: xs -> foldl f (f z x) xs

-- The product of the items.
let product = foldr (*) 1

-- Whether every item passes a test.
let all : (A -> Bool) -> List A -> Bool = p -> foldr (x -> rest -> p x && rest) true

-- Whether some item passes a test.
let any : (A -> Bool) -> List A -> Bool = p -> foldr (x -> rest -> p x || rest) false

-- Whether a value is in the list.
let elem : A -> List A -> Bool = x -> any (y -> x == y)

-- `Some` of the first item that passes a test, or None.
let find p = foldr (x -> rest -> if p x then Some x else rest) None

-- `Some v` for the first pair `(key, v)` in the list, or None.
let lookup : A -> List (A, V) -> Option V =
  key -> foldr (fun (k, value) rest -> if k == key then Some value else rest) None


---- Sorting ----

-- A stable merge sort. `before a b` says whether a may come before b.
let sortBy (before : A -> A -> Bool) =
  let rec merge = function
    | [] -> I
    | x :: xs -> (function
        | [] -> x :: xs
        | y :: ys -> if before x y then x :: merge xs (y :: ys) else y :: merge (x :: xs) ys)
  in
  let rec inPairs = function [] -> [] | [a] -> [a] | a :: b :: rest -> merge a b :: inPairs rest in
  let rec mergeAll = function [] -> [] | [a] -> a | runs -> mergeAll (inPairs runs) in
  items -> mergeAll (map (x -> [x]) items)

-- Sorts numbers, smallest first. For other values, use `sortWith compare`.
let sort = sortBy (<=)


---- Comparing any values ----

-- How one value stands to another: less, equal or greater.
data Ordering = LT | EQ | GT

-- The first of two results, unless that is EQ.
let orElse = function EQ -> I | LT -> K LT | GT -> K GT

-- Characters go by their code points. Those have the lowest bit first, so later bits count most.
let rec compareCharacters = function
  | NoBits -> (function NoBits -> EQ | Bit0 _ -> LT | Bit1 _ -> LT)
  | Bit0 c -> (function
      NoBits -> GT | Bit0 d -> compareCharacters c d | Bit1 d -> orElse (compareCharacters c d) LT)
  | Bit1 c -> (function
      NoBits -> GT | Bit0 d -> orElse (compareCharacters c d) GT | Bit1 d -> compareCharacters c d)

-- The value itself, if it is a character.
let asCharacter : forall X. X -> Option Char = function
  NoBits -> Some NoBits | Bit0 c -> Some (Bit0 c) | Bit1 c -> Some (Bit1 c) | _ -> None

-- Whether two values have the same constructor or operator at their head.
let rec sameHead : forall X Y. X -> Y -> Bool = function
  | f _ -> sameHead f
  | atom -> (function g _ -> sameHead atom g | other -> E atom other true false)

-- Compares the numbers of arguments, and then the arguments from left to right.
let byArguments (inner : forall X Y. X -> Y -> Ordering) =
  let rec along : forall X Y. X -> Y -> Ordering = function
    | f x -> (function g y -> orElse (along f g) (inner x y) | _ -> GT)
    | _ -> (function _ _ -> LT | _ -> EQ)
  in along

-- Compares values that have different heads, by which head occurs first in `order`.
let byHeads order a b =
  let first : forall Z. Z -> Option Ordering =
    part -> if sameHead part a then Some LT else if sameHead part b then Some GT else None
  in match search first order with
    | found :: _ -> found
    | [] -> orElse (byArguments (_ -> _ -> EQ) a b)
        (stopWith "compare: list your constructors in order, as in `compareIn [Red, Green]`")

-- Like `compareIn`, but wherever `special a b` gives `Some` result for two parts, that is used.
let compareUsing (special : forall X Y. X -> Y -> Option Ordering) order =
  -- The prelude's constructors and the operators keep their order, whatever `order` mentions.
  let known = (Zero, Nil, None, LT, EQ, GT, 'Y, 'K, 'S, 'F, 'E) in
  let rec parts : forall X Y. X -> Y -> Ordering = a -> b ->
    let byStructure =
      if not (sameHead a b) then byHeads (known, order) a b
      else if sameHead a K then byArguments parts b a  -- false is `K I`, and true is just `K`
      else byArguments parts a b
    in
    let withCharacter c = option byStructure (compareCharacters c) (asCharacter b) in
    option (option byStructure withCharacter (asCharacter a)) I (special a b)
  in (parts : X -> X -> Ordering)

-- Like `compare`, with your constructors in the order in which they occur in the first argument.
-- That may be any value, such as `[Red, Green, Blue]` or `([Red, Green], [Dot, Box 0 0])`.
let compareIn order = compareUsing (_ -> _ -> None) order

-- Compares numbers by size, and strings, lists, tuples and other data part by part from the left.
-- Of two constructors, the one with fewer fields comes first. If they have equally many, it
-- stops with an error, since no term can tell which was declared first: use `compareIn`.
let compare = compareIn []

-- Sorts by a comparison: `sortWith compare ["b", "a"]` is ["a", "b"].
let sortWith (comparison : A -> A -> Ordering) = sortBy (a -> b -> comparison a b != GT)

:reset stopWith orElse compareCharacters asCharacter sameHead byArguments byHeads
