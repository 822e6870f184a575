"""Mistakes in a case of `enact` or `unquote` are caught, and correct rewrites are not.

A mutant changes one case's body in one way: a variable for another or for K, two neighbouring
arguments swapped, an argument dropped, or the body replaced by a component. Of the 144
mutants, 139 are refused, each with an error on the line of its case, and five are well typed.
"""

import re

import pytest

from bfcalc import TypeCheckError

from support import run

# Why each survivor is well typed.
SURVIVORS = {
    "B K x2 x1 -> enact (K x2 x2)": "K discards its second argument, whatever its type",
    "B K x2 x1 -> enact (K x2 K)": "K discards its second argument, whatever its type",
    "B K x2 x1 -> x2": "x2 has the type of the whole; it is only left unevaluated",
    "B F x3 x2 x1 -> x2": "x2 is one of F's two alternatives, so it has the type of the whole",
    "B B x4 x3 x2 x1 -> B x4 x3 x2 x1": "B has the type X -> X, so dropping one changes no type",
}


def source(name):
    return "let rec" + run(f":info {name}").split("let rec", 1)[1].rsplit("\n--", 1)[0]


def parse(text):
    """A body as nested lists: a head and its arguments."""
    stack = [[]]
    for token in re.findall(r"\w+|[()]", text):
        if token == "(":
            stack.append([])
        else:
            item = stack.pop() if token == ")" else token
            stack[-1].append(item)
    return stack[0]


def unparse(body):
    return " ".join(part if isinstance(part, str) else f"({unparse(part)})" for part in body)


def mutations(body, variables):
    for index, part in enumerate(body):
        before, after = body[:index], body[index + 1 :]
        if isinstance(part, list):
            yield from ([*before, changed, *after] for changed in mutations(part, variables))
        elif part in variables:
            yield from ([*before, other, *after] for other in [*variables, "K"] if other != part)
        if index:
            yield [*before, *after]
        if index and after:
            yield [*before, after[0], part, *after[1:]]


def mutants(name):
    lines = source(name).splitlines()
    for number, line in enumerate(lines):
        case = re.fullmatch(r"([ |]*)(\w+(?: \w+)+) -> (.*)", line)
        if case:
            lead, pattern, text = case.groups()
            variables = re.findall(r"\b[xy]\d?\b", pattern)
            bodies = [*mutations(parse(text), variables), *([each] for each in variables)]
            for body in sorted({unparse(each) for each in bodies} - {unparse(parse(text))}):
                changed = [*lines[:number], f"{lead}{pattern} -> {body}", *lines[number + 1 :]]
                yield f"{pattern} -> {body}", "\n".join(changed), number + 1


MUTANTS = [mutant for name in ("unquote", "enact") for mutant in mutants(name)]


def test_every_case_is_mutated():
    assert len({case.split(" -> ")[0] for case, _, _ in MUTANTS}) == 9
    assert SURVIVORS.keys() <= {case for case, _, _ in MUTANTS}


@pytest.mark.parametrize(("case", "text", "line"), MUTANTS, ids=[case for case, _, _ in MUTANTS])
def test_mutant(case, text, line):
    if case in SURVIVORS:
        assert run(f"{text}\n:type {text.split()[2]}", types="strict") == "forall X. X -> X"
        return
    with pytest.raises(TypeCheckError, match=r"expected .+, but found .+") as caught:
        run(text, types="strict")
    assert caught.value.span.line == line


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("enact (S x3 x2 x1)", "enact (x3 x1 (x2 x1))"),
        ("enact (K x2 x1)", "enact x2"),
        ("enact1 (enact x2 x1)", "enact1 (enact x2 (enact x1))"),
        ("F (evalop x3) x2 x1", "(B o -> x2 | p q -> x1 p q | _ -> x2) (enact x3)"),
        ("| x1 -> x1\n  in", "| I\n  in"),
    ],
)
def test_a_correct_rewrite_is_accepted(old, new):
    assert old in source("enact")
    text = f"{source('enact').replace(old, new)}\n:type enact\nenact '(I (F K S (x -> y -> S)))"
    assert run(text, types="strict") == "forall X. X -> X\n'S"
