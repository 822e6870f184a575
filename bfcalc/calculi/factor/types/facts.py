"""What is known inside a case, because its pattern has matched."""

from __future__ import annotations

from typing import NamedTuple

from bfcalc.calculi.factor.terms import Term
from bfcalc.calculi.factor.type_forms import Applied, Arrow, Forall, Meta, Rigid, Type
from bfcalc.calculi.factor.types.metacontext import Metacontext, is_covariant_data, same_declaration


class Bound(NamedTuple):
    """A lower or an upper bound of a type variable, and the facts of the case that found it."""

    type: Type
    source: Facts


class Facts:
    """The types known to be `below` and `above` each type variable, in the order ≺.

    When `Succ n` matches a value of type X, Nat is both below and above X. `atoms` records that a
    particular atom has a variable's type. A case's facts include those of the enclosing cases.
    They are marked as `used` once something relies on one that this case added.
    """

    def __init__(self, outer: Facts | None = None) -> None:
        self.below: dict[Type, tuple[Bound, ...]] = dict(outer.below) if outer else {}
        self.above: dict[Type, tuple[Bound, ...]] = dict(outer.above) if outer else {}
        self.atoms: dict[tuple[Term, Type], Facts] = dict(outer.atoms) if outer else {}
        self.count = 0  # how many this case has added
        self.used = False
        self._assumed: set[tuple[Type, Type]] = set()
        self._frozen: list[Meta] = []

    def assume(self, smaller: Type, larger: Type, metas: Metacontext) -> bool:
        """Records `smaller ≺ larger` and all that follows. False if it cannot hold."""
        pending = [(smaller, larger)]
        while pending:
            smaller, larger = map(metas.unabbreviated, pending.pop())
            if smaller is larger or (smaller, larger) in self._assumed:
                continue
            self._assumed.add((smaller, larger))
            metas.work()
            if isinstance(smaller, Meta | Rigid):
                self._add(self.above, smaller, larger)
                pending += [(each, larger) for each in self._relied_on(self.below.get(smaller, ()))]
            if isinstance(larger, Meta | Rigid):
                self._add(self.below, larger, smaller)
                pending += [(smaller, each) for each in self._relied_on(self.above.get(larger, ()))]
                if isinstance(smaller, Applied) and not smaller.parts:
                    pending.append((larger, smaller))  # nothing but Nat is above Nat
            elif isinstance(smaller, Meta | Rigid | Forall):
                pass
            elif isinstance(larger, Forall):
                hidden = [Rigid(metas.level) for _ in larger.variables]
                pending.append((smaller, larger.instance(hidden)))
            elif isinstance(smaller, Arrow) and isinstance(larger, Arrow):
                (takes, gives), (given, wanted) = smaller.parts, larger.parts
                pending += [(given, takes), (gives, wanted)]
            elif same_declaration(smaller, larger):
                pending += zip(smaller.parts, larger.parts, strict=True)
                if not is_covariant_data(smaller):
                    pending += zip(larger.parts, smaller.parts, strict=True)
            else:
                return False
        return True

    def assume_instance(self, variable: Type, instance: Type) -> None:
        """Records that whatever is wanted at `instance` may be given at `variable` instead."""
        self._add(self.below, instance, variable)

    def assume_atom(self, atom: Term, variable: Type) -> None:
        """Records that this one atom has the type `variable`."""
        self._count_fact_about(variable)
        self.atoms[atom, variable] = self

    def data_equal_to(self, variable: Type) -> Type | None:
        """The data type that the variable is already known to be, if any."""
        for bound in self.above.get(variable, ()):
            if isinstance(bound.type, Applied) and bound in self.below.get(variable, ()):
                return self._relied_on((bound,))[0]
        return None

    def close(self) -> None:
        """Ends the case, so that the unknowns that its facts were about may be solved again."""
        for unknown in self._frozen:
            unknown.frozen = False
        self._frozen.clear()

    def _add(self, bounds: dict[Type, tuple[Bound, ...]], type: Type, bound: Type) -> None:
        self._count_fact_about(type)
        bounds[type] = (*bounds.get(type, ()), Bound(bound, self))

    def _count_fact_about(self, type: Type) -> None:
        """An unknown is frozen while a fact is about it, as a solution could contradict that."""
        self.count += 1
        if isinstance(type, Meta) and not type.frozen:
            type.frozen = True
            self._frozen.append(type)

    def _relied_on(self, bounds: tuple[Bound, ...]) -> list[Type]:
        """A fact drawn from those of an enclosing case counts as a use of them."""
        for _, source in bounds:
            source.used |= source is not self
        return [each.type for each in bounds]
