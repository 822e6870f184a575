"""What a calculus tells the checker of derivations: which terms are equal, and how they reduce.

The checker takes two terms to be equal if they differ only in definitions and in the names of
bound variables. A calculus that asks more of a step than that says so with an `objection`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from bfcalc.core.derivations import Relation
from bfcalc.core.errors import LimitError
from bfcalc.core.layout import Doc, render
from bfcalc.core.limits import tick

Term = TypeVar("Term")

QUOTED_LENGTH = 300  # characters of a term that a message shows


class Fault(NamedTuple):
    """Why a step is wrong."""

    reason: str
    hint: str = ""


class Effort:
    """What a search may still do. Unlike a count of steps, it bounds the work on growing terms."""

    def __init__(self) -> None:
        self.left = 0

    def look(self, nodes: int = 1) -> None:
        """For visiting or building nodes of a term."""
        tick()
        self.left -= nodes
        if self.left < 0:
            raise LimitError("the search reached its limit")

    def step(self, depth: int) -> None:
        """For contracting a redex that lies so deep. That takes about as long as ten nodes."""
        self.look(10 + depth)


class Reducer(Protocol[Term]):
    """One notion of a step. It looks through definitions, and unfolding one is no step."""

    def steps(self, term: Term) -> Iterator[Term]:
        """Every term that one step gives, outermost redex first."""

    def step(self, term: Term, order: str) -> Term | None:
        """The next term in the order "name", "normal" or "applicative", if there is one."""

    def pair_parts(self, term: Term, target: Term) -> Sequence[tuple[Term, Term]] | None:
        """The parts of two terms side by side, or None unless both are made in the same way."""


class Rewriting(ABC, Generic[Term]):
    """One is made for each derivation, so it may remember every term that it sees."""

    # Any of these may make a step. The first is the one that `:trace` shows.
    reducers: Sequence[Reducer[Term]]

    def __init__(self, read: Callable[[Any], Term]) -> None:
        self.read = read  # from the calculus's syntax
        self.effort = Effort()

    @abstractmethod
    def layout(self, term: Term) -> Doc:
        """Text that a derivation can have for the term."""

    def show(self, term: Term) -> str:
        return render(self.layout(term), QUOTED_LENGTH)

    def show_value(self, term: Term) -> str:
        """For a normal form, which may read better with literals."""
        return self.show(term)

    @abstractmethod
    def trace(self, term: Term, order: str, every_step: bool) -> Iterator[tuple[Relation, Doc]]:
        """The steps of `:trace`, each as a derivation writes it."""

    # Equality

    @abstractmethod
    def same(self, left: Term, right: Term) -> bool: ...

    @abstractmethod
    def key(self, term: Term) -> Hashable:
        """A hash that equal terms share."""

    # A trace may show a local definition by its name, which reads back as a free variable. These
    # five methods let a derivation do likewise, and are overridden only where that can happen.

    def match(self, found: Term, written: Term) -> Term | None:
        """What the written term means, if it stands for the term that a reducer found."""
        return written if self.same(found, written) else None

    def assemble(self, written: Term, parts: Sequence[Term]) -> Term:
        """What the written term means, given what its parts do."""
        return written

    def may_name_locals(self, earlier: Term, written: Term) -> bool:
        """Whether only the steps from the earlier term can tell what the written one means."""
        return False

    def readings(self, earlier: Term, written: Term) -> Iterator[Term]:
        """The term as it is written, and then with the locals that matching has met put in.

        Matching finds the steps that keep a local's name, and the other readings find the rest.
        """
        yield written

    def unmet_locals(self, earlier: Term, written: Term) -> set[str]:
        """The written names that may be locals of the earlier term, and have had no reading."""
        return set()

    # Reduction, beyond what the reducers do

    def eta_steps(self, term: Term) -> Iterator[Term]:
        return iter(())

    @abstractmethod
    def is_in(self, form: str, term: Term) -> bool:
        """Whether the term is in one of the `FORMS`."""

    @abstractmethod
    def normal_form(self, term: Term) -> Term | None:
        """By the machine, within the current budget. None if the run ends in an error."""

    # Faults that only the calculus can name

    def objection(self, before: Term, relation: Relation, after: Term) -> Fault | None:
        """For a single step that the checker would accept."""
        return None

    def diagnosis(self, before: Term, relation: Relation, after: Term) -> Fault | None:
        """For a single step that the checker has refused."""
        return None


class Chain(NamedTuple):
    """A derivation that holds. `relations[i]` leads from `terms[i]` to the next."""

    calculus: type[Rewriting[Any]]
    terms: list[Any]
    relations: list[Relation]
