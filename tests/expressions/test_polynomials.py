import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from simplex_sym.expressions.polynomials import Ring, TooLarge, atoms_of, cancels

x, y, z = sp.symbols("x y z")
POSITIVE = st.recursive(
    st.sampled_from([x, y, sp.S(2), sp.Rational(1, 3)]),
    lambda parts: (
        st.builds(sp.Add, parts, parts)
        | st.builds(sp.Mul, parts, parts)
        | st.builds(sp.Pow, parts, st.sampled_from([-2, -1, 2, 3]))
    ),
    max_leaves=6,
)


@settings(max_examples=40)
@given(POSITIVE, POSITIVE)
def test_cancelling_agrees_with_sympy(a, b):
    assert cancels(a - sp.cancel(a))
    assert cancels(a - b) == (sp.cancel(a - b) == 0)


def test_denominators_with_a_common_factor():
    assert cancels(1 / (x**2 - 1) + 1 / (x**2 + x) - (2 * x - 1) / (x**3 - x))
    assert cancels((x + 1) ** 5 / (y + 1) - sp.expand((x + 1) ** 5 / (y + 1)))


def test_atoms_are_not_looked_into():
    assert set(atoms_of([sp.sin(x) ** 2 / sp.sqrt(y) + sp.pi * z + 1])) == {sp.sin(x), 1 / sp.sqrt(y), sp.pi, z}


def test_a_denominator_that_cancels_is_no_proof():
    with pytest.raises(ZeroDivisionError):
        cancels(y / ((x + 1) ** 2 - x**2 - 2 * x - 1))


def test_sparse_polynomials_of_huge_degree_are_never_made_dense():
    big = x ** (10**10) + 1
    assert cancels(1 / big + 1 / (x + 3) - (big + x + 3) / (big * (x + 3)))


@pytest.mark.parametrize(
    "e", [(x + 1) ** 10**9, sum(sp.symbols("a:20")) ** 40, ((x + 10**1000) ** 2 - x * (x + 2 * 10**1000)) ** 10_000]
)
def test_what_would_not_fit_is_refused(e):
    with pytest.raises(TooLarge):
        cancels(e)


def test_a_root_is_reduced_by_its_radicand():
    ring = Ring([x, y, z])
    top, _ = ring.fraction(z**5 + z + 1)
    assert ring.reduced(top, z, 2, x / y) == ring.fraction(z * x**2 + (z + 1) * y**2)[0]


def test_coefficients_collect_the_constants():
    e = (sp.pi + 2) * x + sp.pi**2 * y / 3 + 5
    ring = Ring([e])
    assert set(ring.coefficients(ring.fraction(e)[0], [sp.pi])) == {sp.pi + 2, sp.pi**2 / 3, 5}
