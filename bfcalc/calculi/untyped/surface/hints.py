"""Every hint that the lambda calculus gives for a slip, or for a habit from another language.

A key is what the user typed, or an example of it. The keys of OPERATORS and NAMES are looked up as
they stand, so a new row there needs no other change. Code that spots a slip asks for the others.
"""

from __future__ import annotations

from bfcalc.core.settings import flag

_FUNCTION = r"a function is written `\x. t`"
_COMPARISON = "compare numerals with `isZero`: `isZero (sub m n)` is true if m is at most n"
_CONDITIONAL = "a boolean chooses by itself: write `if c then a else b` as `c a b`"
_LISTS = r"there are no lists built in: encode one, as in `cons h t = \c n. c h (t c n)`"

# Symbols that are operators elsewhere. Here there are none, and every function has a name.
OPERATORS = {
    "+": "write `m + n` as `add m n`",
    "-": "write `m - n` as `sub m n`; no numeral is negative",
    **dict.fromkeys(("*", "×", "·"), "write `m * n` as `mul m n`"),
    **dict.fromkeys(("^", "**"), "write `m ^ n` as `pow m n`"),
    **dict.fromkeys(("/", "%", "÷"), "the prelude has no division: define it with `sub` and `Y`"),
    **dict.fromkeys(("<", ">", "<=", ">=", "≤", "≥", "/=", "<>"), _COMPARISON),
    **dict.fromkeys(("&&", "&", "∧"), "write `a && b` as `and a b`"),
    **dict.fromkeys(("||", "∨"), "write `a || b` as `or a b`"),
    **dict.fromkeys(("!", "¬", "~"), "write `not a`"),
    **dict.fromkeys(("::", "++"), _LISTS),
    **dict.fromkeys(("$", "@@", "<|"), "write `f $ g x` as `f (g x)`"),
    "|>": "write `x |> f` as `f x`",
    "∘": r"write `f ∘ g` as `\x. f (g x)`",
    "?": _CONDITIONAL,
}

# Names that other languages and textbooks define, for when nothing here does.
NAMES = {
    **dict.fromkeys(("if", "then", "else", "ite", "cond"), _CONDITIONAL),
    **dict.fromkeys(("lambda", "fun", "fn"), _FUNCTION),
    **dict.fromkeys(("cons", "nil", "head", "tail"), _LISTS),
    **dict.fromkeys(("leq", "eq"), _COMPARISON),
    **dict.fromkeys(("times", "mult"), "the prelude calls it `mul`"),
    "plus": "the prelude calls it `add`",
    "minus": "the prelude calls it `sub`",
    "id": "the prelude calls it `I`",
    "const": "the prelude calls it `K`",
    "fix": "the prelude calls it `Y`",
    "where": "write `let x = a in b`",
}

# `{--raw}` stands for that flag, or at a prompt for `:set raw`.
_HINTS = {
    # Text that cannot be read
    r"\. x": _FUNCTION,
    "x -> x": _FUNCTION,
    "f . g": r"a dot follows a lambda's variables; to compose functions, write `\x. f (g x)`",
    "1.5": "the only numerals are 0, 1, 2 and so on",
    r"\x, y. x": r"separate variables with spaces, as in `\x y. x`",
    "(a, b)": "write a pair as `pair a b`, and a call as `f a b`",
    r"\x:A. x": "leave it out; `:type` works out a term's type",
    "/* */": "a comment starts with `--`",
    '"text"': "every value is a function, even a number or a boolean",
    "is-small": "write `{name}`",
    r"'\x. x": r"write `'(\x. t)`",
    "λλ 2 1": "for de Bruijn indices use {--notation debruijn}",
    # Equations
    "a == b": "`=` defines a name, and `:assert a == b` compares",
    "f n = n == 0": f"inside a term, {_COMPARISON}",
    "f (g x) = a": "to compare two terms, write `:assert a == b`",
    "fac 0 = 1": "an equation has no patterns; to compare two terms, write `:assert a == b`",
    "a = I b = I": "put `;` after the equation before it, or start its line in column 0",
    "a = I; a": "`;;` ends a statement, and `in` starts the body of a `let`",
    "x = succ x": "`let rec` makes it call itself",
    "f x = y": (
        "a definition cannot have a free variable: make `{name}` a parameter, or define it first"
    ),
    # Text that may have been meant in another way
    "λfx.fx": "write `{spaced}`, or use {--notation compact}",
    "λand.and": "for the variables write `{spaced}`",
    r"\x y z": r"with no dot, `\{name}` binds only `{name}`",
    "f [g x]": "group with `( )`; a representation is also written `'(M)`",
    "C f": "`:import {library}` defines `{name}`",
    # De Bruijn notation
    "λ 0": r"the identity is `\ 1`",
    "λ 5": "under a lambda a number is an index, so give a numeral a name first",
    "(λ 1) 3": "for a free index, write `{name}`",
    # Elsa's files
    r"elsa: \x. x": r"write `\x -> t`",
    r"elsa: f \x -> x": r"write `f (\x -> t)`",
    "elsa: f 2": r"define one, as in `let two = \f x -> f (f x)`",
    "elsa: let f x = x": r"write `let f = \x -> t`",
    "elsa: let f = g": "a definition may use only its own variables, and the definitions above it",
    "elsa: let f = f": "a definition cannot use itself: recursion needs a combinator such as Y",
}


class _Fields(dict[str, str]):
    def __missing__(self, key: str) -> str:
        return flag(key.removeprefix("--"))


def hint(key: str, **fields: str) -> str:
    return _HINTS[key].format_map(_Fields(fields))
