"""The generators of homology, judged by dense integer linear algebra."""

import itertools
import pickle
import random

import flint
import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym import catalog


def _random(seed):
    rng = random.Random(seed)
    size = rng.choice([2, 3, 3, 4])
    return ss.SimplicialComplex(rng.sample(list(itertools.combinations(range(8), size)), rng.randint(5, 24)))


def _moore(t):
    """A disk whose rim goes t times round a triangle."""
    n = 3 * t
    rim, ring = [(t, k % 3) for k in range(n + 1)], [(t, 3 + k % n) for k in range(n + 1)]
    strips = ([(rim[k], rim[k + 1], ring[k]), (rim[k + 1], *ring[k : k + 2]), (t, *ring[k : k + 2])] for k in range(n))
    return [facet for strip in strips for facet in strip]


def _span(M):
    """The rank of the columns' lattice, and its index among the integer points of its space."""
    form = flint.fmpz_mat(M.rows, M.cols, list(map(int, M))).hnf().snf()
    factors = [int(form[k, k]) for k in range(min(M.shape)) if form[k, k]]
    return len(factors), sp.prod(factors)


KNOWN = [catalog.torus(), catalog.klein_bottle(), catalog.projective_plane(), catalog.cube(), catalog.sphere(3)]
KNOWN += [ss.suspension(catalog.klein_bottle()), ss.SimplicialComplex(_moore(2) + _moore(3) + _moore(4))]


@pytest.mark.parametrize("X", [*KNOWN, *map(_random, range(40))])
def test_the_generators_are_cycles_of_the_stated_orders_that_span_the_group(X):
    for d in range(X.dim + 1):
        H, B, above = ss.homology(X, d), X.boundary(d), X.boundary(d + 1)
        assert len(H.generators) == H.rank + len(H.torsion)
        assert not any(x for z in H.generators for x in B * z)
        assert _span(sp.Matrix.hstack(above, *H.generators)) == (B.cols - _span(B)[0], 1)
        for t, z in zip(H.torsion, H.generators[H.rank :], strict=True):
            assert _span(sp.Matrix.hstack(above, t * z)) == _span(above)


def test_the_generators_of_a_grid_of_streets_are_its_blocks():
    streets = [[(i, j), (i + 1, j)] for i in range(5) for j in range(6)]
    X = ss.SimplicialComplex(streets + [[a[::-1], b[::-1]] for a, b in streets])
    assert [len(z.values()) for z in ss.homology(X, 1).generators] == [4] * 25


def test_a_group_finds_its_generators_only_when_asked_and_compares_without_them():
    H = ss.homology(catalog.klein_bottle(), 1)
    assert "generators" not in vars(H)
    assert pickle.loads(pickle.dumps(H)).generators == H.generators
    assert {H} == {ss.Homology(1, (2,))}
    with pytest.raises(ss.ComplexError, match="no complex"):
        _ = ss.Homology(1).generators
