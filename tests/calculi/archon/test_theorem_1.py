"""Theorem 1 of Carette and Stump: if t ⇓ t' in the older HOSC-Archon, then |t| →* |t'| in Archon.

The paper prints the older rules for open and swap (Figure 2). For the other forms, the evaluator
here has the big-step reading of Figures 4 and 5, with swap in the place of close.
"""

from collections import Counter
from itertools import count
from random import Random

import pytest

from bfcalc import Interpreter

# A term is a variable's name, or a tuple: ("lambda", "v" or "n", x, body), ("apply", s, t),
# ("open", s, t), ("swap", t), ("vcomp", s, t) or ("decompose", t, t1, ..., t7).
TT = ("lambda", "n", "t", ("lambda", "n", "f", "t"))
FF = ("lambda", "n", "t", ("lambda", "n", "f", "f"))
BRANCHES = ("variable", "lambda", "apply", "open", "swap", "vcomp", "decompose")
PIECES = (1, 2, 2, 2, 1, 2, 8)  # how many arguments each branch is given
MOST_RULES = 200


class NoValue(Exception):
    """No rule applies, or the derivation is too long."""


def form(term):
    return "variable" if isinstance(term, str) else term[0]


def apply(function, *arguments):
    for argument in arguments:
        function = ("apply", function, argument)
    return function


class BigStep:
    def __init__(self):
        self.rules = Counter()
        self._fresh = (f"fresh{n}" for n in count())

    def substituted(self, term, x, value):
        match term:
            case str():
                return value if term == x else term
            case ("lambda", convention, _, _):
                y, body = self.opened(term)
                return "lambda", convention, y, self.substituted(body, x, value)
        return term[0], *(self.substituted(part, x, value) for part in term[1:])

    def opened(self, abstraction):
        """A fresh variable, and the body with that for its own."""
        if form(abstraction) != "lambda":
            raise NoValue
        _, _, x, body = abstraction
        fresh = next(self._fresh)
        return fresh, renamed(body, x, fresh)

    def value(self, term):
        self.rules[form(term)] += 1
        if self.rules.total() > MOST_RULES:
            raise NoValue
        match term:
            case ("apply", function, argument):
                return self.call(self.value(function), argument)
            case ("open", abstraction, receiver):  # E-OpenLam
                x, body = self.opened(abstraction)
                return "lambda", abstraction[1], x, self.value(apply(receiver, x, body))
            case ("swap", operand):  # E-SwapLam
                outer = self.value(operand)
                x, inner = self.opened(outer)
                y, body = self.opened(inner)
                return "lambda", inner[1], y, ("lambda", outer[1], x, body)
            case ("vcomp", str(x), str(y)):
                return TT if x == y else FF
            case ("vcomp", _, _):
                raise NoValue
            case ("decompose", subject, *branches):
                self.rules[f"decompose {form(subject)}"] += 1
                return self.value(apply(branches[BRANCHES.index(form(subject))], *pieces(subject)))
        return term

    def call(self, function, argument):
        if form(function) != "lambda":
            return "apply", function, self.value(argument)
        _, convention, x, body = function
        given = self.value(argument) if convention == "v" else argument
        return self.value(self.substituted(body, x, given))


def renamed(term, x, fresh):
    match term:
        case str():
            return fresh if term == x else term
        case ("lambda", convention, y, body):
            return term if y == x else ("lambda", convention, y, renamed(body, x, fresh))
    return term[0], *(renamed(part, x, fresh) for part in term[1:])


def pieces(term):
    match term:
        case str():
            return [term]
        case ("lambda", convention, _, _):
            return [TT if convention == "v" else FF, term]
    return term[1:]


def translated(term):
    """|t|, as text. The prelude has open' and swap."""
    match term:
        case str():
            return term
        case ("lambda", convention, x, body):
            return f"(\\{convention} {x}. {translated(body)})"
        case ("decompose", subject, *branches):
            return f"({translated(subject)} : {' '.join(map(translated, branches))})"
    head = {"apply": "", "open": "open' ", "swap": "swap ", "vcomp": "veq "}[term[0]]
    return f"({head}{' '.join(map(translated, term[1:]))})"


def random_term(rng, scope=("a", "b"), depth=4):
    """Most operands have the form that their rule needs, so that most terms have a value."""

    def part(*more):
        return random_term(rng, (*scope, *more), depth - rng.randint(1, 2))

    def function(binders):
        names = [rng.choice("xyz") for _ in range(binders)]  # few, so that they clash
        term = part(*names)
        for name in reversed(names):
            term = "lambda", rng.choice("vnn"), name, term
        return term

    if depth <= 0:
        return rng.choice(scope)
    return rng.choice(
        [
            lambda: function(1),
            lambda: apply(function(1), part()),
            lambda: apply(part(), part()),
            lambda: ("open", function(1), function(2)),
            lambda: ("swap", rng.choice([function(2), apply(function(3), part())])),
            lambda: ("vcomp", rng.choice(scope), rng.choice(scope)),
            lambda: ("decompose", part(), *map(function, PIECES)),
        ]
    )()


@pytest.fixture(scope="module")
def agrees():
    interpreter = Interpreter("archon", types="off", steps=100_000)

    def agrees(term, value):
        ours, theirs = (interpreter.run(translated(each))[-1].term for each in (term, value))
        return ours == theirs

    return agrees


def test_it_holds_unless_an_open_or_a_swap_is_decomposed(agrees):
    rng, used = Random(1), Counter()
    for _ in range(200):
        term, evaluator = random_term(rng, depth=3), BigStep()
        try:
            value = evaluator.value(term)
        except NoValue:
            continue
        if not (evaluator.rules["decompose open"] or evaluator.rules["decompose swap"]):
            assert agrees(term, value), translated(term)
            used.update(evaluator.rules.keys())
    assert min(used[rule] for rule in BRANCHES) >= 15, used


@pytest.mark.parametrize("subject", [("swap", "a"), ("open", "a", "b")])
def test_it_fails_where_a_decomposition_sees_the_translation(agrees, subject):
    """Each of the two is translated to an application, and so takes another branch."""
    branches = [f"is_{each}" for each in BRANCHES]
    for position, arguments in enumerate(PIECES):
        for _ in range(arguments):
            branches[position] = "lambda", "n", "x", branches[position]
    term = ("decompose", subject, *branches)
    assert BigStep().value(term) == f"is_{form(subject)}"
    assert agrees(term, "is_apply")
