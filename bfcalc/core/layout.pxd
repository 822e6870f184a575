cdef class Cat:
    cdef public object length
    cdef public tuple parts
