import re
from operator import attrgetter
from pathlib import Path

import pytest
import sympy as sp
from generators import complexes
from hypothesis import given, settings

import simplex_sym as ss
from simplex_sym.theorems.verify import COVERED_BY, STATEMENTS

f, g = ss.OddFunction("f"), ss.OddFunction("g")
x, y = sp.symbols("x y", real=True)
DIAMOND = ss.catalog.diamond()


def refuted(report):
    return {proof.statement for proof in report if proof.status != "proved"}


@settings(max_examples=12)
@given(complexes(vertices=4))
def test_every_statement_is_proved_in_any_basis(X):
    assert refuted(ss.verify(X, internal=ss.OddFunction("h"))) == set()


def test_the_diamond_has_every_statement_and_says_what_was_decided():
    report = ss.verify(DIAMOND)
    assert report.ok
    assert {proof.statement for proof in report if proof.dim == 1} == set(STATEMENTS)
    assert "down = f(u), up = g(u), for every relabelling σ" in report["Theorem 5.6", 1].claim
    assert "(2 4), (1 3)" in report["Theorem 6.6", 1].claim
    assert all("for all symmetries σ and τ" in report[name, 1].claim for name in ("6.2", "6.3"))
    assert all("so for all of it, since" in report[name, 1].claim for name in ("6.6", "6.7", "6.8"))
    assert [proof.dim for proof in report if proof.statement == "Corollary 4.5"] == [1]


def test_results_are_found_by_name_or_number():
    report = ss.verify(DIAMOND, statements=["4.5", "lemma 6.8"])
    assert report["4.5", 1] is report["Corollary 4.5"][0] is report[0]
    assert [proof.dim for proof in report["6.8"]] == [0, 1, 2]
    with pytest.raises(ss.SimplexSymError, match="does not apply"):
        report["4.5", 0]


def test_each_statement_in_the_manual_is_decided_or_its_function_is_named():
    page = (Path(__file__).parents[2] / "docs" / "paper.md").read_text(encoding="utf-8")
    rows = [line.split(" | ") for line in page.split("## ")[1].splitlines() if line.startswith("| ")]
    listed = [(number, row[2]) for row in rows for number in re.findall(r"\d\.\d+|Appendix B", row[0])]
    assert len(listed) == len(STATEMENTS) + len(COVERED_BY)
    for number, functions in listed:
        if any(name.endswith(number) for name in STATEMENTS):
            assert ss.verify(DIAMOND, dim=1, statements=number)[0].statement.endswith(number)
            continue
        with pytest.raises(ss.SimplexSymError, match="is covered by") as error:
            ss.verify(DIAMOND, statements=number)
        for name in str(error.value).split("covered by ")[1].split(" and "):
            assert f"`{name}`" in functions
            assert callable(attrgetter(name)(ss))


def test_a_group_too_large_to_list_is_covered():
    star = ss.SimplicialComplex([[0, 1, k] for k in range(2, 26)])
    report = ss.verify(star, statements=["6.2", "6.3"])
    assert (report.summary(), ss.automorphisms(star).order) == ("6 proved", 2 * sp.factorial(24))


def test_a_rigid_complex_has_every_relabelling_and_only_the_identity_as_a_symmetry():
    rigid = ss.SimplicialComplex([[1, 2], [2, 3], [3, 4], [4, 5], [5, 6], [3, 7]])
    report = ss.verify(rigid, dim=1, statements=["Theorem 5.6", "Theorem 6.6"])
    assert [proof.claim.split(", for ")[1] for proof in report] == [
        "every relabelling σ",
        "σ = id, the only symmetry",
    ]


@pytest.mark.parametrize("facets", [[], [[1]], [[k] for k in range(15)], [[1, 2, 3], [3, 4], ["a"]]])
def test_degenerate_complexes(facets):
    assert ss.verify(ss.SimplicialComplex(facets)).ok


