import csv
import json
import math
import os
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from simplex_sym import FileError, SimplicialComplex, read, write
from simplex_sym.io import FileWarning
from simplex_sym.io.atomic import write_atomically
from simplex_sym.io.tables.spreadsheets import csv_text

SAMPLE = Path(__file__).parent / "saved" / "version-1.json"
TRICKY = [
    "1",
    "01",
    "1.5",
    "=A1",
    "-x",
    "'",
    "a b",
    "a,b",
    'a"b',
    "a;b",
    "#",
    "% x",
    "OFF",
    "v",
    "[",
    "NA",
    "é",
    "東京",
]
WORDS = st.sampled_from(TRICKY) | st.text(max_size=3)
NUMBERS = st.integers() | st.floats(allow_nan=False) | st.fractions()
LABELS = st.recursive(
    WORDS | NUMBERS, lambda parts: st.tuples(parts, parts) | st.frozensets(parts, max_size=2), max_leaves=3
)
COORDINATE = st.floats(allow_nan=False, allow_infinity=False)


@st.composite
def complexes(draw, labels=LABELS, sizes=(1, 2, 3, 4)):
    pool = draw(st.lists(labels, min_size=4, max_size=6, unique=True))
    random = draw(st.randoms(use_true_random=True))
    X = SimplicialComplex(random.sample(pool, random.choice(sizes)) for _ in range(draw(st.integers(0, 5))))

    def shuffled(items):
        return random.sample(items, len(items))

    return SimplicialComplex(
        X.facets,
        basis={d: shuffled(list(map(shuffled, X.simplices(d)))) for d in range(X.dim + 1) if random.random() < 0.3},
        vertex_order=shuffled(X.vertices) if draw(st.booleans()) else None,
        name=draw(st.none() | WORDS),
        positions={v: draw(st.tuples(*[COORDINATE] * 3)) for v in X.vertices} if draw(st.booleans()) else None,
    )


def typed(label):
    if isinstance(label, tuple | frozenset):
        return type(label)(map(typed, label))
    return type(label), label


def everything(X):
    return X, list(map(typed, X.ordered_vertices)), X.vertex_order, X.basis, X.name, X.positions


