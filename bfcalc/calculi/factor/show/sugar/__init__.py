"""`:sugar`, which reads a combinator back as source. It undoes the rules of combinators.py.

syntax      what is read back: variables, cases, infix operators and conditionals
constants   which parts of a value are written as a name or a literal
sharing     which parts are set apart with `let` or `let rec`
inverses    from a combinator to one function or one case
context     where the text may be simplified, and where it must be exact
reader      from a whole value to syntax
printer     from syntax to text
"""

from __future__ import annotations

from bfcalc.calculi.factor.show.display import Display
from bfcalc.calculi.factor.show.printer import free_variables
from bfcalc.calculi.factor.show.sugar.constants import Constants
from bfcalc.calculi.factor.show.sugar.printer import write
from bfcalc.calculi.factor.show.sugar.reader import Decompiler
from bfcalc.calculi.factor.show.sugar.sharing import Sharing
from bfcalc.calculi.factor.show.sugar.syntax import Quotation
from bfcalc.calculi.factor.terms import Term
from bfcalc.calculi.factor.type_forms import Type
from bfcalc.core.errors import first_few
from bfcalc.core.layout import Doc
from bfcalc.core.workspace import Workspace

# Under a quotation a shared part is written out at each use, so the reading is not linear there.
LARGEST_QUOTATION = 200_000


def as_source(value: Term, type: Type | None, workspace: Workspace, display: Display) -> Doc:
    constants = Constants(workspace, display)
    # With `--optimise`, the text of a function would not desugar to the combinator that is quoted.
    may_open = value.size <= LARGEST_QUOTATION and not workspace.settings.optimise
    quoted = constants.quoted_by(value) if may_open else None
    sharing = Sharing(quoted or value, constants, quoted=quoted is not None)
    reader = Decompiler(sharing, constants)
    program = reader.program(constants.signature(type))
    if names := [f"`{name}`" for name in sorted(reader.hidden)]:
        hint = f"it uses constructors that are replaced or out of scope: {first_few(names)}"
        workspace.warn("this text will not paste back with the same meaning", None, hint)
    if quoted:
        program = program._replace(expression=Quotation(program.expression))
    taken = workspace.scope.keys() | free_variables(value)
    return write(program, taken, workspace.settings.unicode)
