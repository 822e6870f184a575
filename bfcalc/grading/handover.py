"""What the tests see of a submission: its definitions, but none that would change what a test says.

A definition holds all that it uses, so one that is withheld still serves the submission's others.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from bfcalc.calculi import LANGUAGES
from bfcalc.core.errors import BfcalcError
from bfcalc.core.libraries import DEFINED_NAME, shipped_libraries
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding
from bfcalc.workbench.commands.require import own_definitions
from bfcalc.workbench.journal import LAST_VALUE, Scope, install
from bfcalc.workbench.session import Session

_DEFINING_SIGN = "(?<![=!<>])=(?!=)|≡"  # an `=` that is no part of a comparison


def name_defined_by(statement: Span) -> str | None:
    """A guess, for a statement that has not run or cannot be read."""
    start = re.match(DEFINED_NAME, statement.text)
    return start[1] if start and re.search(_DEFINING_SIGN, statement.text) else None


class Handover:
    """`required` has, for each language in which the tests have a `:require`, all its names."""

    def __init__(
        self, tests: Session, submission: Session, required: Mapping[str, set[str]]
    ) -> None:
        self.withheld: set[str] = set()
        self.broken: set[str] = set()  # names that are to have no meaning unless the tests' own
        self._tests = tests
        self._all_required = required
        self._offered = {language: own_definitions(submission, language) for language in LANGUAGES}
        self._shipped = {
            name: shipped_libraries(language.extension) for name, language in LANGUAGES.items()
        }

    @contextmanager
    def in_scope(self, defining: str | None) -> Iterator[None]:
        """For one statement of the tests. What that defines stays in their scope afterwards."""
        calculus = self._tests.calculus
        own, before = calculus.scope, self._joint_scope(defining)
        calculus.scope = after = dict(before)
        try:
            yield
        except BfcalcError:
            if defining:
                self.broken.add(defining)
            raise
        finally:
            calculus.scope = own
            for key, binding in after.items():
                if binding is not before.get(key):
                    install(own, binding)

    def _joint_scope(self, defining: str | None) -> Scope:
        """The tests' own scope, with what they may see of the submission's."""
        own, offered = self._tests.calculus.scope, self._offered[self._tests.language]
        lacking = self._required.difference(each.name for each in offered.values())
        self._tests.missing = missing = lacking | self.broken
        # The prelude must not answer in place of a definition that is missing.
        joint = {
            key: binding
            for key, binding in own.items()
            if not (binding.name in missing and self._is_standard(binding))
        }
        for key, binding in offered.items():
            earlier = own.get(key)
            is_required = binding.name in self._required
            if earlier is not None and not self._is_standard(earlier):
                self.withheld.discard(binding.name)  # it needs no note
                continue  # the tests have defined it themselves
            if not is_required and (key == defining or key in self.broken):
                continue  # they are doing so, or have tried to
            if is_required or self._is_welcome(binding, earlier):
                install(joint, binding)
            else:
                self.withheld.add(binding.name)
        return joint

    @property
    def _required(self) -> set[str]:
        return self._all_required.get(self._tests.language, set())

    def _is_standard(self, binding: Binding) -> bool:
        """Whether it comes with bfcalc, and is not the tests' own."""
        is_shipped = binding.library in self._shipped[self._tests.language]
        return is_shipped or self._tests.calculus.prelude.get(binding.key) is binding

    def _is_welcome(self, binding: Binding, standard: Binding | None) -> bool:
        """Whether the tests take a definition that they do not require."""
        calculus, name = self._tests.calculus, binding.name
        is_numeral_or_operator = name.isdigit() or name.startswith("(")
        if is_numeral_or_operator or name in (*calculus.truth_values, LAST_VALUE):
            return False
        if standard is not None and self._is_type_or_constructor(standard):
            return False
        if self._tests.language not in self._all_required:
            return True  # with no `:require`, any other name may be one that the homework asks for
        if standard is not None:
            return False
        is_variable = len(name) == 1 or calculus.reads_undefined(name)
        return self._is_type_or_constructor(binding) or not is_variable

    def _is_type_or_constructor(self, binding: Binding) -> bool:
        return self._tests.calculus.definiens(binding) is None
