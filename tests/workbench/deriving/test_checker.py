"""Each relation's verdicts, and what is said of a wrong step."""

import pytest

from bfcalc import BfcalcError, EvaluationError, Interpreter, LimitError, ParseError

from support import ROOT, run

OMEGA = r"((\x. x x) (\x. x x))"
GROWING = r"((\x. x x x) (\x. x x x))"

HOLDS = {
    "bf": [
        "S K K B\n  =b> K B (K B)\n  =b> B",
        "S K K B\n=b> K B (K B)\n=b> B",
        "Y f =b> f (Y f) =b> f (f (Y f)) <b= f (Y f) <*= Y f",
        "F K s t =b> s",
        "F (K a) s t =b> t K a",
        "E K K s t =b> s",
        "E K (I K) s t =n> E K K s t",
        "E K S s t =b> t",
        "I x =b> x",
        "I x =b> K x (K x)",
        "I x =d> S K K x",
        "(x -> K x x) =a> (y -> K y y)",
        "true a b =b> a",
        "K (I a) (I b) =b> K (I a) b =n> I a",
        "K (I a) (I b) =p> K a (I b) =p> K a b =p:s> a",
        "Y f =p> f (Y f)",
        "2 + 2 =b> Succ (1 + 2) =b> Succ (Succ (add 0 2)) =b> 4",
        "add 1 =b> n -> Succ (add 0 n)",
        "1000000 + I 0 =b> 1000000 + 0",
        "sum [1] =*> fold [1] =b> add 1 (fold []) =b> add 1 0",
        "sum [I 1] =*> fold [I 1] =b> fold [K 1 (K 1)] <b= fold [I 1]",
        "sum [I 1] =*> fold [K 1 (K 1)]",
        "sum (map I [1, 2]) =*> fold (Cons (K 1 (K 1)) (fold [2]))",
        "sum (map f [1]) =*> fold (fold [1])",
        "3 - 1 =*> (n -> let rec less = 0 -> 3 | Succ k -> pred (less k) in less n) 1",
        "fact 4 =*> 4 * fact 3 =*> 4 * 6 =~> 24",
        "fact 7 =*> 5040",
        "fact 2 =n*> 2",
        "fact 2 =p*> 2",
        "K a (Y I) =*> a",
        "unquote 'unquote =*> unquote",
        "K add B =b:w> add",
        "K (K (I a)) B =b:h> K (I a)",
    ],
    "lambda": [
        r"(\x y. x) y =b> \z. y",
        r"\x. x =a> \y. y =d> I",
        r"I a =d> (\x. x) a =b> a",
        "I a =n> a",
        r"K (I a) =p> K a =p> \y. a",
        r"\x. f x =e> f <e= \y. f y",
        rf"{OMEGA} =b> {OMEGA}",
        rf"K a {GROWING} =*> a",
        rf"(\x. I a) {GROWING} =*> I a",
        r"Y f =*> f ((\x. f (x x)) (\x. f (x x))) <*= f (Y f)",
        "pow 2 20 =*> 1048576",
        "mul 2 3 =p*> 6",
        "6 <n*= mul 2 3",
        r"(\x y. x) (I a) =b:w> \y. I a",
        r"(\x. x) (\y. y (I a)) =b:h> \y. y (I a)",
    ],
}

