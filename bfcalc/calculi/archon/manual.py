"""What `:help` says about this calculus. In a topic, the indented lines are examples."""

from __future__ import annotations

from bfcalc.core.commands import PATH, TERM_AND_PATH
from bfcalc.core.limits import MAX_LITERAL

SYNTAX = r"""
Archon, the calculus of Carette and Stump, in which terms inspect other terms.
  \v x. t                    a function that evaluates its argument first (λᵛ)
  \n x. t    \n x y. t       one that takes its argument unevaluated (λⁿ)
  open l k                   calls k with the variable and body of function l
  close_v x t   close_n x t  makes the function \v x. t, or \n x. t
  veq x y                    tt if x and y are the same variable, and else ff
  t : t1 t2 t3 t4 t5 t6 t7   passes the parts of t to the branch for its form
  let a = t                  an abbreviation; also a = t, a := t and a ≡ t
  let a = t in u             a local abbreviation
  let a : untyped = t        one that is not checked for getting stuck
  3                          the Church numeral \n s z. s (s (s z))
:help reflection and :help shapes have examples.
"""

TOPICS = {
    "reflection": r"""
`open` takes a function apart, and gives its variable a fresh name. If nothing
binds that variable again, it is printed as x%1.
  open (\n x. x x) (\n y body. body)
`close_v` and `close_n` bind it again.
  open (\n x. x x) (\n y body. close_v y body)
A decomposition has seven branches. They are for a variable, an abstraction, an
application, an open, a close, a veq and a decomposition. Here the third branch
gets the two halves of an application.
  (tt ff) : ff ff (\n function argument. argument) ff ff ff ff
None of these evaluates the term that it looks at, and a term of the wrong form
makes `open`, `close` or `veq` stuck. To look at a value, pass it through a \v.
  (\v l. open l (\n y body. body)) (tt ff tt)
""",
    "shapes": r"""
Archon has no types. Instead, :type reports a term's shape: its form, what it
needs of its arguments, what it gives, and whether it can get stuck.
  :type \n x y. veq x y
  :type swap (\n x. x)
An argument is "safe to run" if evaluating it does not get stuck, and "safe to
call" if calling it does not either. A "head value" is a free variable, alone or
applied to values.
  :type \n f. f tt
The verdict is "unknown" if bfcalc can show neither that the term will get stuck
nor that it cannot.
  :type eval
""",
}

EXAMPLES = {
    "term": r"(\n x. x) tt",
    "assertion": r"swap tt == ff",
    TERM_AND_PATH: r"--steps 1 (\n x. x x) tt shared.dot",
    PATH: "notes.archon",
    "type": r"\n x y. veq x y",
    "info": "swap",
    "import": "notes",
    **dict.fromkeys(("forall", "derive", "profile")),
}

LIMITS = ((MAX_LITERAL, "as a numeral"),)
