-- A partial evaluator, to be read beside `enact_need` in enactors.bf. docs/learn/specialising.md
-- says how to use it, and what it can and cannot do.
--
-- `enact_need` works on values: quoted operators and constructors, each applied to values, and too
-- few of them for a rule. Here some input is missing until run time, so some rules cannot be
-- applied yet. What can be done now is called static, and what has to wait is dynamic.


---- Marked terms ----

-- Whatever is not a plain value is marked with its kind, as `B K t kind`. No plain value looks like
-- that, since K would reduce it. It has the type of t, so the rules are typed as in Figure 4.
data Kind =
  | Variable Nat       -- a dynamic input, numbered by how many others are bound around it
  | Stuck              -- an application that needs a dynamic value
  | Shared             -- `f x`, put off because f would copy the run-time work that is in x
  | Call Nat Nat Nat   -- `Y f` with some arguments; `call` explains the numbers
  | Source             -- a part of the program, both as it was written and as its value
  | Default            -- a match, both as `f r` and as its value, which has copies of the default r

-- Says what kind of term t is.
let mark kind t = B K t kind

-- `B NoMatch 0` is there only because it has every type.
let variable n = mark (Variable n) (B NoMatch 0)

-- Two forms of one term: the first is for the result, and the second is to compute with. They are
-- kept as the two alternatives of F, which have the same type.
let both t v = B F B t (K (K v))
let first = B F _ t _ -> t | t -> t
let second = B F _ _ (K (K v)) -> v | v -> v

-- The form to compute with.
let rec value = B K t Source -> value (second t) | B K t Default -> value (second t) | v -> v

-- Whether the head of v is known now.
let is_static v : Bool = match value v with B K _ _ -> false | _ -> true

-- Whether a static value is headed by a constructor or by B.
let is_data v : Bool =
  let rec by_head = B B -> true | B _ -> false | f _ -> by_head f | _ -> true in
  is_static v && by_head (value v)

-- The number of constructors in it. A function, or anything dynamic, counts as one.
let rec weight v : Nat =
  if is_data v then (match value v with f x -> weight f + weight x | _ -> 1) else 1

-- Whether it holds no run-time work, which two copies would do twice. A part of the program is
-- closed, so at worst each copy of that is evaluated once, however often the result is called.
let rec is_copyable =
  B K _ (Variable _) -> true
| B K _ (Call 0 _ _) -> true
| B K _ Source -> true
| B K t Default -> is_copyable (first t)
| B K _ _ -> false
| f x -> is_copyable f && is_copyable x
| _ -> true

-- Whether f ignores its argument.
let is_constant f : Bool = match value f with B K _ -> true | _ -> false

-- A match desugars to `S (S (E O) (K s)) r` or to `S (S F r) (K t)`. This finds the `E O` or the F.
data Test = OnOperator | OnCompound | NoTest
let test f =
  let by_operator g = B E _ -> OnOperator | B F if is_constant g -> OnCompound | _ -> NoTest in
  match value f with
  | B S h g -> (match value h with B S t _ -> by_operator g (value t) | _ -> NoTest)
  | _ -> NoTest

let is_match f : Bool = test f != NoTest


---- Evaluation ----

