import sys

from bfcalc.cli import main

sys.exit(main())
