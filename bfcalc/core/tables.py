"""Has Lark turn a grammar into LALR tables, as plain data that can be cached.

Importing Lark takes longer than most runs of bfcalc, so it is imported only to build them.
"""

from __future__ import annotations

import os
import re
import sys
from array import array
from typing import Any, NamedTuple

from bfcalc.core.files import package_folder


class Rule(NamedTuple):
    origin: int  # a column
    builder: str  # the method that makes its node; "" splices its children into the parent's
    kept: tuple[bool, ...]  # for each part from the last, whether it is more than punctuation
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
    # A state is the index of its row, which has for each symbol a state to go to, ~rule to
    # reduce, or 0 to refuse. No state has the first row, and unknown symbols have the first column.
    actions: array[int]
    columns: dict[str, int]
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
    symbols = sorted({_name(symbol) for row in table.states.values() for symbol in row})
    columns = {symbol: column for column, symbol in enumerate(symbols, 1)}
    rows = {state: (state + 1) * (len(columns) + 1) for state in table.states}
    actions = array("i", [0] * (len(rows) + 1) * (len(columns) + 1))
    for state, row in table.states.items():
        for symbol, (action, target) in row.items():
            is_shift = action.name == "Shift"
            actions[rows[state] + columns[symbol]] = rows[target] if is_shift else ~numbers[target]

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
        [_rule(rule, columns) for rule in lark.rules],
        actions,
        columns,
        {each: (rows[table.start_states[each]], rows[table.end_states[each]]) for each in starts},
    )


def _name(symbol: Any) -> str:
    """One object for each name makes the tables quicker to load and to search."""
    return sys.intern(str(symbol))


def _rule(rule: Any, columns: dict[str, int]) -> Rule:
    origin = _name(rule.origin.name)
    return Rule(
        columns[origin],
        str(rule.alias or ("" if origin.startswith("_") else origin)),
        tuple(not (part.is_term and part.filter_out) for part in reversed(rule.expansion)),
        bool(rule.options.expand1 and not rule.alias),
        any(not part.is_term and part.name.startswith("_") for part in rule.expansion),
    )
