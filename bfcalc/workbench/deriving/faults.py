"""Says why a step is wrong, once that has been decided. Each guess has only a little effort."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Generic

from bfcalc.core.derivations import (
    ANY_REDEX,
    DEFINITIONS,
    ETA,
    NORMALISING,
    ORDERS,
    RENAMING,
    STRONG,
    Relation,
)
from bfcalc.core.errors import LimitError
from bfcalc.core.rewriting import Fault, Reducer, Rewriting, Term
from bfcalc.workbench.deriving.relations import (
    HELPFUL_STEPS,
    NEEDED_STEPS,
    QUICK_EFFORT,
    Relations,
    reduction,
)

LISTED = 6  # the most terms that a hint lists
_COUNTS = {2: "two", 3: "three", 4: "four"}  # the numbers of steps that are told apart


class WrongStep(Generic[Term]):
    """The step claims that `source` leads to `target`. If it is backward, `target` came first."""

    def __init__(
        self, rewriting: Rewriting[Term], source: Term, relation: Relation, target: Term
    ) -> None:
        self._rewriting = rewriting
        self._relations = Relations(rewriting)
        self._source, self._relation, self._target = source, relation, target
        # What the messages call the source and the target.
        names = "the term before", "this term"
        self._origin, self._goal = names[::-1] if relation.is_backward else names
        self._no_sequence = f"no sequence of steps leads from {self._origin} to {self._goal}"

    def fault(self) -> Fault:
        relation = self._relation
        guesses: list[Callable[[], Fault | None]]
        if relation.kind == NORMALISING:
            guesses, otherwise = [self._normal_form], "this is not the normal form"
        elif relation.repeats:
            guesses = [self._normal_forms, self._direction, self._end_of_order, self._meeting]
            otherwise = self._no_sequence
        elif relation.kind in (RENAMING, DEFINITIONS):
            guesses = [self._diagnosis, self._other_kind, self._several_steps]
            allowed = "definitions" if relation.kind == DEFINITIONS else "bound variables' names"
            otherwise = f"the two terms differ in more than {allowed}"
        else:
            guesses = [self._no_change, self._diagnosis, self._other_kind, self._skipped_steps]
            guesses += [self._direction, self._several_steps, self._choices]
            otherwise = f"one step does not give {self._goal}"
        for guess in guesses:
            self._rewriting.effort.left = QUICK_EFFORT
            with suppress(LimitError):
                if fault := guess():
                    return fault
        return Fault(otherwise)

    # Single steps

    def _no_change(self) -> Fault | None:
        if self._rewriting.match(self._source, self._target) is None:
            return None
        hint = "`=d>` unfolds or folds a definition, and `=a>` renames bound variables"
        return Fault("the two terms are equal, so nothing is reduced", hint)

    def _diagnosis(self) -> Fault | None:
        return self._rewriting.diagnosis(self._source, self._relation, self._target)

    def _other_kind(self) -> Fault | None:
        relation = self._relation
        for kind, step in (ANY_REDEX, "a reduction step"), (ETA, "an eta step"):
            if kind == relation.kind or not self._takes_one(self._source, kind, self._target):
                continue
            write = f"write `{relation._replace(kind=kind)}`"
            if kind == ANY_REDEX and relation.kind in ORDERS:
                reason = f"{ORDERS[relation.kind]} order takes another redex first"
                return Fault(reason, f"{self._choices().hint}\nfor a step at any redex, {write}")
            return Fault(f"this is {step}", write)
        return None

    def _takes_one(self, term: Term, kind: str, target: Term) -> bool:
        return self._relations.one_step(term, kind, target) is not None

    def _skipped_steps(self) -> Fault | None:
        for reducer in self._rewriting.reducers:
            self._rewriting.effort.left = QUICK_EFFORT
            with suppress(LimitError):
                if between := self._terms_between(reducer):
                    heading = "the term between is" if len(between) == 1 else "between them are"
                    count = _COUNTS[len(between) + 1]
                    return Fault(f"this is {count} steps, not one", self._list(heading, between))
        return None

    def _terms_between(self, reducer: Reducer[Term]) -> list[Term] | None:
        """Those of a shortest reduction to the target, if it is short enough to be counted."""
        paths = deque([[self._source]])
        seen: set[Hashable] = set()
        while paths and len(path := paths.popleft()) <= max(_COUNTS):
            for term in self._relations.successors(reducer, path[-1], self._relation.kind):
                if self._rewriting.match(term, self._target) is not None:
                    return path[1:]
                if (key := self._rewriting.key(term)) not in seen:
                    seen.add(key)
                    paths.append([*path, term])
        return None

    def _several_steps(self) -> Fault | None:
        kind = self._relation.kind if self._relation.kind in ORDERS else ANY_REDEX
        if self._relations.search(self._source, kind, self._target) is None:
            return None
        write = f"write `{self._relation._replace(kind=kind, repeats=True)}`"
        if self._relation.kind not in (ANY_REDEX, *ORDERS):
            return Fault("this takes several reduction steps", write)
        hint = f"{self._choices().hint}\nfor any number of steps, {write}"
        return Fault("this takes more than one step", hint)

    def _choices(self) -> Fault:
        kind = self._relation.kind
        for reducer in self._rewriting.reducers:
            terms = self._relations.successors(reducer, self._source, kind)
            if found := list(islice(self._distinct(terms), LISTED + 1)):
                step = f"in {ORDERS[kind]} order, one step" if kind in ORDERS else "one step"
                verb = "gives" if len(found) == 1 else "can give"
                hint = self._list(f"{step} from {self._origin} {verb}", found)
                return Fault(f"one step does not give {self._goal}", hint)
        return Fault(f"{self._origin} has no {'eta redex' if kind == ETA else 'redex'}")

    def _distinct(self, terms: Iterable[Term]) -> Iterator[Term]:
        seen: set[Hashable] = set()
        for term in terms:
            if (key := self._rewriting.key(term)) not in seen:
                seen.add(key)
                yield term

    # Single steps and longer ones

    def _direction(self) -> Fault | None:
        relation = self._relation
        decide = self._relations.search if relation.repeats else self._relations.one_step
        if decide(self._target, relation.kind, self._source) is None:
            return None
        turned = relation._replace(is_backward=not relation.is_backward, form="")
        return Fault("the reduction goes the other way", f"write `{turned}`")

    # Longer steps

    def _normal_form(self) -> Fault | None:
        value = self._relations.normal_form(self._source, NEEDED_STEPS)
        if value is None:
            return None
        if not self._rewriting.is_in(STRONG, value):  # the machine has tied it into a cycle
            hint = "its recursion can be unfolded for ever, and `=*>` may stop anywhere"
            return Fault("the term before has no normal form", hint)
        is_normal = self._rewriting.is_in(STRONG, self._target)
        reason = "this is the wrong normal form" if is_normal else "this is not a normal form"
        return Fault(reason, f"the term before reduces to\n  {self._rewriting.show_value(value)}")

    def _normal_forms(self) -> Fault | None:
        if self._rewriting.may_name_locals(self._source, self._target):
            return None
        if not (values := self._relations.different_normal_forms(self._source, self._target)):
            return None
        in_order = values[::-1] if self._relation.is_backward else values
        first, second = map(self._rewriting.show_value, in_order)
        hint = f"before: {first}\nafter:  {second}"
        return Fault("the two terms have different normal forms", hint)

    def _end_of_order(self) -> Fault | None:
        if (order := ORDERS.get(self._relation.kind)) is None:
            return None
        reducer = self._rewriting.reducers[0]
        *_, last = reduction(self._rewriting, reducer, self._source, order)
        ending = "it ends at" if reducer.step(last, order) is None else "it goes round a loop, at"
        return Fault(f"{order} order never reaches {self._goal}", self._list(ending, [last]))

    def _meeting(self) -> Fault | None:
        """`map f [a]` and `f a :: map f []` are equal, but a call of `map` leaves no `map`."""
        ends = self._source, self._target
        first, second = (self._relations.normal_form(each, HELPFUL_STEPS) for each in ends)
        if first is None or second is None or not self._rewriting.same(first, second):
            return None
        advice = "to show that the two are equal, write `=*>` to that term, and then `<*=`"
        value = self._rewriting.show_value(first)
        return Fault(self._no_sequence, f"both reduce to\n  {value}\n{advice}")

    def _list(self, heading: str, terms: Iterable[Term]) -> str:
        lines = [self._rewriting.show(term) for term in terms]
        if len(lines) > LISTED:
            lines[LISTED:] = ["..."]
        return "\n  ".join([heading, *lines])
