"""Right answers on poles, kinks and jumps, at single points, and for inputs that could be read in two ways."""

import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym.proofs.answer import NO, UNKNOWN, YES, all_of

x, y, a = sp.symbols("x y a", real=True)
p = sp.Symbol("p", positive=True)
f, g = ss.OddFunction("f"), ss.OddFunction("g")
DIAMOND, SWAP = ss.catalog.diamond(), [[0, 1], [1, 0]]


def on_an_edge(phi):
    return ss.VectorField(ss.catalog.path(2), 0, up=phi)


@pytest.mark.parametrize("answer", [YES, NO, UNKNOWN])
def test_the_answer_of_a_zero_test_is_neither_true_nor_false(answer):
    with pytest.raises(NotImplementedError, match="three values"):
        bool(answer)


def test_one_no_outweighs_an_unknown():
    assert [all_of(answers) for answers in ([], [YES, UNKNOWN], [UNKNOWN, NO])] == [YES, UNKNOWN, NO]


@pytest.mark.parametrize(
    ("rhs", "counts"),
    [
        (x * sp.floor(-(x**2)) + x / 2, (0, 0, 1)),
        (x * sp.ceiling(x**2) - x / 2, (1, 0, 0)),
        (sp.Piecewise((0, sp.Eq(x, 0)), (-x, True)), (0, 0, 1)),
        (x * sp.Abs(x) - x, (0, 0, 1)),
        (-sp.Max(-p, sp.Min(p, x)), (0, 0, 1)),
        (-x * sp.sinc(x), (0, 0, 1)),
    ],
)
def test_inertia_takes_the_slope_beside_the_point(rhs, counts):
    assert ss.inertia(ss.Map([x], [rhs]), [0]) == counts


@pytest.mark.parametrize("rhs", [x * sp.Max(1, 2 / x), x * sp.floor(x), sp.frac(x), x * sp.acot(x), sp.Abs(x - a)])
def test_there_is_no_inertia_on_a_pole_a_jump_or_a_kink_that_a_parameter_may_put_there(rhs):
    with pytest.raises((ss.HypothesisError, ss.UndecidedError)):
        ss.inertia(ss.Map([x], [rhs]), [0])


@pytest.mark.parametrize("rhs", [sp.acoth(1 / x), sp.Mod(2 * x**2, 1) / x**2, 1 / sp.csch(x), x * sp.acoth(1 + x**2)])
def test_a_pole_that_would_cancel_is_still_a_pole(rhs):
    with pytest.raises(ss.HypothesisError):
        ss.inertia(ss.Map([x], [rhs]), [0])


def test_no_counterexample_lies_on_a_pole_that_would_cancel():
    G = ss.Map([x], [sp.asec(1 / x)])
    for proof in (ss.prove_equivariant(G, [[-1]]), ss.prove_equal(G, 0), ss.prove_equal(1 / sp.csch(x), 1)):
        assert proof.counterexample.point[x] != 0


def test_slopes_that_cancel_only_when_multiplied_out_give_a_zero_eigenvalue():
    G = ss.VectorField(ss.catalog.path(2), 1, down=lambda u: sp.yn(1, u))
    assert ss.inertia(G, [sp.Rational(3, 2)]) == (0, 1, 0)


def test_a_slope_with_no_formula_is_undecided():
    with pytest.raises(ss.UndecidedError):
        ss.inertia(ss.Map([x], [sp.zeta(x)]), [0])


def test_a_spherical_bessel_function_has_its_sign_left_of_zero():
    assert ss.Map([x], [sp.ceiling(sp.jn(0, x))])([-2])[0] == 1


def test_acoth_is_not_odd_at_zero():
    assert ss.prove_equal(sp.acoth(x), -sp.acoth(-x, evaluate=False)).status != "proved"


def test_inertia_off_an_equilibrium_warns_at_the_users_line():
    with pytest.warns(UserWarning, match="not an equilibrium, since x' = 3") as caught:
        assert ss.inertia(ss.Map([x], [3 - x]), [0]) == (0, 0, 1)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("phi", "number"),
    [
        (lambda u: u**18 + u - 1, 2),
        (lambda u: u**31 - 3 * u + 1, 3),
        (lambda u: (u**2 - 1) / (u - 1), 1),
        (lambda u: (u**3 - 2 * u) / (u**2 - 2), 1),
    ],
)
def test_every_zero_is_listed_and_no_hole(phi, number):
    assert len(ss.fixed_points(on_an_edge(phi))) == number


