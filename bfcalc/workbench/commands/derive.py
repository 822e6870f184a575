"""`:derive`, which checks a reduction that a person wrote."""

from __future__ import annotations

from bfcalc.core.commands import DERIVATION, Call
from bfcalc.core.results import Remark, Result
from bfcalc.workbench.commands.table import Table
from bfcalc.workbench.session import Session

command = Table()

HELP = """
:derive S K K B       A derivation is a term, and then steps. Nothing is printed if they all hold.
  =b> K B (K B)
  =b> B

=b>                   one step, at any redex
=n>   =p>             one step, in normal or in applicative order
=e>                   one eta step, in the lambda calculus
=a>                   the same term, with bound variables renamed
=d>                   the same term, with definitions unfolded or folded
=*>   =n*>  =p*>      any number of steps: at any redexes, or in one of those orders
=~>                   the normal form
<b=   <n=   <*=       backward steps, and likewise <p= <e= <n*= <p*=
=b:s> =b:w> =b:h>     the step must also give a normal form, a weak one, or a head one

:trace --derive t writes a derivation. A file of Elsa's, with the extension .lc, runs as it is.
"""


@command(
    ":derive t =b> u ...",
    DERIVATION,
    "check a reduction that you wrote (.bf and lambda)",
    "S K K B =b> K B (K B) =b> B",
    runs_in_check=True,
    is_test=True,
)
def derive(session: Session, call: Call) -> list[Result]:
    """Write a term, and then each term that it becomes, after a sign such as =b> for one step.
    `:help derivations` lists the signs. Nothing is printed if every step holds. This works in .bf
    and in the lambda calculus.
    """
    from bfcalc.workbench.deriving.checker import Checker

    derivation, is_whole = call.syntax, not session.settings.check
    checker = Checker(session.calculus.rewriting(derivation.name))
    with session.holding_back() as remarks:
        try:
            chain = checker.check(derivation, searches=is_whole)
        finally:
            remarks[:] = [] if checker.has_met_locals else _suggestions(remarks)
        remarks.clear()
    if is_whole:
        session.derived.append(chain)
    return []


def _suggestions(remarks: list[Result]) -> list[Result]:
    """What may explain a wrong step, such as a misspelt name. Each term would repeat it."""
    useful = (each for each in remarks if isinstance(each, Remark) and each.hint)
    return list({each.hint: each for each in useful}.values())
