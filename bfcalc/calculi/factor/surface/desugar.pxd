from bfcalc.calculi.factor.combinators cimport Translator
from bfcalc.calculi.factor.surface.syntax cimport (
    Annotated, Apply, Leaf, Let, Literal, Match, Quotation, Recursive, Syntax, spine,
)
from bfcalc.calculi.factor.terms cimport App, Term, Var
from bfcalc.core.limits cimport tick
from bfcalc.core.recursion cimport unwind

cpdef Term desugar(Syntax syntax)
cdef Term _atomic(Syntax syntax)
