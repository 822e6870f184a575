"""The guesses that inference makes where polymorphism leaves a choice.

A statement is tried with each strategy in turn. They differ only in which instance of a rule they
pick, so each is as sound as the rules.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

# Which polymorphic types an unknown takes whole. The others are instantiated first.
Whole = Literal[
    "none",
    "abbreviated",  # so that `[true]` is a `List Bool`
    "written",  # a `forall` in an annotation too
    "throughout",  # and earlier definitions have the types that this choice gave them
]

# Which part of an application gets to solve its unknowns.
First = Literal[
    "leftmost",
    "telling",  # the arguments that mention a type with a quantifier inside
    "result",
]


class Strategy(NamedTuple):
    """A plain one leaves out the rule for E and the covariance of data.

    It is the quickest, and covariance would give `Cons id ids` a weaker type than `ids` has.
    """

    first: First
    whole: Whole
    is_plain: bool = False
    is_generic: bool = True  # cases try to fit every type before they settle one


STRATEGIES = (
    Strategy("leftmost", "abbreviated", is_plain=True),
    Strategy("telling", "abbreviated"),
    Strategy("telling", "written"),
    Strategy("result", "written"),
    Strategy("telling", "none"),
)

# These treat a written `forall` as the ones above treat its abbreviation. They are of use only
# once such a `forall` has been instantiated, here or in a definition that is used here.
AS_IF_ABBREVIATED = (
    Strategy("leftmost", "throughout", is_plain=True),
    Strategy("telling", "throughout"),
    Strategy("result", "throughout"),
)

# Second looks at nested cases multiply. If they use up the fuel, cases are typed as in ML alone.
LAST_RESORT = STRATEGIES[0]._replace(is_generic=False)
