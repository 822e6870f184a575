from bfcalc.calculi.factor.terms cimport Atom, Term, Var, arguments
from bfcalc.calculi.factor.type_forms cimport Applied, Arrow, Forall, Meta, Rigid, Type, TypeVar
from bfcalc.calculi.factor.types.solver cimport Solver
