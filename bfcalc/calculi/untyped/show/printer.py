"""From terms to text that reads back as the same term.

A binder keeps its name unless that would capture something in its body. To tell without walking
each body again, the text is first laid out as a row of pieces with the names left open.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Container, Iterator
from itertools import count

from bfcalc.calculi.untyped.notation import (
    COMPACT,
    DE_BRUIJN,
    LONGEST_GLUED,
    RESERVED,
    free_index,
    letters,
)
from bfcalc.calculi.untyped.terms import App, Free, Lam, Meter, Named, Run, Term, Var
from bfcalc.core.layout import Cat, Doc, Marked, length, render
from bfcalc.core.limits import MAX_DESUGARED_NODES, tick
from bfcalc.core.settings import Settings


class Quoted(Term):
    """For printing only: the representation of `body`."""

    def __init__(self, body: Term) -> None:
        self.body = body


class Highlighted(Term):
    """For printing only: the redex of a trace."""

    def __init__(self, body: Term) -> None:
        self.body = body
        self.reach = body.reach


# Chooses how a subterm is shown. A `Named` that it returns is shown by its name.
Folder = Callable[[Term], Term]

# Where a subterm stands, which decides its brackets.
_ALONE, _FUNCTION, _ARGUMENT = range(3)


_HOPELESS = 10**11  # a size that runs cannot account for, so there is no need to count up to it


class _Name:
    """A binder or a global name, with the positions in the row where it is used."""

    __slots__ = ("end", "start", "text", "uses")

    def __init__(self, text: str, start: int = 0) -> None:
        self.text = text
        self.start = self.end = start
        self.uses: list[int] = []

    def is_used_in(self, binder: _Name) -> bool:
        first = bisect_left(self.uses, binder.start)
        return first < len(self.uses) and self.uses[first] < binder.end


class _Group:
    """Opens a part of the row, or closes one and says what to make of it."""

    def __init__(self, close: Callable[[Doc], Doc] | None = None) -> None:
        self.close = close


class Printer:
    """Compact notation must know the `defined` names, so as not to spell one with variables.

    `dot` is what ends the variables of an abstraction.
    """

    def __init__(
        self, fold: Folder, raw: bool, settings: Settings, defined: Container[str], dot: str = ". "
    ) -> None:
        self._fold = fold
        self._raw = raw
        self._unicode = settings.unicode
        self._notation = settings.notation
        self._defined = defined
        self._dot = "." if settings.notation == COMPACT else dot
        self._meter = Meter("the term to print", max(MAX_DESUGARED_NODES, 2 * settings.cutoff))
        self._row: list[str | _Name | _Group] = []
        self._binders: list[_Name] = []  # all of them, in the order of the text
        self._open: list[_Name] = []
        self._globals: dict[str, _Name] = {}
        # What is still to be laid out, last first. None ends the innermost open binder.
        self._pending: list[tuple[Term, int] | str | _Group | None] = []

    def layout(self, term: Term) -> Doc:
        pending, row = self._pending, self._row
        if self._raw and term.size > _HOPELESS:
            self._meter.expect(term.size)
        pending.append((term, _ALONE))
        while pending:
            task = pending.pop()
            if isinstance(task, tuple):
                self._meter.add()
                self._lay_out(self._fold(task[0]), task[1])
            elif task is None:
                self._open.pop().end = len(row)
            else:
                row.append(task)
        if self._notation != DE_BRUIJN:
            self._choose_names()
        if self._notation == COMPACT:
            self._close_up()
        return self._assemble()

    def _lay_out(self, term: Term, place: int) -> None:
        row, pending = self._row, self._pending
        if self._notation == DE_BRUIJN and (index := self._index(term)):
            row.append(str(index))
        elif isinstance(term, Var):
            self._use(self._open[-1 - term.index])
        elif isinstance(term, Free | Named):
            if term.name not in self._globals:
                self._globals[term.name] = _Name(term.name)
            self._use(self._globals[term.name])
        elif isinstance(term, App):
            self._bracket(place == _ARGUMENT)
            pending += ((term.argument, _ARGUMENT), " ", (term.function, _FUNCTION))
        elif isinstance(term, Lam):
            self._bracket(place != _ALONE)
            self._abstraction(term)
        elif isinstance(term, Run):
            self._bracket(place == _ARGUMENT)
            times = term.count - 1
            row.append(_Group())
            pending += (_Group(lambda doc: _repeated(doc, times)), ")", _Group())
            pending.append((App(term.function, term.argument), _ALONE))
            pending += (_Group(lambda doc: _repeated(doc, times)), "(", " ")
            pending.append((term.function, _FUNCTION))
        elif isinstance(term, Quoted):
            row.append("⌈" if self._unicode else "'")
            pending += ("⌉", (term.body, _ALONE)) if self._unicode else [(term.body, _ARGUMENT)]
        elif isinstance(term, Highlighted):
            row.append(_Group())
            pending += (_Group(Marked), (term.body, place))

    def _abstraction(self, term: Term) -> None:
        row, is_compact = self._row, self._notation == COMPACT
        sign = "λ" if self._unicode else "\\"
        row.append(sign)
        while isinstance(term, Lam):
            binder = _Name(_one_letter(term.name) if is_compact else term.name, len(row))
            self._binders.append(binder)
            self._open.append(binder)
            self._pending.append(None)
            term = self._fold(term.body)
            is_last = self._raw or not isinstance(term, Lam)
            if self._notation == DE_BRUIJN:
                row.append(sign if not is_last else "" if isinstance(term, Lam) else " ")
            else:
                row += (binder, self._dot if is_last else " ")
            if is_last:
                break
            self._meter.add()
        self._pending.append((term, _ALONE))

    def _index(self, term: Term) -> int | None:
        """Outside every lambda a number is a numeral, so there a free index keeps its name."""
        if isinstance(term, Free) and self._open and (beyond := free_index(term.name)):
            return len(self._open) + beyond
        return term.index + 1 if isinstance(term, Var) else None

    def _use(self, name: _Name) -> None:
        name.uses.append(len(self._row))
        self._row.append(name)

    def _bracket(self, needed: bool) -> None:
        if needed:
            self._row.append("(")
            self._pending.append(")")

    def _choose_names(self) -> None:
        """Only the innermost holder of a name can be used in a body, so only it can be captured."""
        holders = {text: [name] for text, name in self._globals.items()}
        renamed: dict[str, list[_Name]] = {}
        for binder in self._binders:
            wanted = binder.text
            for text in variants(wanted, len(_still_open(renamed, wanted, binder))):
                holder = _still_open(holders, text, binder)
                if not (holder and holder[-1].is_used_in(binder)):
                    break
            binder.text = text
            holder.append(binder)
            if text != wanted:
                renamed[wanted].append(binder)

    def _close_up(self) -> None:
        """Drops each space that stands between brackets and variables and is not needed."""
        row = self._row
        space = None  # where it is, if one follows `word`
        word = ""  # the variables glued so far, or `)`, or nothing that may be glued to
        is_quoted = False
        for at, piece in enumerate(row):
            tick()
            if isinstance(piece, _Group):
                continue
            if piece == " ":
                space = at
                continue
            text = piece if isinstance(piece, str) else piece.text
            is_variable = text[0].islower() and letters(text) == [text] and not is_quoted
            if space is not None and word and (is_variable or text == "("):
                if is_variable and word != ")":
                    if self._can_glue(word, text):
                        row[space], text = "", word + text
                else:
                    row[space] = ""
            word = text if is_variable or text == ")" else ""
            space, is_quoted = None, text == "'"

    def _can_glue(self, word: str, variable: str) -> bool:
        glued = word + variable
        is_taken = glued in self._defined or glued in RESERVED
        return not is_taken and len(glued) < LONGEST_GLUED and letters(glued)[-1] == variable

    def _assemble(self) -> Doc:
        groups: list[list[Doc]] = [[]]
        words: list[str] = []
        for piece in self._row:
            if isinstance(piece, _Group):
                groups[-1].append("".join(words))
                words.clear()
                if piece.close is None:
                    groups.append([])
                else:
                    inner = Cat(*groups.pop())
                    groups[-1].append(piece.close(inner))
            else:
                words.append(piece if isinstance(piece, str) else piece.text)
        return Cat(*groups[0], "".join(words))


def variants(name: str, taken: int = 0) -> Iterator[str]:
    """x, x', x'', x'3 and so on, skipping `taken` of them after the first."""
    yield name
    for primes in count(taken + 1):
        yield name + ("'" * primes if primes < 3 else f"'{primes}")


def _one_letter(name: str) -> str:
    first = letters(name)[0]
    return "x" if first[0].isdigit() else first


def _still_open(table: dict[str, list[_Name]], text: str, binder: _Name) -> list[_Name]:
    """The names under `text` whose scope holds the binder. A global's scope has no end."""
    names = table.setdefault(text, [])
    while names and 0 < names[-1].end <= binder.start:
        names.pop()
    return names


def _repeated(doc: Doc, times: int) -> Doc:
    """By doubling, so that a long run costs little until it is written."""
    parts: list[Doc] = []
    while times:
        if length(doc) < 4096:
            doc = render(doc)
        if times & 1:
            parts.append(doc)
        doc, times = Cat(doc, doc), times >> 1
    return Cat(*parts)
