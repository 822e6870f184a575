"""Loads a grammar as a Lark parser, which is built once and then saved in the cache."""

from __future__ import annotations

import os
from functools import cache
from io import BytesIO

import lark
from lark import Lark

from bfcalc.core.cache import cached
from bfcalc.core.files import package_folder


@cache
def load_grammar(name: str, starts: tuple[str, ...]) -> Lark:
    """The LALR parser of grammar/NAME.lark, for those start symbols."""

    def saved_parser() -> bytes:
        saved = BytesIO()
        Lark.open(
            os.path.join(package_folder("bfcalc.grammar"), f"{name}.lark"),
            parser="lalr",
            lexer="basic",
            start=list(starts),
            propagate_positions=True,
            maybe_placeholders=False,
        ).save(saved)
        return saved.getvalue()

    inputs = ["bfcalc.grammar", "bfcalc.core"]
    saved = cached(f"{name}-parser", inputs, saved_parser, key=(starts, lark.__version__))
    return Lark.load(BytesIO(saved))
