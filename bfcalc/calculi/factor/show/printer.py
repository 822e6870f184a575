"""Writes terms so that they can be read back in."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain, count

from bfcalc.calculi.factor.equality import Unfolder
from bfcalc.calculi.factor.show.unquoting import Unquoter
from bfcalc.calculi.factor.surface.literals import LiteralReader, show_string
from bfcalc.calculi.factor.terms import (
    NO_MATCH,
    SKK,
    App,
    Atom,
    B,
    Bits,
    Constructor,
    FreeVariable,
    Function,
    Knot,
    Named,
    Operator,
    Quote,
    Repeated,
    Term,
    Var,
    Y,
)
from bfcalc.core.graphs import reachable
from bfcalc.core.layout import ELLIPSIS, Cat, Doc, Marked, bracket, join
from bfcalc.core.recursion import Rec, unwind

# Precedences, loosest first: `x -> t` is OPEN, `f x` is APPLIED, and `x` and `[a, b]` are CLOSED.
OPEN, APPLIED, CLOSED = range(3)

Piece = tuple[Doc, int]  # the text of a term, and its precedence

# The contexts in which a term can stand: as the whole result, as a field of a constructor, anywhere
# else inside, under a quotation, or in a pattern. They differ in which names may replace the term.
ROOT, FIELD, INSIDE, QUOTED, PATTERN = range(5)

_NAMEABLE = (App, Knot, Operator)


class Focus(Term):
    """Marks the redex in a step of a trace."""

    __slots__ = ("term",)

    def __init__(self, term: Term) -> None:
        self._set_measures(term.size, 0, term.free)
        self.term = term


class Printer:
    """Writes a term as it is, with no part of it replaced by a literal or a name.

    A cycle is written `let rec a = ... in a`, with a variable for which `is_taken` is false.
    """

    def __init__(self, is_taken: Callable[[str], bool], unicode: bool) -> None:
        self._is_taken = is_taken
        self._unicode = unicode
        self._arrow = " → " if unicode else " -> "
        self._pieces: dict[tuple[Term, int], Piece] = {}
        self._names: dict[Var, str] = {}
        self._knot_names = (f"{letter}{n or ''}" for n in count() for letter in "abcd")
        self._unfolder = Unfolder()
        self._free_names: set[str] | None = None

    def doc(self, term: Term, context: int = ROOT) -> Doc:
        self._whole = term
        return unwind(self._piece(term, context))[0]

    def _piece(self, term: Term, context: int) -> Rec[Piece]:
        """A shared subterm is laid out once, so the work is linear even if the text is not."""
        if (term, context) not in self._pieces:
            self._pieces[term, context] = yield from self._new_piece(term, context)
        return self._pieces[term, context]

    def _new_piece(self, term: Term, context: int) -> Rec[Piece]:
        if isinstance(term, App):
            return self._application(term, context)
        if isinstance(term, Var):
            return _word(self._names.get(term, term.name))
        if isinstance(term, Atom | Named):
            return _word(term.name)
        if isinstance(term, Quote):
            return self._quotation(term.term, context)
        if isinstance(term, Focus):
            return self._marked(term.term, context)
        if isinstance(term, Knot):
            return self._knot(term, context)
        assert isinstance(term, Function)
        return self._function(term)

    def _quotation(self, quoted: Term, context: int) -> Rec[Piece]:
        return Cat("'", _at_least(CLOSED, (yield self._piece(quoted, context)))), CLOSED

    def _marked(self, term: Term, context: int) -> Rec[Piece]:
        doc, precedence = yield self._piece(term, context)
        return Marked(doc), precedence

    def _knot(self, knot: Knot, context: int) -> Rec[Piece]:
        self._unfolder.root(knot)
        name = self._names[knot.var] = self._knot_name()
        body, _ = yield self._piece(knot.body, context)
        return Cat("let rec ", name, " = ", body, " in ", name), OPEN

    def _application(self, term: App, context: int) -> Rec[Piece]:
        left, right = term.left, term.right
        if isinstance(left, Function) and left.is_let:
            return (yield from self._let(left, right))
        function: Doc
        if isinstance(left, Atom):  # with an argument, `Nil` is not the literal `[]`
            function = left.name
        else:
            function = _at_least(APPLIED, (yield self._piece(left, _within(context))))
        is_field = isinstance(term.head, Constructor)
        argument = yield self._piece(right, _within(context, is_field))
        return Cat(function, " ", _at_least(CLOSED, argument)), APPLIED

    def _let(self, scope: Function, value: Term) -> Rec[Piece]:
        variable, body = scope.cases[0]
        assert isinstance(variable, Var)
        self._name_binders(scope)
        keyword = "let "
        if isinstance(value, App) and value.left is Y and isinstance(value.right, Function):
            own, inner = value.right.cases[0]
            if isinstance(own, Var) and own.name == variable.name:
                keyword, value = "let rec ", inner
                self._names[own] = self._names[variable]
        bound, rest = (yield self._piece(value, INSIDE)), (yield self._piece(body, INSIDE))
        return Cat(keyword, self._names[variable], " = ", bound[0], " in ", rest[0]), OPEN

    def _function(self, function: Function) -> Rec[Piece]:
        self._name_binders(function)
        alternatives: list[Doc] = []
        for pattern, body in function.cases:
            tested, result = (
                (yield self._piece(pattern, PATTERN)),
                (yield self._piece(body, INSIDE)),
            )
            # Without brackets, a body such as `y -> s` would be read as owning the next `|`.
            ends_row = isinstance(pattern, Var) and len(function.cases) == 1
            text = result[0] if ends_row else _at_least(APPLIED, result)
            alternatives.append(Cat(tested[0], self._arrow, text))
        if function.default is not None and function.default is not NO_MATCH:
            alternatives.append(_at_least(APPLIED, (yield self._piece(function.default, INSIDE))))
        return join(" | ", alternatives), OPEN

    def _name_binders(self, function: Function) -> None:
        """Keeps each variable's name, but writes `x1` for an `x` that would hide another `x`."""
        outer = {self._names.get(var, var.name) for var in function.free}
        for pattern, _ in function.cases:
            own = {var.name for var in pattern.free}
            for var in pattern.free:
                others = (f"{var.name}{n}" for n in count(1))
                names = chain([var.name], (name for name in others if name not in own))
                self._names[var] = next(n for n in names if n not in outer and n not in self._free)

    def _knot_name(self) -> str:
        return next(n for n in self._knot_names if n not in self._free and not self._is_taken(n))

    @property
    def _free(self) -> set[str]:
        """The free variables and definitions in the whole term, which no binder may hide."""
        if self._free_names is None:
            parts = _parts(self._whole)
            self._free_names = {
                each.name for each in parts if isinstance(each, FreeVariable | Named)
            }
        return self._free_names


