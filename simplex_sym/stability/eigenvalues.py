"""How many eigenvalues of a real matrix have a positive, a zero and a negative real part, from signs alone.

The signs are those of the characteristic polynomial's coefficients (Descartes) or of its remainder sequence (Routh and
Hurwitz). The same code runs on rationals, on balls, which settle every sign that is not zero, and on expressions.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

import flint
import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ..budget import checkpoint, interruptible
from ..errors import UndecidedError
from ..expressions import balls
from ..expressions.polynomials import atoms_of
from ..guard import guarded
from ..matrices import linalg
from ..proofs.real_numbers import check_real, exact_sign

Counts = tuple[int, int, int]
Polynomial = list[Any]  # Coefficients, the leading one first.
Sign = Callable[[Any], int]


def _changes(signs: Sequence[int]) -> int:
    return sum(a != b for a, b in pairwise(filter(None, signs)))


def _trimmed(p: Polynomial, sign: Sign) -> Polynomial:
    first = next((k for k, c in enumerate(p) if sign(c)), len(p))
    return p[first:]


def _remainder(p: Polynomial, q: Polynomial) -> Polynomial:
    while len(p) >= len(q):
        checkpoint()
        ratio = p[0] / q[0]
        p = [a - ratio * b for a, b in zip(p[1:], q[1:], strict=False)] + p[len(q) :]
    return [sp.cancel(c) if isinstance(c, sp.Basic) else c for c in p]


def _cauchy_index(p: Polynomial, q: Polynomial, sign: Sign) -> tuple[int, Polynomial]:
    """The index of q/p over the real line by Sturm's theorem, and the greatest common divisor."""
    chain = [p]
    while q := _trimmed(q, sign):
        chain.append(q)
        q = [-c for c in _remainder(chain[-2], q)]
    leading = [sign(r[0]) for r in chain]
    at_minus_infinity = [s if len(r) % 2 else -s for s, r in zip(leading, chain, strict=True)]
    return _changes(at_minus_infinity) - _changes(leading), chain[-1]


def _real_roots(p: Polynomial, sign: Sign) -> int:
    """Their number with multiplicity: a root of p is one of gcd(p, p′) once less often."""
    total = 0
    while len(p) > 1:
        distinct, p = _cauchy_index(p, [c * (len(p) - 1 - k) for k, c in enumerate(p[:-1])], sign)
        total += distinct
    return total


def root_counts(p: Polynomial, sign: Sign, all_real: bool) -> Counts:
    n = len(p) - 1
    if all_real:
        signs = list(map(sign, p))
        positive, zero = _changes(signs), n + 1 - len(_trimmed(signs[::-1], int))
        return positive, zero, n - positive - zero
    # p(iω) = iⁿ (A(ω) − i B(ω)). Roots on the imaginary axis are the real roots of gcd(A, B), whose others pair off.
    turned = [-c if k % 4 > 1 else c for k, c in enumerate(p)]
    A, B = ([c if k % 2 == part else 0 * c for k, c in enumerate(turned)] for part in (0, 1))
    excess, common = _cauchy_index(A, B, sign)
    zero = _real_roots(common, sign)
    return (n - zero - excess) // 2, zero, (n - zero + excess) // 2


def sign_of_number(x: Any) -> int:
    if x > 0 or x < 0 or x == 0:  # A comparison of balls is true only where it is certain.
        return 1 if x > 0 else -1 if x < 0 else 0
    raise UndecidedError("the ball holds zero")


def rational_inertia(A: DomainMatrix, all_real: bool = False) -> Counts:
    """The counts for a rational matrix.

    >>> rational_inertia(sp.Matrix([[0, 1, 0], [-1, 0, 0], [0, 0, -2]]).to_DM(sp.QQ))
    (0, 2, 1)
    """
    p = linalg.to_flint(A).charpoly().coeffs()[::-1]
    return root_counts(p, sign_of_number, all_real or linalg.is_zero(A - A.transpose()))


