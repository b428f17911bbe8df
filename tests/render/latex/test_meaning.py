"""What `latex` prints is the mathematics that it was given: it is read back here, and compared."""

import re

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations
from typesetting import AWKWARD, article, needs_tex, typeset

import simplex_sym as ss
from simplex_sym import latex

catalog, f, g = ss.catalog, ss.OddFunction("f"), ss.OddFunction("g")
DIAMOND, TRIANGLE, PATH = catalog.diamond(), ss.SimplicialComplex([[1, 2, 3]]), catalog.path(3)
G = ss.VectorField(DIAMOND, 1, down=f, up=g)
a, K = sp.symbols("a K")
v, w = sp.symbols("v w", positive=True)
x = sp.symbols("x1:30")
KNOWN = {str(s): s for s in (*x, a, K, v, w)} | {"f": f, "g": g, "e": sp.E}


def read(tex):
    """A formula in numbered variables as a SymPy expression."""
    tex = re.sub(r"\\(?:[bB]ig[lr]|quad|,)|&|\\\\|\n", " ", tex).replace(r"\cdot", "*").replace("{-}", "-")
    tex = re.sub(r"x_\{([0-9]+)\}", r"x\1 ", tex).replace(r"\lvert", " Abs(").replace(r"\rvert", ")")
    tex = re.sub(r"\\(sin|cos)\^\{([0-9]+)\}", r" \1_\2", tex)
    while "{" in tex:
        before = tex
        tex = re.sub(r"\\t?frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", tex)
        tex = re.sub(r"\^\{([^{}]*)\}", r"**(\1)", tex)
        tex = re.sub(
            r"\\(?:sqrt|operatorname)\{([^{}]*)\}", lambda m: f" sqrt({m[1]})" if "q" in m[0][:3] else m[1], tex
        )
        assert tex != before, tex
    powers = {f"{h}_{n}": sp.Lambda(a, h(a) ** n) for h in (sp.sin, sp.cos) for n in range(2, 10)}
    rules = (*standard_transformations, implicit_multiplication)
    return parse_expr(tex.replace("\\", " "), KNOWN | powers, rules)


def right_sides(tex):
    body = re.sub(r"\\(begin|end)\{align\*\}|\\begingroup\\allowdisplaybreaks|\\endgroup", "", tex)
    return list(map(read, re.split(r"\\dot\{x\}_\{[0-9]+\} &=", body)[1:]))


def test_the_diamond_prints_as_in_the_paper():
    assert latex(ss.VectorField(DIAMOND, 1, up=f), numbered=True).splitlines()[1:4] == [
        r"  \dot{x}_{1} &= f(x_{1} + x_{2} - x_{3}) \\",
        r"  \dot{x}_{2} &= f(x_{1} + x_{2} - x_{3}) \\",
        r"  \dot{x}_{3} &= -f(x_{1} + x_{2} - x_{3}) + f(x_{3} - x_{4} + x_{5}) \\",
    ]


def test_on_a_graph_each_vertex_comes_first_in_its_own_equation():
    field = ss.VectorField(catalog.path(3), 0, internal=sp.symbols("omega1:4"), up=lambda u: -K * sp.sin(u))
    expected = r"\dot{\theta}_{2} &= \omega_{2} - K \sin(\theta_{2} - \theta_{1}) - K \sin(\theta_{2} - \theta_{3})"
    for letter in "theta", "θ", r"\theta", sp.Symbol("theta"):
        assert expected in latex(field, letter=letter, numbered=True)


def test_numbers_in_names_are_ordered_by_value():
    assert "x_{2} + x_{10}" in latex(x[9] + x[1])
    assert "x_{[1,2]} + x_{[1,10]}" in latex(ss.VectorField(ss.SimplicialComplex([[1, 2], [1, 10]]), 1, down=f))


