"""Reads grammar/factor.lark into parse trees, and decides which words are keywords."""

from __future__ import annotations

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from bfcalc.calculi.factor.surface import numerals, tree
from bfcalc.calculi.factor.surface.operators import grouped
from bfcalc.calculi.factor.surface.slips import find_slip
from bfcalc.calculi.factor.surface.tree import Name
from bfcalc.core.calculus import Assertion
from bfcalc.core.errors import ParseError
from bfcalc.core.lexing import END, UNKNOWN, Token
from bfcalc.core.limits import tick
from bfcalc.core.parsing import Parser
from bfcalc.core.spans import Source, Span, between
from bfcalc.core.workspace import Workspace


def _all(_: Span, *parts: Any) -> tuple[Any, ...]:
    return parts


def _assertion(_: Span, left: Any, relation: Token, right: Any, *more: Any) -> Assertion:
    if more:
        hint = "put the other in brackets"
        raise ParseError("an assertion has one outermost `==` or `!=`", more[0], hint)
    return Assertion(left, right, relation.kind == "SAME")


def _equation(
    span: Span, name: Token | tree.OperatorName, parameters: Any, type: Any, value: Any
) -> tree.Equation:
    defined = Name(name) if isinstance(name, Token) else name
    return tree.Equation(span, defined, parameters, type, value)


def _simultaneous(_: Span, first: tree.Equation, joiner: Token, *rest: Any) -> None:
    hint = "write `let rec`, or a `let` for each"
    raise ParseError("`and` joins the definitions of a `let rec`", joiner, hint)


def _destructuring(span: Span, pattern: Any, type: Any, value: Any) -> tree.Destructuring:
    typed = value if type is None else tree.WithType(value.span, value, type)
    return tree.Destructuring(span, pattern, typed)


def _numeral_type(_: Span, numeral: Token, type: tree.WrittenType) -> tree.NumeralType:
    if numeral.text != "0":
        raise ParseError("all numerals have one type", numeral, "write `type (0) = ...`")
    return tree.NumeralType(type)


def _negation(span: Span, _: Token, operand: tree.Expression) -> tree.Expression:
    if isinstance(operand, tree.Number) and operand.digits.isdigit():
        return tree.Number(span, f"-{operand.digits}")
    return tree.Negation(span, operand)


def _tuple_type(span: Span, *parts: tree.WrittenType) -> tree.WrittenType:
    type = parts[-1]
    for part in reversed(parts[1:-1]):
        type = tree.PairType(between(part.span, type.span), part, type)
    return tree.PairType(span, parts[0], type)


# For each rule of the grammar, the tree that it makes from its span and its parts.
_BUILDERS: dict[str, Callable[..., object]] = {
    "assertion": _assertion,
    "definition": lambda _, binding: binding,
    "abbreviation": lambda _, *parts: tree.Abbreviation(*parts),
    "numeral_type": _numeral_type,
    "data": lambda _, *types: tree.DataDeclaration(types),
    "data_type": lambda _, name, parameters, *variants: tree.DataType(name, parameters, variants),
    "variant": lambda _, name, *fields: tree.Variant(name, fields),
    "equation": _equation,
    "recursion": lambda span, *parts: tree.Recursion(span, parts[1::2]),
    "simultaneous": _simultaneous,
    "destructuring": _destructuring,
    "parameters": _all,
    "names": _all,
    "annotation": lambda _, type=None: type,
    "row": lambda span, *parts: tree.Row(span, tuple(filter(None, parts))),
    "bar": lambda span, _: tree.Bar(span),
    "leading_bar": lambda *_: None,
    "case": tree.CaseOpener,
    "cases": tree.CasesOpener,
    "lambda": lambda span, *parameters: tree.LambdaOpener(span, parameters),
    "fun": lambda span, keyword, *parameters: tree.LambdaOpener(span, parameters, keyword),
    "local": tree.LetOpener,
    "conditional": tree.IfOpener,
    "typed_name": lambda span, name, type: tree.WithType(span, Name(name), type),
    "operation": grouped,
    "negation": _negation,
    "apply": tree.Application,
    "name": lambda _, token: Name(token),
    "operator": tree.OperatorName,
    "number": lambda span, _: tree.Number(span, span.text),
    "string": lambda span, _: tree.String(span),
    "quotation": tree.Quoted,
    "annotated": tree.WithType,
    "tuple": lambda span, *items: tree.Tuple(span, items),
    "items": lambda span, *items: tree.Items(span, items),
    "arrow_type": tree.ArrowType,
    "forall_type": lambda span, *parts: tree.ForallType(span, parts[:-1], parts[-1]),
    "named_type": lambda span, name, *arguments: tree.NamedType(span, name, arguments),
    "tuple_type": _tuple_type,
}

# The words of each form. They are keywords together, or names together.
FORMS = (("match", "with"), ("case", "of"), ("fun",), ("function",))

