"""The pattern of a system, as a network on its cells whose terms each have one argument and an odd or even function.

- A function of several arguments, or of several chains, takes one combination of them with independent symbols as
  coefficients. Two such combinations are equal or opposite exactly if the tuples of induced colors are.
- A function with no parity is the sum of an odd and an even one.
- A matrix M is the sum of the terms (column j of M) · φ(x_j). These are balanced for all odd φ exactly if M keeps the
  space, since the terms of one color add up to M times that color's vector.
- An odd function of each cell alone, a different one in each dimension, keeps colors from reaching across dimensions.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache, partial
from typing import Any, NamedTuple

import sympy as sp

from ..budget import in_time
from ..dynamics.field import Field
from ..errors import HypothesisError
from ..expressions.functions import U, mirrored, rebuilt, slot, slots_in, without_idle_slots
from ..guard import guarded
from ..matrices.scalars import expression
from ..proofs.parity import parity
from .pattern import REMEDY, Entries, Pattern, TermClass, as_numbers
from .search.network import Network
from .vectors import span

Sparse = dict[int, sp.Expr]


class Piece(NamedTuple):
    """`coefficient` · `factor` · `function`, whose arguments are combinations of those of the term.

    The coefficient is added up exactly. The factor, such as cos(α), has relations that are not all known, and so tells
    one class from another.
    """

    coefficient: sp.Expr
    factor: sp.Expr
    function: sp.Expr
    arguments: tuple[Sparse, ...]


def _is_countable(e: sp.Expr) -> bool:
    """Whether e is a quotient of polynomials in symbols and algebraic numbers."""
    if e.is_Pow:
        return bool(e.exp.is_Integer or (e.is_number and e.exp.is_Rational)) and _is_countable(e.base)
    return bool(e.is_Rational or e.is_Symbol or ((e.is_Add or e.is_Mul) and all(map(_is_countable, e.args))))


def _split(phi: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """φ as a constant times the rest."""
    slots = list(map(slot, slots_in(phi)))
    constant, rest = phi.as_independent(*slots, as_Add=False) if slots else (phi, sp.S.One)
    return constant, rest


def _combination(e: sp.Basic) -> Sparse | None:
    """The coefficient of each slot, if e is linear in them."""
    found: Sparse = defaultdict(lambda: sp.S.Zero)
    for c, rest in map(_split, sp.Add.make_args(e)) if isinstance(e, sp.Expr) else ():
        if not (rest.is_Symbol and _is_countable(c)):
            return None
        found[slots_in(rest)[0]] += c
    return dict(found) or None


def _plainest(phi: sp.Expr) -> tuple[sp.Expr, sp.Expr, tuple[Sparse, ...]]:
    """A constant, a function and its arguments that give φ, so that f(2u) and f(v − u) are seen to share f."""
    varying = [part for part in phi.args if slots_in(part)] if phi.is_Function or phi.is_Pow else []
    combinations = [c for part in varying if (c := _combination(part)) is not None]
    if varying and len(combinations) == len(varying):
        fresh = map(slot, range(len(varying)))
        phi, arguments = rebuilt(phi, [next(fresh) if slots_in(part) else part for part in phi.args]), combinations
    else:
        phi, used = without_idle_slots(phi)
        arguments = [{k: sp.S.One} for k in used]
    # Reorienting a cell turns sin(u + α) into sin(u − α), which must not make it another function.
    if (turned := _split(mirrored(phi)))[1].sort_key() < phi.sort_key():
        return *turned, tuple({k: -c for k, c in argument.items()} for argument in arguments)
    return sp.S.One, phi, tuple(arguments)


@lru_cache(maxsize=4096)
def _pieces(phi: sp.Expr) -> tuple[Piece, ...]:
    found: list[Piece] = []
    for constant, rest in map(_split, sp.Add.make_args(phi)):
        if rest.is_Add:
            found += (piece for part in rest.args for piece in _pieces(constant * part))
            continue
        sign, function, arguments = _plainest(rest)
        for addend in sp.Add.make_args(sp.expand_mul(sign * constant, deep=False)):
            factor, coefficient = sp.sift(sp.Mul.make_args(addend), lambda x: not _is_countable(x), binary=True)
            found.append(Piece(sp.Mul(*coefficient), sp.Mul(*factor), function, arguments))
    return tuple(piece for piece in found if piece.coefficient != 0)


def _total(rows: Iterable[tuple[sp.Expr, Entries]]) -> Sparse:
    """Σ c · row, without its zeros."""
    parts = defaultdict(list)
    for c, row in rows:
        for j, a in row.items():
            parts[j].append(c * expression(a))
    return {j: x for j, listed in parts.items() if (x := sp.Add(*listed)) != 0}


class _Classes:
    """The terms of a system as they are gathered."""

    def __init__(self, G: Field) -> None:
        self.space = G._space
        self.terms: dict[TermClass, list[tuple[tuple[Sparse, ...], sp.Expr, Sparse]]] = defaultdict(list)
        """The arguments, coefficient and column of each."""
        self.linear: dict[tuple[TermClass, int], list[tuple[sp.Expr, Entries]]] = defaultdict(list)
        self.constants: dict[tuple[sp.Expr, int], list[tuple[sp.Expr, Entries]]] = defaultdict(list)

    def by_chain(self, entries: Entries) -> Mapping[int, Sparse]:
        """Entries for the variables as entries for the cells, in each chain that has any."""
        found: dict[int, Sparse] = defaultdict(dict)
        for j, a in entries.items():
            found[self.space.chain_of[j]][self.space.cells[j]] = expression(a)
        return found

    def add(self, piece: Piece, forms: list[Entries], chain: int, column: Sparse) -> None:
        arguments = tuple(_total((c, forms[k]) for k, c in argument.items()) for argument in piece.arguments)
        function = piece.factor * piece.function
        if not arguments:
            self.constants[function, chain].append((piece.coefficient, column))
        elif piece.function == U:
            for j, a in arguments[0].items():
                kind = TermClass(function, chain, linear_in=self.space.chain_of[j])
                self.linear[kind, j].append((piece.coefficient * a, column))
        else:
            sign = in_time("the parity of a function", partial(parity, piece.function))
            for is_even in {-1: [False], 1: [True], None: [False, True]}[sign]:
                self.terms[TermClass(function, chain, is_even)].append((arguments, piece.coefficient, column))

    def finish(self) -> None:
        one = sp.S.One
        for (kind, j), columns in self.linear.items():
            self.terms[kind].append((({j: one},), one, _total(columns)))
        first = {chain.dim: k for k, chain in reversed(list(enumerate(self.space.chains)))}
        for k in list(first.values())[1:]:
            for j in self.space.places[k]:
                self.terms[TermClass(sp.Function("dimension")(U), k)].append(
                    (({j: one},), one, {self.space.cells[j]: one})
                )

    def rows(self, kind: TermClass) -> Iterator[Sparse]:
        """For each term of a class, the one row over the cells that stands for all its arguments."""
        symbols: dict[tuple[int, int], sp.Expr] = {}
        for arguments, *_ in self.terms[kind]:
            parts = {(k, chain): row for k, a in enumerate(arguments) for chain, row in self.by_chain(a).items()}
            for key in parts:
                symbols.setdefault(key, slot(len(symbols)) if symbols else sp.S.One)
            yield _total((symbols[key], row) for key, row in parts.items())

    def least_coloring(self, size: int) -> tuple[int, ...]:
        """That of the smallest space that holds the constant terms."""
        entries: list[list[tuple[int, Any]]] = [[] for _ in range(size)]
        for number, vector in enumerate(as_numbers(list(map(_total, self.constants.values())))):
            for cell, x in vector:
                entries[cell].append((number, x))
        return span(entries)


@guarded
def pattern_of_system(G: Field) -> Pattern:
    """A class is all that shares a function in one equation, whatever the coefficients."""
    if any(nest.inside for nest in G._nests):
        raise HypothesisError(
            "balance needs a sum of terms, but here a nonlinear function stands under a boundary, coboundary or mean "
            f"inside another: {REMEDY}"
        )
    gathered = _Classes(G)
    for term in G.terms:
        for k, column in sorted(term.summands(), key=lambda summand: summand[0]):
            for chain, on_cells in gathered.by_chain(column).items():
                for piece in _pieces(term.functions[k]):
                    gathered.add(piece, list(term.forms(k)), chain, on_cells)
    gathered.finish()
    kinds = tuple(gathered.terms)
    listed = [(label, *term) for label, kind in enumerate(kinds) for term in gathered.terms[kind]]
    rows = as_numbers([row for kind in kinds for row in gathered.rows(kind)])
    # A factor that a whole class shares does not matter, and without it the search is often the faster, plain one.
    scaled = as_numbers([_total([(c / gathered.terms[kinds[label]][0][1], b)]) for label, _, c, b in listed])
    kept = [t for t, (label, *_) in enumerate(listed) if scaled[t] and (rows[t] or kinds[label].is_even)]
    network = Network.of(
        [rows[t] for t in kept],
        [scaled[t] for t in kept],
        [listed[t][0] for t in kept],
        gathered.least_coloring(max(G._space.cells) + 1),
        even=[label for label, kind in enumerate(kinds) if kind.is_even],
    )
    return Pattern(network, kinds, [listed[t][1] for t in kept], [_total([listed[t][2:]]) for t in kept])
