"""Evaluates terms on the machine."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NoReturn

from bfcalc.calculi.factor.combinators import expand
from bfcalc.calculi.factor.machine.driver import NURSERY_CELLS, Machine, nursery_size
from bfcalc.calculi.factor.machine.encoding import (
    CUT,
    FAILED,
    LAYERS_PER_NODE,
    LOOPS,
    TALLY_BASE,
    TOO_LARGE,
)
from bfcalc.calculi.factor.machine.loader import Image
from bfcalc.calculi.factor.machine.readback import Reader
from bfcalc.calculi.factor.machine.sharing import SharedCode
from bfcalc.calculi.factor.terms import (
    NO_MATCH,
    App,
    Atom,
    Bits,
    Constructor,
    Function,
    Knot,
    Origin,
    Repeated,
    Term,
)
from bfcalc.core.errors import EndlessError, EvaluationError, LimitError, LoopError
from bfcalc.core.graphs import Graph, number_graph
from bfcalc.core.layout import ELLIPSIS
from bfcalc.core.limits import MEGABYTE, Budget, current_budget
from bfcalc.core.recursion import unwind
from bfcalc.core.settings import raise_cutoff_hint

_STEPS_TO_SHOW_A_FAILURE = 1_000_000
_NODES_TO_SHOW = 50_000  # of a value that is printed only in part


class MatchFailure(EvaluationError):
    def __init__(self, value: Term, origin: Origin | None = None) -> None:
        super().__init__("no case matches")
        self.value = value
        self.origin = origin


class NumberTooLarge(LimitError):
    """A run of one unary constructor passed `limit` layers. It may also be that it has no end."""

    def __init__(self, constructor: Term, limit: int) -> None:
        assert isinstance(constructor, Atom)
        super().__init__(
            f"the result has over {limit:,} layers of {constructor.name}: "
            "it is a number too large for unary, or it has no end",
            hint=raise_cutoff_hint(),
        )
        self.constructor = constructor
        self.limit = limit


class Evaluation:
    """One term in a new machine.

    With `rules_only`, each step is one of the seven rules. Otherwise functions are compiled, and
    with `shortcuts` some of the library's have a faster way too. A run that is `counting` the uses
    of each case has no shortcuts, since they use no cases.
    """

    def __init__(
        self,
        term: Term,
        rules_only: bool = False,
        nursery: int = NURSERY_CELLS,
        counting: bool = False,
        shortcuts: bool = True,
        shared: SharedCode | None = None,
    ) -> None:
        if isinstance(term, Function) and term.combinator and term.combinator.is_combinator:
            term = term.combinator  # its normal form is its combinator's, so skip the closure
        base = nursery_size(nursery)
        flat, shortcuts = not rules_only, shortcuts and not counting
        image, earlier = shared.lend() if shared else (None, None)
        if image is None:
            image = Image(expand(term) if rules_only else term, base, flat, counting, shortcuts)
        else:
            image.load(term)
        if image.mixes_functions_and_unknowns:
            # A match that is stuck on a variable has to show how far its combinator got.
            image = Image(expand(term), base, flat, counting, shortcuts=False)
            shared = earlier = None
        if shared is None:
            image.close()
        self._sharing = shared and (shared, image)
        self._meanings = image.program.meanings
        self._machine = Machine(image, not rules_only, earlier)

    def normal_form(self, cutoff: int) -> Term:
        status = self._checked(self._machine.normalise(cutoff))
        if status == TOO_LARGE:
            constructor = self._meanings[self._machine.normaliser.repeating]
            raise NumberTooLarge(constructor, LAYERS_PER_NODE * cutoff)
        reader = Reader(self._machine, _NODES_TO_SHOW if status == CUT else None)
        term = unwind(reader.term(self._machine.root))
        _check_data(term, reader.origins)
        if status == CUT:
            raise EndlessError(term, cutoff)
        if self._sharing:
            shared, image = self._sharing
            shared.take_back(image, self._machine)
        return term

    def value(self) -> Term:
        """The weak head normal form. It needs a machine that takes `rules_only`."""
        self._checked(self._machine.evaluate())
        term = unwind(Reader(self._machine).term(self._machine.root))
        if term.head is NO_MATCH:
            _check_data(term, {})
        return term

    def graph(self, steps: int, cutoff: int, most_nodes: int) -> Graph:
        self._machine.normalise(cutoff, steps)

        def branches(reference: int) -> tuple[str, Sequence[int]]:
            if reference < 0:
                return self._meanings[reference].name, ()
            parts = self._machine.normaliser.parts(reference)
            return "@" if parts else ELLIPSIS, parts

        # An atom is drawn at each of its uses.
        return number_graph(
            self._machine.root, branches, lambda n: n if n >= 0 else None, most_nodes
        )

    def counts(self) -> dict[tuple[Function, int], int]:
        """If `counting`, how often each case has been chosen. A default comes after the cases."""
        registers = self._machine.program.registers
        return {
            case: registers[low] + TALLY_BASE * registers[low + 1]
            for case, low in self._machine.program.tallies.items()
        }

    def _checked(self, status: int) -> int:
        if status == LOOPS:
            raise LoopError("this term loops: to get its value, it needs its own value")
        if status == FAILED:
            self._fail()
        return status

    def _fail(self) -> NoReturn:
        machine = self._machine
        head = machine.top
        while head >= 0:
            head, machine.root = machine.normaliser.parts(head)
        with Budget(max_megabytes=current_budget().max_bytes // MEGABYTE):
            machine.normalise(_NODES_TO_SHOW, _STEPS_TO_SHOW_A_FAILURE)
        value = unwind(Reader(machine, _NODES_TO_SHOW).term(machine.root))
        raise MatchFailure(value, machine.program.origins.get(head))


def _check_data(result: Term, origins: dict[Term, Origin]) -> None:
    """Raises the first failed match in the result or its fields. One inside a function may wait."""
    pending, seen = [result], set()
    while pending:
        term = pending.pop()
        if term in seen or isinstance(term, Bits):
            continue
        seen.add(term)
        if isinstance(term, Knot):
            pending.append(term.body)
        elif isinstance(term, Repeated):
            pending.append(term.base)
        elif isinstance(term, App) and term.left is NO_MATCH:
            raise MatchFailure(term.right, origins.get(term))
        elif isinstance(term, App) and isinstance(term.head, Constructor):
            pending += (term.right, term.left)
