"""Systems in LaTeX: in the notation of chains, by components, and in what is computed from them."""

import pytest
import sympy as sp
from sympy import cos, sin
from typesetting import article, needs_tex, typeset

import simplex_sym as ss
from simplex_sym import boundary as B
from simplex_sym import coboundary as Bt
from simplex_sym import latex, mean

PATH, DIAMOND = ss.catalog.path(3), ss.catalog.diamond()
F, f = ss.OddFunction("F"), ss.OddFunction("f")
a, b, c, t = sp.symbols("a b c t")
u, w, v = ss.chain(PATH, 0, "u"), ss.chain(PATH, 0, "w"), ss.chain(PATH, 1, "v")
SPECIES = ss.system({u: F(u, w) + B(v), w: f(u) - B(Bt(w)), v: F(v, Bt(u))})


def factored(equations, **options):
    return latex(ss.system(equations, **options), form="factored", width=30)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (c * B(v) - B(Bt(u)) - b * u**3 - a * u, r"-a u - b u^{3} + c B_{1} v - B_{1} B_{1}^{\top} u"),
        (c * u * B(v), r"c u\, (B_{1} v)"),
        (B(v) ** 2, r"(B_{1} v)^{2}"),
        (B(v**2), r"B_{1} (v^{2})"),
        (B(v) * B(sin(v)), r"(B_{1} v)\, \bigl(B_{1} \sin(v)\bigr)"),
        (B(v + Bt(u)), r"B_{1} (v + B_{1}^{\top} u)"),
        (B(Bt(u, signed=False), signed=False), r"\lvert B_{1} \rvert \lvert B_{1} \rvert^{\top} u"),
        (c * B(v) * mean(u) ** 2, r"c \langle u \rangle^{2} B_{1} v"),
        (B(v) / (1 + u**2), r"\frac{B_{1} v}{u^{2} + 1}"),
        (sp.Function("h")(u).diff(u) * B(v), r"\Bigl(\frac{d}{d u} h(u)\Bigr)\, (B_{1} v)"),
        (F(u, w).diff(u), r"F^{(1,0)}(u, w)"),
        (sin(t) + B(v) + u + a, r"a + u + B_{1} v + \sin(t)"),
    ],
)
def test_the_operator_form_has_a_papers_order_and_brackets(formula, expected):
    assert rf"\dot{{u}} &= {expected} \\" in factored({u: formula, w: 0, v: 0}, time=t)


def test_the_down_term_comes_before_the_up_term_and_data_is_defined():
    x, omega = ss.chain(DIAMOND, 1, "theta"), ss.chain(DIAMOND, 1, "omega", values=[1, 2, 3, 4, a])
    tex = factored({x: -c * B(sin(Bt(x))) - c * Bt(sin(B(x))) + omega})
    assert r"\dot{\theta} &= \omega - c B_{1}^{\top} \sin(B_{1} \theta) - c B_{2} \sin(B_{2}^{\top} \theta)" in tex
    assert r"\omega &= (1, 2, 3, 4, a)^{\top}" in tex
    for d in 1, 2:
        labels = {"rows": DIAMOND.simplices(d - 1), "columns": DIAMOND.simplices(d)}
        assert latex(DIAMOND.boundary(d), name=f"B_{d}", width=30, **labels) in tex


def test_only_the_weights_and_matrices_in_the_equations_are_defined():
    X = DIAMOND.weighted({0: [1, 2, 1, 3]})
    x, y = ss.chain(X, 0, "x"), ss.chain(X, 1, "y")
    assert r"\partial_{1} &= \mathbf{W}_{0}^{-1} B_{1} \\" in factored({x: B(y), y: 0})
    assert r"\mathbf{W}_{0} &= \operatorname{diag}(1, 2, 1, 3)" in factored({x: mean(x)})
    plain = factored({x: 0, y: Bt(x)})
    assert "B_{1} = " in plain
    assert not any(name in plain for name in (r"\partial", r"\mathbf{W}", "B_{2}", "each entry"))
    assert "$B_{2} = 0$" in factored({v: B(Bt(v))})


