"""The blocking factorisation calculus, as the workbench sees it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from bfcalc.calculi.factor import manual
from bfcalc.calculi.factor.bindings import ConstructorName, Definition, TypeName
from bfcalc.calculi.factor.combinators import IDENTITY, Translator, expand
from bfcalc.calculi.factor.defining import Definer
from bfcalc.calculi.factor.equality import Unfolder, same
from bfcalc.calculi.factor.machine.evaluate import Evaluation, MatchFailure, NumberTooLarge
from bfcalc.calculi.factor.machine.sharing import SharedCode
from bfcalc.calculi.factor.optimise import optimise_if
from bfcalc.calculi.factor.show.display import Display
from bfcalc.calculi.factor.show.printer import free_variables, has_quoted_fields
from bfcalc.calculi.factor.surface import numerals, tree
from bfcalc.calculi.factor.surface.declarations import TypeReader
from bfcalc.calculi.factor.surface.desugar import desugar
from bfcalc.calculi.factor.surface.literals import SUCC, LiteralReader
from bfcalc.calculi.factor.surface.operators import OPERATORS
from bfcalc.calculi.factor.surface.parser import FactorParser
from bfcalc.calculi.factor.surface.resolve import Resolver
from bfcalc.calculi.factor.surface.scoping import BUILT_IN
from bfcalc.calculi.factor.surface.syntax import Syntax
from bfcalc.calculi.factor.surface.tree import Statement
from bfcalc.calculi.factor.terms import UNBOUNDED, App, Atom, E, F, K, S, Term, is_factorable
from bfcalc.calculi.factor.type_forms import Arrow, Forall, Type
from bfcalc.calculi.factor.types import checking
from bfcalc.calculi.factor.types.hovering import record_locals
from bfcalc.core.calculus import Assertion, Calculus, Quantified, Step
from bfcalc.core.commands import Call, Command
from bfcalc.core.errors import BfcalcError, EndlessError, EvaluationError, LimitError, LoopError
from bfcalc.core.graphs import Graph
from bfcalc.core.layout import Doc, render
from bfcalc.core.recursion import unwind
from bfcalc.core.results import Remark, Result, Verbatim
from bfcalc.core.settings import Settings
from bfcalc.core.spans import Source, Span
from bfcalc.core.workspace import Binding

if TYPE_CHECKING:
    from bfcalc.calculi.factor.claims import ClaimTyper
    from bfcalc.calculi.factor.show.profile import Profile
    from bfcalc.core.domains import Domain
    from bfcalc.core.rewriting import Rewriting

SELF_ENACTOR = "enact"
FAILURE_LENGTH = 200
SIGNATURE_LENGTH = 2000


class Elaborated(NamedTuple):
    """A term, with what is needed to print its value well."""

    term: Term
    type: Type | None = None
    asked_for: Term | None = None  # if the statement was a lone name, the answer is not that name
    is_enactment: bool = False
    whole_type: Type | None = None  # for when it becomes `it`


class FactorCalculus(Calculus[Statement, Elaborated]):
    orders = ("name", "normal", "applicative")
    help = manual.SYNTAX
    topics = manual.TOPICS
    limits = manual.LIMITS

    def __init__(self, settings: Settings, report: Callable[[Remark], None]) -> None:
        super().__init__(settings, report)
        self.parser = FactorParser(self)
        self._display = Display(self)
        self._definer = Definer(self)
        self._profile: Profile | None = None
        self._shared: SharedCode | None = None

    def commands(self) -> Sequence[Command]:
        summary = "write a string as it is, with no quotes or escapes"
        return [Command("print", "term", self._print, "t", summary, r':print "a\tb"')]

    def _print(self, call: Call) -> list[Result]:
        value = self.evaluate(self.elaborate(call.syntax))
        text = LiteralReader(self).string(value.term)
        if text is None:
            raise EvaluationError(f":print needs a string, not {self._briefly(value.term)}")
        return [Verbatim(re.sub("[\ud800-\udfff]", "\ufffd", text))]  # no encoding has those

    def explain(self, word: str) -> str | None:
        symbol = word.removeprefix("(").removesuffix(")")
        if symbol in OPERATORS:
            return self._with_type(f"({symbol})", manual.of_operator(symbol, self.scope))
        if word in manual.BUILT_IN:
            return self._with_type(word, manual.BUILT_IN[word])
        if word not in self.scope:
            return manual.KEYWORDS.get(word)
        if meant := numerals.stand_ins(self.scope).get(self.scope[word]):
            return self._with_type(word, f"that of {meant.library}, which goes with its numerals")
        return None

    def reads_undefined(self, word: str) -> bool:
        return set(word) <= BUILT_IN.keys()

    def _with_type(self, text: str, explanation: str) -> str:
        syntax, _ = self.parser.parse(Source("<info>", text), 0, "term", len(text))
        try:
            return f"{text} : {self.type_of(syntax)}\n-- {explanation}"
        except BfcalcError:
            return f"{text}\n-- {explanation}"

    def prepare_prelude(self) -> None:
        self._display.learn_normal_forms()

    # Statements

    def define(self, statement: Statement) -> Sequence[Binding] | None:
        if isinstance(statement, tree.Binding):
            return self._definer.define(statement, self._resolver(open=False))
        if isinstance(statement, tree.Declaration):
            return self._definer.declare(statement)
        return None

    def elaborate(self, expression: Statement, typed: bool = True) -> Elaborated:
        syntax, resolver = self._resolve(expression)
        outcome = checking.check(self, syntax, resolver) if typed else None
        term = desugar(syntax)
        program = Elaborated(optimise_if(self.settings.optimise, term), asked_for=term)
        if isinstance(outcome, checking.Typing) and not resolver.scope.free_variables:
            return program._replace(type=outcome.type, whole_type=outcome.whole_type)
        return program

    def _resolver(self, open: bool) -> Resolver:
        return Resolver(self, self._display.pattern, open)

    def _resolve(self, expression: Statement) -> tuple[Syntax, Resolver]:
        assert not isinstance(expression, tree.Binding | tree.Declaration)
        resolver = self._resolver(open=True)
        syntax = unwind(resolver.term(expression))
        resolver.scope.note_free_variables()
        record_locals(self, syntax, resolver)
        return syntax, resolver

    def bind(self, name: str, value: Elaborated) -> Binding:
        definition = Definition(name, value.term, value.type)
        definition.whole_type = value.whole_type
        definition.quietly_untyped = True  # the expression has had its warning
        definition.why_untyped = "no type was inferred for the last expression", None, ""
        return definition

    def signature(self, binding: Binding) -> str | None:
        if isinstance(binding, TypeName):
            return " -> ".join("*" * (len(binding.declaration.parameters) + 1))
        assert isinstance(binding, Definition | ConstructorName | numerals.Numerals)
        if binding.type is None:
            return None
        return checking.type_printer(self).show(binding.type, SIGNATURE_LENGTH)

    def definiens(self, binding: Binding) -> Elaborated | None:
        return (
            Elaborated(optimise_if(self.settings.optimise, binding.term), binding.type)
            if isinstance(binding, Definition)
            else None
        )

    def type_of(self, expression: Statement) -> str:
        type = checking.type_of(self, *self._resolve(expression))
        return checking.type_printer(self).show(type)

    # Evaluation

    def evaluate(self, term: Elaborated) -> Elaborated:
        if term.is_enactment and (variable := self._awaited_by(term.term)):
            # The stuck term would hold the enactor's whole combinator, many times over.
            self.note(f"the enactor is stuck: it needs the value of {variable}, which is free")
            return Elaborated(term.term)
        evaluation = Evaluation(
            term.term,
            counting=self._profile is not None,
            shortcuts=self.settings.shortcuts,
            shared=self._shared,
        )
        try:
            with self._showing_failures(term):
                value = evaluation.normal_form(self.settings.cutoff)
        except EndlessError as endless:
            assert isinstance(endless.prefix, Term)
            endless.prefix = term._replace(term=endless.prefix)
            raise
        finally:
            if self._profile is not None:
                self._profile.add(term.term, evaluation.counts())
        if value.head in (F, E) and not is_factorable(value):
            self.note("the result is stuck: F or E needs to look inside a free variable")
        return term._replace(term=value)

    @contextmanager
    def sharing_code(self) -> Iterator[None]:
        self._shared = SharedCode()
        try:
            yield
        finally:
            self._shared = None

    def _awaited_by(self, term: Term) -> str | None:
        from bfcalc.calculi.factor.reduce import blocking_variable

        if not free_variables(term):
            return None
        with self._showing_failures(Elaborated(term)):
            return blocking_variable(Evaluation(term).value())

    def whnf(self, term: Elaborated) -> Elaborated:
        # The machine's faster steps could reduce inside an argument, where Figure 2 does not.
        with self._showing_failures(term):
            return term._replace(term=Evaluation(term.term, rules_only=True).value())

    @contextmanager
    def _showing_failures(self, term: Elaborated) -> Iterator[None]:
        try:
            yield
        except MatchFailure as failure:
            from bfcalc.calculi.factor.show import failures

            shown = self._briefly(failure.value)
            raise failures.of_match(failure, shown, term.asked_for or term.term, self) from None
        except NumberTooLarge as error:
            if error.constructor is getattr(self.find_standard(SUCC), "term", None):
                error.hint = f"{numerals.USE_BINARY}; or {error.hint}"
            raise

    def _briefly(self, term: Term) -> str:
        return render(self.layout(Elaborated(term), self.settings.raw), FAILURE_LENGTH)

    def quote(self, term: Elaborated) -> Elaborated:
        return Elaborated(unwind(Translator().quote(term.term)))

    def enact(self, term: Elaborated, enactor: Elaborated | None) -> Elaborated:
        enactor = enactor or self.definiens(self.standard(SELF_ENACTOR, ":enact"))
        assert enactor is not None
        run = enactor.term(self.quote(term).term)
        return Elaborated(
            run(IDENTITY) if _takes_continuation(enactor.type) else run, None, None, True
        )

    def explain_enactment(self, expression: Statement, value: Elaborated) -> None:
        assert not isinstance(expression, tree.Binding | tree.Declaration)
        if has_quoted_fields(value.term):
            written = " ".join(expression.span.text.split())
            self.note(
                "the enactor stops at the outermost constructor, and the rest stays quoted",
                hint=f"`unquote (enact '({written}))` evaluates the rest",
            )

    def apply(self, function: Elaborated, argument: Elaborated) -> Elaborated:
        return Elaborated(App(function.term, argument.term))

    def same(self, left: Elaborated, right: Elaborated) -> bool:
        return same(left.term, right.term)

    def free_variables(self, term: Elaborated) -> set[str]:
        return free_variables(term.term)

    def trace(self, term: Elaborated, order: str, every_step: bool) -> Iterator[Step]:
        from bfcalc.calculi.factor.show.trace import trace

        with self._showing_failures(term):
            yield from trace(term.term, order, every_step, self._display, self)

    def rewriting(self, name: Span | None = None) -> Rewriting[Term]:
        from bfcalc.calculi.factor.deriving.rewriting import FactorRewriting

        return FactorRewriting(self, self._display, lambda each: desugar(self._resolve(each)[0]))

    def domain(self, type: tree.WrittenType | None) -> Domain[Elaborated]:
        from bfcalc.calculi.factor.domains import ANY_TYPE, Combinators, Values

        if type is None:
            return Combinators(lambda term: Elaborated(term, ANY_TYPE))
        return Values(TypeReader(self).read(type, {}), self, Elaborated)

    def inferred_domains(self, claim: Quantified) -> Mapping[str, Domain[Elaborated]]:
        return self._claim_typer().domains(claim, Elaborated)

    def intended(self, claim: Quantified) -> Assertion:
        return self._claim_typer().intended(claim)

    def _claim_typer(self) -> ClaimTyper:
        from bfcalc.calculi.factor.claims import ClaimTyper

        return ClaimTyper(self, lambda: self._resolver(open=True))

    @contextmanager
    def profiling(self) -> Iterator[Callable[[], str]]:
        from bfcalc.calculi.factor.show.profile import Profile

        self._profile = Profile(self._display.pattern)
        try:
            yield self._profile.table
        finally:
            self._profile = None

    # Showing

    def layout(self, term: Elaborated, raw: bool) -> Doc:
        if raw:
            return self._display.raw(term.term)
        return self._display.folded(term.term, term.type, term.asked_for)

    def written_out(self, term: Elaborated) -> Doc:
        return self._display.raw(expand(term.term))

    def sugared(self, term: Elaborated) -> tuple[Elaborated, Doc]:
        from bfcalc.calculi.factor.show.sugar import as_source

        try:
            value = self.evaluate(term)
        except (EndlessError, LoopError):
            value = self.whnf(term)
            self.note("no normal form was found, so only the head is evaluated")
        return value, as_source(value.term, value.type, self, self._display)

    def needs_sugar(self, value: Elaborated) -> bool:
        return Unfolder().root(value.term).head in (S, K)

    def stages(self, expression: Statement) -> Sequence[tuple[str, Doc]]:
        from bfcalc.calculi.factor.show.stages import stages

        return stages(self.elaborate(expression, typed=False).term, self._display)

    def size(self, term: Elaborated) -> str:
        operators = expand(term.term).size
        if operators == UNBOUNDED:
            raise LimitError(f"written out, the term has over {UNBOUNDED - 1:,} operators")
        return f"{operators} operator{'' if operators == 1 else 's'}"

    def branches(self, term: Elaborated) -> tuple[str, Sequence[Elaborated]]:
        core = expand(term.term)
        if isinstance(core, App):
            return "@", [Elaborated(core.left), Elaborated(core.right)]
        assert isinstance(core, Atom)
        return core.name, []

    def graph(self, term: Elaborated, steps: int, most_nodes: int) -> Graph:
        return Evaluation(term.term, rules_only=True).graph(steps, self.settings.cutoff, most_nodes)


def _takes_continuation(type: Type | None) -> bool:
    """Whether it is `X -> (X -> Y) -> Y`, for any X and Y."""
    match type:
        case Forall(parts=(Arrow(parts=(x, Arrow(parts=(Arrow(parts=(given, y)), result)))),)):
            return given is x and result is y
    return False


CALCULUS = FactorCalculus
