"""What every phase of a calculus may see of its session: settings, definitions and warnings."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from bfcalc.core.errors import ScopeError, first_few
from bfcalc.core.results import Remark
from bfcalc.core.settings import Settings
from bfcalc.core.spans import Span

TYPES = "type"  # the namespace of a name that may coexist with a term of that name


class Binding:
    """What a name stands for. Each calculus adds its payload, which must pickle."""

    namespace = ""  # or TYPES
    library = ""  # the name of the library that defined it, if one did
    is_passed_on = True  # whether a library that imports it gives it to its own importers
    gives_way = False  # whether an import leaves out this binding if its name is already taken
    span: Span | None = None  # the defining statement; the session fills it in

    def __init__(self, name: str) -> None:
        self.name = name
        self.key = f"{self.namespace} {name}" if self.namespace else name


class LocalUse(NamedTuple):
    """A use of a bound variable. Its type is asked for only once the statement is checked."""

    span: Span
    binder: Span | None = None  # the name's first occurrence in here binds it
    type: Callable[[], str | None] = lambda: None


class Workspace:
    def __init__(self, settings: Settings, report: Callable[[Remark], None]) -> None:
        self.settings = settings
        self._report = report
        # The session keeps these two, by `Binding.key`. The newest definition comes last.
        self.scope: dict[str, Binding] = {}
        self.prelude: dict[str, Binding] = {}
        self.local_uses: list[LocalUse] | None = None  # a list while an editor is asking

    def warn(self, message: str, span: Span | None, hint: str = "") -> None:
        self._report(Remark("warning", message, span, hint))

    def note(self, message: str, span: Span | None = None, hint: str = "") -> None:
        self._report(Remark("note", message, span, hint))

    def note_free_variables(self, names: Sequence[str], span: Span | None, hint: str) -> None:
        verb = "is a free variable" if len(names) == 1 else "are free variables"
        self.note(f"{first_few(names)} {verb}", span, hint)

    def find_standard(self, key: str) -> Binding | None:
        """The prelude's definition, even if it is shadowed; without a prelude, the user's."""
        return self.prelude.get(key) or self.scope.get(key)

    def standard(self, key: str, needed_by: str, span: Span | None = None) -> Binding:
        binding = self.find_standard(key)
        if binding is None:
            raise ScopeError(f"{needed_by} needs `{key}`, and the prelude is not loaded", span)
        return binding