@pytest.mark.parametrize("width", [7, 12])
@pytest.mark.parametrize(
    ("X", "d", "couplings"),
    [
        (catalog.torus(), 1, {"down": f, "up": g}),
        (DIAMOND, 1, {"down": lambda u: 2 * u - u**2 + (u - 1) ** 3 + K * u * f(u) ** 2, "up": lambda u: a / u + 1}),
        (DIAMOND, 0, {"internal": a, "up": lambda u: -K * sp.sin(u - a) / 3 + sp.cos(u) + u**2}),
        (DIAMOND, 1, {"internal": lambda u: u - u**3, "down": lambda u: -u / (1 + u**2), "up": [f, sp.exp]}),
    ],
)
def test_a_printed_system_is_the_field(X, d, couplings, width):
    field = ss.VectorField(X, d, **couplings, variables=x[: X.f_vector[d]])
    assert ss.prove_equal(right_sides(latex(field, width=width)), field.rhs).status == "proved"


def test_any_printed_expression_has_the_value_of_the_original():
    def grow(parts):
        pairs = st.tuples(parts, parts)
        return st.one_of(
            pairs.map(lambda p: p[0] - p[1]),
            pairs.map(lambda p: p[0] * p[1]),
            pairs.map(lambda p: p[0] / (2 + p[1] ** 2)),
            st.tuples(st.sampled_from([sp.sin, sp.cos, f, sp.Abs, lambda u: -(u**2), lambda u: u**3]), parts).map(
                lambda p: p[0](p[1])
            ),
        )

    leaves = st.sampled_from([*x[:3], a, x[2] - x[0] - a, sp.Integer(-3), sp.Rational(2, 5), sp.sqrt(2)])
    point = {s: sp.Rational(k + 2, 7) for k, s in enumerate((*x[:3], a))}

    @settings(max_examples=60)
    @given(st.recursive(leaves, grow, max_leaves=7))
    def check(e):
        printed = right_sides(latex(ss.Map(x[:3], [e, 0, 0]), form="system", width=7))[0]
        assert abs((printed - e).subs(f, sp.sinh).subs(point).n(30, chop=True)) < 1e-20

    check()


def test_terms_are_grouped_by_their_argument():
    field = ss.VectorField(TRIANGLE, 1, down=lambda u: u - u**3)
    assert latex(field, numbered=True).splitlines()[1:4:2] == [
        r"  \dot{x}_{1} &= (x_{1} + x_{2}) - (x_{1} + x_{2})^{3} + (x_{1} - x_{3}) - (x_{1} - x_{3})^{3} \\",
        r"  \dot{x}_{3} &= -(x_{1} - x_{3}) + (x_{1} - x_{3})^{3} + (x_{2} + x_{3}) - (x_{2} + x_{3})^{3}",
    ]
    assert r"\text{left} &= -(x_{1} - x_{2} + x_{3})" in latex(
        ss.prove_equivariant(field.replace(down=None, up=lambda u: u - u**3), -sp.eye(3)), numbered=True
    )


def test_a_linear_coupling_gives_the_rows_of_the_laplacian():
    assert r"\dot{x}_{2} &= x_{1} - 2 x_{2} + x_{3}" in latex(ss.models.consensus(PATH), numbered=True)


@pytest.mark.parametrize(
    ("phi", "tex"),
    [
        (lambda u: u**2, "-(s)^{2}"),
        (lambda u: K * u, "K (s)"),
        (lambda u: u**-3, r"\frac{1}{(s)^{3}}"),
        (lambda u: sp.sin(u) ** 3, r"\sin^{3}(s)"),
        (lambda u: f(g(u)), r"f\bigl(g(s)\bigr)"),
        (lambda u: sp.exp(-(u**2)), "-e^{-(s)^{2}}"),
        (lambda u: sp.exp(u**3), "-e^{-(s)^{3}}"),
        (sp.erf, r"\operatorname{erf}(s)"),
        (lambda u: (u - 1) ** 3, "(s + 1)^{3}"),
        (lambda u: sp.sin(u - a), r"\sin(s + a)"),
        (sp.acot, r"-\operatorname{acot}(-x_{1} - x_{2})"),  # It is π/2 at 0.
        (lambda u: f(sp.acot(u)), r"-f\bigl(\operatorname{acot}(-x_{1} - x_{2})\bigr)"),
    ],
)
def test_a_sign_moves_out_of_an_argument_only_where_the_parity_is_known(phi, tex):
    field = ss.VectorField(TRIANGLE, 1, down=[phi, 0, 0])
    expected = re.sub(r"(?<=\()s\b", "x_{1} + x_{2}", tex)
    assert latex(field, numbered=True).splitlines()[1] == rf"  \dot{{x}}_{{1}} &= {expected} \\"


