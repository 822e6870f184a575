"""Finds the parts of a value that can be written as a literal, a name or an infix operator."""

from __future__ import annotations

from bfcalc.calculi.factor.bindings import ConstructorName, Definition, TypeName
from bfcalc.calculi.factor.combinators import LARGEST_COPIED_DEFAULT
from bfcalc.calculi.factor.equality import Unfolder
from bfcalc.calculi.factor.show.display import Display
from bfcalc.calculi.factor.show.folding import SMALLEST_PRELUDE_NAME, NameIndex
from bfcalc.calculi.factor.show.sugar.syntax import CONS, NIL, Word
from bfcalc.calculi.factor.show.unquoting import Unquoter
from bfcalc.calculi.factor.surface import literals, numerals
from bfcalc.calculi.factor.surface.guards import CONDITIONAL
from bfcalc.calculi.factor.surface.operators import OPERATORS
from bfcalc.calculi.factor.terms import UNBOUNDED, Atom, B, Constructor, Knot, Term
from bfcalc.calculi.factor.type_forms import Applied, Arrow, Forall, Type
from bfcalc.core.layout import Cat
from bfcalc.core.workspace import Workspace

# All that `:sugar` needs of a type: for each parameter, and then the result, whether it is Bool.
# `Nat -> Bool` is (False, True), and () says that nothing is known.
Signature = tuple[bool, ...]
BOOLEAN: Signature = (True,)


class Constant(Atom):
    """A part of a value that is written as one word. `symbol` is its infix operator, if any."""

    __slots__ = ("signature", "symbol", "word")

    def __init__(self, word: Word, size: int, symbol: str = "", signature: Signature = ()) -> None:
        super().__init__("", arity=0, size=size)
        self.word = word
        self.symbol = symbol
        self.signature = signature

    @property
    def may_be_coincidence(self) -> bool:
        """A small combinator, such as `S (K S) K`, also turns up as a piece of other functions."""
        return self.size < SMALLEST_PRELUDE_NAME and not self.symbol


class Constants:
    def __init__(self, workspace: Workspace, display: Display) -> None:
        self._workspace = workspace
        self._display = display
        self._literals = literals.LiteralReader(workspace)
        self._replaced = numerals.stand_ins(workspace.scope)  # whose names mean something else
        self._names = _index(workspace)
        self._operators = _index(_operators_of(workspace))
        self._unfolder = Unfolder()
        self._unquoter = Unquoter()
        self._known: dict[Definition | str, Constant] = {}  # so that equal constants are identical
        self.has_conditional = CONDITIONAL in workspace.prelude

    def enter(self, knot: Knot) -> None:
        """The parts of a knot can be named only once its variable is known."""
        self._unfolder.root(knot)

    def literal(self, term: Term) -> Constant | None:
        """The term as a number, a string or a quotation."""
        if term.count > 1 and self.quoted_by(term):
            return Constant(Word(self._display.folded(term)), term.size)
        word = self.data_literal(term)
        if word is None:
            return None
        assert isinstance(word.text, str)
        return self._known.setdefault(word.text, Constant(word, term.size))

    def data_literal(self, term: Term) -> Word | None:
        if not isinstance(term.head, Constructor):
            return None
        if (number := self._literals.number(term)) is not None:
            return Word(number, is_negative=number.startswith("-"))
        if (text := self._literals.string(term)) is not None:
            return Word(literals.show_string(text, self._workspace.settings.unicode))
        return NIL if isinstance(term, Atom) and self._literals.items(term) == [] else None

    def quoted_by(self, term: Term) -> Term | None:
        """The term of which this is the quotation, if it is one and starts with an operator."""
        return self._unquoter.quoted_by(term) if term.head is B else None

    def name(self, term: Term, quoted: bool) -> Constant | None:
        """The term as a definition or an operator. If `quoted`, a normal form will not do."""
        if term.is_combinator and term.size <= LARGEST_COPIED_DEFAULT:
            return None
        operator = next(iter(self._operators.find(term, self._unfolder, quoted)), None)
        named = self._names.find(term, self._unfolder, quoted)
        definition = next((each for each in named if operator or self._is_apt(each)), operator)
        if definition is None:
            return None
        symbol = operator.name if operator else ""
        is_nameless = definition is operator or definition in self._replaced
        word = Word(Cat("(", symbol, ")") if is_nameless else definition.name)
        constant = Constant(word, definition.term.size, symbol, self.signature(definition.type))
        return self._known.setdefault(definition, constant)

    def _is_apt(self, definition: Definition) -> bool:
        is_own = not (definition.library or self._is_from_prelude(definition.name))
        is_large = definition.term.size >= SMALLEST_PRELUDE_NAME
        return (is_own or is_large) and definition not in self._replaced

    def _is_from_prelude(self, name: str) -> bool:
        binding = self._workspace.prelude.get(name)
        return binding is not None and binding is self._workspace.scope.get(name)

    def is_hidden(self, atom: Atom) -> bool:
        """Whether it is a constructor whose name now means something else, or nothing."""
        meaning = self._workspace.scope.get(atom.name)
        is_meant = isinstance(meaning, ConstructorName) and meaning.term is atom
        return isinstance(atom, Constructor) and not is_meant

    def boolean(self, value: bool) -> Word | None:
        name = "true" if value else "false"
        return Word(name) if self._is_from_prelude(name) else None

    def symbol(self, term: Term) -> str:
        """The infix operator that means this term, or ""."""
        if isinstance(term, Constant):
            return term.symbol
        cons = self._workspace.find_standard(literals.CONS)
        return CONS if isinstance(cons, ConstructorName) and cons.term is term else ""

    def signature(self, type: Type | None) -> Signature:
        boolean = self._workspace.prelude.get(f"{TypeName.namespace} Bool")
        declaration = boolean.declaration if isinstance(boolean, TypeName) else None
        parts: list[Type] = []
        while isinstance(type, Forall | Arrow):
            *parameter, type = type.parts
            parts += parameter
        parts += [type] if type else []
        return tuple(isinstance(t, Applied) and t.declaration is declaration for t in parts)


def _index(workspace: Workspace) -> NameIndex:
    index = NameIndex(workspace, workspace.settings.optimise, largest=UNBOUNDED)
    index.refresh()
    return index


def _operators_of(workspace: Workspace) -> Workspace:
    """A workspace in which each infix symbol is the name of its present meaning."""
    operators = Workspace(workspace.settings, lambda _: None)
    for symbol, operator in OPERATORS.items():
        meaning = workspace.scope.get(operator.name) or workspace.find_standard(operator.standard)
        if symbol.isascii() and isinstance(meaning, Definition):
            alias = operators.scope[symbol] = Definition(symbol, meaning.term, meaning.type)
            alias.span, alias.normal_keys = meaning.span, meaning.normal_keys
    return operators
