"""What a variable of `:forall` ranges over: trees that can be listed, drawn at random and shrunk.

Trees are counted by size and picked by number, as in Duregård, Jansson and Wang's Feat.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from random import Random
from typing import Any, Generic, NamedTuple, TypeVar

Term = TypeVar("Term")
Row = tuple[Hashable, ...]  # of sorts
Forms = Sequence[tuple[Hashable, Row]]

LARGEST_TREE = 24  # nodes, of those that are picked by number
_STAND_INS = 12  # of the smallest trees are tried in place of each part, when shrinking


class Tree(NamedTuple):
    sort: Any
    label: Any
    parts: tuple[Tree, ...] = ()

    @property
    def size(self) -> int:
        return 1 + sum(part.size for part in self.parts)

    def subtrees(self) -> Iterator[Tree]:
        for part in self.parts:
            yield part
            yield from part.subtrees()


class Domain(ABC, Generic[Term]):
    """The trees of one sort. A subclass gives their grammar, and the terms that they stand for."""

    is_data = False  # whether its values are data, on which a function is expected to finish
    lists_all = True  # false if `random` has values that `in_order` never reaches, however long

    def __init__(self, sort: Hashable) -> None:
        self.sort = sort
        self._picked: dict[tuple[Row, int, int], tuple[Tree, ...]] = {}
        self._known_ways: dict[tuple[Row, int], list[tuple[int, Hashable, Row]]] = {}

    @abstractmethod
    def forms(self, sort: Any) -> Forms:
        """Each label that a tree of the sort may have, with the sorts of its parts."""

    @abstractmethod
    def term(self, tree: Tree) -> Term: ...

    @cached_property
    def sizes(self) -> list[int]:
        """Those that a tree may have. For a grammar of terms it is costly."""
        return [size for size in range(1, LARGEST_TREE + 1) if self._count((self.sort,), size)]

    def is_empty(self) -> bool:
        return next(self.in_order(self.sort), None) is None

    def in_order(self, sort: Hashable) -> Iterator[Tree]:
        for size in range(1, LARGEST_TREE + 1):
            for number in range(self._count((sort,), size)):
                yield self._pick((sort,), size, number)[0]

    def random(self, rng: Random, size: int) -> Tree:
        """A tree of about that size."""
        if size not in self.sizes:
            size = min(self.sizes, key=lambda n: abs(n - size))
        return self._pick((self.sort,), size, rng.randrange(self._count((self.sort,), size)))[0]

    def shrunk(self, tree: Tree) -> Iterator[Tree]:
        """Simpler trees of the same sort, the boldest first."""
        for small in islice(self.in_order(tree.sort), _STAND_INS):
            if small == tree or small.size > tree.size:
                break
            yield small
        yield from (each for each in tree.subtrees() if each.sort == tree.sort)
        for index, part in enumerate(tree.parts):
            for simpler in self.shrunk(part):
                yield tree._replace(parts=(*tree.parts[:index], simpler, *tree.parts[index + 1 :]))

    def _count(self, sorts: Row, size: int) -> int:
        """How many rows of trees of these sorts have so many nodes in all."""
        if not sorts or size < len(sorts):
            return int(not sorts and not size)
        return sum(count for count, _, _ in self._ways(sorts, size))

    def _ways(self, sorts: Row, size: int) -> list[tuple[int, Hashable, Row]]:
        """A row is its first tree's label, then a row of that tree's parts and the other trees."""
        if (ways := self._known_ways.get((sorts, size))) is None:
            ways = self._known_ways[sorts, size] = [
                (count, label, parts)
                for label, parts in self.forms(sorts[0])
                if (count := self._count(parts + sorts[1:], size - 1))
            ]
        return ways

    def _pick(self, sorts: Row, size: int, number: int) -> tuple[Tree, ...]:
        if (row := self._picked.get((sorts, size, number))) is None:
            row = self._picked[sorts, size, number] = self._new_row(sorts, size, number)
        return row

    def _new_row(self, sorts: Row, size: int, number: int) -> tuple[Tree, ...]:
        for count, label, parts in self._ways(sorts, size) if sorts else ():
            if number < count:
                row = self._pick(parts + sorts[1:], size - 1, number)
                return Tree(sorts[0], label, row[: len(parts)]), *row[len(parts) :]
            number -= count
        return ()
