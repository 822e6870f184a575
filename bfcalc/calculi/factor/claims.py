"""What types tell about a claim: which reading is meant, and what its variables range over."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from bfcalc.calculi.factor.bindings import TypeName
from bfcalc.calculi.factor.domains import Program, Values
from bfcalc.calculi.factor.surface import numerals, tree
from bfcalc.calculi.factor.surface.resolve import Resolver
from bfcalc.calculi.factor.terms import Term
from bfcalc.calculi.factor.type_forms import Applied, Arrow, Forall, Type, nodes, substitute
from bfcalc.calculi.factor.types import checking
from bfcalc.calculi.factor.types.printer import TypeTooLarge
from bfcalc.core.calculus import Assertion, Quantified
from bfcalc.core.errors import ParseError, ScopeError, TypeCheckError
from bfcalc.core.recursion import unwind
from bfcalc.core.workspace import Workspace


class ClaimTyper:
    def __init__(self, workspace: Workspace, resolver: Callable[[], Resolver]) -> None:
        self._workspace = workspace
        self._resolver = resolver

    def intended(self, claim: Quantified) -> Assertion:
        """`n == 0 || n > 0` is one Bool, since `n == (0 || n > 0)` has no type."""
        as_one = Assertion(claim.assertion.as_one_term)
        if self._type(claim) is None and self._type(claim._replace(assertion=as_one)) is not None:
            return as_one
        return claim.assertion

    def domains(
        self, claim: Quantified, program: Callable[[Term, Type], Program]
    ) -> dict[str, Values[Program]]:
        found = {}
        for name, type in self._plain_variables(claim).items():
            with suppress(TypeCheckError):  # it is no data type, or one that holds functions
                if (values := Values(type, self._workspace, program)).sizes:
                    found[name] = values
        return found

    def _plain_variables(self, claim: Quantified) -> dict[str, Type]:
        """The type of each, if the claim has one.

        A type variable inside a data type becomes the type of numerals. So in `x :: xs`, xs is a
        `List Nat` and x is a `Nat`. Any other type variable stays, and stands for any term.
        """
        if all(each.type for each in claim.variables):
            return {}
        # If the sides can have one type, then they do: in `n != 3`, n is a number.
        if (type := self._type(claim, sides=tree.Items) or self._type(claim)) is None:
            return {}
        unfixed, type = (type.variables, type.parts[0]) if isinstance(type, Forall) else ((), type)
        found = {}
        for _, names, written in claim.variables:
            for name in names:
                if not isinstance(type, Arrow):
                    return {}
                argument, type = type.parts
                if not written:
                    found[name.text] = argument
        in_data = nodes(*(each for each in found.values() if isinstance(each, Applied)))
        chosen: dict[Type, Type] = {each: self._number() for each in unfixed if each in in_data}
        return {name: substitute(each, chosen) for name, each in found.items()}

    def _type(
        self, claim: Quantified, sides: type[tree.Tuple | tree.Items] = tree.Tuple
    ) -> Type | None:
        """That of `x -> y -> (a, b)` or `x -> y -> [a, b]`, for the claim `x y. a == b`.

        A lone `a` is put in an `if`.
        """
        left, right = claim.assertion[:2]
        term: tree.Expression = sides(left.span, (left, right))
        if right is None:
            nothing = tree.Items(left.span, ())
            term = tree.Row(left.span, (tree.IfOpener(left.span, left, nothing), nothing))
        parameters = tuple(
            tree.WithType(name, tree.Name(name), written) if written else tree.Name(name)
            for _, names, written in claim.variables
            for name in names
        )
        if parameters:
            term = tree.Row(left.span, (tree.LambdaOpener(left.span, parameters), term))
        resolver = self._resolver()
        try:
            syntax = unwind(resolver.term(term))
            return checking.inference(self._workspace, syntax, resolver).statement()
        except (ParseError, ScopeError, TypeCheckError, TypeTooLarge):
            return None

    def _number(self) -> Type:
        if notation := numerals.chosen(self._workspace.scope):
            return notation.zero.type
        natural = self._workspace.standard(f"{TypeName.namespace} {numerals.NATURAL}", ":forall")
        assert isinstance(natural, TypeName)
        return Applied(natural.declaration, ())