@pytest.mark.parametrize(
    ("couplings", "broken", "words"),
    [
        ({"up": lambda u: u**2}, {"Theorem 5.6", "Theorem 6.6"}, "up = u**2 is not odd"),
        ({"up": sp.Function("h")}, {"Theorem 5.6", "Theorem 6.6"}, "up = h(u) is not odd"),
        ({"internal": 1}, {"Theorem 5.6", "Theorem 6.6"}, "internal = 1 is not odd"),
        ({"up": [f, g]}, {"Theorem 6.6"}, "up differs from simplex to simplex"),
        ({"up": ss.Map([x, y], [y, -x])}, {"Theorem 5.6", "Theorem 6.6"}, "up is not given as componentwise"),
    ],
)
def test_a_refutation_names_the_hypothesis_that_the_coupling_breaks(couplings, broken, words):
    report = ss.verify(DIAMOND, dim=1, **couplings)
    assert (report.ok, bool(report), refuted(report) - {"Lemma 7.1"}) == (False, False, broken)
    assert words in report["Theorem 6.6", 1].reason
    assert words in str(report)


def test_a_simplex_with_an_even_coupling_is_reversed_even_if_no_seeded_relabelling_does_it():
    X = ss.SimplicialComplex([[1, 3, 4, 6], [2], [5]])
    assert refuted(ss.verify(X, dim=2, up=lambda u: u**2, statements=["5.6", "7.1"])) == {"Theorem 5.6", "Lemma 7.1"}


def test_a_coupling_on_vertices_need_not_be_odd():
    assert ss.verify(DIAMOND, dim=1, down=sp.Function("h")).ok


def test_remark_5_10():
    report = ss.verify(DIAMOND, dim=1, up=ss.Map([x, y], [f(x) * sp.cos(y), y * x**2]))
    assert report["Theorem 5.6", 1]


@pytest.mark.parametrize(
    "coupling", [None, 0, sp.Symbol("c"), lambda u: 1 / u, sp.Abs, sp.sign, sp.sqrt, sp.log, sp.tan, sp.floor]
)
def test_no_valid_coupling_raises_or_faults_a_statement_without_hypotheses(coupling):
    report = ss.verify(DIAMOND, internal=coupling, down=coupling, up=coupling)
    assert refuted(report) <= {"Theorem 5.6", "Theorem 6.6", "Lemma 7.1"}


def test_proposition_4_8_holds_when_neither_side_is_exact():
    proof = ss.verify(DIAMOND, dim=1, up=ss.Map([x, y], [y, -x]))["Proposition 4.8", 1]
    assert (proof.status, proof.claim.split(", ")[-1]) == ("proved", "neither holds")


def test_a_default_function_is_independent_of_the_users():
    assert "down = h(u), up = f(u)" in ss.verify(DIAMOND, dim=1, up=f, statements="Theorem 6.6")[0].claim


def test_a_list_of_couplings_chooses_the_dimensions_that_it_fits():
    assert {proof.dim for proof in ss.verify(DIAMOND, up=[f, f])} == {1}
    with pytest.raises(ss.ShapeError, match="fit no dimension"):
        ss.verify(DIAMOND, up=[f] * 3)


def test_what_is_too_large_is_undecided_and_says_why(monkeypatch):
    monkeypatch.setattr(ss.limits, "dense_entries", 100)
    report = ss.verify(ss.catalog.torus(), dim=1)
    assert (report.ok, report["Lemma 2.2", 1].status, report["Theorem 6.6", 1].status) == (False, "undecided", "proved")
    assert "dense_entries" in report["Lemma 2.2", 1].reason


def test_a_statement_out_of_time_is_undecided():
    (proof,) = ss.verify(ss.catalog.torus_grid(40), dim=1, statements="Theorem 5.6", budget=0.01)
    assert (proof.status, proof.statement) == ("undecided", "Theorem 5.6")


@pytest.mark.parametrize(
    ("keywords", "message"),
    [({"dim": 3}, "no 3-simplices"), ({"statements": ["5"]}, "Theorem 5.6"), ({"budget": 0}, "budget")],
)
def test_bad_arguments(keywords, message):
    with pytest.raises(ss.SimplexSymError, match=message):
        ss.verify(DIAMOND, **keywords)
