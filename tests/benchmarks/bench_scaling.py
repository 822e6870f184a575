"""The cost of large .bf inputs against a tenth of each, as CPU time of whole processes.

    python tests/benchmarks/bench_scaling.py [OTHER_BFCALC]

Given the command of another installation, it compares with that instead.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

from measure import BFCALC, cost, paired

SHAPES = {
    "deep term": (100_000, lambda n: "B (" * n + "K" + ")" * n),
    "deep term, with a growing type": (100_000, lambda n: "K (" * n + "K" + ")" * n),
    "long application": (100_000, lambda n: "I " * n),
    "long value": (100_000, lambda n: "B" + " B" * n),
    "quoted and unquoted": (100_000, lambda n: "unquote '(B" + " B" * n + ")"),
    "nested functions": (100_000, lambda n: "x -> " * n + "x"),
    "list": (100_000, lambda n: "[" + ", ".join(["1"] * n) + "]"),
    "definitions": (
        10_000,
        lambda n: (
            "let d0 = I\n"
            + "".join(f"let d{i + 1} x = Succ (d{i} x)\n" for i in range(n))
            + f"d{n} 0"
        ),
    ),
}
SHAPES |= {
    "constructor cases": (
        5000,
        lambda n: (
            f"data T = {' | '.join(f'C{i}' for i in range(n))}\n"
            f"let f = {' | '.join(f'C{i} -> {i % 7}' for i in range(n))}\nf C{n - 1}"
        ),
    ),
    "constructor cases, with fields and a default": (
        5000,
        lambda n: (
            f"data T = {' | '.join(f'C{i} Nat' for i in range(n))}\n"
            f"let f = {' | '.join(f'C{i} x -> x' for i in range(n))} | _ -> 0\nf (C{n - 1} 1)"
        ),
    ),
    "types in one `data`, with a function for each": (
        2000,
        lambda n: (
            "data "
            + " and ".join(f"T{i} X = A{i} X | B{i} (T{(i + 1) % n} X)" for i in range(n))
            + "".join(f"\nlet f{i} = A{i} _ -> 1 | _ -> 0" for i in range(n))
        ),
    ),
    "string cases": (
        1000,
        lambda n: "let f = " + "".join(f'"word{i}" -> 1 | ' for i in range(n)) + '_ -> 0\nf "x"',
    ),
    "numeral cases": (
        1000,
        lambda n: "let f = " + "".join(f"{i} -> 1 | " for i in range(n)) + f"_ -> 0\nf {n - 1}",
    ),
    "functions in one `let rec`": (
        300,
        lambda n: (
            "let rec "
            + " and ".join(f"f{i} = 0 -> {i % 7} | Succ k -> f{(i + 1) % n} k" for i in range(n))
            + f"\nf0 {n}"
        ),
    ),
    "definitions, each forgotten": (
        10_000,
        lambda n: "".join(f"{form.format(i)}\n" for form in FORGOTTEN for i in range(n)),
    ),
    "imports of one library": (1000, lambda n: ":import int\n" * n),
    "small libraries": (1000, lambda n: "".join(f":import small{i}\n" for i in range(n))),
}
FORGOTTEN = ("let d{} = K", ":reset d{}")
SHAPES["definitions, only checked"] = SHAPES["definitions"]

# Ten lines of an ordinary program, in syntax that every release reads.
PARAGRAPH = """\
data Tree{n} = Leaf{n} | Node{n} Tree{n} Nat Tree{n}
let rec insert{n} x =
  Leaf{n} -> Node{n} Leaf{n} x Leaf{n}
| Node{n} left y right ->
    if leq x y then Node{n} (insert{n} x left) y right
    else Node{n} left y (insert{n} x right)
let rec items{n} =
  Leaf{n} -> []
| Node{n} left x right -> append (items{n} left) (Cons x (items{n} right))
let sort{n} xs = items{n} (foldr insert{n} Leaf{n} xs)
"""
SHAPES["lines of a program"] = (
    1000,
    lambda lines: "".join(PARAGRAPH.format(n=n) for n in range(lines // 10)),
)


def main(other=None):
    with tempfile.TemporaryDirectory() as folder:
        for i in range(SHAPES["small libraries"][0]):
            Path(folder, f"small{i}.bf").write_text(f"let of{i} x = (x, {i % 7})\n")
        for name, (size, source) in SHAPES.items():
            large, small = Path(folder, "large.bf"), Path(folder, "small.bf")
            large.write_text(source(size))
            small.write_text(source(size // 10))
            flags = ["--check"] * name.endswith("checked")
            against = [other, *flags, large] if other else [*BFCALC, *flags, small]
            runs = partial(cost, [*BFCALC, *flags, large]), partial(cost, against)
            ratio, whole, _ = paired(*runs, pairs=3)
            figure = f"{1 / ratio:.1f} times as fast" if other else f"{ratio:.1f} times a tenth"
            print(f"{name}, {size:,}: {whole.seconds:.2f} s, {whole.megabytes:.0f} MB, {figure}")


if __name__ == "__main__":
    main(*sys.argv[1:])
