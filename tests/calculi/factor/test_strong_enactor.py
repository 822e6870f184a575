"""Figure 4 is a strong self-enactor (section 2), if the values are the factorable forms."""

from random import Random

from bfcalc.calculi.factor.combinators import Translator, expand
from bfcalc.calculi.factor.domains import Combinators
from bfcalc.calculi.factor.equality import same
from bfcalc.calculi.factor.reduce import Contraction, operator_rules, reductions
from bfcalc.calculi.factor.terms import SKK, F, K, is_factorable
from bfcalc.core.recursion import unwind

from calculi.factor.samples import core, reduced, show


def quoted(term):
    return unwind(Translator().quote(term)).quotation


def by_name(term):
    """The steps of Figure 2, but with no search from the root for each. Nothing is shared."""
    pending = []
    while pending or not is_factorable(term):
        if is_factorable(term):
            term = term(pending.pop())
        elif term.count > term.head.arity:
            pending.append(term.right)
            term = term.left
        elif isinstance(outcome := operator_rules(term), Contraction):
            term = outcome.result
        else:
            operand, context = next(each for each in outcome if not is_factorable(each.term))
            term = context((yield by_name(operand)))
    return term


def computations(count):
    """Terms that take a few steps, each with its value by the reference reducer."""
    domain, rng = Combinators(lambda term: term), Random(0)
    while count:
        term = domain.term(domain.random(rng, rng.randint(5, 12)))
        if (outcome := reduced(term, "name", steps=5)) and outcome[1]:
            count -= 1
            yield term, outcome[0]


def test_by_name_alone_enact_reaches_the_very_quotation_of_the_value():
    enact, rules = expand(core("enact")), set()
    for term, value in computations(60):
        assert same(unwind(by_name(term)), value)
        assert same(unwind(by_name(enact(quoted(term)))), quoted(value)), show(term)
        rules |= {redex.contraction.rule for _, redex in reductions(term, "name") if redex}
    assert len(rules) == 7


def test_an_enactor_that_leaves_work_in_an_argument_is_not_strong():
    value = unwind(by_name(expand(core("enactSK_eager"))(quoted(K(K)))))
    assert not same(value, quoted(K(K)))


def test_it_stops_at_a_factorable_form_in_which_figure_2_goes_on():
    term = F(SKK(K))
    assert same(unwind(by_name(expand(core("enact"))(quoted(term)))), quoted(term))
