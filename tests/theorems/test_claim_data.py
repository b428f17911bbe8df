"""A claim is a string to its reader, and keeps what it is about."""

import copy
import json
import pickle

import pytest
import sympy as sp

import simplex_sym as ss

X = ss.catalog.diamond().with_name("100%s of ${x}$")
G = ss.VectorField(X, 1, up=ss.OddFunction("f"))
ONE = sp.ImmutableMatrix(sp.eye(5))


@pytest.mark.parametrize(
    ("prove", "kind", "objects"),
    [
        (ss.prove_equal, "equality", {"left": G, "right": G}),
        (ss.prove_conjugate, "conjugacy", {"G": G, "H": G, "M": ONE}),
        (ss.prove_equivariant, "equivariance", {"G": G, "S": ONE}),
        (ss.prove_invariant, "invariance", {"G": G, "W": ONE}),
        (ss.prove_exact, "exactness", {"G": G}),
    ],
)
def test_a_claim_keeps_its_kind_and_its_objects(prove, kind, objects):
    claim = prove(*objects.values()).claim
    assert (claim.kind, claim.objects) == (kind, objects)
    assert "the field on the 1-simplices of 100%s of ${x}$ with up = f(u)" in claim


def test_a_step_keeps_its_permutation_and_the_matrix_of_that():
    for step in ss.verify(X, dim=1, statements="Theorem 6.6")[0].steps:
        objects = step.claim.objects
        assert objects["S"].to_Matrix() == ss.symmetry_matrix(X, objects["sigma"], 1)


def test_a_copied_proof_has_the_same_text_and_the_same_latex():
    proof = ss.verify(X, dim=1, up=lambda u: u**2, statements="Theorem 6.6")[0]
    for other in pickle.loads(pickle.dumps(proof)), copy.deepcopy(proof):
        assert (str(other), ss.latex(other), other.claim.kind) == (str(proof), ss.latex(proof), "equivariance")
    assert json.loads(json.dumps([proof.claim, proof.reason])) == [proof.claim, proof.reason]
