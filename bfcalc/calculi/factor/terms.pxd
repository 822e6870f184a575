from bfcalc.core cimport twins

ctypedef unsigned long long natural  # a size cannot overflow it, and a digest may

cdef natural _LARGEST, _STRIDE, _SCRAMBLER, _DIGEST_MASK


cdef class Var

cdef class Term:
    cdef public natural size, digest
    cdef public Py_ssize_t count
    cdef public frozenset free
    cdef public bint is_combinator, is_translated

    cpdef _set_measures(self, twins.Count size, twins.Count digest, frozenset[Var] free)

cdef class App(Term):
    cdef readonly Term left
    cdef Term _head, _right

cdef class Repeated(App):
    cdef readonly Term base
    cdef readonly object times

cdef class Atom(Term):
    cdef public str name
    cdef public object arity

cdef class Operator(Atom):
    pass

cdef class Constructor(Atom):
    pass

cdef class Unknown(Atom):
    pass

cdef class Var(Term):
    cdef public str name

cdef class Named(Term):
    cdef public str name
    cdef public Term term
    cdef public Named optimised

cdef class Function(Term):
    cdef public tuple cases
    cdef public Term default, combinator
    cdef public bint is_let
    cdef public object origin

cdef class Quote(Term):
    cdef public Term term, quotation

cdef class Knot(Term):
    cdef public Var var
    cdef public Term body

cdef Term _head_of(Term term)
cdef natural _scrambled(Term term)
cpdef list arguments(Term term)
