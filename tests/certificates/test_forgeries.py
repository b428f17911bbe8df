"""Coq rejects a certificate of what is false, whether its text is changed or the package is made to write it."""

from dataclasses import replace

import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym.certificates import scripts

f, g = map(ss.OddFunction, "fg")
G = ss.VectorField(ss.catalog.diamond(), 1, down=g, up=f)  # No sign acts on a vertex, so only f must be odd.
S, (x, y) = G.action("(1 3)"), sp.symbols("x y", real=True)


def assert_rejected_by_the_kernel(coq, text):
    """The error is at the end of the proof, so the forgery is not just a slip of syntax."""
    verdict = coq(text)
    assert not verdict.is_accepted
    line = int(verdict.output.split("line ")[1].split(",")[0])
    assert text.splitlines()[line - 1] == "Qed."


def changed(text, *pairs):
    for old, new in pairs:
        assert text.count(old) == 1
        text = text.replace(old, new)
    return text


@pytest.mark.parametrize(
    "pairs",
    [
        [("[ 0;  0; -1;  0;  0]", "[ 0;  0;  1;  0;  0]")],
        [("[-1;  1]", "[-1;  2]")],
        [("f (- u) = - f u) ->", "f (- u) = f u) ->"), ("[Odd; Odd]", "[Odd; Even]")],
    ],
    ids=["a sign of S", "an entry of the field", "an even f"],
)
def test_a_changed_statement_is_rejected(coq, pairs):
    assert_rejected_by_the_kernel(coq, changed(ss.certificate(ss.prove_equivariant(G, S)), *pairs))


@pytest.mark.parametrize(
    "make",
    [
        lambda: ss.prove_equivariant(G, sp.diag(1, 1, -1, 1, 1) * S),
        lambda: ss.prove_invariant(G, [1, 2, 0, 0, 1]),
        lambda: ss.prove_exact(ss.Map([x, y], [y, -x])),
    ],
    ids=["equivariance", "invariance", "exactness"],
)
def test_a_false_claim_passed_off_as_proved_is_rejected(coq, make, monkeypatch):
    monkeypatch.setattr(scripts, "_will_cancel", lambda *_: True)
    assert_rejected_by_the_kernel(coq, ss.certificate(replace(make(), status="proved", counterexample=None)))
