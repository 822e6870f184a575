"""An ordinary program gets the type that ML gives it, or a more general one.

The oracle is Milner's algorithm W. A type is a variable (an int), or a former with its parts.
"""

import itertools
import random
import re

import pytest

from bfcalc import Interpreter, TypeCheckError

from support import remarks

MISFIT = "but the default can match|but would get|is compared with"

NAT = ("Nat",)
A, C = -1, -2  # the variables of the constants' types


def to(*types):
    return types[0] if len(types) == 1 else ("->", types[0], to(*types[1:]))


CONSTRUCTORS = {
    "Zero": NAT,
    "Succ": to(NAT, NAT),
    "Nil": ("List", A),
    "Cons": to(A, ("List", A), ("List", A)),
    "None": ("Option", A),
    "Some": to(A, ("Option", A)),
    "Pair": to(A, C, ("Pair", A, C)),
    "Wrap": to(to(A, NAT), ("Wrap", A)),
}
CONSTANTS = CONSTRUCTORS | {
    "K": to(A, C, A),
    "I": to(A, A),
    "Y": to(to(A, A), A),
    "add": to(NAT, NAT, NAT),
    "fst": to(("Pair", A, C), A),
    "map": to(to(A, C), ("List", A), ("List", C)),
}
ROWS = [["Zero", "Succ"], ["Nil", "Cons"], ["None", "Some"], ["Pair"], ["Wrap"]]
FIELDS = {"Succ": 1, "Cons": 2, "Some": 1, "Pair": 2, "Wrap": 1}


class NoType(Exception):
    pass


class W:
    def __init__(self):
        self.solutions = {}
        self.fresh = itertools.count().__next__

    def solved(self, type):
        if isinstance(type, int):
            return self.solved(self.solutions[type]) if type in self.solutions else type
        return (type[0], *map(self.solved, type[1:]))

    def free(self, type):
        type = self.solved(type)
        return {type} if isinstance(type, int) else set().union(*map(self.free, type[1:]))

    def unify(self, one, other):
        one, other = self.solved(one), self.solved(other)
        if isinstance(other, int):
            one, other = other, one
        if isinstance(one, int) and one not in self.free(other):
            self.solutions[one] = other
        elif one != other:
            if isinstance(one, int) or one[0] != other[0]:
                raise NoType
            for pair in zip(one[1:], other[1:], strict=True):
                self.unify(*pair)

    def instance(self, variables, type):
        renaming = W()
        renaming.solutions = {each: self.fresh() for each in variables}
        return renaming.solved(self.solved(type))

    def generalised(self, type, scope):
        outer = set().union(*(self.free(its) - own for own, its in scope.values()))
        return self.free(type) - outer, self.solved(type)

    def infer(self, term, scope):
        match term:
            case str():
                return self.instance(*(scope.get(term) or ({A, C}, CONSTANTS[term])))
            case ("apply", function, argument):
                result = self.fresh()
                self.unify(self.infer(function, scope), to(self.infer(argument, scope), result))
                return result
            case ("if", left, right, then, otherwise):
                self.unify(self.infer(left, scope), NAT)
                self.unify(self.infer(right, scope), NAT)
                self.unify(result := self.infer(then, scope), self.infer(otherwise, scope))
                return result
            case ("let" | "let rec" as kind, name, value, body):
                own = self.fresh()
                inner = scope | {name: (set(), own)} if kind == "let rec" else scope
                self.unify(own, self.infer(value, inner))
                return self.infer(body, scope | {name: self.generalised(own, scope)})
        type = to(self.fresh(), self.fresh())
        for pattern, names, body in term[1]:
            inner = scope | {name: (set(), self.fresh()) for name in names}
            self.unify(type, to(self.infer(pattern, inner), self.infer(body, inner)))
        return type


def generate(rng, names, depth, count):
    def sub(*bound):
        return generate(rng, [*names, *bound], depth - 1, count)

    def pattern(constructor, bound, nested):
        for _ in range(FIELDS.get(constructor, 0)):
            if nested and rng.random() < 0.3:
                part = pattern(rng.choice(list(CONSTRUCTORS)), bound, nested=False)
            else:
                bound.append(part := f"x{count()}")
            constructor = ("apply", constructor, part)
        return constructor

    def cases():
        row, clauses = rng.choice(ROWS), []
        for constructor in rng.sample(row, rng.randint(1, len(row))):
            clauses.append((pattern(constructor, bound := [], nested=True), bound, sub(*bound)))
        return ("cases", clauses + [(x, [x], sub(x))] * (rng.random() < 0.7))

    if depth <= 0 or rng.random() < 0.15:
        return rng.choice(names if names and rng.random() < 0.85 else list(CONSTANTS))
    x = f"x{count()}"
    forms = [
        lambda: ("cases", [(x, [x], sub(x))]),
        lambda: ("cases", [(x, [x], sub(x))]),
        lambda: ("apply", sub(), sub()),
        lambda: ("apply", rng.choice(list(CONSTANTS)), sub()),
        lambda: ("apply", cases(), rng.choice([*names, "Zero"])),
        lambda: ("apply", cases(), sub()),
        cases,
        cases,
        lambda: ("if", rng.choice([*names, "Zero"]), "Zero", sub(), sub()),
        lambda: ("let", x, sub(), sub(x)),
        lambda: ("let rec", x, sub(x), sub(x)),
    ]
    return rng.choice(forms)()


def source(term):
    match term:
        case str():
            return term
        case ("apply", function, argument):
            return f"({source(function)} {source(argument)})"
        case ("if", left, right, then, otherwise):
            return f"(if leq {left} {right} then {source(then)} else {source(otherwise)})"
        case (kind, name, value, body):
            return f"({kind} {name} = {source(value)} in {source(body)})"
    return f"({' | '.join(f'{source(pattern)} -> {source(body)}' for pattern, _, body in term[1])})"


def written(type):
    if isinstance(type, int):
        return f"T{type}"
    parts = [written(part) for part in type[1:]]
    return f"({' -> '.join(parts) if type[0] == '->' else ' '.join([type[0], *parts])})"


def shortfalls(seeds):
    """The programs that ML types, and those that get no such type, or a warning of a misfit."""
    interpreter, typed, failed = Interpreter(types="strict"), [], []
    interpreter.run("data Wrap A = Wrap (A -> Nat)")
    for seed in seeds:
        rng, w = random.Random(seed), W()
        term = generate(rng, ["a", "b", "c"], rng.randint(2, 4), itertools.count().__next__)
        for name in "abc":
            term = ("cases", [(name, [name], term)])
        try:
            type = written(w.solved(w.infer(term, {})))
        except NoType:
            continue
        typed.append(program := source(term))
        try:  # the definition has no annotation to go by
            results = interpreter.run(f"let it_ = {program}\nlet ml : {type} = it_")
            failed += [each for each in remarks(results) if re.search(MISFIT, each)]
        except TypeCheckError:
            failed.append(f"{program} : {type}")
    return typed, failed


@pytest.fixture(scope="module")
def outcome():
    return shortfalls(range(2000))


def test_every_ml_type_is_found_with_no_false_alarm(outcome):
    assert outcome[1] == []


def test_the_programs_are_not_trivial(outcome):
    assert sum("|" in program for program in outcome[0]) > 150
    assert sum(bool(re.search(r"let rec (\w+) = .*\b\1\b.* in", each)) for each in outcome[0]) > 20
