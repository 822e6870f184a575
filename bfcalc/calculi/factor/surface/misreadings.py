"""Warns of a variable in a pattern that was meant as something else.

Any name that is not a constructor is a variable, and matches anything. So a misspelt constructor,
or a keyword of another language, still makes a pattern, but not the one that its author meant.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bfcalc.calculi.factor.bindings import ConstructorName
from bfcalc.calculi.factor.surface.hints import HINTS
from bfcalc.calculi.factor.surface.patterns import PatternReader
from bfcalc.calculi.factor.surface.scoping import TRUTHS, Scope
from bfcalc.calculi.factor.surface.slips import NO_CHARACTERS, character_hint
from bfcalc.calculi.factor.terms import App, Operator, Term, Var, arguments
from bfcalc.calculi.factor.type_forms import DataConstructor

# Each word that may have been meant as a keyword, and a word that would then come with it.
_PARTNERS = {"match": "with", "case": "of"} | {w: w for w in ("fun", "function", "when", "as")}
KEYWORDS = {*_PARTNERS, *_PARTNERS.values()}

_NO_CONSTRUCTOR = "`{}` is not a constructor, so here it is a variable"

# How alike two names must be, from 0 to 1, for one to pass as a misspelling of the other.
_ALIKE, _VERY_ALIKE = 0.5, 0.7
_MOST_MISSPELLINGS = 20  # in one match; each is compared with every constructor


def check_cases(patterns: Sequence[PatternReader], scope: Scope) -> None:
    """Each check runs after the bodies are resolved, when it is known which variables they use."""
    check_spelling(patterns, scope, is_match=True)
    _check_lower_case(patterns, scope)
    for reader in patterns:
        _check_keywords(reader, scope)
        if not isinstance(reader.pattern.term, Var):
            _check_constants(reader, scope)


def check_parameters(patterns: Sequence[PatternReader], scope: Scope, is_equation: bool) -> None:
    r"""`\true false. true` binds two variables, but `let f true = 0` was meant as a test."""
    check_spelling(patterns, scope, is_match=False)
    binds_truth = any(v.name in TRUTHS and v in scope.used for p in patterns for v in p.bound())
    for reader in patterns:
        _check_keywords(reader, scope)
        if not binds_truth and (is_equation or not isinstance(reader.pattern.term, Var)):
            _check_constants(reader, scope)


def check_spelling(patterns: Sequence[PatternReader], scope: Scope, is_match: bool) -> None:
    """A capital letter does not prove a slip, since papers call their variables M, N and X1."""
    capitalised = []
    for reader in patterns:
        for name, (var, span) in reader.variables.items():
            if name[-1] == "'" and (hint := character_hint(span.source.text, span.start - 1)):
                scope.warn(f"{NO_CHARACTERS}: `{name}` is a variable", span, hint)
            elif name[0].isupper():
                capitalised.append((var, span, is_match and reader.pattern.term.head is var))
    if not capitalised:
        return
    unmatched = _unmatched_constructors(patterns) if is_match else set()
    for var, span, is_head in capitalised[:_MOST_MISSPELLINGS]:
        name, is_unused = var.name, var not in scope.used
        if _is_letter(name):
            if not (is_match and (is_head or is_unused)):
                continue
            nearest = _nearest(name, scope, unmatched, _ALIKE)
            nearest = nearest or min(filter(_is_letter, unmatched), default="")
            is_slip = bool(nearest)
        else:
            likeness = _ALIKE if is_match or is_unused else _VERY_ALIKE
            nearest = _nearest(name, scope, unmatched, likeness)
            is_word = (name.istitle() and name.isalpha()) or (is_unused and not name.isupper())
            is_slip = bool(nearest) or is_word or is_head
        if is_slip:
            hint = f"did you mean {nearest}?" if nearest else scope.suggestion(name)
            scope.warn(_NO_CONSTRUCTOR.format(name), span, HINTS.get(name, hint))


def _check_lower_case(patterns: Sequence[PatternReader], scope: Scope) -> None:
    """In `Red -> 1 | green -> 2`, the unused variable spells the constructor that has no case."""
    last = patterns[-1].pattern
    var = last.term
    if isinstance(var, Var) and var not in scope.used and var.name[0].islower():
        for name in sorted(_unmatched_constructors(patterns)):
            if name.lower() == var.name.lower() and not _is_letter(name):
                scope.warn(_NO_CONSTRUCTOR.format(var.name), last.span, f"did you mean {name}?")


def _is_letter(name: str) -> bool:
    """Whether it is one letter, apart from digits and primes."""
    return len(name.rstrip("0123456789'")) == 1


def _unmatched_constructors(patterns: Sequence[PatternReader]) -> set[str]:
    """The constructors that the patterns leave out, of the data types that they mention."""
    heads = {part.head for reader in patterns for part in _parts(reader.pattern.term)}
    types = {head.declaration for head in heads if isinstance(head, DataConstructor)}
    return {each.name for type in types for each in type.constructors if each not in heads}


def _nearest(name: str, scope: Scope, preferred: set[str], least_likeness: float) -> str:
    """The constructor most like the name, if one is like it enough. `preferred` breaks a tie."""
    from difflib import SequenceMatcher

    def likeness(other: str) -> float:
        if other.lower() == name.lower():
            return 1
        return SequenceMatcher(None, name[:100], other[:100]).ratio()

    ranked = [
        (likeness(each.name), each.name in preferred, each.name)
        for each in scope.workspace.scope.values()
        if isinstance(each, ConstructorName) and (_is_letter(each.name) or not _is_letter(name))
    ]
    best, _, nearest = max(ranked, default=(0, False, ""))
    return nearest if best >= least_likeness else ""


def _check_keywords(reader: PatternReader, scope: Scope) -> None:
    """A keyword that was read as part of a pattern shows up as a variable that is never used."""
    variables = reader.variables
    if KEYWORDS.isdisjoint(variables):
        return
    for application in _parts(reader.pattern.term):
        head = application.head
        if isinstance(head, DataConstructor) and application.count <= len(head.fields):
            continue  # a field may have any name, as in `Cons a as`
        *parts, last = head, *arguments(application)
        for part in parts:
            if not isinstance(part, Var) or _PARTNERS.get(part.name) not in variables:
                continue
            if isinstance(head, Operator) and part.name != "as":
                continue
            # In `function 0 -> function | ...` the second keyword is read as a use of the first.
            only_seems_used = part.name == "function" and not isinstance(last, Var)
            if part not in scope.used or only_seems_used:
                message = f"here `{part.name}` is a variable of a pattern, not a keyword"
                scope.warn(message, variables[part.name][1], HINTS[part.name])


def _check_constants(reader: PatternReader, scope: Scope) -> None:
    """Warns of a `true` or `false` in a place where it does not test, if nothing uses it."""
    for name, (var, span) in reader.variables.items():
        if scope.top_level.is_truth(name) and var not in scope.used:
            message = f"here `{name}` is a variable, and matches anything"
            scope.warn(message, span, HINTS["let f true ="])


def _parts(pattern: Term) -> Iterator[Term]:
    """The pattern, its arguments, their arguments and so on. A literal is not opened."""
    pending = [pattern]
    while pending:
        yield (part := pending.pop())
        if isinstance(part, App) and part.free:
            pending += arguments(part)