WRONG = {
    "bf": [
        ("S K K B =b> B", "two steps, not one", "K B (K B)"),
        ("2 + 2 =b> 4", "three steps, not one", "Succ (add 1 2)"),
        ("fact 3 =b> 6", "more than one step", "`=*>`"),
        (
            "K (K a b) (K c d) =b> c",
            "does not give this term",
            "K a b\n  K a (K c d)\n  K (K a b) c",
        ),
        ("K a =b> a", "the term before has no redex", ""),
        ("F (K a b) s t =b> t (K a) b", "does not give", "F a s t"),
        ("a =b> K a b", "the other way", "`<b=`"),
        ("K a b <*= a", "the other way", "`=*>`"),
        ("true a b =b> K a b", "nothing is reduced", "`=d>`"),
        ("K a b =d> a", "a reduction step", "`=b>`"),
        ("K a b =e> a", "no eta rule", ""),
        ("K (I a) b =n> K a b", "normal order takes another redex", "I a"),
        ("K (I a) b =p> I a", "applicative order takes another redex", "K a b"),
        ("fact 5 =*> 121", "different normal forms", "before: 120\nafter:  121"),
        ("1 + 2 =*> 2 + 1", "no sequence of steps", ""),
        ("Y f =*> g", "no sequence of steps", ""),
        ("2 + 2 =~> 5", "the wrong normal form", "4"),
        ("I (I a) =~> I a", "not a normal form", "a"),
        ("K add B =~> add", "has no normal form", ""),
        ("K (K (I a)) B =b:w> K (I a)", "not a weak normal form", "K a"),
        ("K (I a) B =b:h> I a", "not a head normal form", "a"),
        ("sum [1, 2] =*> fold [2]", "different normal forms", "before: 3\nafter:  2"),
        ("sum [1] =*> folder [1]", "no sequence of steps", ""),
    ],
    "lambda": [
        (r"(\x y. x) y =b> \y. y", "`y` was captured", r"\y'. y"),
        (r"\y. (\x y. x y) y =n> \y y. y y", "`y` was captured", ""),
        (r"\x. y =a> \y. y", "`y` was captured", ""),
        (r"(\x x. x) a =b> \x. a", "does not give", r"\x. x"),
        (r"(\x y. x) a b =b> a", "two steps", r"(\y. a) b"),
        ("I a =b> a", "`I` must be unfolded first", r"=d> (\x. x) a"),
        (r"(\x. x) (\x y. x) =b> K", "folds a definition", r"\x y. x"),
        (r"I =a> \x. x", "folds a definition", "`=d>`"),
        (r"\x. f x =b> f", "an eta step", "`=e>`"),
        (r"\x. x x =e> x", "no eta redex", ""),
        ("Y f =*> f (Y f)", "no sequence of steps", ""),
        (f"{OMEGA} =*> y", "no sequence of steps", ""),
        (f"K a {OMEGA} =p*> a", "applicative order never reaches", "round a loop"),
        ("K (I a) b =n*> K a b", "normal order never reaches", "it ends at\n  a"),
        ("mul 2 3 =*> 7", "different normal forms", "before: 6"),
        (r"(\x. x) (f (I a)) =b:w> f (I a)", "not a weak normal form", "f a"),
        (r"(\x y. x) (I a) =b:h> \y. I a", "not a head normal form", ""),
    ],
}


def cases(table):
    return [(lang, case) for lang, listed in table.items() for case in listed]


@pytest.mark.parametrize(("lang", "steps"), cases(HOLDS))
def test_a_right_derivation_prints_nothing(lang, steps):
    assert Interpreter(lang).run(f":derive {steps}") == []


@pytest.mark.parametrize(("lang", "case"), cases(WRONG))
def test_a_wrong_step_is_explained(lang, case):
    steps, reason, hint = case
    with pytest.raises(EvaluationError) as raised:
        Interpreter(lang).run(f":derive {steps}")
    assert raised.value.message.startswith("step 1 is wrong: ")
    assert reason in raised.value.message
    assert hint in raised.value.hint


def test_the_error_is_at_the_wrong_step():
    with pytest.raises(EvaluationError, match="step 2 is wrong") as raised:
        run(":derive S K K B\n  =b> K B (K B)\n  =b> K\n  =b> S")
    assert (raised.value.span.line, raised.value.span.text) == (3, "=b> K")


def test_a_misspelt_name_is_noted_only_if_a_step_is_wrong():
    with pytest.raises(EvaluationError) as raised:
        Interpreter().run(":derive fakt 1 =*> fakt 1 =*> 1")
    assert ["did you mean fact" in each.text for each in raised.value.results] == [True]
    with pytest.raises(EvaluationError) as raised:
        Interpreter().run(":derive sum [1] =*> fold [1] =b> 7")
    assert raised.value.results == []


