# encoding.py is not compiled. setup.py writes its constants into the modules beside it as literals,
# and these copies of its functions are put in line there.

from libc.stdint cimport int64_t


cdef inline bint is_application(Py_ssize_t first) noexcept:
    return first >= LAST_ATOM

cdef inline bint is_data(Py_ssize_t first) noexcept:
    return CLOSURE < first < DATA

cdef inline bint is_packed(Py_ssize_t first) noexcept:
    return LAST_PACKED <= first < DATA

cdef inline bint is_large(Py_ssize_t kind) noexcept:
    return kind < CHARACTER

cdef inline bint is_small(int64_t value) noexcept:
    return -<int64_t>NOT_SMALL < value < <int64_t>NOT_SMALL

cdef inline bint is_closure(Py_ssize_t first) noexcept:
    return THUNK < first <= CLOSURE

cdef inline bint is_thunk(Py_ssize_t first) noexcept:
    return LAST_HEADER < first <= THUNK

cdef inline bint is_inert(Py_ssize_t first) noexcept:
    return first <= LAST_HEADER

cdef inline bint has_block(Py_ssize_t first) noexcept:
    return LAST_HEADER < first <= CLOSURE

cdef inline Py_ssize_t block_of(Py_ssize_t header) noexcept:
    return -header & MOST_BLOCKS

cdef inline Py_ssize_t fields_of(Py_ssize_t header) noexcept:
    return -header & MOST_FIELDS

cdef inline Py_ssize_t atom_of(Py_ssize_t header) noexcept:
    return (header + (-header & MOST_FIELDS) - DATA) >> 3

cdef inline Py_ssize_t data_header(Py_ssize_t atom, Py_ssize_t fields) noexcept:
    return DATA + 8 * atom - fields

cdef inline bint is_code_frame(Py_ssize_t top) noexcept:
    return top <= THUNK
