"""The shortcuts for numbers and text, against the library's source and against Python."""

import itertools
import random
from pathlib import Path

import pytest

from bfcalc import EvaluationError, Interpreter, LimitError
from bfcalc.calculi.factor.equality import same
from bfcalc.calculi.factor.machine.evaluate import Evaluation, MatchFailure, NumberTooLarge
from bfcalc.calculi.factor.machine.loader import Image
from bfcalc.calculi.factor.machine.shortcuts import SHORTCUTS
from bfcalc.calculi.factor.optimise import optimise_if
from bfcalc.calculi.factor.surface.literals import LiteralReader
from bfcalc.core.errors import LoopError
from bfcalc.core.libraries import shipped_path
from bfcalc.core.limits import Budget

from support import printed, run

TINY = 8  # cells

# Each side of the sizes of a cell, of a packed node and of a processor's word.
BOUNDARIES = [2**bits + offset for bits in (31, 32, 61, 62, 63, 64) for offset in (-1, 0, 1)]
NUMBERS = [0, *(sign * n for n in (1, 2, 7, *BOUNDARIES, 3**90) for sign in (1, -1))]

DEFINITIONS = """
:import text
let (natOrd, natShow) = (ord, showNumber)
:import int
let rec copied = function
  One -> One | Even d -> Even (copied d) | Odd d -> Odd (copied d)
-- The same number, with only its sign evaluated.
let lazy = function 0 -> 0 | Positive d -> Positive (copied d) | Negative d -> Negative (copied d)
let rec endless d = Odd (Even (endless d))
let rec digitCount = function One -> 1 | Even d -> 1 + digitCount d | Odd d -> 1 + digitCount d
"""


@pytest.fixture(scope="module")
def interpreter():
    interpreter = Interpreter(types="off")
    interpreter.run(DEFINITIONS)
    return interpreter


@pytest.fixture(scope="module")
def core(interpreter):
    return lambda text: interpreter.term(text)._inner.term


def outcome(term, **options):
    """How the run ended, the normal form or what failed to match, and the steps that it took."""
    with Budget(max_steps=300_000) as budget:
        try:
            return "value", Evaluation(term, **options).normal_form(10**5), budget.steps
        except MatchFailure as failure:
            return "failure", failure.value, budget.steps
        except LoopError:
            return "loop", term, budget.steps


def assert_agrees(term, text):
    """Returns how the run ended, and the steps with shortcuts and without."""
    ending, expected, slow = outcome(term, shortcuts=False)
    actual_ending, actual, fast = outcome(term, nursery=TINY)
    assert actual_ending == ending and same(actual, expected), text
    return ending, fast, slow


def shortcuts_in(term):
    program = Image(term, 0, flat=True, counting=False, shortcuts=True).program
    return {each.operation for each in program.primitives.values()}


def names_of(places):
    return {SHORTCUTS[place].name for place in places}


# Which definitions have one


@pytest.mark.parametrize("optimised", [False, True])
def test_every_shortcut_finds_its_definition(optimised, core):
    uses = "[(/), (%), (*), (<=), pow, toNat, ord, chr, showNumber, isDigit, isLetter, isSpace]"
    found = shortcuts_in(optimise_if(optimised, core(uses)))
    assert [each.name for place, each in enumerate(SHORTCUTS) if place not in found] == []


def test_a_definition_that_only_has_the_name_gets_none():
    assert run(":import int\nlet add m n = m * n ;; let f x = add x 3 ;; f 5") == "15"
    assert run(':import text\nlet isDigit c = true ;; let f c = isDigit c ;; f "a"') == "true"


def test_an_edit_takes_the_shortcut_from_a_definition_and_from_all_that_use_it(tmp_path):
    source = Path(shipped_path("int", ".bf")).read_text()
    edited = source.replace("function One -> Even One |", "function One -> Odd One |")
    assert edited != source
    (tmp_path / "int.bf").write_text(edited)
    (tmp_path / "main.bf").write_text(":import int\nlet f x = x + 1 ;; f 1")
    interpreter = Interpreter()
    assert printed(interpreter.load(tmp_path / "main.bf")) == ["3"]
    kept = names_of(shortcuts_in(interpreter.term("(+)")._inner.term))
    assert kept == {"digitsBelow", "digitsDifference", "negate"}


