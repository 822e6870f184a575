from bfcalc.calculi.factor.surface.syntax cimport Match, Syntax
from bfcalc.calculi.factor.terms cimport Term, Var
from bfcalc.calculi.factor.type_forms cimport Arrow, Forall, Meta, Parameter, Type
from bfcalc.calculi.factor.types.context cimport Context
from bfcalc.calculi.factor.types.facts cimport Facts
