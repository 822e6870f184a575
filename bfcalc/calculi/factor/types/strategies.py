"""The guesses that inference makes where polymorphism leaves a choice.

System F has no principal types, so no one guess suits every program. A statement is tried with
each strategy in turn, from the start, until one gives it a type. For example, given

    let ids : List (forall A. A -> A) = [I]

the term `append [I] ids` has a type only if the X of `append : List X -> List X -> List X` is
`forall A. A -> A`. The first strategy takes the arguments from the left. `[I]` makes X `Y -> Y`,
and then `ids` does not fit. The second looks ahead, sees the `forall` inside the type of `ids`,
and checks that argument first. That makes X `forall A. A -> A`, at which `[I]` checks too.

Strategies differ only in which instance of a rule they pick, so each is as sound as the rules.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

# The part of an application that is checked first, and so solves the unknowns that the parts share.
First = Literal[
    "leftmost",
    "impredicative",  # the arguments that mention a type with a quantifier inside
    "result",
]

# The polymorphic types that may be an unknown's solution. Any other is instantiated first.
# Each choice includes those before it.
Whole = Literal[
    "none",
    "abbreviated",  # those with a name, so that `[true]` is a `List Bool`
    "written",  # a `forall` that the user wrote in an annotation
    "throughout",  # earlier definitions are used at their `whole_type`
]


class InferenceStrategy(NamedTuple):
    """A plain strategy does not look ahead, and uses neither Figure 6's rule for E nor covariance.

    One is tried first, because it is the quickest, and because covariance would give
    `Cons id ids` a weaker type than `ids` has.
    """

    first: First
    whole: Whole
    is_plain: bool = False
    is_generic: bool = True  # whether a match first tries to take arguments of every type


STRATEGIES = (
    InferenceStrategy("leftmost", "abbreviated", is_plain=True),
    InferenceStrategy("impredicative", "abbreviated"),
    InferenceStrategy("impredicative", "written"),
    InferenceStrategy("result", "written"),
    InferenceStrategy("impredicative", "none"),
)

# These treat a written `forall` as the ones above treat its abbreviation. They are of use only
# once such a `forall` has been instantiated, here or in a definition that is used here.
AS_IF_ABBREVIATED = (
    InferenceStrategy("leftmost", "throughout", is_plain=True),
    InferenceStrategy("impredicative", "throughout"),
    InferenceStrategy("result", "throughout"),
)

# A generic case may check its body twice (see cases.py), so nested ones can take exponential time.
# If they use up the fuel, this strategy types every match as ML would.
LAST_RESORT = STRATEGIES[0]._replace(is_generic=False)
