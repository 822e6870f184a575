"""Measures System F-omega-mu-i: the paper's checks, the self-interpreters, start-up and scaling.

    python tests/benchmarks/bench_fomega.py [checks] [interpreters] [start] [scale]

Times are CPU times. The exit status is 1 if a check takes over 30 s or the prelude over 2 s.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from measure import BFCALC, cost

from bfcalc import Interpreter

FOMEGA = [*BFCALC, "--lang", "fomega"]
MOST_FOR_A_CHECK, MOST_FOR_THE_PRELUDE = 30, 2

DEFINITIONS = r"""
decl Evaluator = forall T. Exp T -> Exp T;
decl rec steps : forall T. Nat -> Exp T -> Exp T =
  /\T. \n e. matchNat n (Exp T) e (\m. steps T m (step T e));
decl rec even : Nat -> Bool = \n. matchNat n Bool true (\m. matchNat m Bool false even);
decl run : forall T. CPS T -> CPS1 T = /\T. \e. e (CPS1 T) (\v. v);
"""

CHECKS = [
    "norm Nat [fact five] == [<fact five>]",
    *(
        f"unquote Evaluator ({e} Evaluator [{e}]) Nat [fact five] == {e} Nat [fact five]"
        for e in ("eval", "step", "norm")
    ),
    "steps Nat 837 [fact 3] == norm Nat [fact 3]",
    "unquote Nat [fact five] == fact five",
    "run Nat (cps Nat [fact five]) == run Nat (cps Nat [120])",
]

# Call-by-name repeats no work on this, so `eval` is not charged for its strategy.
WORKLOAD = "even (times 60 60)"
SMALL_WORKLOAD, ITS_STEPS = "fact 2", 226


def checks():
    met = True
    for check in CHECKS:
        run = cost([*FOMEGA, "-e", DEFINITIONS, "--stats", "-e", f":assert {check}"])
        steps = run.err.split()[1]
        print(f"{run.seconds:6.2f} s {run.megabytes:5.0f} MB {steps:>11} steps  {check}")
        met &= run.seconds < MOST_FOR_A_CHECK
    return met


def interpreters():
    """Evaluation alone: each term is parsed, checked and quoted beforehand."""
    session = Interpreter("fomega")
    session.run(DEFINITIONS)

    def measured(text, repeats):
        term, seconds = session.term(text), []
        for _ in range(repeats):
            start = time.process_time()
            session.evaluate(term)
            seconds.append(time.process_time() - start)
        steps = session.run(f":stats {text}")[-1].message.split()[0]
        return statistics.median(seconds), int(steps.replace(",", ""))

    rows = [(name, WORKLOAD, f"{name} Bool [{WORKLOAD}]") for name in ("unquote", "eval", "norm")]
    rows.append(("step", SMALL_WORKLOAD, f"steps Nat {ITS_STEPS} [{SMALL_WORKLOAD}]"))
    for name, direct, interpreted in rows:
        (seconds, steps), (our_seconds, our_steps) = measured(direct, 15), measured(interpreted, 3)
        size, its_type = (each.text for each in session.run(f":size {name}\n:type {name}"))
        print(
            f"{name:8}{size:>11}  {its_type:28} on {direct}: {our_steps / steps:,.0f} times the"
            f" {steps:,} steps, {our_seconds / seconds:,.0f} times the {seconds * 1000:.1f} ms"
        )
    return True


def start():
    cold, warm = [], []
    for _ in range(5):
        with tempfile.TemporaryDirectory() as cache:
            command = ["env", f"XDG_CACHE_HOME={cache}", *FOMEGA, "-e", "five"]
            cold.append(cost(command).seconds)
            warm.append(cost(command).seconds)
    print(f"start-up: {statistics.median(cold):.2f} s cold, {statistics.median(warm):.2f} s cached")
    return statistics.median(cold) < MOST_FOR_THE_PRELUDE


def definitions(n):
    return "decl a0 = 0;" + "".join(f"decl a{i + 1} = succ a{i};\n" for i in range(n)) + f"a{n}"


SHAPES = {
    "nested applications": (100_000, lambda n: "succ (" * n + "0" + ")" * n),
    "nested binders": (100_000, lambda n: r"/\A. " + r"/\X. \x:A. " * (n // 2) + "x"),
    "arguments": (100_000, lambda n: r"\f:Bot. f" + " (Bot -> Bot) f" * (n // 2)),
    "definitions": (10_000, definitions),
}


def scale():
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "large.fomega")
        for name, (most, source) in SHAPES.items():
            seconds = []
            for n in (most // 10, most):
                script.write_text(source(n))
                seconds.append(cost([*BFCALC, script]).seconds)
            ratio = seconds[1] / seconds[0]
            print(f"{most:,} {name}: {seconds[1]:.2f} s, {ratio:.1f} times a tenth as many")
    return True


if __name__ == "__main__":
    parts = {part.__name__: part for part in (checks, interpreters, start, scale)}
    cost([*FOMEGA, "-e", "0"])  # fills the cache
    results = [parts[name]() for name in sys.argv[1:] or parts]
    sys.exit(0 if all(results) else 1)
