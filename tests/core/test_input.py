"""Sources as people have them, statement boundaries, and the slips that get named."""

import codecs

import pytest

from bfcalc import BfcalcError, FileError, Interpreter, ParseError

from support import printed, remarks, run

CLEAN = """\
-- café
let rec first =
  B x -> x
| x -> x
first 'K
"ﬁ’ “a”"
"""
EXPECTED = ["K", r'"\u{fb01}\u{2019} \u{201c}a\u{201d}"']
CODE, STRING = CLEAN.rsplit("\n", 2)[0] + "\n", CLEAN.rsplit("\n", 2)[1]

VARIANTS = {
    "plain": CLEAN.encode(),
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252 comment": CODE.encode("cp1252") + STRING.encode(),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "tabs": CLEAN.replace("  ", "\t").encode(),
    "no final newline": CLEAN.rstrip().encode(),
    "shebang": f"#!/usr/bin/env bfcalc\n{CLEAN}".encode(),
    "non-breaking spaces": (CODE.replace(" ", "\u00a0") + STRING).encode(),
    "zero-width spaces": (CODE.replace("first", "fir\u200bst") + STRING).encode(),
    "ligature in one place": CLEAN.replace("first '", "ﬁrst '").encode(),
    "curly quote": CLEAN.replace("'K", "’K").encode(),
    "prime": CLEAN.replace("'K", "′K").encode(),
    "arrows": CLEAN.replace("->", "→").encode(),
    "greek and accents": CLEAN.replace("x", "α")
    .replace("first", "pre\u0301", 1)
    .replace("first", "pré")
    .encode(),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_same_result_as_a_clean_file(tmp_path, variant):
    path = tmp_path / "script.bf"
    path.write_bytes(VARIANTS[variant])
    assert printed(Interpreter().load(path)) == EXPECTED


def test_curly_double_quotes_make_a_string():
    assert run("“a” ^ “b”") == '"ab"'


@pytest.mark.parametrize("content", [b"", b"\n\n", codecs.BOM_UTF8, b"-- nothing"])
def test_an_empty_file_does_nothing(tmp_path, content):
    (tmp_path / "empty.bf").write_bytes(content)
    assert Interpreter().load(tmp_path / "empty.bf") == []


@pytest.mark.parametrize("content", [b"\x7fELF\x02\x01\x01\x00" + bytes(range(256)), bytes(64)])
def test_a_binary_file_gets_one_line(tmp_path, content):
    (tmp_path / "binary.bf").write_bytes(content)
    with pytest.raises(FileError, match=r"^bfcalc: error: .* it is a binary file, not text$"):
        Interpreter().load(tmp_path / "binary.bf")


@pytest.mark.parametrize(
    ("text", "output"),
    [
        ("K\nS", "K\nS"),
        ("let f' x' = x'\nf' 1\nunquote'(K S K)", "1\nS"),
        ("K\n S\n F", "S"),
        ("K;; S ;;F;;", "K\nS\nF"),
        ("(K\n\nS\nK)", "S"),
        ("let x = 1\nin x", "1"),
        ("1\n+ 2", "3"),
        ("if true\nthen 1\nelse 2", "1"),
        ("let f = 0 -> 1\n\n-- more\n| n -> n\nf 5", "5"),
        (":assert 1 ==\n1\n:size K -- comment\n:size S;; K", "1 operator\n1 operator\nK"),
        ("S\n{- c -} K {- d\n-}", "S\nK"),
        ("{- a -}{- b -} S\n  {- c -} K", "S K"),
        ("3\n-2", "1"),
        (":import int\n3\n-2\n- 1", "3\n-3"),
        ("let rec f = g\nand g = K\nand true false", "false"),
        ("match 0 with\n0 -> K\nmatch 0\nwith _ -> S", "K\nS"),
        (":t K\n:si I", "forall X Y. X -> Y -> X\n3 operators"),
    ],
)
def test_where_statements_end(text, output):
    assert run(text) == output


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        ("x => x", "1:3", "write `->`"),
        ("let f = x -> f x", "1:14", "write `let rec f`"),
        ("let f =\n  let y = K\n  y", "2:3", "this `let` has no `in`"),
        ("let f = let y = K\nlet g = S", "1:9", "this `let` has no `in`"),
        ("if true then 1", "1:1", "this `if` has no `else`"),
        ("K (S (K K)\nS\n", "1:3", "this `(` is never closed"),
        ("K (S\nlet x = K", "1:3", "this `(` is never closed"),
        ("K (S\n:size K", "1:3", "this `(` is never closed"),
        ("[(K, S]", "1:2", "this `(` is never closed"),
        ("[(K]", "1:2", "this `(` is never closed"),
        ("let i = s k k", "1:9", "operators are upper case"),
        ("let u = unqoute", "1:9", "did you mean unquote?"),
        (":tpye K", "1:1", "did you mean :type?"),
        (":d", "1:1", "usage: :desugar t"),
        (":re", "1:1", "could be :reload or :require or :reset"),
        (":trace --quick K", "1:8", "no option --quick"),
        ("f = K", "1:1", "a definition starts with `let`"),
        ("let in = K", "1:5", "reserved word"),
        ("K ' = K", "1:3", "there is none"),
        ("let S = K", "1:5", "built in"),
        ('K "abc', "1:3", "never closed"),
        (r'"a\qb"', "1:3", "unknown escape"),
        (r"K \x. x", "1:3", "needs brackets"),
        ("[K; S]", "1:3", "commas separate"),
        ("K | S", "1:3", "no case before"),
        ("K §", "1:3", "U+00A7"),
        ("x x -> x", "1:3", "occurs twice"),
        ("B (K x y) -> x | z -> z", "1:4", "redex"),
        ("(x + y) -> x", "1:2", "cannot be part of a pattern"),
        ("let c = 'a'", "1:10", 'write the string "a"'),
        ("['1', ' ']", "1:2", 'write the string "1"'),
        (r"'\n'", "1:1", r'write the string "\n"'),
        ("K if true then 1 else 2", "1:3", "needs brackets"),
        ("if 1 = 2 then 1 else 2", "1:1", "write `==`"),
        ("1 < 2 < 3", "1:7", "do not chain"),
        (":assert 1 == 1 == true", "1:16", "do not chain"),
        ("1 /= 2", "1:3", "write `!=`"),
        ("(* note *) K", "1:1", "`{- ... -}`"),
        ("K {- {- -}", "1:3", "never closed"),
        ("[1..5]", "1:3", "`range`"),
        ("map (+ 1)", "1:6", "a section"),
        ("match 1, 2 with p -> p", "1:8", "a tuple needs brackets"),
        ("let x :: xs = [1]", "1:7", "needs brackets"),
        ("let f (x:xs) = x", "1:10", "write `x :: xs`"),
        ("let f x = y where y = x", "1:13", "no `where`"),
        ("let f : [Nat] = []", "1:9", "`List A`"),
        ("data T = A of Nat", "1:12", "fields follow it directly"),
        ("let x = 1 and y = 2", "1:11", "`let rec`"),
        ("let rec f = K and f = S", "1:19", "defined twice"),
        ("data A = X and C = X", "1:20", "declared twice"),
        ("let f = function 0 | 1 -> 1", "1:18", "one pattern"),
        ("let f = function n when n > 0 -> 1", "1:18", "`p if c -> s`"),
        ("let f x = case x of\n  0 -> 1\n  n -> n", "3:3", "starts with `|`"),
        ("let f = function\n  0 -> if K then 1 else 2\n  n -> n", "3:3", "starts with `|`"),
        ("let (::) = K", "1:6", "cannot be redefined"),
        ("let x : Int = 1", "1:9", "`:import int` defines it"),
        ("let x : Widget = 1", "1:9", "declare a type with `data`"),
        ("-1", "1:1", "`:import int`"),
        ("1000001", "1:1", "`:import int`"),
        ("type (0) = String", "1:12", "numerals cannot stand for"),
    ],
)
def test_a_slip_is_named_and_located(text, place, message):
    with pytest.raises(BfcalcError) as caught:
        run(text)
    assert str(caught.value.span) == f"<input>:{place}"
    assert message in str(caught.value)


def test_lower_case_operators_are_noticed_in_an_expression():
    assert "operators are upper case" in remarks(Interpreter().run("s k k x"))[0]
    assert remarks(Interpreter().run("F K s t")) == ["note: s, t are free variables"]


def test_a_long_line_is_shown_around_the_error():
    with pytest.raises(ParseError) as caught:
        run("K " * 5000 + "?" + " K" * 5000)
    _, line, caret = str(caught.value).splitlines()
    assert len(line) < 120
    assert line[caret.index("^")] == "?"
