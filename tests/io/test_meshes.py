import struct

import pytest

from simplex_sym import (
    CellComplex,
    FileError,
    LimitError,
    betti_numbers,
    catalog,
    from_boundaries,
    limits,
    read,
    skeleton,
    write,
)
from simplex_sym.io import FileWarning

POINTS = ((0, 0, 0), (1, 0, 0), (0, 1.5, 0), (0, 0, -2))
FACES = "3 0 1 2\n3 2 1 3\n"


def points(after="", before=""):
    return "".join(f"{before}{x} {y} {z}{after}\n" for x, y, z in POINTS)


def binary(vertices=4):
    faces = struct.pack(">5i", 3, 0, 1, 2, 0) + struct.pack(">5i3f", 3, 2, 1, 3, 3, 1, 0, 0)
    return b"OFF BINARY\n" + struct.pack(">3i12f", vertices, 2, 0, *sum(POINTS, ())) + faces


@pytest.mark.parametrize(
    "content",
    [
        f"OFF\n4 2 5\n{points()}{FACES}",
        f"# made by hand\nOFF # keyword\n\n# counts\n4 2 0\n{points(' # a point')}{FACES}",
        f"OFF 4 2 0\n{points()}3 0 1 2 255 0 0\n3 2 1 3 .5 .5 .5 1\n",
        f"OFF4 2 0\n{points()}{FACES}",
        f"OFF\n4 2\n{points()}{FACES}",
        f"4 2 0\n{points()}{FACES}",
        f"COFF\n4 2 0\n{points(' 1 0 0 1')}{FACES}",
        f"COFF\n4 2 0\n{points(' 255 0 0')}{FACES}",
        f"NOFF\n4 2 0\n{points(' 0 0 1')}{FACES}",
        f"STCNOFF\n4 2 0\n{points(' 0 0 1 1 1 1 1 0 0')}{FACES}",
        f"nOFF\n3\n4 2 0\n{points()}{FACES}",
        f"4nOFF 2 4 2 0\n{points()}{FACES}",
        f"OFF\n4 2 0\n{points(' 255 0 0')}{FACES}",
        "OFF\n4 2 0\n0 0 0  1 0 0\n0 1.5 0\n0 0\n-2\n3\n0 1 2\n3 2 1 3\n",
        f"OFF\n4 2 0\n{points().replace('.', ',')}{FACES}",
        f"OFF\n4 2 0\n{points()}{FACES}".replace(" ", ","),
        f"OFF\r\n4 2 0\r\n{points()}{FACES}".encode("utf-16"),
        binary(),
    ],
    ids=range(18),
)
def test_off_in_each_variant(load, content):
    X = load(content, "mesh.OFF")
    assert X.facets == ((0, 1, 2), (1, 2, 3))
    assert X.positions == dict(enumerate(POINTS))


def test_off_is_found_without_its_extension(load):
    assert load(f"4OFF\n4 0 0\n{points(' 1')}", "mesh.csv").positions[3] == (0, 0, -2, 1)
    with pytest.warns(FileWarning, match="without its keyword"):
        assert load(f"4 2 0\n{points()}{FACES}", "mesh").f_vector == (4, 5, 2)


@pytest.mark.parametrize(
    "faces",
    [
        "f 1 2 3\nf 3 2 4",
        "vt 0 0\nvn 0 0 1\ng side\nusemtl red\ns off\nf 1/1 2/1 3/1\nf 3/1/1 2//1 4//1\nf 1 3 2\n",
        "f -4 -3 -2\nf -2 \\\n -3 -1 # relative\n",
    ],
)
@pytest.mark.parametrize("filename", ["mesh.OBJ", "mesh.txt"])
def test_obj_in_each_variant(load, faces, filename):
    X = load(f"# a mesh\nmtllib a.mtl\no Two\n{points(' 1.0', 'v ')}{faces}", filename)
    assert X.facets == ((1, 2, 3), (2, 3, 4))
    assert X.positions == dict(enumerate(POINTS, 1))


def test_obj_counts_back_from_the_last_vertex_so_far_and_keeps_lines(load):
    X = load(f"{points(before='v ')}f -1 -2 -3\n{points(before='v ')}l -1 -2 1\np 5\n")
    assert X.facets == ((5,), (6,), (1, 7), (7, 8), (2, 3, 4))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"OFF\n4 2 0\n{points()}3 0 1 2\n2 0 1\n", r"line 8: face 2 \(0, 1\) has 2 vertices"),
        (f"OFF\n4 1 0\n{points()}3 0 1 4\n", "line 7: face 1 needs three vertices from 0 to 3"),
        (f"OFF\n4 1 0\n{points()}3 0 1 1\n", "line 7: .*repeats the vertex 1"),
        (f"OFF\n4 1 0\n{points()}{FACES}", "line 8: the file goes on"),
        (f"OFF\n4 3 0\n{points()}{FACES}", "line 2 announces 4 vertices and 3 faces.*cut short"),
        (f"OFF\n5 1 0\n{points()}{FACES}", "line 7: vertex 4 needs 3 numbers"),
        (f"OFF\n3 3 0\n{points()}{FACES}", "line 6"),
        (f"OFF\n{10**15} {10**15} 0\n{points()}", "cut short"),
        ("OFF\n1 0 0\n0 nan 0\n", "line 3: a coordinate must be a finite number"),
        ("OFF\n-1 0 0\n", "starts with its numbers"),
        (binary(2**31 - 1), "ends before"),
        (f"{points(before='v ')}f 1 2 3 2\n", r"line 5: face 1 \(1, 2, 3, 2\) repeats the vertex 2"),
        (f"OFF\n4 1 0\n{points()}4 0 1 2\n", "line 7: face 1 needs 4 vertices from 0 to 3"),
        (f"{points(before='v ')}f 0 1 2\n", "line 5: there is no vertex 0"),
        (f"{points(before='v ')}f 1 2 5\nf 1 2 3\n", "line 5: there is no vertex 5"),
        (f"{points(before='v ')}f 1 2 -5\n", "line 5: there is no vertex -5"),
        (f"{points(before='v ')}surf 0 1 0 1 1 2 3 4\n", "line 5: surf"),
        (f"{points(before='v ')}ff 1 2 3\n", "line 5: 'ff' is not a statement"),
    ],
    ids=range(18),
)
def test_a_bad_mesh_is_refused_at_its_line(load, content, message):
    with pytest.raises(FileError, match=rf"sample\.txt.*{message}"):
        load(content)


