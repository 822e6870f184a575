from bfcalc.calculi.factor.combinators cimport Translator
from bfcalc.calculi.factor.surface.syntax cimport (
    Annotated, Apply, Leaf, Let, Literal, Match, Quotation, Recursive, Syntax,
)
from bfcalc.calculi.factor.terms cimport App, Term, Var

cdef Term _atomic(Syntax syntax)
