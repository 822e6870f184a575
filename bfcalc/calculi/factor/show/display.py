"""Chooses how to print a term, given the definitions and settings of the moment."""

from __future__ import annotations

from functools import cache

from bfcalc.calculi.factor.bindings import Definition
from bfcalc.calculi.factor.combinators import expand
from bfcalc.calculi.factor.equality import Unfolder
from bfcalc.calculi.factor.show.folding import SMALLEST_PRELUDE_NAME, NameIndex
from bfcalc.calculi.factor.show.printer import (
    FIELD,
    PATTERN,
    QUOTED,
    ROOT,
    FoldingPrinter,
    NameFinder,
    Patterns,
    Printer,
)
from bfcalc.calculi.factor.surface.literals import LiteralReader
from bfcalc.calculi.factor.terms import Atom, Term
from bfcalc.calculi.factor.type_forms import Applied, Type
from bfcalc.calculi.factor.types.abbreviations import abbreviations_of_data
from bfcalc.core.layout import Doc, render
from bfcalc.core.workspace import Workspace

PATTERN_LENGTH = 60


class Display:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._index: NameIndex | None = None

    def raw(self, term: Term) -> Doc:
        """The bare combinator: operators, constructors and free variables."""
        printer = Printer(self._workspace.scope.__contains__, self._workspace.settings.unicode)
        return printer.doc(expand(term, keep_knots=True))

    def source(self, term: Term, shown_matches: set[Patterns] | None = None) -> Doc:
        """The term as a program, with the functions and names that it was written with.

        Quoting writes every name out, so the names under a quotation are looked up again.
        A trace gives `shown_matches`, and any other match is then cut to `match t with ...`.
        """

        def find_name(part: Term, unfolder: Unfolder, context: int) -> str | None:
            worth_a_name = context == QUOTED and part.size >= SMALLEST_PRELUDE_NAME
            found = self._names().find(part, unfolder, quoted=True) if worth_a_name else []
            return found[0].name if found else None

        return self._folding(find_name, shown_matches).doc(term)

    def pattern(self, term: Term) -> str:
        return render(self._folding(lambda *_: None).doc(term, PATTERN), PATTERN_LENGTH)

    def folded(self, term: Term, type: Type | None = None, asked_for: Term | None = None) -> Doc:
        """A result, with the names of definitions in place of the parts that are equal to them.

        A small part is named only if the result's type calls for it: `K` is `true` in a `Bool` or
        a `List Bool`, and `K` elsewhere. `asked_for` is the expression that was evaluated, so that
        the answer to `double` is not just `double`.
        """
        abbreviations, names = abbreviations_of_data(type), cache(self._names)
        prelude = self._workspace.prelude

        def is_apt(definition: Definition, part: Term, context: int) -> bool:
            kind = definition.type
            from_prelude = definition.library or prelude.get(definition.name) is definition
            is_echo = context == ROOT and asked_for in (definition.term, definition.term.term)
            if is_echo and not from_prelude:
                return False
            if isinstance(kind, Applied) and kind.declaration in abbreviations:
                return context in (ROOT, FIELD) or part.size >= SMALLEST_PRELUDE_NAME
            if isinstance(part, Atom) or is_echo:
                return False
            return not from_prelude or definition.term.size >= SMALLEST_PRELUDE_NAME

        def find_name(part: Term, unfolder: Unfolder, context: int) -> str | None:
            if isinstance(part, Atom) and not abbreviations:
                return None
            found = names().find(part, unfolder, quoted=context == QUOTED)
            for definition in found:
                if is_apt(definition, part, context):
                    return definition.name
            return None

        return self._folding(find_name).doc(term)

    def _folding(
        self, find_name: NameFinder, shown_matches: set[Patterns] | None = None
    ) -> Printer:
        workspace = self._workspace
        is_taken, unicode = workspace.scope.__contains__, workspace.settings.unicode
        return FoldingPrinter(is_taken, unicode, LiteralReader(workspace), find_name, shown_matches)

    def _names(self) -> NameIndex:
        optimised = self._workspace.settings.optimise
        if not (self._index and self._index.optimised == optimised):
            self._index = NameIndex(self._workspace, optimised)
        self._index.refresh()
        return self._index

    def learn_normal_forms(self) -> None:
        """Hashes the normal form of each definition now, so that it is cached with the prelude."""
        for binding in self._workspace.scope.values():
            if isinstance(binding, Definition) and not binding.is_operator:
                self._names().normal_key(binding)
