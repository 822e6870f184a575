"""Warns of a statement that is valid here, but was written as OCaml or Haskell and means otherwise.

pick :: [a] -> a        is a function, whose pattern is a list of two items
import Primes           applies one free variable to another
let hd (h:t) = h        says that h has the type t
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from bfcalc.calculi.factor.bindings import TypeName
from bfcalc.calculi.factor.surface import tree
from bfcalc.calculi.factor.surface.hints import FOREIGN_STATEMENTS, HINTS
from bfcalc.calculi.factor.surface.scoping import WILDCARD, TopLevel
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Workspace

_LETTER = r"[a-z]\d*"
_USUAL_TYPE_VARIABLE = r"[a-d]\d*"


class Habit(NamedTuple):
    message: str
    span: Span
    hint: str


def foreign_statement(statement: tree.Expression, names: TopLevel) -> Habit | None:
    """If the whole expression is a statement of another language."""
    head = statement
    while isinstance(head, tree.Application):
        head = head.function
    if isinstance(head, tree.Name) and head is not statement:
        word = head.span.text
        if word in FOREIGN_STATEMENTS and word not in names.workspace.scope:
            return Habit(f"`{word}` is not a keyword of this language", head.span, HINTS[word])
    first = statement.parts[0] if isinstance(statement, tree.Row) else statement
    cons = first.pattern if isinstance(first, tree.CaseOpener) else first
    if isinstance(cons, tree.Infix) and _is_signature(statement, cons, names):
        hint = HINTS["f :: T"].format(name=cons.left.span.text)
        return Habit("`::` builds a list, and does not give a type", cons.symbol, hint)
    return None


def _is_signature(statement: tree.Expression, cons: tree.Infix, names: TopLevel) -> bool:
    """Whether the statement, which starts with `cons`, is a name and `::` before a likely type."""
    if cons.symbol.text != "::" or not isinstance(cons.left, tree.Name):
        return False
    words = []
    for node in tree.nodes(statement):
        match node:
            case tree.Name() if node is not cons.left:
                words.append(node.span.text)
            case tree.Name() | tree.Application() | tree.Tuple() | tree.Items(items=(_,)):
                pass
            case tree.Row() | tree.CaseOpener(guard=None):
                pass
            case _ if node is not cons:
                return False
    scope = names.workspace.scope
    types = {word for word in words if f"{TypeName.namespace} {word}" in scope}
    others = set(words) - types
    if cons.left.span.text in (WILDCARD, *words) or any(map(names.is_constant, others)):
        return False
    unknown_types = {word for word in others if word.istitle() and len(word) > 1} - scope.keys()
    if unknown_types or not all(map(names.is_constructor, types)):
        return True
    # With nothing but letters, `x :: [y]` is a list, while `pick :: [a] -> a` has an arrow.
    return statement is not cons and all(re.fullmatch(_LETTER, word) for word in others)


def single_colons(statement: tree.Statement, workspace: Workspace) -> Iterator[tree.WithType]:
    """The annotations `(h:t)` that were probably meant as `h :: t`."""
    nodes = list(tree.nodes(statement))
    terms = {node.span.text for node in nodes if isinstance(node, tree.Name)}
    types = Counter(node.name.text for node in nodes if isinstance(node, tree.NamedType))
    declared = {n.text for node in nodes if isinstance(node, tree.ForallType) for n in node.names}
    cases = [node.pattern for node in nodes if isinstance(node, tree.CaseOpener)]
    has_list_case = any(isinstance(pattern, tree.Items) for pattern in cases)
    beside_lists = {pattern.span for pattern in cases if has_list_case}
    for node in nodes:
        if not (isinstance(node, tree.WithType) and isinstance(node.type, tree.NamedType)):
            continue
        head, tail = node.term.span.text, node.type.span.text
        if not re.fullmatch(r"[a-z_]\w*", tail) or tail in (*declared, head.strip("_")):
            continue
        if f"{TypeName.namespace} {tail}" in workspace.scope:
            continue
        # `(x : a)` is how a type is usually written, but `(a:b)` is a list.
        is_usual = re.fullmatch(_USUAL_TYPE_VARIABLE, tail) and head not in ("a", "b", "c")
        # A type variable that occurs only once says nothing about the type.
        is_pointless = types[tail] == 1 or tail in terms or tail == WILDCARD
        if (is_pointless and not is_usual) or (node.span in beside_lists and types[tail] == 1):
            yield node
