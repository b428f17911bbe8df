"""Exact angles, guessed from their digits and then proved to solve the equations of a part."""

import math
from collections.abc import Sequence
from fractions import Fraction

import flint
import sympy as sp

from ...budget import OutOfSteps, interruptible
from ...proofs.answer import YES
from ...proofs.zero_test import is_zero
from .convex import ball
from .parts import Part, times

_TOLERANCE, _LARGEST_DENOMINATOR, _LARGEST_COEFFICIENT, _HIGHEST_POWER, _MOST_CALLS = 1e-13, 10**5, 1000, 50, 300_000


def _nearby_fraction(x: float) -> sp.Rational | None:
    fraction = Fraction(x).limit_denominator(_LARGEST_DENOMINATOR)
    return sp.Rational(fraction) if abs(fraction - x) < _TOLERANCE else None


def guess_number(x: float) -> sp.Expr | None:
    """A fraction, or else a root of a quadratic with small coefficients, that x may be.

    >>> guess_number(0.375), guess_number(1 + 2**0.5), guess_number(math.pi)
    (3/8, 1 + sqrt(2), None)
    """
    if not abs(x) < _LARGEST_DENOMINATOR:
        return None
    if (fraction := _nearby_fraction(x)) is not None:
        return fraction
    rows = [[*(int(j == k) for j in range(3)), round(x**k / _TOLERANCE)] for k in range(3)]
    c, b, a, _ = map(int, flint.fmpz_mat(rows).lll().tolist()[0])
    if not a or max(abs(a), abs(b), abs(c)) > _LARGEST_COEFFICIENT or b * b <= 4 * a * c:
        return None
    root = (-b + (1 if 2 * a * x + b > 0 else -1) * sp.sqrt(b * b - 4 * a * c)) / (2 * a)
    return root if abs(float(root) - x) < _TOLERANCE else None


def _guess_angle(angle: float) -> sp.Expr | None:
    if not abs(angle) < math.pi / 2 + 1e-6:
        return None
    if 1 - abs(math.sin(angle)) < 1e-15:
        return sp.pi / 2 if angle > 0 else -sp.pi / 2
    if (fraction := _nearby_fraction(angle / math.pi)) is not None:
        return sp.pi * fraction if 2 * abs(fraction) <= 1 else None
    sine = guess_number(math.sin(angle))
    return sp.asin(sine) if sine is not None and abs(sine) <= 1 else None


def exact_angles(part: Part, near: Sequence[float], offsets: Sequence[sp.Expr]) -> list[sp.Expr] | None:
    """Angles from −π/2 to π/2, ends included, that are proved to solve the equations with the offsets' winding."""
    angles = []
    for x in near:
        if (angle := _guess_angle(x)) is None:
            return None
        angles.append(angle)
    flows = [c * sp.sin(angle) for c, angle in zip(part.strengths, angles, strict=True)]
    surplus = [flow - b for flow, b in zip(times(part.T, flows), part.load, strict=True)]
    from_tree = times(part.T.transpose(), angles[: part.rank])
    gaps = [p + offset - angle for p, offset, angle in zip(from_tree, offsets, angles, strict=True)]
    if not all(ball(x).contains(0) for x in (*surplus, *gaps)):
        return None
    try:
        is_solution = interruptible(lambda: all(map(_cancels, gaps)), _MOST_CALLS)
    except OutOfSteps:
        return None
    return angles if is_solution and all(x == 0 or is_zero(x) is YES for x in surplus) else None


def _cancels(gap: sp.Expr) -> bool:
    """Whether a tiny sum of rational multiples of π and of arcsines is proved to be 0.

    With whole multiples, the exponential of i times the sum is a product of algebraic numbers, and must be 1.
    """
    if (gap := sp.expand_mul(gap)) == 0:
        return True
    multiples = dict(gap.as_coefficients_dict())
    half_turns = multiples.pop(sp.pi, sp.S.Zero)
    if not all(isinstance(angle, sp.asin) for angle in multiples):
        return False
    scale = math.lcm(*(k.q for k in multiples.values()))
    if any(abs(scale * k) > _HIGHEST_POWER for k in multiples.values()) or not abs(ball(scale * gap)) < 1:
        return False
    turned = sp.S.One
    for angle, k in multiples.items():
        turned = sp.expand(turned * (sp.cos(angle) + sp.I * sp.sign(k) * sp.sin(angle)) ** abs(scale * k))
    return is_zero(turned - sp.exp(-sp.I * sp.pi * scale * half_turns)) is YES


def has_right_angle(angles: Sequence[sp.Expr]) -> bool:
    return sp.pi / 2 in angles or -sp.pi / 2 in angles
