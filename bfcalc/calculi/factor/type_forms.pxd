from bfcalc.core.limits cimport tick


cdef class Type:
    cdef public tuple[Type, ...] parts
    cdef public bint fixed
    cdef public Type solution

    cdef _is_made_of(self, tuple[Type, ...] parts)
    cpdef Type rebuilt(self, parts)

cdef class TypeVar(Type):
    cdef public str name

cdef class Rigid(Type):
    cdef public long level
    cdef public TypeVar variable

cdef class Meta(Type):
    cdef public long level
    cdef public bint frozen

cdef class Arrow(Type):
    cpdef Type rebuilt(self, parts)

cdef class Parameter(Arrow):
    cpdef Type rebuilt(self, parts)

cdef class Forall(Type):
    cdef public tuple variables
    cdef public list _affected

    cpdef Type rebuilt(self, parts)
    cpdef Type instance(self, arguments)

cdef class Scheme(Forall):
    pass

cdef class Applied(Type):
    cdef public object declaration

    cpdef Type rebuilt(self, parts)

cpdef Type scheme(variables, Type body)
cdef Type _replace(Type type, list[Type] affected, dict[Type, Type] done)
