r"""Principal simple types, by unification.

    x : A            if the context has x : A
    \x. M : A -> B   if M : B, given x : A
    M N : B          if M : A -> B and N : A

A definition is typed afresh at each use, as if it were written out. Unification never fails, but
may tie a cycle. One search at the end finds it, where a check at each step would be quadratic.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from bfcalc.calculi.untyped.terms import App, Free, Lam, Meter, Named, Run, Term, Var
from bfcalc.core.errors import LimitError, TypeCheckError
from bfcalc.core.limits import MAX_TYPE_NODES
from bfcalc.core.recursion import Rec, unwind

SIGNATURE_NODES = 400  # a larger type is shown only on request
_REASON_CHARACTERS = 200


class Type:
    """An arrow if it has `sides`, and otherwise a variable. Unification sets `equals`."""

    __slots__ = ("equals", "sides")

    def __init__(self, *sides: Type) -> None:
        self.sides = sides
        self.equals: Type | None = None

    def resolved(self) -> Type:
        root = self
        while root.equals is not None:
            root = root.equals
        while self.equals is not None:
            self.equals, self = root, self.equals
        return root


def _unify(left: Type, right: Type) -> None:
    pending = [(left, right)]
    while pending:
        left, right = (each.resolved() for each in pending.pop())
        if left is not right:
            if left.sides and not right.sides:
                left, right = right, left
            left.equals = right
            pending += zip(left.sides, right.sides, strict=False)


class Typer:
    """Remembers the type of each definition, or why it has none."""

    def __init__(self, most_nodes: int = MAX_TYPE_NODES) -> None:
        self.most_nodes = most_nodes
        self._known: dict[Named, Type | TypeCheckError | LimitError] = {}

    def principal(self, term: Term, unicode: bool) -> tuple[str, str]:
        """The term's type, and the types that it needs its free variables to have."""
        inference = _Inference(self, Meter("the term to type"), unicode)
        found = unwind(inference.whole(term))
        writer = _Writer(unicode, self.most_nodes)
        context = [f"{name} : {writer.write(each)}" for name, each in inference.free.items()]
        given = len(writer.names)
        text = writer.write(found)
        if own := list(writer.names.values())[given:]:
            text = f"{'∀' if unicode else 'forall '}{' '.join(own)}. {text}"
        return text, ", ".join(context)

    def of_definition(self, term: Named, meter: Meter, unicode: bool) -> Rec[Type]:
        if term not in self._known:
            try:
                self._known[term] = yield _Inference(self, meter, unicode).whole(term.body)
            except TypeCheckError as error:
                hint = error.hint or f"that is in the definition of `{term.name}`"
                self._known[term] = TypeCheckError(error.message, hint=hint)
            except _TooLarge as error:
                self._known[term] = error
        known = self._known[term]
        if not isinstance(known, Type):
            raise type(known)(known.message, hint=known.hint)
        copy: Type = yield _instance(known, {}, meter, self.most_nodes)
        return copy


class _TooLarge(LimitError):
    @classmethod
    def at(cls, most_nodes: int) -> _TooLarge:
        return cls(f"the type is larger than the limit of {most_nodes:,} nodes")


def _instance(scheme: Type, copies: dict[Type, Type], meter: Meter, most: int) -> Rec[Type]:
    scheme = scheme.resolved()
    if scheme not in copies:
        meter.add()
        copy = copies[scheme] = Type()
        if len(copies) > most:
            raise _TooLarge.at(most)
        if scheme.sides:
            source = yield _instance(scheme.sides[0], copies, meter, most)
            copy.sides = source, (yield _instance(scheme.sides[1], copies, meter, most))
    return copies[scheme]


