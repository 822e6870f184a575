"""Turns the machine's nodes back into terms. What the machine shared stays shared."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bfcalc.calculi.archon.machine.heap import (
    Applied,
    Atom,
    Closed,
    Closure,
    Env,
    Node,
    body_of,
    env_of,
    force,
    suspend,
)
from bfcalc.calculi.archon.terms import App, Bound, Free, Lam, Term
from bfcalc.calculi.archon.variables import FreshNames, stem
from bfcalc.core.errors import LimitError
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.settings import raise_cutoff_hint


class TooLarge(LimitError):
    def __init__(self, most_nodes: int) -> None:
        super().__init__(f"the result has more than {most_nodes:,} nodes", hint=raise_cutoff_hint())


def read_back(node: Node, names: Sequence[str], clock: Iterator[int], most_nodes: int) -> Term:
    """Fresh variables are numbered from left to right, apart from the program's own `names`."""
    return unwind(_Reader(FreshNames(names), clock, most_nodes).node(node, 0))


class _Reader:
    """`depth` is always the number of binders around the term being made."""

    def __init__(self, fresh: FreshNames, clock: Iterator[int], most_nodes: int) -> None:
        self._fresh = fresh
        self._clock = clock
        self._most_nodes = self._nodes_left = most_nodes
        self._binder_depths: dict[Node, int] = {}
        self._anywhere: dict[Node, Term] = {}  # terms that read the same at every depth
        self._at_depth: dict[object, Term] = {}

    def node(self, node: Node, depth: int) -> Rec[Term]:
        node = force(node)
        if node in self._binder_depths:
            return Bound(depth - self._binder_depths[node] - 1)
        if known := self._anywhere.get(node) or self._at_depth.get((node, depth)):
            return known
        term: Term
        if isinstance(node, Closure):
            term = yield self._code(node.code, env_of(node), 0, depth)
        elif isinstance(node, Atom):
            term = Free(node.name if node.named else self._fresh(node.name))
        elif isinstance(node, Applied):
            self._count()
            function = yield self.node(node.function, depth)
            term = App(function, (yield self.node(node.argument, depth)))
        else:
            assert isinstance(node, Closed)
            self._count()
            variable = Atom(stem(node.atom.name), self._clock)
            self._binder_depths[variable] = depth
            body = yield self.node(body_of(node, variable, self._clock), depth + 1)
            term = Lam(node.by_value, variable.name, body)
        if term.reach:
            self._at_depth[node, depth] = term
        else:
            self._anywhere[node] = term
        return term

    def _code(self, code: Term, env: Env, inner: int, depth: int) -> Rec[Term]:
        """`inner` of the binders around the code are the closure's own."""
        if code.reach <= inner:
            return code
        if isinstance(code, Bound):
            term: Term = yield self.node(suspend(Bound(code.index - inner), env), depth)
            return term
        key = code, env, inner, depth
        if key not in self._at_depth:
            self._count()
            binds = isinstance(code, Lam)
            parts = []
            for part in code.parts:
                parts.append((yield self._code(part, env, inner + binds, depth + binds)))
            self._at_depth[key] = code.with_parts(parts)
        return self._at_depth[key]

    def _count(self) -> None:
        self._nodes_left -= 1
        if self._nodes_left < 0:
            raise TooLarge(self._most_nodes)