def written(X, path, format=None):
    """What comes back, and what the writer said. The reader may remark on odd labels, and on nothing else."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        write(X, path, format)
    warnings.filterwarnings("ignore", ".*(among numbers|as two nodes|is read as a vertex|look alike)")
    return read(path), " ".join(str(warning.message).removeprefix(str(path)) for warning in caught)


@given(X=complexes())
def test_the_saved_format_keeps_everything(tmp_path, X):
    Y, said = written(X, tmp_path / "X.json")
    assert (everything(Y), said) == (everything(X), "")


@pytest.mark.parametrize("suffix", ["txt", "csv", "tsv", "g", "hif", "lists", "off"])
@settings(max_examples=40)
@given(data=st.data())
def test_other_formats_keep_the_simplices_and_name_all_that_they_lose(tmp_path, suffix, data):
    labels = data.draw(st.sampled_from([st.integers(-3, 9), WORDS | st.integers(0, 3), LABELS]))
    X = data.draw(complexes(labels, (1, 3) if suffix == "off" else (1, 2, 3, 4)))
    Y, said = written(X, tmp_path / f"X.{suffix}", "lists" if suffix == "lists" else None)
    new = dict(zip(X.ordered_vertices, Y.ordered_vertices if "the labels" in said else X.ordered_vertices, strict=True))
    assert set(map(frozenset, Y.facets)) == {frozenset(map(new.get, facet)) for facet in X.facets}
    assert Y == X or "the labels" in said or "the vertex order" in said or "the basis" in said
    assert (Y.name != X.name) == ("the name" in said)
    if X.positions and "the positions" not in said:
        assert Y.positions == {new[v]: point for v, point in X.positions.items()}


@pytest.mark.parametrize("suffix", ["txt", "csv", "tsv", "g", "hif"])
@pytest.mark.parametrize("label", TRICKY)
def test_awkward_strings_survive_every_format_that_has_labels(tmp_path, suffix, label):
    X = SimplicialComplex([[label], ["p", "q", 1], ["q", 2]])
    assert written(X, tmp_path / f"X.{suffix}") == (X, "")


def test_triangles_that_look_like_weighted_edges_come_back_as_triangles(tmp_path):
    X = SimplicialComplex([[1, 2, 7], [2, 3, 9]])
    assert written(X, tmp_path / "X.txt") == written(X, tmp_path / "X.csv") == (X, "")


def test_version_1_is_read_and_written_as_it_always_was(tmp_path):
    X = read(SAMPLE)
    labels = [
        "é",
        1,
        "1",
        2.5,
        (0, frozenset({1, "a"})),
        Fraction(1, 3),
        Decimal("0.10"),
        sp.Rational(2, 7),
        math.inf,
        1j,
        False,
    ]
    assert list(map(typed, X.vertex_order)) == list(map(typed, labels))
    assert (X.name, X.positions[2.5], X.simplices(2)) == ("all kinds of label", (3, 0.5), ((1, "é", "1"),))
    assert list(X.boundary(2)) == [1, -1, 1]
    write(X, tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text("utf-8") == SAMPLE.read_text("utf-8")
    assert read(SAMPLE, max_dim=1).basis == {1: X.basis[1]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 4}, "version is 4.*upgrade"),
        ({"facets": [[0, -1]]}, r"facets\[0\] must hold places"),
        ({"vertices": [{"pickle": "x"}]}, r"vertices\[0\] is not a label"),
        ({"vertices": [1, 1.0]}, "twice"),
        ({"basis": {"1": [[0, 1]]}}, r"basis\[1\] lacks"),
        ({"positions": [[0]]}, "1 points for 11"),
        ({"weights": []}, "not a field of version 1"),
    ],
)
def test_a_damaged_saved_file_is_refused(load, change, message):
    with pytest.raises(FileError, match=rf"sample\.txt.*{message}"):
        load(json.dumps(json.loads(SAMPLE.read_bytes()) | change))


@pytest.mark.parametrize("label", [sp.Symbol("a"), (1, None), b"a", range(3)])
def test_any_other_label_is_refused_by_name_and_the_old_file_stays(save, label):
    path = save("old", "X.json")
    with pytest.raises(FileError, match=r"X\.json: the label .* is of type (Symbol|NoneType|bytes|range)"):
        write(SimplicialComplex([[label]]), path)
    assert path.read_text() == "old"


@pytest.mark.parametrize("suffix", ["json", "txt", "hif"])
def test_numpys_integers_are_saved_as_integers(tmp_path, suffix):
    X = SimplicialComplex([[np.int64(1), np.int32(5)]])
    assert written(X, tmp_path / f"X.{suffix}") == (X, "")


def test_off_refuses_to_drop_simplices_and_says_what_it_adds(tmp_path):
    for facet in ([0, 1], [0, 1, 2, 3]):
        with pytest.raises(FileError, match="only triangles and points"):
            write(SimplicialComplex([facet]), tmp_path / "X.off")
    assert "no positions" in written(SimplicialComplex([[0, 1, 2]]), tmp_path / "X.off")[1]
    assert "zeros" in written(SimplicialComplex([[0]], positions={0: (1, 2)}), tmp_path / "X.off")[1]
    Y, said = written(SimplicialComplex([[0]], positions={0: range(5)}), tmp_path / "X.off")
    assert (Y.positions, said) == ({0: (0, 1, 2, 3, 4)}, "")


def test_a_format_that_is_not_written_is_refused(tmp_path):
    for name, format in (("X.xyz", None), ("X.json", "obj")):
        with pytest.raises(FileError, match=r"\.json.*format="):
            write(SimplicialComplex([[1]]), tmp_path / name, format)
    assert not list(tmp_path.iterdir())


def test_a_loss_that_is_made_an_error_writes_nothing(tmp_path):
    with pytest.raises(FileWarning, match="loses the name"):
        write(SimplicialComplex([[1]], name="a point"), tmp_path / "X.txt")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_failed_write_leaves_the_old_file_and_nothing_else(save, tmp_path, monkeypatch, step):
    def full(*_):
        raise OSError(28, "No space left on device")

    path = save("old")
    monkeypatch.setattr(os, step, full)
    with pytest.raises(FileError, match=r"sample\.txt: No space left"):
        write_atomically(path, "new")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.skipif(os.name != "posix", reason="links and modes differ elsewhere")
def test_a_write_keeps_links_and_permissions(save, tmp_path):
    path, link = save("old"), tmp_path / "link"
    path.chmod(0o600)
    link.symlink_to(path)
    write_atomically(link, b"new")
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (True, "new", 0o600)


def test_a_missing_folder_or_a_folder_as_target_is_refused(tmp_path):
    with pytest.raises(FileError, match="does not exist"):
        write_atomically(tmp_path / "absent" / "X", "")
    with pytest.raises(FileError, match="cannot write"):
        write_atomically(tmp_path, "")


@pytest.mark.parametrize(
    "label", ["=1+1", "+1", "-a", "@a", "\t=a", "\r=a", "007", "1e5", "1/2", "MARCH1", "true", "(5)"]
)
def test_a_label_stays_text_in_a_spreadsheet(label):
    rows = list(csv.reader(csv_text([label], [[label, -1.5]]).splitlines(keepends=True)))
    assert rows == [["'" + label], ["'" + label, "-1.5"]]


def test_a_label_starts_no_new_cell_where_semicolons_separate():
    assert list(csv.reader([csv_text(["a;=1+1"], [])], delimiter=";")) == [["a;=1+1"]]