class _Inference:
    def __init__(self, typer: Typer, meter: Meter, unicode: bool) -> None:
        self._typer = typer
        self._meter = meter
        self._unicode = unicode
        self.free: dict[str, Type] = {}
        self._bound: list[Type] = []
        self._variables: list[tuple[str, Type]] = []
        self._functions: list[Type] = []  # every cycle passes through one of these

    def whole(self, term: Term) -> Rec[Type]:
        found: Type = yield self._infer(term)
        if cycle := _find_cycle(self._functions):
            raise TypeCheckError(f"the term has no simple type: {self._reason(cycle)}")
        return found

    def _infer(self, term: Term) -> Rec[Type]:
        self._meter.add()
        if isinstance(term, Var):
            return self._bound[-1 - term.index]
        if isinstance(term, Free):
            if term.name not in self.free:
                self.free[term.name] = self._variable(term.name)
            return self.free[term.name]
        if isinstance(term, Lam):
            self._bound.append(self._variable(term.name))
            body = yield self._infer(term.body)
            return Type(self._bound.pop(), body)
        if isinstance(term, Named) and not term.has_free:
            found: Type = yield self._typer.of_definition(term, self._meter, self._unicode)
        elif isinstance(term, Named):
            found = yield self._infer(term.body)
        elif isinstance(term, Run) and not isinstance(term.function, Var | Free):
            found = yield self._infer(term.peeled())
        elif isinstance(term, App | Run):
            function = yield self._infer(term.function)
            argument = yield self._infer(term.argument)
            found = argument if isinstance(term, Run) else Type()  # a run feeds f its own result
            _unify(function, Type(argument, found))
            self._functions.append(function)
        return found

    def _variable(self, name: str) -> Type:
        self._variables.append((name, Type()))
        return self._variables[-1][1]

    def _reason(self, cycle: list[Type]) -> str:
        members = set(cycle)
        named = ((f"`{name}`", each.resolved()) for name, each in self._variables)
        who, circular = next((pair for pair in named if pair[1] in members), ("a part", cycle[0]))
        equation = _Writer(self._unicode, MAX_TYPE_NODES).equation(circular)
        return f"{who} would need a type that contains itself, {equation}"


def _find_cycle(roots: list[Type]) -> list[Type]:
    finished: set[Type] = set()
    path: dict[Type, None] = {}
    choices: list[Iterator[Type]] = [iter(roots)]
    while choices:
        if (following := next(choices[-1], None)) is None:
            choices.pop()
            if path:
                finished.add(path.popitem()[0])
        elif (node := following.resolved()) in path:
            nodes = list(path)
            return nodes[nodes.index(node) :]
        elif node not in finished:
            path[node] = None
            choices.append(iter(node.sides))
    return []


class _Writer:
    """Writes types, naming their variables X, Y, Z, X1... as they appear."""

    def __init__(self, unicode: bool, most_nodes: int) -> None:
        self.names: dict[Type, str] = {}
        self._unused = (f"{letter}{number or ''}" for number in count() for letter in "XYZ")
        self._arrow = " → " if unicode else " -> "
        self._most_nodes = most_nodes
        self._nodes = 0

    def write(self, whole: Type) -> str:
        return "".join(self._words(whole))

    def equation(self, circular: Type) -> str:
        text = self.names[circular] = next(self._unused)
        text += " = "
        for word in self._words(Type(*circular.sides)):
            if len(text) > _REASON_CHARACTERS:
                return text + "..."
            text += word
        return text

    def _words(self, whole: Type) -> Iterator[str]:
        pending: list[Type | str] = [whole]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                yield item
                continue
            self._nodes += 1
            if self._nodes > self._most_nodes:
                raise _TooLarge.at(self._most_nodes)
            item = item.resolved()
            if not self._is_arrow(item):
                yield self.names.get(item) or self.names.setdefault(item, next(self._unused))
            elif self._is_arrow(item.sides[0].resolved()):
                pending += (item.sides[1], self._arrow, ")", item.sides[0], "(")
            else:
                pending += (item.sides[1], self._arrow, item.sides[0])

    def _is_arrow(self, item: Type) -> bool:
        return bool(item.sides) and item not in self.names
