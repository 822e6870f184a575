-- The definitions that every .bf session starts with.
--
-- The interpreters are those of Barry Jay and Jens Palsberg, "Typed Self-Interpretation by Pattern
-- Matching" (ICFP 2011), and the numbers in brackets are its sections. They have no annotations:
-- their types are inferred. Nothing here is primitive, so `enact` can run all of it.
--
-- A compound is an application that no rule can reduce at its head, such as `S K` or `Some 1`, and
-- the pattern `x y` matches any compound. The quotation 't is t with a B before each operator.


---- Booleans (5.1) ----

-- A boolean chooses one of two alternatives.
type Bool = forall Z. Z -> Z -> Z

-- Chooses the first alternative.
let true : Bool = K

-- Chooses the second alternative.
let false : Bool = K I

-- `if c then a else b`. The boolean itself chooses between a and b, so this is just I.
let cond : forall X. Bool -> X -> X -> X = I

-- `a && b`
let and : Bool -> Bool -> Bool = a -> b -> a b false

-- `a || b`
let or : Bool -> Bool -> Bool = a -> a true

-- Negation.
let not : Bool -> Bool = a -> a false true


---- Recognising quotations (5) ----

-- Whether two closed normal forms are the same (Theorem 5.1).
-- Compounds are compared part by part, and E compares operators.
let rec equal =
  x1 x2 -> (
    y1 y2 -> (equal x1 y1) (equal x2 y2) (K I)
  | y -> K I)
| x -> y -> E x y K (K I)

-- Takes off one B, if there is one (4.2).
let unblock = B x -> x | x -> x

-- The self-recogniser: `unquote 't` reduces to t (Theorem 5.2).
-- Taking the B off each operator lets it compute again.
let rec unquote =
  B x -> x
| y x -> (unquote y) (unquote x)
| x -> x

-- Whether a normal form is a quotation (7.5). The paper has no constructors, which are their own
-- quotations, so its last case is just `false`.
let rec isquote =
  let isoperator =
    Y -> true | K -> true | S -> true | F -> true | E -> true | B -> true | _ -> false
  in
  B x -> isoperator x
| x y -> isquote x && isquote y
| x -> not (isoperator x)


---- Enacting quotations (6) ----

-- A self-enactor maps the quotation of a term to the quotation of its value. This one knows only S
-- and K (6.2). It evaluates the function part of an application, and then enact1 looks for a redex.
-- To reduce one, it applies the real operator to the quoted arguments.
let rec enactSK =
  let enact1 =
    B K x2 x1 -> enactSK (K x2 x1)
  | B S x3 x2 x1 -> enactSK (S x3 x2 x1)
  | x1 -> x1
  in
  x2 x1 -> enact1 (enactSK x2 x1)
| x1 -> x1

-- Like enactSK, but it enacts the argument too (6.2).
let rec enactSK_eager =
  let enact1 =
    B K x2 x1 -> enactSK_eager (K x2 x1)
  | B S x3 x2 x1 -> enactSK_eager (S x3 x2 x1)
  | x1 -> x1
  in
  x2 x1 -> enact1 (enactSK_eager x2 (enactSK_eager x1))
| x1 -> x1

-- A self-enactor with a case for each rule (Figure 3). It has no type, because it names E in a
-- pattern: `:type enactexp` explains.
let rec enactexp : untyped =
  let unblock = B x -> x | x -> x in
  let evalop = x -> unblock (enactexp x) in
  let enact1 =
    B Y x1 -> enactexp (x1 (B Y x1))
  | B K x2 x1 -> enactexp (K x2 x1)
  | B S x3 x2 x1 -> enactexp (S x3 x2 x1)
  | B F x3 x2 x1 -> enactexp (F (evalop x3) x2 x1)
  | B E x4 x3 x2 x1 -> enactexp (E (evalop x4) (evalop x3) x2 x1)
  | x1 -> x1
  in
  x2 x1 -> enact1 (enactexp x2 x1)
| x1 -> x1

-- The typed self-enactor: `enact 't` is the quotation of the value of t (Figure 4).
-- F and E must see an operator as an operator, not as the compound `B O`, so evalop unblocks it.
-- E is never named: once the other five are ruled out, x5 can be nothing else.
let rec enact =
  let unblock = B x -> x | x -> x in
  let evalop = x -> unblock (enact x) in
  let enact1 =
    B Y x1 -> enact (x1 (B Y x1))
  | B K x2 x1 -> enact (K x2 x1)
  | B S x3 x2 x1 -> enact (S x3 x2 x1)
  | B F x3 x2 x1 -> enact (F (evalop x3) x2 x1)
  | B B x4 x3 x2 x1 -> B B x4 x3 x2 x1
  | B x5 x4 x3 x2 x1 -> enact (x5 (evalop x4) (evalop x3) x2 x1)
  | x1 -> x1
  in
  x2 x1 -> enact1 (enact x2 x1)
