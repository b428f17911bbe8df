import pytest
import sympy as sp

from simplex_sym.expressions.expansion import cancelled, factored, is_small

x, y, z = sp.symbols("x y z")
MANY = sp.symbols("a:30")


@pytest.mark.parametrize(
    "e",
    [
        x ** (10**9) + 1,
        (x**200 + 1) ** 2,
        x**200 * y**200 + 1,
        (x + y + z + 1) ** 60,
        (x + y + z + 1) ** -60,
        sp.exp(10**9 * x) + sp.exp(x),
        2 ** (x + 10**12),
        sp.sin((x + y + z + 1) ** 60),
        sp.prod(a + 1 for a in MANY),
        sum(1 / (a + 1) for a in MANY),
    ],
)
def test_what_would_blow_up_is_left_alone(e):
    assert not is_small(e)
    assert factored(e) == cancelled(e) == e


def test_what_is_small_is_worked_on():
    assert all(map(is_small, (sum(MANY) ** 2, x**200 + y**200, 10**100 * x, sp.exp(3 * x) / (1 + y) ** 5)))
    assert factored(x**2 - 1) == (x - 1) * (x + 1)
    assert cancelled((x**2 - 1) / (x - 1)) == x + 1