def test_powers_in_matrices_and_expressions_have_no_leading_minus():
    assert "-(x_{1} + x_{3})^{3}" in latex((-x[0] - x[2]) ** 3)
    assert "(-" not in latex(ss.VectorField(TRIANGLE, 1, down=lambda u: u**4).jacobian()).replace(r"\left(", "")
    assert "x_{1} (1 - x_{1})" in latex(ss.Map(x[:1], [x[0] * (1 - x[0])]))


def test_the_factored_form_has_the_matrices_and_couplings():
    tex = latex(G, form="factored")
    assert r"\dot{x} = B_{1}^{\top} f(B_{1} x) + B_{2} g(B_{2}^{\top} x)" in tex
    assert r"\scriptstyle [1,3] & -1 & \phantom{-}1" in tex
    assert r"F^{\uparrow}_{1}(y)_{[1,3,4]} &= \sin(y_{[1,3,4]})" in latex(G.replace(up=[f, sp.sin]), form="factored")


@pytest.mark.parametrize(
    ("field", "equation", "definitions"),
    [
        (
            ss.models.kuramoto(TRIANGLE, 1, frequencies=[1, -2, a], coupling=K),
            r"\dot{\theta} = \omega - K B_{1}^{\top} \sin(B_{1} \theta) - K B_{2} \sin(B_{2}^{\top} \theta)",
            [r"\omega &= (1, -2, a)^{\top}"],
        ),
        (
            ss.models.kuramoto(PATH, frequencies=a, up=[K, 2]),
            r"\dot{\theta} = a\, \mathbf{1} - B_{1} K^{\uparrow} \sin(B_{1}^{\top} \theta)",
            [r"K^{\uparrow} &= \operatorname{diag}(K, 2)"],
        ),
        (
            ss.models.kuramoto(PATH, frequencies=[-1, -2, 0], coupling=sp.Symbol("omega") + 1),
            r"\dot{\theta} = c - (\omega + 1) B_{1} \sin(B_{1}^{\top} \theta)",
            [r"c &= (-1, -2, 0)^{\top}"],
        ),
        (
            ss.models.consensus(TRIANGLE, 1, down=[1, -2, 0]),
            r"\dot{x} = B_{1}^{\top} K^{\downarrow} B_{1} x - B_{2} B_{2}^{\top} x",
            [r"K^{\downarrow} &= \operatorname{diag}(-1, 2, 0)"],
        ),
        (
            ss.VectorField(PATH, 0, [lambda u, c=c: c + u - u**3 for c in (1, 2, 3)], up=lambda u: -sp.sin(u - a)),
            r"\dot{x} = \omega + G^{0}_{0}(x) - B_{1} \sin(B_{1}^{\top} x - a)",
            [r"\omega &= (1, 2, 3)^{\top}", r"G^{0}_{0}(y)_{s} &= y_{s} - y_{s}^{3}"],
        ),
        (
            ss.VectorField(PATH, 0, lambda u: -a * u, up=[lambda u: K * u - K * u**3, lambda u: 2 * (u**3 - u)]),
            r"\dot{x} = -a x + B_{1} K^{\uparrow} F^{\uparrow}_{0}(B_{1}^{\top} x)",
            [r"F^{\uparrow}_{0}(y)_{s} &= y_{s}^{3} - y_{s}", r"K^{\uparrow} &= \operatorname{diag}(-K, 2)"],
        ),
        (
            ss.VectorField(PATH, 0, up=lambda u: u**2 + 1),
            r"\dot{x} = B_{1} F^{\uparrow}_{0}(B_{1}^{\top} x)",
            [r"F^{\uparrow}_{0}(y)_{s} &= y_{s}^{2} + 1"],
        ),
        (ss.VectorField(PATH, 0, 0), r"\dot{x} = 0", []),
    ],
)
def test_constants_and_strengths_are_vectors_in_the_factored_form(field, equation, definitions):
    lines = [line.removesuffix(r" \\").strip() for line in latex(field, form="factored").splitlines()]
    assert equation in lines
    assert [line for line in lines if "&=" in line] == definitions


