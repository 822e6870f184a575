"""Elsa's files as the workbench sees them: the lambda calculus with another syntax."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from bfcalc.calculi.untyped.calculus import UntypedCalculus
from bfcalc.calculi.untyped.deriving.rewriting import LambdaRewriting
from bfcalc.calculi.untyped.elsa.parser import ElsaParser, definitions_after
from bfcalc.calculi.untyped.elsa.resolve import resolve
from bfcalc.calculi.untyped.show.pictures import standing_alone
from bfcalc.calculi.untyped.show.printer import Folder, Printer
from bfcalc.calculi.untyped.surface.scope import Definition, defined
from bfcalc.calculi.untyped.surface.syntax import Definitions, Statement
from bfcalc.calculi.untyped.terms import Named, Term, unnamed
from bfcalc.core.commands import PATH, TERM_AND_PATH
from bfcalc.core.errors import ScopeError
from bfcalc.core.layout import Doc
from bfcalc.core.results import Remark
from bfcalc.core.rewriting import Rewriting
from bfcalc.core.settings import Settings
from bfcalc.core.spans import Source, Span
from bfcalc.core.workspace import Binding

HELP = r"""
let id = \x -> x              a definition, which may use only those above it
eval demo : id a              a derivation that must end in a normal form
  =d> (\x -> x) a
  =b> a
conf start : id a =*> id a    one that may end anywhere

These are the files of Elsa, so nothing is defined beforehand. :help derivations lists the steps.
"""

EXAMPLES = {
    "term": r"(\x -> x) (\y -> y)",
    "assertion": r"(\x -> x) a == a",
    TERM_AND_PATH: r"--steps 1 (\x -> x x) (\y -> y) shared.dot",
    PATH: "notes.lc",
    "derive": r"(\x y -> x) a b =b> (\y -> a) b =b> a",
    "info": "double",
    "import": "notes",
    **dict.fromkeys(("enact", "forall", "profile")),
}


class ElsaCalculus(UntypedCalculus):
    help = HELP
    examples = EXAMPLES

    def __init__(self, settings: Settings, report: Callable[[Remark], None]) -> None:
        super().__init__(settings, report)
        self._derivations: dict[str, Span] = {}  # the last use of each name
        self._ahead: tuple[Source, dict[str, Binding]] | None = None

    def _new_parser(self) -> ElsaParser:
        return ElsaParser()

    def define(self, statement: Statement) -> Sequence[Binding] | None:
        return [_definition(statement, self.scope)] if isinstance(statement, Definitions) else None

    def elaborate(self, expression: Statement, typed: bool = True) -> Term:
        assert not isinstance(expression, Definitions)
        return resolve(expression, self.scope)

    def rewriting(self, name: Span | None = None) -> Rewriting[Term]:
        scope = self.scope
        if name is not None:
            _refuse_second_use("derivation", name, self._derivations.get(name.text))
            self._derivations[name.text] = name
            scope = scope | self._definitions_below(name)

        def unfold(term: Term) -> Term:
            while isinstance(term, Named) and defined(scope, term.name) is not term:
                term = term.body
            return term

        return LambdaRewriting(
            self.settings,
            lambda syntax: resolve(syntax, scope),
            lambda term: self._layout(term, unfold, raw=False),
            lambda term: self.layout(term, raw=False),
            unfold,
            binders_count=True,
        )

    def _definitions_below(self, place: Span) -> dict[str, Binding]:
        """A derivation sees every definition in its file. A faulty one is reported in its turn."""
        source = place.source
        if self._ahead is None or self._ahead[0] is not source:
            below: dict[str, Binding] = {}
            for statement, span in definitions_after(self.parser, place):
                with suppress(ScopeError):
                    definition = _definition(statement, ChainMap(below, self.scope))
                    definition.span, below[definition.name] = span, definition
            self._ahead = source, below
        return self._ahead[1]

    def layout(self, term: Term, raw: bool) -> Doc:
        return self._layout(standing_alone(term), unnamed, raw)

    def _layout(self, term: Term, fold: Folder, raw: bool) -> Doc:
        return Printer(fold, raw, Settings(), (), dot=" -> ").layout(term)


def _definition(statement: Definitions, scope: Mapping[str, Binding]) -> Definition:
    (equation,) = statement.equations
    name, span, _ = equation.name
    _refuse_second_use("definition", span, scope[name].span if name in scope else None)
    return Definition(name, resolve(equation.body, scope, defining=name))


def _refuse_second_use(what: str, name: Span, earlier: Span | None) -> None:
    """One file uses a name once. Another file, or a later input, may use it again."""
    if earlier is not None and earlier.source is name.source and earlier.start < name.start:
        message = f"there is already a {what} called `{name.text}`"
        raise ScopeError(message, name, f"the first is on line {earlier.line}")


CALCULUS = ElsaCalculus