def test_a_type_that_is_declared_again_is_another_type():
    script = """:import int
    let (old, oldNegate) = (5, negate)
    data Int = Nought | Positive Digits | Negative Digits | Infinite
    let negate = function Nought -> Nought | Positive d -> Negative d | Negative d -> Positive d
    """.replace("\n    ", "\n")
    interpreter = Interpreter(types="off")
    interpreter.run(script)
    assert "negate" in names_of(shortcuts_in(interpreter.term("negate")._inner.term))
    for text in ("(oldNegate (old + 1), negate old)", "(negate Nought, negate (old + 1))"):
        with pytest.raises(EvaluationError, match="no case matches"):
            interpreter.run(text)


def test_one_switch_turns_them_all_off():
    script = ":import int\nfact 60 % 1000"
    assert run(script, steps=200) == run(script, shortcuts=False) == "0"
    with pytest.raises(LimitError, match="steps"):
        run(script, steps=200, shortcuts=False)


# Against Python


def test_arithmetic_at_every_boundary(core, interpreter):
    numbers = f"[{', '.join(map(str, NUMBERS))}]"
    results = "[m + n, m - n, m * n, -m] ++ (if n == 0 then [] else [m / n, m % n])"
    tests = "map (b -> b 1 0) [m <= n, m < n, m == n, [m] == [n]]"
    term = core(
        f"let ns = {numbers} in concatMap (m -> concatMap (n -> {results} ++ {tests}) ns) ns"
    )
    expected = []
    for m, n in itertools.product(NUMBERS, NUMBERS):
        expected += [m + n, m - n, m * n, -m, *(divmod(m, n) if n else ())]
        expected += map(int, [m <= n, m < n, m == n, m == n])
    literals = LiteralReader(interpreter._session.calculus)
    value = Evaluation(term, nursery=200).normal_form(10**6)
    assert [int(literals.number(each)) for each in literals.items(value)] == expected


@pytest.mark.parametrize("n", [0, -1, 10**19, -(10**20), 10**20 - 1, 2**62 - 1, -(7**900)])
def test_numbers_are_spelt_and_matched(n, interpreter):
    text = f"""let n = {n - 1} + 1 in (showNumber n, readNumber (showNumber n) == Some n,
        match n with {n + 1} -> 1 | {n} -> 2 | _ -> 3)"""
    [shown] = printed(interpreter.run(text))
    assert "".join(shown.split()) == f'Pair"{n}"(PairK2)'


def test_characters(interpreter):
    codes = [*range(130), 955, 0x10FFFF]
    classes = "map (p -> p c 1 0) [isDigit, isLetter, isSpace]"
    [shown] = printed(
        interpreter.run(f"map (n -> let c = chr n in (c == c) (ord c :: {classes}) []) {codes}")
    )
    tests = (bytes.isdigit, bytes.isalpha, bytes.isspace)
    expected = [[n, *(int(test(chr(n).encode())) for test in tests)] for n in codes]
    assert "".join(shown.split()) == str(expected).replace(" ", "")


# Against the source

ODD_OPERANDS = [
    'error "one"',
    'error "two"',
    'Positive (error "digits")',
    'Negative (Even (Odd (error "higher")))',
    "Positive K",
    "S K",
    "(x -> x)",
    "Positive One One",
    "(let rec x = x + 1 in x)",
]
BINARY = ["add", "sub", "mul", "(/)", "(%)", "(<)", "(==)", "divMod", "pow"]
UNARY = ["negate", "toNat", "fromNat", "ord", "natOrd", "natShow", "showNumber", "chr", "isSpace"]
OUTERMOST = "(function Positive _ -> 1 | Negative _ -> -1 | Text _ -> 2 | Pair _ _ -> 3 | x -> x)"


@pytest.mark.parametrize("function", BINARY)
def test_it_evaluates_only_what_the_source_would_and_in_that_order(function, core):
    operands, endings = ["0", "1", "2", "-3", *ODD_OPERANDS], set()
    for m, n in itertools.product(operands, operands):
        if m in ODD_OPERANDS[4:] and n in ODD_OPERANDS[2:]:
            continue
        # The operands are written in the call, or else they come in registers.
        call = f"{function} (f ({m})) (f ({n}))" if len(m + n) % 2 else f"{function} m n"
        text = f"I (f -> m -> n -> {OUTERMOST} ({call})) I ({m}) ({n})"
        endings.add(assert_agrees(core(text), text)[0])
    assert endings == {"value", "failure", "loop"}


