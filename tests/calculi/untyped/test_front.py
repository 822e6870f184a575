"""Errors, notes, pictures, the API, and input that is large or mangled."""

import random

import pytest

from bfcalc import BfcalcError, Interpreter, LimitError
from bfcalc.core.errors import IncompleteError

from support import ROOT, printed, remarks, run


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        (r"\. x", 1, "a variable must follow"),
        ("x -> x", 3, "this `->` belongs to no lambda"),
        (r"\x. y. x", 6, "this `.` belongs to no lambda"),
        ("f . g", 3, r"write `\x. f (g x)`"),
        ("succ 1.5", 7, "no fractions"),
        ("f n = n + 2", 9, "as `add m n`"),
        (r"\n. n*2", 6, "as `mul m n`"),
        (r"\m n. m-n", 8, "as `sub m n`"),
        (r"\num. num-1", 10, "as `sub m n`"),
        ("2 ** 3", 3, "as `pow m n`"),
        ("f n = n <= 2", 9, "no operator `<=`"),
        ("f n = n == 0", 9, "`isZero`"),
        ("a && b", 3, "as `and a b`"),
        ("is-small n = isZero n", 1, "write `is_small`"),
        ("not (is-very-small 3)", 6, "write `is_very_small`"),
        (r"\is-small. a", 2, "write `is_small`"),
        ("let zero? = isZero", 5, "cannot contain `?`"),
        ("(I, K)", 3, "`pair a b`"),
        ('I "a"', 3, "no strings"),
        ("f x = x y", 9, "cannot have a free variable: make `y` a parameter"),
        ("f x = helper x", 7, "or define it first"),
        ("five = plus 2 3", 8, "calls it `add`"),
        ("f c = if c then 1 else 0", 7, "as `c a b`"),
        (r"\x => x", 4, "not an arrow"),
        (r"\x, y. x", 3, "separate variables with spaces"),
        (r"\x:A. x", 3, "no types"),
        (r"\in. x", 1, "reserved"),
        (":assert I := I", 11, "write `==`"),
        ("λλ 2 1", 1, "--notation debruijn"),
        ("λ1", 1, "--notation debruijn"),
        ("flip = C", 8, ":import combinators"),
        ("I /* no */", 3, "starts with `--`"),
        ("(let a = I)", 2, "no `in`"),
        ("let a = I b = I in a", 13, "put `;`"),
        ("a = I; a", 8, "only an equation"),
        (":assert I = I", 11, "write `==`"),
        ("I == I", 3, "only in :assert"),
        (r"'\x. x", 2, "needs brackets"),
        ("f (I I) = I", 1, "only a name and its parameters"),
        ("I ⌈I", 3, "never closed"),
        ("two = suc 1", 7, "did you mean succ"),
        (r"k = \xy. x", 10, r"\x y."),
        (r"k = \x y z", 8, "binds only `x`"),
        ("1000000001", 1, "larger than the limit"),
        ("9" * 5000, 1, "larger than the limit"),
        (r":type \f. f f", 1, "`f` would need a type that contains itself, X = X -> Y"),
        (":quote 1000000000", 1, "representation is larger"),
        (":ski 1000000000", 1, "combinator is larger"),
        (":type R", 1, "in the definition of `Y`"),
    ],
)
def test_error_says_what_and_where(text, column, words):
    with pytest.raises(BfcalcError) as caught:
        run(text, "lambda")
    assert words in str(caught.value)
    assert caught.value.span.column == column


@pytest.mark.parametrize("text", [r"\x", r"\x y.", "a =", "let a = I in", "(I", "I (let a = I;"])
def test_unfinished_statement_waits_for_more(text):
    with pytest.raises(IncompleteError):
        run(text, "lambda")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("K a b", "`a`, `b` are free variables"),
        ("if true then 1 else 0", "as `c a b`"),
        ("suc 1", "did you mean succ"),
        ("succ n = succ n", "does not use the prelude's"),
        ("f x = f x\nf x = f (f x)", "`let rec` makes it call itself"),
        ("λfx.fx", r"write `\f x.`, or use --notation compact"),
        ("λ 1 (λ 2 1)", "--notation debruijn"),
        ("B f", "`:import combinators` defines `B`"),
        ("SKK", "write `S K K`"),
        ("WKx y BW", "write `B W`, or use --notation compact, after `:import combinators`"),
        ("succ [succ 0]", "group with `( )`"),
        (":trace --order name K (I I)", "--order normal"),
        (":trace --order value succ 1", "--order normal"),
        (":set cutoff 100\nmul 50 50", "a numeral above 2,000, too large"),
        (":set cutoff 100\n:enact Y x", "a recursion on it cannot stop"),
        (":set notation compact\nλand.and", "write `a n d`"),
        (":set notation compact\nsucn 1", "did you mean succ"),
        (":set notation debruijn\n(λ 1) 3", "3 is a numeral"),
        (":type f x", "that type if f : X -> Y, x : X"),
        (":ski x' F", "`x'` is written `x_`, `F` is written `F_`"),
    ],
)
def test_note(text, words):
    assert words in remarks(Interpreter("lambda").run(text))[-1]


@pytest.mark.parametrize(
    "text", [":trace K (I I)", ":trace --order name K I I", r"\acc. acc", "E ⌈I⌉", "f X = X"]
)
def test_no_needless_remark(text):
    assert remarks(Interpreter("lambda").run(text)) == []


def test_an_endless_result_is_shown_again_as_it_was():
    assert run("(\\x y. x) P Q\nit", "lambda", cutoff=1000) == "P\nP"


