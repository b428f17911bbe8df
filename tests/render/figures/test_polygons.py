"""Cell complexes and weights in pictures."""

import numpy as np
import pytest
import sympy as sp
from matplotlib.figure import Figure
from matplotlib.path import Path
from typesetting import article, needs_tex, typeset

import simplex_sym as ss
from simplex_sym.render.figures.geometry import clearance, overlaps
from simplex_sym.render.figures.layout import layout
from simplex_sym.render.figures.polygons import area, as_cycles, cut_up, incircle, triangulated
from simplex_sym.render.figures.scene import hatching

catalog, w = ss.catalog, sp.Symbol("w", positive=True)
U_SHAPE = [0, 3, 3 + 3j, 2 + 3j, 2 + 1j, 1 + 1j, 1 + 3j, 3j]
HOUSE = ss.CellComplex([[1, 2, 3, 4], [3, 4, 5]])
PROJECTIVE = ss.CellComplex([[1, 2, 3, 4], [1, 2, 4, 3], [1, 3, 2, 4]])
# Two edges between 1 and 2, with a disc between them and a triangle on the second.
PARALLEL = ss.from_boundaries([[-1, 1, 0, -1], [1, -1, -1, 0], [0, 0, 1, 1]], [[1, 0], [1, -1], [0, 1], [0, -1]])


def axes(**options):
    return Figure(figsize=(5, 5)).add_subplot(**options)


def texts(ax):
    return [text.get_text() for text in ax.texts]


def is_inside(points, corners):
    return Path([(z.real, z.imag) for z in map(complex, corners)]).contains_points([(z.real, z.imag) for z in points])


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("start", range(8))
def test_triangles_circle_and_hatching_stay_in_a_polygon_that_is_not_convex(start, sense):
    corners = (U_SHAPE[start:] + U_SHAPE[:start])[::sense]
    areas = [sense * area([corners[k] for k in triangle]) for triangle in cut_up(corners)]
    assert min(areas) >= 0
    assert sum(areas) == pytest.approx(7)
    centre, radius = incircle(corners)
    assert radius > 0.4
    assert is_inside(centre + 0.99 * radius * np.exp(1j * np.arange(40)), corners).all()
    lines = [shape.points for shape in hatching(corners, 0.013, "#000000")]
    assert 0.013 * sum(abs(b - a) for a, b in lines) == pytest.approx(7, rel=0.01)


@pytest.mark.parametrize("sense", [1, -1])
def test_a_round_arrow_follows_a_polygon_whose_first_corner_turns_the_other_way(sense):
    pos = {v: (z.real, z.imag) for v, z in enumerate(map(complex, U_SHAPE[3:] + U_SHAPE[:3]))}
    X = ss.CellComplex([range(8)], basis={2: [tuple(range(8))[::sense]]}, positions=pos)
    outlines = (path.vertices @ [1, 1j] for path in ss.draw_complex(X, ax=axes()).collections[0].get_paths())
    (arc,) = (z for z in outlines if len(z) == 29)
    assert np.sign(area(arc.tolist())) == sense
    assert is_inside(arc, U_SHAPE).all()


@pytest.mark.parametrize(
    "X", [catalog.cube(), catalog.dodecahedron(), catalog.square_torus(3, 4), HOUSE, PROJECTIVE], ids=repr
)
def test_a_net_has_each_polygon_once_with_its_own_cycle_and_nothing_overlaps(X):
    net = layout(X, "net")
    label = {corner: X.vertices[place] for (corner,), place in zip(net.corners[0], net.places[0], strict=True)}
    assert sorted(net.places[2]) == list(range(X.f_vector[2]))
    for d in 1, 2:
        drawn = [tuple(map(label.get, cycle)) for cycle in as_cycles(net.corners[d])]
        assert drawn == [X.cells(d)[k] for k in net.places[d]]
    assert overlaps(net.points, net.corners[1], triangulated(net.points, net.corners[2])[0]) == 0
    assert clearance(net.points, net.corners[1]) > 0.01


def test_flat_complexes_lie_in_the_plane_and_no_square_with_a_value_is_hidden():
    assert not any(layout(X).is_layered for X in (HOUSE, ss.product(catalog.path(3), catalog.path(4))))
    solid = layout(ss.product(catalog.path(3), catalog.path(2), catalog.path(2)), every_polygon=True)
    assert (sorted(solid.places[2]), solid.is_layered) == (list(range(11)), False)


@pytest.mark.parametrize("options", [{}, {"projection": "3d"}])
@pytest.mark.parametrize("X", [catalog.cube(), catalog.cubical_torus(3), HOUSE, PARALLEL], ids=repr)
def test_a_cell_complex_has_all_its_labels(X, options):
    ax = ss.draw_state(X, 2, np.arange(X.f_vector[2]) % 3 - 1, ax=axes(**options), labels=True, values=False)
    ax.figure.draw_without_rendering()
    assert {str(v) for v in X.vertices} <= set(texts(ax))


@pytest.mark.parametrize("side", [1, -1])
def test_parallel_edges_are_named_and_enclose_their_disc_beside_the_next_polygon(side):
    ax = ss.draw_state(PARALLEL, 2, [1, 2], ax=axes(), pos={1: (0, 0), 2: (1, 0), 3: (0.5, side)})
    disc, triangle = (path for path in ax.collections[0].get_paths() if len(path) in (33, 19))
    assert (disc.contains_point((0.5, 0)), triangle.contains_point((0.5, 0))) == (True, False)
    assert "on the same vertices: [1,2], [2,1]" in texts(ax)
    with pytest.raises(ss.ComplexError, match="two cells have the same"):
        layout(PARALLEL, "net")


def test_weights_are_written_where_there_is_room():
    X = catalog.path(3).weighted({0: [1, 0.5, sp.sqrt(2)], 1: [w + 1, sp.Symbol("50%", positive=True)]})
    ax = ss.draw_complex(X, ax=axes(), labels=False)
    ax.figure.draw_without_rendering()
    assert texts(ax) == ["$1$", "$1/2$", r"$\sqrt{2}$", "$w + 1$", "weights in color", "1 weight too long to write"]
    crowded = catalog.grid_graph(15, 15).weighted("normalized")
    assert texts(ss.draw_complex(crowded, ax=axes())) == ["no room for the weights"]


def test_the_parts_are_orthogonal_for_the_weights():
    X, panels = catalog.simplex(2).weighted({1: [1, 2, 2]}), Figure(figsize=(9, 3)).subplots(1, 3)
    drawn = ss.draw_parts(X, 1, [4, 0, 0], ax=panels, labels=False, flow=False)
    assert list(map(texts, drawn)) == [["$2$", "$1$", "$-1$"], ["$2$", "$-1$", "$1$"], ["$0$"] * 3]
    with pytest.raises(ss.SimplexSymError, match="w"):
        ss.draw_parts(X.weighted({1: w}), 1, [4, 0, 0])


@needs_tex
def test_polygons_and_weights_compile(tmp_path):
    pictures = [ss.tikz_complex(X) for X in (HOUSE.weighted({1: w / 2, 2: [sp.pi, 1 / w]}), PARALLEL, catalog.cube())]
    pictures.append(ss.tikz_coloring(ss.Coloring(catalog.dodecahedron(), 2, [1, -1, 0] * 4)))
    source = article(*(rf"\noindent{picture}" for picture in pictures)).replace("graphicx", "tikz")
    typeset(source, tmp_path)
