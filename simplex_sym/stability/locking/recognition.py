"""Kuramoto's model, read from the terms of a field."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ...budget import checkpoint
from ...dynamics.field import Field
from ...errors import HypothesisError
from ...expressions.functions import shown, slot, slots_in, symbolic_functions
from ...matrices import linalg
from ...matrices.scalars import expression
from ...proofs.answer import YES
from ...proofs.real_numbers import check_real, exact_sign
from ...proofs.zero_test import is_zero
from ...text import brief, listing
from ...topology.operators import operator

Row = dict[int, sp.Expr]

_MODEL = "phase_locked is for Kuramoto's model θ' = ω − K Bᵀ sin(∂θ) − K ∂ sin(Bᵀθ)"


class Kuramoto(NamedTuple):
    """θ′ = ω − W⁻¹ Aᵀ (c · sin(A θ)), where A is ∂_d on top of B_{d+1}ᵀ and c has the `strengths`, weights included.

    A cell's row of A is zero if it has no sine, or if an earlier cell has the same one and carries both strengths.
    """

    frequencies: list[sp.Expr]
    A: DomainMatrix
    strengths: list[sp.Expr]


def kuramoto_of(G: Field) -> Kuramoto:
    """The data of the model. Any other field is refused, with the reason."""
    if len(G._space.chains) > 1:
        raise HypothesisError(f"{_MODEL}, which has one chain of phases, but this system has {len(G._space.chains)}")
    if G.parameters:
        symbols = listing(sorted(map(str, G.parameters)))
        raise HypothesisError(f"the locked states depend on {symbols}: give each a value with G.subs")
    X, d = G.complex, G._space.dims[0]
    rows = [row for term in ("down", "up") for row in _rows(operator(X, d, term).adjoint)]
    frequencies, columns = _constants_and_sines(G, rows)
    strengths, weights, names = [sp.S.Zero] * len(rows), X.weights(d), X.simplex_names(d - 1) + X.simplex_names(d + 1)
    for cell, column in columns.items():
        pull = {i: -weights[i] * x for i, x in column.items() if not _is_zero(x)}
        if not pull:
            continue
        first, entry = next(iter(rows[cell].items()))
        strength = strengths[cell] = pull.get(first, sp.S.Zero) / entry
        if not _is_multiple(pull, strength, rows[cell]):
            raise HypothesisError(f"{_MODEL}, but here the sine on {names[cell]} acts through another matrix")
        check_real([strength], f"the strength on {names[cell]} is")
        if exact_sign(strength) < 0:
            raise HypothesisError(f"{_MODEL} with K ≥ 0, but the coupling on {names[cell]} repels: change its sign")
    check_real(frequencies, "a frequency is")
    entries = {(cell, j): x for cell, row in enumerate(rows) if strengths[cell] != 0 for j, x in row.items()}
    return Kuramoto(frequencies, linalg.of_expressions(entries, (len(rows), G.shape[0])), strengths)


def _rows(A: DomainMatrix) -> list[Row]:
    rows = linalg.rows_of(A)
    return [_as_row(rows.get(i, {})) for i in range(A.shape[0])]


def _as_row(entries: Mapping[int, Any]) -> Row:
    return {j: expression(x) for j, x in entries.items()}


def _is_zero(x: sp.Expr) -> bool:
    return bool(x == 0 if x.is_Rational else is_zero(x) is YES)


def _is_multiple(row: Row, factor: sp.Expr, other: Row) -> bool:
    return row.keys() == other.keys() and all(_is_zero(x - factor * other[j]) for j, x in row.items())


def _add(total: Row, factor: sp.Expr, row: Row) -> None:
    for j, x in row.items():
        total[j] = total.get(j, sp.S.Zero) + factor * x


def _constants_and_sines(G: Field, rows: list[Row]) -> tuple[list[sp.Expr], dict[int, Row]]:
    """G as a constant, plus a column times sin(row · θ) for some of the rows."""
    by_support, constant, columns = defaultdict(list), Row(), defaultdict[int, Row](dict)
    for cell, row in enumerate(rows):
        by_support[frozenset(row)].append(cell)
    for factor, form, column in _summands(G):
        if form is None:
            _add(constant, factor, column)
        elif form:
            fitting = ((c, s) for c in by_support[frozenset(form)] for s in (1, -1) if _is_multiple(form, s, rows[c]))
            if (found := next(fitting, None)) is None:
                argument = sp.Add(*(x * G.variables[j] for j, x in form.items()))
                raise HypothesisError(f"{_MODEL}, but {brief(argument)}, inside a sine, is no entry of ∂θ or Bᵀθ")
            _add(columns[found[0]], found[1] * factor, column)
    return [constant.get(i, sp.S.Zero) for i in range(G.shape[0])], columns


def _summands(G: Field) -> Iterator[tuple[sp.Expr, Row | None, Row]]:
    """Each factor · sin(form · θ) · column of G. A constant has no form."""
    for term in G.terms:
        for k, entries in term.summands():
            checkpoint()
            column, (constant, sines) = _as_row(entries), _split(term.functions[k])
            yield constant, None, column
            for factor, multiples in sines:
                form = Row()
                for place, multiple in multiples.items():
                    _add(form, multiple, _as_row(term.forms(k)[place]))
                yield factor, {j: x for j, x in form.items() if not _is_zero(x)}, column


@lru_cache(maxsize=1024)
def _split(phi: sp.Expr) -> tuple[sp.Expr, list[tuple[sp.Expr, Row]]]:
    """φ as a constant plus sines, each with its factor and with the multiple of each slot that it takes."""
    refusal = f"{_MODEL}, but this field has the function {{}}, which is no constant and no multiple of such a sine"
    constant, sines, slots = sp.S.Zero, [], {k: slot(k) for k in slots_in(phi)}
    if symbolic_functions(phi):
        raise HypothesisError(refusal.format(brief(shown(phi))))
    for summand in sp.Add.make_args(sp.expand_mul(phi)) if slots else [phi]:
        factor, rest = summand.as_independent(*slots.values(), as_Add=False) if slots else (summand, sp.S.One)
        if rest == 1:
            constant += factor
            continue
        multiples = {k: rest.args[0].coeff(u) for k, u in slots.items()} if isinstance(rest, sp.sin) else {}
        linear = sp.Add(*(x * slots[k] for k, x in multiples.items() if x.is_number))
        if not multiples or sp.expand_mul(rest.args[0] - linear) != 0:
            raise HypothesisError(refusal.format(brief(shown(summand))))
        sines.append((factor, multiples))
    return constant, sines
