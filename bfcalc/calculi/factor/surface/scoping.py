"""Finds what each name means: a local variable, a definition, a constructor or an operator."""

from __future__ import annotations

from typing import NamedTuple

from bfcalc.calculi.factor.bindings import ConstructorName, Definition, TypeName
from bfcalc.calculi.factor.combinators import IDENTITY
from bfcalc.calculi.factor.surface import numerals, tree
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.calculi.factor.surface.operators import OPERATORS as INFIX
from bfcalc.calculi.factor.surface.slips import NO_CHARACTERS, character_hint
from bfcalc.calculi.factor.surface.syntax import Leaf, Syntax, applied
from bfcalc.calculi.factor.terms import NO_MATCH, OPERATORS, Atom, B, FreeVariable, Term, Var
from bfcalc.calculi.factor.type_forms import DataConstructor, Type, type_of_atom
from bfcalc.core.errors import ScopeError, did_you_mean
from bfcalc.core.libraries import library_hint
from bfcalc.core.recursion import Rec
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding, Workspace

WILDCARD = "_"
TRUTHS = {"true": True, "false": False}
BUILT_IN: dict[str, Term] = {**OPERATORS, "I": IDENTITY, NO_MATCH.name: NO_MATCH}
_LETTERS = "".join(name for name in BUILT_IN if len(name) == 1)
_BUILT_IN_TYPES = {
    name: type_of_atom(term if isinstance(term, Atom) else B) for name, term in BUILT_IN.items()
}


def _built_in(name: str, span: Span) -> Leaf:
    return Leaf(span, BUILT_IN[name], _BUILT_IN_TYPES[name])


class TopLevel:
    """The names that a statement does not bind itself. It notes what the type checker will need."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._scope = workspace.scope
        self._stand_ins = numerals.stand_ins(self._scope)
        self.untyped: list[tuple[Definition, Leaf]] = []  # each use of a name that has no type
        self.whole_types: dict[Term, Type] = {}  # of the definitions used that have one

    def find(self, name: str, span: Span) -> Syntax | None:
        if name in BUILT_IN:
            return _built_in(name, span)
        if binding := self._scope.get(name):
            return self._leaf(self._stand_ins.get(binding, binding), span)
        if not self.is_run_of_operators(name):
            return None
        return applied(span, *[_built_in(letter, span) for letter in name])  # SKK is S K K

    def is_run_of_operators(self, name: str) -> bool:
        return not name.strip(_LETTERS) and name not in self._scope

    def spelt_out(self, argument: Span) -> list[Span]:
        """Splits a run of operators just after a `)`, since papers write S(K)KK for S K K K."""
        source, start = argument.source, argument.start
        if source.text[start - 1] == ")" and self.is_run_of_operators(argument.text):
            return [Span(source, each, each + 1) for each in range(start, argument.end)]
        return [argument]

    def is_constant(self, name: str) -> bool:
        """Whether this name, as a pattern, tests for a value. Any other name is a variable."""
        return self.is_constructor(name) or name in BUILT_IN or self.is_run_of_operators(name)

    def is_truth(self, name: str) -> bool:
        """Whether a case can test for this name, by a guard that uses the prelude's Bool."""
        return name in TRUTHS and name in self.workspace.prelude

    def is_constructor(self, name: str) -> bool:
        return isinstance(self._scope.get(name), ConstructorName)

    def standard(self, name: str, span: Span, sugar: str) -> Leaf:
        """The prelude's meaning of a name that sugar expands to."""
        return self._leaf(self.workspace.standard(name, sugar, span), span)

    def constructor(self, name: str, span: Span, sugar: str = "this literal") -> DataConstructor:
        binding = self.workspace.standard(name, sugar, span)
        if not isinstance(binding, ConstructorName):
            raise ScopeError(f"{sugar} needs `{name}` to be a constructor", span)
        return binding.term

    def notation(self, type: tree.WrittenType | None) -> numerals.Notation | None:
        """How a numeral with this annotation is built, if a `type (0)` has said so."""
        scope = self._scope
        named = scope.get(f"{TypeName.namespace} {type.span.text}") if type else None
        if not isinstance(named, TypeName) or named.declaration.body is not None:
            return numerals.chosen(scope)
        return numerals.chosen(scope, named.declaration)

    def _leaf(self, binding: Binding, span: Span) -> Leaf:
        if not isinstance(binding, Definition):
            assert isinstance(binding, ConstructorName)
            return Leaf(span, binding.term, binding.type)
        leaf = Leaf(span, binding.term, binding.type)
        if leaf.type is None:
            self.untyped.append((binding, leaf))
        if binding.whole_type is not None:
            self.whole_types[binding.term] = binding.whole_type
        return leaf


class _Unfinished(NamedTuple):
    """A definition without `rec`, while its value is being resolved."""

    binders: int  # how many local variables of its name were in scope before it
    uses: set[Syntax]  # of its name, where no variable inside it has taken that name