def test_names_in_latex_are_typeset_wherever_they_stand():
    k, h, xi = sp.Symbol(r"K_{\downarrow}"), ss.OddFunction(r"\tilde f"), sp.symbols(r"\hat\xi_1 \xi^*")
    field = ss.VectorField(catalog.path(2), 0, up=lambda u: k * h(u), variables=xi)
    assert r"\dot{\hat\xi}_1 &= K_{\downarrow} \tilde f(\hat\xi_1 - \xi^*)" in latex(field)
    assert r"\tilde f" in sp.latex(field)
    assert r"\dot{\tilde{y}}_{1}" in latex(field, letter=r"\tilde{y}")
    assert r"\tilde{S}_\sigma = " in latex(sp.eye(2), name=r"\tilde{S}_\sigma")
    assert r"$F^{\uparrow}(u) = K_{\downarrow} \tilde f(u)$" in latex(ss.prove_exact(field))
    conjugacy = ss.prove_conjugate(ss.Map([a], [a**2]), ss.Map(xi[1:], [xi[1] ** 2]), [[1]])
    assert r"(\xi^*) \mapsto ((\xi^*)^{2})" in latex(conjugacy)


def test_labels_and_names_of_complexes_stay_text_beside_a_symbol_of_the_same_name():
    X = ss.SimplicialComplex([[r"\alpha", "b"]], name=r"\alpha")
    field = ss.VectorField(X, 0, up=lambda u: sp.Symbol(r"\alpha") * u**2)
    tex = latex(ss.prove_equivariant(field, [[0, 1], [1, 0]]), work=False)
    assert r"F^{\uparrow}(u) = \alpha u^{2}" in tex
    assert r"of $\mathrm{{\backslash}}$alpha with" in tex
    assert r"\alpha" not in latex(X) + latex(field.replace(up=f))


def test_a_claim_is_mathematics_with_its_matrix_in_a_display():
    field = ss.VectorField(catalog.path(2), 0, internal=lambda u: sp.sqrt(1 + u**2), up=lambda u: abs(u) / 2)
    tex = latex(ss.prove_equivariant(field, [[0, a + 1], [sp.sqrt(2), 0]]), work=False)
    assert (
        r"$G^{0}(u) = \sqrt{u^{2} + 1}$, $F^{\uparrow}(u) = \tfrac{1}{2} \lvert u \rvert$ and" + "\n\\[\n  S = " in tex
    )
    assert r"0 & a + 1 \\ \sqrt{2} & 0 \end{array}\right). \]" in " ".join(tex.split())


WEIGHTED = [
    DIAMOND.weighted("normalized"),
    DIAMOND.weighted({0: [1, v, 2, v + w], 1: [w, 1 / w, w + 1, 3, w * v], 2: [sp.sqrt(2), v]}),
    ss.CellComplex([[1, 2, 3, 4], [3, 4, 5]]).weighted({2: [w, 0.5]}),
    ss.from_boundaries([[-1, -1, 0], [1, 1, -1], [0, 0, 1]], [[1], [-1], [0]]).weighted({1: [1, w, 2]}),
]
PARALLEL = WEIGHTED[-1].weighted(None)


def same(left, right):
    """Equal at a point with no coincidences, for two particular odd functions."""
    point = {s: sp.Rational(k + 2, 7 + k * k) for k, s in enumerate((*x, a, K, v, w))}
    difference = (sp.Matrix(left) - sp.Matrix(right)).subs({f: sp.sinh, g: sp.atan}).doit().xreplace(point)
    return all(abs(entry.n(40, chop=True)) < 1e-25 for entry in difference)


@pytest.mark.parametrize("X", WEIGHTED, ids=repr)
@pytest.mark.parametrize("d", range(3))
@pytest.mark.parametrize(
    "couplings",
    [
        {"down": f, "up": g},
        {"internal": lambda u: -u, "down": lambda u: 1 - 2 * u, "up": lambda u: u / 3 + 2},
        {"internal": a, "down": lambda u: u - u**3 + K * u, "up": lambda u: -K * sp.sin(u - a) + u - 1 / (1 + u**2)},
    ],
)
def test_a_printed_weighted_system_is_the_field(X, d, couplings):
    field = ss.VectorField(X, d, **couplings, variables=x[: X.f_vector[d]])
    assert same(right_sides(latex(field, width=9)), field.rhs)


