"""Balls, ranges and slopes on a box hold the values at its points, for each known function of one argument."""

import random

import flint
import pytest
import sympy as sp

from simplex_sym.expressions.balls import enclosure
from simplex_sym.expressions.known_functions import KNOWN
from simplex_sym.expressions.normal_form import normal_form
from simplex_sym.stability.solving.equations import Equations
from simplex_sym.stability.solving.ranges import Ranges

x = sp.Symbol("x", real=True)
CALLS = [f(x) for f in KNOWN if 1 in getattr(f, "nargs", ()) and f not in (sp.Max, sp.Min, sp.zeta, sp.dirichlet_eta)]
OTHERS = [
    *(x**n for n in (2, 3, -1, -2, sp.S.Half, -sp.S.Half, sp.pi)),
    *(f(n, x) for f in (sp.besselj, sp.bessely, sp.besselk, sp.polygamma, sp.expint) for n in (1, 2)),
    2**x,
    abs(x) ** x,
    sp.Max(x, x**2, sp.S.Half) - sp.Min(x, 1),
    sp.atan2(x, x - 1),
    sp.log(abs(x)) * sp.tan(x) - sp.exp(1 / x),
    sp.Piecewise((1 / x, (x > -1) & (x < 1)), (sp.sqrt(x), x >= 2), (3, True)),
]


@pytest.mark.parametrize("call", CALLS + OTHERS, ids=str)
def test_what_is_known_on_a_box_holds_at_its_points(call):
    e, rng, checked = normal_form(call), random.Random(0), 0
    equations = Equations((x,), (e,))
    for _ in range(25):
        middle, radius = sp.Rational(rng.randint(-12, 12), 4), sp.Rational(1, rng.choice([1, 8, 512]))
        box = flint.arb(float(middle), float(radius))
        values, intervals = equations.values([box]), Ranges({x: box}).of(e)
        at = [enclosure(e, {x: middle + k * radius / 2}, real=True) for k in range(-2, 3)]
        for value in (flint.acb(value).real for value in at if value is not None):
            checked += 1
            assert any(not (value < low or value > high) for low, high in intervals)
            assert values is None or values[0].overlaps(value)
        if values is not None:
            assert not any(value is None for value in at)
            secant = flint.acb(at[-1] - at[0]).real / float(2 * radius)
            assert (slopes := equations.slopes([box])) is None or slopes[0].overlaps(secant)
    assert checked
