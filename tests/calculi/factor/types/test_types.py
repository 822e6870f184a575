"""What inference finds, and what it refuses."""

import re

import pytest

from bfcalc import Interpreter, LimitError, ScopeError, TypeCheckError
from bfcalc.calculi.factor.types import checking

from support import printed, remarks, run

IDENTITY = "forall X. X -> X"

TYPES = {
    "Y": "forall X. (X -> X) -> X",
    "K": "forall X Y. X -> Y -> X",
    "S": "forall X Y Z. (X -> Y -> Z) -> (X -> Y) -> X -> Z",
    "F": "forall X Y. X -> Y -> (forall Z. (Z -> X) -> Z -> Y) -> Y",
    "E": "forall X Y Z. X -> Y -> Z -> Z -> Z",
    "B": IDENTITY,
    "'(S K K)": IDENTITY,
    "unblock": IDENTITY,
    "unquote": IDENTITY,
    "enactSK": IDENTITY,
    "enact": IDENTITY,
    "enact 'enact": IDENTITY,
    "equal": "forall X Y. X -> Y -> Bool",
    "isquote": "forall X. X -> Bool",
    "pretty_print": "forall X. X -> String",
    "let id = I in Pair (id 1) (id K)": "forall X Y. Pair Nat (X -> Y -> X)",
    "x -> F x x (p -> q -> p q)": IDENTITY,
    "(f : forall X. X -> X) -> f f 1": "(forall X. X -> X) -> Nat",
    "(x -> x x : (forall X. X -> X) -> forall X. X -> X)": f"({IDENTITY}) -> forall Y. Y -> Y",
    r"\f : forall X. X -> X. f f 1": "(forall X. X -> X) -> Nat",
    "[true, false, equal K S]": "List Bool",
    "([K, K I] : List Bool)": "List Bool",
    "map (x -> leq x 1) [1]": "List Bool",
    "p -> x -> if p x && not (p x) then x else x": "forall X. (X -> Bool) -> X -> X",
    "(K : forall X. X -> forall Y. Y -> X)": "forall X. X -> forall Y. Y -> X",
    # The unifier stays local to its case.
    "K -> K | x -> x": IDENTITY,
    "Succ n -> n + n | [] -> [] | x -> x": IDENTITY,
    "Zero -> m -> m + 1 | x -> y -> K y (if true then x else y)": "forall X. X -> X -> X",
    "B S (B K a) (B K b) -> B K (a b) | B S (B K f) 'I -> f | x -> x": IDENTITY,
    "x -> (Succ n -> (Zero -> x | m -> m) n | _ -> x) x": IDENTITY,
    "y -> (K a -> y | x -> x)": "forall X. X -> X -> X",
    "B K -> B K | Succ -> Succ | x -> x": IDENTITY,
    "'(S (K a) (K b)) -> Some '(K (a b)) | x -> Some x": "forall X. X -> Option X",
    # What may not be refined gets its type as in ML.
    "x -> (Zero -> Succ x | y -> if true then x else y)": "Nat -> Nat -> Nat",
    "Succ (p q) -> 0 | x -> x": "Nat -> Nat",
    "B -> I | x -> x": "forall X Y. (X -> Y) -> X -> Y",
    "b -> Pair (b 1 2) (not b)": "Bool -> Pair Nat Bool",
    # Constructors settle the type where the cases are not generic.
    "Cons h _ -> Some h | _ -> None": "forall X. List X -> Option X",
    "Pair Zero (Some y) -> y": "forall X. Pair Nat (Option X) -> X",
    '"a" -> 1 | _ -> 0': "forall X. X -> Nat",
}


@pytest.mark.parametrize("term", TYPES)
def test_inferred_type(term):
    assert run(f":type {term}") == TYPES[term]


@pytest.mark.parametrize("term", TYPES)
def test_a_printed_type_is_a_true_annotation(term):
    assert run(f":type (({term}) : {TYPES[term]})") == TYPES[term]


