r"""From syntax to core terms.

    \x y. M               \x. \y. M
    let x = M; ... in N   (\x. let ... in N) M
    x = M                 x = Y (\x. M), if M uses x and nothing else binds it
    'M                    [M], where a name that `=` defined stands for its definition

The prelude does not count as binding x, so a file's recursion is the same with or without it.
Nor, if M is a function, does another equation for x whose right side this one is in.
"""

from __future__ import annotations

from functools import reduce

from bfcalc.calculi.untyped.notation import COMPACT, is_number
from bfcalc.calculi.untyped.quotation import represent
from bfcalc.calculi.untyped.surface import misreadings, syntax
from bfcalc.calculi.untyped.surface.hints import hint
from bfcalc.calculi.untyped.surface.scope import Binder, By, Definition, Scope, defined
from bfcalc.calculi.untyped.terms import App, Lam, Named, Term, Var, outer_indices
from bfcalc.core.debruijn import replace_outer, shift
from bfcalc.core.errors import ParseError
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.workspace import Workspace

_HALF_OF_Y = Lam("x", App(Var(1), App(Var(0), Var(0))))
Y = Named("Y", Lam("h", App(_HALF_OF_Y, _HALF_OF_Y)))


class Desugarer:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._scope = Scope(workspace, may_be_open=False)
        self._has_explained_brackets = False

    def expression(self, expression: syntax.Expression) -> Term:
        self._scope = Scope(self._workspace, may_be_open=True)
        term = unwind(self._term(expression))
        self._scope.note_what_is_unbound()
        return term

    def definitions(self, equations: list[syntax.Equation]) -> list[Definition]:
        self._scope = Scope(self._workspace, may_be_open=False)
        made = []
        for equation in equations:
            made.append(Definition(equation.name.text, unwind(self._right_side(equation))))
            self._scope.definitions[equation.name.text] = made[-1]
        return made

    def _term(self, expression: syntax.Expression, is_applied: bool = False) -> Rec[Term]:
        scope = self._scope
        match expression:
            case syntax.Name():
                return reduce(App, scope.terms(expression))
            case syntax.Application(function, argument):
                term: Term = yield self._term(function, is_applied=True)
                if isinstance(argument, syntax.Name) and not argument.bracketed:
                    return reduce(App, scope.terms(argument), term)
                return App(term, (yield self._term(argument)))
            case syntax.Quotation(span, body):
                term = yield self._term(body)
                term = yield self._inline_lets(term, len(scope.binders))
                if span.source.text[span.start] == "[":
                    self._explain_brackets(expression, may_group=is_applied or term.reach > 0)
                return represent(term)
            case syntax.Abstraction(_, words, body, dotless):
                self._check_binders(expression)
                names = scope.variables(words) or [""]
                for name in names:
                    scope.bind(name, By.DOTLESS_LAMBDA if dotless else By.LAMBDA)
                inner: Term = yield self._term(body)
                for _ in names:
                    inner = Lam(scope.unbind().printed_name, inner)
                return inner
        values = []
        for equation in expression.equations:
            values.append((yield self._right_side(equation)))
            scope.bind(equation.name.text, By.LET, values[-1])
        term = yield self._term(expression.body)
        for value in reversed(values):
            term = App(Lam(scope.unbind().name, term), value)
        return term

    def _right_side(self, equation: syntax.Equation) -> Rec[Term]:
        self._check_parameters(equation)
        scope, (name, span, _) = self._scope, equation.name
        earlier = scope.find(name)
        passed_over = None if equation.says_rec else self._passed_over(equation, earlier)
        if not (equation.says_rec or passed_over) and (earlier or is_number(name)):
            was_used = earlier in scope.used
            scope.used.discard(earlier)
            plain: Term = yield self._term(equation.body)
            if earlier in scope.used:
                message = f"this `{name}` calls the earlier `{name}`, not itself"
                self._workspace.warn(message, span, hint("x = succ x"))
            elif earlier and was_used:
                scope.used.add(earlier)
            return plain
        itself = scope.bind(name, By.LET_REC if equation.says_rec else By.EQUATION)
        body: Term = yield self._term(equation.body)
        scope.unbind()
        if itself not in scope.used:
            return shift(body, -1, Var)
        if passed_over:
            message = f"`{name}` is recursive here, and does not use {passed_over} `{name}`"
            self._workspace.note(message, span)
        return App(Y, Lam(name, body))

    def _passed_over(self, equation: syntax.Equation, earlier: Binder | Named | None) -> str | None:
        """Whose the name's earlier meaning is, if the equation may recurse in spite of it."""
        if isinstance(earlier, Binder):
            is_function = isinstance(equation.body, syntax.Abstraction)
            return "the outer" if earlier.by is By.EQUATION and is_function else None
        in_prelude = earlier and earlier is defined(self._workspace.prelude, earlier.name)
        return "the prelude's" if in_prelude else None

    def _inline_lets(self, term: Term, depth: int) -> Rec[Term]:
        """The term, which lies under `depth` binders, with each outer `let` put in for its name."""
        binders = {index: self._scope.binders[depth - 1 - index] for index in outer_indices(term)}
        for binder in binders.values():
            if binder.value is not None and not binder.inlined:
                binder.value = yield self._inline_lets(binder.value, binder.level)
                binder.inlined = True

        def replacement(index: int, inner: int) -> Term:
            value = binders[index].value
            return Var(index + inner) if value is None else shift(value, index + inner + 1, Var)

        return replace_outer(term, replacement)

    # Other readings

    def _check_binders(self, abstraction: syntax.Abstraction) -> None:
        span, names, _, dotless = abstraction
        scope = self._scope
        if dotless and names and is_number(names[0]) and not scope.lambdas:
            message = f"this lambda binds a variable called `{names[0]}`"
            scope.warn_of_notation(message, span, hint("λλ 2 1"))
        elif self._workspace.settings.notation != COMPACT and misreadings.binds_initials(
            abstraction
        ):
            spacing = misreadings.spacing_hint(names[0], binds=True)
            scope.warn_of_notation(f"`{names[0]}` is one variable here", span, spacing)

    def _check_parameters(self, equation: syntax.Equation) -> None:
        """`fac 0 = 1` is meant as a case, and `S K K ≡ I` as a claim."""
        for name, span, _ in equation.parameters:
            is_capital_definition = name[0].isupper() and isinstance(self._scope.find(name), Named)
            if is_number(name) or is_capital_definition:
                message = f"this defines `{equation.name.text}`, with a parameter called `{name}`"
                if equation.sign == "≡":
                    raise ParseError(message, span, hint("fac 0 = 1"))
                self._scope.warn_of_notation(message, span, hint("fac 0 = 1"))

    def _explain_brackets(self, quotation: syntax.Quotation, may_group: bool) -> None:
        """Warns if `[M]` may be meant as grouping. Otherwise one note in a session will do."""
        message = "`[M]` is the representation of M"
        if may_group:
            self._scope.warn_of_notation(message, quotation.span, hint("f [g x]"))
        elif not self._has_explained_brackets:
            self._workspace.note(message, quotation.span, hint("f [g x]"))
        self._has_explained_brackets = True
