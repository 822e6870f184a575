"""Recognises definitions in a result, so that it can be printed with their names."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from bfcalc.calculi.factor.bindings import Definition
from bfcalc.calculi.factor.combinators import Translator
from bfcalc.calculi.factor.equality import Unfolder
from bfcalc.calculi.factor.machine.evaluate import Evaluation
from bfcalc.calculi.factor.optimise import optimise_if
from bfcalc.calculi.factor.terms import UNBOUNDED, Term
from bfcalc.core.errors import BfcalcError, LimitError
from bfcalc.core.folding import DefinitionIndex
from bfcalc.core.limits import Budget, current_budget
from bfcalc.core.recursion import unwind
from bfcalc.core.workspace import Binding, Workspace

# A prelude definition smaller than this is more likely a coincidence than what the user meant.
SMALLEST_PRELUDE_NAME = 10

# Normal forms are worked out for the newest definitions only, and only if that is quick.
NEWEST = 100
MOST_STEPS = 20_000
MOST_NODES = 20_000

# A large definition has no combinator until one is asked for. Only a result of at least this many
# operators is worth comparing with such a definition.
LARGE = 2000


class NameIndex:
    """The definitions in scope, by a hash of their combinators and of their normal forms."""

    def __init__(self, workspace: Workspace, optimised: bool, largest: int = MOST_NODES) -> None:
        """A definition of more than `largest` operators is not evaluated."""
        self._workspace = workspace
        self._largest = largest
        self.optimised = optimised
        self._index = DefinitionIndex(workspace, self._keys)
        self._translator: Translator | None = None  # set once a large result has been met
        self._hashes: set[int] = set()  # every hash in the index, to dismiss most terms at once
        self._normal_forms: dict[Definition, Term | None] = {}

    def refresh(self) -> None:
        self._index.refresh()

    def _keys(self, bindings: list[Binding]) -> Iterator[tuple[tuple[str, int], Definition]]:
        """Each new definition with the keys under which the index is to file it."""
        new = [each for each in bindings if isinstance(each, Definition) and not each.is_operator]
        own = [each for each in new if self._workspace.prelude.get(each.name) is not each]
        too_old = set(own[:-NEWEST])
        for definition in new:
            if self._term(definition).size == UNBOUNDED:
                continue
            self._hashes.add(digest := self._term(definition).digest)
            yield ("combinator", digest), definition
            if definition not in too_old and (key := self.normal_key(definition)) is not None:
                self._hashes.add(key)
                yield ("normal form", key), definition

    def find(self, term: Term, unfolder: Unfolder, quoted: bool) -> list[Definition]:
        """The definitions that can stand for the term.

        A term and its normal form have different quotations, so if the term is `quoted`, it must
        be the definition's own combinator.
        """
        if term.size >= LARGE and self._translator is None:
            self._translator = Translator()
            self._index = DefinitionIndex(self._workspace, self._keys)
            self.refresh()
        if term.is_combinator and term.digest not in self._hashes:
            return []
        found = [
            each
            for each in self._index.candidates(("combinator", term.digest))
            if term.is_combinator and unfolder.same(term, self._term(each))
        ]
        if not quoted:
            for each in self._index.candidates(("normal form", _key(term, unfolder))):
                normal_form = self._normal_form(each)
                if normal_form is not None and unfolder.same(term, normal_form):
                    found.append(each)
        return found

    def normal_key(self, definition: Definition) -> int | None:
        """A hash of the definition's normal form, or None if that is not found quickly."""
        if self._term(definition).size > self._largest:
            return None
        if self.optimised not in definition.normal_keys:
            term = self._normal_form(definition)
            key = None if term is None else _key(term, Unfolder())
            definition.normal_keys[self.optimised] = key
        return definition.normal_keys[self.optimised]

    def _term(self, definition: Definition) -> Term:
        term = optimise_if(self.optimised, definition.term)
        if term.size == UNBOUNDED and self._translator:
            with suppress(LimitError):
                return unwind(self._translator.expand(term))
        return term

    def _normal_form(self, definition: Definition) -> Term | None:
        if definition not in self._normal_forms:
            current_budget().poll()
            try:
                with Budget(MOST_STEPS):
                    normal_form = Evaluation(self._term(definition)).normal_form(MOST_NODES)
            except BfcalcError:
                normal_form = None
            self._normal_forms[definition] = normal_form
        return self._normal_forms[definition]


def _key(term: Term, unfolder: Unfolder) -> int:
    """A cyclic term has no digest of its own, so the top of its infinite tree is hashed."""
    return term.digest if term.is_combinator else unfolder.prefix(term)