def test_brackets_are_explained_once():
    assert len(remarks(Interpreter("lambda").run("E [1]\nE [2]"))) == 1


def test_untypable_terms_pass_a_strict_check():
    assert Interpreter("lambda", check=True).run(r"(\x. x x) (\x. x x)") == []


def test_enact_needs_the_prelude_and_recursion_does_not():
    interpreter = Interpreter("lambda", prelude=False)
    assert printed(interpreter.run(r"let f = \b. b (f \x y. y) 3 in f \x y. x")) == ["3"]
    with pytest.raises(BfcalcError, match="needs `R`"):
        interpreter.run(":enact 1")


def test_a_combinator_runs_in_the_default_calculus():
    combinator = run(r":ski (\a b. b a a) x' F", "lambda")
    assert run(combinator, "bf") == "F_ x_ x_"


def test_saved_definitions_load_again(tmp_path):
    path = tmp_path / "saved.lam"
    script = "let a = 2; b = succ a;\na = mul a b\nsucc a\nc = it\n"
    Interpreter("lambda").run(f"{script}:save {path}")
    assert run(f":load {path}\npair a c", "lambda").endswith(r"\x. x 6 7")


def test_terms_can_be_taken_apart_and_put_together():
    interpreter = Interpreter("lambda")
    term = interpreter.evaluate(interpreter.term(r"(\y x. y x) x"))
    (body,) = term.children
    assert (term.label, body.label, str(body)) == ("\\x'", "@", "x x'")
    assert body.children[0](body.children[1]) == body == interpreter.term("x x'")
    assert interpreter.term("K") == interpreter.term("true") != interpreter.term("false")


@pytest.mark.parametrize(("steps", "shared_nodes"), [(0, 0), (1, 1), (100, 0)])
def test_graph_shows_what_a_step_shares(tmp_path, steps, shared_nodes):
    path = tmp_path / "graph.dot"
    run(rf":graph --steps {steps} (\x. f x x) (g (\y. y)) {path}", "lambda")
    assert path.read_text().count("lightblue") == shared_nodes


DEPTH = 1500
LARGE = {
    "binders": r"\x. " * DEPTH + "x",
    "arguments": r"\f. " + r"\x. f x (" * DEPTH + "x" + ")" * DEPTH,
    "application": "I " * DEPTH,
    "lets": "let x = I in " + "let x = K x I in " * DEPTH + "x",
}


@pytest.mark.parametrize("shape", LARGE)
@pytest.mark.parametrize("settings", [":set eta off", ":set eta on\n:set notation compact"])
def test_no_command_recurses_on_depth(shape, settings, tmp_path):
    commands = ["", ":whnf", ":size", ":desugar", ":quote", ":tree", ":trace --steps 1", ":ski"]
    script = [
        f"big = {LARGE[shape]}",
        settings,
        *(f"{command} big".strip() for command in commands),
    ]
    script += [":assert big == big", f":graph --steps 1 big {tmp_path / 'big.dot'}"]
    assert (
        len(printed(Interpreter("lambda", timeout=60).run("\n".join(script)))) == len(commands) + 1
    )


def test_sharing_is_never_walked_as_a_tree():
    interpreter = Interpreter("lambda")
    for name in "de":
        doubling = "".join(f"{name}{n + 1} = K {name}{n} {name}{n}\n" for n in range(60))
        interpreter.run(f"{name}0 = I\n{doubling}")
    results = interpreter.run("d60\n:size d60\n:type d60\nE 'd60")
    assert printed(results) == [r"\x. x", f"{7 * 2**60 - 5} nodes", "forall X. X -> X", r"\v. v"]
    assert interpreter.term("d60") == interpreter.term("e60")
    for command in (":desugar", ":ski", ":quote"):
        with pytest.raises(LimitError, match="limit"):
            interpreter.run(f"{command} d60")


def test_a_type_that_doubles_is_refused():
    script = "t0 = \\x. pair x x\n" + "".join(f"t{n + 1} x = t{n} (t{n} x)\n" for n in range(5))
    with pytest.raises(LimitError, match="type is larger"):
        run(script + ":type t5", "lambda")


@pytest.mark.parametrize("notation", ["words", "compact", "debruijn"])
def test_mangled_source_never_gives_a_traceback(notation):
    rng = random.Random(6)
    lines = [
        line.split("-- ")[0]
        for script in sorted((ROOT / "tests/programs/untyped").glob("*.lam"))
        for line in script.read_text(encoding="utf-8").splitlines()
        if line[:1] not in ("", "-", ":") and "R" not in line  # R's :whnf is slow to print
    ]
    pieces = [*"\\λ.()[]⌈⌉';= \nx2", "->", "let ", " in ", "rec ", "Y "]
    commands = ["", ":type ", ":whnf ", ":enact ", ":quote ", ":ski ", ":tree ", ":size "]
    commands += [":trace --steps 5 ", ":trace --steps 5 --all --order value ", ":assert I == "]
    interpreter = Interpreter("lambda", steps=2000, cutoff=500, notation=notation)
    outcomes = set()
    for _ in range(400):
        text = rng.choice(lines)
        at = rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice(pieces) + text[at + rng.randrange(3) :]
        try:
            interpreter.run(rng.choice(commands) + text)
            outcomes.add("ran")
        except BfcalcError as error:
            assert error.span is not None
            outcomes.add("refused")
    assert outcomes == {"ran", "refused"}
