import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import simplex_sym as ss
from simplex_sym.proofs.real_numbers import exact_sign
from simplex_sym.stability.eigenvalues import matrix_inertia

a, r = sp.Symbol("a", positive=True), sp.Symbol("r", real=True)
ZERO = sp.sin(1) ** 2 + sp.cos(1) ** 2 - 1


@st.composite
def with_known_spectrum(draw, real_parts):
    """Blocks with chosen eigenvalues, coupled above the diagonal and hidden by a change of basis."""
    blocks, counts = [], [0, 0, 0]
    for real, sign in draw(st.lists(st.sampled_from(real_parts), min_size=1, max_size=3)):
        turn = draw(st.integers(0, 2))
        blocks.append(sp.Matrix([[real, turn], [-turn, real]]) if turn else sp.Matrix([[real]]))
        counts[1 - sign] += blocks[-1].rows
    J = sp.diag(*blocks)
    if len(blocks) > 1:
        J[0, -1] = draw(st.integers(0, 1))
    C = sp.Matrix(J.rows, J.rows, lambda i, j: draw(st.integers(-1, 1)) if i > j else int(i == j))
    return (C * J * C.inv()).expand(), tuple(counts)


@given(with_known_spectrum([(0, 0), (1, 1), (-1, -1), (2, 1), (sp.Rational(-1, 10**30), -1)]))
def test_rational_matrices_with_known_eigenvalues(case):
    assert matrix_inertia(case[0]) == case[1]


@settings(max_examples=40)
@given(with_known_spectrum([(0, 0), (sp.sqrt(2), 1), (-sp.sqrt(2), -1), (3 - sp.pi, -1)]))
def test_irrational_matrices_with_known_eigenvalues(case):
    assert matrix_inertia(case[0]) == case[1]


@given(st.lists(st.sampled_from([0, 1, -2, sp.sqrt(3), sp.cos(2)]), min_size=1, max_size=4), st.data())
def test_a_congruence_keeps_the_inertia(diagonal, data):
    n, signs = len(diagonal), list(map(sp.sign, diagonal))
    C = sp.Matrix(n, n, lambda i, j: data.draw(st.integers(-2, 2)) if i > j else int(i == j))
    assert matrix_inertia(C * sp.diag(*diagonal) * C.T) == (signs.count(1), signs.count(0), signs.count(-1))


@pytest.mark.parametrize(
    ("rows", "counts"),
    [
        ([[ZERO]], (0, 1, 0)),
        ([[ZERO + sp.Rational(1, 10**200)]], (1, 0, 0)),
        ([[ZERO, 1], [-1, 0]], (0, 2, 0)),
        ([[0, sp.pi], [sp.pi, 0]], (1, 0, 1)),
        ([[sp.sqrt(2), 1], [1, sp.sqrt(2) / 2]], (1, 1, 0)),
        ([[0, sp.pi], [0, 0]], (0, 2, 0)),
        ([[-a, a], [a, -a]], (0, 1, 1)),
        ([[a, 0], [0, -1]], (1, 0, 1)),
        ([[r, a], [1, 0]], (1, 0, 1)),
        ([[a, r, 0], [0, a, 1], [0, 0, -1]], (2, 0, 1)),
        ([[-a, r], [-r, -a]], (0, 0, 2)),
        ([[0, 1], [-a, 0]], (0, 2, 0)),
    ],
)
def test_zeros_in_disguise_and_signs_from_assumptions(rows, counts):
    assert matrix_inertia(sp.Matrix(rows)) == counts


@pytest.mark.parametrize("entry", [r, a - 1, r**2, ss.OddFunction("f")(1)])
def test_a_sign_that_is_not_fixed_is_undecided(entry):
    with pytest.raises(ss.UndecidedError, match="sign of"):
        matrix_inertia(sp.Matrix([[entry]]))


def test_a_sign_is_found_factor_by_factor():
    assert exact_sign(sp.expand((3 - sp.pi) * a * (1 + r**2))) == -1
    assert exact_sign(sp.Symbol("n", negative=True) * a) == -1


def test_a_complex_entry_is_refused():
    with pytest.raises(ss.ExpressionError, match="not real"):
        matrix_inertia(sp.Matrix([[sp.I]]))