class Scope:
    """The names that are visible at one place in a statement.

    In an `open` statement, an unknown name is a free variable. Otherwise it is an error.
    """

    def __init__(self, workspace: Workspace, open: bool) -> None:
        self.workspace = workspace
        self._open = open
        self._locals: dict[str, list[Var]] = {}
        self.top_level = TopLevel(workspace)
        self._defining: dict[str, list[_Unfinished]] = {}
        self.is_quiet = False  # set once a warning has said that the whole statement is misread
        self.free_variables: dict[str, Leaf] = {}
        self.used: set[Var] = set()

    def warn(self, message: str, span: Span, hint: str = "") -> None:
        if not self.is_quiet:
            self.workspace.warn(message, span, hint)

    def bind(self, variables: list[Var]) -> None:
        for var in variables:
            self._locals.setdefault(var.name, []).append(var)

    def unbind(self, variables: list[Var]) -> None:
        for var in variables:
            self._locals[var.name].pop()

    def binding(self, variables: list[Var], inside: Rec[Syntax]) -> Rec[Syntax]:
        """Runs `inside` with the variables in scope."""
        self.bind(variables)
        syntax: Syntax = yield inside
        self.unbind(variables)
        return syntax

    def defining(self, name: str, value: Rec[Syntax]) -> Rec[tuple[Syntax, set[Syntax]]]:
        """Resolves a definition without `rec`, and finds its uses of the name's earlier meaning."""
        unfinished = _Unfinished(len(self._locals.get(name, ())), set())
        self._defining.setdefault(name, []).append(unfinished)
        syntax = yield value
        self._defining[name].pop()
        return syntax, unfinished.uses

    def meaning(self, span: Span) -> Syntax:
        name = span.text
        if name == WILDCARD:
            raise ScopeError("`_` belongs in a pattern, and has no value", span)
        if bound := self._locals.get(name, []):
            self.used.add(bound[-1])
            meaning: Syntax = Leaf(span, bound[-1])
        else:
            meaning = self.top_level.find(name, span) or self._unknown(name, span)
        if (enclosing := self._defining.get(name)) and enclosing[-1].binders == len(bound):
            enclosing[-1].uses.add(meaning)
        return meaning

    def operator(self, symbol: Span) -> Syntax:
        """What `(+)` was defined to be, or else the prelude's function for it, such as `add`."""
        operator = INFIX[symbol.text]
        if bound := self._locals.get(operator.name):
            return Leaf(symbol, bound[-1])
        defined = self.top_level.find(operator.name, symbol)
        return defined or self.top_level.standard(operator.standard, symbol, f"`{symbol.text}`")

    def spelt_out(self, argument: Span) -> list[Span]:
        letters = self.top_level.spelt_out(argument)
        return [argument] if len(letters) > 1 and self._locals.get(argument.text) else letters

    def _unknown(self, name: str, span: Span) -> Leaf:
        problem, hint = "", character_hint(span.source.text, span.start - 1)
        if hint:
            problem = NO_CHARACTERS
        elif self._defining.get(name):
            problem = f"`{name}` is not in scope in its own definition"
            hint = HINTS["let f = f"].format(name=name)
        if not self._open:
            hint = hint or self.suggestion(name)
            raise ScopeError(problem or f"unknown name `{name}`", span, hint)
        if problem:
            self.warn(problem, span, hint)
        first = self.free_variables.setdefault(name, Leaf(span, FreeVariable(name)))
        return Leaf(span, first.term)

    def suggestion(self, name: str) -> str:
        """A hint for a name that is not defined, or nothing."""
        if name.islower() and set(name.upper()) <= BUILT_IN.keys():
            return HINTS["s k k"].format(name=name.upper())
        if len(name) == 1 or name in HINTS:
            return HINTS.get(name, "")
        if f"{TypeName.namespace} {name}" in self.workspace.scope:
            return HINTS["t :: T"].format(name=name)
        visible = [each for each, bound in self._locals.items() if bound]
        return library_hint(name, ".bf") or did_you_mean(name, [*visible, *self.workspace.scope])

    def note_free_variables(self) -> None:
        names = list(self.free_variables)
        if names and not self.is_quiet:
            # f, y and b are common variables, but s and k are often S and K in the wrong case.
            slipped = set(names) <= set("skfebyi") or {"s", "k"} <= set(names)
            suspects = [name for name in names[:5] if len(name) > 1 or (slipped and name in "sk")]
            hint = next(filter(None, map(self.suggestion, suspects)), "")
            self.workspace.note_free_variables(names, self.free_variables[names[0]].span, hint)


def check_definable(name: Span) -> str:
    if name.text in BUILT_IN:
        raise ScopeError(f"`{name.text}` is built in, and cannot be redefined", name)
    return name.text
