-- Signed integers of any size, in binary. For whoever imports this, numerals, arithmetic and
-- comparisons mean these, and so do the functions of the prelude, `lists` and `text` that count.

:import lists
:import text

-- A positive number, lowest bit first: `Even d` is 2d, and `Odd d` is 2d + 1.
data Digits = One | Even Digits | Odd Digits

-- Each integer has just one form, so `equal` and patterns work on them.
data Int = Nought | Positive Digits | Negative Digits

type (0) = Int


---- Arithmetic on digits ----

let rec digitsNext = function One -> Even One | Even d -> Odd d | Odd d -> Even (digitsNext d)

let rec digitsSum = function
  | One -> digitsNext
  | Even d -> (function
      | One -> Odd d
      | Even e -> Even (digitsSum d e)
      | Odd e -> Odd (digitsSum d e))
  | Odd d -> (function
      | One -> Even (digitsNext d)
      | Even e -> Odd (digitsSum d e)
      | Odd e -> Even (digitsNext (digitsSum d e)))

let rec digitsProduct d = function
  | One -> d
  | Even e -> Even (digitsProduct d e)
  | Odd e -> digitsSum d (Even (digitsProduct d e))

-- 2d - 1
let rec digitsBelow = function One -> One | Even d -> Odd (digitsBelow d) | Odd d -> Odd (Even d)

-- `-n`
let negate = function 0 -> 0 | Positive d -> Negative d | Negative d -> Positive d

-- 2n, 2n + 1 and 2n - 1
let shiftIn0 = function 0 -> 0 | Positive d -> Positive (Even d) | Negative d -> Negative (Even d)
let shiftIn1 = function
  0 -> 1 | Positive d -> Positive (Odd d) | Negative d -> Negative (digitsBelow d)
let shiftInBorrow n = negate (shiftIn1 (negate n))

let rec digitsDifference = function
  | One -> (function One -> 0 | Even e -> Negative (digitsBelow e) | Odd e -> Negative (Even e))
  | Even d -> (function
      | One -> Positive (digitsBelow d)
      | Even e -> shiftIn0 (digitsDifference d e)
      | Odd e -> shiftInBorrow (digitsDifference d e))
  | Odd d -> (function
      | One -> Positive (Even d)
      | Even e -> shiftIn1 (digitsDifference d e)
      | Odd e -> shiftIn0 (digitsDifference d e))


---- Conversions ----

-- The integer that a Nat stands for.
let rec fromNat = function
  | Zero -> 0
  | Succ n -> Positive (match fromNat n with Positive d -> digitsNext d | _ -> One)

-- The Nat that an integer stands for. It must not be negative.
let toNat =
  let rec value = function
    | One -> Succ Zero
    | Even d -> mul (value d) (2 : Nat)
    | Odd d -> Succ (mul (value d) (2 : Nat))
  in
  function
  | 0 -> Zero
  | Positive d -> value d
  | Negative _ -> error "a negative number was given where only 0 or more will do"


---- Arithmetic ----

-- `m + n`
let add = function
  | 0 -> I
  | Positive d -> (function
      | 0 -> Positive d
      | Positive e -> Positive (digitsSum d e)
      | Negative e -> digitsDifference d e)
  | Negative d -> (function
      | 0 -> Negative d
      | Positive e -> digitsDifference e d
      | Negative e -> Negative (digitsSum d e))

-- `m - n`
let sub m n = add m (negate n)

-- `m * n`
let mul m =
  let times e = match m with
    | 0 -> 0
    | Positive d -> Positive (digitsProduct d e)
    | Negative d -> Negative (digitsProduct d e)
  in function 0 -> 0 | Positive e -> times e | Negative e -> negate (times e)

-- Whether the first number is at most the second.
let leq : Int -> Int -> Bool = m -> n -> match sub m n with Positive _ -> false | _ -> true

let (+) = add
let (-) = sub
let (*) = mul
let (<=) = leq
let (>=) m n : Bool = n <= m
let (<) m n : Bool = not (n <= m)
let (>) m n : Bool = n < m

-- Both sides have one type, so that a Nat is not silently found to differ from an Int.
let (==) : X -> X -> Bool = equal
let (!=) : X -> X -> Bool = a -> b -> not (a == b)