def test_the_advice_for_a_field_with_only_a_down_term_works():
    G = ss.VectorField(ss.catalog.path(2), 1, down=lambda u: -u)
    with pytest.raises(ss.HypothesisError, match=r"inertia\(G, point\)") as caught:
        ss.fixed_points(G)
    assert "replace" not in str(caught.value)
    assert ss.inertia(G, [0]) == (0, 0, 1)


def test_a_derivative_is_not_taken_piece_by_piece():
    assert ss.prove_equal(sp.Derivative(sp.Piecewise((0, sp.Eq(x, 0)), (x, True)), x), 1)
    assert not ss.prove_equal(sp.Derivative(sp.Piecewise((0, x < 0), (x, True)), x), 1)


@pytest.mark.parametrize("e", [1 / sp.floor(x), x + 1 / y])
def test_a_derivative_has_no_value_where_its_function_has_none(e):
    assert e.subs(ss.prove_equal(sp.Derivative(e, x), x + 2).counterexample.point).is_finite


def test_the_imaginary_part_of_what_has_no_real_value_has_none():
    assert np.isnan(ss.lambdify_field(ss.Map([x], [sp.im(sp.LambertW(x))]))(0, [-2.0])[0])


def test_acot_is_odd_except_at_zero():
    example = ss.prove_equivariant(on_an_edge(sp.acot), SWAP).counterexample
    assert len(set(example.point.values())) == 1


@pytest.mark.parametrize(
    "phi",
    [lambda u: sp.Max(-p, sp.Min(p, u)), lambda u: sp.log(u + sp.sqrt(1 + u**2)), lambda u: sp.log((1 + u) / (1 - u))],
)
def test_couplings_that_are_odd_on_their_real_domain_have_the_swap(phi):
    assert ss.prove_equivariant(on_an_edge(phi), SWAP)


def test_a_counterexample_lies_in_the_real_domain():
    point = ss.prove_equivariant(on_an_edge(lambda u: sp.log(1 + u)), SWAP).counterexample.point
    first, second = point.values()
    assert 0 < abs(first - second) < 1


def test_couplings_that_differ_at_one_point_stay_apart():
    G = ss.VectorField(ss.catalog.path(3), 0, up=[lambda u: u / sp.Abs(u), sp.sign])
    assert list(G([0, 1, 1])) == [-1, 1, 0]


def test_a_simplex_with_no_coface_is_not_reached_by_a_pole():
    G = ss.VectorField(ss.SimplicialComplex([[1, 2], [3]]), 0, up=lambda u: 1 / u)
    assert list(G([0, 2, 0])) == [-sp.S.Half, sp.S.Half, 0]


def test_a_refutation_by_a_rounded_float_names_it():
    proof = ss.prove_equal(sp.exp(x + 0.5), sp.exp(x + sp.Rational(1, 2)))
    assert proof.status == "refuted"
    assert "1.64872127070012" in proof.reason


def test_no_digit_of_a_float_is_dropped():
    assert ss.prove_equal((0.1 + 0.2) * x, sp.Rational("0.30000000000000004") * x)


def test_a_coupling_as_text_is_told_its_python_form():
    with pytest.raises(ss.ExpressionError, match=r"lambda u: sympy.sin\(u\)") as caught:
        on_an_edge("sin(u)")
    assert "OddFunction" not in str(caught.value)


@pytest.mark.parametrize("colors", [[1, 1, 2, 3, -3], np.array([1, 1, 2, 3, -3])])
def test_a_list_of_colors_stays_a_line_and_the_reason_says_so(colors):
    proof = ss.prove_invariant(ss.VectorField(DIAMOND, 1, down=f, up=g), colors)
    assert proof.status == "refuted"
    assert "Coloring(X, d, colors)" in proof.reason


