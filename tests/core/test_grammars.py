"""The grammars, as Lark alone sees them, and the driver around its parser."""

import pytest
from lark import Lark
from lark.lexer import Lexer

from bfcalc import Interpreter, ParseError
from bfcalc.calculi import LANGUAGES
from bfcalc.core.settings import Settings
from bfcalc.core.source import read_source

from support import ROOT, run


class NoLexer(Lexer):
    """Lark's strict mode would need one more library to compare the terminals of its own lexer."""

    def __init__(self, _): ...
    def lex(self, *_): ...


def parser_of(name):
    return LANGUAGES[name].start(Settings(), lambda _: None).parser


@pytest.mark.parametrize("name", LANGUAGES)
def test_no_grammar_has_a_conflict(name):
    path = ROOT / "grammar" / f"{LANGUAGES[name].package.rpartition('.')[2]}.lark"
    starts = list(parser_of(name).starts)
    assert Lark.open(path, parser="lalr", lexer=NoLexer, start=starts, strict=True).rules


@pytest.mark.parametrize("path", sorted(ROOT.glob("prelude/*.bf")), ids=lambda path: path.name)
def test_lark_alone_reads_each_statement_of_a_library(path):
    ours, source = parser_of("bf"), read_source(str(path))
    stock = Lark.open(ROOT / "grammar/factor.lark", parser="lalr", start="statement")
    position, count = 0, 0
    while (position := ours.skip_gap(source, position)) < len(source.text):
        if source.text[position] == ":":
            position = source.text.index("\n", position)
            continue
        _, span = ours.parse(source, position, "statement", len(source.text))
        stock.parse(span.text)
        position, count = span.end, count + 1
    assert count > 3


def test_a_line_that_only_seems_to_end_a_statement_leaves_no_trace_in_it():
    assert run("let y = 1 in let f a b c = a + b + c in if f 1 2\n3 + 1 + 1 == 8\n|| false then 1 +"
               " 2 + f 1\n1\n1 else 0") == "6"  # fmt: skip


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("(\\x\n  y -- a comment\n\n  z. z) a b c", "c"),
        ("let a = p; -- \\ ;\n\n-- more\nf x\n  := x a in f g", "g p"),
    ],
)
def test_a_token_of_the_lambda_calculus_may_take_several_lines(text, value):
    assert run(text, "lambda") == value


def test_a_variable_of_forall_may_have_a_type_of_any_depth():
    said = run(":forall --cases 20 (x : List (List (List (List Nat)))). x == x")
    assert "20 cases passed" in said


def test_a_run_of_symbols_that_is_no_operator_is_named_whole():
    with pytest.raises(ParseError, match=r"there is no operator `<\*\*>`"):
        Interpreter().run("K <**> S")


def test_a_typed_numeral_in_a_pattern_runs():
    assert run("(function (0 : Nat) -> 1 | _ -> 0) 0") == "1"
