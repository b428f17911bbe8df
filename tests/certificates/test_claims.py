"""Coq accepts the certificate of each kind of claim, and other claims are refused with the reason."""

import re
from collections import Counter
from dataclasses import replace

import pytest
import sympy as sp
from campaign.certificates import certificates, together
from campaign.kinds import kind_of

import simplex_sym as ss
from simplex_sym.certificates.document import Certificate
from simplex_sym.matrices import linalg
from simplex_sym.proofs.identities import adjoint_of, product_of, prove_matrices, prove_numbers, prove_zero, sum_of
from simplex_sym.proofs.proof import prove_all

f, g, F, H = map(ss.OddFunction, "fgFH")
h, (K, x, y), (a, b) = sp.Function("h"), sp.symbols("K x y", real=True), sp.symbols("a b", positive=True)
B, Bt, D = ss.boundary, ss.coboundary, ss.catalog.diamond()
u, v, w = (ss.chain(D, d, name) for d, name in enumerate("uvw"))
G = ss.VectorField(D, 1, down=f, up=g)
S, FLIP = G.action("(1 3)"), sp.diag(-1, 1, 1, 1, 1)
WEIGHTED = D.weighted({0: [a + b, 1, a + b, 2], 1: [a, a, 1, b, b], 2: [a, 1 / (a + b)]})
B1, B2 = D.sparse_boundary(1), D.sparse_boundary(2)


def accept_all(coq, proofs, status):
    assert {proof.status for proof in proofs} == {status}
    made = dict(enumerate(map(Certificate, proofs)))
    assert [c.gaps for c in made.values()] == [{}] * len(proofs)
    verdict = coq(together(made))
    assert verdict.is_accepted, verdict.output


def test_coq_accepts_proofs_of_every_kind(coq):
    weighted = ss.VectorField(WEIGHTED, 1, internal=lambda u: K * u - u**3, down=f, up=sp.sin)
    system = ss.system({u: F(u, B(v)) + ss.mean(sp.cos(Bt(u))), v: H(v, Bt(u) + B(w)), w: f(g(Bt(v))) / K})
    sigma, big = {1: 3, 3: 4, 4: 1}, ss.VectorField(ss.catalog.torus(), 2, down=lambda u: u**3)
    steep = ss.VectorField(big.complex, 1, internal=lambda u: (u - K) ** 4, down=lambda u: u**21 + f(u**3))
    proofs = [
        ss.prove_equivariant(G, S),
        ss.prove_equivariant(weighted, S),
        ss.prove_equivariant(system, system.action("(1 3)")),
        ss.prove_equivariant(big, big.action(ss.automorphisms(big.complex).generators[0])),
        ss.prove_equivariant(ss.VectorField(D, 1, up=lambda u: sp.log((1 + u) / (1 - u)) + u / (1 + u**2)), S),
        ss.prove_equivariant(ss.VectorField(D, 1), FLIP),
        ss.prove_conjugate(G, G.relabel(sigma), ss.sign_matrix(D, sigma, 1)),
        ss.prove_conjugate(ss.Map([x], [x**2]), ss.Map([y], [y**2 / K]), [[K]]),
        ss.prove_invariant(G, ss.fixed_space(D, "(1 3)", 1)),
        ss.prove_invariant(G, sp.zeros(5, 0)),
        ss.prove_invariant(G.replace(down=None), D.boundary(2).row_join(D.boundary(2))),
        ss.prove_invariant(weighted, ss.fixed_space(D, "(1 3)", 1)),
        ss.prove_exact(G),
        ss.prove_exact(weighted),
        ss.prove_exact(steep),
        ss.prove_exact(steep.replace(internal=None, down=lambda u: u**21 - u**2)),
        ss.prove_equal(ss.Map([x, y], [(x + y) ** 3]), ss.Map([x, y], [sp.expand((x + y) ** 3)])),
        ss.prove_exact(ss.VectorField(D, 1, internal=[1, K, h, f, 0], up=lambda u: K + sp.tanh(u))),
        ss.prove_exact(ss.system({u: 1 - u**3 + K * B(v), v: K * Bt(u) + Bt(f(B(v)))})),
        ss.prove_exact(ss.Map([x, y], [f(x - y) + y**2, 2 * x * y - f(x - y)])),
        ss.prove_equal(h(a * x / (a + b) + b * x / (a + b)) + 1 / (1 + 1 / K), h(x) + K / (K + 1)),
        ss.prove_equal(system, ss.Map(system.variables, system.rhs)),
        ss.prove_equal(weighted, ss.Map(weighted.variables, weighted.rhs)),
        prove_zero("B B = 0", product_of(B1, B2)),
        prove_zero("with no columns", product_of(B2, D.sparse_boundary(3))),
        prove_matrices("a sum", sum_of(B1, B1), product_of(linalg.diagonal([sp.S(2)] * 4), B1)),
        prove_matrices(
            "∂", adjoint_of(B2.transpose(), WEIGHTED.weights(2), WEIGHTED.weights(1)), weighted.terms[2].outer
        ),
    ]
    accept_all(coq, proofs, "proved")


