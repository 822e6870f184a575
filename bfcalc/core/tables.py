"""Has Lark turn a grammar into LALR tables, as plain data that can be cached.

Importing Lark takes longer than most runs of bfcalc, so it is imported only to build them.
"""

from __future__ import annotations

import os
import re
import sys
from typing import Any

from bfcalc.core.files import package_folder
from bfcalc.core.records import NamedTuple


class Rule(NamedTuple):
    origin: str
    length: int
    builder: str  # the method that makes its node; "" splices its children into the parent's
    kept: tuple[int, ...]  # positions of the children that are not punctuation
    passes_through: bool  # a `?rule`, which stands for its child if it has only one
    splices: bool  # whether a child is a `_rule` or a repetition, which stands for its own children


class Tables(NamedTuple):
    # An empty group follows each terminal with many spellings, and names it. Were the group around
    # it, the regex engine could not dismiss it by its first character.
    token_pattern: str
    keywords: dict[str, str]  # text -> terminal, for words that would otherwise be names
    spellings: dict[str, str]  # terminal -> text, for terminals that have just one
    ignored: frozenset[str]
    rules: list[Rule]
    actions: list[dict[str, int]]  # by state and symbol: a state to go to, or ~rule to reduce
    starts: dict[str, tuple[int, int]]  # start symbol -> its first and its accepting state


def build_tables(grammar: str, starts: list[str]) -> Tables:
    from lark import Lark
    from lark.lexer import Lexer

    class NoLexer(Lexer):
        def __init__(self, _: object) -> None: ...
        def lex(self, *_: object) -> Any: ...

    path = os.path.join(package_folder("bfcalc.grammar"), f"{grammar}.lark")
    # `strict` turns every shift/reduce conflict into an error.
    lark = Lark.open(
        path, parser="lalr", lexer=NoLexer, start=starts, strict=True, maybe_placeholders=False
    )
    table = lark.parse_interactive("", starts[0]).parser_state.parse_conf.parse_table
    numbers = {rule: number for number, rule in enumerate(lark.rules)}
    actions = [
        {
            _name(symbol): target if action.name == "Shift" else ~numbers[target]
            for symbol, (action, target) in table.states[state].items()
        }
        for state in range(len(table.states))
    ]

    terminals = sorted(
        lark.terminals, key=lambda each: (-each.priority, -each.pattern.max_width, each.name)
    )
    spellings = {_name(t.name): t.pattern.value for t in terminals if t.pattern.type == "str"}
    patterns = [t.pattern.to_regexp() for t in terminals if t.name not in spellings]
    keywords = {
        text: name
        for name, text in spellings.items()
        if any(re.fullmatch(pattern, text) for pattern in patterns)
    }
    return Tables(
        "|".join(
            f"(?:{t.pattern.to_regexp()})" + ("" if t.name in spellings else f"(?P<{t.name}>)")
            for t in terminals
            if t.name not in keywords.values()
        ),
        keywords,
        spellings,
        frozenset(map(str, lark.ignore_tokens)),
        [_rule(rule) for rule in lark.rules],
        actions,
        {start: (table.start_states[start], table.end_states[start]) for start in starts},
    )


def _name(symbol: Any) -> str:
    """One object for each name makes the tables quicker to load and to search."""
    return sys.intern(str(symbol))


def _rule(rule: Any) -> Rule:
    origin = _name(rule.origin.name)
    return Rule(
        origin,
        len(rule.expansion),
        str(rule.alias or ("" if origin.startswith("_") else origin)),
        tuple(i for i, part in enumerate(rule.expansion) if not (part.is_term and part.filter_out)),
        bool(rule.options.expand1 and not rule.alias),
        any(not part.is_term and part.name.startswith("_") for part in rule.expansion),
    )
