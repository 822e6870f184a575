"""Times `--test` on a class of 100 submissions, with 20 tests each. A tenth of them are wrong.

python tests/benchmarks/bench_grading.py
"""

import tempfile
from pathlib import Path

from measure import BFCALC, cost

STUDENTS, TESTS = 100, 20
HOMEWORK = Path(__file__).resolve().parents[2] / "docs/examples/homework"
LAWS = [
    ":forall (xs : List Nat). length (sort xs) == length xs",
    ":forall (xs : List Nat). sort (reverse xs) == sort xs",
]


def example(number):
    items = [(number * each) % 7 for each in range(2 + number % 9)]
    return f":assert sort {items} == {sorted(items)}"


def main():
    with tempfile.TemporaryDirectory() as folder:
        tests = Path(folder, "tests.bf")
        submissions = [Path(folder, f"student{number}.bf") for number in range(STUDENTS)]
        for number, path in enumerate(submissions):
            model = "right.bf" if number % 10 else "duplicates.bf"
            path.write_text((HOMEWORK / "submissions" / model).read_text())
        for laws in ([], LAWS):
            examples = map(example, range(TESTS - 1 - len(laws)))
            tests.write_text("\n".join([":require insert sort", *examples, *laws]))
            spent = cost([*BFCALC, "--test", tests, *submissions], status=1)
            assert spent.out.count(f"{TESTS} passed, 0 failed") == STUDENTS * 9 // 10
            print(f"with {len(laws)} :forall: {spent.seconds:.1f} s, {spent.megabytes:.0f} MB")


if __name__ == "__main__":
    main()
