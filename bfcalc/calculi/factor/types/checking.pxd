from bfcalc.calculi.factor.surface.resolve cimport Resolver
from bfcalc.calculi.factor.surface.syntax cimport Syntax
from bfcalc.calculi.factor.types.infer cimport Inference
