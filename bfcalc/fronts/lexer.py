"""Colours source in any of the calculi. Pygments finds it under the name `bfcalc`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

from pygments.lexer import RegexLexer, bygroups
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text

from bfcalc import LANGUAGES

RESERVED = {
    "bf": ("let", "rec", "in", "if", "then", "else", "data", "type", "forall"),
    "lambda": ("let", "in"),
    "archon": ("let", "in", "untyped", "open", "close_v", "close_n", "closeᵛ", "closeⁿ", "veq"),
    "fomega": ("let", "rec", "in", "decl", "forall", "fold", "unfold", "mu", "Typecase", "o"),
    "elsa": ("let", "eval", "conf"),
}
_RESERVED_ANYWHERE = sorted(set().union(*RESERVED.values()) - {"o", "eval", "conf"})

_ONLY_OURS = re.compile(r"^:(?:assert|enact|desugar|whnf|lang (?:bf|lambda|archon|fomega))\b", re.M)
_POSSIBLY_OURS = re.compile(
    r"^(?:let\s.*=|data\s.*=|decl\s|:[a-z]{3,}\b)|\w\s*->\s*\w|^[(\s]*[YKSFEBI][\s(]+[YKSFEBI]\b",
    re.MULTILINE,
)

Rules = list[tuple[object, ...]]

_END = r"(?![\w'′])"  # of a word
_PRIMED = r"(?:[^\WλΛμ]|['’′″‴])*"
_LATER = r"(?:[^\n]|\n[ \t|]){0,300}?"  # a little way on in the same statement
_CASES = rf"(?!\s*(?:->|[→=)]))(?={_LATER}(?:->|→))"

_BF: Rules = [
    (r"\{-", Comment.Multiline, "comment"),
    (r'"(?:[^"\\\n]|\\.)*"?|“[^”\n]*”?', String),
    (r"[YKSFEBI]+\b", Name.Builtin),
    # These are names, except in their whole form.
    (rf"match\b(?={_LATER}\bwith\b{_CASES})|case\b(?={_LATER}\bof\b{_CASES})", Keyword),
    (rf"(?:fun|function|with|of)\b{_CASES}", Keyword),
    (r"and(?=\s[^=\n]{1,300}(?<![<>!])=(?!=))", Keyword),
    # A prime at the end belongs to a name, unless a term to quote follows at once.
    (r"[^\W\dA-ZλΛμ][^\Wλ]*(?:['’′]+(?![\w(\[\"“'’′]))?", Name),
]
_OWN_RULES: dict[str, Rules] = {
    "bf": _BF,
    "archon": [(rf"[\\λ](?:[ᵛⁿ]|[vn]{_END})", Keyword)],  # a lambda by value or by name
    "elsa": [(r"\{-", Comment.Multiline, "comment")],
}


def _rules(reserved: Iterable[str], own: Rules) -> Rules:
    command = Keyword.Pseudo
    return [
        *((rf"^:(?:set[ \t]+)?lang[ \t]+{name}\b", command, name) for name in LANGUAGES),
        (
            r"^(:(?:l|load|e|edit|save|import))([ \t]+)((?:(?!;;|\s(?:--|#)\s).)*)",
            bygroups(command, Text.Whitespace, String),
        ),
        (r"^:(?:\?|[a-z]+)(?:[ \t]+--(?:(?:order|steps)[ \t]+\w+|[a-z]\S*))*", command),
        (r"\s+", Text.Whitespace),
        (r"=[abdenp]?[*~]?(?::[swh])?>|<[benp]?\*?=(?<!<=)", Operator),  # a step of a derivation
        (r"(--|#).*", Comment.Single),
        (
            rf"(let|decl)(\s+rec)?(\s+)(?!rec{_END})([a-z_]{_PRIMED})",
            bygroups(Keyword, Keyword, Text.Whitespace, Name.Function),
        ),
        (rf"(?:{'|'.join(reserved)}){_END}", Keyword),
        *own,
        (r"[λΛ∀μ\\]|/\\", Keyword),
        (rf"[A-Z]{_PRIMED}", Name.Class),
        (r"\d+\b", Number),
        (rf"\w{_PRIMED}", Name),
        (r"['’′]", Name.Decorator),
        (r"[()\[\]⌈⌉⟨⟩,;.]", Punctuation),
        (r"->|:=|::|\S", Operator),
    ]


class BfcalcLexer(RegexLexer):
    """It follows `:lang`. The option `lang` names the first calculus; without it, any will do."""

    name = "bfcalc"
    aliases: ClassVar[list[str]] = ["bfcalc"]
    filenames: ClassVar[list[str]] = [f"*{each.extension}" for each in LANGUAGES.values()]
    priority = -0.5  # with no text to judge by, *.bf stays Brainfuck's

    tokens: ClassVar[dict[str, Rules]] = {
        "root": _rules(_RESERVED_ANYWHERE, _BF),
        **{name: _rules(words, _OWN_RULES.get(name, [])) for name, words in RESERVED.items()},
        "comment": [
            (r"\{-", Comment.Multiline, "#push"),
            (r"-\}", Comment.Multiline, "#pop"),
            (r"[^{-]+|[{-]", Comment.Multiline),
        ],
    }

    def get_tokens_unprocessed(
        self, text: str, stack: Iterable[str] = ()
    ) -> Iterator[tuple[int, Any, str]]:
        first = self.options.get("lang")
        return super().get_tokens_unprocessed(
            text, stack or [first if first in RESERVED else "root"]
        )

    @staticmethod
    def analyse_text(text: str) -> float:
        """Plain text scores 0.01, so a weak likeness settles only whose a *.bf file is."""
        return 0.5 if _ONLY_OURS.search(text) else 0.005 if _POSSIBLY_OURS.search(text) else 0.0
