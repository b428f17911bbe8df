import pytest
import sympy as sp

from simplex_sym.expressions.functions import OddFunction, U
from simplex_sym.proofs.answer import NO, UNKNOWN, YES
from simplex_sym.proofs.parity import is_odd, parity

f, h, K, t = OddFunction("f"), sp.Function("h"), sp.Symbol("K"), sp.Symbol("t")
ODD = [
    sp.S.Zero,
    U,
    K * f(U) ** 3,
    h(U) - h(-U),
    sp.sin(U - K) + sp.sin(K) * sp.cos(U),
    1 / (1 + sp.exp(U)) - sp.S.Half,
]
ODD += [sp.Piecewise((U**2, U > 0), (-(U**2), True)), sp.Max(-1, sp.Min(U, 1)), sp.Integral(h(t), (t, -U, U))]
EVEN = [sp.S.One, K, f(U).diff(U), abs(U), (U + 1) ** 2 - 2 * U]
NEITHER = [h(U), f(U - K), U + U**2 / 10**50, sp.cbrt(U), sp.Piecewise((1, U > 0), (-1, True)), sp.floor(U)]
NEITHER += [sp.Piecewise((U**2, U >= 0))]


@pytest.mark.parametrize(
    ("phi", "sign"), [(phi, sign) for listed, sign in ((ODD, -1), (EVEN, 1), (NEITHER, None)) for phi in listed]
)
def test_parity(phi, sign):
    assert parity(phi) == sign
    is_one_sided = phi in (U ** sp.Rational(1, 3), sp.Piecewise((U**2, U >= 0)))
    assert is_odd(phi) is (YES if sign == -1 else UNKNOWN if is_one_sided else NO)