def test_a_list_that_is_the_same_space_either_way_gets_no_remark():
    assert ss.prove_invariant(ss.VectorField(DIAMOND, 1, up=g), [1, 0, 1, 1, 0]).reason == ""


@pytest.mark.parametrize("colors", [[1, 1, 2, 3, -3], [1, 2, 3, 4, 5], [0] * 5, [1, -1, 0, 2, 2], [1, 2, 2, 0, 1]])
def test_the_equations_of_a_coloring_give_its_verdict(colors):
    G, K = ss.VectorField(DIAMOND, 1, down=f, up=g), ss.Coloring(DIAMOND, 1, colors)
    assert ss.prove_invariant(G, K.equations()).status == ss.prove_invariant(G, K).status


def test_equations_may_hold_parameters():
    assert ss.prove_invariant(ss.Map([x, y], [a * y**3, y**3]), sp.Eq(x, a * y))
    assert not ss.prove_invariant(ss.Map([x, y], [x**3, y**3]), {sp.Eq(x, a * y)})


@pytest.mark.parametrize(
    ("equations", "message"),
    [
        ([sp.Eq(x, 1)], "linear space"),
        ([sp.Eq(x, y**2)], "linear space"),
        ([x > y], "not an equation"),
        ([sp.Eq(a, p)], r"K.equations\(G.variables\)"),
        ([sp.Eq(a * x, 0)], "more solutions where a is 0"),
    ],
)
def test_equations_of_anything_but_a_linear_space_are_refused(equations, message):
    with pytest.raises(ss.ExpressionError, match=message):
        ss.prove_invariant(ss.Map([x, y], [x, y]), equations)


def test_a_series_by_variable_is_read_by_its_index():
    pandas = pytest.importorskip("pandas")
    assert list(ss.Map([x, y], [a * x, y])(pandas.Series({y: 1, a: 5, x: 2}))) == [10, 1]


def test_sympy_takes_a_field_for_its_right_hand_side():
    G = ss.VectorField(ss.catalog.path(2), 0, internal=lambda u: u - u**3, up=lambda u: -u)
    assert sp.solve(G, G.variables) == [(-1, -1), (0, 0), (1, 1)]
    assert sp.simplify(G) == G.rhs
    assert sp.lambdify(G.variables, G)(1, 2).tolist() == [[1], [-7]]


@pytest.mark.parametrize("given", [{"f": sp.sin}, {"f": np.sin, "f'": np.cos}])
def test_lambdify_takes_a_jacobian_with_primes(given):
    G = on_an_edge(f)
    assert sp.lambdify(G.variables, G.jacobian(), [given, "numpy"])(1, 3)[0, 0] == pytest.approx(np.cos(2))


def test_lambdify_names_the_derivative_that_it_lacks():
    G = on_an_edge(f)
    with pytest.raises(ss.ExpressionError, match=r"no formula for f'.*\.subs\(f, "):
        sp.lambdify(G.variables, G.jacobian(), [{"f": np.sin}, "numpy"])(1, 3)


def test_replacing_a_function_in_a_jacobian_replaces_its_derivative():
    assert on_an_edge(f).jacobian().replace(f, sp.sin) == on_an_edge(sp.sin).jacobian()


def test_a_vast_integer_can_be_quoted():
    with pytest.raises(ss.ComplexError, match=r"1.000e\+5000"):
        ss.SimplicialComplex(10**5000)


@pytest.mark.parametrize("piece", [sp.acot(x), sp.exp(-1 / x**2), x * sp.sin(1 / x) + 1])
def test_a_potential_does_not_jump_where_a_bounded_piece_ends(piece):
    V = ss.potential(ss.Map([x], [sp.Piecewise((piece, x < 0), (0, True))]))
    assert len({integral.limits[0][1] for integral in V.atoms(sp.Integral)}) == 1


def test_there_is_no_potential_where_an_unbounded_piece_ends_in_a_value():
    with pytest.raises(ss.UndecidedError, match="might jump"):
        ss.potential(ss.Map([x], [sp.Piecewise((sp.exp(x) / x, x < 0), (0, True))]))


def test_a_function_of_a_pole_has_no_value():
    assert ss.Map([x], [sp.fresnelc(1 / x) ** -2])([0])[0] is sp.nan
