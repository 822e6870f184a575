"""Calculi that interpret themselves. The names in `__all__` are the whole public API."""

from bfcalc.core.errors import (
    BfcalcError,
    EvaluationError,
    FileError,
    LimitError,
    ParseError,
    ScopeError,
    TypeCheckError,
)
from bfcalc.core.results import Defined, Output, Remark, Result
from bfcalc.core.spans import Span
from bfcalc.interpreter import Interpreter
from bfcalc.workbench.values import Term, Value

__version__ = "0.1.0"

__all__ = [
    "BfcalcError",
    "Defined",
    "EvaluationError",
    "FileError",
    "Interpreter",
    "LimitError",
    "Output",
    "ParseError",
    "Remark",
    "Result",
    "ScopeError",
    "Span",
    "Term",
    "TypeCheckError",
    "Value",
]
