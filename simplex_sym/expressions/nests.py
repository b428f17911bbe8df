"""Terms that stand inside other terms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from ..matrices import linalg
from .functions import apply, slot, slots_in, substitute
from .terms import Term, combination


@dataclass(frozen=True)
class Nest:
    """x ↦ outer · F(inner · x + Σ n(x)), for a `term` and the nests n `inside` it. Most have none."""

    term: Term
    inside: tuple["Nest", ...] = ()

    def terms(self) -> Iterator[Term]:
        """Its own term, and all those inside it."""
        yield self.term
        for nest in self.inside:
            yield from nest.terms()

    def parameters_of_matrices(self) -> set[sp.Symbol]:
        return {s for term in self.terms() for A in (term.outer, term.inner) for s in linalg.parameters(A)}

    def _values(self, x: Sequence[sp.Expr]) -> list[sp.Expr]:
        """The entries of F at x. Those that reach no entry of the nest are 0."""
        term, rows = self.term, linalg.rows_of(self.term.inner)
        parts = [[combination(rows.get(j, {}), x)] for j in range(term.inner.shape[0])]
        for nest in self.inside:
            values = nest._values(x)
            for j, row in linalg.rows_of(nest.term.outer).items():
                parts[j].append(combination(row, values))
        y, used = [sp.Add(*listed) for listed in parts], dict(term.summands())
        return [
            apply(phi, *(y[j] for j in term.rows_taken(k))) if k in used else sp.S.Zero
            for k, phi in enumerate(term.functions)
        ]

    def expanded(self, x: Sequence[sp.Symbol]) -> Term:
        """The same map as one term, whose functions take the coordinates themselves."""
        return Term.of_entries(self.term.outer, self._values(x), x) if self.inside else self.term

    def with_time(self, t: sp.Symbol) -> "Nest":
        """The nest with the time as one more coordinate, the last."""
        return self.with_coordinates([t])

    def with_coordinates(self, parameters: Sequence[sp.Symbol]) -> "Nest":
        """The nest with these parameters of its functions as more coordinates, after the others."""
        term, (rows, n) = self.term, self.term.inner.shape
        blocks = [(0, 0, term.inner)]
        inside = tuple(nest.with_coordinates(parameters) for nest in self.inside)
        symbols = {s for phi in set(term.functions) for s in phi.free_symbols}
        if held := [p for p in parameters if p in symbols]:
            taken = list(map(term.rows_taken, range(len(term.functions))))
            pairs = list(zip(term.functions, map(len, taken), strict=True))
            images = {(phi, m): substitute(phi, {p: slot(k) for k, p in enumerate(held, m)}) for phi, m in set(pairs)}
            places = tuple((*own, *range(rows, rows + len(held))) for own in taken)
            term = replace(term, functions=tuple(map(images.__getitem__, pairs)), places=places)
            blocks += [(row, n + parameters.index(p), linalg.identity(1)) for row, p in enumerate(held, rows)]
            rows += len(held)
            inside = tuple(nest._with_rows(rows) for nest in inside)
        return Nest(replace(term, inner=linalg.from_blocks(blocks, (rows, n + len(parameters)))), inside)

    def _with_rows(self, rows: int) -> "Nest":
        outer = linalg.from_blocks([(0, 0, self.term.outer)], (rows, self.term.outer.shape[1]))
        return Nest(replace(self.term, outer=outer), self.inside)


def joined(nests: Sequence[Nest]) -> tuple[Nest, ...]:
    """The same sum, in which all the terms with rational matrices and no nest inside have become one."""
    outers, inners, rows, others = [], [], 0, []
    functions, places = list[sp.Expr](), list[tuple[int, ...]]()
    for nest in nests:
        term = nest.term
        if nest.inside or not (term.outer.domain.is_QQ and term.inner.domain.is_QQ):
            others.append(nest)
            continue
        outers.append((0, len(functions), term.outer))
        functions += term.functions
        if any(map(slots_in, set(term.functions))):
            places += (tuple(rows + j for j in term.rows_taken(k)) for k in range(len(term.functions)))
            inners.append((rows, 0, term.inner))
            rows += term.inner.shape[0]
        else:
            places += [()] * len(term.functions)
    if len(outers) < 2 or not inners:
        return tuple(nests)
    outer = linalg.from_blocks(outers, (outers[0][2].shape[0], len(functions)))
    inner = linalg.from_blocks(inners, (rows, inners[0][2].shape[1]))
    return Nest(Term(outer, tuple(functions), inner, tuple(places))), *others
