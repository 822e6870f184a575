"""Different types that are easily taken for each other, and what to tell the user about them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from bfcalc.calculi.factor.bindings import ConstructorName, Definition, TypeName
from bfcalc.calculi.factor.surface import numerals
from bfcalc.calculi.factor.type_forms import Declaration
from bfcalc.core.errors import first_few
from bfcalc.core.spans import Span
from bfcalc.core.workspace import Binding, Workspace


def difference(one: Declaration, other: Declaration, workspace: Workspace) -> str:
    """Why two types look alike and are not the same, or nothing if they do not look alike."""
    if one is other:
        return ""
    if one.name == other.name:
        standard = workspace.prelude.get(TypeName(one).key)
        cure = "repeat the definitions that were made before the second declaration"
        if isinstance(standard, TypeName) and standard.declaration in (one, other):
            cure = "literals and the prelude's functions keep the prelude's, so rename yours"
        return f"there are two types called {one.name}: it was declared again\n{cure}"
    names = {each.name for each in one.constructors}
    if shared := [each.name for each in other.constructors if each.name in names]:
        return (
            f"{one.name} and {other.name} are different types, though each has a `{shared[0]}`\n"
            "use just one of the two, or give their constructors different names"
        )
    return numerals.mixture_hint({one, other}, workspace.scope)


def warn_of_replaced_types(workspace: Workspace, declared: Sequence[Binding], place: Span) -> None:
    """Names the user's definitions that keep a data type which a declaration is replacing."""
    new = {binding.key: binding for binding in declared}
    replaced = _replaced(new, workspace.scope)
    if not replaced:
        return
    own = [
        binding
        for key, binding in workspace.scope.items()
        if binding.span and not binding.library and key not in new
        if isinstance(binding, Definition | TypeName) and workspace.prelude.get(key) is not binding
    ]
    users: dict[Declaration, list[str]] = {each: [] for each in replaced}
    for binding in own:
        for old in users.keys() & binding.data_types:
            users[old].append(f"`{binding.name}`")
    for old, names in users.items():
        if names:
            verb, them = ("uses", "it") if len(names) == 1 else ("use", "them")
            is_renamed = TypeName(old).key not in new
            what = f"the constructors of `{old.name}`" if is_renamed else f"`{old.name}`"
            message = f"this replaces {what}, but {first_few(names)} still {verb} the old type"
            workspace.warn(message, place, f"define {them} again to use the new one")


def _replaced(new: Mapping[str, Binding], scope: Mapping[str, Binding]) -> list[Declaration]:
    """The data types that lose their name, or all of their constructors, to the new bindings."""
    hidden: dict[Declaration, None] = {}
    for key in new:
        old = scope.get(key)
        if isinstance(old, TypeName):
            hidden[old.declaration] = None
        elif isinstance(old, ConstructorName):
            hidden[old.term.declaration] = None
    kept = {each.declaration for each in new.values() if isinstance(each, TypeName)}
    return [
        old
        for old in hidden
        if old.constructors and old not in kept
        if TypeName(old).key in new or all(each.name in new for each in old.constructors)
    ]
