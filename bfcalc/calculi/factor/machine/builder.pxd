cimport cython

from bfcalc.calculi.factor.machine.program cimport Data, Label, Program, Template, padded
from bfcalc.calculi.factor.terms cimport App, Atom, Function, Quote, Term


cdef class Scope:
    cdef readonly dict values
    cdef readonly tuple inlined

    cdef Scope with_values(self, dict more)

cdef class Delayed:
    cdef readonly Term term
    cdef readonly Scope scope
    cdef set live

cdef class Call:
    cdef object head, arguments, own

cdef class Routine:
    cdef Template template
    cdef long long _allowed, effort, cells

    cdef bint may_copy(self)

cdef class Builder:
    cdef Program program
    cdef Routine routine
    cdef tuple inlined, frames
    cdef long long most_cells
    cdef object _compile_call, _executor

    cdef Label branch(self, call, set[cython.py_int] live)
    cdef Label later(self, call, set[cython.py_int] live, tuple frames=*)
    cdef value(self, Term term, Scope scope)
    cdef tuple spine(self, Delayed application)
    cdef cython.py_int known(self, value)
    cdef set[cython.py_int] live(self, values)
    cdef set[cython.py_int] needed(self, values)
    cdef set[cython.py_int] _reads(self, Delayed delayed)
    cdef cython.py_int build(self, value, cython.py_int depth=*)
    cdef share(self, value, cython.py_int depth=*, bint at_once=*)
    cdef Data data(self, head, cython.py_int known, arguments, cython.py_int depth=*)
    cdef recursive(self, argument, cython.py_int depth=*)
    cdef _function(self, Function function, Scope scope, Term itself, cython.py_int depth, bint at_once)
    cdef tuple _template(self, Function function, dict captured, Scope scope)
    cdef cython.py_int _kept(self, cython.py_int register, dict[cython.py_int, cython.py_int] sources)
    cdef cython.py_int _closure(self, Template template, dict[cython.py_int, cython.py_int] sources, cython.py_int register=*)
    cdef cython.py_int new(self, cython.py_int header, fields, cython.py_int register=*)
    cdef cython.py_int applied(self, cython.py_int function, cython.py_int argument)
    cdef cython.py_int writable(self, cython.py_int register)
