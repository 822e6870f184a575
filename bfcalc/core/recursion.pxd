cimport cython

from bfcalc.core cimport resuming


@cython.locals(calls=long)
cpdef unwind(call)
