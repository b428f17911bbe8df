import itertools

import numpy as np
import pytest
import sympy as sp
from generators import complexes, polygonal_complexes, weighted
from hypothesis import given, settings

import simplex_sym as ss
from simplex_sym import catalog


def by_brute_force(X, d):
    signs = np.array(list(itertools.product([1, -1], repeat=X.f_vector[d])))
    return signs[abs(signs @ np.array(ss.laplacian(X, d), float).T).max(axis=1) < 1e-9].tolist()


def listed(X, d):
    return sorted(map(list, ss.synchronous_states(X, d)), reverse=True)


@settings(max_examples=40, deadline=None)
@given(weighted(complexes(largest_facet=2) | complexes() | polygonal_complexes()))
def test_the_states_are_those_of_brute_force(X):
    for d in range(X.dim + 1):
        assert listed(X, d) == by_brute_force(X, d)


@pytest.mark.parametrize(
    ("X", "d", "count"),
    [(catalog.complete_graph(7), 1, 2640), (catalog.cubical_torus(4), 2, 8), (catalog.klein_bottle(), 2, 0)],
)
def test_known_counts(X, d, count):
    assert len(set(ss.synchronous_states(X, d))) == count


@pytest.mark.parametrize("w", [sp.Symbol("w", positive=True), sp.sqrt(2), sp.pi])
def test_weights_must_balance_exactly(w):
    theta = ss.SimplicialComplex([[1, 2], [1, 3], [3, 2], [1, 4], [4, 2]])
    weights = {(1, 3): w, (2, 3): w}
    assert len(ss.synchronous_states(theta.weighted({1: weights | {(1, 2): 1 + w}}), 1)) == 2
    assert ss.synchronous_states(theta.weighted({1: weights | {(1, 2): 2}}), 1) == []


def test_a_long_list_is_refused_unless_it_is_cut_short():
    X = ss.SimplicialComplex([[k] for k in range(40)])
    assert len(set(ss.synchronous_states(X, 0, most=5))) == 5
    with pytest.raises(ss.LimitError, match="most="):
        ss.synchronous_states(X, 0)
    with pytest.raises(ss.SimplexSymError, match="most"):
        ss.synchronous_states(X, 0, most=0)
