"""What the variables of `:forall` range over: closed terms, numerals or booleans."""

from __future__ import annotations

from random import Random

from bfcalc.calculi.untyped.terms import App, Lam, Term, Var, church
from bfcalc.core.domains import Domain, Forms, Tree
from bfcalc.core.errors import TypeCheckError


class ClosedTerms(Domain[Term]):
    """A tree's sort is the number of binders around it."""

    def __init__(self) -> None:
        super().__init__(0)

    def forms(self, sort: int) -> Forms:
        return [*((index, ()) for index in range(sort)), ("λ", (sort + 1,)), ("@", (sort, sort))]

    def term(self, tree: Tree) -> Term:
        parts = [self.term(part) for part in tree.parts]
        if tree.label == "λ":
            return Lam("xyzuvw"[tree.sort % 6], *parts)
        return App(*parts) if parts else Var(tree.label)

    def random(self, rng: Random, size: int, depth: int = 0) -> Tree:
        def abstraction(size: int) -> Tree:
            return Tree(depth, "λ", (self.random(rng, size - 1, depth + 1),))

        if size < 2 and depth:
            return Tree(depth, rng.randrange(depth))
        if size < 3 or rng.random() < 0.3:
            return abstraction(size)
        left = rng.randrange(1, size - 1)
        function = abstraction(left) if rng.random() < 0.5 else self.random(rng, left, depth)
        return Tree(depth, "@", (function, self.random(rng, size - left - 1, depth)))


class Encoded(Domain[Term]):
    """Church's numerals or booleans."""

    is_data = True

    def __init__(self, type: str) -> None:
        if type not in ("Nat", "Bool"):
            raise TypeCheckError(
                f":forall has no values to try for `{type}`", hint="use Nat or Bool"
            )
        super().__init__(type)

    def forms(self, sort: str) -> Forms:
        return [(0, ()), (1, (sort,))] if sort == "Nat" else [(1, ()), (0, ())]

    def term(self, tree: Tree) -> Term:
        return church(tree.size - 1) if tree.sort == "Nat" else Lam("t", Lam("f", Var(tree.label)))
