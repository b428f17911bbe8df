import base64
import json
import random
import warnings
import zlib
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from generators import complexes, complexes_with_dimension, polygonal_complexes, weighted
from hypothesis import given, settings
from hypothesis import strategies as st
from system_generators import sums_of_terms, systems

import simplex_sym as ss
from simplex_sym import FileError, LimitError, catalog, limits
from simplex_sym.expressions.functions import U
from simplex_sym.expressions.known_functions import KNOWN
from simplex_sym.io.saved import spaces

SAVED = Path(__file__).parent / "saved"
X, f, g, h = catalog.diamond(), ss.OddFunction("f"), ss.OddFunction("g"), sp.Function("h", real=True)
K, t, s, y = sp.Symbol("K", positive=True), *sp.symbols("t s y", real=True)


def forced():
    u, v = ss.chain(X, 0, "u", oriented=False), ss.chain(X, 1, "v")
    c = ss.chain(X, 1, "c", values=[1, -K, 0.5, 0, 2])
    inside = ss.boundary(c * f(v + ss.coboundary(sp.tanh(u))), signed=False)
    return ss.system({v: c - v * ss.mean(u), u: inside + sp.sin(t)}, time=t)


def samples():
    swap = ss.Map([s, y], [g(y) * s, K * s])
    own = sp.symbols("a:e", real=True)
    u = ss.chain(X, 0, "u")
    heat = ss.system({u: sp.cos(t) - ss.boundary(f(ss.coboundary(u)))}, time=t)
    return {
        "field": ss.VectorField(X.weighted({1: K}), 1, h, [f, f, sp.sin, 0], swap, variables=own),
        "system": forced(),
        "map": ss.quotient(heat, next(c for c in ss.invariant_subspaces(heat) if c.rank == 2)),
        "coloring": ss.Coloring(X, (0, 2), [1, 0, -1, 2, 3, -3]),
        "lattice": ss.invariant_subspaces(ss.VectorField(X, 1, down=f, up=g)),
    }


SAMPLES = samples()


def everything(work):
    if isinstance(work, ss.Lattice):
        return everything(work.field), list(work), work.stopped_by, work.orbits, work.exotic
    if isinstance(work, ss.ChainSystem):
        return list(work.formulas.items()), work.time, work.complex
    if isinstance(work, ss.Map):
        return type(work), work.variables, work.rhs, work._time, getattr(work, "complex", None)
    return work


def again(work, folder):
    ss.write(work, folder / "work.json")
    return ss.load(folder / "work.json")


def document(kind):
    return json.loads((SAVED / f"version-3-{kind}.json").read_bytes())


@pytest.mark.parametrize("kind", SAMPLES)
def test_each_kind_of_version_3_opens_and_is_saved_again(tmp_path, kind):
    expected = everything(SAMPLES[kind])
    assert everything(ss.load(SAVED / f"version-3-{kind}.json")) == expected
    assert everything(again(SAMPLES[kind], tmp_path)) == expected


@pytest.mark.parametrize("version", [1, 2])
def test_load_opens_the_complexes_of_earlier_versions(version):
    assert ss.load(SAVED / f"version-{version}.json") == ss.read(SAVED / f"version-{version}.json")


def test_read_gives_the_complex_or_names_load():
    assert ss.read(SAVED / "version-3-lattice.json") == ss.read(SAVED / "version-3-system.json") == X
    with pytest.raises(FileError, match=r"ss\.load"):
        ss.read(SAVED / "version-3-map.json")


def test_load_names_read_for_other_files(save):
    with pytest.raises(FileError, match=r"ss\.read"):
        ss.load(save("1 2 3\n"))


def test_every_known_function_comes_back(tmp_path):
    calls = [F(*[y, s, t, K][: 2 if F in (sp.Max, sp.Min) else min(F.nargs)]) for F in KNOWN]
    assert list(again(ss.Map([t], calls), tmp_path).terms[0].functions) == list(ss.Map([t], calls).terms[0].functions)


