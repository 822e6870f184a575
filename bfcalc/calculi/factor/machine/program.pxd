cimport cython

from bfcalc.calculi.factor.machine.captures cimport Captures
from bfcalc.calculi.factor.terms cimport Atom, Function, Term, Unknown, Var
from bfcalc.core cimport memory, twins


cdef class Label:
    cdef public object job, address, block
    cdef readonly set live
    cdef readonly list sites

    cdef move_to(self, cython.py_int address)

cdef class Data:
    cdef readonly object atom, fields

cdef class Template:
    cdef readonly Function function
    cdef readonly dict captured, entries
    cdef tuple inlined
    cdef readonly set live
    cdef readonly list held
    cdef object block
    cdef readonly long depth

cdef class Program:
    cdef readonly object code, blocks, registers, arities
    cdef Captures captures
    cdef readonly dict meanings, origins, tallies
    cdef dict templates, stubs, known_calls, calls, _atoms, _constants
    cdef set constants
    cdef object nothing
    cdef bint _counting
    cdef list[Label] _without_stubs

    cdef _call_blocks(self, cython.py_int arguments)
    cdef cython.py_int known_call(self, list[cython.py_int] references)
    cdef cython.py_int atom(self, Atom atom)
    cdef cython.py_int no_match(self, origin)
    cdef cython.py_int _new_atom(self, Atom meaning, cython.py_int arity)
    cdef bint is_data(self, cython.py_int head, cython.py_int arguments)
    cdef bint awaits_fields(self, Data data)
    cdef cython.py_int fresh(self, twins.Count count=*)
    cdef cython.py_int constant(self, cython.py_int reference)
    cdef count(self, Function function, cython.py_int case)
    cdef cython.py_int block(self, start, live, cython.py_int result=*)
    cdef cython.py_int block_holding(self, start, held, live, cython.py_int result=*)
    cdef forward(self, cython.py_int block, dict[cython.py_int, cython.py_int] registers, Label start)
    cdef _refer(self, cells, Label label)
    cdef add_stubs(self)
    cdef Template template(self, Function function, dict captured, tuple[Function, ...] inlined=*)
    cdef cython.py_int header(self, Template template)

cpdef cython.py_int data_header(cython.py_int atom, cython.py_int fields)
cpdef list[cython.py_int] padded(registers)