def test_weights_stand_in_front_of_a_coupling_and_merge_in_a_linear_one():
    X = PATH.weighted({0: [1, v, 1], 1: [w, 1]})
    assert r"\dot{x}_{2} &= \frac{w}{v} f(x_{2} - x_{1}) + " in latex(ss.VectorField(X, 0, up=f), numbered=True)
    assert r"\frac{w}{v} x_{1} - \frac{w + 1}{v} x_{2} + " in latex(ss.models.consensus(X), numbered=True)


def matrices_in(tex):
    """Each matrix that is defined by an array or a diagonal, under its name."""
    found = {}
    for name, body in re.findall(r"(\S+) = (?:\\frac\{1\}\{[0-9]+\} )?\\left\((.*?)\\end", tex, re.S):
        rows = re.split(r"\\\\(?:\[.*?\])?", body.partition("\n")[2])
        found[name] = sp.Matrix([list(map(read, row.split("&"))) for row in rows])
    for name, n in re.findall(r"(\S+) = \\frac\{1\}\{([0-9]+)\} \\left", tex):
        found[name] /= int(n)
    for name, entries in re.findall(r"(\S+) &= \\operatorname\{diag\}(.*)", tex):
        found[name] = sp.diag(*sp.flatten([read(entries)]))
    return found


@pytest.mark.parametrize("X", WEIGHTED, ids=repr)
def test_the_factored_form_of_a_weighted_field_is_the_field(X):
    field = ss.VectorField(X, 1, down=f, up=g, variables=x[: X.f_vector[1]])
    tex = latex(field, form="factored", numbered=True, width=30)
    named = matrices_in(tex)

    def value(factor):
        name, _, power = factor.partition("^")
        return {"": lambda M: M, r"{\top}": sp.transpose, "{-1}": sp.Inverse}[power](named[name]).doit()

    terms = re.findall(r"(\S+) ([fg])\((\S+) x\)", tex)
    state = sp.Matrix(field.variables)
    down, up = (value(L) * (value(adjoint) * state).applyfunc(KNOWN[h]) for L, h, adjoint in terms)
    assert same(down + up, field.rhs)
    definitions = re.findall(r"(\\partial\S+) &= (.*?) \\\\", tex)
    assert [name for name, _ in definitions] == [name for name in named if "partial" in name] != []
    assert all(same(named[name], sp.prod(map(value, factors.split()))) for name, factors in definitions)


def test_a_complex_shows_its_polygons_and_weights():
    tex = latex(WEIGHTED[2])
    assert r"$C_{2}$ has the basis $[1,2,3,4]$, $[3,4,5]$. Their weights are $w$, $\tfrac{1}{2}$." in tex
    assert "cycle of its vertices" in tex
    assert "field on the 2-cells" in latex(ss.VectorField(catalog.cube(), 2, down=f), form="factored")


@pytest.mark.parametrize("X", WEIGHTED, ids=repr)
def test_the_work_on_a_weighted_field_is_that_of_the_computation(X):
    n = X.f_vector[1]
    field = ss.VectorField(X, 1, down=f, up=g, variables=x[:n])
    for S in -sp.eye(n), sp.diag(-1, *[1] * (n - 1)):
        tex = latex(ss.prove_equivariant(field, S))
        entries = re.findall(r"entry for \$x_\{(.)\}\$:.*?\\text\{left\} &=(.*?)\\end\{align", tex, re.DOTALL)
        assert entries
        for number, work in entries:
            left, right, *steps = map(read, re.sub(r"(\\text\{left\} - )?\\text\{right\}", "", work).split("&="))
            i = int(number) - 1
            assert same([left, right], [(S * field.rhs)[i], field(S * sp.Matrix(x[:n]))[i]])
            assert same(steps, [left - right] * len(steps))


def test_weighted_exactness_shows_the_jacobian_of_the_weights_times_the_field():
    X = PATH.weighted({0: [1, v, 2], 1: [w, 1]})
    field = ss.VectorField(X, 0, up=sp.sin, variables=x[:3])
    tex = latex(ss.prove_exact(field), most=1)
    assert r"Jacobian of $\mathbf{W}_{0} G$" in tex
    assert same([read(re.search(r"\\text\{right\} &=(.*)", tex)[1])], [v * field.rhs[1].diff(x[0])])
    twisted = field.replace(up=ss.Map(x[5:7], [x[6], 0]))
    assert latex(ss.prove_exact(twisted)).count(r"Jacobian of $\mathbf{W}_{0} G$") == 2


