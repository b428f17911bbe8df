import re

import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym.matrices import linalg
from simplex_sym.synchrony.coupling_classes import pattern_of
from simplex_sym.theorems import orbits, section7
from simplex_sym.theorems.section7 import lemma_7_1, theorem_7_7
from simplex_sym.theorems.setting import Setting

f, g = ss.OddFunction("f"), ss.OddFunction("g")
DIAMOND, TORUS = ss.catalog.diamond(), ss.catalog.torus()


def setting(X, d, kind=Setting, **couplings):
    return kind(ss.VectorField(X, d, **(couplings or {"down": f, "up": g})))


def test_verify_has_both_statements_in_every_dimension():
    report = ss.verify(TORUS, statements=["Lemma 7.1", "Theorem 7.7"])
    assert (report.ok, len(report)) == (True, 6)


def test_up_to_five_simplices_every_coloring_is_tried():
    proof = theorem_7_7(setting(DIAMOND, 1))
    assert (proof.status, proof.sampled, len(proof.steps)) == ("proved", False, 16 + 1 + 20 + 1)
    assert "down term with 1 class, on all 648 colorings (16 balanced, 632 not)" in proof.claim
    assert "up term with 1 class, on all 648 colorings (20 balanced, 628 not)" in proof.claim


@pytest.mark.parametrize("weights", [None, {0: [1, 2] * 3}, {1: sp.Symbol("w", positive=True)}])
def test_on_six_simplices_every_coloring_is_decided(weights):
    s = setting(ss.catalog.cycle(6).weighted(weights), 0, up=g)
    proof, lattice = theorem_7_7(s), ss.invariant_subspaces(s.G)
    assert (proof.status, proof.sampled) == ("proved", False)
    assert f"all 4,088 colorings ({4088 - len(lattice):,} not balanced" in proof.claim


def test_an_irrational_weight_leaves_a_sample_of_the_unbalanced_colorings_of_six_simplices():
    proof = theorem_7_7(setting(ss.catalog.cycle(6).weighted({1: [sp.sqrt(2), 1, 1, 1, 1, 1]}), 0, up=g))
    assert (proof.status, proof.sampled, "every balanced coloring" in proof.claim) == ("proved", True, True)


@pytest.mark.parametrize(("X", "d", "name"), [(TORUS, 2, "down"), (ss.catalog.cube(), 0, "up")])
def test_the_checked_symmetries_carry_the_checked_colorings_to_the_whole_lattice(X, d, name):
    s = setting(X, d, **{name: f})
    proof = theorem_7_7(s)
    assert (proof.status, proof.sampled, "every balanced coloring" in proof.claim) == ("proved", True, True)
    objects = [step.claim.objects for step in proof.steps if step.sides is not None]
    maps = [np.array(given["S"].to_Matrix(), dtype=int) for given in objects if "S" in given]
    reached, new = set(), {given["coloring"] for given in objects if "coloring" in given}
    while new:
        reached |= new
        new = {section7.canonical((S @ vector).tolist()) for S in maps for vector in new} - reached
    assert reached == {K.vector for K in ss.invariant_subspaces(s.G)}


def test_a_map_that_is_no_symmetry_of_the_term_carries_no_coloring(monkeypatch):
    turn = linalg.rational(sp.diag(-1, *[1] * 5))
    monkeypatch.setattr(orbits.Orbits, "generators", lambda self: [turn])
    assert "S G(x) = G(S x)" in theorem_7_7(setting(ss.catalog.cycle(6), 0, up=g)).reason


def test_a_longer_budget_lists_a_larger_lattice():
    X = ss.catalog.cycle(33)
    short, long = (ss.verify(X, dim=0, statements="7.7", budget=budget)[0].claim for budget in (60, 600))
    assert ("every balanced coloring" in short, "every balanced coloring" in long) == (False, True)


def test_a_search_that_has_no_time_lists_nothing():
    assert orbits.balanced_orbits(pattern_of(setting(TORUS, 0).G).network, 1e-9) is None


