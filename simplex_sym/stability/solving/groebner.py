"""Gröbner bases by Buchberger's algorithm. FLINT has one of its own, but no budget could stop that."""

import heapq
import operator
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

import flint

from ...budget import checkpoint

Polynomial = Any  # flint.fmpz_mpoly
Monomial = tuple[int, ...]


def leading(p: Polynomial) -> Monomial:
    return tuple(map(int, p.monomial(0)))


def divides(a: Monomial, b: Monomial) -> bool:
    return all(map(operator.le, a, b))


def remainder(p: Polynomial, basis: Sequence[Polynomial]) -> Polynomial:
    """The remainder of p, up to a constant factor."""
    checkpoint()
    return p.reduction_primitive_part(flint.fmpz_mpoly_vec(list(basis), p.context())) if basis and p != 0 else p


def groebner_basis(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """The reduced basis, in the order of the polynomials' ring.

    >>> x, y = flint.fmpz_mpoly_ctx.get(("x", "y"), "degrevlex").gens()
    >>> groebner_basis([x * x + y * y - 1, x - y])
    [x - y, 2*y^2 - 1]
    """
    found: list[Polynomial] = []
    leads: list[Monomial] = []
    minimal: list[int] = []
    pairs: list[tuple[int, Monomial, int, int]] = []  # The least common multiple that is lowest comes first.
    waiting: set[frozenset[int]] = set()

    def lcm(i: int, j: int) -> Monomial:
        return tuple(map(max, leads[i], leads[j]))

    def add(p: Polynomial) -> None:
        if (p := remainder(p, [found[i] for i in minimal])) == 0:
            return
        k = len(found)
        found.append(p)
        leads.append(leading(p))
        for i in range(k):
            if any(map(min, leads[i], leads[k])):  # Buchberger's first criterion passes over the others.
                heapq.heappush(pairs, (sum(m := lcm(i, k)), tuple(-e for e in reversed(m)), i, k))
                waiting.add(frozenset((i, k)))
        minimal[:] = [i for i in minimal if not divides(leads[k], leads[i])] + [k]

    def follows_from_others(i: int, j: int) -> bool:
        """Buchberger's second criterion."""
        m = lcm(i, j)
        between = (k for k, lead in enumerate(leads) if k not in (i, j) and divides(lead, m))
        return any(frozenset((i, k)) not in waiting and frozenset((j, k)) not in waiting for k in between)

    for p in sorted(polynomials, key=lambda p: p.total_degree()):
        add(p)
    while pairs and any(leads[-1]):
        checkpoint()
        *_, i, j = heapq.heappop(pairs)
        waiting.remove(frozenset((i, j)))
        if not follows_from_others(i, j):
            add(found[i].spoly(found[j]))
    return [remainder(found[i], [found[j] for j in minimal if j != i]) for i in minimal]


def dimension(basis: Sequence[Polynomial], size: int) -> int:
    """That of the complex zeros of a Gröbner basis in the first `size` variables, or −1 if there are none.

    It is the largest number of variables of which no leading monomial is made alone.
    """
    supports = [{k for k, e in enumerate(leading(p)) if e} for p in basis]
    candidates = [k for k in range(size) if {k} not in supports]

    def are_related(chosen: tuple[int, ...]) -> bool:
        checkpoint()
        return any(map(set(chosen).issuperset, supports))

    for number in range(len(candidates) + 1):
        if all(map(are_related, combinations(candidates, number))):
            return number - 1
    return len(candidates)