# Gives the name to write in place of a term in a context, if there is one.
NameFinder = Callable[[Term, Unfolder, int], str | None]

# A match is known by its patterns, since substitution copies the rest of it.
Patterns = tuple[Term, ...]


class FoldingPrinter(Printer):
    """Writes literals, `I`, quotations and names wherever they fit, in that order of preference."""

    def __init__(
        self,
        is_taken: Callable[[str], bool],
        unicode: bool,
        literals: LiteralReader,
        find_name: NameFinder,
        shown_matches: set[Patterns] | None = None,
    ) -> None:
        """Given `shown_matches`, any other match on a subject is cut to `match t with ...`."""
        super().__init__(is_taken, unicode)
        self._literals = literals
        self._find_name = find_name
        self._shown_matches = shown_matches
        self._quoted_by = Unquoter().quoted_by

    def _new_piece(self, term: Term, context: int) -> Rec[Piece]:
        if isinstance(term.head, Constructor):
            if (number := self._literals.number(term)) is not None:
                return _word(number, OPEN if number.startswith("-") else CLOSED)
            if (text := self._literals.string(term)) is not None:
                return _word(show_string(text, self._unicode))
            if (items := self._literals.items(term)) is not None:
                return self._list(items, _within(context, is_field=True))
        elif isinstance(term, App) and self._is_cut(term.left):
            return self._cut_match(term.right)
        elif term.digest == SKK.digest and term.is_combinator and self._unfolder.same(term, SKK):
            return _word("I")
        elif term.head is B and context != PATTERN and (inner := self._quoted_by(term)):
            return self._quotation(inner, QUOTED)
        elif isinstance(term, _NAMEABLE) and (
            name := self._find_name(term, self._unfolder, context)
        ):
            return _word(name)
        return super()._new_piece(term, context)

    def _is_cut(self, function: Term) -> bool:
        patterns = _patterns(function)
        return (
            bool(patterns)
            and self._shown_matches is not None
            and patterns not in self._shown_matches
        )

    def _cut_match(self, subject: Term) -> Rec[Piece]:
        text = _at_least(APPLIED, (yield self._piece(subject, INSIDE)))
        return Cat("match ", text, f" with {ELLIPSIS}"), OPEN

    def _list(self, items: list[Term], context: int) -> Rec[Piece]:
        docs = []
        for item in items:
            docs.append((yield self._piece(item, context))[0])
        return Cat("[", join(", ", docs), "]"), CLOSED


def _word(text: str, precedence: int = CLOSED) -> Rec[Piece]:
    """A finished piece, in the form of a recursive call."""
    yield from ()
    return text, precedence


def _within(context: int, is_field: bool = False) -> int:
    """The context of a subterm, given the context of its parent."""
    return context if context in (QUOTED, PATTERN) else FIELD if is_field else INSIDE


def _at_least(precedence: int, piece: Piece) -> Doc:
    """The text of the piece, in brackets if it binds more loosely than `precedence`."""
    return bracket(piece[0], piece[1] < precedence)


def free_variables(term: Term) -> set[str]:
    """The names of the term's free variables. The definitions that it uses are not searched."""
    return {each.name for each in _parts(term) if isinstance(each, FreeVariable)}


def has_quoted_fields(term: Term) -> bool:
    """Whether it is data with a quoted operator somewhere inside, as `Succ '(add 1 2)` is."""
    return isinstance(term.head, Constructor) and B in _parts(term)


def written_matches(term: Term) -> set[Patterns]:
    """The matches in the term itself. The definitions that it uses are not searched."""
    return {_patterns(each) for each in _parts(term)}


def _patterns(term: Term) -> Patterns:
    """The patterns of a function that tests its argument. Any other term has none."""
    if not isinstance(term, Function) or isinstance(term.cases[0].pattern, Var):
        return ()
    return tuple(pattern for pattern, _ in term.cases)


def _parts(term: Term) -> list[Term]:
    """The term and its subterms, leaving out patterns and the insides of definitions."""
    return reachable(term, _printed_parts)


def _printed_parts(term: Term) -> Sequence[Term]:
    if isinstance(term, Repeated):
        return term.left, term.base
    if isinstance(term, Bits):
        return term.constructors
    if isinstance(term, App):
        return term.left, term.right
    if isinstance(term, Knot):
        return (term.body,)
    if isinstance(term, Quote | Focus):
        return (term.term,)
    return term.bodies if isinstance(term, Function) else ()
