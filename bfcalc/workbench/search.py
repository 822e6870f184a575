"""The search for a counterexample: small cases in order, then random ones, and then shrinking."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, product
from math import prod
from random import Random
from typing import Any

from bfcalc.core.domains import Domain, Tree

Case = tuple[Tree, ...]  # a value for each variable

_LARGEST_RANDOM = 20  # about so many nodes, for the last of the cases
_SHRINKING_TRIES = 2000


def cases(domains: Sequence[Domain[Any]], wanted: int, seed: int) -> Iterator[Case]:
    """No case comes twice, so there are fewer than `wanted` if the domains are small."""
    smallest = [list(islice(each.in_order(each.sort), wanted)) for each in domains]
    is_finite = prod(map(len, smallest)) < wanted and all(each.lists_all for each in domains)
    width = wanted if is_finite else int((wanted / 6) ** (1 / len(domains)))
    small = product(*(trees[: max(1, width)] for trees in smallest))
    seen = dict.fromkeys(sorted(small, key=lambda case: sum(tree.size for tree in case)))
    yield from seen
    rng, tries = Random(seed), 0
    while not is_finite and len(seen) < wanted and tries < 20 * wanted:
        tries += 1
        most = 4 + _LARGEST_RANDOM * max(len(seen), tries // 10) // wanted
        case = tuple(each.random(rng, rng.randint(1, most)) for each in domains)
        if case not in seen:
            seen[case] = None
            yield case


def shrink(domains: Sequence[Domain[Any]], case: Case, fails: Callable[[Case], bool]) -> Case:
    tried = {case}
    while len(tried) < _SHRINKING_TRIES:
        for simpler in _simpler(domains, case):
            if simpler not in tried and len(tried) < _SHRINKING_TRIES:
                tried.add(simpler)
                if fails(simpler):
                    case = simpler
                    break
        else:
            break
    return case


def _simpler(domains: Sequence[Domain[Any]], case: Case) -> Iterator[Case]:
    for index, (domain, tree) in enumerate(zip(domains, case, strict=True)):
        for simpler in domain.shrunk(tree):
            yield *case[:index], simpler, *case[index + 1 :]
