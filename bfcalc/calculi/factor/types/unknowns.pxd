cimport cython

from bfcalc.calculi.factor.type_forms cimport Applied, Forall, Meta, Rigid, Type, TypeVar, scheme
from bfcalc.core cimport twins


cdef long _FUEL_BETWEEN_POLLS

cdef class Unknowns:
    cdef public long level
    cdef public long long fuel
    cdef public dict generalised
    cdef list _trail

    @cython.locals(before=cython.longlong)
    cpdef work(self, twins.Count amount=*)
    cpdef solve(self, Meta meta, Type type)
    cpdef Type prune(self, Type type)
    cpdef Type unabbreviated(self, Type type)
    cpdef list[Type] leaves(self, Type type)
    cpdef Meta fresh(self)
    cpdef Type instantiate(self, Forall type)
    cpdef Type copy(self, Type type, dict[Type, Type] replacements)
    cpdef Type generalise(self, Type type)
    cpdef Py_ssize_t mark(self)

cpdef bint is_abbreviation(Type type)
cpdef bint same_declaration(Type one, Type other)
