cimport cython

cdef double _WATCH_INTERVAL
cdef int _turns


cdef class Budget:
    cdef public object max_steps, timeout, max_bytes, steps, peak_nodes
    cdef object _on_progress, _is_interrupted, _footprint
    cdef double _started, _watched
    cdef list _outer

    @cython.locals(now=double)
    cpdef poll(self)

cpdef Budget current_budget()
cpdef tick()