@pytest.mark.parametrize(
    "term",
    [
        "S I I",
        "f -> Pair (f 1) (f K)",
        "x -> f -> F x x f x 1 (f 1)",
        "x y -> y | x -> x",
        "x y -> Some y | _ -> None",
        "x y -> x x | x -> x",
        "K -> S | x -> x",
        "B x -> K | x -> x",
        "(Nil -> 1 | _ -> 0 : Nat -> Nat)",
        "(K : forall X. X -> X)",
        "(x -> x : forall X Y. X -> Y)",
        "y -> (y : forall X. X)",
        "(1 : Bool)",
        "let f (x : A) : C = x in f",
        "[1, K]",
        "Succ Zero Zero",
        # The unifier of X -> Y with B's type would equate X and Y, and they need not be equal.
        "(B -> (y -> y) | _ -> Y I : forall X Y. (X -> Y) -> Y -> X)",
        "(B -> g -> x -> g (g x) | _ -> g -> g : forall X. X -> X -> X)",
        # Y's argument may have a more general type than the result.
        "(B Y f -> u -> f u | _ -> u -> u : forall X. X -> X -> X)",
    ],
)
def test_refused(term):
    with pytest.raises(TypeCheckError, match=r"expected .* but found"):
        run(f":type {term}")


def test_a_variable_in_a_binders_type_ranges_over_the_statement():
    assert run("let f (x : A) (y : A) : A = y\n:type f") == "forall X. X -> X -> X"


def test_polymorphic_recursion_on_a_nested_type():
    text = """
data Nest A = Flat A | Deep (Nest (Pair A A))
let rec depth = Flat _ -> 0 | Deep n -> 1 + depth n
:type depth
depth (Deep (Deep (Flat (Pair (Pair 1 2) (Pair 3 4)))))
"""
    assert run(text, types="strict") == "forall X. Nest X -> Nat\n2"


def test_the_interpreters_type_under_any_names():
    source = run(":info enact").split("let rec", 1)[1]
    renamed = re.sub(r"\b(enact1?|unblock|evalop|x\d?)\b", r"my_\1", source)
    assert run(f"let rec{renamed}\n:type my_enact", prelude=False, types="strict") == IDENTITY


def test_enactexp_is_refused_because_of_e():
    with pytest.raises(TypeCheckError, match="E has no principal type"):
        run(":type enactexp")


def test_the_disciplines():
    untyped = "let w = S I I\nw K"
    results = Interpreter().run(untyped)
    assert printed(results) == ["K K"]
    assert ["no type inferred" in each for each in remarks(results)] == [True, True]
    assert not remarks(Interpreter(types="off").run(untyped))
    for strict in ({"types": "strict"}, {"check": True}):
        with pytest.raises(TypeCheckError):
            run(untyped, **strict)


def test_a_false_annotation_is_an_error_unless_types_are_off():
    with pytest.raises(TypeCheckError):
        run("let n : Nat = K\nn")
    assert run("let n : Nat = K\nn", types="off") == "K"


def test_untyped_on_purpose():
    results = Interpreter().run("let w : untyped = S I I\nlet v = w K\nv")
    assert (printed(results), remarks(results)) == (["K K"], [])
    assert run("let w : untyped = S I I", check=True) == ""
    with pytest.raises(TypeCheckError, match="`w` has no type"):
        run("let w : untyped = S I I\nw", types="strict")


def test_annotations_do_not_change_the_combinator():
    annotated = "let rec f : forall X. X -> X = B (x : X) -> (f x : X) | x -> x\n:desugar f"
    assert run(annotated) == run("let rec f = B x -> f x | x -> x\n:desugar f")


def test_abbreviations_stay_folded():
    text = "type Endo A = A -> A\nlet twice : Endo (Endo A) = f -> x -> f (f x)\n:type twice"
    assert run(text) == "forall X. Endo (Endo X)"


