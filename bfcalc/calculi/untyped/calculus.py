"""The untyped lambda calculus, as the workbench sees it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from bfcalc.calculi.untyped import terms
from bfcalc.calculi.untyped.combinators import names_in_bf, to_combinator
from bfcalc.calculi.untyped.eta import eta_normal_form, find_eta_redex
from bfcalc.calculi.untyped.machine import evaluate
from bfcalc.calculi.untyped.machine.driver import REPEATS_PER_NODE
from bfcalc.calculi.untyped.notation import COMPACT
from bfcalc.calculi.untyped.quotation import represent
from bfcalc.calculi.untyped.reduce import ORDERS
from bfcalc.calculi.untyped.show import pictures, trace
from bfcalc.calculi.untyped.show.folding import Folding
from bfcalc.calculi.untyped.show.pictures import standing_alone
from bfcalc.calculi.untyped.show.printer import Folder, Printer
from bfcalc.calculi.untyped.surface.desugar import Desugarer
from bfcalc.calculi.untyped.surface.parser import UntypedParser
from bfcalc.calculi.untyped.surface.scope import Definition, defined
from bfcalc.calculi.untyped.surface.syntax import Definitions, Statement
from bfcalc.calculi.untyped.terms import App, Lam, Named, Run, Term, Var, free_names, unnamed
from bfcalc.calculi.untyped.types import SIGNATURE_NODES, Typer
from bfcalc.core.calculus import Calculus, Step
from bfcalc.core.commands import PATH, TERM_AND_PATH, Call, Command
from bfcalc.core.errors import EndlessError, LimitError, TypeCheckError
from bfcalc.core.graphs import Graph
from bfcalc.core.layout import Doc, render
from bfcalc.core.limits import MAX_NUMERAL, current_budget
from bfcalc.core.parsing import Parser
from bfcalc.core.results import Output, Remark, Result
from bfcalc.core.settings import Settings, flag
from bfcalc.core.workspace import Binding

if TYPE_CHECKING:
    from bfcalc.core.domains import Domain
    from bfcalc.core.rewriting import Rewriting
    from bfcalc.core.spans import Span

HELP = r"""
\x y. x                       an abstraction; also λx y. x, \x y -> x, \x\y. x and \x\y x
f a \x. x                     application; a last abstraction needs no brackets
twice f x = f (f x)           a definition; also with := or ≡, and after `let`
let a = I; b = a a in b       local definitions, one after another
len = \l. ... len ...         recursive, unless you have defined len already; `let rec` always is
3                             a Church numeral, unless you have bound that name
'(\x. x x)                    Mogensen's representation; also [\x. x x] and ⌈\x. x x⌉

E '(add 2 3)                  the self-interpreter gives 5
R '(add 2 3)                  the self-reducer gives '5, and so does :enact add 2 3
:derive K a b =*> a           checks a reduction; see :help derivations
:trace --order value K I 2    the orders are normal, name, value and applicative
:ski \x y. y x                a combinator for the .bf language
:import combinators           B, C, W, Ω and others
:set notation compact         λxyz.xz(yz); with debruijn, λλλ 3 1 (2 1)
:set eta on                   reduce and compare up to eta