@pytest.mark.parametrize(("X", "d"), [(TORUS, 1), (ss.catalog.path(400), 0)])
def test_where_the_lattice_is_too_large_both_kinds_are_sampled(X, d):
    proof = theorem_7_7(setting(X, d))
    assert (proof.status, proof.sampled) == ("proved", True)
    samples = re.findall(r"seeded sample of \d+ colorings \((\d+) balanced, (\d+) not\)", proof.claim)
    assert min(int(number) for sample in samples for number in sample) > 2


def test_the_theorem_takes_the_users_partition_but_not_their_functions():
    proof = theorem_7_7(setting(DIAMOND, 2, down=[sp.cos, sp.exp, sp.exp, sp.exp, sp.exp]))
    assert proof.status == "proved"
    assert "2 classes, on all 6 colorings (2 balanced, 4 not)" in proof.claim


def test_the_theorem_needs_a_coupling():
    assert theorem_7_7(setting(DIAMOND, 1, internal=f)) is None


def test_the_prover_decides_where_the_cheap_counterexample_fails(monkeypatch):
    monkeypatch.setattr(section7._OneTerm, "leaves", lambda self, colorings: np.zeros(len(colorings), dtype=bool))
    assert theorem_7_7(setting(DIAMOND, 2)).status == "proved"


class WrongSign(Setting):
    def B(self, k):
        rows = {i: dict(row) for i, row in linalg.rows_of(super().B(k)).items()}
        if rows:
            i = max(rows, key=lambda i: len(rows[i]))
            rows[i][min(rows[i])] *= -1
        return linalg.sparse(rows, super().B(k).shape)


class NoBoundary(Setting):
    def B(self, k):
        return linalg.zeros(*super().B(k).shape)


class NoSigns(Setting):
    def T(self, sigma, k):
        return linalg.identity(len(self.X.simplices(k)))


@pytest.mark.parametrize(("X", "d"), [(DIAMOND, 0), (DIAMOND, 1), (TORUS, 0), (TORUS, 1), (TORUS, 2)])
def test_a_wrong_sign_in_the_boundary_refutes_both(X, d):
    for statement in (lemma_7_1, theorem_7_7):
        proof = statement(setting(X, d, WrongSign))
        assert proof.status == "refuted"
        assert proof.counterexample.left != proof.counterexample.right


@pytest.mark.parametrize(("X", "d"), [(DIAMOND, 2), (TORUS, 1)])
def test_an_invariant_space_that_is_not_balanced_refutes_the_theorem(X, d):
    proof = theorem_7_7(setting(X, d, NoBoundary))
    assert proof.status == "refuted"
    assert "which is invariant, is down-balanced" in proof.reason
    assert proof.counterexample.left != proof.counterexample.right


def test_counting_that_accepts_everything_refutes_the_theorem(monkeypatch):
    monkeypatch.setattr(section7, "balanced", lambda network, vector: True)
    assert theorem_7_7(setting(DIAMOND, 2)).status == "refuted"


def test_without_its_signs_a_relabelling_loses_an_invariant_space():
    assert "shown directly for 3 anti-synchrony spaces" in lemma_7_1(setting(DIAMOND, 1)).claim
    proof = lemma_7_1(setting(DIAMOND, 1, NoSigns))
    assert proof.status == "refuted"
    assert "G̃ keeps the image" in proof.reason


def test_a_coupling_that_is_not_odd_is_named_as_the_broken_hypothesis():
    proof = lemma_7_1(setting(DIAMOND, 1, up=lambda u: u**2))
    assert proof.status == "refuted"
    assert "up = u**2 is not odd" in proof.reason


def test_a_coupling_that_is_not_componentwise_has_one_class():
    x, y = sp.symbols("x y")
    s = setting(DIAMOND, 1, up=ss.Map([x, y], [f(x) * sp.cos(y), y * x**2]))
    assert lemma_7_1(s).status == theorem_7_7(s).status == "proved"