def test_sympys_printer_keeps_a_power_of_a_boundary_apart_from_the_boundary_of_a_power():
    assert sp.latex(B(v) ** 2) == r"B_{1}{\left(v \right)}^{2}"
    assert sp.latex(B(v**2)) == r"B_{1}{\left(v^{2} \right)}"


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (-2 * c * u * B(v), r"- 2 c u \left(B_{1} v\right)"),
        (c * B(v) ** 2, r"c \left(B_{1} v\right)^{2}"),
        (-c * mean(u) * B(v), r"- c \left\langle u \right\rangle B_{1} v"),
        (-B(v) / (u + 1), r"- \frac{B_{1} v}{u + 1}"),
        (3 * w * (u + 1) / (2 * a), r"\frac{3 w \left(u + 1\right)}{2 a}"),
        (3 * 2**u, r"3 \cdot 2^{u}"),
    ],
)
def test_a_notebook_shows_a_system_as_a_paper_would(formula, expected):
    assert rf"\dot{{u}} &= {expected} \\" in ss.system({u: formula, w: 0, v: 0})._repr_latex_()


def test_components_start_with_the_terms_within_the_cell():
    assert r"\dot{u}_{[1]} &= -u_{[1]}^{3} - c v_{[1,2]} \\" in latex(ss.system({u: c * B(v) - u**3, v: 0}))


def test_each_chain_is_numbered_on_its_own_unless_one_letter_is_given():
    assert r"\dot{v}_{2} &= F(v_{2}, u_{3} - u_{2})" in latex(SPECIES, numbered=True)
    assert r"\dot{x}_{8} &= F(x_{8}, x_{3} - x_{2})" in latex(SPECIES, numbered=True, letter="x")
    x = ss.chain(PATH, 0, "theta_1")
    assert r"\dot{\theta}_{1,2} &= \theta_{1,2}" in latex(ss.system({x: x}), numbered=True)


@pytest.mark.parametrize("form", [None, "factored"])
def test_one_letter_for_several_chains_is_refused(form):
    with pytest.raises(ss.ExpressionError, match="several chains would print alike"):
        latex(SPECIES, form=form, letter="x")
    assert r"\dot{x}" in latex(ss.system({u: -u}), form=form, letter="x")


def test_a_table_of_spaces_names_the_chains_and_parts_the_dimensions():
    tex = latex(ss.invariant_subspaces(SPECIES))
    assert "$(a, b, a; c, -c)$" in tex
    assert "u_{[3]}; v_{[1,2]}" in tex.replace(r"\allowbreak ", "")
    assert "$w$ has the pattern of $u$" in tex
    assert r"x_{[1]} = x_{[3]},\ x_{[1,2]} = -x_{[2,3]}" in latex(ss.Coloring(PATH, (0, 1), [1, 2, 1, 3, -3]))


def test_weights_of_several_dimensions_have_no_index_in_a_proof_of_exactness():
    X = PATH.weighted({0: [1, 2, 1]})
    x, y = ss.chain(X, 0, "x"), ss.chain(X, 1, "y")
    assert r"Jacobian of $\mathbf{W} G$" in latex(ss.prove_exact(ss.system({x: B(y), y: Bt(x)})))


@needs_tex
def test_all_about_systems_compiles_whatever_the_chains_are_called(tmp_path):
    names = ["theta_1", "u2", "θ", "a_b_c", "_u", "u_", "u__2", "xhat_1", "uprime", "é", "中", "concentration" * 3]
    parts = []
    for name in names:
        x = ss.chain(PATH, 0, name)
        G = ss.system({x: x**2 * B(v) + F(x, x**3), v: Bt(x)})
        parts += latex(G), latex(G, numbered=True), latex(G, form="factored"), latex(ss.prove_exact(G))
        parts += [rf"\[{sp.latex(G)}\]"] * (len(name) < 20)
    X = ss.CellComplex([[1, 2, 3, 4]]).weighted({1: [1, 2, 1, 2]})
    x, y, k = ss.chain(X, 1, "x"), ss.chain(X, 2, "y", oriented=False), ss.chain(X, 1, "k", values=a, oriented=False)
    long = sum(mean(cos(j * x)) * k * B(sin(j * Bt(x) + y), signed=j > 2) for j in range(1, 6))
    nested = ss.system({x: long, y: sin(t) - sp.sqrt(mean(long**2))}, time=t)
    lattice, broken = ss.invariant_subspaces(SPECIES), ss.Coloring(PATH, (0, 1), [1, 2, 2, 3, 4])
    report = ss.verify(ss.system({u: u * B(v) + mean(u), v: Bt(sin(B(sin(v)))) + 1}))
    results = [
        *(lattice, lattice[3], ss.quotient(SPECIES, lattice[3]), report, report[0].counterexample),
        *(ss.is_balanced(SPECIES, broken), ss.prove_invariant(SPECIES, broken), ss.verify(SPECIES)[1]),
    ]
    typeset(article(*parts, latex(nested, form="factored"), *map(latex, results)), tmp_path)
