cimport cython

from bfcalc.calculi.factor.machine.builder cimport Builder, Call, Delayed, Scope
from bfcalc.calculi.factor.machine.program cimport Data, Program
from bfcalc.calculi.factor.terms cimport App, Atom, Function, Term, Var
from bfcalc.core.limits cimport tick


cdef class Match:
    cdef Builder _builder
    cdef Program _program
    cdef Function _function
    cdef Scope _scope
    cdef object _subject
    cdef list _further
    cdef set _live
