"""No input gives a traceback: not a mutated one, a deep one or one past a limit."""

import random
import re

import pytest

from bfcalc import BfcalcError, Interpreter, LimitError
from bfcalc.core.limits import MAX_SOURCE_BYTES

from support import ROOT, printed, run

DEPTH = 3000  # three times Python's recursion limit
COMMANDS = ["", "", ":type ", ":whnf ", ":quote ", ":enact ", ":size ", ":tree ", ":assert K == "]
COMMANDS += [":desugar --stages ", ":trace --steps 9 ", ":trace --steps 9 --order applicative "]
NOISE = [*"()[]|'\\.,:=_\"λ∀\n\t\0", "->", "let", "rec", "in", "if", "data", "forall", ";;", "7"]
NOISE += [" match ", " with ", " function ", " fun ", " and ", "::", "==", "-", "{-", "-}", "(+)"]


def mutated(rng, statements):
    tokens = re.findall(r"\w+|\s+|.", rng.choice(statements))
    for _ in range(rng.randrange(4)):
        at = rng.randrange(len(tokens))
        new = rng.choice([[], [rng.choice(NOISE)], [rng.choice(tokens)], [" ", rng.choice(tokens)]])
        tokens[at : at + rng.randrange(2)] = new
        tokens = tokens or ["K"]
    text = "".join(tokens)
    return text if text.startswith(("let", "data", "type", ":")) else rng.choice(COMMANDS) + text


def sample_statements():
    paths = [ROOT / "prelude" / "prelude.bf", *sorted(ROOT.glob("tests/programs/factor/*.bf"))]
    text = re.sub(r"--.*", "", "\n".join(path.read_text(encoding="utf-8") for path in paths))
    return [each.strip() for each in re.split(r"\n(?=[^\s|])", text) if each.strip()]


@pytest.mark.parametrize("seed", range(6))
def test_mutated_source_never_gives_a_traceback(seed):
    rng, statements = random.Random(seed), sample_statements()
    interpreter = Interpreter(steps=5000, cutoff=500, timeout=5, optimise=seed == 5)
    outcomes = set()
    for _ in range(150):
        text = mutated(rng, statements)
        try:
            interpreter.run(text)
            outcomes.add("ran")
        except BfcalcError as error:
            assert error.span is not None, text
            outcomes.add(str(error).splitlines()[-1][:4])
    assert {"ran", "    "} <= outcomes


DEEP = {
    "arguments": "B (" * DEPTH + "K" + ")" * DEPTH,
    "application": "B" + " K" * DEPTH,
    "brackets": "(" * DEPTH + "K" + ")" * DEPTH,
    "functions": "x -> " * DEPTH + "x",
    "lets": "let x = K in " + "let x = B x in " * DEPTH + "x",
    "cases": "(" + "".join(f"B {n % 7} -> K | " for n in range(DEPTH // 3)) + "I) S",
    "list": "[" + ", ".join(["K"] * DEPTH) + "]",
    "nested lists": "[" * DEPTH + "K" + "]" * DEPTH,
    "number": str(DEPTH),
    "sum": " + ".join(["1"] * DEPTH),
    "conditionals": "if false then K else " * DEPTH + "K",
    "matches": "match K with _ -> " * DEPTH + "K",
    "subjects": "match " * DEPTH + "K" + " with y -> y" * DEPTH,
    "guards": "(" + "B y if false -> K | " * (DEPTH // 10) + "I) S",
    "tuple": "(" + ", ".join(["K"] * DEPTH) + ")",
    "conses": "K :: " * DEPTH + "[]",
    "leading bars": "(|" * DEPTH + "K" + ")" * DEPTH,
    "comments": "{-" * DEPTH + "-}" * DEPTH + "K",
    "stuck": "F (" * DEPTH + "x" + ") K K" * DEPTH,
}


@pytest.mark.parametrize("shape", DEEP)
def test_depth_needs_no_python_stack(shape):
    term = DEEP[shape]
    value = run(term, raw=True)
    commands = [":size t", ":tree t", ":trace --steps 1 t", ":assert t == t", ":desugar t"]
    results = Interpreter(raw=True).run("\n".join([f"let t x = {term}", *commands, "t x"]))
    assert printed(results)[-1] == value


def test_a_deep_term_is_quoted_and_unquoted():
    term = DEEP["arguments"].replace("B", "K")
    assert run(f"unquote '({term})", raw=True, types="off") == term.replace("(K)", "K")


def test_a_deep_type():
    type = "Nat -> " * DEPTH + "Nat"
    assert run(f":type (Y I : {type})") == type


def test_a_long_chain_of_definitions():
    chain = "".join(f"let d{n + 1} x = Succ (d{n} x)\n" for n in range(DEPTH // 2))
    assert run(f"let d0 = I\n{chain}d{DEPTH // 2} 0") == str(DEPTH // 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" " * (MAX_SOURCE_BYTES + 1), "bytes"),
        ("1000001", "literal"),
        ("9" * 5000, "literal"),
        (":size " + "'" * 70 + "K", "operators"),
        (":desugar " + "'" * 40 + "K", "characters"),
    ],
    ids=lambda each: each[:12],
)
def test_a_fixed_limit_refuses(text, message):
    with pytest.raises(LimitError, match=message):
        run(text)


def test_the_limits_on_nesting_and_desugaring(monkeypatch):
    monkeypatch.setattr("bfcalc.core.parsing.MAX_NESTING", 2000)
    monkeypatch.setattr("bfcalc.calculi.factor.combinators.MAX_DESUGARED_NODES", 20_000)
    with pytest.raises(LimitError, match="nested"):
        run(DEEP["brackets"])
    names = [f"x{n}" for n in range(60)]
    with pytest.raises(LimitError, match="desugaring"):
        run(f"\\{' '.join(names)}. {' '.join(reversed(names))}", types="off")


@pytest.mark.parametrize(
    "text", ["K" + " K" * 50_000, "500000", ":desugar " + "'" * 21 + "K"], ids=lambda t: t[:9]
)
def test_the_timeout_also_stops_parsing_desugaring_and_printing(text):
    with pytest.raises(LimitError, match="--timeout"):
        run(text, timeout=0.001)