_FORM_OF = {word.upper(): form for form in FORMS for word in form}
_WORDS = {*_FORM_OF, "AND"}
_ATOMS = {"NAME", "NUMBER", "STRING", "QUOTE", *_WORDS} - {"AND"}
_BRACKETS = {"LPAR": 1, "LSQB": 1, "RPAR": -1, "RSQB": -1}
_STARTS_CASES = {*_ATOMS, "AND", "LPAR", "LSQB", "MINUS", "BAR", END, UNKNOWN}


class _NotKeywords(Exception):
    """A form that was taken for keywords has a word that is also used as a name."""


class FactorParser(Parser):
    """A form's words are keywords unless one is defined, or is a name anywhere in the statement.

    `and` is a keyword where it starts an equation, which it cannot do as a name.
    """

    doubtful = frozenset({*_WORDS, "SAME", "DIFFERENT"})

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            "factor", SimpleNamespace(**_BUILDERS), find_slip, ("type",), continuers=("|",)
        )
        self._workspace = workspace

    def parse(self, source: Source, position: int, start: str, stop: int) -> tuple[Any, Span]:
        self._stop = stop
        self._names: set[tuple[str, ...]] = set()  # the forms whose words are names here
        while True:
            self._keywords: set[tuple[str, ...]] = set()
            self._unanswered: list[tuple[str, ...]] = []  # each `match` that awaits its `with`
            self._may_bind_function = False  # whether a `function p ->` could be a pattern
            try:
                return Parser.parse(self, source, position, start, stop)
            except _NotKeywords:
                pass
            except ParseError:
                if not self._unanswered:
                    raise
                self._names.update(self._unanswered)

    def begins_statement(self, token: Token) -> bool:
        if token.kind == "MINUS":  # a sign if it can be one and is written as one
            notation = numerals.chosen(self._workspace.scope)
            is_glued = token.source.text[token.end : token.end + 1].strip() != ""
            return is_glued and notation is not None and notation.is_signed
        return Parser.begins_statement(self, token)

    def reread(
        self, token: Token, read: list[Token], takes: Callable[[str], bool], begins_line: bool
    ) -> str:
        kind = token.kind
        if kind not in _WORDS:
            return kind if takes(kind) else "INFIX"
        if kind == "AND":
            return kind if takes(kind) and self._starts_equation(token) else "NAME"
        if begins_line and read and takes(END):
            return "NAME"  # it belongs to the next statement
        form = _FORM_OF[kind]
        is_free = form not in self._names and self._workspace.scope.keys().isdisjoint(form)
        if not (is_free and takes(kind) and self._is_whole(token, read[-1].kind if read else "")):
            self._names.add(form)
            if form in self._keywords:
                raise _NotKeywords
            return "NAME"
        self._keywords.add(form)
        if kind in ("MATCH", "CASE"):
            self._unanswered.append(form)
        elif kind in ("WITH", "OF"):
            self._unanswered.pop()
        return kind

    def _is_whole(self, token: Token, before: str) -> bool:
        """Whether what follows fits the form. Only reading on can tell if a `with` will come."""
        if token.kind in ("WITH", "OF"):
            return next(self.tokens(token.source, token.end, self._stop)).kind in _STARTS_CASES
        if before in ("BAR", "WITH", "OF", "FUNCTION"):  # a pattern comes next
            return False
        if token.kind in ("MATCH", "CASE"):
            return True
        atoms, after = self._past_atoms(token)
        if atoms and after.kind == "_ARROW":
            self._may_bind_function |= token.kind == "FUNCTION"
            return True
        if token.kind == "FUN":
            return False
        if atoms and after.text in ("if", "::"):
            return True
        if self._may_bind_function:  # as in `function argument -> function | r`
            return not atoms and after.kind == "BAR" and before in ("LPAR", "EQUAL")
        if before == "EQUAL":  # it is no name, so a slip in its cases is best reported as one
            is_cut = not atoms and (after.kind == END or _begins_line(after))
            return is_cut or after.kind in ("BAR", "MINUS", "INFIX", "SAME")
        return not atoms and after.kind in ("BAR", "MINUS")

    def _starts_equation(self, token: Token) -> bool:
        atoms, after = self._past_atoms(token)
        return atoms > 0 and after.kind in ("EQUAL", "COLON")

    def _past_atoms(self, token: Token) -> tuple[int, Token]:
        """How many tokens of atoms follow, on this line and indented ones, and what comes next."""
        depth = 0
        for count, after in enumerate(self.tokens(token.source, token.end, self._stop)):
            tick()
            is_atom = after.kind in _ATOMS or _BRACKETS.get(after.kind) == 1
            if not depth and (not is_atom or _begins_line(after)):
                return count, after
            depth += _BRACKETS.get(after.kind, 0)
        return 0, after


def _begins_line(token: Token) -> bool:
    return token.source.text[token.start - 1] == "\n"
