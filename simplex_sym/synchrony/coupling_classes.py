"""A field's pattern of equal couplings, which is all that balance depends on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp

from ..dynamics.field import VectorField, check_field
from ..errors import HypothesisError
from ..expressions.functions import apply
from ..expressions.maps import Map
from ..matrices.relations import faithful_integers
from ..matrices.scalars import Scalar, expression
from ..proofs.answer import YES
from ..proofs.parity import is_odd
from .search.network import Network, Number, Row

_REMEDY = "prove_invariant(G, K) tests one space under any field"

Entries = Mapping[int, Scalar]


@dataclass(frozen=True)
class Pattern:
    """A field as a network, with the odd function of each class and the true row and column of each term."""

    network: Network
    functions: tuple[sp.Expr, ...]
    rows: Sequence[Entries]
    columns: Sequence[Entries]


def shown(phi: sp.Expr) -> sp.Expr:
    """A scalar function as an expression in u."""
    return apply(phi, sp.Symbol("u", real=True))


def pattern_of(G: VectorField) -> Pattern:
    """A class is all that shares a function, across the three terms."""
    check_field(G)
    for name, _, F in G._couplings():
        if isinstance(F, Map):
            raise HypothesisError(
                f"balance needs componentwise couplings (Theorem 7.7), but {name} is a Map: {_REMEDY}"
            )
    rows, columns, classes, labels = list[Entries](), list[Entries](), list[int](), dict[sp.Expr, int]()
    non_odd_classes = [0] * G.shape[0]
    for term in sorted(G.terms, key=lambda term: term.name == "internal"):
        distinct = (phi for phi in dict.fromkeys(term.functions) if is_odd(phi) is not YES)
        non_odd = {phi: number for number, phi in enumerate(distinct, 1)}
        if non_odd and term.name != "internal":
            raise HypothesisError(
                f"balance needs odd couplings (Theorem 7.7), but {shown(next(iter(non_odd)))} in {term.name} is not "
                f"known to be odd: use an OddFunction; {_REMEDY}"
            )
        for k, column in sorted(term.summands(), key=lambda summand: summand[0]):
            if (phi := term.functions[k]) in non_odd:
                non_odd_classes[k] = non_odd[phi]
            elif phi != 0 and (row := term.forms(k)[0]):  # Zero is no coupling, rather than any odd function.
                rows.append(row)
                columns.append(column)
                classes.append(labels.setdefault(phi, len(labels)))
    is_rational = all(A.domain.is_QQ for term in G.terms for A in (term.outer, term.inner))
    inner, outer = (_as_numbers(listed, is_rational) for listed in (rows, columns))
    is_plain = inner == outer and all(abs(a) == 1 for row in inner for _, a in row)
    network = Network(inner, tuple(classes), tuple(non_odd_classes), None if is_plain else outer)
    return Pattern(network, tuple(labels), rows, columns)


def _as_numbers(rows: Sequence[Entries], is_rational: bool) -> tuple[Row, ...]:
    """Balance only adds entries up and compares the sums, so any numbers with the same relations will do."""
    if is_rational:
        return tuple(tuple(sorted((j, _number(a)) for j, a in row.items())) for row in rows)
    entries = [[(j, expression(row[j])) for j in sorted(row)] for row in rows]
    if (integers := faithful_integers([a for row in entries for _, a in row])) is None:
        raise HypothesisError(
            "balance adds weights up exactly, which needs quotients of polynomials in symbols and algebraic numbers: "
            f"put a positive symbol for each other part of a weight; {_REMEDY}"
        )
    return tuple(tuple((j, integers[a]) for j, a in row) for row in entries)


def _number(a: Scalar) -> Number:
    return int(a) if a.denominator == 1 else Fraction(int(a.numerator), int(a.denominator))