@pytest.mark.parametrize("function", UNARY)
def test_a_conversion_evaluates_only_what_the_source_would(function, core):
    strings = ['"7"', '" "', '""', '"ab"', 'Text [error "c"]', "Text [NoBits]", "chr 9"]
    padded = "Text [Bit1 (Bit0 (Bit0 NoBits))]"
    naturals = ["Zero", "toNat 12", "(12 : Nat)", 'Succ (error "n")', "Succ (toNat 3)"]
    for operand in ["0", "65", "-3", *strings, padded, *naturals, *ODD_OPERANDS]:
        text = f"I (x -> ({OUTERMOST} ({function} x), {function} x)) ({operand})"
        assert_agrees(core(text), text)
        assert_agrees(core(f"fst ({text})"), text)


def random_integer(rng, depth):
    """An expression in m and n, in which some numbers are only half evaluated."""
    if not depth:
        return rng.choice(["m", "n", f"({rng.randint(-9, 9)})", f"({rng.choice(NUMBERS[:38])})"])
    a, b = (random_integer(rng, rng.randrange(depth)) for _ in range(2))
    forms = [
        *(f"{a} {symbol} {b}" for symbol in "++--*"),
        *(f"{a} {symbol} (abs {b} + 1)" for symbol in "/%"),
        *(f"if {a} {symbol} {b} then {b} else -{a}" for symbol in ("<", ">=", "==")),
        f"lazy {a} * {b}",
        f"{a} - lazy {b}",
        f"lazy {a} + {b}",
        f"length (range 1 ({a} % 5)) * {b}",
        f"foldl sub {a} (map (mul {b}) [1, 2])",
        f"match {a} with 0 -> {b} | 1 -> 2 | -2 -> 3 | Positive (Even d) -> Negative d | x -> x",
        f"match {a} with Positive d -> digitCount d | _ -> size {b}",
        f"F {a} {b} (sign -> digits -> sign (Odd digits))",
        f"E {a} 0 {b} 1",
        f"if (lazy {a}, [{b}]) == ({a}, [lazy {b}]) then {a} else 0",
        f"let x = {a} in x + x - {b}",
    ]
    return f"({rng.choice(forms)})"


@pytest.mark.parametrize("seed", range(3))
def test_generated_programs_agree_with_the_source(seed, core, work):
    rng, saved = random.Random(seed), 0
    for _ in range(40):
        m, n, body = rng.choice(NUMBERS[:38]), rng.randint(-99, 99), random_integer(rng, 4)
        text = f"I (m -> n -> {body}) ({m}) ({n})"
        ending, fast, slow = assert_agrees(core(text), text)
        saved += ending == "value" and 2 * fast < slow
    assert saved >= 15 and work.collections >= 200


@pytest.mark.parametrize(
    "text",
    [
        "[add, add (1 + 2), mul, leq 0, negate, toNat, equal (1 + 1)]",
        "I (n -> [add n, sub (n * n), (==) n]) 5",
        "size (mul 0 (2 * 3), add 0, negate, -(2 * 3))",
        "'(fact 3) == '(fact 3)",
        "enact '(2 * 3 + 1)",
        "I (n -> unquote (enact (B F n K (K I)))) (2 + 4)",
        "search (function Odd d -> Some d | _ -> None) (pow 3 50)",
        "update (function Even d -> Odd d | x -> x) (pow 2 70, toNat 3, chr 955)",
        "I (n -> match n K with Positive d x -> (d, x) | _ -> 0) (3 + 3)",
        "I (n -> (n K S, F (n K) K K)) (3 + 3)",
        "I (d -> let f x = Positive d x in (F f K K, Positive d + 1, F f K K)) (Even One)",
        "map ((function Succ (Succ n) -> n | n -> n)) [toNat 1, toNat 2, toNat 9]",
        'match showNumber (6 * 7) with "41" -> 0 | "42" -> 1 | _ -> 2',
        "(equal (x -> x) I, equal (Pair 1) (Pair 1), equal (S K) (S S), equal B (B K))",
        "Positive (endless One) + 5 > 100",
        "let rec d = Odd d in (Positive d > 5, Positive d * 3 == 9, Positive d)",
        "let rec n = Succ n in match fromNat n with Positive _ -> 1 | _ -> 0",
        "take 3 (iterate (n -> n / 0) 1) == [2]",
    ],
)
def test_nothing_can_tell(text, core):
    assert assert_agrees(core(text), text)[0] == "value"


