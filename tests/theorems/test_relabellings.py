"""Theorem 5.6 and its lemmas hold for every relabelling, by local cases. Listing all relabellings is the judge."""

import itertools

import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym.matrices import linalg
from simplex_sym.theorems import relabellings
from simplex_sym.theorems.section5 import lemma_5_7, theorem_5_6
from simplex_sym.theorems.setting import FieldSetting, Setting
from simplex_sym.topology.symmetry import signs

B, Bt, mean = ss.boundary, ss.coboundary, ss.mean
f, g, F, h = ss.OddFunction("f"), ss.OddFunction("g"), ss.OddFunction("F"), sp.Function("h")
TORUS, DIAMOND = ss.catalog.torus(), ss.catalog.diamond()
DISC = ss.from_boundaries([[-1, -1], [1, 1]], [[1], [-1]])


def permutations(X):
    return [dict(zip(X.vertices, image, strict=True)) for image in itertools.permutations(X.vertices)]


def cases(X, k, sigmas):
    entries = X.boundary(k).todok()
    both = ((signs(X, sigma, k - 1), signs(X, sigma, k)) for sigma in sigmas)
    return {(i, j, below[i], own[j]) for below, own in both for i, j in entries}


def pillow(n):
    """A ball between two discs that have the same n vertices."""
    disc = ss.CellComplex([range(n)])
    return ss.from_boundaries(disc.boundary(1), disc.boundary(2) * sp.ones(1, 2), [[1], [-1]])


def leaves(proof):
    return [leaf for step in proof.steps for leaf in leaves(step)] if proof.steps else [proof]


@pytest.mark.parametrize(
    "X",
    [
        ss.SimplicialComplex([[1, 2, 3, 4], [3, 4, 5]]),
        ss.SimplicialComplex([["a", "b", "c"]], basis={1: [("c", "b"), ("a", "c"), ("b", "a")]}),
        ss.CellComplex([[1, 3, 2, 4], [1, 4, 5]]),
        DISC,
        pillow(4),
    ],
    ids=str,
)
def test_the_cover_has_every_case_that_any_relabelling_has(X):
    for k in range(1, X.dim + 1):
        cover = relabellings.cover(X, k)
        assert cover.is_complete
        assert cases(X, k, cover.relabellings) == cases(X, k, permutations(X))


@pytest.mark.parametrize(
    "X",
    [TORUS.weighted("normalized"), ss.catalog.dodecahedron(), ss.product(ss.catalog.cube(), ss.catalog.path(2)), DISC],
    ids=str,
)
def test_every_relabelling_is_covered_on_any_kind_of_complex(X):
    for proof in ss.verify(X, dim=[1, 2], internal=sp.sin, statements=["5.6", "5.7", "7.1"]):
        assert (proof.status, proof.sampled) == ("proved", False)
        assert "for every relabelling σ" in proof.claim
        assert all(leaf.sides is not None for leaf in leaves(proof))


def test_cases_that_can_be_neither_found_nor_ruled_out_leave_a_sample():
    for proof in ss.verify(pillow(7), dim=3, statements=["5.6", "5.7", "7.1"]):
        assert (proof.status, proof.sampled, "sample" in proof.claim) == ("proved", True, True)


@pytest.mark.parametrize("case", list(itertools.product([1, -1], repeat=2)))
@pytest.mark.parametrize("entry", sorted(TORUS.boundary(2).todok())[::14])
def test_a_sign_that_is_wrong_in_one_case_of_one_entry_is_refuted(entry, case):
    def is_in_case(sigma):
        return (signs(TORUS, sigma, 1)[entry[0]], signs(TORUS, sigma, 2)[entry[1]]) == case

    class Corrupted(Setting):
        def relabelled(self, sigma):
            X = TORUS.relabel(sigma)
            if is_in_case(sigma):
                wrong, right = sp.Matrix(X.boundary(2)), X.sparse_boundary
                wrong[entry] *= -1
                X.sparse_boundary = lambda k: linalg.rational(wrong) if k == 2 else right(k)
            return X

    for statement in (lemma_5_7, theorem_5_6):
        proof = statement(Corrupted(ss.VectorField(TORUS, 1, up=g)))
        assert proof.status == "refuted"
        assert is_in_case(leaves(proof)[-1].claim.objects["sigma"])


@pytest.mark.parametrize("place", range(14))
def test_one_even_function_among_odd_ones_is_refuted_by_a_relabelling_that_reverses_its_cell(place):
    G = ss.VectorField(TORUS, 1, up=[sp.cos if j == place else g for j in range(14)])
    (proof,) = ss.verify(G, statements="5.6")
    sigma = proof.steps[-1].claim.objects["sigma"]
    assert (proof.status, proof.sampled, signs(TORUS, sigma, 2)[place]) == ("refuted", False, -1)
    assert not ss.prove_conjugate(G, G.relabel(sigma), ss.sign_matrix(TORUS, sigma, 1))


