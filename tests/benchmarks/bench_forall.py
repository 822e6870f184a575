"""Times `:forall` against another installation, such as the last release, start-up aside.

python tests/benchmarks/bench_forall.py OTHER_BFCALC [PAIRS]
"""

import sys
from functools import partial

from measure import BFCALC, cost, paired

CLAIMS = [
    ("bf", ":forall t. unquote 't == t"),
    ("bf", ":forall t. enact (enact 't) == enact 't"),
    ("bf", ":forall (xs : List Nat). reverse (reverse xs) == xs"),
    ("bf", ":forall (xs : List Nat). sum (map (n -> n + 1) xs) == sum xs + length xs"),
    ("bf", ":import lists\n:forall (xs : List Nat). sort (reverse xs) == sort xs"),
    ("bf", ":import int\n:forall (a b c : Int). a * (b + c) == a * b + a * c"),
    ("lambda", ":forall t. E 't == t"),
    ("lambda", ":forall (a b c : Nat). mul a (add b c) == add (mul a b) (mul a c)"),
]


def search(program, language, text):
    """The cost of the claim, less that of trying just one case of it."""
    whole, start = (
        cost([*program, "--lang", language, "-e", each])
        for each in (text, text.replace(":forall", ":forall --cases 1"))
    )
    return whole._replace(seconds=whole.seconds - start.seconds)


def main(other, pairs="5"):
    for language, text in CLAIMS:
        sides = [partial(search, program, language, text) for program in (BFCALC, [other])]
        ratio, ours, theirs = paired(*sides, int(pairs))
        print(f"{ratio:.2f}  {ours.seconds:.2f} s against {theirs.seconds:.2f} s  {text!r}")


if __name__ == "__main__":
    main(*sys.argv[1:])
