"""The certificates of `verify`."""

import re

import sympy as sp
from campaign.certificates import together

import simplex_sym as ss
from simplex_sym.certificates.document import Certificate

D = ss.catalog.diamond()


def test_every_statement_on_a_weighted_diamond_has_a_certificate_that_coq_accepts(coq):
    report = ss.verify(D.weighted({2: [2, 2], 0: [1, 3, 1, 3]}), dim=1)
    made = dict(enumerate(map(Certificate, report)))
    assert all(certificate.certified for certificate in made.values())
    verdict = coq(together(made))
    assert verdict.is_accepted, verdict.output


def test_an_identity_is_stated_with_its_factors():
    (proof,) = ss.verify(D.weighted({1: sp.Symbol("w", positive=True)}), dim=2, statements=["6.7"])
    assert "  S1 *m B2 = B2 *m S2.\n" in ss.certificate(proof)
    assert not Certificate(proof).gaps


def test_the_matrices_of_an_identity_have_the_papers_names():
    text = ss.certificate(ss.verify(ss.catalog.diamond(), dim=2, statements=["5.7"])[0])
    assert re.search(r"B2 \*m T2\w* = T1\w* \*m Btilde2", text)