def test_a_function_on_a_cell_that_takes_no_part_need_not_be_odd():
    X = ss.SimplicialComplex([[1, 2, 3], [3, 4], [5], [6]])
    (proof,) = ss.verify(X, dim=2, down=[f, f, f, sp.cos], statements="5.6")
    assert (proof.status, proof.sampled) == ("proved", False)


def test_a_map_is_proved_by_remark_5_10_or_refuted():
    y = sp.symbols("y:14")
    entries = [f(y[j]) * sp.cos(y[j - 1]) for j in range(14)]
    (proof,) = ss.verify(TORUS, dim=1, up=ss.Map(y, entries), statements="5.6")
    assert (proof.status, proof.sampled) == ("proved", False)
    for wrong in y[0] * y[5], y[0] * y[5] * y[6], y[5]:
        (proof,) = ss.verify(TORUS, dim=1, up=ss.Map(y, [wrong, *entries[1:]]), statements="5.6")
        assert proof.status == "refuted"


def chains(X):
    u, v, w = (ss.chain(X, d, name) for d, name in enumerate("uvw"))
    values = range(1, len(X.cells(1)) + 1)
    flow, strength = ss.chain(X, 1, "a", values=values), ss.chain(X, 1, "c", values=values, oriented=False)
    return u, v, w, ss.chain(X, 1, "r", oriented=False), flow, strength


SYSTEMS = [
    (True, lambda u, v, w, r, a, c: {u: sp.exp(B(v)), v: F(v, Bt(u**2) + B(w)), w: f(Bt(v))}),
    (True, lambda u, v, w, r, a, c: {v: a - mean(Bt(v) ** 2) * B(f(Bt(c * v)))}),
    (True, lambda u, v, w, r, a, c: {u: B(r * Bt(u)), r: a * Bt(u) - r + h(Bt(u, signed=False))}),
    (True, lambda u, v, w, r, a, c: {w: w * Bt(r + v**2, signed=False), r: c, v: v * mean(a * v)}),
    (True, lambda u, v, w, r, a, c: {w: w + B(Bt(w)) ** 2 + ss.chain(w.complex, 2, "z", values=0) * w}),
    (False, lambda u, v, w, r, a, c: {v: mean(v)}),
    (False, lambda u, v, w, r, a, c: {v: c - v}),
    (False, lambda u, v, w, r, a, c: {v: a * v}),
    (False, lambda u, v, w, r, a, c: {r: Bt(u), u: 0}),
    (False, lambda u, v, w, r, a, c: {u: B(r), r: 1}),
    (False, lambda u, v, w, r, a, c: {u: B(v, signed=False), v: 0}),
    (False, lambda u, v, w, r, a, c: {v: F(v, r), r: 0}),
    (False, lambda u, v, w, r, a, c: {v: Bt(u, signed=False), u: 0}),
    (False, lambda u, v, w, r, a, c: {u: B(B(w) * B(w**2)), w: 0}),
]


@pytest.mark.parametrize(("holds", "equations"), SYSTEMS)
def test_a_system_is_decided_for_every_relabelling_as_listing_them_decides_it(holds, equations):
    (proof,) = ss.verify(ss.system(equations(*chains(TORUS))), statements="5.6")
    assert (proof.status, proof.sampled) == ("proved" if holds else "refuted", False)
    X = ss.SimplicialComplex([[1, 2, 3]]).weighted({1: [1, 2, 3]})
    s = FieldSetting(G := ss.system(equations(*chains(X))))
    listed = (ss.prove_conjugate(G, G.relabel(sigma), s.T_of_states(sigma).to_Matrix()) for sigma in permutations(X))
    assert all(listed) == holds == all(s.parities())


@pytest.mark.parametrize(("X", "sampled"), [(DIAMOND, False), (TORUS, True)])
def test_where_parts_without_a_parity_cancel_relabellings_are_listed_or_sampled(X, sampled):
    _, v, w, *_ = chains(X)
    (proof,) = ss.verify(ss.system({v: B(w**2 + w) - B(w**2), w: 0}), statements="5.6")
    assert (proof.status, proof.sampled, "sample" in proof.claim) == ("proved", sampled, sampled)
    assert sampled or len(proof.steps) == 24


def test_an_operation_under_an_integral_is_not_taken_for_a_constant():
    (_, v, w, *_), s = chains(DIAMOND), sp.Symbol("s", real=True)
    G = ss.system({v: sp.Integral(f(s * B(w)), (s, 0, 1)), w: 0})
    assert next(FieldSetting(G).parities()).status == "undecided"


def test_a_coupling_whose_oddness_is_open_is_not_tried_under_every_relabelling_of_the_cover():
    (proof,) = ss.verify(ss.SimplicialComplex([[1, 2, 3], [4], [5], [6]]), dim=2, down=sp.sqrt, statements="5.6")
    assert (proof.status, proof.sampled) == ("undecided", False)
    assert sum(step.status == "undecided" for step in proof.steps) <= 5


def test_a_system_that_has_no_value_is_undecided():
    w = chains(DIAMOND)[2]
    zero = sp.sin(w) ** 2 + sp.cos(w) ** 2 - 1
    assert ss.verify(ss.system({w: w / zero}), statements="5.6")[0].status == "undecided"
