"""The fast evaluators: plain Python, which Cython compiles with the C types in the .pxd files."""

import os
import sys
from importlib.machinery import FileFinder, SourceFileLoader

from bfcalc.machine.freshness import is_fresh

_FOLDER = __path__[0]

COMPILED = not os.environ.get("BFCALC_UNCOMPILED") and is_fresh(_FOLDER)

if not COMPILED:
    # Python prefers a built module to its source, so a stale one would hide edits.
    sys.path_importer_cache[_FOLDER] = FileFinder(_FOLDER, (SourceFileLoader, [".py"]))
