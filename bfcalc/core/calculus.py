"""What a calculus provides to get the whole workbench.

Text flows one way: source, syntax (from `parser`), term (from `elaborate`), value (from
`evaluate`), printed text (from `layout`). Syntax and terms are opaque outside their calculus.
Terms are immutable and hold the definitions they use, so a redefinition never changes them.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeVar

from bfcalc.core.commands import Command
from bfcalc.core.errors import ScopeError
from bfcalc.core.graphs import Graph
from bfcalc.core.layout import Doc
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding, Workspace

if TYPE_CHECKING:
    from bfcalc.core.domains import Domain
    from bfcalc.core.parsing import Parser
    from bfcalc.core.rewriting import Rewriting

Syntax = TypeVar("Syntax")
Term = TypeVar("Term")

NO_DERIVATIONS = "derivations work in .bf and in the lambda calculus"
NO_CLAIMS = ":forall works in .bf and in the lambda calculus"


class Assertion(NamedTuple):
    """What the builder returns for the grammar's `assertion`."""

    left: Any
    right: Any = None  # if there is none, the left is claimed to be true
    same: bool = True
    # If `a == b && c` might have been meant as `(a == b) && c`: how it was read, and the other way.
    as_read: str = ""
    as_one_term: Any = None


class Variables(NamedTuple):
    """One name that `:forall` binds, or several that share a type."""

    span: Span
    names: tuple[Span, ...]
    type: Any = None  # its syntax, if one was written


class Quantified(NamedTuple):
    """What the builder returns for the grammar's `claim`."""

    variables: tuple[Variables, ...]
    assertion: Assertion


class Step(NamedTuple):
    """A term of a trace with its redex `Marked`, and the rule about to apply: "" at the end."""

    doc: Doc
    rule: str


