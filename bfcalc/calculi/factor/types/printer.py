"""Writes types, naming their variables X, Y, Z, ... in order of appearance."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from bfcalc.calculi.factor.type_forms import (
    Applied,
    Arrow,
    Forall,
    Rigid,
    Type,
    TypeVar,
    solved,
)
from bfcalc.core.errors import LimitError
from bfcalc.core.layout import Cat, Doc, bracket, join, length, render
from bfcalc.core.limits import MAX_TYPE_NODES
from bfcalc.core.recursion import Rec, unwind

_TOP, _ARGUMENT, _ATOM = range(3)
_LETTERS = "XYZWVU"


class TypeTooLarge(LimitError):
    def __init__(self, limit: int = MAX_TYPE_NODES, hint: str = "") -> None:
        super().__init__(f"the types here are larger than the limit of {limit:,} nodes", hint=hint)


class TypePrinter:
    """Types written by one printer agree on the names of their variables."""

    def __init__(self, unicode: bool, is_taken: Callable[[str], bool]) -> None:
        self._arrow, self._forall = (" → ", "∀") if unicode else (" -> ", "forall ")
        self.named: dict[Type, str] = {}
        self._reserved: set[str] = set()
        self._is_taken = is_taken
        self._tried = 0  # how many of X, Y, Z, W, V, U, X1, X2, ... have been considered
        self._docs: dict[tuple[Type, int], Doc] = {}

    def keep_names(self, types: Iterable[Type]) -> None:
        """Variables keep the names that they were written with, and a second A becomes A'."""
        for each in types:
            variable = each.variable if isinstance(each, Rigid) else each
            written = variable.name if isinstance(variable, TypeVar) else ""
            if written and each not in self.named:
                while written in self._reserved:
                    written += "'"
                self._reserved.add(written)
                self.named[each] = written

    def show(self, type: Type, most: int | None = None) -> str:
        doc = unwind(self._doc(type, _TOP))
        if most is None and length(doc) > 10 * MAX_TYPE_NODES:
            raise TypeTooLarge
        return render(doc, most)

    def name(self, variable: Type) -> str:
        while variable not in self.named:
            name = _LETTERS[self._tried : self._tried + 1] or f"X{self._tried - len(_LETTERS) + 1}"
            self._tried += 1
            if not self._is_taken(name) and name not in self._reserved:
                self.named[variable] = name
        return self.named[variable]

    def _doc(self, type: Type, context: int) -> Rec[Doc]:
        type = solved(type)
        if (type, context) in self._docs:
            return self._docs[type, context]
        doc: Doc
        if isinstance(type, Arrow):
            argument = yield self._doc(type.parts[0], _ARGUMENT)
            result = yield self._doc(type.parts[1], _TOP)
            doc = bracket(Cat(argument, self._arrow, result), context > _TOP)
        elif isinstance(type, Forall):
            names = " ".join([self.name(each) for each in type.variables])
            body = yield self._doc(type.parts[0], _TOP)
            doc = bracket(Cat(self._forall, names, ". ", body), context > _TOP)
        elif isinstance(type, Applied):
            words: list[Doc] = [type.declaration.name]
            for part in type.parts:
                words.append((yield self._doc(part, _ATOM)))
            doc = bracket(join(" ", words), context == _ATOM and bool(type.parts))
        else:
            doc = self.name(type)
        self._docs[type, context] = doc
        return doc
