"""The generated code is run, and held against `lambdify_field`. A language that is not installed is skipped."""

import ctypes
import shutil
import subprocess
from functools import cache

import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym.render.code.languages import LANGUAGES

x, y, t = sp.symbols("x y t", real=True)
K, w = sp.symbols("K w", positive=True)
R, TIME = sp.Rational, 0.7
PLANE = [(0, 0), (1, 1), (-2, 3), (0.3, -0.6), (-1, 0), (49, 2), (-0.5, 0.5), (0, -1)]
LABELS = [-1, "a b", "*/ x", "é\\", "??/", "\n%}\nexit(3)", "$name", "=#"]


def maps():
    yield [x / 49, sp.floor(x / 49), R(2, 3) * y - R(1, 7), x**-2, x**5 * y, sp.pi * x + 10**30, sp.S.Zero, sp.S.One]
    yield [x ** R(1, 3), sp.sqrt(x), x**K, (-2) ** K * x, 2**x, x * sp.sqrt(x**2 + y**2), sp.Mod(x, 3), sp.sinc(x)]
    yield [abs(x), sp.sign(x) * y, sp.Heaviside(x), x * sp.Heaviside(x, 1), sp.Max(x, y, 0), sp.Min(sp.log(x), y)]
    yield [
        sp.Piecewise((x**2, x < 0), (3 * x, True)),
        sp.Piecewise((0, sp.Eq(x, 0)), (x, True)),
        sp.Piecewise((y * sp.sin(1 / K**2) + sp.sqrt(x), (x > 0) & (y > 0)), (y, sp.Ne(y, 0) | (x < -3))),
        sp.Piecewise((1, sp.log(x + 0.25) > 0), (2, True)),
    ]
    yield [sp.sin(x - K * y), y * sp.sin(x - K * y), sp.cos(sp.exp(y)), x + sp.cos(sp.exp(y)), x * sp.exp(y)]
    names = "exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh sech"
    yield [sp.atan2(y, x - 5), *(getattr(sp, name)(x / 3 + R(1, 5)) for name in names.split())]


def fields():
    X = ss.catalog.diamond()
    weighted = X.weighted({1: [w, 2, w + 1, R(1, 3), sp.sqrt(2)], 2: [K, 1]})
    own = [lambda u, k=k: k * sp.Symbol(f"c{k % 2}") - R(k, 3) * u**3 for k in range(5)]
    yield ss.VectorField(weighted, 1, internal=own, down=sp.tanh, up=lambda u: -K * sp.sin(u))
    u, v = ss.chain(weighted, 0, "θ"), ss.chain(weighted, 1, "v")
    omega = ss.chain(weighted, 0, "omega", values=[1, K, sp.Symbol("end"), -2])
    nested = ss.boundary(sp.sin(v + ss.coboundary(sp.tanh(u * ss.mean(u**2)))))
    forced = ss.system({u: omega * sp.cos(t) - nested, v: ss.mean(sp.cos(u)) * v - ss.coboundary(u)}, time=t)
    yield forced
    G = ss.VectorField(ss.catalog.cycle(4), 0, internal=lambda u: K * u, up=sp.sin)
    yield ss.quotient(G, ss.fixed_space(G.complex, "(1 3)", 0))
    odd_names = sum(sp.Symbol(str(label)) for label in [*LABELS, "v", "x", "double"])
    yield ss.VectorField(ss.SimplicialComplex([[1, label] for label in LABELS]), 0, up=lambda u: odd_names * u)
    yield ss.Map([x], [0])


