"""Whatever inference accepts at a data type gives a value of that type, if it gives any."""

from collections import Counter

import pytest

from bfcalc.calculi.factor import type_forms
from bfcalc.calculi.factor.types import cases
from bfcalc.calculi.factor.types.patterns import PatternTyper

from calculi.factor.types.casts import Judge


def test_no_accepted_program_casts():
    judge = Judge()
    verdicts = [judge.verdict(seed) for seed in range(300)]
    assert [program for program, *verdict in verdicts if verdict == [True, "wrong"]] == []
    tally = Counter(verdict[1:] for verdict in verdicts)
    assert tally[True, "right"] > 80
    assert tally[False, "wrong"] > 15


def no_second_look(patch):
    patch.setattr(cases._CaseChecker, "_second_look", lambda *_: iter(()))


def every_variable_is_late(patch):
    patch.setattr(PatternTyper, "late_variables", property(lambda typer: list(typer.variables)))


def a_bare_atom_teaches_its_type(patch):
    patch.setattr(PatternTyper, "_is_function", lambda *_: True)


def an_instance_is_the_variable(patch):
    rightly = PatternTyper._open

    def wrongly(typer, variable, instance):
        typer._assume(instance := rightly(typer, variable, instance), variable)
        return instance

    patch.setattr(PatternTyper, "_open", wrongly)


def every_pattern_guards_its_body(patch):
    patch.setattr(cases, "guards_its_body", lambda _: True)


def substitution_skips_an_inner_quantifier(patch):
    patch.setattr(type_forms, "substitute", lambda type, _: type)


# Each fault, and the first seed at which the generator exploits it.
FAULTS = {
    no_second_look: 143,
    every_variable_is_late: 165,
    a_bare_atom_teaches_its_type: 84,
    an_instance_is_the_variable: 1559,
    every_pattern_guards_its_body: 79,
    substitution_skips_an_inner_quantifier: 20,
}


@pytest.mark.parametrize("fault", FAULTS)
def test_the_property_finds_a_fault_that_is_put_back(fault, monkeypatch):
    assert Judge().verdict(FAULTS[fault])[1:] != (True, "wrong")
    fault(monkeypatch)
    assert Judge().verdict(FAULTS[fault])[1:] == (True, "wrong")
