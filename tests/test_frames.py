"""Results as DataFrames."""

import sys

import pytest

import simplex_sym as ss

X = ss.catalog.path(3)
u, v = ss.chain(X, 0, "u"), ss.chain(X, 1, "v")
WAVES = ss.system({u: ss.boundary(v), v: -ss.coboundary(u)})


@pytest.mark.parametrize("digits", [None, 20])
def test_a_row_of_a_trajectory_starts_another(digits):
    run = ss.simulate(WAVES, {u: [1, 0, 2]}, [0, 0.25], digits=digits)
    frame = run.to_pandas()
    assert (tuple(frame), list(frame.index)) == (run.names, [0, 0.25])
    again = ss.simulate(WAVES, frame.iloc[-1], [0, 0.1])
    assert again.states[0] == pytest.approx(run.states[-1].astype(float))


@pytest.mark.parametrize("G", [WAVES, ss.VectorField(ss.catalog.cycle(6), 0, up=ss.OddFunction("f"))])
def test_a_lattice_has_a_row_for_each_space(G):
    lattice = ss.invariant_subspaces(G)
    frame = lattice.to_pandas()
    assert frame.attrs["complete"]
    for K, (rank, orbit, exotic, *colors) in zip(lattice, frame.itertuples(index=False), strict=True):
        assert (rank, exotic, tuple(colors)) == (K.rank, K in lattice.exotic, K.vector)
        assert K in lattice.orbits[orbit]
    assert list(lattice[1:].to_pandas().index) == list(range(1, len(lattice)))
    assert lattice[:0].to_pandas().empty


def test_a_report_keeps_its_counterexamples():
    report = ss.verify(ss.catalog.diamond(), dim=1, up=lambda x: x**2, statements=["5.6", "5.7"])
    frame = report.to_pandas().set_index("statement")
    assert dict(frame.status) == {"Theorem 5.6": "refuted", "Lemma 5.7": "proved"}
    assert dict(frame.counterexample) == {"Theorem 5.6": str(report["5.6", 1].counterexample), "Lemma 5.7": ""}
    assert list(ss.verify(WAVES).to_pandas().dim) == [(0, 1)] * 2


def test_polygons_of_different_sizes_keep_their_labels():
    frame = ss.decompose(ss.CellComplex([[1, 2, 3, 4], [3, 4, 5]]), 2, [1, 2]).to_pandas()
    assert set(map(repr, frame.vertex4)) == {"4", "None"}


def test_without_pandas_the_error_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        ss.decompose(X, 1, [1, 2]).to_pandas()
