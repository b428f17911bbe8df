"""What rests on a sample is marked, and nothing else is."""

import pytest

import simplex_sym as ss
from simplex_sym.proofs.proof import Proof, prove_all

SAMPLE, WHOLE = Proof("on a sample", "proved", sampled=True), Proof("all", "proved")


def with_steps(proof):
    return [proof, *(part for step in proof.steps for part in with_steps(step))]


def test_a_proof_inherits_a_sample_through_its_steps():
    assert prove_all("outer", [WHOLE, prove_all("inner", [SAMPLE])]).sampled
    assert not prove_all("outer", [WHOLE, WHOLE]).sampled


@pytest.mark.parametrize("status", ["refuted", "undecided"])
def test_only_a_proved_claim_is_sampled(status):
    assert not prove_all("outer", [SAMPLE, Proof("it", status)]).sampled


@pytest.mark.parametrize(
    ("X", "sampled"), [(ss.catalog.diamond(), []), (ss.catalog.torus(), [("Theorem 7.7", 1), ("Theorem 7.7", 2)])]
)
def test_a_claim_has_the_word_sample_if_and_only_if_it_is_sampled(X, sampled):
    report = ss.verify(X)
    assert [(proof.statement, proof.dim) for proof in report if proof.sampled] == sampled
    assert all(part.sampled == ("sample" in part.claim) for proof in report for part in with_steps(proof))


def test_a_sample_is_marked_wherever_the_verdict_is_shown():
    report = ss.verify(ss.catalog.cycle(8), dim=0, statements=["5.6", "7.7"])
    whole, sampled = report
    assert (report.ok, sampled.status, bool(sampled)) == (True, "proved", True)
    assert report.table()[1:] == [["Theorem 5.6", "proved"], ["Theorem 7.7", "proved*"]]
    assert str(report).endswith("proved*\n\n2 proved (1 only on a sample, marked *)")
    assert "sample" in report._repr_latex_()
    assert str(sampled).startswith("proved on a sample: Theorem 7.7")
    assert "<strong>proved on a sample</strong>: " in sampled._repr_html_()
    assert str(whole).startswith("proved: ")
