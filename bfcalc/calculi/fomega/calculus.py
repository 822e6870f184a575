"""System F-omega-mu-i as the workbench sees it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from bfcalc.calculi.fomega import formation, manual
from bfcalc.calculi.fomega.library import Library, naturals_of_prelude
from bfcalc.calculi.fomega.machine.evaluate import normal_form
from bfcalc.calculi.fomega.machine.snapshot import after_steps
from bfcalc.calculi.fomega.quotation import quote
from bfcalc.calculi.fomega.reduce import reductions
from bfcalc.calculi.fomega.show.folding import Folder
from bfcalc.calculi.fomega.show.printer import Printer
from bfcalc.calculi.fomega.surface.parser import FomegaParser
from bfcalc.calculi.fomega.surface.syntax import Declaration, Statement, TypeDeclaration
from bfcalc.calculi.fomega.terms import (
    Apply,
    Closed,
    Definition,
    Named,
    Quotation,
    Term,
    call,
    check_term_size,
    children,
    root,
    same,
)
from bfcalc.calculi.fomega.type_forms import Abbreviation, Type
from bfcalc.calculi.fomega.types.checker import Checker
from bfcalc.calculi.fomega.types.kinding import Context
from bfcalc.calculi.fomega.types.printer import TypePrinter
from bfcalc.core.calculus import Calculus, Step
from bfcalc.core.commands import Call, Command
from bfcalc.core.errors import EndlessError, LimitError, TypeCheckError
from bfcalc.core.graphs import Graph, number_graph
from bfcalc.core.layout import Doc, render
from bfcalc.core.recursion import unwind
from bfcalc.core.results import Output, Remark, Result
from bfcalc.core.settings import Settings
from bfcalc.core.workspace import Binding

_PREFIX_NODES = 1000  # kept of an endless normal form, unless --length asks for more
_LABEL_LENGTH = 60
_LARGEST_SIZE = 10**100


class Program(NamedTuple):
    """A core term and its type. A part taken from another term comes without one."""

    term: Term
    type: Type | None = None

    def checked(self) -> tuple[Term, Type]:
        return self.term, self.type or formation.type_of(self.term)


class Fomega(Calculus[Statement, Program]):
    orders = ("normal", "name", "applicative")
    help = manual.SYNTAX
    topics = manual.TOPICS
    examples = manual.EXAMPLES
    limits = manual.LIMITS

    def __init__(self, settings: Settings, report: Callable[[Remark], None]) -> None:
        super().__init__(settings, report)
        self.parser = FomegaParser()
        self._folder = Folder(self)

    def commands(self) -> Sequence[Command]:
        summary = "show the kind of T, which is the type of a type"
        return [Command("kind", "type", self._kind, "T", summary, ":kind PExp", (), True)]

    def _kind(self, use: Call) -> list[Result]:
        context = Context(self)
        _, kind = unwind(context.infer_kind(use.syntax))
        context.default_kinds()
        return [] if self.settings.check else [Output(render(self._types().kind(kind)))]

    # Statements

    def define(self, statement: Statement) -> Sequence[Binding] | None:
        context = Context(self)
        binding: Binding
        if isinstance(statement, TypeDeclaration):
            kind = context.kind_or_unknown(statement.kind)
            body = unwind(context.check_kind(statement.body, kind))
            binding = Abbreviation(statement.name, kind, body)
        elif isinstance(statement, Declaration):
            term, its_type = unwind(
                Checker(context, not self.settings.check).declaration(statement)
            )
            binding = Definition(Named(statement.name, term, its_type, statement.recursive))
        else:
            return None
        context.default_kinds()
        return [binding]

    def elaborate(self, expression: Statement, typed: bool = True) -> Program:
        """Always typed: the core term has annotations that only the checker can supply."""
        return self._check(expression, runs=not self.settings.check)

    def _check(self, expression: Statement, runs: bool) -> Program:
        assert not isinstance(expression, Declaration | TypeDeclaration)
        context = Context(self)
        program = Program(*unwind(Checker(context, runs).check(expression)))
        context.default_kinds()
        return program

    def bind(self, name: str, value: Program) -> Binding:
        return Definition(Named(name, *value.checked()))

    def signature(self, binding: Binding) -> str | None:
        if isinstance(binding, Abbreviation):
            return self._types().brief_kind(binding.kind)
        assert isinstance(binding, Definition)
        return self._types().brief(binding.term.type)

    def definiens(self, binding: Binding) -> Program | None:
        return Program(binding.term, binding.term.type) if isinstance(binding, Definition) else None

    def type_of(self, expression: Statement) -> str:
        _, its_type = self._check(expression, runs=False).checked()
        return render(self._types(self.settings.raw).type(its_type))

    # Evaluation

    def evaluate(self, term: Program) -> Program:
        core, its_type = term.checked()
        prefix = max(_PREFIX_NODES, self.settings.length or 0)
        try:
            value = normal_form(core, self.settings.cutoff, naturals_of_prelude(self), prefix)
            return Program(value, its_type)
        except EndlessError as endless:
            assert isinstance(endless.prefix, Term)
            endless.prefix = Program(endless.prefix)
            raise

    def whnf(self, term: Program) -> Program:
        value = after_steps(term.term)
        check_term_size(value.size)
        return Program(value, term.type)

    def quote(self, term: Program) -> Program:
        quotation = quote(*term.checked(), Library(self, "a quotation"))
        return Program(quotation, quotation.type)

    def enact(self, term: Program, enactor: Program | None) -> Program:
        core, its_type = term.checked()
        library = Library(self, ":enact")
        quotation = quote(core, its_type, library)
        run = call(enactor.term if enactor else library.term("eval"), its_type, quotation)
        try:
            return Program(run, formation.type_of(run))
        except TypeCheckError:
            raise TypeCheckError("an enactor needs a type `forall T. Exp T -> ...`") from None

    def apply(self, function: Program, argument: Program) -> Program:
        application = Apply(Closed(*function.checked()), Closed(*argument.checked()))
        return Program(Apply(function.term, argument.term), formation.type_of(application))

    def same(self, left: Program, right: Program) -> bool:
        return same(left.term, right.term)

    def trace(self, term: Program, order: str, every_step: bool) -> Iterator[Step]:
        raw = self.settings.raw
        for reached, path, rule in reductions(term.term, order, calls=not every_step):
            printer = self._printer(raw, folds=not (raw or every_step))
            yield Step(printer.layout(reached, path if rule else None), rule)
        if not reached.normal:
            message = f"--order {order} stops short of a normal form here"
            self.note(message, None, "--order normal goes on")

    # Showing

    def _types(self, raw: bool = False) -> TypePrinter:
        return TypePrinter(None if raw else self.scope, self.settings.unicode)

    def _printer(self, raw: bool, folds: bool, recognises: bool = True) -> Printer:
        self._folder.refresh()
        return Printer(self._types(raw), self._folder if folds else None, folds and recognises)

    def layout(self, term: Program, raw: bool) -> Doc:
        return self._printer(raw, folds=not raw).layout(term.term)

    def written_out(self, term: Program) -> Doc:
        """Types keep their abbreviations, and a quotation keeps its constructors, unless raw."""
        raw = self.settings.raw
        folds = isinstance(term.term, Quotation) and not raw
        return self._printer(raw, folds, recognises=False).layout(root(term.term))

    def stages(self, expression: Statement) -> Sequence[tuple[str, Doc]]:
        term = self.elaborate(expression).term
        term = term.term if isinstance(term, Named) else term
        return [
            ("annotated, with names kept", self._printer(False, True, False).layout(term)),
            ("definitions inlined", self._printer(False, folds=False).layout(term)),
            ("types in normal form", self._printer(True, folds=False).layout(term)),
        ]

    def size(self, term: Program) -> str:
        if (nodes := term.term.size) > _LARGEST_SIZE:
            raise LimitError("the term has over 10^100 nodes")
        return f"{nodes} nodes"

    def branches(self, term: Program) -> tuple[str, Sequence[Program]]:
        node = root(term.term)
        label = Printer(self._types(self.settings.raw), None).label(node)
        return render(label, _LABEL_LENGTH), [Program(child) for child in children(node)]

    def graph(self, term: Program, steps: int, most_nodes: int) -> Graph:
        state = Program(after_steps(term.term, steps))
        return number_graph(state, self.branches, lambda node: root(node.term), most_nodes)


CALCULUS = Fomega