:env --all lists the prelude, and :info NAME explains each definition.
"""

EXAMPLES = {
    "term": "add 1 2",
    "assertion": "add 2 3 == 5",
    TERM_AND_PATH: r"--steps 1 (\x. x x) (I K) shared.dot",
    PATH: "notes.lam",
    "forall": "--cases 20 (m n : Nat). add m n == add n m",
    "derive": r"(\x y. x) a b =b> (\y. a) b =b> a",
    "info": "Y",
    "import": "combinators",
    "profile": None,
}

_SPARE_STEPS = 10_000


class UntypedCalculus(Calculus[Statement, Term]):
    orders = tuple(ORDERS)
    help = HELP
    examples = EXAMPLES
    limits = ((MAX_NUMERAL, "as a numeral"),)

    def __init__(self, settings: Settings, report: Callable[[Remark], None]) -> None:
        super().__init__(settings, report)
        self.parser = self._new_parser()
        self._desugarer = Desugarer(self)
        self._signatures = Typer(SIGNATURE_NODES)
        self._shared: evaluate.SharedCode | None = None

    def _new_parser(self) -> Parser:
        return UntypedParser(self.settings)

    def commands(self) -> Sequence[Command]:
        summary = "translate to S, K and I, as .bf reads them"
        return [Command("ski", "term", self._ski, "t", summary, r":ski \f g x -> f (g x)")]

    def _ski(self, call: Call) -> list[Result]:
        term = self.elaborate(call.syntax)
        names = names_in_bf(term)
        if renamed := [f"`{old}` is written `{new}`" for old, new in names.items() if old != new]:
            self.note(f"for .bf, {', '.join(renamed)}")
        printer = Printer(unnamed, True, Settings(), ())  # .bf has one notation
        return [Output(render(printer.layout(to_combinator(term, names))))]

    def reads_undefined(self, word: str) -> bool:
        return self.settings.notation == COMPACT

    # Statements

    def define(self, statement: Statement) -> Sequence[Binding] | None:
        if isinstance(statement, Definitions):
            return self._desugarer.definitions(statement.equations)
        return None

    def elaborate(self, expression: Statement, typed: bool = True) -> Term:
        assert not isinstance(expression, Definitions)
        return self._desugarer.expression(expression)

    def bind(self, name: str, value: Term) -> Binding:
        return Definition(name, value)

    def definiens(self, binding: Binding) -> Term:
        assert isinstance(binding, Definition)
        return binding.term

    def signature(self, binding: Binding) -> str | None:
        term = self.definiens(binding)
        if self.settings.typing == "off" or term.has_free:
            return None
        try:
            return self._signatures.principal(term, self.settings.unicode)[0]
        except (TypeCheckError, LimitError):
            current_budget().poll()  # the statement's own limits still stop it
            return None

    def type_of(self, expression: Statement) -> str:
        found, context = Typer().principal(self.elaborate(expression), self.settings.unicode)
        if context:
            self.note(f"it has that type if {context}")
        return found

    # Evaluation

    def evaluate(self, term: Term) -> Term:
        settings, term = self.settings, standing_alone(term)
        try:
            value = evaluate.normal_form(
                term, settings.cutoff, settings.length or 0, shared=self._shared
            )
        except EndlessError as endless:
            self._explain(endless, term)
            raise
        return eta_normal_form(value) if settings.eta else value

    @contextmanager
    def sharing_code(self) -> Iterator[None]:
        self._shared = evaluate.SharedCode()
        try:
            yield
        finally:
            self._shared = None

    def _explain(self, endless: EndlessError, term: Term) -> None:
        """Finds what is best to show and to say of a normal form that was cut."""
        raw, cutoff = self.settings.raw, self.settings.cutoff
        match endless.prefix:
            case Lam(body=Lam(body=Run(function=Var(index=1), argument=terms.HOLE | Var(index=0)))):
                most = cutoff * REPEATS_PER_NODE
                endless.message = f"the result is a numeral above {most:,}, too large to write out"
                return
        binding = self.scope.get(term.name) if isinstance(term, Named) else None
        if binding and binding.span is None:  # no statement defined it, so it is the last result
            term = term.parts[0]
        # Going on past what was endless may meet a loop, so the steps are rationed.
        budget = current_budget()
        steps = max(0, budget.allowance(2 * budget.steps + _SPARE_STEPS) - 1)
        named = None if raw else evaluate.normal_form_with_names(term, cutoff, steps)
        if named:
            endless.prefix = named
            endless.hint = f"definitions are shown by name, and {flag('raw')} writes out the start"
        elif free := free_names(term):
            endless.hint = f"`{free[0]}` is a free variable, so a recursion on it cannot stop"

    def whnf(self, term: Term) -> Term:
        return evaluate.weak_head_normal_form(term)

    def quote(self, term: Term) -> Term:
        return represent(term)

    def enact(self, term: Term, enactor: Term | None) -> Term:
        """R is for closed terms, so a free x is given the value P [x], as in Lemma 4."""
        reducer = enactor or self.definiens(self.standard("R", ":enact"))
        if not term.has_free or reducer is not defined(self.prelude or self.scope, "R"):
            return App(reducer, represent(term))
        stuck = self.definiens(self.standard("P", ":enact"))
        return App(reducer, represent(term, lambda variable: App(stuck, represent(variable))))

    def apply(self, function: Term, argument: Term) -> Term:
        return App(standing_alone(function), standing_alone(argument))

    def same(self, left: Term, right: Term) -> bool:
        return terms.same(standing_alone(left), standing_alone(right))

    def free_variables(self, term: Term) -> list[str]:
        return free_names(term)

    def trace(self, term: Term, order: str, every_step: bool) -> Iterator[Step]:
        raw = self.settings.raw
        if every_step or raw:
            term = trace.without_names(term)
        fold = unnamed if every_step or raw else Folding(self).as_written
        eta = self.settings.eta
        last = yield from trace.trace(
            term, ORDERS[order], eta, lambda t: self._layout(t, fold, raw)
        )
        if last.redex or (eta and find_eta_redex(last)):
            message = f"reduction by {order} stops here, before a normal form"
            self.note(message, None, "--order normal goes on")

    def rewriting(self, name: Span | None = None) -> Rewriting[Term]:
        from bfcalc.calculi.untyped.deriving.rewriting import LambdaRewriting

        folding = Folding(self)
        return LambdaRewriting(
            self.settings,
            self.elaborate,
            lambda term: self._layout(term, folding.as_written, raw=False),
            lambda term: self.layout(term, raw=False),
            folding.without_stale_names,
        )

    def domain(self, type: str | None) -> Domain[Term]:
        from bfcalc.calculi.untyped.domains import ClosedTerms, Encoded

        return ClosedTerms() if type is None else Encoded(type)

    # Showing

    def layout(self, term: Term, raw: bool) -> Doc:
        fold = unnamed if raw else Folding(self).with_literals
        return self._layout(standing_alone(term), fold, raw)

    def stages(self, expression: Statement) -> Sequence[tuple[str, Doc]]:
        term = self.elaborate(expression)
        names_kept = self._layout(term, Folding(self).as_written, raw=False)
        return [("names kept", names_kept), ("core", self.written_out(term))]

    def _layout(self, term: Term, fold: Folder, raw: bool) -> Doc:
        return Printer(fold, raw, self.settings, self.scope).layout(term)

    def size(self, term: Term) -> str:
        if term.size >= terms.HUGE:
            raise LimitError("the term has 10^30 nodes or more")
        return f"{term.size} {'node' if term.size == 1 else 'nodes'}"

    def branches(self, term: Term) -> tuple[str, Sequence[Term]]:
        return pictures.branches(term, self.settings.unicode)

    def graph(self, term: Term, steps: int, most_nodes: int) -> Graph:
        state = evaluate.state_after(term, steps, self.settings.cutoff)
        return pictures.graph(state, most_nodes, self.settings.unicode)


CALCULUS = UntypedCalculus
