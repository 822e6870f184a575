"""Archon, as the workbench sees it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from bfcalc.calculi.archon import manual
from bfcalc.calculi.archon.bindings import Abbreviation, LastValue
from bfcalc.calculi.archon.machine.reducer import Machine
from bfcalc.calculi.archon.quotation import encode
from bfcalc.calculi.archon.reduce import Stuck
from bfcalc.calculi.archon.show import pictures, printer
from bfcalc.calculi.archon.show.trace import trace
from bfcalc.calculi.archon.surface.desugar import desugar
from bfcalc.calculi.archon.surface.parser import make_parser
from bfcalc.calculi.archon.surface.syntax import Definition, Syntax
from bfcalc.calculi.archon.terms import MAX_SIZE, App, Form, Free, Term, number
from bfcalc.calculi.archon.types.rationing import RationedAnalyser
from bfcalc.calculi.archon.types.verdict import (
    Finding,
    Verdict,
    analyse,
    sharpen,
    value_by_trial,
)
from bfcalc.calculi.archon.types.wording import listing, plural
from bfcalc.calculi.archon.variables import FRESH_MARK, free_names, same
from bfcalc.core.calculus import Calculus, Step
from bfcalc.core.errors import EvaluationError, ScopeError, TypeCheckError, did_you_mean
from bfcalc.core.folding import DefinitionIndex
from bfcalc.core.graphs import Graph
from bfcalc.core.layout import ELLIPSIS, Doc, render
from bfcalc.core.results import Remark
from bfcalc.core.settings import Settings, flag
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding

_STUCK_LENGTH = 300  # characters shown of a stuck term
_BYSTANDER_NODES = 40  # a larger operand that is not at fault is left out


class Archon(Calculus[Syntax, Term]):
    orders = ("paper",)  # each abstraction has its own convention, which leaves no choice
    help = manual.SYNTAX
    topics = manual.TOPICS
    examples = manual.EXAMPLES
    limits = manual.LIMITS
    truth_values = ("tt", "ff")

    def __init__(self, settings: Settings, report: Callable[[Remark], None]) -> None:
        super().__init__(settings, report)
        self.parser = make_parser()
        self._index = DefinitionIndex(
            self, lambda new: ((d.term.digest, d) for d in new if isinstance(d, Abbreviation))
        )
        self._analyser = RationedAnalyser()

    # Statements

    def define(self, statement: Syntax) -> Sequence[Binding] | None:
        if not isinstance(statement, Definition):
            return None
        term = desugar(
            statement.meaning, lambda name: self._defined(name, statement), self.local_uses
        )
        finding = self._check_definition(term, statement) if statement.checked else None
        binding = Abbreviation(statement.name, term, finding.describe(term) if finding else None)
        return [binding]

    def elaborate(self, expression: Syntax, typed: bool = True) -> Term:
        free: dict[str, Free] = {}

        def resolve(name: Span) -> Term:
            return self._look_up(name) or free.setdefault(name.text, Free(name.text))

        term = desugar(expression, resolve, self.local_uses)
        if names := [name for name in free if FRESH_MARK not in name]:
            hint = did_you_mean(names[0], self._words()) if len(names[0]) > 2 else ""
            are = "is a free variable" if len(names) == 1 else "are free variables"
            self.note(f"{listing(names)} {are}", expression.span, hint)
        if typed and self.settings.typing == "strict":
            self._insist(analyse(term), expression.span)
        return term

    def bind(self, name: str, value: Term) -> Binding:
        return LastValue(name, value, is_evaluated=not self.settings.check)

    def signature(self, binding: Binding) -> str | None:
        return binding.shape if isinstance(binding, Abbreviation) else None

    def definiens(self, binding: Binding) -> Term | None:
        return binding.term if isinstance(binding, Abbreviation) else None

    def _look_up(self, name: Span) -> Term | None:
        binding = self.scope.get(name.text)
        if isinstance(binding, LastValue) and not binding.is_evaluated:
            # Reflection tells a term from its value, so the expression will not do.
            if (value := value_by_trial(binding.term)) is None:
                raise TypeCheckError(f"the value of `{name.text}` is not known until it runs", name)
            binding.term, binding.is_evaluated = value, True
        return self.definiens(binding) if binding else None

    def _defined(self, name: Span, definition: Definition) -> Term:
        if (term := self._look_up(name)) is not None:
            return term
        hint = did_you_mean(name.text, self._words())
        if name.text == definition.name:
            hint = rf"an abbreviation cannot be recursive: write `fix (\n {name.text}. ...)`"
        raise ScopeError(f"`{name.text}` is not defined", name, hint)

    def _words(self) -> list[str]:
        return [*self.scope, "close_v", "close_n"]

    # Shapes

    def type_of(self, expression: Syntax) -> str:
        term = self.elaborate(expression, typed=False)
        return sharpen(term, analyse(term)).describe(term)

    def _check_definition(self, term: Term, definition: Definition) -> Finding | None:
        span, finding = definition.span, None
        if self.settings.typing == "strict":
            self._insist(finding := analyse(term), span)
        elif self.settings.typing == "warn":
            finding = self._analyser.analyse(term, span)
            if finding and finding.stuck:
                message = f"`{definition.name}` {finding.conclusion}"
                self.warn(message, span, self._stuck_hint(finding.stuck))
        return finding

    def _insist(self, finding: Finding, span: Span) -> None:
        if finding.stuck:
            raise TypeCheckError(
                f"this {finding.conclusion}", span, self._stuck_hint(finding.stuck)
            )
        if finding.verdict is Verdict.UNKNOWN:
            message = f"whether this gets stuck is {finding.conclusion}"
            hint = (
                f"`{flag('types warn')}` runs it anyway, "
                "and a definition written `let a : untyped = ...` is never checked"
            )
            raise TypeCheckError(message, span, hint)

    # Evaluation

    def evaluate(self, term: Term) -> Term:
        try:
            return Machine(self.settings.cutoff).evaluate(pictures.whole(term))
        except Stuck as stuck:
            raise self._stuck_error(stuck) from None

    def whnf(self, term: Term) -> Term:
        return self.evaluate(term)

    def quote(self, term: Term) -> Term:
        return encode(term)

    def enact(self, term: Term, enactor: Term | None) -> Term:
        """A term is its own quotation."""
        enactor = enactor or self.definiens(self.standard("eval", ":enact"))
        assert enactor is not None
        return App(enactor, term)

    def apply(self, function: Term, argument: Term) -> Term:
        return App(pictures.whole(function), pictures.whole(argument))

    def same(self, left: Term, right: Term) -> bool:
        return same(pictures.whole(left), pictures.whole(right))

    def free_variables(self, term: Term) -> list[str]:
        return [name for name in free_names(term) if FRESH_MARK not in name]

    def trace(self, term: Term, order: str, every_step: bool) -> Iterator[Step]:
        namer = None if every_step or self.settings.raw else self._namer()
        try:
            yield from trace(term, namer, self.settings.unicode)
        except Stuck as stuck:
            raise self._stuck_error(stuck) from None

    def _stuck_error(self, stuck: Stuck) -> EvaluationError:
        return EvaluationError(f"stuck: {stuck.reason}", hint=self._stuck_hint(stuck))

    def _stuck_hint(self, stuck: Stuck) -> str:
        brief = [
            part if part is stuck.culprit or part.size <= _BYSTANDER_NODES else Free(ELLIPSIS)
            for part in stuck.redex.parts
        ]
        shown = render(self.layout(stuck.redex.with_parts(brief), self.settings.raw), _STUCK_LENGTH)
        if stuck.culprit.form in (Form.VARIABLE, Form.ABSTRACTION):
            return f"the stuck part: {shown}"
        return f"the stuck part: {shown}\n{stuck.redex.keyword} does not evaluate its operands"

    # Showing

    def layout(self, term: Term, raw: bool) -> Doc:
        namer = None if raw else self._namer()
        return printer.layout(pictures.whole(term), namer, self.settings.unicode)

    def _namer(self) -> printer.Namer:
        r"""Finds the definition or the numeral that a term is a copy of, binder names included.

        `\n y. \n x. x` should not turn into `ff` when it was never meant as a boolean.
        """
        self._index.refresh()

        def name(term: Term) -> str | None:
            alike = self._index.candidates(term.digest) if term.parts else []
            found = next((each.name for each in alike if same(term, each.term)), None)
            return found or (None if (value := number(term)) is None else str(value))

        return name

    def size(self, term: Term) -> str:
        return plural(term.size, "node") + (" or more" if term.size == MAX_SIZE else "")

    def branches(self, term: Term) -> tuple[str, Sequence[Term]]:
        return pictures.branches(term, self.settings.unicode)

    def graph(self, term: Term, steps: int, most_nodes: int) -> Graph:
        return pictures.graph(term, steps, most_nodes, self.settings.unicode)


CALCULUS = Archon
