from cpython.ref cimport PyObject, Py_DECREF, Py_INCREF
from cpython.tuple cimport PyTuple_SET_ITEM
from cpython.version cimport PY_VERSION_HEX

ctypedef long long Count

cdef extern from "Python.h":
    enum: PYGEN_RETURN
    int PyIter_Send(object call, object value, PyObject **outcome) except -1
    Py_ssize_t PyVectorcall_NARGS(size_t flagged)
    object PyObject_Vectorcall(object function, PyObject **arguments, size_t count, PyObject *names)
    PyObject **PySequence_Fast_ITEMS(object items)
    ctypedef object (*vectorcallfunc)(object, PyObject **, size_t, PyObject *)
    ctypedef struct Class "PyTypeObject":
        vectorcallfunc tp_vectorcall
        PyObject *tp_dict
    object PyType_GenericAlloc(Class *cls, Py_ssize_t items)


cdef inline object resume(running, list value):
    cdef PyObject *address
    cdef int status = PyIter_Send(running, value[0], &address)
    outcome = <object>address
    Py_DECREF(outcome)
    if status != PYGEN_RETURN:
        return outcome
    value[0] = outcome
    return None


cdef inline object call(function, list arguments):
    return PyObject_Vectorcall(function, PySequence_Fast_ITEMS(arguments), len(arguments), NULL)


cdef inline void bypass_new(record) noexcept:
    if PY_VERSION_HEX < 0x030E0000:  # from 3.14 a tuple has more than its items to fill in
        (<Class *>record).tp_vectorcall = <vectorcallfunc>_record


cdef inline object _record(cls, PyObject **given, size_t flagged, PyObject *keywords):
    cdef tuple defaults = (<dict>(<Class *>cls).tp_dict)["_defaults"]
    cdef tuple names = <tuple>keywords if keywords else ()
    cdef Py_ssize_t index, count = PyVectorcall_NARGS(flagged), fields = len(defaults)
    if names or count > fields or (count < fields and defaults[count] is ...):
        values = [<object>given[index] for index in range(count + len(names))]
        return cls.__new__(cls, *values[:count], **dict(zip(names, values[count:])))
    record = PyType_GenericAlloc(<Class *>cls, fields)
    for index in range(fields):
        value = <object>given[index] if index < count else defaults[index]
        Py_INCREF(value)
        PyTuple_SET_ITEM(record, index, value)
    return record