-- Applies one value to another.
let rec apply : forall X Y. (X -> Y) -> X -> Y =
  let recursion : forall X. Nat -> Nat -> (X -> X) -> X =
    position -> size -> f -> mark (Call 0 position size) (B Y f)
  in

  -- `Y f` waits for an argument, if it is a function. Cyclic data is left for run time.
  let fixed_point : forall X. (X -> X) -> X = f ->
    let body = apply f (variable 0) in
    if not (is_copyable f) then mark Shared (B Y f)
    else if is_static body && not (is_data body) then recursion 0 0 f
    else mark Stuck (B Y f)
  in

  -- `S f g x` is the one rule that copies, unless f or g ignores x, or f is K and drops `g x`. To
  -- copy the default of each case in a match would make the result exponentially large.
  let substitute : forall X Y Z. (X -> Y -> Z) -> (X -> Y) -> X -> Z = f -> g -> x ->
    let result = apply (apply f x) (apply g x) in
    let is_large = B S (B K) (B K) -> false | B S _ _ -> true | B S _ -> true | _ -> false in
    if is_constant f || is_constant g || (match value f with B K -> true | _ -> false) then result
    else if not (is_copyable x) then mark Shared (B S f g x)
    else if is_match result && is_large (value x) then mark Default (both (B S f g x) result)
    else result
  in

  -- The rules, as in `enact_need`. The `let` in the case for Y only helps inference.
  let enact1 : forall X. X -> X =
    B Y x1 -> (let knot = fixed_point x1 in knot)
  | B K x2 x1 -> K x2 x1
  | B S x3 x2 x1 -> substitute x3 x2 x1
  | B F x3 x2 x1 ->
      (if is_static x3 then F (unblock (value x3)) x2 (p -> q -> apply (apply x1 p) q)
       else mark Stuck (B F x3 x2 x1))
  | B B x4 x3 x2 x1 -> B B x4 x3 x2 x1
  | B x5 x4 x3 x2 x1 ->
      (if is_static x4 && is_static x3 then x5 (unblock (value x4)) (unblock (value x3)) x2 x1
       else mark Stuck (B x5 x4 x3 x2 x1))
  | x1 -> x1
  in

  -- One use of the rule for Y, at the head of a call.
  let rec unfold : forall X. Nat -> Nat -> X -> X = position -> size -> f ->
    match value f with
    | B K (B Y g) _ -> (let body = apply g (recursion position size g) in body)
    | B K (g x) _ -> apply (unfold position size g) x
    | g -> g
  in

  -- A call f gets x as its nth argument. The call that led to this one was unfolded for its
  -- argument at `position`, of that `size`. This one is unfolded if x is data, and is either
  -- smaller or further along. That cannot go on for ever. A call such as `mul y 1` stays as it is,
  -- since its body is blocked by a dynamic y before it gets to x.
  let call : forall X Y. Nat -> Nat -> Nat -> (X -> Y) -> X -> Y =
    n -> position -> size -> f -> x ->
    let unfolded = unfold n (weight x) f in
    let is_progress = n > position || n == position && weight x < size in
    let is_blocked = match unfolded with B K _ Stuck -> true | _ -> false in
    if is_data x && is_progress && not is_blocked then apply unfolded x
    else mark (Call n position size) (f x)
  in

  -- A Shared term moves outwards, so that the static parts inside it can still be reached later. A
  -- match on a dynamic value stays whole.
  f -> x ->
    let is_shared = match x with B K _ Shared -> true | _ -> false in
    match value f with
    | B K (g y) Shared -> mark Shared (B S g (B K x) y)
    | B K _ (Call given position size) ->
        (if is_shared then mark Shared (f x) else call (Succ given) position size f x)
    | B K _ _ -> mark Stuck (f x)
    -- To look at `NoMatch x` is an error, so its head is hidden under a mark. A failure that is
    -- certain is written `I NoMatch x`, as it is in any quotation.
    | NoMatch ->
        let written = if is_static x then '(I NoMatch) else NoMatch in
        mark Stuck (mark Source (both written NoMatch) x)
    | g ->
        if is_match g && not (is_static x) then mark (if is_shared then Shared else Stuck) (f x)
        else enact1 (g x)

-- As in `enact_need`, an argument is evaluated once, and only if its value is wanted.
let rec evaluate =
  B o -> B o
| f x -> apply (evaluate f) (mark Source (both x (evaluate x)))
| x -> x

-- The quotation that a value stands for.
let rec quotation =
  B K t Source -> first t
| B K t Default -> quotation (first t)
| B K t _ -> quotation t
| f x -> quotation f (quotation x)
| x -> x

-- `mix 'p 's` is a quotation that does what `p s` does, with all the work done that p can do before
-- it gets another argument. It needs no variables, and so its type is checked.
let mix : forall X Y. (X -> Y) -> X -> Y = p -> s -> quotation (evaluate (p s))


---- Evaluation under a binder ----

