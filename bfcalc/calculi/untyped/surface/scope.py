"""What a name means: the nearest binder, else a definition, else a numeral, else a free variable.

In de Bruijn notation a number under a lambda is an index instead.
"""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum, auto
from string import ascii_lowercase

from bfcalc.calculi.untyped import notation
from bfcalc.calculi.untyped.notation import COMPACT, DE_BRUIJN, is_number
from bfcalc.calculi.untyped.surface import misreadings
from bfcalc.calculi.untyped.surface.hints import hint
from bfcalc.calculi.untyped.surface.syntax import Name
from bfcalc.calculi.untyped.terms import Free, Named, Term, Var, church
from bfcalc.core.errors import ScopeError, did_you_mean
from bfcalc.core.limits import MAX_NUMERAL, numeral_value
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding, LocalUse, Workspace

_NEARBY = 20  # the binders that a hint considers
_HINTED = 5  # the free variables for which one is sought
_NAMES_FOR_NAMELESS = "xyz" + ascii_lowercase[:-3]


class Definition(Binding):
    def __init__(self, name: str, body: Term) -> None:
        super().__init__(name)
        self.term = Named(name, body)


def defined(scope: Mapping[str, Binding], name: str) -> Named | None:
    binding = scope.get(name)
    return binding.term if isinstance(binding, Definition) else None


class By(Enum):
    """What binds a name."""

    LAMBDA = auto()
    DOTLESS_LAMBDA = auto()
    LET = auto()
    LET_REC = auto()  # in its own right side
    EQUATION = auto()  # likewise, in case it turns out to be recursive


class Binder:
    __slots__ = ("by", "inlined", "level", "name", "value")

    def __init__(self, name: str, by: By, level: int, value: Term | None) -> None:
        self.name = name  # "" if only an index can refer to it
        self.by = by
        self.level = level
        self.value = value  # for a `let`
        self.inlined = False  # whether `value` has had the `let`s around it put in

    @property
    def printed_name(self) -> str:
        return self.name or _NAMES_FOR_NAMELESS[self.level % len(_NAMES_FOR_NAMELESS)]