def test_equal_on_data_agrees_with_its_source(core):
    rng = random.Random(0)

    def tree(depth):
        leaves = ["K", "Nil", "Nil", "3", "toNat 2", "(2 : Nat)", "chr 97", '"a"', 'error "e"']
        if not depth:
            return f"({rng.choice(leaves)})"
        head, count = rng.choice([("Cons", 2), ("I Cons", 2), ("B", 3), ("S", 2), ("Some", 1)])
        return f"({head} {' '.join(tree(rng.randrange(depth)) for _ in range(count))})"

    endings = []
    for _ in range(60):
        left = tree(4)
        right = rng.choice([left, left.replace("(Nil)", "(K)", 1), left.replace("(3)", "(4)")])
        text = f"I (e -> e {left} {right}) equal"
        endings.append(assert_agrees(core(text), text)[0])
    assert min(map(endings.count, ("value", "failure"))) >= 5


# Staying on the fast path


@pytest.mark.parametrize(
    "start",
    ["length (replicate 1000 K)", "length (replicate 200 K) * 5", "Positive (copied (Even One))"],
)
def test_a_number_that_was_lazy_joins_the_fast_path(start, core):
    loop = "let rec go i t = if i == 0 then t else go (i - 1) ((t * n + i) % 1000003) in go 2000 n"
    assert outcome(core(f"I (n -> {loop}) ({start})"))[2] < 2000 * 8  # the source takes 100 a turn


def test_a_long_number_that_was_built_by_hand_joins_it_too(core):
    ones = "let rec ones k = if k == 0 then One else Odd (ones (k - 1)) in Positive (ones 500)"
    loop = "let rec go i = if i == 0 then 0 else n * i % 7 + go (i - 1) in go 500"
    assert outcome(core(f"I (n -> (n == n) ({loop}) 0) ({ones})"))[2] < 4000


def test_a_loop_on_small_integers_builds_no_thunks(core):
    loop = "let rec go i total = if i == 0 then total else go (i - 1) (total + i * i) in go 9000 0"
    with Budget() as budget:
        Evaluation(core(loop), nursery=64).normal_form(100)
    assert budget.steps >= 9000 / 4 and budget.peak_nodes < 2000


# Limits


@pytest.mark.parametrize("text", ["pow 10 (pow 10 12)", "pow (-2) (pow 10 400)", "pow 3 11000000"])
def test_a_power_past_the_limit_is_refused_at_once(text):
    with pytest.raises(LimitError, match="over the limit of 16,777,216 bits"):
        run(f":import int\n{text} > 0", timeout=30)


def test_a_trivial_base_takes_any_power():
    assert run(":import int\nmap (m -> pow m (pow 10 30 + 1)) [-1, 0, 1]") == "[-1, 0, 1]"


@pytest.mark.parametrize(
    "text",
    [
        "let rec go n = if n > 0 then go (n * n) else 0 in go 3",
        "pow 3 10000000 > 0",
        "(pow 2 16000000 - 1) / (pow 2 8000000 - 3) > 0",
        "let n = pow 7 100000 in let rec go i = n % i < 0 || go (i + 1) in go 1",
    ],
)
def test_the_timeout_stops_long_arithmetic(text):
    with pytest.raises(LimitError, match="--timeout"):
        run(f":import int\n{text}", timeout=0.2)


def test_large_numbers_are_collected_and_count_as_memory():
    multiples = ":import int\nlet big = pow 2 400000 ;; let ns = map (n -> n * big) (range 1 1500)"
    assert run(f"{multiples} ;; all (n -> n > 0) ns", memory=40) == "true"
    with pytest.raises(LimitError, match="--memory"):
        run(f"{multiples} ;; all (n -> n > 0) ns && ns == ns", memory=40)


def test_a_number_counts_once_against_the_cutoff_but_its_digits_have_a_limit(core):
    assert Evaluation(core("pow 2 1000")).normal_form(100).size == 1002
    with pytest.raises(LimitError):
        Evaluation(core("iterate (mul 3) 1")).normal_form(10**4)
    with pytest.raises(NumberTooLarge):
        Evaluation(core("toNat (pow 10 15)")).normal_form(10**4)