def _by_factor(J: sp.MatrixBase) -> dict[sp.Expr, DomainMatrix]:
    """J as a sum of irrational or symbolic factors times rational matrices."""
    parts: dict[sp.Expr, dict[int, dict[int, Any]]] = defaultdict(lambda: defaultdict(dict))
    for (i, j), entry in J.todok().items():
        for factor, c in sp.expand_mul(entry, deep=False).as_coefficients_dict().items():
            if c:
                parts[factor][i][j] = sp.QQ(c.p, c.q)
    return {factor: linalg.sparse(dict(rows), J.shape) for factor, rows in parts.items()}


def _on_common_image(parts: dict[sp.Expr, DomainMatrix]) -> dict[sp.Expr, DomainMatrix]:
    """The matrices on the span of all their columns, which loses only zero eigenvalues: those that no ball shows."""
    basis = linalg.image(linalg.hstack(*parts.values()))
    coordinates = linalg.left_inverse(basis)
    return {factor: linalg.product(coordinates, A * basis) for factor, A in parts.items()}


@guarded
def _by_balls(parts: dict[sp.Expr, DomainMatrix], n: int, all_real: bool) -> Counts | None:
    for bits in (256 + 16 * n, 4096 + 64 * n):
        values = [balls.enclosure(factor, {}, bits) for factor in parts]
        if any(value is None for value in values):
            return None
        with flint.ctx.workprec(bits):
            J = flint.arb_mat(n, n)
            for value, A in zip(values, parts.values(), strict=True):
                J += flint.arb_mat(linalg.to_flint(A)) * flint.acb(value).real
            try:
                return root_counts(J.charpoly().coeffs()[::-1], sign_of_number, all_real)
            except UndecidedError:
                continue
    return None


def _by_expressions(parts: dict[sp.Expr, DomainMatrix], n: int, all_real: bool) -> Counts:
    unknown = {atom: sp.Dummy() for atom in atoms_of(parts)}
    J = sum((factor.xreplace(unknown) * linalg.to_sympy(A) for factor, A in parts.items()), sp.zeros(n))
    matrix, known = J.applyfunc(sp.cancel).to_DM(), {symbol: atom for atom, symbol in unknown.items()}

    def sign(c: sp.Expr) -> int:
        return exact_sign(c.xreplace(known))

    # Factor by factor, since a sign can be open and not matter: that of the trace of diag(a, −1), for a > 0.
    positive = negative = 0
    for coefficients, times in matrix.charpoly_factor_list():
        p = [matrix.domain.to_sympy(c) / matrix.domain.to_sympy(coefficients[0]) for c in coefficients]
        counts = (1, 0, 1) if len(p) == 3 and _is_negative(p[2], sign) else root_counts(p, sign, all_real)
        positive, negative = positive + times * counts[0], negative + times * counts[2]
    return positive, n - positive - negative, negative


def _is_negative(c: sp.Expr, sign: Sign) -> bool:
    with suppress(UndecidedError):
        return sign(c) < 0
    return False


def matrix_inertia(J: sp.MatrixBase) -> Counts:
    """The counts for a matrix of real expressions. A sign that cannot be decided raises `UndecidedError`.

    >>> matrix_inertia(sp.Matrix([[sp.sqrt(2), 1], [2, sp.sqrt(2)]]))
    (1, 1, 0)
    """
    if (A := linalg.rational(J)) is not None:
        return rational_inertia(A)
    check_real(set(J.values()), "the Jacobian has the entry")
    parts = _by_factor(J)
    is_symmetric = all(linalg.is_zero(A - A.transpose()) for A in parts.values())
    for _ in range(2):  # First on the common image, and then, transposed, without the common kernel.
        parts = {factor: A.transpose().to_sparse() for factor, A in _on_common_image(parts).items()}
    n = next(iter(parts.values())).shape[0]
    positive, _, negative = _by_balls(parts, n, is_symmetric) or interruptible(
        lambda: _by_expressions(parts, n, is_symmetric)
    )
    return positive, J.rows - positive - negative, negative
