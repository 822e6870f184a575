cimport cython

cimport bfcalc.calculi.factor.machine.encoding as encoding
from bfcalc.calculi.factor.machine.executor cimport Executor
from bfcalc.calculi.factor.machine.heap cimport Heap, word
from bfcalc.calculi.factor.machine.reducer cimport Reducer


@cython.locals(
    cells=cython.p_int, stack=cython.p_int, registers=cython.p_int, is_reduced=bint,
    is_closure=bint, status=int, value=word, first=word, frame=word, closure=word, pc=word,
)
cdef int evaluate(Heap heap, Reducer reducer, Executor executor) except -1
