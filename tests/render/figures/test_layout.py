import numpy as np
import pytest

import simplex_sym as ss
from simplex_sym.render.figures.geometry import clearance, hidden, overlapping, overlaps, project
from simplex_sym.render.figures.layout import layout

catalog = ss.catalog
SURFACES = [
    catalog.sphere(2),
    catalog.octahedron(),
    catalog.icosahedron(),
    catalog.moebius_strip(),
    catalog.projective_plane(),
    catalog.torus(),
    catalog.klein_bottle(),
    catalog.torus_grid(4, 5),
    ss.barycentric_subdivision(catalog.sphere(2)),
]
MIXED = ss.SimplicialComplex(
    [*catalog.moebius_strip().facets, ["a", "b"], ["c"], ["d", "e", "f"]], basis={0: [5, "c", 4, 3, 2, 1, *"abdef"]}
)
TURNED = ss.SimplicialComplex(catalog.sphere(2).facets, basis={2: [(2, 1, 3), (2, 3, 4), (4, 1, 2), (1, 4, 3)]})


@pytest.mark.parametrize("X", [*SURFACES, MIXED, TURNED], ids=repr)
def test_a_net_shows_each_triangle_once_and_nothing_overlaps(X):
    net = layout(X, "net")
    assert sorted(net.places[2]) == list(range(X.f_vector[2]))
    assert overlaps(net.points, *net.corners[1:]) == 0
    assert clearance(net.points, net.corners[1]) > 0.01


@pytest.mark.parametrize("X", [*SURFACES, MIXED, TURNED], ids=repr)
def test_each_simplex_of_a_net_has_its_own_vertices_in_its_own_order(X):
    net = layout(X, "net")
    label = {corner: X.vertices[place] for (corner,), place in zip(net.corners[0], net.places[0], strict=True)}
    for d in range(3):
        assert set(net.places[d]) == set(range(X.f_vector[d]))
        assert [tuple(map(label.get, row)) for row in net.corners[d]] == [X.simplices(d)[k] for k in net.places[d]]


def test_the_net_of_the_torus_is_equilateral():
    net = layout(catalog.torus())
    assert np.allclose(abs(np.diff(net.points[net.corners[1]])), 1, atol=1e-4)


@pytest.mark.parametrize("X", [catalog.simplex(3), catalog.simplex(4), catalog.octahedron()], ids=repr)
def test_no_triangle_that_carries_a_value_is_hidden(X):
    placed = layout(X, every_polygon=True)
    assert sorted(placed.places[2]) == list(range(X.f_vector[2]))
    assert not overlapping(placed.points[placed.corners[2]])


@pytest.mark.parametrize(
    "facets", [catalog.diamond().facets, [[1, 2, 3], [3, 4], [4, 5], [3, 5], [6, 7], [8]], [[1], [2]]]
)
def test_a_planar_complex_is_drawn_whole_without_crossings(facets):
    placed = layout(ss.SimplicialComplex(facets))
    assert placed.kind == "plane"
    assert overlaps(placed.points, *placed.corners[1:]) == 0
    assert clearance(placed.points, placed.corners[1]) > 0.02


@pytest.mark.parametrize("pos", ["plane", "space"])
def test_the_leaves_of_a_large_star_get_places_of_their_own_and_always_the_same(pos):
    star = ss.SimplicialComplex([[0, k] for k in range(1, 800)])
    points = layout(star, pos).points
    assert len(np.unique(points, axis=0)) == 800
    assert np.array_equal(points, layout(star, pos).points)


def test_a_solid_or_a_large_surface_goes_into_space_and_a_network_stays_in_the_plane():
    network = ss.SimplicialComplex([range(5), range(4, 8), [7, 8]])
    complexes = catalog.simplex(3), ss.SimplicialComplex(catalog.torus_grid(8).facets), network
    assert [layout(X).kind for X in complexes] == ["space", "space", "plane"]


def test_given_positions_come_before_the_complexes_own():
    pos = {1: (0, 0), 2: (1, 0), 3: (1, 1), 4: (0, 1)}
    assert layout(catalog.diamond(), pos).points.tolist() == [0, 1, 1 + 1j, 1j]
    assert layout(catalog.diamond()).points[0] == -1


@pytest.mark.parametrize(("n", "kind"), [(1, "plane"), (2, "plane"), (3, "space"), (6, "space")])
def test_positions_may_have_any_number_of_coordinates(n, kind):
    assert layout(catalog.path(5), {v: [v**k for k in range(1, n + 1)] for v in range(1, 6)}).kind == kind


@pytest.mark.parametrize(
    ("pos", "message"), [("spring", "'net'"), ([(0, 0)], "dict"), ({1: (0, 0)}, "lacks the vertex 2")]
)
def test_bad_positions_are_named(pos, message):
    with pytest.raises(ss.ComplexError, match=message):
        layout(catalog.diamond(), pos)


def test_three_triangles_on_an_edge_have_no_net():
    with pytest.raises(ss.ComplexError, match="only a surface"):
        layout(ss.SimplicialComplex([[1, 2, 3], [1, 2, 4], [1, 2, 5]]), "net")


def test_from_above_the_octahedron_hides_only_its_lowest_vertex():
    placed = layout(catalog.octahedron())
    z, nearness = project(placed.points, (80, 10))
    triangles = placed.corners[2]
    assert hidden(z, nearness, z[triangles], nearness[triangles]).tolist() == (placed.points[:, 2] < 0).tolist()
