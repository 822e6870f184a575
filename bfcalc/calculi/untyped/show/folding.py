r"""Chooses the short form that the printer shows for a subterm.

    \f x. f (f x)           2
    \t f. t                 true
    \a b c. c (\x. ...)     '(\x. ...)

Zero and false are one term, so there the names of the variables decide. A name or a number is
shown only if it would read back as the same term. De Bruijn notation keeps its numbers for
indices, and has no names of variables to tell a boolean by.
"""

from __future__ import annotations

from bfcalc.calculi.untyped.notation import DE_BRUIJN, is_number
from bfcalc.calculi.untyped.quotation import Recogniser
from bfcalc.calculi.untyped.show.printer import Quoted
from bfcalc.calculi.untyped.surface.scope import defined
from bfcalc.calculi.untyped.terms import App, Lam, Named, Run, Term, Var, same, unnamed
from bfcalc.core.workspace import Workspace

_BOOLEANS = ("True", "False", "TRUE", "FALSE", "true", "false")
_VARIABLES_OF_ZERO = (("f", "x"), ("s", "z"))


class Folding:
    """For printing one term in one scope."""

    def __init__(self, workspace: Workspace) -> None:
        self._scope = workspace.scope
        self._eta = workspace.settings.eta
        self._is_nameless = workspace.settings.notation == DE_BRUIJN
        self._recogniser = Recogniser()
        self._shown: dict[Term, Term] = {}

    def without_stale_names(self, term: Term) -> Term:
        """Unfolds a name at the root that would not read back, as after a redefinition."""
        if isinstance(term, Named) and term not in self._shown:
            shown: Term = term
            while isinstance(shown, Named) and not self._reads_back(shown):
                shown = shown.body
            self._shown[term] = shown
        return self._shown.get(term, term)

    def as_written(self, term: Term) -> Term:
        """Keeps the names that the term has, and adds none."""
        term = self.without_stale_names(term)
        if isinstance(term, Lam) and (represented := self._recogniser.represented(term)):
            return Quoted(represented)
        return term

    def with_literals(self, term: Term) -> Term:
        term = self.as_written(term)
        if self._is_nameless or term.reach:
            return term
        if isinstance(term, Lam) and isinstance(term.body, Lam):
            for name in self._literals(term.name, term.body):
                if self._reads_back(literal := Named(name, term)):
                    return literal
        return term

    def _reads_back(self, term: Named) -> bool:
        if self._is_nameless and is_number(term.name):
            return False
        meaning = defined(self._scope, term.name)
        if meaning is None:
            is_one = self._eta and isinstance(term.body, Lam) and isinstance(term.body.body, Var)
            return term.name == ("1" if is_one else _number(term.body))
        return same(meaning, term)

    def _literals(self, first: str, inner: Lam) -> list[str]:
        r"""The names to try for `\first. inner`."""
        variables = first, inner.name
        if not isinstance(inner.body, Var):
            count = _applications(inner.body)
            return [str(count)] if count else []
        names = [name for name in _BOOLEANS if self._variables_of(name) == variables]
        return [*names, "0", "true"] if variables in _VARIABLES_OF_ZERO else [*names, "true"]

    def _variables_of(self, name: str) -> tuple[str, str] | None:
        meaning = defined(self._scope, name)
        match meaning and unnamed(meaning):
            case Lam(name=first, body=Lam(name=second)):
                return first, second
        return None


def _number(term: Term) -> str | None:
    """The digits of a Church numeral."""
    if isinstance(term, Lam) and isinstance(term.body, Lam):
        count = _applications(term.body.body)
        return None if count is None else str(count)
    return None


def _applications(body: Term) -> int | None:
    r"""How many times f is applied in `\f x. body`, if that is a numeral."""
    count = 0
    while isinstance(body, App | Run) and isinstance(body.function, Var):
        if body.function.index != 1:
            return None
        count += body.count if isinstance(body, Run) else 1
        body = body.argument
    return count if isinstance(body, Var) and body.index == 0 else None
