cimport cython

from bfcalc.core cimport twins


@cython.locals(calls=long)
cpdef unwind(call)