@cache
def cases(language):
    """Each map with its points and the values of its parameters."""
    special = {"erf", "erfc", "erfi", "erfinv", "Ei"} & LANGUAGES[language].operations.keys()
    entries = [getattr(sp, name)(x / 3 + R(1, 5)) for name in sorted(special)]
    if "besselj" in LANGUAGES[language].operations:
        entries += [
            F(n, x / 9 + R(1, 7)) for F in (sp.besselj, sp.besseli, sp.bessely, sp.besselk) for n in (1, R(4, 3))
        ]
    if "polygamma" in LANGUAGES[language].operations:
        entries += [sp.gamma(x / 9 + R(1, 7)), sp.loggamma(x / 9 + R(1, 7)), sp.polygamma(1, y / 2 + R(1, 7))]
    found = [(ss.Map([x, y], rhs), PLANE) for rhs in (*maps(), entries or [x])]
    found += [(G, np.random.default_rng(0).normal(size=(2, G.shape[1])).tolist()) for G in fields()]
    return [(G, points, {p: k + 3 for k, p in enumerate(sorted(G.parameters - {t}, key=str))}) for G, points in found]


def run_numpy(listed, folder):
    for G, points, p in listed:
        exec(ss.code(G, "numpy"), module := {})
        for point in points:
            yield [*(f := module["field"](TIME, point, list(p.values()))), *f]
            yield module["field_jacobian"](TIME, point, list(p.values())).ravel()


def run_c(listed, folder):
    (folder / "all.c").write_text("".join(ss.code(G, "c", name=f"f{k}") for k, (G, *_) in enumerate(listed)))
    flags = "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wno-unused", "-Werror", "-shared", "-fPIC"
    subprocess.run(["cc", *flags, "-o", "all.so", "all.c", "-lm"], cwd=folder, check=True)
    library = ctypes.CDLL(str(folder / "all.so"))
    for k, (G, points, p) in enumerate(listed):
        for point in points:
            given = [np.array(values, float) for values in (point, list(p.values()))]
            f, J = np.empty(G.shape[0]), np.empty(G.shape)
            for name, result in ((f"f{k}", f), (f"f{k}_jacobian", J)):
                library[name](ctypes.c_double(TIME), *(a.ctypes for a in (*given, result)))
            yield from ([*f, *f], J.ravel())


def printed(command, script, folder):
    (folder / command[-1]).write_text("\n".join(script))
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    return [list(map(float, line.split())) for line in run.stdout.splitlines()]


def run_matlab(listed, folder):
    script = []
    for k, (G, points, p) in enumerate(listed):
        (folder / f"f{k}.m").write_text(ss.code(G, "matlab", name=f"f{k}"))
        for call in (f"f{k}({TIME}, {list(point)}, {list(p.values())})" for point in points):
            script.append(f"[f, J] = {call}; f = [f; {call}]; assert(isreal(f) && isreal(J));")
            script.append(r"printf('%.17g ', f); printf('\n'); printf('%.17g ', full(J).'); printf('\n');")
    return printed(["octave", "--no-gui", "--norc", "--quiet", "script.m"], script, folder)


def run_julia(listed, folder):
    script = []
    for k, (G, points, p) in enumerate(listed):
        script += [ss.code(G, "julia", name=f"f{k}"), f"f = zeros({G.shape[0]}); J = zeros{G.shape}"]
        for given in (f"Float64{list(point)}, Float64{list(p.values())}, {TIME}" for point in points):
            script.append(f"f{k}!(f, {given}); f{k}_jacobian!(J, {given})")
            script.append('println(join([f; f], " ")); println(join(permutedims(J), " "))')
    return printed(["julia", "--startup-file=no", "-O0", "script.jl"], script, folder)


def needs(program, *values):
    return pytest.param(*values, marks=pytest.mark.skipif(not shutil.which(program), reason=f"no {program}"))


