"""A field in mpmath's numbers, at any precision."""

from collections.abc import Callable, Sequence
from typing import Any

from ..expressions.maps import Map
from ..guard import guarded
from ..matrices import linalg
from .arithmetic import Digits
from .breaks import breaks
from .evaluator import evaluator, written_out
from .families import check_concrete, families

Vector = list[Any]


def _product(A: Any, numbers: Digits) -> Callable[[Vector], Vector]:
    library, entries = numbers.library, [list[tuple[int, Any]]() for _ in range(A.shape[0])]
    for (i, j), c in linalg.expressions_of(A).items():
        entries[i].append((j, numbers.constant(c)))
    if A.shape[0] == A.shape[1] and all(row == [(i, 1)] for i, row in enumerate(entries)):
        return list
    return lambda x: [library.fdot((c, x[j]) for j, c in row) for row in entries]


class PreciseField:
    """A map on lists of these numbers."""

    @guarded
    def __init__(self, G: Map, numbers: Digits) -> None:
        found = [families(t.functions, set(range(len(t.functions))) - dict(t.summands()).keys()) for t in G.terms]
        check_concrete([family for listed in found for family in listed], G._symbolic_weights())
        self.library, self._size, self._terms, self._switches = numbers.library, G.shape[0], [], []
        for term, listed in zip(G.terms, found, strict=True):
            entries: list[Any] = [(lambda _: 0, (), ())] * len(term.functions)
            switches = []
            for family in listed:
                edges = breaks(written_out(family.formula), "kinks", "jumps")
                value, *signs = (evaluator(e, family.variables, numbers) for e in (family.formula, *edges))
                for (row, exact), *places in zip(family.members(), *family.columns(term.places), strict=True):
                    own = list(map(numbers.constant, exact))
                    entries[row] = value, places, own
                    switches += [(sign, places, own) for sign in signs]
            inner = _product(term.inner, numbers)
            self._terms.append((_product(term.outer, numbers), entries, inner))
            self._switches += [(switches, inner)] if switches else []

    def __call__(self, x: Vector) -> Vector:
        values = (outer(_applied(entries, inner(x))) for outer, entries, inner in self._terms)
        return list(map(self.library.fsum, zip([0] * self._size, *values, strict=True)))

    def switches(self, x: Vector) -> Vector:
        """Numbers such that the map has no kink and no jump as long as none of them changes sign."""
        return [value for entries, inner in self._switches for value in _applied(entries, inner(x))]


def _applied(entries: Sequence[Any], y: Vector) -> Vector:
    return [formula([*(y[j] for j in places), *numbers]) for formula, places, numbers in entries]