| x1 -> x1


---- Natural numbers ----

-- `2` is `Succ (Succ Zero)`.
data Nat = Zero | Succ Nat

-- `m + n`
let rec add = Zero -> n -> n | Succ m -> n -> Succ (add m n)

-- One less, except that `pred 0` is 0.
let pred = Zero -> 0 | Succ n -> n

-- `m - n`, or 0 if n is the larger.
let sub m n = let rec less = Zero -> m | Succ k -> pred (less k) in less n

-- `m * n`
let rec mul = Zero -> _ -> 0 | Succ m -> n -> n + mul m n

-- Whether the first number is at most the second.
let rec leq = Zero -> _ -> true | Succ m -> (Zero -> false | Succ n -> leq m n)

-- The factorial.
let rec fact = Zero -> 1 | Succ n -> Succ n * fact n


---- Pairs and options ----

-- Two values.
data Pair A B = Pair A B

-- The first of a pair.
let fst (Pair a _) = a

-- The second of a pair.
let snd (Pair _ b) = b

-- A value that may be missing.
data Option A = None | Some A

-- `option d f` gives d for None, and `f x` for `Some x`.
let option d f = None -> d | Some x -> f x


---- Lists ----

-- `[a, b]` is `Cons a (Cons b Nil)`. Evaluation is lazy, so a list may be endless.
data List A = Nil | Cons A (List A)

-- `foldr f z [a, b]` is `f a (f b z)`.
let foldr f z = let rec fold = [] -> z | Cons x xs -> f x (fold xs) in fold

-- Applies a function to each item.
let map f = foldr (x -> Cons (f x)) []

-- The items that pass a test.
let filter p = foldr (x -> rest -> if p x then Cons x rest else rest) []

-- `xs ++ ys`: the items of one list, and then those of another.
let append xs ys = foldr Cons ys xs

-- The number of items.
let length = foldr (_ -> Succ) 0

-- The sum of the items.
let sum = foldr add 0

-- The items in the opposite order.
let reverse = let rec onto done = [] -> done | Cons x xs -> onto (Cons x done) xs in onto []

-- The first n items, or all of them if there are fewer.
let rec take = Zero -> _ -> [] | Succ n -> ([] -> [] | Cons x xs -> Cons x (take n xs))

-- The endless list x, f x, f (f x), ...
let iterate f = let rec from x = Cons x (from (f x)) in from


---- Strings ----

-- A character, as its Unicode code point in binary, with the lowest bit first.
data Char = NoBits | Bit0 Char | Bit1 Char

-- A string such as `"text"` holds a list of characters.
data String = Text (List Char)

-- `s ^ t`
let concat (Text s) (Text t) = Text (append s t)

-- The quoted term, as a string (7.5). Unlike enactexp, this has a type although E is in a pattern,
-- because that case has no variable whose type depends on E's.
-- No term can find out a constructor's name, so every constructor is shown in the same way.
let rec pretty_print =
  B Y -> "Y"
| B K -> "K"
| B S -> "S"
| B F -> "F"
| B E -> "E"
| B B -> "B"
| x y -> pretty_print x ^ "(" ^ pretty_print y ^ ")"
| x -> if isquote x then "<constructor>" else "<not a quotation>"


---- Operators that have no other name ----

-- Whether two normal forms differ.
let (!=) a b : Bool = not (a == b)

-- Whether the first number is less than the second.
let (<) m n : Bool = Succ m <= n

-- Whether the first number is greater than the second.
let (>) m n : Bool = n < m

-- Whether the first number is at least the second.
let (>=) m n : Bool = n <= m

-- The quotient, rounded down. `wanted` counts down to the next multiple of the divisor.
let (/) m =
  Zero -> NoMatch (B NoMatch "division by zero")
| Succ n ->
    let rec count wanted =
      Zero -> 0
    | Succ k -> (Zero -> Succ (count n k) | Succ w -> count w k) wanted
    in count n m

-- The remainder.
let (%) m n = m - m / n * n


---- Generic functions ----
-- The pattern `x y` takes any compound apart, so these work on data of every type, even types
-- declared later, and on quotations.

-- The number of operators and constructors in a normal form.
let rec size = x y -> size x + size y | _ -> 1

-- Asks a query of a value and of all its parts, and lists each x for which it gave `Some x`.
-- Outer parts come before inner ones, and left before right.
let search (query : forall Z. Z -> Option R) =
  let rec within x rest =
    option I Cons (query x) ((y z -> within y (within z rest) | _ -> rest) x)
  in x -> within x []

-- Applies a change to all the parts of a value, innermost first, and then to the value.
let update (change : forall Z. Z -> Z) =
  let rec visit x = change ((y z -> visit y (visit z) | y -> y) x) in visit
