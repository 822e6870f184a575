"""The libraries `lists` and `text`, against Python, with either kind of numerals."""

import json
import math
import re

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from bfcalc import EvaluationError, Interpreter

from support import ROOT, printed, run

either = pytest.mark.parametrize("imports", [":import lists\n:import text", ":import int"])


def check(imports, expectations):
    interpreter = Interpreter(types="strict")
    interpreter.run(imports)
    for term, expected in expectations.items():
        assert printed(interpreter.run(term)) == [json.dumps(expected)], term


@either
@settings(max_examples=8)
@given(st.lists(st.integers(0, 5), max_size=7), st.integers(0, 5))
@example([3, 1, 4, 1, 5, 2], 3)
def test_lists(imports, xs, n):
    small = next((i for i, x in enumerate(xs) if x >= n), len(xs))
    expectations = {
        f"sort {xs}": sorted(xs),
        f"sortBy (a -> b -> a / 2 <= b / 2) {xs}": sorted(xs, key=lambda x: x // 2),
        f"[take {n} {xs}, drop {n} {xs}]": [xs[:n], xs[n:]],
        f"[takeWhile ((>) {n}) {xs}, dropWhile ((>) {n}) {xs}]": [xs[:small], xs[small:]],
        f"concatMap (x -> range x {n}) {xs}": [y for x in xs for y in range(x, n + 1)],
        f"flatten (replicate {n} {xs})": xs * n,
        f"zipWith max {xs} (range 1 {n})": list(map(max, xs, range(1, n + 1))),
        f"snd (unzip (zip (range 1 {n}) {xs}))": xs[:n],
        f"[length {xs}, sum {xs}, product {xs}]": [len(xs), sum(xs), math.prod(xs)],
        f"[pow 3 {n}, foldl min 4 {xs}]": [3**n, min([4, *xs])],
        f"[null {xs}, elem {n} {xs}]": [not xs, n in xs],
        f"[all ((>) {n}) {xs}, any ((>) {n}) {xs}]": [small == len(xs), min([n, *xs]) < n],
        f"option 9 I (find ((<=) {n}) {xs})": [*xs, 9][small],
        f"option 9 I (lookup {n} (zip {xs} (range 0 8)))": xs.index(n) if n in xs else 9,
    }
    if n < len(xs):
        expectations[f"[head {xs}, nth {n} {xs}, last {xs}] ++ tail {xs}"] = [
            *(xs[0], xs[n], xs[-1]),
            *xs[1:],
        ]
    check(imports, expectations)


@either
@settings(max_examples=8)
@given(st.text("aZ09/:@[ \t\n", max_size=6), st.integers(0, 2000))
@example(" a9  Z\n", 1090)
def test_text(imports, text, n):
    s = json.dumps(text)
    expectations = {
        f"explode {s}": list(text),
        f"map ord (explode {s})": list(map(ord, text)),
        f"implode (map chr {list(map(ord, text))})": text,
        f"map (c -> [isDigit c, isLetter c, isSpace c]) (explode {s})": [
            [c.isdigit(), c.isalpha(), c.isspace()] for c in text
        ],
        f'join "+" (words {s})': "+".join(text.split()),
        f'splitBy ((==) " ") {s}': text.split(" "),
        f"showNumber {n}": str(n),
        f'map (t -> option 7 I (readNumber t)) ["{n}", "{n}a", "", "-"]': [n, 7, 7, 7],
    }
    check(imports, expectations)


@pytest.mark.parametrize(
    ("term", "message"),
    [
        ("head []", "head: the list is empty"),
        ("nth 1 [K]", "nth: the list is too short"),
        ('ord "ab"', "ord: the string is not one character"),
        (r'1 + error "λ\u{1b}[0m"', r"λ\u{1b}[0m"),
        ("""unquote (enact '(1 + error "stop"))""", "stop"),
    ],
)
def test_a_program_stops_with_its_own_words(term, message):
    with pytest.raises(EvaluationError) as caught:
        run(f":import lists\n:import text\n{term}")
    assert caught.value.message == message


@pytest.mark.parametrize("library", ["lists", "text"])
def test_the_manual_lists_exactly_what_a_library_defines(library):
    page = (ROOT / "docs/reference/libraries.md").read_text(encoding="utf-8")
    listed = re.search(rf"\| `{library}` \| `(.*)` \|", page).group(1).split()
    known = set(run(":env --all").splitlines())
    added = [
        line for line in run(f":import {library}\n:env --all").splitlines() if line not in known
    ]
    assert [line.removeprefix("type ").split()[0] for line in added if " : " in line] == listed
