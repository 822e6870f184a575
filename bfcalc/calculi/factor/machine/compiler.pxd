cimport cython

from bfcalc.calculi.factor.machine.builder cimport Builder, Call, Delayed, Routine, Scope
from bfcalc.calculi.factor.machine.captures cimport abstraction, first_matched
from bfcalc.calculi.factor.machine.program cimport Data, Label, Program, Template, padded
from bfcalc.calculi.factor.terms cimport App, Function, Term, Var
from bfcalc.core.limits cimport tick


cdef class Compiler:
    cdef Program _program
    cdef Builder _builder
    cdef Label _label

    cdef _fill(self, Label label)
    cdef Label _known_call(self, cython.py_int stub)
    cdef tuple _entry(self, Template template, cython.py_int arguments)
    cdef Call _combinator(self, Template template)
    cdef Call _simplify(self, Call call)
    cdef Call _give_up(self, Call call)
    cdef Call _enter(self, Delayed function, list arguments)
    cdef Call _match(self, Delayed function, argument, list others)
    cdef Call _then(self, Call first, rest, list needed)
    cdef _push_frames(self)
    cdef Call _return(self, value)
    cdef bint _is_worth_inlining(self, Template template, arguments)
    cdef bint _is_recursive(self, Template template)
    cdef Call _call(self, head, list arguments, cython.py_int own)
    cdef _select(self, cython.py_int head, list arguments)
    cdef _transfer(self, head, list arguments)
    cdef bint _is_all_there_is(self)

cdef Delayed _body(Template template, tuple[Function, ...] inlined)
cdef bint _is_application(value)
cdef list[cython.py_int] _moves(list[cython.py_int] sources)
