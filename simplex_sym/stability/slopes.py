"""A Jacobian as a sum of constant rational matrices, each times a function."""

import random
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache, reduce
from typing import Any

import flint
import sympy as sp
from sympy.core.function import AppliedUndef

from ..budget import checkpoint
from ..expressions.balls import enclosure
from ..expressions.derivatives import slope
from ..expressions.domain import all_divisors
from ..expressions.functions import apply, is_undefined, slot
from ..expressions.known_functions import parts
from ..expressions.maps import Map
from ..expressions.normal_form import normal_form
from ..expressions.polynomials import Ring, TooLarge, atoms_of
from ..expressions.terms import over_one_field
from ..expressions.unknown_functions import check_known
from ..matrices.commutant import rows
from ..matrices.linalg import echelon
from ..matrices.scalars import expression
from ..proofs.answer import YES
from ..proofs.candidates import fractions, random_point
from ..proofs.zero_test import is_zero
from .inertia import value_and_slopes

Entries = dict[tuple[int, int], Any]
Slopes = Callable[[sp.Expr, tuple[sp.Expr, ...]], Sequence[sp.Expr]]


@lru_cache(maxsize=1024)
def _formulas(phi: sp.Expr, n: int) -> tuple[list[sp.Expr], list[sp.Expr]]:
    """The partial derivatives of φ, and what is 0 where those formulas do not hold."""
    e = normal_form(phi)
    check_known(e, "slopes")
    return [slope(e, slot(k)) for k in range(n)], [*parts(e, "kinks", "jumps", "poles", "domain"), *all_divisors(phi)]


@lru_cache(maxsize=4096)
def general_slopes(phi: sp.Expr, arguments: tuple[sp.Expr, ...]) -> Sequence[sp.Expr]:
    """The partial derivatives, for general values of the symbols. On a kink for all values, they must still exist."""
    formulas, breaks = _formulas(phi, len(arguments))
    values = (apply(part, *arguments) for part in breaks)
    if any(is_undefined(value) or is_zero(value) is YES for value in values):
        return value_and_slopes(phi, arguments)[1]
    return [apply(formula, *arguments) for formula in formulas]


def _pieces(e: sp.Expr) -> list[tuple[Any, sp.Expr]]:
    """e as a sum of rational multiples. Only a factor that is a sum of constants is multiplied out."""
    found: list[tuple[Any, sp.Expr]] = []
    for term in sp.Add.make_args(e):
        c, rest = term.as_coeff_Mul(rational=True)
        sums = [factor for factor in sp.Mul.make_args(rest) if factor.is_Add and factor.is_number]
        if sums:
            found += (piece for part in sums[0].args for piece in _pieces(term / sums[0] * part))
        elif c:
            found.append((flint.fmpq(c.p, c.q), rest))
    return found


def jacobian_parts(G: Map, x: Sequence[sp.Expr], slopes: Slopes) -> dict[sp.Expr, Entries]:
    """For each function, the entries of the matrix that it multiplies in the Jacobian at x."""
    found: dict[sp.Expr, Entries] = defaultdict(lambda: defaultdict(int))
    pieces = cache(lambda rate, weight: _pieces(rate if weight is None else rate * expression(weight)))
    for term in over_one_field(G.terms):
        is_rational = term.outer.domain.is_QQ
        for k, column in term.summands():
            checkpoint()
            for form, rate in zip(term.forms(k), slopes(term.functions[k], term.arguments(k, x)), strict=True):
                for i, b in column.items():
                    for j, a in form.items():
                        for c, function in pieces(rate, None if is_rational else a * b):
                            found[function][i, j] += c * a * b if is_rational else c
    return _without_zeros(found)


def _without_zeros(found: Mapping[sp.Expr, Entries]) -> dict[sp.Expr, Entries]:
    return {phi: kept for phi, entries in found.items() if (kept := {ij: c for ij, c in entries.items() if c})}


def with_independent_functions(found: Mapping[sp.Expr, Entries]) -> dict[sp.Expr, Entries]:
    """The same sum, without the functions that are combinations of simpler ones as polynomials or their quotients.

    So (a + b)² and (a − b)² need only one matrix beside those of a² and b², and the blocks can be finer.
    """
    functions = sorted(found, key=lambda phi: (sp.count_ops(phi), phi.sort_key()))
    try:
        ring = Ring(functions)
        fractions = list(map(ring.fraction, functions))
        common = reduce(ring.least_multiple, (bottom for _, bottom in fractions), ring.fraction(sp.S.One)[1])
        numerators = [(top * (common / bottom)).to_dict() for top, bottom in fractions]
    except TooLarge:
        return dict(found)
    monomials = list(dict.fromkeys(monomial for p in numerators for monomial in p))
    table = flint.fmpq_mat(len(monomials), len(functions), [p.get(m, 0) for m in monomials for p in numerators])
    (reduced, pivots), merged = echelon(table), defaultdict[sp.Expr, Entries](lambda: defaultdict(int))
    for row, pivot in enumerate(pivots):
        for k in (k for k in range(pivot, len(functions)) if reduced[row, k]):
            for ij, c in found[functions[k]].items():
                merged[functions[pivot]][ij] += reduced[row, k] * c
    return _without_zeros(merged)


def spans_its_matrices(found: Mapping[sp.Expr, Entries]) -> bool:
    """Whether the values of the sum are shown to span what its matrices span, so that none of these is needless.

    That can fail by an identity such as sin(2u) = 2 sin(u) cos(u), or by a ratio such as √2.
    """
    unknown = {
        call: sp.Dummy(real=True) for call in sp.ordered(set().union(*(phi.atoms(AppliedUndef) for phi in found)))
    }
    functions = [phi.xreplace(unknown) for phi in found]
    if all(atom.is_Symbol for atom in atoms_of(functions)):
        return True  # They are independent as quotients of polynomials.
    places = list(dict.fromkeys(ij for entries in found.values() for ij in entries))
    reduced, pivots = echelon(flint.fmpq_mat([[entries.get(ij, 0) for entries in found.values()] for ij in places]))
    rng, symbols = random.Random(0), list(sp.ordered(set().union(*(phi.free_symbols for phi in functions))))
    bits, samples = 256 + 32 * len(pivots), []
    for largest in (1, 3, 10) * (len(pivots) + 3):
        checkpoint()
        point = random_point(symbols, fractions(rng, largest, 50), rng) or {}
        values = [enclosure(phi, point, bits, real=True) for phi in functions]
        samples += [values] * all(value is not None for value in values)
    if not samples:
        return False
    with flint.ctx.workprec(bits):
        table = flint.arb_mat([[flint.acb(value).real for value in values] for values in samples])
        table *= flint.arb_mat(rows(reduced, range(len(pivots))).transpose())
        return bool((table.transpose() * table).det() > 0)