class Scope:
    """For one statement. Only an expression `may_be_open`."""

    def __init__(self, workspace: Workspace, may_be_open: bool) -> None:
        self.binders: list[Binder] = []
        self.lambdas: list[Binder] = []  # those of them that an index counts
        self.definitions: dict[str, Binding] = {}  # the statement's own
        self.used: set[Binder | Named] = set()
        self._workspace = workspace
        self._notation = workspace.settings.notation
        self._may_be_open = may_be_open
        self._visible: dict[str, list[Binder]] = {}
        self._free: dict[str, Free] = {}
        self._free_as_written: list[str] = []
        self._free_hint = ""
        self._numeral: int | None = None  # the last one
        self._has_warned = False

    def bind(self, name: str, by: By, value: Term | None = None) -> Binder:
        binder = Binder(name, by, len(self.binders), value)
        self.binders.append(binder)
        self._visible.setdefault(name, []).append(binder)
        if by in (By.LAMBDA, By.DOTLESS_LAMBDA):
            self.lambdas.append(binder)
        return binder

    def unbind(self) -> Binder:
        binder = self._visible[self.binders.pop().name].pop()
        if self.lambdas and self.lambdas[-1] is binder:
            self.lambdas.pop()
        return binder

    def find(self, name: str) -> Binder | Named | None:
        if binders := self._visible.get(name):
            return binders[-1]
        return defined(self.definitions, name) or defined(self._workspace.scope, name)

    def variables(self, words: list[str]) -> list[str]:
        """Those that a lambda binds."""
        if self._notation == COMPACT:
            return [letter for word in words for letter in notation.letters(word)]
        return words

    def terms(self, word: Name) -> list[Term]:
        """What a word stands for: in compact notation, perhaps several terms in a row."""
        if self._notation == DE_BRUIJN and self.lambdas and is_number(word.text):
            return [self._index(word)]
        if self._notation != COMPACT:
            return [self._name(word.text, word)]
        names = notation.names_in(word.text, lambda name: self.find(name) is not None)
        parts = notation.letters(word.text)
        if len(names) < len(parts) and all(self._visible.get(part) for part in parts):
            spacing = hint("λand.and", spaced=" ".join(parts))
            self.warn_of_notation(f"`{word.text}` is a defined name here", word.span, spacing)
        return [self._name(name, word) for name in names]

    def _name(self, name: str, word: Name) -> Term:
        if meaning := self.find(name):
            if isinstance(meaning, Binder) and self._workspace.local_uses is not None:
                self._workspace.local_uses.append(LocalUse(word.span))
            return self._use(meaning)
        if is_number(name):
            number = self._numeral = numeral_value(name, MAX_NUMERAL, word.span)
            return Named(str(number), church(number))
        if name in self._free:
            return self._free[name]
        bound = [binder.name for binder in self.binders[-_NEARBY:]]
        glued = None if self._notation == COMPACT else misreadings.glued_variables(name, bound)
        spacing = misreadings.spacing_hint(glued, binds=glued != name) if glued else ""
        if not self._may_be_open:
            advice = spacing or self._hint(name, word)
            if not advice:  # a short name is more often a free variable than a misspelling
                guess = did_you_mean(name, self._known_names())
                advice = f"{hint('f x = y', name=name)}\n{guess}".rstrip()
            raise ScopeError(f"`{name}` is not defined", word.span, advice)
        if glued:
            self.warn_of_notation(f"`{glued}` is one variable here", word.span, spacing)
        if not self._free_hint and len(self._free) < _HINTED:
            self._free_hint = self._hint(name, word)
        return self._free_variable(name, name)

    def _index(self, word: Name) -> Term:
        index, depth = numeral_value(word.text, MAX_NUMERAL, word.span), len(self.lambdas)
        if not index:
            raise ScopeError("de Bruijn indices count from 1", word.span, hint("λ 0"))
        if index <= depth:
            return self._use(self.lambdas[-index])
        if not self._may_be_open:
            raise ScopeError(f"no lambda binds the index {index}", word.span, hint("λ 5"))
        self._free_hint = self._free_hint or hint("λ 5")
        return self._free_variable(notation.free_index_name(index - depth), word.text)

    def _use(self, meaning: Binder | Named) -> Term:
        self.used.add(meaning)
        return meaning if isinstance(meaning, Named) else Var(len(self.binders) - 1 - meaning.level)

    def _free_variable(self, name: str, as_written: str) -> Free:
        if name not in self._free:
            self._free[name] = Free(name)
            self._free_as_written.append(f"`{as_written}`")
        return self._free[name]

    # Remarks

    def note_what_is_unbound(self) -> None:
        if self._numeral and "" in self._visible:
            message = f"outside every lambda, {self._numeral} is a numeral"
            as_index = notation.free_index_name(self._numeral)
            self._workspace.note(message, None, hint("(λ 1) 3", name=as_index))
        if self._free:
            self._workspace.note_free_variables(self._free_as_written, None, self._free_hint)

    def warn_of_notation(self, message: str, span: Span | None, advice: str) -> None:
        """Only a statement's first such warning is given, since the others have the same cause."""
        if not self._has_warned:
            self._has_warned = True
            self._workspace.warn(message, span, advice)

    def _hint(self, name: str, word: Name) -> str:
        known = self._known_names()
        if name != word.text:
            return misreadings.missing_name_hint(name, known) or did_you_mean(word.text, known)
        last = self.binders[-1] if self.binders else None
        if (advice := misreadings.missing_name_hint(name, known)) or not last:
            return advice
        is_dotless = last.by is By.DOTLESS_LAMBDA and last.name
        return hint(r"\x y z", name=last.name) if is_dotless else ""

    def _known_names(self) -> list[str]:
        bound = [binder.name for binder in self.binders[-100:]]
        return list(dict.fromkeys([*bound, *self.definitions, *self._workspace.scope]))