-- `identity` is always 'I. Its type is the one thing that is taken on trust: where `abstract` finds
-- its variable, of type X, in a place of type Y, the two are the same, but no rule can show that.
let specialise_with (identity : forall X Y. X -> Y) =

  -- λ*x. t, by the rules of section 4.1, where x is `variable n`.
  let rec abstract : forall X Y. Nat -> Y -> X -> Y = n ->
    let combine : forall X Y Z. (X -> Y -> Z) -> (X -> Y) -> X -> Z = f -> g ->
      match f with
      | B K r -> (match g with B K u -> B K (r u) | B S (B K) (B K) -> r | _ -> B S f g)
      | _ -> B S f g
    in
    t -> match t with
    | B K _ (Variable m) -> (if m == n then identity else B K t)
    | B K _ Source -> B K t
    | B _ -> B K t
    | r u -> combine (abstract n r) (abstract n u)
    | _ -> B K t
  in

  -- These two make `x -> body x` and `let x = u in body x`, inside `depth` other binders.
  let lambda : forall X Y. Nat -> (Nat -> X -> Y) -> X -> Y =
    depth -> body -> abstract depth (body (Succ depth) (variable depth))
  in
  let bind : forall X Y. Nat -> X -> (Nat -> X -> Y) -> Y =
    depth -> u -> body -> (B K t -> t | f -> f u) (lambda depth body)
  in

  -- Finishes the static work in v, which is sure to be given n arguments. It goes under that many
  -- binders and no more, since F might take any other function apart.
  let rec residual : forall X. Nat -> Nat -> X -> X =

    -- Binds each piece of run-time work in x to a variable, and goes on with the copyable rest.
    let rec share : forall X Y. Nat -> X -> (Nat -> X -> Y) -> Y = depth -> x -> k ->
      if is_copyable x then k depth x
      else match x with
      | B K (f y) Shared -> share depth y (d -> v -> share d (apply f v) k)
      | B K t Default -> share depth (first t) k
      | B K _ _ -> bind depth (residual depth 0 x) k
      | f y -> share depth f (d -> g -> share d y (e -> z -> k e (apply g z)))
      | _ -> k depth x
    in

    -- A match stays a match, with the static work done in its cases.
    let function : forall X Y. Nat -> Nat -> (X -> Y) -> X -> Y = depth -> n -> f ->
      match (test f, f) with
      | (OnOperator, B S (B S e s) r) -> B S (B S e (residual depth n s)) (residual depth n r)
      | (OnOperator, B S h r) -> B S h (residual depth n r)
      | (OnCompound, B S h t) -> B S (residual depth 0 h) (residual depth (n + 2) t)
      | _ -> lambda depth (d -> x -> residual d (pred n) (apply f x))
    in

    depth -> n -> v -> match v with
    | B K _ (Variable _) -> v
    | B K _ Source -> v
    | B K (f x) Shared -> share depth x (d -> y -> residual d n (apply f y))
    | B K (f x) Stuck -> residual depth (Succ n) f (residual depth 0 x)
    | B K t Default ->
        (match first t with
         | f r if n > 0 -> bind depth (residual depth 0 r) (d -> x -> residual d n (apply f x))
         | code -> residual depth 0 code)
    | B K t _ -> residual depth 0 t
    | B K t -> B K (residual depth (pred n) t)
    | B S f g ->
        (if n > 0 then function depth n (B S f g)
         else B S (residual depth 0 f) (residual depth 0 g))
    | f x -> residual depth 0 f (residual depth 0 x)
    | _ -> v
  in

  (p -> s -> quotation (residual 0 1 (apply (evaluate p) (evaluate s)))
     : forall A D R. (A -> D -> R) -> A -> D -> R)

-- `specialise 'p 's` is the quotation of p with its first argument fixed at s, and with the work
-- done that depends only on s. It is meant for the type `(A -> D -> R) -> A -> D -> R`.
let specialise : untyped = specialise_with 'I

:reset Kind Variable Stuck Shared Call Source Default Test OnOperator OnCompound NoTest
:reset mark variable both first second value is_static is_data weight is_copyable is_constant test
:reset is_match apply evaluate quotation
