"""Decides where the text may be simplified, and where it must be exact.

The text reads better for a little simplifying, such as putting u for x in `let x = u in t` where x
occurs once. That repeats no work, because abstraction keeps u whole inside any function of t. But
it changes the combinator of each function around it, and the program may go on to take one of
those apart with F. So the reader simplifies only inside functions that are sure to be applied.
Any other function, such as one that is passed as an argument, is read *exactly*: its text desugars
to the combinator that it had.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from bfcalc.calculi.factor.show.sugar.constants import Signature

# Two special counts of the arguments that a term is sure to be given.
NEVER_INSPECTED = math.inf  # the whole result, and whatever that returns
EXACT = -1  # everything inside a function that is read exactly


class Surroundings(NamedTuple):
    """What is known of the place where a term stands."""

    sure_arguments: float  # how many it is given before anything can look inside it
    signature: Signature = ()

    @property
    def is_exact(self) -> bool:
        return self.sure_arguments == EXACT

    def body(self) -> Surroundings:
        """The place of the body of a function that stands here."""
        return Surroundings(max(self.sure_arguments - 1, EXACT), self.signature[1:])

    def argument(self, signature: Signature = ()) -> Surroundings:
        """The place of an argument of a call that stands here. The callee may inspect it."""
        return Surroundings(min(self.sure_arguments, 0), signature)

    def field(self) -> Surroundings:
        """The place of an argument of a constructor that stands here."""
        is_result = self.sure_arguments == NEVER_INSPECTED
        return Surroundings(NEVER_INSPECTED) if is_result else self.argument()

    def function(self, count: int) -> Surroundings:
        """The place of a function that is applied here to so many arguments."""
        signature = self.signature and (False,) * count + self.signature
        return Surroundings(EXACT if self.is_exact else self.sure_arguments + count, signature)
