"""Terms as graphs, in which sharing and cycles show."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from bfcalc.core.layout import ELLIPSIS
from bfcalc.core.limits import tick

Node = TypeVar("Node")


class Graph(NamedTuple):
    """Labelled nodes, each with the numbers of its children in order. Node 0 is the root."""

    nodes: list[tuple[str, list[int]]]


def number_graph(
    root: Node,
    branches: Callable[[Node], tuple[str, Sequence[Node]]],
    identity: Callable[[Node], Hashable],
    most_nodes: int,
) -> Graph:
    """Breadth first. Nodes of the same `identity` are one, unless that is None."""
    found, numbers = [root], {identity(root): 0}
    nodes: list[tuple[str, list[int]]] = []
    for node in found:
        label, children = branches(node)
        if children and len(found) + len(children) > most_nodes:
            label, children = ELLIPSIS, []
        below = []
        for child in children:
            if (key := identity(child)) is None or key not in numbers:
                numbers[key] = len(found)
                found.append(child)
            below.append(numbers[key])
        nodes.append((label, below))
    return Graph(nodes)


def reachable(root: Node, parts: Callable[[Node], Iterable[Node]]) -> list[Node]:
    """The root, and every node to which `parts` leads from it, depth first and once each."""
    seen: dict[Node, None] = {}
    pending = [root]
    while pending:
        if (node := pending.pop()) not in seen:
            tick()
            seen[node] = None
            pending += parts(node)
    return list(seen)
