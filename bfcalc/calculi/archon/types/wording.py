"""What the analysis found, in words."""

from __future__ import annotations

from bfcalc.calculi.archon.terms import FF, TT, Form, Term
from bfcalc.calculi.archon.types.domain import Code, Origin, Shape, Source, Unknown, forms_of
from bfcalc.calculi.archon.types.flow import Flow
from bfcalc.calculi.archon.types.freedom import Freedom
from bfcalc.calculi.archon.variables import free_names, same

_MOST_LISTED = 12
_KEYWORD_FORMS = (Form.OPEN, Form.CLOSE, Form.VEQ)  # "closed open" would be a riddle
_VALUE_PHRASES: dict[frozenset[Form], str] = {
    frozenset({Form.VARIABLE}): "a variable",
    frozenset({Form.ABSTRACTION}): "an abstraction",
    frozenset({Form.APPLICATION}): "a head value",
    frozenset({Form.VARIABLE, Form.APPLICATION}): "a head value",
}


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listing(items: list[str]) -> str:
    left_out = len(items) - _MOST_LISTED
    return ", ".join(items[:_MOST_LISTED]) + (f" and {left_out:,} more" if left_out > 0 else "")


def describe_term(term: Term) -> str:
    names = free_names(term)
    noun = f"`{term.form.noun}` term" if term.form in _KEYWORD_FORMS else term.form.noun
    return f"{noun} with {listing(names)} free" if names else f"closed {noun}"


def describe_value(value: Term) -> str:
    phrase = _VALUE_PHRASES[frozenset({value.form})]
    names = free_names(value)
    return f"gives {phrase} (free variables: {listing(names)})" if names else _closed(phrase)


def _closed(phrase: str) -> str:
    return f"gives a closed {phrase.partition(' ')[2]}"


def describe_flow(flow: Flow, free: Freedom | None) -> str:
    gives = _describe_result(list(flow.result.members), free)
    if not flow.arguments:
        return gives
    # A need is never left out, since the verdict rests on it.
    last_needed = max((at for at, each in enumerate(flow.arguments) if _needs(each)), default=0)
    arguments = [
        f"{each.name} ({needs})" if (needs := _needs(each)) else each.name
        for each in flow.arguments
    ]
    takes = ", ".join([*arguments[:last_needed], listing(arguments[last_needed:])])
    return f"takes {takes}; {gives}"


def _needs(argument: Source) -> str:
    needs = [_needed_form(argument)]
    if (value := argument.outcome) is not None:
        form = _needed_form(value)
        needs += [f"evaluates to {form}" if form else "", "safe to call" if value.is_called else ""]
        needs += [] if form or value.is_called else ["safe to run"]
    return ", ".join(filter(None, needs))


def _needed_form(source: Source) -> str:
    count = source.abstractions
    form = "an abstraction" if count == 1 else f"{count} nested abstractions" if count else ""
    if source.variable_under is None:
        return form
    return f"{form} of a variable" if form else "a variable"


def _describe_result(values: list[Shape], free: Freedom | None) -> str:
    if not values:
        return "never returns"
    if all(map(_is_boolean, values)):
        return "gives a boolean"
    if len(values) == 1 and isinstance(only := values[0], Unknown) and only.depth == 0:
        return f"gives {only.phrase.replace('`', '')}"
    forms = frozenset(form for value in values for form in forms_of(value))
    phrase = _VALUE_PHRASES.get(forms, "a value")
    if free is None:
        return f"gives {phrase}"
    bounds = [*free.names, *map(_free_in, free.sources), *["fresh ones"] * free.fresh]
    if not bounds:
        return _closed(phrase)
    return f"gives {phrase} (free variables: at most {listing(bounds)})"


def _free_in(source: Source) -> str:
    return f"those of {source.name}" + ("'s value" if source.origin is Origin.VALUE else "")


def _is_boolean(value: Shape) -> bool:
    return isinstance(value, Code) and any(same(value.term, each) for each in (TT, FF))
