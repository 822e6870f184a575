"""What `:help` and `:info` say about this calculus. In a topic, the indented lines are examples."""

from __future__ import annotations

from collections.abc import Container
from itertools import groupby

from bfcalc.calculi.factor.integers import MOST_BITS
from bfcalc.calculi.factor.surface.numerals import MOST_DIGITS
from bfcalc.calculi.factor.surface.operators import OPERATORS
from bfcalc.core.limits import MAX_LITERAL

SYNTAX = r"""
The blocking factorisation calculus of Jay and Palsberg.
  S K K x                         the operators are Y K S F E B; I is S K K
  x -> f x x     \x y. y x        functions; also `fun x y -> y x`
  B x -> x | y z -> y | x -> x    a function by cases, which are tried in order
  match t with [] -> 0 | _ -> 1   cases applied to t; also `case t of ...`
  let twice f x = f (f x)         a definition; `let x = a in b` is a local one
  let rec f = ... and g = ...     recursive definitions
  '(K S)                          a quotation, for `unquote` and `enact`
  data Nest A = End | In A (Nest A)      a type and its constructors
  42  "text"  [a, b]  (a, b)      literals, which can be patterns too
  if a && b then n * 2 else 0     a conditional, with infix operators
  (t : Nat)   let n : Nat = 1     type annotations
  type Endo A = A -> A            a name for a type
  -- a comment, as are # this and {- this -}
:help explains operators, patterns, quotation, data, libraries and types.
"""

LIMITS = (
    (MAX_LITERAL, "as a Nat that is written out, or items in such a string or list"),
    (MOST_DIGITS, "digits in an Int that is written out"),
    (MOST_BITS, "bits in an Int that is computed"),
)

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

KEYWORDS = {
    word: meaning
    for words, meaning in {
        "match with": "`match t with p -> s | r` is `(p -> s | r) t`",
        "case of": "`case t of p -> s | r` is `(p -> s | r) t`",
        "fun": "`fun x y -> t` is `x -> y -> t`",
        "function": "`function p -> s | r` is `p -> s | r`",
    }.items()
    for word in words.split()
}


def of_operator(symbol: str, defined: Container[str]) -> str:
    name, precedence, grouping, standard = OPERATORS[symbol]
    meaning = name if name in defined else standard
    level = [key for key, each in OPERATORS.items() if each.precedence == precedence]
    peers = " ".join(each for each in level if each.isascii() and each != symbol)
    among = f", and binds as tightly as {peers}" if peers else ""
    return f"`a {symbol} b` is `{meaning} a b`; it {grouping}{among}"


def _infix_levels() -> str:
    symbols = filter(str.isascii, OPERATORS)
    levels = groupby(symbols, lambda symbol: OPERATORS[symbol].precedence)
    return "\n".join(f"  {'  '.join(level)}" for _, level in levels)


TOPICS = {
    "operators": f"""
The calculus has six operators. A compound is an operator with some arguments,
but too few for its rule, as in `S K`. B or a constructor with any arguments is
a compound too. In these rules, O is any operator or constructor.
  Y t          ->  t (Y t)
  K s t        ->  s
  S s t u      ->  s u (t u)
  F O s t      ->  s
  F (p q) s t  ->  t p q       if p q is a compound
  E O O s t    ->  s
  E p q s t    ->  t           for any other operators or compounds p and q
B has no rule, so it blocks evaluation. I is short for S K K.

These are the infix operators, from the loosest to the tightest. `:info +`
explains one.
{_infix_levels()}
""",
    "patterns": """
The case `p -> s | r` is a function. It gives s if its argument matches the
pattern p, and otherwise passes the argument to r. A pattern is made of
operators, constructors, literals, variables and `_`.
  (B x -> x | x -> x) 'K
The pattern `x y` matches any compound, which is an operator with too few
arguments for its rule, or a constructor with arguments.
  (x y -> "a compound" | _ -> "an operator") (S K)
In `p if c -> s`, the guard c must also be true.
  match [7, 8] with first :: _ if first > 5 -> first | _ -> 0
`true` and `false` can be patterns too.
  match (1 < 2, 2 < 1) with (true, false) -> "as expected" | _ -> "odd"
A `|` belongs to the nearest case before it that can fail. A variable cannot, so
here `K` is what to try if `B x` fails.
  (B x -> y -> x | K) 'S 1
""",
    "quotation": """
The quotation 't is t with a B before each operator. B has no rule, so the
quotation does not run, and a program can take it apart. Variables and
constructors stay as they are.
  :quote K S K
`unquote` recovers the term, which then runs.
  unquote '(K S K)
`enact` gives the quotation of the term's value.
  enact '(K S K)
""",
    "data": """
`data` declares a type and its constructors, whose names start with a capital.
Like B, a constructor has no rule, so a pattern can take its arguments back out.
  data Shape = Dot | Box Nat Nat
  let area = Dot -> 0 | Box w h -> w * h
  map area [Dot, Box 2 3]
Numbers, strings and lists are short ways to write the prelude's data.
  :desugar [2]
""",
    "libraries": """
These libraries come with bfcalc. After an import, `:env --all` lists the names,
and `:info NAME` explains one.
`lists` has the usual functions, and `compare`, which orders values of any type.
  :import lists
  sortWith compare [(2, "a"), (1, "b")]
`text` has functions on strings, and `error`.
  :import text
  words "two words"
`enactors` has self-interpreters that evaluate in other orders.
  :import enactors
  :enact --with enact_value K S (I K)
`mix` specialises a quoted program to its first argument.
  :import mix
  :sugar unquote (specialise 'add '2)
`int` has signed binary integers, and makes numerals and arithmetic mean them.
  :import int
  fact 25
""",
    "types": """
The types are those of System F, in which `forall` can stand anywhere in a type.
  :type enact
Not every type can be inferred. A parameter that is used at two types needs an
annotation.
  type Identity = forall X. X -> X
  let both (f : Identity) = Pair (f 1) (f "a")
A term with no inferred type gets a warning, and still runs. `:set types strict`
makes that an error, and `:set types off` stops the checking. To exempt just one
definition, mark it `untyped`.
  let omega : untyped = S I I
""",
}
