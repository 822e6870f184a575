"""The lexer's short way with plain words and brackets agrees with each grammar's patterns."""

from collections import Counter
from random import Random

import pytest

from bfcalc import LANGUAGES
from bfcalc.core.lexing import END, Lexer
from bfcalc.core.spans import Source
from bfcalc.core.tables import build_tables

PIECES = [*"abzAZ_09vn", *" \n()[],", *" \n\t'\"\\λᵛé%.;:=->|#{@`/*"]


@pytest.mark.parametrize("grammar", [language.package for language in LANGUAGES.values()])
def test_every_place_has_the_token_that_the_patterns_find(grammar):
    tables = build_tables(grammar, ["statement"])
    lexer, random, kinds = Lexer(tables), Random(1), Counter()
    pieces = PIECES + sorted(tables.spellings.values())
    for _ in range(1500):
        source = Source("<input>", "".join(random.choices(pieces, k=8)))
        stop = random.randint(1, len(source.text))
        for start in range(stop):
            if source.text[start] not in " \n":
                ours, theirs = lexer.token(source, start, stop), lexer.matched(source, start, stop)
                assert (ours.kind, ours.text) == (theirs.kind, theirs.text), source.text[start:stop]
                kinds[ours.kind] += 1
    assert min(kinds[each] for each in ("NAME", "LPAR", END, *tables.keywords.values())) > 0


def test_blanks_are_passed_over_as_far_as_the_stop():
    lexer, source = Lexer(build_tables("factor", ["statement"])), Source("<input>", " \n K")
    word, end = lexer.token(source, 0, 4), lexer.token(source, 0, 2)
    assert (word.kind, word.start, end.kind, end.start) == ("NAME", 3, END, 2)
