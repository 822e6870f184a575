from bfcalc.core cimport twins
from bfcalc.core.limits cimport tick


cpdef unwind(call)
