"""Measures programs on integers and text against the same programs in Haskell and in Python.

    python tests/benchmarks/bench_int.py [rounds [PROGRAM ...]]

It needs GHC. Times are CPU times of whole processes. A round runs each version once, and a ratio
is the median over the rounds.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import BFCALC, cost

PROGRAMS = Path(__file__).with_name("integers")
OTHERS = ("runghc", "ghc -O2", "CPython")


def compare(program, rounds):
    haskell = program.with_suffix(".hs")
    with tempfile.TemporaryDirectory() as scratch:
        compiled = str(Path(scratch, "main"))
        build = ["ghc", "-v0", "-O2", "-outputdir", scratch, haskell, "-o", compiled]
        subprocess.run(build, check=True)
        python = [sys.executable, program.with_suffix(".py")]
        commands = [[*BFCALC, program], ["runghc", haskell], [compiled], python]
        runs = [[cost(each) for each in commands] for _ in range(rounds)]
    assert len({each.out for each in runs[0]}) == 1, f"the versions of {program.stem} disagree"
    ours, *others = zip(*runs, strict=True)
    ratios = [
        statistics.median(a.seconds / b.seconds for a, b in zip(ours, theirs, strict=True))
        for theirs in others
    ]
    print(
        f"{program.stem:10}{statistics.median(each.seconds for each in ours):7.2f}s",
        *(f"{ratio:10.2f}" for ratio in ratios),
        *(f"{each.megabytes:8.0f}" for each in runs[0]),
        flush=True,
    )


def main(rounds="3", *names):
    cost([*BFCALC, "-e", ":import int", "-e", "1"])  # fills the cache
    ratios, memories = (f"{'/ ' + n:>10}" for n in OTHERS), (f"{n:>8}" for n in OTHERS)
    print(f"{'program':10}{'bfcalc':>8}", *ratios, "  own MB", *memories)
    for program in sorted(PROGRAMS.glob("*.bf")):
        if program.stem in names or not names:
            compare(program, int(rounds))


if __name__ == "__main__":
    if not shutil.which("runghc"):
        sys.exit(f"skipped: GHC is not installed\n\n{__doc__}")
    main(*sys.argv[1:])
