"""Measures the blocking factorisation calculus against a plain C reducer.

    python tests/benchmarks/bench_factor.py BASELINE_FOLDER [pairs]

The folder has reduce.c and its workloads. Times are CPU times of whole processes, in pairs.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import BFCALC, cost, paired

ANSWERS = {"parity22": "S", "ack310": "K", "fib28": "K", "enact14": "B S", "tower": "B K"}

TOWER = "'(unquote (enact '(unquote (enact 'K))))"

VARIANT = """
let rec run =
  let strip = B o -> o | o -> o in
  let operand = t -> strip (run t) in
  let fire =
    B B a b c d -> B B a b c d
  | B S f g a -> run (S f g a)
  | B F p a b -> run (F (operand p) a b)
  | B K a b -> run (K a b)
  | B Y f -> run (f (B Y f))
  | B e p q a b -> run (e (operand p) (operand q) a b)
  | t -> t
  in
  f a -> fire (run f a)
| t -> t
"""

PROGRAMS = """
let rec insert x =
  [] -> [x]
| Cons y ys -> if leq x y then Cons x (Cons y ys) else Cons y (insert x ys)
let sort = foldr insert []
let even = let rec go b = Zero -> b | Succ n -> go (not b) n in go true
let rec tree = Zero -> K | Succ n -> B (tree n) (tree n)
"""

ORDINARY = {
    "insertion sort of 300 numbers": "even (sum (sort (reverse (take 300 (iterate Succ 0)))))",
    "factorial of 9, in unary": "even (fact 9)",
    "equal on 2^20 leaves": "equal (tree 20) (tree 20)",
}

LOOPS = {
    "S I I (S I I)": (10**8, "S I I (S I I)"),
    "a filter of an endless list": (
        2 * 10**7,
        "let rec more x = Cons x (more x) in filter (n -> leq 3 n) (map pred (more 3))",
    ),
}


def steps(run):
    return int(re.search(r"([\d,]+) steps", run.err).group(1).replace(",", ""))


def workloads(folder):
    """Each has a title, bfcalc's arguments, and the name of the same work as combinators."""
    parity14 = (folder / "parity14.bf").read_text().strip()
    return [
        *((name, [folder / f"{name}.bf"], name) for name in ANSWERS),
        ("enact '(parity14)", ["-e", f"enact '({parity14})"], "enact14"),
        ("the tower, in source", ["-e", f"enact {TOWER}"], "tower"),
        ("a variant on parity14", ["-e", VARIANT, "-e", f"run '({parity14})"], "enact14"),
        ("a variant on the tower", ["-e", VARIANT, "-e", f"run {TOWER}"], "tower"),
    ]


def against_c(folder, reducer, pairs):
    print(f"{'workload':26}{'ratio':>7}{'bfcalc':>9}{'C':>9}{'bfcalc MB':>11}{'C MB':>7}")
    for title, arguments, workload in workloads(folder):
        ratio, ours, theirs = paired(
            lambda arguments=arguments: cost([*BFCALC, "--raw", *arguments]),
            lambda workload=workload: cost([reducer], folder / f"{workload}.bf"),
            pairs,
        )
        assert ours.out == ANSWERS[workload], (title, ours.out)
        print(
            f"{title:26}{ratio:7.2f}{ours.seconds:8.2f}s{theirs.seconds:8.2f}s"
            f"{ours.megabytes:11.0f}{theirs.megabytes:7.0f}"
        )


def start_up(pairs):
    ratio, ours, theirs = paired(
        lambda: cost([*BFCALC, "-e", "S K K S"]),
        lambda: cost([sys.executable, "-c", "import lark"]),
        4 * pairs + 1,
    )
    print(
        f"\nstart-up over `import lark`: {ratio:.2f} ({ours.seconds:.3f}s, {theirs.seconds:.3f}s)"
    )


def evaluation(text):
    """The cost of one statement, as --stats reports it, with start-up left out."""
    run = cost([*BFCALC, "--stats", "--raw", "-e", PROGRAMS, "-e", text])
    return run._replace(seconds=float(re.search(r"([\d.]+) s$", run.err).group(1)))


def ordinary_programs():
    print()
    for title, text in ORDINARY.items():
        run = evaluation(text)
        print(f"{title}: {steps(run):,} steps, {run.seconds:.2f}s")


def slowdown_of_enact(folder, pairs):
    print()
    parity22 = (folder / "parity22.bf").read_text().strip()

    def beyond_start_up(text):
        """The same text is parsed either way, but the second time nothing needs its value."""
        whole, idle = (
            cost([*BFCALC, "--raw", "--types", "off", "-e", each])
            for each in (text, f"K S ({text})")
        )
        return whole._replace(seconds=whole.seconds - idle.seconds)

    ratio, enacted, direct = paired(
        lambda: beyond_start_up(f"enact '({parity22})"), lambda: beyond_start_up(parity22), pairs
    )
    assert enacted.out == f"B {direct.out}"
    print(
        f"enact over direct, parity22: {ratio:.0f} ({enacted.seconds:.2f}s, {direct.seconds:.2f}s, "
        f"{enacted.megabytes:.0f} MB)"
    )
    # Call-by-name repeats work that direct execution shares. This one is too quick to time.
    by_steps = steps(evaluation("enact '(even (fact 5))")) / steps(evaluation("even (fact 5)"))
    print(f"enact over direct, even (fact 5): {by_steps:.0f} by steps")


def ten_times_the_work():
    print()
    for title, (steps, text) in LOOPS.items():
        short, long = (
            cost([*BFCALC, "--types", "off", "--steps", str(count), "-e", text], status=3)
            for count in (steps, 10 * steps)
        )
        print(
            f"{title}, for ten times {steps:,} steps: {long.seconds / short.seconds:.1f} times "
            f"the time, {short.megabytes:.0f} MB then {long.megabytes:.0f} MB"
        )


def large_numbers():
    print()
    for text in ("1000000", "fact 10"):
        print(f"printing {text}: {cost([*BFCALC, '-e', text]).seconds:.2f}s")


def main(folder, pairs="5"):
    folder, pairs = Path(folder), int(pairs)
    with tempfile.TemporaryDirectory() as scratch:
        reducer = str(Path(scratch) / "reduce")
        subprocess.run(["cc", "-O3", folder / "reduce.c", "-o", reducer], check=True)
        print(cost([*BFCALC, "--version"]).out)
        cost([*BFCALC, "-e", "K"])  # fills the cache
        against_c(folder, reducer, pairs)
    start_up(pairs)
    ordinary_programs()
    slowdown_of_enact(folder, pairs)
    ten_times_the_work()
    large_numbers()


if __name__ == "__main__":
    if len(sys.argv) < 2 or not (Path(sys.argv[1]) / "reduce.c").exists():
        sys.exit(f"skipped: no baseline folder was named\n\n{__doc__}")
    main(*sys.argv[1:])