@pytest.mark.parametrize(
    "phi",
    [
        sp.Piecewise((U, (U > 0) & (U <= K)), (0, sp.Eq(U, -1) | (U < -5)), (-U, True)),
        sp.Integral(sp.exp(-(s**2)) * h(s), (s, U, sp.oo)) + sp.Sum(sp.sin(s * U), (s, 1, 4)),
        sp.Integral(f(dummy := sp.Dummy()), (dummy, 0, U)),
        f(U).diff(U, 2) + ss.OddFunction("F")(U, K).diff(K),
        h(U).diff(U, 2) + h(2 * U).diff(U),
        sp.Subs(h(bound := sp.Dummy("xi", dummy_index=-(2**60))).diff(bound), bound, 3 * U),
        sp.CRootOf(y**5 - y - 1, 0) * U,
        sp.re(sp.exp(sp.I * U), evaluate=False) + sp.EulerGamma,
        sp.acot(-U, evaluate=False) + sp.Heaviside(U - 500, 1) + sp.exp(-5000 * U**2),
        sp.Function("sin")(U) + ss.OddFunction("gamma")(U) + sp.Function("f")(U) * f(U) + sp.Symbol("f"),
        sp.Symbol("u") * sp.Symbol("I") * U + sp.Symbol("u", real=True),
    ],
    ids=range(11),
)
def test_a_coupling_comes_back_as_the_same_expression(tmp_path, phi):
    assert again(ss.VectorField(X, 1, lambda u: phi), tmp_path).internal.functions == (phi,) * 5


@settings(max_examples=15)
@given(data=st.data())
def test_any_system_comes_back(tmp_path, data):
    Y = data.draw(weighted(complexes() | polygonal_complexes()))
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        G = data.draw(systems(Y, t) | sums_of_terms(Y, None))
        assert everything(again(G, tmp_path)) == everything(G)


@settings(max_examples=10)
@given(pair=complexes_with_dimension(vertices=4), data=st.data())
def test_any_lattice_comes_back_with_its_colorings_and_quotients(tmp_path, pair, data):
    Y, d = pair
    down = [data.draw(st.sampled_from([f, g])) for _ in Y.faces(d - 1)]
    lattice = ss.invariant_subspaces(ss.VectorField._quiet(Y, d, down=down or None, up=g))
    space = data.draw(st.sampled_from(list(lattice)))
    for work in (lattice, space, ss.quotient(lattice.field, space)):
        assert everything(again(work, tmp_path)) == everything(work)


def test_the_lattice_of_a_system_comes_back_in_many_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr(spaces, "_BLOCK", 20)
    u, v = ss.chain(X, 0, "u"), ss.chain(X, 1, "v")
    lattice = ss.invariant_subspaces(ss.system({u: f(ss.boundary(v)), v: g(ss.coboundary(u))}))
    assert everything(again(lattice, tmp_path)) == everything(lattice)
    assert len(json.loads((tmp_path / "work.json").read_bytes())["spaces"]) > 1


def test_an_incomplete_lattice_keeps_its_reason(tmp_path):
    lattice = ss.invariant_subspaces(SAMPLES["lattice"].field, timeout=0)
    assert lattice.stopped_by == "timeout"
    assert everything(again(lattice, tmp_path)) == everything(lattice)


@pytest.mark.parametrize(
    ("work", "name", "message"),
    [
        (ss.VectorField(X, 1, lambda u: sp.mathieus(1, 2, u)), "G.json", "internal cannot be saved.*mathieus"),
        (SAMPLES["field"], "G.txt", "only complexes"),
        (SAMPLES["lattice"].exotic, "G.json", "whole Lattice"),
    ],
    ids=range(3),
)
def test_what_cannot_be_saved_leaves_the_old_file(save, work, name, message):
    path = save("old", name)
    with pytest.raises(ss.SimplexSymError, match=message):
        ss.write(work, path)
    assert path.read_text() == "old"