@pytest.mark.parametrize("again", ["T X Y = A X Y | C", "T X Y = A Y X", "T X Y = A X Nat"])
def test_a_changed_declaration_makes_another_type(again):
    with pytest.raises(TypeCheckError, match="two types called T"):
        run(f"data T X Y = A X Y\nlet old = A 1 1\ndata {again}\n:type [old, A 1 1]")


def test_a_repeated_declaration_keeps_its_type():
    again = "data List T = Nil | Cons T (List T)\ntype Bool = forall A. A -> A -> A"
    assert run(f"{again}\nmap not (Cons (K : Bool) [true])", types="strict") == "[false, false]"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(1 : Nta)", "unknown type `Nta`"),
        ("(Nil : List)", "`List` takes 1 type argument"),
        ("data T = C X", "unknown type `X`"),
        ("data T = C | C", "declared twice"),
        ("data T = c", "capital letter"),
        ("data T = K", "built in"),
    ],
)
def test_bad_declarations(text, message):
    with pytest.raises(ScopeError, match=message):
        run(text)


def test_a_type_that_explodes_is_refused_but_the_term_still_runs(monkeypatch):
    monkeypatch.setattr("bfcalc.calculi.factor.types.metacontext.MAX_TYPE_NODES", 2000)
    doubling = "let a x = Pair x x in " + "let a x = a (a x) in " * 22 + "K S a"
    with pytest.raises(LimitError, match="types"):
        run(f":type {doubling}")
    assert run(doubling) == "S"


def test_a_chain_of_growing_types_is_given_up_with_one_warning():
    chain = "let d0 = K\n" + "".join(f"let d{n + 1} = K d{n}\n" for n in range(300))
    results = Interpreter().run(chain + ":size d300")
    assert printed(results) == ["301 operators"]
    assert ["500 nodes" in each for each in remarks(results)] == [True]


@pytest.mark.parametrize(
    "term",
    ["S (S (E K) (K K)) I", "x -> E K x K x", "x -> E Zero x 1 x", "S (S (E Nil) (K [])) I"],
)
def test_the_rule_for_e(term):
    assert run(f":type ({term} : forall U. U -> U)") == IDENTITY


def test_the_rule_for_e_takes_any_alternative_that_fits_once_the_test_has_passed():
    assert run(":type (E Zero : forall U. U -> Nat -> U -> U)") == "forall X. X -> Nat -> X -> X"


@pytest.mark.parametrize(
    "term", ["S (S (E K) (K S)) I", 'x -> E Zero x "a" x', "x -> E Zero x x 1", "x -> E x 0 1 x"]
)
def test_the_rule_for_e_refuses(term):
    with pytest.raises(TypeCheckError):
        run(f":type ({term} : forall U. U -> U)")


@pytest.mark.parametrize("name", ["unblock", "unquote"])
def test_the_printed_combinators(name):
    assert run(f":type ({run(f':desugar {name}')} : {IDENTITY})") == IDENTITY


@pytest.mark.parametrize("boolean", ["Bool", "(forall Z. Z -> Z -> Z)"])
@pytest.mark.parametrize(
    "text",
    [
        "let t : BOOL = K\nlet l = [t]\nmap not l",
        'let f (b : BOOL) = (x -> Pair (x 1 2) (x "a" "b")) b',
        "let f (p : Nat -> BOOL) = let xs = map p [1] in foldr and true xs",
        "let some = (Some : BOOL -> Option BOOL)",
        "let bs : List BOOL = [K]\nlet more : List BOOL = Cons (K I) bs",
        "data Endo A = Endo (A -> A)\nlet t : BOOL = K\nlet e : Endo BOOL = Endo (K t)",
    ],
)
def test_an_inline_forall_works_as_its_abbreviation_does(text, boolean):
    assert not remarks(Interpreter(types="strict").run(text.replace("BOOL", boolean)))


def test_written_parameters_are_not_folded():
    text = "let pick n a b = if leq n 0 then a else b\n:type pick\n:type [pick 0, add]"
    assert run(text) == "forall X. Nat -> X -> X -> X\nList (Nat -> Nat -> Nat)"


