"""What every calculus stands on: sources, errors, limits, parsing and the Calculus protocol."""

from bfcalc.core.compiled import use_build

use_build(__path__[0])
