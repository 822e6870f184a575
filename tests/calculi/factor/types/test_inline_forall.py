"""A script that checks with an abbreviation also checks with its `forall` written out.

For a long run, in tests/:

    python -m calculi.factor.types.test_inline_forall FIRST_SEED COUNT
"""

import random
import sys

import pytest

from bfcalc import Interpreter, TypeCheckError
from bfcalc.calculi.factor.types import infer

from support import run

# Each type, a term that has it, and two uses of `f` that need it at different instances.
POLYMORPHIC = [
    ("forall X. X -> X", "I", 'Pair (f 1) (f "a")'),
    ("forall X. X -> X -> X", "K", 'Pair (f 1 2) (f "a" "b")'),
    ("forall X Y. X -> Y -> X", "K", 'Pair (f 1 "a") (f "a" 1)'),
    ("forall X. List X", "[]", 'Pair (Cons 1 f) (Cons "a" f)'),
    ("forall X. Nat -> forall Y. X -> Y -> Y", "K (K I)", 'Pair (f 1 1 1) (f 1 "a" "a")'),
]
DECLARATIONS = """
data Endo A = Endo (A -> A)
data Box A = Box A (A -> Nat)
data Held = Held {T}
let v : {T} = {value}
let vs : List {T} = [v]
let e : Endo {T} = Endo I
let make : Nat -> {T} = K v
let poly (f : {T}) = {uses}
let auto : {T} -> {T} = I
let choose : forall A. A -> A -> A = K
let revapp x f = f x
let first = Cons x _ -> x | _ -> Y I
"""
VALUES = ["v", "v", "v", "vs", "e", "(make 0)", "({value} : {T})", "poly", "auto", "I", "map"]
FORMS = [
    *("[@]", "[@, @]", "Some @", "(@, @)", "Endo (K @)", "Box @ (K 0)", "Held @", "K @", "@ @"),
    *("first @", "fst @", "snd @", "poly @", "auto @", "map @ @", "revapp @ @", "Cons @ @"),
    *("choose @", "choose @ @", "if true then @ else @", "x -> Pair x @", "(x -> [x]) @"),
    *("(@ : List {T})", "(@ : Endo {T})", "(@ : Box {T})", "(@ : {T})", "(f -> {uses}) @"),
    "(Cons f _ -> {uses} | Nil -> Y I) @",
    "(Some f -> {uses} | None -> Y I) @",
    "(Box f _ -> {uses}) @",
    "(Held f -> [f]) @",
    "(Endo g -> poly (g v)) @",
    "let (f, _) = @ in {uses}",
    "let f = @ in {uses}",
    "let w = @ in (w, [w])",
    "let rec w = Cons @ w in w",
]


def term(rng, names, depth):
    if not depth:
        return rng.choice(names[-4:] if names and rng.random() < 0.7 else VALUES)
    start, *rest = rng.choice(FORMS).split("@")
    parts = (term(rng, names, rng.randrange(depth)) + each for each in rest)
    return f"({start}{''.join(parts)})"


def compare(seed, attempts=60):
    """The definitions that check with the abbreviation, and the first that does not without."""
    rng = random.Random(seed)
    type, value, uses = rng.choice(POLYMORPHIC)
    abbreviated, inline = Interpreter(types="strict"), Interpreter(types="strict")
    abbreviated.run(f"type T = {type}")

    def accepts(interpreter, text):
        written = "T" if interpreter is abbreviated else f"({type})"
        try:
            return bool(interpreter.run(text.format(T=written, value=value, uses=uses)))
        except TypeCheckError:
            return False

    assert accepts(abbreviated, DECLARATIONS)
    assert accepts(inline, DECLARATIONS)
    names, script = [], []
    for _ in range(attempts):
        definition = f"let d{len(names)} = {term(rng, names, rng.choice([1, 1, 2, 3]))}"
        if accepts(abbreviated, definition):
            names.append(f"d{len(names)}")
            script.append(definition)
            if not accepts(inline, definition):
                return script, "\n".join([type, *script])
    return script, None


def test_generated_scripts_check_either_way():
    outcomes = [compare(seed) for seed in range(40)]
    assert [refused for _, refused in outcomes if refused] == []
    assert sum(len(script) for script, _ in outcomes) > 600


def test_the_generator_finds_scripts_that_need_a_second_type(monkeypatch):
    monkeypatch.setattr(infer, "AS_IF_ABBREVIATED", ())
    assert any(compare(seed)[1] for seed in range(40))


ID = "let id : forall X. X -> X = I\ndata Box A = Box A (A -> Nat)\n"
BOTH = '(Cons f _ -> Pair (f 1) (f "a") | Nil -> Pair 0 "")'


@pytest.mark.parametrize(
    "text",
    [
        f"let l = [id]\n{BOTH} l",
        f"[id]\n{BOTH} it",
        f"let one x = [id]\nlet l = append (one 1) (one 2)\n{BOTH} l",
        f"let (l, n) = ([id], 1)\n{BOTH} l",
        f"let rec l = Cons id m and m = Cons id l\n{BOTH} l",
    ],
)
def test_a_later_statement_gets_the_polymorphic_part(text):
    assert run(ID + text, types="strict").endswith('Pair 1 "a"')


def test_a_definition_keeps_both_types_and_gains_no_other():
    interpreter = Interpreter(types="strict")
    interpreter.run(ID + "let b = Box id (K 0)\nlet narrow = Box id (f -> f 0)")
    interpreter.run("let whole : Box (forall X. X -> X) = b\nlet part : Box (Nat -> Nat) = b")
    assert interpreter.run(":type b")[0].text == "forall X. Box (X -> X)"
    for cast in "(b : Box (forall X. X))", "(narrow : Box (String -> String))":
        with pytest.raises(TypeCheckError):
            interpreter.run(cast)


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    outcomes = [compare(seed) for seed in range(first, first + count)]
    refusals = sorted((refused for _, refused in outcomes if refused), key=len)
    print(f"{sum(len(script) for script, _ in outcomes):,} definitions, {len(refusals)} refused")
    print(*refusals[:10], sep="\n\n")
