"""Generators of terms and programs for the blocking factorisation calculus, and its oracle."""

import random
from itertools import islice

from hypothesis import assume
from hypothesis import strategies as st

from bfcalc import Interpreter
from bfcalc.calculi.factor.combinators import expand
from bfcalc.calculi.factor.reduce import reductions
from bfcalc.calculi.factor.show.printer import Printer
from bfcalc.calculi.factor.terms import OPERATORS, SKK, App, B, E, F, FreeVariable, K, S, Y
from bfcalc.core.layout import render

ORACLE_STEPS = 60
ORACLE_SPINE = 30
ORACLE_SIZE = 3000

operators = st.sampled_from(list(OPERATORS.values()))
unknowns = st.sampled_from([FreeVariable(name) for name in "uvw"])


def terms(atoms, leaves=14):
    """Applications that lean to the left, so that operators get their arguments."""

    def apply(parts):
        return st.lists(parts, min_size=2, max_size=5).map(lambda ts: ts[0](*ts[1:]))

    return st.recursive(atoms, apply, max_leaves=leaves)


closed_terms = terms(operators)
open_terms = terms(st.one_of(operators, operators, unknowns))


def show(term):
    return render(Printer(lambda _: False, unicode=False).doc(term))


def core(text, **settings):
    """The core term of an expression."""
    return Interpreter(types="off", **settings).term(text)._inner.term


def reduced(term, order="normal", steps=ORACLE_STEPS):
    """Where the reference reducer ends, and after how many steps; or None if that is not soon."""
    for taken, (current, redex) in enumerate(islice(reductions(expand(term), order), steps)):
        if current.size >= ORACLE_SIZE or current.count >= ORACLE_SPINE:
            break
        if redex is None:
            return current, taken
    return None


def reference(term, order="normal", steps=ORACLE_STEPS):
    """Where the reference reducer ends. The example is discarded if it does not end soon."""
    outcome = reduced(term, order, steps)
    assume(outcome is not None)
    return outcome[0]


TWICE = S(S(K(S), K), SKK)


def random_redexes(rng, atoms, depth):
    """A term in which most operators have their arguments."""

    def part():
        return random_redexes(rng, atoms, depth - rng.randint(1, 2))

    if depth <= 0:
        return rng.choice(atoms)
    return rng.choice(
        [
            lambda: K(part(), part()),
            lambda: S(part(), part(), part()),
            lambda: S(K(part()), part(), part()),
            lambda: F(part(), part(), part()),
            lambda: E(part(), part(), part(), part()),
            lambda: Y(K(part())),
            lambda: TWICE(part(), part()),
            lambda: B(part(), part()),
            lambda: part()(part()),
        ]
    )()


def computations(count, order="normal", free=""):
    """Terms that take the reference at least five steps, each with its end and its steps."""
    rng, atoms = random.Random(count), [*OPERATORS.values(), SKK, *map(FreeVariable, free)]
    while count:
        term = random_redexes(rng, atoms, depth=4)
        if (outcome := reduced(term, order, steps=100)) and outcome[1] >= 5:
            count -= 1
            yield term, *outcome


def substituted(term, values):
    if isinstance(term, App):
        return App(substituted(term.left, values), substituted(term.right, values))
    return values.get(term.name, term)


ARITY = {"Y": 1, "K": 2, "S": 3, "F": 3, "E": 4}


def random_pattern(rng, fresh, depth=2):
    """The text of a pattern. Its variables are appended to `fresh`."""
    if depth and rng.random() < 0.25:
        head = None
    else:
        head = rng.choice(["B", "B", "K", "S", "F", "E", "Y", "Succ", None, None])
    most = ARITY.get(head, 4) - 1
    if head is None:
        head = f"p{rng.getrandbits(24)}"
        fresh.append(head)
    count = rng.randint(0, min(most, 2)) if depth else 0
    parts = [head, *(random_pattern(rng, fresh, depth - 1) for _ in range(count))]
    return f"({' '.join(parts)})" if count else head


def random_program(rng, scope=(), depth=3):
    """The text of a term that uses every kind of sugar, and factorises functions and matches."""

    def part(*more):
        return random_program(rng, (*scope, *more), depth - 1)

    choice = rng.randrange(11) if depth else -1
    name = f"x{len(scope)}"
    if choice in (0, 1):
        return f"({name} -> {part(name)})"
    if choice in (2, 3):
        cases = []
        for _ in range(rng.randint(1, 3)):
            bound = []
            pattern = random_pattern(rng, bound)
            if pattern not in bound:
                cases.append(f"{pattern} -> {part(*bound)}")
        last = f"{name} -> {part(name)}" if rng.random() < 0.6 else part()
        return f"(({' | '.join([*cases, last])}) {part() if choice == 2 else ''})"
    if choice == 4:
        if rng.random() < 0.3:
            return f"(let rec {name} = {part(name)} in {part(name)})"
        return f"(let {name} = {part()} in {part(name)})"
    if choice == 5:
        return f"'{part()}"
    if choice == 6:
        return f"(F {part()} {part()} {rng.choice(['K', '(K I)', 'B'])})"
    if choice >= 7:
        return f"({part()} {part()})"
    return rng.choice([*scope, *scope, *scope, "K", "S", "B", "F", "E", "I", "Succ", "Zero"])
