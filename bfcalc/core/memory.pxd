from cpython.buffer cimport PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int64_t, uint32_t, uint64_t

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define bfcalc_prefetch(cells, index) __builtin_prefetch((cells) + ((index) < 0 ? 0 : (index)))
    #else
    #define bfcalc_prefetch(cells, index)
    #endif
    """
    void prefetch "bfcalc_prefetch" (int *cells, Py_ssize_t index) noexcept


cdef inline int *pointer(cells) except NULL:
    cdef Py_buffer view
    PyObject_GetBuffer(cells, &view, PyBUF_WRITABLE)
    cdef int *first = <int *>view.buf
    PyBuffer_Release(&view)
    return first


cdef inline unsigned char *byte_pointer(view) except NULL:
    return <unsigned char *>pointer(view)


cdef inline int64_t read_long(int *cells, Py_ssize_t index) noexcept:
    return <int64_t>(<uint64_t><uint32_t>cells[index + 1] << 32 | <uint32_t>cells[index])


cdef inline void write_long(int *cells, Py_ssize_t index, int64_t value) noexcept:
    cells[index] = <int>value
    cells[index + 1] = <int>(<uint64_t>value >> 32)
