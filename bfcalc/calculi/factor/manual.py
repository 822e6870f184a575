"""What `:help` and `:info` say about this calculus. In a topic, the indented lines are examples."""

SYNTAX = r"""
The blocking factorisation calculus of Jay and Palsberg.
  S K K x                        the operators are Y K S F E B; I is S K K
  x -> f x x    \x y. y x        functions
  B x -> x | y z -> y | x -> x   cases, tried in order; `y z` matches any compound
  let twice f x = f (f x)        a definition; also `let rec`, and `let x = a in b`
  '(K S)                         a quotation, for `unquote` and `enact`
  data Tree A = Leaf | Node (Tree A) A (Tree A)
  42   "text"   [a, b]           literals, in patterns too
  if a && b || c then m + n * 2 - 1 else 0      "con" ^ "cat"
  (t : Nat)   let id : forall X. X -> X = I   type Endo A = A -> A
  -- a comment, as is # this
"""

BUILT_IN = {
    "Y": "Y t  ->  t (Y t)",
    "K": "K s t  ->  s",
    "S": "S s t u  ->  s u (t u)",
    "F": "F O s t  ->  s, if O is an operator;  F (p q) s t  ->  t p q, if p q is a compound",
    "E": "E O O s t  ->  s, if O is an operator;  otherwise E p q s t  ->  t",
    "B": "B has no rule, so it blocks evaluation",
    "I": "I is S K K",
    "NoMatch": "the default of a match that has none; to need `NoMatch v` is an error",
}

TOPICS = {
    "operators": "\n".join(BUILT_IN[name] for name in "YKSFEBI"),
    "patterns": """
`p -> s | r` gives s if the argument matches p, and otherwise passes the argument to r.
A pattern is a normal form, with variables and `_`. The pattern `x y` matches any compound.
A `|` belongs to the nearest case before it whose pattern can fail.
  (B x -> x | x -> x) 'K
  (x y -> "a compound" | _ -> "an operator") (S K)
  ([] -> 0 | Cons first _ -> first) [7, 8]
""",
    "quotation": """
't is t with a B before each operator, which blocks it. Variables and constructors stay as they are.
  :quote K S K
  unquote '(K S K)
  enact '(K S K)
""",
    "data": """
A constructor is an atom with no rule. Numbers, strings and lists are sugar for the prelude's data.
  data Shape = Dot | Box Nat Nat
  let area = Dot -> 0 | Box w h -> w * h
  map area [Dot, Box 2 3]
""",
    "types": """
Types are those of System F. Inference is partial; a polymorphic parameter needs an annotation.
A term with no inferred type gets a warning and runs, unless you `:set types strict` or `off`.
  :type enact
  type Identity = forall X. X -> X
  let both (f : Identity) = Pair (f 1) (f "a")
  let omega : untyped = S I I
""",
}
