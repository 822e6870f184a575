"""Substitutions of types, which are put off until someone looks. Cython compiles this file."""

from __future__ import annotations

from typing import Any

_NEAR = 8  # a look-up that passes four times as many bindings leaves a shortcut this far in


class Substitution:
    """Types for type variables, innermost first. None is the empty substitution."""

    __slots__ = ("image", "rest", "variable")

    def __init__(self, variable: object, image: Any, rest: Substitution | None) -> None:
        self.variable = variable
        self.image = image
        self.rest = rest

    def __reduce__(self) -> tuple[Any, ...]:
        return Substitution, (self.variable, self.image, self.rest)


class Delayed:
    """A type with a substitution that has yet to be carried out."""

    __slots__ = ("body", "substitution")

    def __init__(self, body: Any, substitution: Substitution | None) -> None:
        self.body = body
        self.substitution = substitution

    def __reduce__(self) -> tuple[Any, ...]:
        return Delayed, (self.body, self.substitution)


def image_of(variable: object, substitution: Substitution | None) -> Any:
    """What the substitution makes of a type variable."""
    near = substitution
    passed = 0
    while substitution is not None and substitution.variable is not variable:
        passed += 1
        if passed == _NEAR:
            near = substitution
        substitution = substitution.rest
    image = variable if substitution is None else substitution.image
    if passed > 4 * _NEAR and near is not None:
        near.rest = Substitution(variable, image, near.rest)
    return image
