"""Seeded properties of printed derivations, of damaged ones, and of the search."""

import re
from random import Random

import pytest

from bfcalc import EvaluationError, Interpreter, LimitError, Output

DEFINITIONS = {
    "bf": """
        let swap (Pair a b) = Pair b a
        let rec even = Zero -> true | Succ n -> odd n and odd = Zero -> false | Succ n -> even n
        let rec total xs = match xs with [] -> 0 | x :: rest -> x + total rest
        let rec ones = 1 :: ones
        let sign = n if n > 1 -> 1 | _ -> 0
        let count = not
        let old = pred
        let pred = swap
    """,
    "lambda": "old = K\nK = S",
    "elsa": r"let I = \x -> x let K = \x y -> x let S = \x y z -> x z (y z) let old = K I",
}


def combinator(rng, size):
    if size < 2:
        return rng.choice("SSKKKFEBIYab")
    left = rng.randrange(size // 2, size)
    return f"{combinator(rng, left)} ({combinator(rng, size - left)})"


def program(rng, depth=2, kind="Nat"):
    forms = {
        "Nat": "N + N; N * N; N - N; N / 2; old (N); sign (N); length (L); total (L); sum (L)"
        "; (if T then N else N); fst (swap (N, N)); (let m = N in m + m); (x -> x + N) (N)",
        "List": "[N, N]; map (x -> x + N) (L); reverse (L); take 2 ones; filter even (L)",
        "Bool": "even (N); N < N; count (T); (T) && (T); 'K == enact '(K K S)",
    }
    if not depth:
        return {"Nat": str(rng.randrange(3)), "List": "[1, 2]", "Bool": "true"}[kind]
    parts = {"N": "Nat", "L": "List", "T": "Bool"}
    form = rng.choice(forms[kind].split("; "))
    return re.sub(r"\b[NLT]\b", lambda at: f"({program(rng, depth - 1, parts[at[0]])})", form)


def lambda_term(rng, size, arrow, names):
    """With few names, so that binders clash with each other and with free variables."""
    if size < 2:
        return rng.choice(["x", "y", "x", "y", "z", *names])
    if rng.random() < 0.35:
        return rf"(\{rng.choice('xyz')}{arrow} {lambda_term(rng, size - 1, arrow, names)})"
    left = rng.randrange(1, size)
    return f"({' '.join(lambda_term(rng, n, arrow, names) for n in (left, size - left))})"


FAMILIES = {
    "combinators": ("bf", lambda rng: combinator(rng, 12)),
    "programs": ("bf", program),
    "lambda terms": ("lambda", lambda rng: lambda_term(rng, 12, ".", ["K", "old", "2", "'I"])),
    "elsa's terms": ("elsa", lambda rng: lambda_term(rng, 14, " ->", ["S", "old"])),
}


def derivations(family, count):
    """An interpreter, and the lines of derivations that it printed for random terms."""
    lang, make = FAMILIES[family]
    rng, interpreter = Random(family), Interpreter(lang, types="off")
    interpreter.run(re.sub(r"(?m)^ +", "", DEFINITIONS[lang]))
    printed = []
    for _ in range(count):
        order = rng.choice(["name", "normal", "normal", "applicative"])
        every = "--all" if family != "programs" and rng.random() < 0.2 else ""
        results = interpreter.run(f":trace --derive --steps 10 --order {order} {every} {make(rng)}")
        printed += [each.text.split("\n") for each in results if isinstance(each, Output)]
    return interpreter, printed


@pytest.mark.parametrize("family", FAMILIES)
def test_a_printed_derivation_checks(family):
    interpreter, printed = derivations(family, 25)
    for lines in printed:
        assert interpreter.run("\n".join(lines)) == []
    assert sum(line.startswith("  =b>") for lines in printed for line in lines) > 35


@pytest.mark.parametrize("family", FAMILIES)
def test_a_damaged_derivation_is_refused_at_the_damage(family):
    interpreter, printed = derivations(family, 10)
    rng, refused = Random(1), 0
    for lines in printed:
        at = rng.randrange(1, len(lines))
        relation, term = lines[at].split(maxsplit=1)
        # No step brings in a new variable, and none but a reduction takes one term to another.
        damaged = [f"  {relation} ({term}) stray", f"  {relation} stray ({term})"]
        if relation == "=b>" and lines[at - 1].split(maxsplit=1)[1] != term:
            damaged.append(f"  =a> {term}")
        for line in damaged:
            with pytest.raises(EvaluationError, match=f"step {at} is wrong"):
                interpreter.run("\n".join([*lines[:at], line, *lines[at + 1 :]]))
            refused += 1
    assert refused > 22


@pytest.mark.parametrize("family", FAMILIES)
def test_a_search_finds_every_term_of_a_derivation(family):
    interpreter, printed = derivations(family, 20)
    rng = Random(2)
    for first, *steps in printed:
        assert interpreter.run(f"{first} =*> {rng.choice(steps).split(maxsplit=1)[1]}") == []
    assert sum(len(lines) > 3 for lines in printed) > 5


@pytest.mark.parametrize("family", ["combinators", "lambda terms"])
def test_a_search_agrees_with_trying_every_redex(family):
    """Where a term has few reducts, all of them are listed, and any two are asked about."""
    from bfcalc.core.spans import Source
    from bfcalc.workbench.deriving.relations import Relations

    lang, make = FAMILIES[family]
    calculus, rng = Interpreter(lang)._session.calculus, Random(3)
    verdicts = []
    while len(verdicts) < 200:
        rewriting, text = calculus.rewriting(), make(rng)
        start = rewriting.read(calculus.parser.parse(Source("", text), 0, "term", len(text))[0])
        try:
            terms = list(reducts(rewriting, start).values())
        except LimitError:
            continue
        for term, target in (rng.choices(terms, k=2) for _ in range(min(len(terms) - 1, 8))):
            expected = rewriting.key(target) in reducts(rewriting, term)
            relations = Relations(rewriting)
            relations.allow_full_effort()
            assert (relations.search(term, "b", target) is not None) == expected, text
            verdicts.append(expected)
    assert 50 < sum(verdicts) < 170


def reducts(rewriting, start):
    """By the calculus's own rules. It raises LimitError if there are many."""
    rewriting.effort.left = 1000
    found, pending = {rewriting.key(start): start}, [start]
    while pending:
        for term in rewriting.reducers[-1].steps(pending.pop()):
            if found.setdefault(rewriting.key(term), term) is term:
                pending.append(term)
    return found