class Calculus(Workspace, ABC, Generic[Syntax, Term]):
    """One calculus in one session. Long-running methods answer to `current_budget()`."""

    # The orders that `trace` knows, of "name", "normal" and "applicative"; the default is first.
    orders: ClassVar[tuple[str, ...]]
    help: ClassVar[str]  # a screen on the syntax, with examples, for `:help syntax`
    topics: ClassVar[Mapping[str, str]] = {}  # any more pages for `:help`
    # The shared commands have examples in .bf. These arguments replace theirs, by the command's
    # name or else by what it takes. None is for a command that the calculus cannot run.
    examples: ClassVar[Mapping[str, str | None]] = {}
    limits: ClassVar[Sequence[tuple[int, str]]] = ()  # its own rows of `:help limits`
    truth_values: ClassVar[tuple[str, str]] = ("true", "false")  # their names in the prelude
    parser: Parser

    def commands(self) -> Sequence[Command]:
        """Commands that only this calculus has."""
        return ()

    def explain(self, word: str) -> str | None:
        """For `:info`, a word that is built in and has no definition."""
        return None

    def reads_undefined(self, word: str) -> bool:
        """Whether, if nothing defines it, the word is read as other words, as `SKK` may be."""
        return False

    def prepare_prelude(self) -> None:
        """Called when the prelude has run, to work out whatever is worth caching with it."""

    # Statements

    @abstractmethod
    def define(self, statement: Syntax) -> Sequence[Binding] | None:
        """The bindings a definition makes, or None for an expression. `scope` is left alone."""

    @abstractmethod
    def elaborate(self, expression: Syntax, typed: bool = True) -> Term:
        """Resolves, checks and desugars. Commands that only look at a term pass `typed=False`."""

    @abstractmethod
    def bind(self, name: str, value: Term) -> Binding:
        """A binding for a value, as `it` needs. It should cost little until it is used."""

    @abstractmethod
    def signature(self, binding: Binding) -> str | None:
        """The binding's type (or kind, or shape), if it has one."""

    @abstractmethod
    def definiens(self, binding: Binding) -> Term | None:
        """The term that a binding stands for, if it stands for a term."""

    @abstractmethod
    def type_of(self, expression: Syntax) -> str:
        """For `:type`. Raises TypeCheckError with the reason if there is none."""

    # Evaluation

    @abstractmethod
    def evaluate(self, term: Term) -> Term:
        """What an expression prints. Raises EndlessError past `settings.cutoff`."""

    @abstractmethod
    def whnf(self, term: Term) -> Term: ...

    @abstractmethod
    def quote(self, term: Term) -> Term: ...

    @abstractmethod
    def enact(self, term: Term, enactor: Term | None) -> Term:
        """The enactor, or else the prelude's, applied to the term's quotation, unevaluated."""

    def explain_enactment(self, expression: Syntax, value: Term) -> None:
        """At a prompt, after `:enact`: may note how to get from the value to a plain result."""

    @abstractmethod
    def apply(self, function: Term, argument: Term) -> Term: ...

    @abstractmethod
    def same(self, left: Term, right: Term) -> bool:
        """Whether two terms are identical, up to bound names and definitions. Runs nothing."""

    def free_variables(self, term: Term) -> Collection[str]:
        """Their names. A calculus in which every term is closed has none."""
        return ()

    @abstractmethod
    def trace(self, term: Term, order: str, every_step: bool) -> Iterator[Step]:
        """The reference evaluator's steps. With `every_step`, nothing is folded or merged."""

    def domain(self, type: Any | None) -> Domain[Term]:
        """For `:forall`: the values of the type with this syntax, or else all closed terms."""
        raise ScopeError(NO_CLAIMS)

    def inferred_domains(self, claim: Quantified) -> Mapping[str, Domain[Term]]:
        """For the variables that have no type written, but that the claim uses as data."""
        return {}

    def intended(self, claim: Quantified) -> Assertion:
        """Chooses between the two readings of an assertion that has `as_one_term`."""
        return claim.assertion

    def rewriting(self, name: Span | None = None) -> Rewriting[Any]:
        """For checking or writing one derivation, with the name that it has in an Elsa file."""
        raise ScopeError(NO_DERIVATIONS)

    def sharing_code(self) -> AbstractContextManager[None]:
        """Inside it, `evaluate` gets a claim's sides case after case, and may reuse their code."""
        return nullcontext()

    def profiling(self) -> AbstractContextManager[Callable[[], str]]:
        """Inside it `evaluate` counts calls. It gives a function that lays the counts out."""
        raise ScopeError("calls are counted only in .bf")

    # Showing

    @abstractmethod
    def layout(self, term: Term, raw: bool) -> Doc:
        """On one line. Unless `raw`, with names, literals and quotations folded back."""

    def written_out(self, term: Term) -> Doc:
        """For `:desugar` and `:quote`."""
        return self.layout(term, raw=True)

    def sugared(self, term: Term) -> tuple[Term, Doc]:
        """For `:sugar`: the term's value, and its text with variables. Most values have them."""
        value = self.evaluate(term)
        return value, self.layout(value, raw=False)

    def needs_sugar(self, value: Term) -> bool:
        """Whether the value is a function that prints with no variables, as `:sugar` would mend."""
        return False

    def stages(self, expression: Syntax) -> Sequence[tuple[str, Doc]]:
        """For `:desugar --stages`: the name of each stage, and the term after it."""
        term = self.elaborate(expression, typed=False)
        return [("names kept", self.layout(term, raw=False)), ("core", self.written_out(term))]

    @abstractmethod
    def size(self, term: Term) -> str:
        """A number and its unit: `50 operators`."""

    @abstractmethod
    def branches(self, term: Term) -> tuple[str, Sequence[Term]]:
        """The root's label and its subterms, with definitions unfolded. An application is `@`."""

    @abstractmethod
    def graph(self, term: Term, steps: int, most_nodes: int) -> Graph:
        """The evaluator's state after so many steps. Past `most_nodes`, nodes are `...` leaves."""
