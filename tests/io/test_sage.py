"""The converters against Sage, in a process of their own, since importing Sage takes over signal handlers."""

import importlib.util
import subprocess
import sys

import pytest

from simplex_sym import ComplexError, SimplexSymError, SimplicialComplex, betti_numbers, catalog, homology
from simplex_sym.io.converters.libraries import from_sage, to_sage


def check_boundaries_and_betti_numbers():
    mixed = SimplicialComplex([[1, 2, 3, 4], [4, 5, 6], [6, 7], [7, 1], [9]])
    for X in (mixed, catalog.klein_bottle(), SimplicialComplex([["a", "b", "c"]], vertex_order="cab")):
        K = to_sage(X)
        assert K.betti() == dict(enumerate(betti_numbers(X)))
        for d in range(1, X.dim + 1):
            rows, columns = ([X.locate(frozenset(s))[0] for s in K._n_cells_sorted(k)] for k in (d - 1, d))
            theirs = K.chain_complex().differential(d).dict()
            assert {(rows[i], columns[j]): int(x) for (i, j), x in theirs.items()} == X.boundary(d).todok()


def check_round_trips():
    for facets in ([], [[0], [5]], [["v2", "v10"], ["é"]], [[(0, 0), (0, 1)]], [[frozenset({1}), 1, "a"]]):
        X = SimplicialComplex(facets, name="sample")
        assert (from_sage(to_sage(X)), from_sage(to_sage(X)).name) == (X, "sample")


def check_sages_own_complexes():
    from sage.rings.integer import Integer
    from sage.topology import simplicial_complex, simplicial_complex_examples

    assert homology(from_sage(simplicial_complex_examples.RealProjectivePlane()), 1).torsion == (2,)
    X = from_sage(simplicial_complex.SimplicialComplex([[Integer(1), Integer(2)]]))
    assert (list(map(type, X.vertices)), X.name) == ([int, int], None)
    with pytest.raises(ComplexError, match="not the list"):
        from_sage([[1, 2]])


@pytest.mark.skipif(not importlib.util.find_spec("passagemath_modules"), reason="passagemath is not installed")
def test_sage_has_the_same_complexes_boundaries_and_betti_numbers():
    run = subprocess.run([sys.executable, __file__], capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (0, "checked\n"), run.stderr


def test_a_missing_sage_gives_the_install_command(monkeypatch):
    for module in ("passagemath_graphs", "sage.all"):
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(SimplexSymError, match="pip install passagemath-graphs"):
        to_sage(SimplicialComplex([[1]]))


if __name__ == "__main__":
    check_boundaries_and_betti_numbers()
    check_round_trips()
    check_sages_own_complexes()
    print("checked")