def test_a_weighted_quotient_and_a_failure_of_balance():
    field = ss.VectorField(PATH.weighted({0: [1, v, 1], 1: w}), 0, up=f, variables=x[:3])
    Q = ss.quotient(field, [1, 2, 1])
    assert same(right_sides(latex(Q)), Q.rhs)
    failure = ss.is_balanced(field, [1, 1, 2])
    counts = re.search(r"their counts are \$(.*?)\$ and \$(.*?)\$", latex(failure)).groups()
    assert tuple(map(read, counts)) == failure.counts
    assert {abs(n) for n in failure.counts} == {0, w / v}


def test_a_lattice_with_parallel_edges_is_listed_without_orbits():
    lattice = ss.invariant_subspaces(ss.VectorField(PARALLEL, 1, down=f))
    assert f"There are {len(lattice)} invariant spaces. " in latex(lattice)
    assert ss.tikz_lattice(lattice).count("$(") == len(lattice)


@needs_tex
def test_all_that_is_weighted_stays_on_the_page(tmp_path):
    X = DIAMOND.weighted({0: [1, 2, 1, 2], 1: {(1, 3): w}})
    statements = ["2.2", "2.6", "3.2", "3.5", "4.1", "4.3", "4.5", "4.8", "6.7", "6.8"]
    objects = [*ss.verify(X, dim=1, statements=statements), ss.hodge(X, 1), catalog.cubical_torus(3), *WEIGHTED]
    fields = [ss.VectorField(Y, 1, down=f, up=lambda u: u - u**3) for Y in WEIGHTED]
    objects += [*fields, *ss.conjugate_forms(fields[0]), *map(ss.prove_exact, fields)]
    typeset(article(*map(latex, objects), *(latex(field, form="factored") for field in fields)), tmp_path)


def test_a_realization_shows_its_system_and_matrices_in_a_letter_of_their_own():
    tex = latex(ss.models.guckenheimer_holmes())
    assert r"F^{\downarrow}_{2}(y) &= A^{\downarrow} H^{\downarrow}(C^{\downarrow} y)" in tex
    assert r"$(x, y, z, w_{1})^{\top} = M \theta$" in tex
    assert r"4\,M = " in tex


def test_blocks_hold_every_entry_under_its_labels():
    X = catalog.torus_grid(4)
    tex, found = latex(X.boundary(2), rows=X.simplices(1), columns=X.simplices(2), width=8), {}
    blocks = re.findall(r"\\begin\{array\}\{[r|]+\}(.*?)\\end", tex, re.DOTALL)
    for block in blocks:
        head, *rows = block.split("\\\\")
        for row in rows:
            label, *cells = row.split("&")
            for column, cell in zip(re.findall(r"\[.*?\]", head), cells, strict=True):
                found[re.search(r"\[.*\]", label)[0], column] = int(cell)
    assert len(blocks) > 2
    assert sp.Matrix([[found[s, t] for t in X.simplex_names(2)] for s in X.simplex_names(1)]) == X.boundary(2)


def test_an_empty_matrix_shows_its_shape():
    assert r"B_{0} = 0_{0 \times 2}" in latex(catalog.path(2).boundary(0), name="B_0")


def test_different_simplices_never_print_alike():
    X = ss.SimplicialComplex([*([v] for v in [*AWKWARD, "Å", "\u212b"]), (1, 12), (11, 2), ("a,b", "c"), ("a", "b,c")])
    for d in 0, 1:
        printed = {latex(v, width=100) for v in ss.VectorField(X, d).variables}
        assert len(printed) == X.f_vector[d]


def test_a_coloring_and_its_quotient():
    coloring = ss.Coloring(DIAMOND, 1, [1, -1, 0, 2, 2])
    assert r"\{x : x_{1} = -x_{2},\ x_{4} = x_{5},\ x_{3} = 0\}" in latex(coloring, numbered=True)
    assert r"\dot{y}_{2} &= f(y_{1} + y_{2}) + f(2 y_{2})" in latex(ss.quotient(G, coloring), letter="y", numbered=True)


