"""`:sugar`, which reads a combinator back as source. It undoes the rules of combinators.py.

syntax      what is read back: variables, cases, infix operators and conditionals
constants   which parts of a value are written as a name or a literal
sharing     which parts are set apart with `let` or `let rec`
inverses    from a combinator to one function or one case
reader      from a whole value to syntax
printer     from syntax to text
"""

from __future__ import annotations

from bfcalc.calculi.factor.show.display import Display
from bfcalc.calculi.factor.show.sugar.constants import Constants
from bfcalc.calculi.factor.show.sugar.printer import write
from bfcalc.calculi.factor.show.sugar.reader import Reader
from bfcalc.calculi.factor.show.sugar.sharing import Sharing
from bfcalc.calculi.factor.terms import Term
from bfcalc.calculi.factor.type_forms import Type
from bfcalc.core.layout import Doc
from bfcalc.core.workspace import Workspace


def as_source(value: Term, type: Type | None, workspace: Workspace, display: Display) -> Doc:
    constants = Constants(workspace, display)
    sharing = Sharing(value, constants)
    program = Reader(sharing, constants).program(constants.signature(type))
    taken = workspace.scope.keys() | sharing.free_names
    return write(program, taken, workspace.settings.unicode)
