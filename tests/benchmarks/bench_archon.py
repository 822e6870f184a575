"""How Archon's costs grow, and what its self-interpreter costs.

python tests/benchmarks/bench_archon.py [WORD]      runs the rows whose name has the word
"""

import re
import sys
import tempfile
from pathlib import Path

from measure import BFCALC, cost, paired


def nested(n):
    return "f (" * n + "x" + ")" * n


def binders(n):
    names = [f"x{each}" for each in range(n)]
    return rf"\n {' '.join(names)}. f {' '.join(names)}"


def times(n):
    """The Church numeral of a power of ten, as a short term."""
    ten = r"(\n s. \v z. " + "s (" * 10 + "z" + ")" * 11
    return r"(\n s. " + f"{ten} (" * (len(str(n)) - 1) + "s" + ")" * len(str(n))


def negations(n):
    return rf"{times(n)} (\v b. b ff tt) tt"


def definitions(n):
    chain = "".join(rf"let d{each + 1} = \n x. d{each} x" + "\n" for each in range(n))
    return f"let d0 = swap\n{chain}d{n} tt"


# Each is run at its size and at a tenth of it.
GROWTH = [
    ("long run", 1_000_000, negations),
    ("long run in a growing context", 100_000, lambda n: f"{times(n)} f x"),
    ("deep term", 100_000, nested),
    ("long application", 100_000, lambda n: "f" + " x" * n),
    ("binders, all applied", 100_000, lambda n: f"({binders(n)}){' y' * n}"),
    ("definitions", 10_000, definitions),
    ("swaps of a deep term", 10_000, lambda n: rf"{times(n)} swap (\n x y. {nested(n)})"),
    ("size of binders", 10_000, lambda n: f"size ({binders(n)})"),
    ("alpha of binders", 10_000, lambda n: f"alpha ({binders(n)}) ({binders(n)})"),
    ("encode, decode, apply", 10_000, lambda n: f"decode (encode ({binders(n)})){' y' * n}"),
    ("self-interpreted binders", 10_000, lambda n: f":enact ({binders(n)}){' y' * n}"),
    ("self-interpreted long run", 10_000, lambda n: f":enact {negations(n)}"),
]


def measurement(folder, name, text):
    script = Path(folder, f"{name}.archon")
    script.write_text(text)
    return lambda: cost([*BFCALC, "--stats", "--timeout", "120", str(script)])


def work(run):
    """The steps and seconds of the last statement, which leave out starting up."""
    steps, seconds = re.findall(r"stats: ([\d,]+) steps.* ([\d.]+) s", run.err)[-1]
    return int(steps.replace(",", "")), float(seconds)


def main(word=""):
    with tempfile.TemporaryDirectory() as folder:
        empty = measurement(folder, "empty", "tt")
        start = min(empty().seconds for _ in range(3))
        for name, n, make in GROWTH:
            if word in name:
                both = (measurement(folder, size, make(size)) for size in (n, n // 10))
                _, large, small = paired(*both, pairs=3)
                ratio = (large.seconds - start) / (small.seconds - start)
                print(
                    f"{name:30} n = {n:<9,} {work(large)[0]:>10,} steps {large.seconds:6.2f} s"
                    f" {large.megabytes:5.0f} MB  {ratio:4.1f} x a tenth, less start-up"
                )
        if word in "slowdown":
            program = negations(10_000)
            enacted = measurement(folder, "enacted", f":enact {program}")
            _, slow, direct = paired(enacted, measurement(folder, "direct", program), pairs=3)
            assert slow.out == direct.out
            steps, seconds = (a / b for a, b in zip(work(slow), work(direct), strict=True))
            print(f"slowdown of eval: {steps:.0f} x the steps, {seconds:.0f} x the time")


if __name__ == "__main__":
    main(*sys.argv[1:])
