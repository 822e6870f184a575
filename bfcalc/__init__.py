"""Calculi that interpret themselves. The names in `__all__` are the whole public API."""

from bfcalc.calculi import LANGUAGES
from bfcalc.core.errors import (
    BfcalcError,
    EvaluationError,
    FileError,
    Interrupted,
    LimitError,
    LoopError,
    ParseError,
    ScopeError,
    TypeCheckError,
)
from bfcalc.core.results import Completion, Defined, Description, Output, Progress, Remark, Result
from bfcalc.core.spans import Span
from bfcalc.interpreter import Interpreter
from bfcalc.workbench.front import Front
from bfcalc.workbench.pictures import Picture
from bfcalc.workbench.traces import Trace, TraceStep
from bfcalc.workbench.values import Term, Value

__version__ = "0.1.0"

__all__ = [
    "LANGUAGES",
    "BfcalcError",
    "Completion",
    "Defined",
    "Description",
    "EvaluationError",
    "FileError",
    "Front",
    "Interpreter",
    "Interrupted",
    "LimitError",
    "LoopError",
    "Output",
    "ParseError",
    "Picture",
    "Progress",
    "Remark",
    "Result",
    "ScopeError",
    "Span",
    "Term",
    "Trace",
    "TraceStep",
    "TypeCheckError",
    "Value",
]