VECTORS = [space.vector for space in SAMPLES["lattice"]]
MOVED = next(orbit for orbit in SAMPLES["lattice"].orbits if len(orbit) > 1)[0].vector


@pytest.mark.parametrize(
    ("blocks", "message"),
    [
        ([VECTORS, [(1, 2, 3, 4, 0)]], r"\(1, 2, 3, 4, 0\), which is not balanced"),
        ([[v for v in VECTORS if v != MOVED]], "to which a symmetry maps another"),
        ([VECTORS[:-1]], "lacks the whole space"),
        ([VECTORS, VECTORS[:1]], "twice"),
        ([VECTORS, [(2, 1, 0, 0, 0)]], r"spaces\[1\] .*first appearance"),
        ([[(0,) * 5] * 100_000], r"spaces\[0\] is not a whole block"),
    ],
    ids=range(6),
)
def test_spaces_that_no_search_could_have_found_are_refused(save, blocks, message):
    packed = [base64.b64encode(zlib.compress(np.array(block, np.int8).tobytes())).decode() for block in blocks]
    change = {"spaces": packed, "lattice": {"count": sum(map(len, blocks)), "stopped_by": None}}
    with pytest.raises(FileError, match=message):
        ss.load(save(json.dumps(document("lattice") | change)))


@pytest.mark.parametrize(
    "formula",
    [
        *("9**9**9**9", "exp(exp(exp(exp(9))))", "factorial(10**9)", "gamma(gamma(gamma(50)))", "exp2(10**20)"),
        *("Derivative(f(t), Tuple(t, 10**9))", "Sum(t**2, Tuple(t, 1, 10**12))", "sin(" * 99 + "v" + ")" * 99),
        *("factorial(10**9*c)", "factorial(factorial(20*c))", "9**(2 + 9**(40*c))", "floor(exp(exp(40*c)))"),
    ],
)
def test_a_short_formula_for_a_huge_job_is_refused(save, formula):
    changed = document("system")
    changed["field"]["chains"]["v"]["derivative"] = formula
    with pytest.raises(LimitError, match=r"field\.chains\.v\.derivative is too large"):
        ss.load(save(json.dumps(changed)))


@pytest.mark.parametrize("formula", ["eval(v)", "v.name", "__import__(v)", "sympify(v)", "sin('v')", "Tuple(v) + 1"])
def test_a_formula_cannot_reach_python(save, formula):
    changed = document("system")
    changed["field"]["chains"]["v"]["derivative"] = formula
    with pytest.raises(FileError, match=r"line 1: field\.chains\.v\.derivative is not a formula"):
        ss.load(save(json.dumps(changed)))


def test_the_limit_on_a_lattice_holds_for_loading():
    limits.lattice_bytes = 10
    with pytest.raises(LimitError, match="lattice_bytes"):
        ss.load(SAVED / "version-3-lattice.json")


def _places(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from _places(value[key])


def mutated(kind, rng):
    changed = document(kind)
    places = list(_places(changed))
    (parent, key), (other, other_key) = rng.choice(places), rng.choice(places)
    odd = [None, True, -1, 0, 7, 10**30, 0.5, "", "u", "K", "1/0", "Infinity()", "true()", "cells(1)", [], {}, [[]]]
    if isinstance(text := parent[key], str) and rng.random() < 0.5:
        i, j = sorted(rng.choices(range(len(text) + 1), k=2))
        parent[key] = text[:i] + rng.choice(["", "0", "u", ",", "**", "Tuple(1)", text[i:j] * 2]) + text[j:]
    elif rng.random() < 0.2:
        del parent[key]
    else:
        parent[key] = json.loads(json.dumps(rng.choice([*odd, *[other[other_key]] * 8])))
    return json.dumps(changed)


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_mutated_file_opens_or_gets_an_error_that_names_it(save, kind):
    rng, errors = random.Random(kind), []
    for _ in range(40):
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                str(ss.load(save(mutated(kind, rng))))
        except (FileError, LimitError) as error:
            errors.append(str(error))
    assert errors
    assert all("sample.txt" in error for error in errors)
