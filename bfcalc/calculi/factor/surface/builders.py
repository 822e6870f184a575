"""Builds the syntax tree of each rule in grammar/factor.lark."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from bfcalc.calculi.factor.surface import tree
from bfcalc.calculi.factor.surface.assertions import assertion
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.calculi.factor.surface.operators import grouped
from bfcalc.calculi.factor.surface.tree import Name
from bfcalc.core.assertions import build_claim, build_typed_variables, build_variables
from bfcalc.core.derivations import build_derivation, build_step
from bfcalc.core.errors import ParseError
from bfcalc.core.lexing import Token
from bfcalc.core.spans import Span, between


def _all(_: Span, *parts: Any) -> tuple[Any, ...]:
    return parts


def _equation(
    span: Span, name: Token | tree.OperatorName, parameters: Any, type: Any, value: Any
) -> tree.Equation:
    defined = Name(name) if isinstance(name, Token) else name
    return tree.Equation(span, defined, parameters, type, value)


def _simultaneous(_: Span, first: tree.Equation, joiner: Token, *rest: Any) -> None:
    raise ParseError("`and` joins the definitions of a `let rec`", joiner, HINTS["let a and b"])


def _destructuring(span: Span, pattern: Any, type: Any, value: Any) -> tree.Destructuring:
    typed = value if type is None else tree.WithType(value.span, value, type)
    return tree.Destructuring(span, pattern, typed)


def _numeral_type(_: Span, numeral: Token, type: tree.WrittenType) -> tree.NumeralType:
    if numeral.text != "0":
        raise ParseError("all numerals have one type", numeral, HINTS["type (1)"])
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
BUILDERS: dict[str, Callable[..., object]] = {
    "assertion": assertion,
    "claim": build_claim,
    "variables": build_variables,
    "typed_variables": build_typed_variables,
    "derivation": build_derivation,
    "step": build_step,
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
    "row": lambda span, *parts: tree.Row(span, parts),
    "bar": lambda span, _: tree.Bar(span),
    "leading_bar": lambda span, _: tree.LeadingBar(span),
    "case": tree.CaseOpener,
    "cases": tree.CasesOpener,
    "lambda": lambda span, *parameters: tree.LambdaOpener(span, parameters),
    "fun": lambda span, keyword, *parameters: tree.LambdaOpener(span, parameters, keyword),
    "local": tree.LetOpener,
    "conditional": tree.IfOpener,
    "typed_name": lambda span, name, type: tree.WithType(span, Name(name), type),
    "operation": grouped,
    "comparand": grouped,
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
