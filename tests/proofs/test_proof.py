import pickle

import pytest
import sympy as sp

from simplex_sym.errors import UndecidedError
from simplex_sym.matrices import linalg
from simplex_sym.proofs.identities import prove_matrices, prove_numbers, prove_zero
from simplex_sym.proofs.proof import Proof, prove_all

A, B = (linalg.rational(sp.Matrix([[1, 0], [corner, 2]])) for corner in (0, sp.S.Half))
YES, NO, OPEN = prove_matrices("yes", A, A), prove_matrices("no", A, B), Proof("open", "undecided", reason="hard")


def test_undecided_is_neither_true_nor_false():
    assert (bool(YES), bool(NO)) == (True, False)
    with pytest.raises(UndecidedError, match="hard"):
        bool(OPEN)


def test_matrices_differ_at_an_entry():
    example = NO.counterexample
    assert (example.entry, example.left, example.right) == ((1, 0), 0, sp.S.Half)
    assert (YES.residual, NO.residual) == (sp.zeros(2), sp.Matrix([[0, 0], [-sp.S.Half, 0]]))
    assert (YES.counterexample, OPEN.residual) == (None, sp.nan)
    assert [prove_zero("zero", M).status for M in (A, A - A)] == ["refuted", "proved"]


@pytest.mark.parametrize(("left", "right"), [(0, 0), (3, 3), (0, 2), (3, 0), (3, 2)])
def test_numbers(left, right):
    proof = prove_numbers("counts", left, right)
    assert (bool(proof), proof.residual) == (left == right, left - right)


@pytest.mark.parametrize(
    ("steps", "status", "reason", "kept"),
    [
        ([], "proved", "", 0),
        ([YES, YES], "proved", "", 2),
        ([YES, OPEN, YES], "undecided", "open: open; hard", 3),
        ([OPEN, NO, YES], "refuted", "fails: no", 2),
        ([YES, prove_all("inner", [NO])], "refuted", "fails: no", 2),
    ],
)
def test_all_steps_must_hold(steps, status, reason, kept):
    proof = prove_all("all", iter(steps))
    assert (proof.claim, proof.status, proof.reason, len(proof.steps)) == ("all", status, reason, kept)
    assert proof.counterexample == (NO.counterexample if status == "refuted" else None)


def test_printing():
    assert str(NO) == "refuted: no\n  in row 2, column 1, the left side is 0 and the right 1/2"
    assert str(OPEN) == "undecided: open\n  hard"
    assert str(Proof("it", "proved", statement="Lemma 2.2", dim=1)) == "proved: Lemma 2.2, d = 1: it"
    assert r"\textbf{refuted:}" in sp.latex(NO)
    assert r"0 \neq \frac{1}{2}" in sp.latex(NO)


def test_a_notebook_shows_the_verdict_in_bold_and_the_claim_as_text():
    shown = Proof("a < <b>", "undecided", reason="hard")._repr_html_()
    assert shown.endswith("<strong>undecided</strong>: a &lt; &lt;b&gt;<br>hard</p>")


def test_a_proof_can_be_pickled():
    copy = pickle.loads(pickle.dumps(NO))
    assert (str(copy), copy.residual) == (str(NO), NO.residual)
