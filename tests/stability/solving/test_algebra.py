import random

import flint
import pytest
import sympy as sp

from simplex_sym.stability.solving.groebner import dimension, groebner_basis
from simplex_sym.stability.solving.univariate import real_roots

RING, SYMBOLS = flint.fmpz_mpoly_ctx.get(("x", 3), "degrevlex"), sp.symbols("x:3")


@pytest.mark.parametrize("seed", range(20))
def test_a_groebner_basis_is_sympys(seed):
    rng = random.Random(seed)
    given = [{tuple(rng.choices(range(3), k=3)): rng.choice([-2, -1, 1, 3]) for _ in range(3)} for _ in range(3)]
    expected = sp.groebner([sp.Poly(terms, *SYMBOLS) for terms in given], *SYMBOLS, order="grevlex")
    basis = groebner_basis(map(RING.from_dict, given))
    found = {sp.Poly({tuple(map(int, m)): int(c) for m, c in p.terms()}, *SYMBOLS).monic() for p in basis}
    assert found == {p.monic() for p in expected.polys}
    assert (dimension(basis, 3) == 0) == expected.is_zero_dimensional


@pytest.mark.parametrize("seed", range(20))
def test_real_roots_are_flints(seed):
    rng = random.Random(seed)
    coefficients = [rng.randint(-9, 9) * 10 ** rng.choice([0, 0, 20]) for _ in range(rng.randint(2, 14))]
    for p, _ in flint.fmpz_poly([*coefficients, 7]).factor()[1]:
        expected = [z.real for z, _ in p.complex_roots() if z.imag.is_zero()]
        found = [root.enclosure(300) for root in real_roots(p)]
        assert all(a.overlaps(b) and a.rad() < 2.0**-299 for a, b in zip(found, expected, strict=True))
