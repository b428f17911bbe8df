import pytest
import sympy as sp
from generators import complexes_with_dimension
from hypothesis import given, settings

import simplex_sym as ss

f, g = ss.OddFunction("f"), ss.OddFunction("g")
x, y, z, p, q, rho = sp.symbols("x y z p q rho", real=True)
DIAMOND = ss.catalog.diamond()
LORENZ = ss.Map([x, y, z], [10 * (y - x), x * (rho - z) - y, x * y - sp.Rational(8, 3) * z])
ROTATION = ss.Map([p, q], [q + 1, -p * q])


def is_zero(M):
    return sp.Matrix(M).expand().is_zero_matrix


def system(n):
    v = sp.symbols(f"a:{n}")
    return ss.Map(v, [rho * v[k - 1] * v[k] + k for k in range(n)])


def assert_conjugate(result):
    """By plain SymPy, whatever the proof says."""
    w = sp.Matrix(result.system.variables)
    assert result.proof.status == "proved"
    assert is_zero(result.matrix * result.basis - sp.eye(len(w)))
    assert is_zero(result.matrix * result.field(result.basis * w) - result.system.rhs)


@settings(max_examples=25)
@given(complexes_with_dimension(vertices=4))
def test_any_system_of_the_type_is_realized_and_decoupled_again(case):
    X, d = case
    down, up = map(system, ss.hodge(X, d).ranks[:2])
    result = ss.realize(X, d, down=down, up=up)
    assert_conjugate(result)
    back = ss.decouple(result.field)
    assert ss.prove_equal(back.down, down)
    assert ss.prove_equal(back.up, up)


def test_the_default_basis_has_small_integers_and_a_missing_system_is_zero():
    result = ss.realize(DIAMOND, 1, down=LORENZ)
    assert_conjugate(result)
    assert ss.realize(DIAMOND, 1, down=LORENZ, basis=ss.hodge(DIAMOND, 1).bases).matrix == result.matrix
    assert set(result.basis) == {-1, 0, 1}
    assert (result.field.up, result.field.parameters) == (None, {rho})
    assert result.system.rhs == sp.Matrix([*LORENZ.rhs, 0, 0])


def test_the_two_systems_may_use_the_same_symbols():
    result = ss.realize(DIAMOND, 1, down=LORENZ, up=ss.Map([x, rho], [rho * z, x]))
    assert_conjugate(result)
    assert result.system.parameters == {rho, z}


def test_an_orthonormal_basis_and_one_without_its_harmonic_columns():
    X = ss.catalog.cycle(3)
    orthonormal = sp.Matrix.hstack(*sp.GramSchmidt([ss.hodge(X, 1).down_basis.col(j) for j in (0, 1)], True))
    result = ss.realize(X, 1, down=ROTATION, basis=orthonormal)
    assert_conjugate(result)
    assert result.basis[:, :2] == orthonormal


def test_a_system_of_the_wrong_size_is_told_the_type():
    with pytest.raises(ss.ShapeError, match=r"type \(3, 2, 5\): down needs 3 and up needs 2"):
        ss.realize(DIAMOND, 1, up=LORENZ)


BASIS = sp.Matrix.hstack(*ss.hodge(DIAMOND, 1).bases)


@pytest.mark.parametrize(
    ("basis", "message"),
    [
        (sp.eye(4), "3 that span im B_1ᵀ, then 2 that span im B_2"),
        (BASIS[:, ::-1], "column 1 of the basis is not in im B_1ᵀ"),
        (BASIS.T, "the transpose of this matrix fits"),
        (BASIS[:, [0, 0, 2, 3, 4]], "singular"),
    ],
)
def test_a_basis_that_does_not_fit_is_told_what_would(basis, message):
    with pytest.raises(ss.ShapeError, match=message):
        ss.realize(DIAMOND, 1, down=LORENZ, basis=basis)


@pytest.mark.parametrize("function", [ss.decouple, ss.conjugate_forms, ss.fixed_points])
def test_an_internal_term_is_refused(function):
    with pytest.raises(ss.HypothesisError, match="internal"):
        function(ss.VectorField(DIAMOND, 1, internal=sp.sin, up=f))


def test_fixed_points_refuses_constant_frequencies():
    with pytest.raises(ss.HypothesisError, match="internal"):
        ss.fixed_points(ss.VectorField(DIAMOND, 1, internal=1, up=f))


HOLED = ss.SimplicialComplex([[1, 2, 3], [3, 4], [1, 4]])


@pytest.mark.parametrize("X", [HOLED, HOLED.weighted({0: {1: 2}, 1: {(1, 4): 3}})])
@pytest.mark.parametrize("down", [f, None])
def test_constant_frequencies_decouple_and_their_harmonic_part_drifts(X, down):
    omega = sp.Matrix([rho, 1, 0, 2, sp.Symbol("w1")])
    result = ss.decouple(ss.VectorField(X, 1, list(omega), down, g))
    assert_conjugate(result)
    assert is_zero(result.basis[:, -1] * result.system.rhs[-1] - ss.hodge(X, 1).R * omega)
    assert is_zero(sp.Matrix([*result.down.rhs, *result.up.rhs]) - result.system.rhs[:-1, :])


