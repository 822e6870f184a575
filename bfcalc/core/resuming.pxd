from cpython.ref cimport PyObject, Py_DECREF

cdef extern from "Python.h":
    enum: PYGEN_RETURN
    int PyIter_Send(object call, object value, PyObject **outcome) except -1


cdef inline object resume(call, list value):
    cdef PyObject *address
    cdef int status = PyIter_Send(call, value[0], &address)
    outcome = <object>address
    Py_DECREF(outcome)
    if status != PYGEN_RETURN:
        return outcome
    value[0] = outcome
    return None