-- Long division of digits by a positive number: the quotient and the remainder.
let digitsDivided divisor =
  let bringDown shift (q, r) =
    let next = shift r in
    match next - divisor with Negative _ -> (shiftIn0 q, next) | less -> (shiftIn1 q, less)
  in
  let rec divided = function
    | One -> bringDown shiftIn1 (0, 0)
    | Even d -> bringDown shiftIn0 (divided d)
    | Odd d -> bringDown shiftIn1 (divided d)
  in divided

-- The quotient, rounded down, and the remainder, which has the sign of the divisor.
let rec divMod m n = match (n, m) with
  | (0, _) -> error "division by zero"
  | (_, 0) -> (0, 0)
  | (Negative _, _) -> let (q, r) = divMod (-m) (-n) in (q, -r)
  | (_, Positive d) -> digitsDivided n d
  | (_, Negative d) -> let (q, r) = digitsDivided n d in if r == 0 then (-q, 0) else (-q - 1, n - r)

-- The quotient, rounded down.
let (/) m n = fst (divMod m n)

-- The remainder, which has the sign of the divisor.
let (%) m n = snd (divMod m n)

-- The number without its sign.
let abs n = if n < 0 then -n else n

-- The greatest common divisor, which is never negative.
let rec gcd m n = if n == 0 then abs m else gcd n (m % n)


---- The functions that count, for Int ----

-- One less.
let pred n = n - 1

-- The factorial.
let rec fact n =
  if n > 0 then fact (n - 1) * n else if n == 0 then 1 else error "fact: the number is negative"

-- The larger of two numbers.
let max m n = if m <= n then n else m

-- The smaller of two numbers.
let min m n = if m <= n then m else n

-- `pow m n` is m to the power n.
let pow m =
  let square n = n * n in
  let rec raised = function
    One -> m | Even d -> square (raised d) | Odd d -> square (raised d) * m
  in
  function 0 -> 1 | Positive d -> raised d | Negative _ -> error "pow: the power is negative"

-- `range 2 5` is [2, 3, 4, 5].
let range first last = takeWhile (n -> n <= last) (iterate (add 1) first)

-- The number of items.
let length xs = fromNat (length xs)

-- The number of operators and constructors in a normal form.
let size x = fromNat (size x)

-- The first n items, or all of them if there are fewer.
let take n = take (toNat (max 0 n))

-- All but the first n items.
let drop n = drop (toNat (max 0 n))

-- `nth 0 xs` is the first item.
let nth n = nth (toNat n)

-- `replicate 3 x` is [x, x, x].
let replicate n = replicate (toNat (max 0 n))

-- The sum of the items.
let sum = foldr (+) 0

-- The product of the items.
let product = foldr (*) 1

-- The numbers, smallest first.
let sort = sortBy (<=)

-- The value itself, if it is an integer.
let asInt : forall X. X -> Option Int = function
  Nought -> Some 0 | Positive d -> Some (Positive d) | Negative d -> Some (Negative d) | _ -> None

-- Like `compare`, with your constructors in the order in which they occur in the first argument.
let compareIn order =
  let bySize m n = if m < n then LT else if m == n then EQ else GT in
  let against b m = option None (n -> Some (bySize m n)) (asInt b) in
  compareUsing (a -> b -> option None (against b) (asInt a)) order

-- Compares numbers by size, and strings, lists, tuples and other data part by part from the left.
let compare = compareIn []

-- The code point of a character.
let ord =
  let rec value = function
    NoBits -> 0 | Bit0 higher -> shiftIn0 (value higher) | Bit1 higher -> shiftIn1 (value higher)
  in (function Text [c] -> value c | other -> fromNat (ord other) : String -> Int)

-- The character with a code point.
let chr n = chr (toNat n)

-- A number in decimal.
let showNumber =
  let rec digits n after =
    let (q, r) = divMod n 10 in
    (if q == 0 then I else digits q) (showNumber (toNat r) ^ after)
  in n -> (if n < 0 then "-" else "") ^ digits (abs n) ""

-- The number that a string of digits spells, after any minus sign, if it is one.
let readNumber s =
  let unsigned digits =
    if null digits || not (all isDigit digits) then None
    else Some (foldl (n -> c -> n * 10 + (ord c - 48)) 0 digits)
  in
  match explode s with
  | "-" :: digits -> option None (n -> Some (-n)) (unsigned digits)
  | digits -> unsigned digits

:reset digitsNext digitsSum digitsProduct digitsBelow digitsDifference digitsDivided
:reset shiftIn0 shiftIn1 shiftInBorrow asInt
