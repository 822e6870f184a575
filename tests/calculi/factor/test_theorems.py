"""The paper's lemmas and theorems, as properties."""

import random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from bfcalc.calculi.factor.combinators import expand
from bfcalc.calculi.factor.terms import OPERATORS, App, Atom, B, FreeVariable, is_factorable

from calculi.factor.samples import (
    closed_terms,
    computations,
    core,
    open_terms,
    random_pattern,
    random_program,
    reference,
    show,
    substituted,
)
from support import run

seeds = st.integers(0, 10**9)


def raw(text, **settings):
    return run(text, raw=True, types="off", steps=10**7, **settings)


def quotation(term):
    if isinstance(term, App):
        return App(quotation(term.left), quotation(term.right))
    return term if isinstance(term, FreeVariable) else B(term)


@settings(max_examples=150)
@given(open_terms, open_terms)
def test_lemma_4_1_abstraction_is_substitution(body, argument):
    expected = show(reference(substituted(body, {"u": argument})))
    applied = f"(u -> {show(body)}) ({show(argument)})"
    assert show(reference(core(applied), steps=2000)) == expected
    assert raw(applied) == expected


def matching(pattern, value):
    """Section 4.2's {u/p} on normal forms: a substitution, or None."""
    if isinstance(pattern, FreeVariable):
        return {pattern.name: value}
    if isinstance(pattern, Atom) or isinstance(value, Atom):
        return {} if pattern is value else None
    left, right = matching(pattern.left, value.left), matching(pattern.right, value.right)
    return None if left is None or right is None else left | right


@settings(max_examples=200)
@given(seeds, closed_terms, st.booleans())
def test_lemma_4_2_extension_is_matching(seed, other, instance):
    rng, names = random.Random(seed), []
    text = random_pattern(rng, names)
    pattern = core(text)
    if instance:
        other = substituted(
            pattern, {name: rng.choice([B, B(B), OPERATORS["S"]]) for name in names}
        )
    value = reference(other)
    found = matching(pattern, value)
    body = f"B s {' '.join(names)}"
    expected = f"r ({show(value)})" if found is None else show(substituted(core(body), found))
    applied = f"({text} -> {body} | r) ({show(value)})"
    assert show(reference(core(applied), steps=5000)) == show(core(expected))
    assert raw(f"(s -> r -> {applied}) F (B E)") == show(
        substituted(core(expected), {"s": OPERATORS["F"], "r": B(OPERATORS["E"])})
    )


def test_theorem_5_2_unquote_recovers_the_term(work):
    for term, expected, _ in computations(100):
        unquoted = core("unquote")(quotation(term))
        assert show(work.normal_form(unquoted, nursery=64)) == show(expected)
    assert min(work.steps) >= 5
    assert work.collections >= 100


@settings(max_examples=80)
@given(open_terms, closed_terms)
def test_theorem_5_2_holds_for_open_terms_once_they_are_closed(term, value):
    """`unquote x` is stuck on a bare variable, so the variables are given quotations."""
    expected = show(reference(substituted(term, dict.fromkeys("uvw", value))))
    given = f"'({show(value)}) " * 3
    assert raw(f"(u -> v -> w -> unquote '({show(term)})) {given}") == expected


@pytest.mark.parametrize("enactor", ["enact", "enactexp"])
def test_theorem_6_5_enact_gives_the_quoted_value(enactor, work):
    enacted = 0
    for term, value, steps in computations(60, "name"):
        assert is_factorable(value)
        result = work.normal_form(core(enactor)(quotation(term)), nursery=64)
        assert show(result) == show(quotation(value)), show(term)
        enacted += steps
    assert enacted >= 600
    assert work.collections >= 60


@settings(max_examples=60)
@given(open_terms)
def test_enact_leaves_free_variables_that_it_never_inspects(term):
    value = reference(term, "name")
    assume(is_factorable(value))
    assert raw(f"enact '({show(term)})") == show(quotation(value))


@settings(max_examples=150)
@given(closed_terms, closed_terms, st.booleans())
def test_theorem_5_1_equal_is_identity_of_normal_forms(first, second, twin):
    if twin:
        second = OPERATORS["K"](first, second)
    same = show(reference(first)) == show(reference(second))
    assert raw(f"equal ({show(first)}) ({show(second)})") == ("K" if same else "K (S K K)")


@settings(max_examples=100)
@given(seeds, closed_terms)
def test_optimised_matches_compute_the_same(seed, argument):
    rng = random.Random(seed)
    cases = []
    for number in range(rng.randint(1, 6)):
        names = []
        pattern = random_pattern(rng, names)
        if pattern not in names:
            cases.append(f"{pattern} -> Pair {number} (B {' '.join(names)})")
            if rng.random() < 0.3:
                argument = substituted(core(pattern), dict.fromkeys(names, B))
    last = rng.choice(["x -> x", "Some", "let y = K in x -> B x y"])
    text = f"({' | '.join([*cases, last])}) ({show(reference(argument))})"
    assert raw(text, optimise=True) == raw(text)
    assert show(reference(core(text, optimise=True), steps=5000)) == raw(text)


@settings(max_examples=100)
@given(seeds)
def test_the_machine_runs_what_the_optimiser_writes(seed):
    text = random_program(random.Random(seed))
    expected = show(reference(expand(core(text, optimise=True)), steps=300))
    assert raw(text, optimise=True) == expected
