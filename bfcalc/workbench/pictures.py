"""Draws terms: as trees in text, and as graphs through Graphviz."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from bfcalc.core.errors import FileError, LimitError
from bfcalc.core.files import write_whole
from bfcalc.core.graphs import Graph
from bfcalc.core.layout import ELLIPSIS
from bfcalc.core.limits import current_budget
from bfcalc.core.results import Output
from bfcalc.core.source import reason

TREE_LINES = 400
GRAPH_NODES = 1500
GRAPHVIZ_SECONDS = 60
FORMATS = {".dot": "dot", ".gv": "dot", ".svg": "svg", ".png": "png"}


class Picture(Output):
    """`nodes` has each node's label and the numbers of its children. Node 0 is the root.

    `steps` is how many the machine took before a graph was drawn. A tree has None.
    """

    def __init__(self, text: str, graph: Graph, steps: int | None = None) -> None:
        super().__init__(text)
        self.nodes = graph.nodes
        self.steps = steps

    @property
    def dot(self) -> str:
        return dot(Graph(self.nodes))


def tree(term: object, branches: Callable[[Any], tuple[str, Sequence[Any]]], unicode: bool) -> str:
    """One node a line, with a function above its argument."""
    middle, last, rail = ("├─ ", "└─ ", "│  ") if unicode else ("+- ", "`- ", "|  ")
    lines: list[str] = []
    pending = [(term, "", "")]
    while pending and len(lines) < TREE_LINES:
        node, twig, indent = pending.pop()
        label, children = branches(node)
        lines.append(twig + label)
        for number, child in enumerate(reversed(children)):
            twig, below = (middle, rail) if number else (last, "   ")
            pending.append((child, indent + twig, indent + below))
    if pending:
        lines.append(f"{ELLIPSIS} (cut at {TREE_LINES} nodes)")
    return "\n".join(lines)


def outline(graph: Graph, unicode: bool) -> str:
    """The graph as a tree, in which a shared node is drawn once and then cited by its number."""
    shared = _shared(graph)
    numbers: dict[int, int] = {}

    def branches(node: int) -> tuple[str, Sequence[int]]:
        label, children = graph.nodes[node]
        if node in numbers:
            return f"#{numbers[node]}", ()
        if node in shared:
            label += f" #{numbers.setdefault(node, len(numbers) + 1)}"
        return label, children

    return tree(0, branches, unicode)


def _shared(graph: Graph) -> set[int]:
    parents = Counter([0, *(child for _, children in graph.nodes for child in children)])
    return {node for node, count in parents.items() if count > 1 and graph.nodes[node][1]}


def dot(graph: Graph) -> str:
    """The left child's edge is solid and the others are dashed; shared nodes are shaded."""
    shared = _shared(graph)
    lines = ["digraph term {", "  ordering=out;", '  node [fontname="monospace"];']
    for number, (label, children) in enumerate(graph.nodes):
        text = label.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        looks = ["shape=oval" if children else "shape=plaintext", "width=0.35", "height=0.35"]
        if number in shared:
            looks += ["style=filled", "fillcolor=lightblue"]
        if number == 0:
            looks.append("penwidth=2")
        lines.append(f'  n{number} [label="{text}", {", ".join(looks)}];')
        for index, child in enumerate(children):
            lines.append(f"  n{number} -> n{child}{' [style=dashed]' if index else ''};")
    return "\n".join([*lines, "}\n"])


def graph_format(path: str) -> str:
    extension = os.path.splitext(path)[1].lower()
    if extension not in FORMATS:
        raise FileError(f"cannot tell what to write to {path}", hint="end it in .dot, .svg or .png")
    return FORMATS[extension]


def write_graph(graph: Graph, path: str, form: str) -> None:
    data = dot(graph).encode()
    try:
        write_whole(path, data if form == "dot" else _graphviz(data, form))
    except (OSError, ValueError) as error:
        raise FileError(f"cannot write {path}: {reason(error)}") from None


def _graphviz(data: bytes, form: str) -> bytes:
    import subprocess

    seconds = current_budget().timeout or GRAPHVIZ_SECONDS
    try:
        run = subprocess.run(["dot", f"-T{form}"], input=data, capture_output=True, timeout=seconds)
    except FileNotFoundError:
        raise FileError(
            f"{form.upper()} needs Graphviz, and its `dot` program is not installed",
            hint="install Graphviz, or write a .dot file",
        ) from None
    except subprocess.TimeoutExpired:
        raise LimitError(f"Graphviz took over {seconds:g} s", hint="write a .dot file") from None
    if run.returncode:
        raise FileError(f"Graphviz failed: {run.stderr.decode(errors='replace').strip()}")
    return run.stdout
