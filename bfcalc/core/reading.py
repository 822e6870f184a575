"""One statement on its way through Lark's interactive parser."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from itertools import tee
from typing import Any

import lark
from lark import Lark, Tree, UnexpectedToken
from lark.parsers.lalr_interactive_parser import InteractiveParser

from bfcalc.core.lexing import END, Token
from bfcalc.core.recursion import Rec, unwind
from bfcalc.core.spans import Source, Span

BRACKETS = {"(": ")", "[": "]", "⌈": "⌉"}
# How each bracket changes the number of brackets that are open.
NESTING = dict.fromkeys(BRACKETS, 1) | dict.fromkeys(BRACKETS.values(), -1)


class Reading:
    """`read` has the tokens that the parser has taken, and `unread` gives the rest."""

    def __init__(self, grammar: Lark, start: str, tokens: Iterator[Token]) -> None:
        self.start = start
        self.read: list[Token] = []
        (self.unread,) = tee(tokens, 1)
        self._grammar = grammar
        self._parser = self._replayed()
        self._open_brackets = 0
        self._has_tried_to_end = False

    def following(self) -> Iterator[Token]:
        """Looks ahead, past the token that is being decided on."""
        return copy(self.unread)

    @property
    def depth(self) -> int:
        return len(self._parser.parser_state.state_stack)

    def may_take(self, kind: str) -> bool:
        """A quick test. LALR merges states, so it may allow a token that closes something else."""
        return kind in self._parser.choices()

    def expected(self) -> set[str]:
        """Exactly the kinds of token that can come next."""
        return set(self._parser.accepts())

    def take(self, token: Token) -> bool:
        """Feeds the token to the parser, and says whether the grammar allows it here."""
        try:
            self._parser.feed_token(_for_lark(token))
        except UnexpectedToken:
            return False
        self.read.append(token)
        self._open_brackets += NESTING.get(token.text, 0)
        return True

    def finished(self) -> Tree[lark.Token] | None:
        """The parse tree, if the statement can end here."""
        if self._open_brackets or not self.may_take(END):
            return None
        try:
            tree: Tree[lark.Token] = self._parser.copy(deepcopy_values=False).feed_eof()
        except UnexpectedToken:
            self._has_tried_to_end = True
            return None
        # A copy shares its half-built trees with the original, so a failed try may have added to
        # them. Parsing once more at the end costs less than copying the trees for each try.
        return self._replayed().feed_eof() if self._has_tried_to_end else tree

    def _replayed(self) -> InteractiveParser:
        parser = self._grammar.parse_interactive(start=self.start)
        for token in self.read:
            parser.feed_token(_for_lark(token))
        return parser

    def syntax(self, tree: Tree[lark.Token], source: Source, builder: object) -> Any:
        """Calls the builder's method for each node of the tree, from the leaves up."""
        token_at: dict[int | None, Token] = {token.start: token for token in self.read}

        def built(node: Tree[lark.Token]) -> Rec[Any]:
            parts = []
            for child in node.children:
                if isinstance(child, Tree):
                    parts.append((yield built(child)))
                else:
                    parts.append(token_at[child.start_pos])
            place = node.meta
            span = None if place.empty else Span(source, place.start_pos, place.end_pos)
            return getattr(builder, node.data)(span, *parts)

        return unwind(built(tree))


def _for_lark(token: Token) -> lark.Token:
    return lark.Token(token.kind, "", start_pos=token.start, end_pos=token.end)