@pytest.mark.parametrize(
    ("language", "run"),
    [
        ("numpy", run_numpy),
        needs("cc", "c", run_c),
        needs("octave", "matlab", run_matlab),
        needs("julia", "julia", run_julia),
    ],
)
@np.errstate(all="ignore")
def test_the_code_has_the_values_and_the_jacobian_of_lambdify_field(language, run, tmp_path):
    results = iter(run(cases(language), tmp_path))
    for G, points, p in cases(language):
        fun = ss.lambdify_field(G.subs(p))
        for point in points:
            f, J = fun(TIME, point), fun.jacobian(TIME, point)
            np.testing.assert_allclose(next(results), [*f, *f], 1e-11, 1e-13, err_msg=f"{G} at {point}")
            has_value = np.isfinite(f)
            found = np.reshape(next(results), G.shape)
            np.testing.assert_allclose(found[has_value], J[has_value], 1e-8, 1e-8, err_msg=f"{G} at {point}")


def test_a_function_with_no_real_value_has_no_slope():
    exec(ss.code(ss.Map([x], [sp.log(x)]), "numpy"), module := {})
    assert np.isnan(module["field_jacobian"](0, [-1])).all()


def test_the_comment_lists_the_states_and_the_parameters_without_the_time():
    u = ss.chain(ss.catalog.path(2), 0, "θ")
    text = ss.code(ss.system({u: w * u + K * t}, time=t), "matlab")
    assert "%   x(1)  <U+03B8>[1]\n%   x(2)  <U+03B8>[2]\n%\n% Parameters:\n%   p(1)  K\n%   p(2)  w\n\n" in text


def test_means_nested_terms_and_parameters_on_each_cell_add_no_statements():
    def statements(n):
        X = ss.catalog.cycle(n)
        u, omega = ss.chain(X, 0, "u"), ss.chain(X, 0, "omega", values=sp.symbols(f"w:{n}"))
        text = ss.code(ss.system({u: omega + sp.sin(u - ss.mean(sp.tanh(u - ss.mean(u))))}), "c")
        return text.count(";"), len(text)

    (few, short), (many, long) = statements(30), statements(120)
    assert few == many
    assert long < 4 * short


def test_a_shared_part_is_computed_once_for_the_field_and_once_for_the_jacobian():
    assert ss.code(ss.Map([x], [sp.tanh(x) / (1 + sp.tanh(x))]), "c").count("tanh(") == 2


def test_a_part_that_entries_share_is_computed_once():
    G = ss.Map([x, y], [x * sp.tanh(x - y), y**2 + sp.tanh(x - y)])
    assert ss.code(G, "c").count("tanh(") == 2


def test_a_very_long_sum_is_not_too_deep_for_python():
    variables = sp.symbols("z:300")
    exec(ss.code(ss.Map(variables, [sp.Add(*variables)]), "numpy"), module := {})
    assert module["field"](0, range(300)) == [sum(range(300))]


@pytest.mark.parametrize(
    ("entry", "language", "name", "message"),
    [
        (ss.OddFunction("g")(x), "c", "field", "g is still an arbitrary function"),
        (sp.besselj(0, x), "c", "field", "besselj cannot be written in C"),
        (sp.erf(x), "julia", "field", "erf cannot be written in Julia"),
        (sp.gamma(x), "c", "field", "in the Jacobian, polygamma"),
        (sp.mathieus(1, 2, x), "numpy", "field", "mathieus"),
        (sp.Integral(sp.exp(sp.sin(y)), (y, 0, x)), "numpy", "field", "Integral"),
        (sp.exp(sp.I * x), "numpy", "field", "not real"),
        (sp.Symbol("K") + K, "c", "field", "two different parameters"),
        (x, "cobol", "field", "the languages are"),
        (x, "c", "f(); g", "the function's name"),
        *((x, "c", name, "another meaning") for name in ("double", "y0", "free", "v")),
        *((x, "numpy", name, "another meaning") for name in ("lambda", "np", "range")),
        *((x, "matlab", name, "another meaning") for name in ("end", "zeros", "where")),
    ],
)
def test_what_cannot_be_written_is_refused_by_name(entry, language, name, message):
    with pytest.raises(ss.ExpressionError, match=message):
        ss.code(ss.Map([x], [entry]), language, name=name)
