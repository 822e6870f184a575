"""The reference evaluator: Figures 3 to 5, one step at a time.

    C ::= * | C t | h C | (\\v x. t) C

    C_BetaV    (\\v x. t) v               ->  [v/x]t
    C_BetaN    (\\n x. t) t'              ->  [t'/x]t
    C_Open     open (\\θ x. t) t'         ->  t' x' [x'/x]t      x' fresh
    C_Close    close_θ x t               ->  \\θ x. t
    C_VarSame  veq x x                   ->  tt
    C_VarDiff  veq x x'                  ->  ff

    C_DVar     x : t1 ... t7             ->  t1 x
    C_DCbv     (\\v x. t) : t1 ... t7     ->  t2 tt (\\v x. t)
    C_DCbn     (\\n x. t) : t1 ... t7     ->  t2 ff (\\n x. t)
    C_DApp     t t' : t1 ... t7          ->  t3 t t'
    C_DOpen    open t t' : t1 ... t7     ->  t4 t t'
    C_DCloseV  close_v x t : t1 ... t7   ->  t5 tt x t
    C_DCloseN  close_n x t : t1 ... t7   ->  t5 ff x t
    C_DVeq     veq t t' : t1 ... t7      ->  t6 t t'
    C_DDecomp  (t : t1' ... t7') : ...   ->  t7 t t1' ... t7'

It drives traces, and machine.py is tested against it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from bfcalc.calculi.archon.terms import (
    FF,
    TT,
    App,
    Close,
    Decompose,
    Form,
    Free,
    Lam,
    Open,
    Operation,
    Term,
    Veq,
    apply,
)
from bfcalc.calculi.archon.variables import FreshNames, abstract, free_names, instantiate, stem


class Stuck(Exception):
    """No rule applies to `redex`."""

    def __init__(self, redex: Term) -> None:
        assert isinstance(redex, Operation)
        self.redex = redex

    @property
    def culprit(self) -> Term:
        """The operand that has the wrong form."""
        redex = self.redex
        first_is_fine = isinstance(redex, Veq) and isinstance(redex.first, Free)
        return redex.second if first_is_fine else redex.first

    @property
    def reason(self) -> str:
        needed = Form.ABSTRACTION if isinstance(self.redex, Open) else Form.VARIABLE
        return f"{self.redex.keyword} needs {needed.phrase}, not {self.culprit.form.phrase}"


class Frame(NamedTuple):
    """One layer of a context: an application with the hole on one side."""

    sibling: Term
    hole_is_function: bool


class Reduction(NamedTuple):
    """C[redex] -> C[contractum]"""

    context: list[Frame]
    redex: Term
    rule: str
    contractum: Term


def reductions(term: Term) -> Iterator[Reduction]:
    """Each step on the way to a value. Raises Stuck."""
    fresh = FreshNames(free_names(term))
    while not term.is_value:
        context, redex = split(term)
        rule, contractum = contract(redex, fresh)
        yield Reduction(context, redex, rule, contractum)
        term = plug(context, contractum)


def split(term: Term) -> tuple[list[Frame], Term]:
    """A term that is not a value, as C[t] where t is a redex or is stuck."""
    context: list[Frame] = []
    while True:
        match term:
            case App(function, argument) if not function.is_value:  # C t
                context.append(Frame(argument, hole_is_function=True))
                term = function
            case App(function, argument) if _is_strict(function) and not argument.is_value:
                context.append(Frame(function, hole_is_function=False))  # h C, (\v x. t) C
                term = argument
            case _:
                return context, term


def _is_strict(function: Term) -> bool:
    return function.by_value if isinstance(function, Lam) else function.is_head


def plug(context: list[Frame], term: Term) -> Term:
    for sibling, hole_is_function in reversed(context):
        term = App(term, sibling) if hole_is_function else App(sibling, term)
    return term


def contract(redex: Term, fresh: FreshNames) -> tuple[str, Term]:
    """Figure 4."""
    match redex:
        case App(Lam(by_value) as function, argument):
            return "C_BetaV" if by_value else "C_BetaN", instantiate(function, argument)
        case Open(Lam() as abstraction, receiver):
            variable = Free(fresh(abstraction.hint))
            return "C_Open", apply(receiver, variable, instantiate(abstraction, variable))
        case Close(Free(name), body):
            return "C_Close", Lam(redex.by_value, stem(name), abstract([name], body))
        case Veq(Free(one), Free(other)):
            return ("C_VarSame", TT) if one == other else ("C_VarDiff", FF)
        case Decompose(scrutinee, branches):
            rule, pieces = _decompose(scrutinee)
            return rule, apply(branches[scrutinee.form], *pieces)
    raise Stuck(redex)


def _decompose(scrutinee: Term) -> tuple[str, tuple[Term, ...]]:
    """Figure 5: the rule, and what the branch is applied to."""
    match scrutinee:
        case Free():
            return "C_DVar", (scrutinee,)
        case Lam(by_value=True):
            return "C_DCbv", (TT, scrutinee)
        case Lam(by_value=False):
            return "C_DCbn", (FF, scrutinee)
        case App():
            return "C_DApp", scrutinee.parts
        case Open():
            return "C_DOpen", scrutinee.parts
        case Close(by_value=True):
            return "C_DCloseV", (TT, *scrutinee.parts)
        case Close(by_value=False):
            return "C_DCloseN", (FF, *scrutinee.parts)
        case Veq():
            return "C_DVeq", scrutinee.parts
        case _:
            return "C_DDecomp", scrutinee.parts