def test_coq_accepts_refutations_of_every_kind(coq):
    system = ss.system({u: F(u, B(v)), v: h(v) * Bt(u)})
    proofs = [
        ss.prove_equivariant(G, FLIP),
        ss.prove_equivariant(ss.VectorField(WEIGHTED, 1, up=lambda u: u / (1 + u**2) / (K - 1)), G.action("(2 4)")),
        ss.prove_equivariant(system, system.action("(1 3)")),
        ss.prove_conjugate(G, G.replace(up=f), sp.eye(5)),
        ss.prove_invariant(G, [1, 2, 0, 0, 1]),
        ss.prove_invariant(ss.Map([x, y], [y**2, x**2]), [1, a]),
        ss.prove_exact(ss.Map([x, y], [F(x, y), -K * x])),
        ss.prove_exact(ss.system({u: B(v), v: -Bt(u)})),
        ss.prove_equal(h(x) / (y - 1), h(-x) / (y - 1)),
        prove_zero("B Bᵀ = 0", product_of(B1, B1.transpose())),
    ]
    accept_all(coq, proofs, "refuted")
    assert "Theorem certified : ~ Claims.claim_1." in ss.certificate(proofs[0])


def test_coq_accepts_a_slice_of_the_campaign(coq):
    seeds = [seed for seed in range(400) if kind_of(seed).startswith("symbolic/fields")]
    made = dict(certificates(seeds, Counter()))
    assert len(made) > len(seeds) / 2
    assert coq(together(made)).is_accepted


def test_only_the_axioms_of_the_real_numbers_are_assumed(coq):
    verdict = coq(ss.certificate(prove_all("both", [ss.prove_exact(G), ss.prove_equivariant(G, FLIP)])))
    assert verdict.is_accepted
    assert set(re.findall(r"^(\w+\.\w+)", verdict.output, re.M)) == {
        "ClassicalDedekindReals.sig_forall_dec",
        "FunctionalExtensionality.functional_extensionality_dep",
    }


def test_the_statement_has_the_field_as_it_was_given():
    text = ss.certificate(ss.prove_equivariant(ss.VectorField(WEIGHTED, 1, down=f, up=sp.sin), S))
    assert "let G x := B1^T *m each f (D1 *m x) +m D2 *m each sin_ (B2^T *m x) in" in text
    assert "forall a b : R, 0 < a -> 0 < b ->" in text
    assert "sin_ stands for sin(u)" in text


n, z = sp.Symbol("n", integer=True), sp.Symbol("z", positive=True)


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: ss.prove_equal(sp.sin(x) ** 2 + sp.cos(x) ** 2, 1), "arithmetic and the parities"),
        (lambda: ss.prove_equal(sp.sin(x), x), "values of sin"),
        (lambda: ss.prove_equal(sp.I * (x + 1), sp.I * x + sp.I), "not real"),
        (lambda: ss.prove_equal(n**2, n), "assumptions on n"),
        (lambda: ss.prove_equivariant(ss.Map([z], [z**2]), [[2]]), "assumptions on z"),
        (lambda: ss.prove_equal(sp.Function("p", positive=True)(x), 1), "assumptions on p"),
        (lambda: ss.prove_exact(ss.Map([x], [sp.sign(x)])), "pole or a jump"),
        (lambda: ss.prove_exact(ss.Map([x, y], [y * f(x * y), x * f(x * y)])), "its potential is not"),
        (lambda: ss.prove_exact(ss.Map([x, y], [y / (1 + y**2), 0])), "derivative of a quotient"),
        (lambda: ss.Proof("it", "undecided"), "undecided"),
        (lambda: prove_matrices("it", B1, B1), "multiplied out"),
        (lambda: prove_numbers("it", 3, 3), "two counts"),
        (lambda: prove_zero("it", product_of(linalg.zeros(600, 600))), "too large"),
        (lambda: replace(ss.prove_equivariant(G, FLIP), status="proved"), "arithmetic and the parities"),
        (lambda: ss.verify(D, dim=2, statements=["6.8"]), "expected a Proof"),
    ],
)
def test_what_has_no_certificate_is_refused_with_the_reason(make, reason):
    with pytest.raises(ss.SimplexSymError, match=reason):
        ss.certificate(make())


def test_a_file_says_which_steps_it_leaves_out():
    inner = prove_all("inner", [prove_numbers("a rank", 1, 1), ss.prove_exact(G)])
    text = " ".join(ss.certificate(prove_all("all", [ss.prove_equivariant(G, S), inner])).split())
    assert "Of its 3 steps, 2 have a theorem here. Not certified: step 2 (it compares two counts" in text
    assert "the argument from the steps to the claim" in text
    assert re.findall(r"Theorem (step_\d)", text) == ["step_1", "step_3"]
