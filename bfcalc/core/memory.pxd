from cpython.buffer cimport PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer


cdef inline int *pointer(cells) except NULL:
    cdef Py_buffer view
    PyObject_GetBuffer(cells, &view, PyBUF_WRITABLE)
    cdef int *first = <int *>view.buf
    PyBuffer_Release(&view)
    return first


cdef inline unsigned char *byte_pointer(view) except NULL:
    return <unsigned char *>pointer(view)