@pytest.mark.parametrize("X", [HOLED, HOLED.weighted({0: {1: 2}, 1: {(1, 4): 3}})])
def test_the_conjugate_forms_carry_their_share_of_constant_frequencies(X):
    omega, parts = sp.Matrix([rho, 1, 0, 2, 0]), ss.hodge(X, 1)
    forms = ss.conjugate_forms(ss.VectorField(X, 1, list(omega), f, g))
    for form, E in zip(forms, [parts.P, parts.P, parts.Q, parts.Q], strict=True):
        origin = [0] * form.system.shape[0]
        assert form.proof
        assert is_zero(form.restricted_basis * form.restricted(origin) - E * omega)
        assert is_zero(form.system(origin) - form.matrix * form.restricted(origin))
    assert forms[1].formula.startswith("y' = L⁺ω + F(")


def test_canonical_representatives_give_the_same_field():
    G = ss.VectorField(ss.catalog.sphere(2), 1, down=sp.exp, up=g)
    H, P = ss.canonical(G), ss.hodge(G.complex, 2).P
    v = sp.Matrix(H.up.variables)
    assert is_zero(H.up.rhs - P * (P * v).applyfunc(g))
    assert is_zero(H.rhs - G.rhs)
    assert is_zero(sp.ones(1, 4) * H.down.rhs)  # Q removes the constants, which exp itself has.


def test_couplings_are_equivalent_when_they_differ_outside_the_projection():
    v = sp.symbols("v:4")
    hidden = ss.Map(v, [f(a) + sum(v) * a + v[0] ** 2 for a in v])
    assert ss.prove_equivalent(DIAMOND, 1, down=(f, hidden))
    example = ss.prove_equivalent(DIAMOND, 1, down=(f, hidden), up=(sp.sin, sp.tan)).counterexample
    point = list(example.point.values())
    assert ss.VectorField(DIAMOND, 1, up=sp.sin)(point) != ss.VectorField(DIAMOND, 1, up=sp.tan)(point)
    with pytest.raises(ss.ShapeError, match=r"down=\(F1, F2\)"):
        ss.prove_equivalent(DIAMOND, 1, down=f)


@pytest.mark.parametrize("L", [[[1, 2, 3], [2, 4, 6]], [[sp.sqrt(2)], [1]], [[rho, 0], [1, 0]], [[1, 1], [0, 0.5]]])
def test_lemma_3_5_for_any_matrix(L):
    L, v = sp.nsimplify(sp.Matrix(L)), sp.Matrix([x, y])
    G = ss.Map([x, y], L * (L.T * v).applyfunc(lambda u: u**2 + 1))
    F = ss.coupling_for(G, L)
    assert (L * F(L.T * v) - G.rhs).applyfunc(sp.simplify).is_zero_matrix


@pytest.mark.parametrize(
    ("rhs", "named", "kept"),
    [([x + y, 0], "map into im L", "independent"), ([x, x], "independent of ker Lᵀ", "map into")],
)
def test_lemma_3_5_names_the_broken_hypothesis(rhs, named, kept):
    with pytest.raises(ss.HypothesisError, match=named) as error:
        ss.coupling_for(ss.Map([x, y], rhs), [[1], [1]])
    assert kept not in str(error.value)


def test_the_four_conjugate_forms_are_those_of_lemma_4_1():
    X = ss.catalog.sphere(2)
    forms = ss.conjugate_forms(ss.VectorField(X, 1, down=f, up=f))
    assert [(form.term, form.proof.status) for form in forms] == [("down", "proved")] * 2 + [("up", "proved")] * 2
    for (outside, inside), L in ((forms[:2], X.boundary(1).T), (forms[2:], X.boundary(2))):
        v = outside.basis * sp.Matrix(outside.system.variables)
        assert is_zero(outside.basis * outside.system.rhs - L.T * L * v.applyfunc(f))
        assert is_zero(inside.basis * inside.system.rhs - L.pinv() * L * (L.T * L * v).applyfunc(f))
        state = inside.restricted_basis * sp.Matrix(inside.restricted.variables)
        assert is_zero(inside.restricted_basis * inside.restricted.rhs - L * (L.T * state).applyfunc(f))


@pytest.mark.parametrize(("term", "laplacian"), [("down", ss.down_laplacian), ("up", ss.up_laplacian)])
def test_the_invertible_part_has_the_nonzero_eigenvalues(term, laplacian):
    X = ss.catalog.octahedron()
    nonzero = {value: times for value, times in laplacian(X, 1).eigenvals().items() if value}
    assert ss.invertible_laplacian(X, 1, term).eigenvals() == nonzero
