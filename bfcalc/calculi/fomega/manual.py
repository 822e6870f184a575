"""What `:help` says about this calculus. In a topic, the indented lines are examples."""

from __future__ import annotations

from bfcalc.calculi.fomega.quotation import NODES_PER_QUOTED_NODE
from bfcalc.core.commands import PATH, TERM_AND_PATH
from bfcalc.core.limits import MAX_DESUGARED_NODES, MAX_NUMERAL

SYNTAX = r"""
System F-omega-mu-i, of Brown and Palsberg. Capitalised names are types.
  \x:T. e     f x               a function, and its application to a term
  /\X:K. e    f T               one that takes a type, and its application
  fold F T e    unfold F T e    into and out of the recursive type mu F T
  let x : T = e in e            a local definition; also `let rec`
  f o g    (a, b)    fst p   5  composition, pairs and numerals
  [e]    <e>                    the quotation of e, and its normal form
  A -> B   A * B   forall X:K. T     function, pair and polymorphic types
  \X:K. T     F A               a function on types, and its application
  Typecase Arr Out In Mu T      a type that depends on the form of T
  *    * -> *                   kinds, which are the types of types
The paper's symbols work too. You may leave out a kind, and the type of a
variable where the expected type supplies it. Type arguments are always written.
  decl Endo : * -> * = \A. A -> A;
  decl twice : forall A. Endo (Endo A) = /\A. \f. f o f;
  decl rec double : Endo Nat = \n. matchNat n Nat 0 (\m. plus 2 (double m));
  :kind Endo
  :enact twice Nat succ 0
"""

TOPICS = {
    "quotation": """
If e has the type T and no free variables, its quotation [e] has the type Exp T.
Each interpreter takes the type T first. `unquote` recovers the term.
  unquote Nat [plus 1 2]
`eval` evaluates the outermost part, `step` takes one step, and `norm` goes all
the way to the normal form. Each gives a quotation.
  eval Bool [and true false]
  step Bool [and true false]
  norm Nat [plus 1 2]
<e> stands for the normal form of e, which is found before anything is quoted.
  :assert norm Nat [plus 1 2] == [<plus 1 2>]
""",
}

EXAMPLES = {
    "term": "and true false",
    "assertion": "plus 2 3 == 5",
    TERM_AND_PATH: "--steps 1 and true false shared.dot",
    PATH: "notes.fomega",
    "info": "eval",
    "import": "notes",
    **dict.fromkeys(("forall", "derive", "profile")),
}

LIMITS = (
    (MAX_NUMERAL, "as a numeral"),
    (MAX_DESUGARED_NODES // NODES_PER_QUOTED_NODE, "nodes in a term that is quoted"),
)