@pytest.mark.parametrize(
    ("lang", "steps"),
    [
        ("lambda", f"{GROWING} =*> y"),
        ("lambda", f"{GROWING} =n*> I y"),
        ("lambda", f"{OMEGA} =~> y"),
        ("lambda", "pow 2 12 =p*> 4096"),
        ("bf", "S I I (S I I) =*> K"),
        ("bf", "fact 7 =~> 5040"),
    ],
)
def test_a_search_that_reaches_its_limit_does_not_call_the_step_wrong(lang, steps):
    with pytest.raises(LimitError, match="could not decide step 1") as raised:
        run(f":derive {steps}", lang, steps=100)
    assert raised.value.exit_status == 3


def test_a_search_has_a_limit_of_its_own(monkeypatch):
    monkeypatch.setattr("bfcalc.workbench.deriving.relations.FULL_EFFORT", 1000)
    with pytest.raises(LimitError, match="the search reached its limit"):
        run(f":derive {GROWING} =*> I y", "lambda")


def test_a_name_that_was_redefined_does_not_match_its_old_meaning():
    assert run("let add = mul\n:trace --derive 1 + 1").endswith("Succ (add' 0 1)")
    with pytest.raises(EvaluationError):
        run("let add = mul\n:derive 1 + 1 =b> Succ (add 0 1)")


def test_the_papers_chains_hold_with_its_local_functions_written_out():
    """The example matches those by name. Here they are combinators like any other."""
    chains = (ROOT / "docs/examples/chains.bf").read_text(encoding="utf-8")
    first, second = chains.split("---- Section 6.3")
    run(
        "let enact1 = B K x2 x1 -> enactSK (K x2 x1) | B S x3 x2 x1 -> enactSK (S x3 x2 x1)"
        f" | x1 -> x1\n{first}"
    )
    run(
        "let evalop = x -> unblock (enactexp x)\n"
        "let enact1 = B Y x1 -> enactexp (x1 (B Y x1)) | B K x2 x1 -> enactexp (K x2 x1)"
        " | B S x3 x2 x1 -> enactexp (S x3 x2 x1) | B F x3 x2 x1 -> enactexp (F (evalop x3) x2 x1)"
        " | B E x4 x3 x2 x1 -> enactexp (E (evalop x4) (evalop x3) x2 x1) | x1 -> x1\n"
        f"-- {second}"
    )


@pytest.mark.parametrize(
    ("text", "wrong"),
    [
        (":derive K a b\n  =b> b", ["=b> b"]),
        (":derive K a b =*> K b a =b> a", ["=b> a"]),
        (":derive K a b =*> b", []),
        (":derive sum [1] =*> fold [1] =b> add 1 (fold []) =b> 1 + 0 =b> 7", ["=b> 7"]),
    ],
)
def test_a_check_takes_only_the_single_steps(text, wrong):
    found = Interpreter().check(text)
    assert [each.span.text for each in found if isinstance(each, BfcalcError)] == wrong


@pytest.mark.parametrize("lang", ["bf", "lambda"])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (":derive K a b", "a step must follow"),
        (":derive K a b => a", "starts with a relation"),
        (":derive K a b =x> a", "`=x>` is not a relation"),
        (":derive a <b:s= K a b", "is not a relation"),
        ("K a b =b> a", "is a step of a derivation"),
        ("=*> a", "is a step of a derivation"),
    ],
)
def test_slips(lang, text, message):
    with pytest.raises(ParseError, match=message):
        run(text, lang)


def test_what_looks_like_a_relation_elsewhere_keeps_its_meaning():
    assert run("let above a b =a>b\nlet below a b =a<b\n[above 2 1, below 2 1]") == "[true, false]"


def test_the_short_prefixes_still_desugar():
    assert run(":d x -> x\n:de x -> x\n:der K =a> K") == "S K K\nS K K"


@pytest.mark.parametrize("text", [":derive a =b> a", ":trace --derive a"])
def test_the_other_calculi_have_no_derivations(text):
    with pytest.raises(BfcalcError, match="derivations work in"):
        run(text, "archon")