def test_a_lattice_says_when_it_is_cut_or_incomplete():
    lattice = ss.invariant_subspaces(G)
    assert "1 & 1 & yes & $(0, a, a, 0, -a)$" in latex(lattice)
    assert "only the first 3 of 14 rows" in latex(lattice, most=3)
    assert "incomplete" in latex(ss.invariant_subspaces(ss.VectorField(catalog.torus(), 1, down=f), timeout=0))


@pytest.mark.parametrize("signed", [True, False])
def test_the_work_of_a_proof_is_that_of_the_computation(signed):
    field = ss.VectorField(DIAMOND, 1, down=f, up=lambda u: a * u**3 + g(u), variables=x[:5])
    S = ss.symmetry_matrix(DIAMOND, {1: 3, 3: 1}, 1, signed=signed)
    proof = ss.prove_equivariant(field, S)
    entries = re.findall(r"entry for \$x_\{(.)\}\$:.*?\\text\{left\} &=(.*?)\\end\{align", latex(proof), re.DOTALL)
    assert len(entries) == (5 if signed else 1)
    for number, work in entries:
        left, right, *steps = map(read, re.sub(r"(\\text\{left\} - )?\\text\{right\}", "", work).split("&="))
        i = int(number) - 1
        assert sp.expand(left - (S * field.rhs)[i]) == sp.expand(right - field(S * sp.Matrix(x[:5]))[i]) == 0
        assert all(sp.expand(step - left + right) == 0 for step in steps)
        assert (steps[-1] == 0) == signed


def test_a_proof_shows_which_terms_cancel():
    tex = latex(ss.prove_equivariant(G.replace(down=None), -sp.eye(5)), numbered=True, most=1)
    assert r"\text{right} &= g(-x_{1} - x_{2} + x_{3})" in tex
    assert r"&= (-1 + 1)\, g(x_{1} + x_{2} - x_{3})" in tex
    assert "agree in the other entries" in tex
    assert r"(2 - 2)\, K a" in latex(ss.prove_equal((a + K) ** 2, a**2 + 2 * a * K + K**2))
    assert "by exact rewriting" in latex(ss.prove_equal(sp.sin(2 * a), 2 * sp.sin(a) * sp.cos(a)))


def test_a_refutation_shows_the_step_that_fails_and_its_counterexample():
    proof = ss.verify(DIAMOND, dim=1, up=lambda u: u**2, statements="Theorem 5.6")[0]
    tex = latex(proof)
    assert f"Step {len(proof.steps)} (refuted)" in tex
    assert f"left side is~${proof.counterexample.left}$ and the right is~${proof.counterexample.right}$" in tex
    assert tex.count("Counterexample") == latex(proof, work=False).count("Counterexample") == 1
    assert "align" not in latex(proof, work=False)


def test_an_undecided_claim_says_why_and_does_not_end_in_zero():
    tex = latex(ss.prove_equal(sp.gamma(a) ** 2, sp.zeta(a), budget=1e-9))
    assert "(undecided)" in tex
    assert "= 0" not in tex


@pytest.mark.parametrize(
    ("obj", "options", "message"),
    [
        (G, {"form": "matrix"}, "'system' or 'factored'"),
        (DIAMOND, {"form": "factored"}, "factored form"),
        (G, {"letter": "x_1"}, "letter"),
        (G, {"width": "12cm"}, "centimetres"),
        (G, {"rows": [1]}, "label a matrix"),
        (G, {"most": 0}, "at least 1"),
        (G.replace(internal=x[0]), {"numbered": True}, "parameter x1"),
        (G.jacobian(), {"numbered": True}, "columns=G.variables"),
        (sp.eye(2), {"rows": DIAMOND.simplices(1)}, "2 labels"),
        (sp.eye(2), {"name": "W" * 30}, "shorter"),
        (sp.SparseMatrix(400, 400, {}), {}, "latex_entries"),
        ("text", {}, "no LaTeX"),
    ],
)
def test_bad_input_is_named(obj, options, message):
    with pytest.raises(ss.SimplexSymError, match=message):
        latex(obj, **options)


def test_an_argument_stays_whole_inside_a_product():
    G = ss.VectorField(ss.catalog.path(2), 0, up=lambda u: sp.Symbol("K") * (u - u**3))
    assert "K(x_{1}-x_{2})-K(x_{1}-x_{2})^{3}" in ss.latex(G, numbered=True).replace(" ", "")
