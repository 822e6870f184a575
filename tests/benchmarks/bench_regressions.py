"""The work of bench_factor.py against another installation, to find what has become slower.

    python tests/benchmarks/bench_regressions.py BASELINE_FOLDER OTHER_BFCALC [pairs]

A ratio is our CPU time over the other's, for whole processes.
"""

import sys
from functools import partial
from pathlib import Path

from bench_factor import LOOPS, ORDINARY, PROGRAMS, workloads
from measure import BFCALC, cost, paired

STOPPED_AT_A_LIMIT = 3


def main(folder, other, pairs="9"):
    def compare(title, arguments, status=0):
        runs = (partial(cost, [*each, *arguments], status=status) for each in (BFCALC, [other]))
        ratio, ours, theirs = paired(*runs, int(pairs))
        assert ours.out == theirs.out, (title, ours.out, theirs.out)
        print(f"{title:32}{ratio:5.2f}{ours.seconds:8.2f}s{theirs.seconds:8.2f}s", flush=True)

    compare("start-up", ["-e", "S K K S"])
    for title, arguments, _ in workloads(Path(folder)):
        compare(title, ["--raw", *arguments])
    for title, text in ORDINARY.items():
        compare(title, ["--raw", "-e", PROGRAMS, "-e", text])
    for title, (steps, text) in LOOPS.items():
        compare(title, ["--types", "off", "--steps", str(steps), "-e", text], STOPPED_AT_A_LIMIT)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(f"skipped: it needs a baseline folder and another bfcalc\n\n{__doc__}")
    main(*sys.argv[1:])
