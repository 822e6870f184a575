"""Writes a term as a graph.

Outside all functions, `let` and `let rec` need no steps: they become the graph's sharing and its
cycles. So whatever an outermost function captures already has an address, and its code can treat
that as a constant.
"""

from __future__ import annotations

from array import array

from bfcalc.calculi.factor.machine.captures import abstraction, is_inert
from bfcalc.calculi.factor.machine.encoding import (
    BLACK_HOLE,
    DIGITS,
    EQUAL,
    IDENTITY,
    INTEGER,
    LINK,
    MOST_FIELDS,
    NOTHING,
    THUNK,
    K,
    data_header,
)
from bfcalc.calculi.factor.machine.program import Bytecode, Primitive, Shared
from bfcalc.calculi.factor.machine.shortcuts import OPERATIONS, SIGNS, SOURCE, Shortcuts, wrapper
from bfcalc.calculi.factor.terms import (
    App,
    Atom,
    FreeVariable,
    Function,
    Knot,
    Named,
    Quote,
    Repeated,
    Term,
    Var,
    Y,
    arguments,
)
from bfcalc.core import memory
from bfcalc.core.limits import current_budget
from bfcalc.core.recursion import Rec, unwind


class Image:
    """A term as cells, which are to be copied into the heap at the index `base`.

    If `flat`, a constructor or a call is one node with its arguments, and else a spine of nodes.
    """

    def __init__(self, term: Term, base: int, flat: bool, counting: bool, shortcuts: bool) -> None:
        self.program = Bytecode(counting, Shortcuts(shortcuts))
        self.base = base
        self.cells = array("i")
        self._flat = flat
        self._known: dict[Term, int] = {}
        self._has_functions = self._has_unknowns = False
        self._signed: list[Term] = []  # those that may turn out to be numerals
        self._is_first = True
        self.load(term)
        self._is_first = False

    def load(self, term: Term) -> None:
        """Makes the term the root. What it has in common with an earlier one is loaded already."""
        self.root = unwind(self._load(term))
        self._pack_numerals()
        self._signed.clear()

    def close(self) -> None:
        """Frees what only another `load` would need."""
        self._known.clear()

    @property
    def mixes_functions_and_unknowns(self) -> bool:
        return self._has_functions and self._has_unknowns

    def _node(self, cells: list[int]) -> int:
        self.cells.extend(cells)
        return self.base + len(self.cells) - len(cells)

    def _load(self, term: Term) -> Rec[int]:
        known = self._known
        if term in known:
            return known[term]
        if isinstance(term, App):
            left = term.left
            if isinstance(term, Repeated) and term.times > 1:
                f = yield self._load(left)
                reference = self._repeated(f, term.times, (yield self._load(term.base)))
            elif isinstance(left, Function) and (let := self._binder(left)):
                known[let[0]] = yield self._load(term.right)
                reference = yield self._load(let[1])
            elif left is Y and (recursion := self._binder(term.right)):
                reference = yield from self._recursion(term, *recursion)
            else:
                head, cells = term.head, []
                fits = self._flat and term.count <= MOST_FIELDS
                is_call = fits and isinstance(head, (Named, Var))
                is_whole = fits and term.count > 1 and (is_call or is_inert(head))
                for part in (head, *arguments(term)) if is_whole else (left, term.right):
                    cells.append(known[part] if part in known else (yield self._load(part)))
                reference = self._call(cells) if is_call else self._applied(cells)
                if isinstance(left, Atom) and left.name in SIGNS:
                    self._signed.append(term)
        elif isinstance(term, Atom):
            self._has_unknowns |= isinstance(term, FreeVariable)
            reference = self.program.atom(term)
        elif isinstance(term, Named) and (place := self.program.shortcuts.find(term)) is not None:
            reference = self._wrap(self._placeholder(), place, (yield self._load(term.term)))
        elif isinstance(term, (Named, Quote)):
            reference = yield self._load(term.term if isinstance(term, Named) else term.quotation)
        elif isinstance(term, Knot):
            reference = yield from self._cycle(term.var, term.body)
        else:
            assert isinstance(term, Function)
            self._has_functions = True
            captured: dict[Term, Shared] = {}
            for each in (yield from self.program.captures.find(term)):
                value = known[each] if each in known else (yield self._load(each))
                captured[each] = self.program.constant(value)
            header = self.program.header(self.program.template(term, captured))
            reference = self._node([header, NOTHING])
        known[term] = reference
        return reference

    def _placeholder(self) -> int:
        """A node that others can refer to before it is filled in."""
        return self._node([BLACK_HOLE, NOTHING])

    def _recursion(self, term: Term, variable: Var, body: Term) -> Rec[int]:
        """The term is `Y (variable -> body)`."""
        place = self.program.shortcuts.find(term)
        if place is None:
            return (yield from self._cycle(variable, body))
        closure = self._placeholder()
        if OPERATIONS[place].left != DIGITS:
            return self._wrap(closure, place, (yield from self._cycle(variable, body)))
        # Higher digits may be known when lower ones were not, so recursive calls try the shortcut.
        self._known[variable] = closure
        return self._wrap(closure, place, (yield self._load(body)))

    def _wrap(self, closure: int, place: int, definition: int) -> int:
        """Fills in the closure that stands for a definition with a shortcut."""
        program, function = self.program, wrapper(OPERATIONS[place].arity)
        if not program.false:
            program.false = program.constant(self._node([K, self._node([IDENTITY, NOTHING])]))
            program.permanent = program.block(0, [program.false])
        source = program.constant(definition)
        header = program.header(program.template(function, {SOURCE: source}))
        primitive = Primitive(place, program.comparison(function) if place == EQUAL else source)
        program.primitives[header] = program.primitives[source] = primitive
        self.cells[closure - self.base] = header
        return closure

    def _pack_numerals(self) -> None:
        """This comes last, since only the shortcuts tell which constructors make integers."""
        for term in self._signed:
            if value := self.program.shortcuts.small_integer(term):
                chain, packed = self._known[term], self._node([INTEGER, 0, 0])
                memory.write_long(self.cells, packed + 1 - self.base, value)
                self.cells[chain - self.base], self.cells[chain + 1 - self.base] = LINK, packed
                self.program.redirect(chain, packed)

    def _binder(self, term: Term) -> tuple[Var, Term] | None:
        """The parts of `x -> t`; or None if x is bound already, as when a term is used twice."""
        parts = abstraction(term)
        if parts is None or parts[0] in self._known:
            return None
        self._has_functions = True
        return parts

    def _call(self, cells: list[int]) -> int:
        """A thunk, so that the function is given all its arguments at once.

        A call that passes a function has code of its own, in which that can be inlined. That is
        not worth compiling for each of the many terms that may be loaded after the first.
        """
        passes_function = self._is_closure(cells[0]) and any(map(self._is_closure, cells[1:]))
        if passes_function and self._is_first:
            return self._node([THUNK - self.program.known_call(cells), NOTHING])
        if len(cells) == 2:
            return self._applied(cells)
        self._has_functions = True
        return self._node([THUNK - self.program.calls[len(cells) - 1].thunk, *cells])

    def _is_closure(self, reference: int) -> bool:
        return reference >= 0 and self.cells[reference - self.base] in self.program.templates

    def _applied(self, cells: list[int]) -> int:
        """Data if the head and its arguments make that, and else an application to one."""
        if cells[0] < 0 and self._flat and self.program.is_data(cells[0], len(cells) - 1):
            cells[0] = data_header(cells[0], len(cells) - 1)
        return self._node(cells)

    def _repeated(self, f: int, times: int, base: int) -> int:
        current_budget().reserve((len(self.cells) + 2 * times) * memory.CELL_BYTES)
        first = self._applied([f, base])
        last = first + 2 * (times - 1)
        layers = self.cells[-2:] * (times - 1)
        layers[1::2] = array("i", range(first, last, 2))
        self.cells.extend(layers)
        return last

    def _cycle(self, variable: Var, body: Term) -> Rec[int]:
        knot = self._known[variable] = self._placeholder()
        value: int = yield self._load(body)
        while value >= 0 and self.cells[value - self.base] == LINK:
            value = self.cells[value - self.base + 1]
        if value != knot:
            self.cells[knot - self.base], self.cells[knot - self.base + 1] = LINK, value
        return value