@pytest.mark.parametrize("suffix", ["off", "obj"])
def test_trimesh_and_we_read_each_others_meshes(tmp_path, suffix):
    trimesh = pytest.importorskip("trimesh", reason="trimesh is not installed")
    sphere = trimesh.creation.icosphere(1)
    sphere.export(tmp_path / f"theirs.{suffix}")
    X = read(tmp_path / f"theirs.{suffix}")
    assert (X.f_vector, betti_numbers(X)) == ((42, 120, 80), (1, 0, 1))
    write(X.relabel({v: i for i, v in enumerate(X.vertices)}), tmp_path / "ours.off")
    assert trimesh.load(tmp_path / "ours.off").area == pytest.approx(sphere.area)


HOUSE = f"{points()}5 5 5\n9 9 9\n"


@pytest.mark.parametrize(
    "content",
    [
        f"OFF\n6 2 0\n{HOUSE}4 0 2 1 3\n3 1 3 4\n",
        f"OFF\n6 3 0\n{HOUSE}4 0 2\n1 3 255 0 0\n3 1 3 4\n4 1 2 0 3\n",
        f"6 2 0\n{HOUSE}4 0 2 1 3 255 0 0\n3 1 3 4\n",
        b"OFF BINARY\n"
        + struct.pack(">3i18f11i", 6, 2, 0, *map(float, HOUSE.split()), 4, 0, 2, 1, 3, 0, 3, 1, 3, 4, 0),
    ],
    ids=range(4),
)
@pytest.mark.parametrize("max_dim", [0, 1, 2, None])
def test_off_keeps_its_polygons(load, content, max_dim):
    X = load(content, "mesh.off", max_dim=max_dim)
    assert skeleton(CellComplex([[0, 2, 1, 3], [1, 3, 4], [5]]), 2 if max_dim is None else max_dim) == X
    assert X.positions[5] == (9, 9, 9)


def test_obj_keeps_its_polygons_beside_lines(load):
    X = load(f"{points(before='v ') * 2}f 1/1 3/1 2/1 4/1 -4/1\nl 5 6 7\n")
    assert CellComplex([[1, 3, 2, 4, 5], [5, 6], [6, 7], [8]]) == X


def test_polygons_count_by_their_sides_towards_the_limit(load):
    content = "v 0 0 0\n" * 100 + f"f {' '.join(map(str, range(1, 101)))}\n"
    limits.simplices = 201
    assert load(content).f_vector == (100, 100, 1)
    limits.simplices = 150
    with pytest.raises(LimitError, match="line 101"):
        load(content)
    assert load(content, max_dim=0).f_vector == (100,)


def test_faces_that_could_be_tetrahedra_get_a_note(load):
    with pytest.warns(FileWarning, match="as tetrahedra do"):
        assert load(f"OFF\n6 2 0\n{HOUSE}4 0 1 2 3\n4 1 2 3 4\n").dim == 2


def test_polygons_are_written_to_off(tmp_path):
    X = catalog.dodecahedron().relabel({v: v - 1 for v in range(1, 21)}).with_name(None)
    X = CellComplex(X.facets, positions=X.positions)
    write(X, tmp_path / "X.off")
    assert (read(tmp_path / "X.off"), read(tmp_path / "X.off").positions) == (X, X.positions)
    with pytest.warns(FileWarning, match="orientations of the basis"):
        write(catalog.square_torus(3), tmp_path / "X.off")
    assert betti_numbers(read(tmp_path / "X.off")) == (1, 2, 1)
    with pytest.warns(FileWarning, match="read back as a SimplicialComplex"):
        write(CellComplex([[0, 1, 2]]), tmp_path / "X.off")


@pytest.mark.parametrize(
    ("X", "message"),
    [
        (catalog.cubical_torus(3), "is a facet"),
        (CellComplex([[1, 2, 3, 4], [4, 5]]), r"\(4, 5\) is a facet"),
        (from_boundaries([[-1, -1], [1, 1]], [[1], [-1]]), "several edges join"),
        (from_boundaries(catalog.cycle(3).boundary(1), [[1, 1], [-1, -1], [1, 1]]), "the same edges"),
    ],
    ids=range(4),
)
def test_off_refuses_cells_that_it_would_lose(tmp_path, X, message):
    with pytest.raises(FileError, match=f"{message}.*save as JSON"):
        write(X, tmp_path / "X.off")