def test_a_folded_type_loses_no_use():
    text = "let zero = Zero -> K | _ -> K I\n:type zero\n:type [zero 0, add]"
    assert run(text) == "forall X. X -> Bool\nList (Nat -> Nat -> Nat)"


def test_recursion_does_not_make_an_outer_variable_polymorphic():
    assert (
        run("let g x = let rec y = (None -> x | _ -> y) x in y\ng None", types="strict") == "None"
    )


def test_deeply_nested_refinements_of_one_type_are_cheap():
    body = "None"
    for n in range(30):
        body = f"(Some x{n} -> {body} | e -> e) a"
    assert run(f":type a -> {body}") == IDENTITY


def test_cases_that_use_up_the_fuel_get_their_ml_type(monkeypatch):
    monkeypatch.setattr("bfcalc.calculi.factor.types.metacontext.MAX_TYPE_NODES", 500)
    term = "0"
    for _ in range(10):
        term = f"K 0 (Zero -> {term} | e -> e)"
    assert run(f":type Zero -> {term} | e -> e") == "Nat -> Nat"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("let k : forall X Y. X -> Y -> Y = x -> y -> x", "expected Y, but found X"),
        ("let f (x : K1) : V1 = x", "expected V1, but found K1"),
        ("let k : forall A. A -> A = x -> (y -> x : forall A. A -> A)", "expected A, but found A'"),
        ("let f : forall X. X -> X = x y -> y | x -> x", "expected X, but found Y"),
        ("let f (i : forall A. A -> A) : Nat = i", "expected Nat, but found forall A. A -> A"),
        (":type Cons x xs ys -> x", "`Cons` takes two arguments, but this pattern gives it three"),
        (":type Zero x -> x | _ -> K", "`Zero` takes no arguments, but this pattern gives it one"),
    ],
)
def test_message(text, message):
    with pytest.raises(TypeCheckError) as caught:
        run(text)
    assert caught.value.message == message


@pytest.mark.parametrize(
    ("term", "culprit"),
    [
        ('Pair (Cons I ids) (Pair (Cons (x -> x) ids) (Succ "a"))', '"a"'),
        ('Pair (Succ "a") (((b : Bool) -> b) true)', '"a"'),
        ("[1, true]", "true"),
    ],
)
def test_the_error_is_one_that_no_strategy_avoids(term, culprit):
    with pytest.raises(TypeCheckError) as caught:
        run(f"let ids : List (forall A. A -> A) = []\n:type {term}")
    assert caught.value.span.text == culprit


def local_types(text, monkeypatch):
    """The type of a statement, and of each of its variables by name."""
    found = {}

    def watched(workspace, *arguments):
        inference, printer = plain(workspace, *arguments), checking.type_printer(workspace)
        found[""] = printer.show(inference.statement())
        for variable in inference._context.local_types:
            found[variable.name] = printer.show(inference.type_of(variable))
        return inference

    interpreter, plain = Interpreter(), checking.inference
    interpreter.run("K")
    monkeypatch.setattr(checking, "inference", watched)
    interpreter.run(text)
    return found


@pytest.mark.parametrize(
    ("text", "types"),
    [
        (
            "let f a b = let swap x = Pair x a in swap b",
            {"": "forall X Y. X -> Y -> Pair Y X", "a": "X", "b": "Y", "x": "Z"}
            | {"swap": "forall Z. Z -> Pair Z X"},
        ),
        ("let f : forall A C. C -> A -> C = a -> b -> a", {"a": "Y", "b": "X"}),
        (
            "let rec m f = Nil -> Nil | Cons x xs -> Cons (f x) (m f xs)",
            {"m": "forall X Y. (X -> Y) -> List X -> List Y", "f": "X -> Y", "xs": "List X"},
        ),
        ("let f = Succ n -> (let m = n in m) | x -> x", {"n": "Nat", "m": "Nat", "x": "X"}),
    ],
)
def test_the_types_of_local_variables(text, types, monkeypatch):
    assert local_types(text, monkeypatch).items() >= types.items()
