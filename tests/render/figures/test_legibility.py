"""No texts lie on one another, and no classes look alike without a word."""

import pickle
import re
from itertools import combinations

import numpy as np
import pytest
import sympy as sp
from matplotlib.figure import Figure
from matplotlib.text import Text

import simplex_sym as ss

catalog = ss.catalog
CUBE = [(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)]
# A strip with a half twist on the corners of a cube and two inner points, whose edges cross from every side.
TWISTED = ss.SimplicialComplex(
    [[k, k + 1, k + 2] for k in range(8)] + [[8, 9, 1], [9, 1, 0]],
    positions=dict(enumerate([*CUBE, (0.4, 0.5, 0.6), (1, 0.4, 0.5)])),
)


def axes(size=(4, 4), layout=None, **options):
    return Figure(figsize=size, layout=layout).add_subplot(**options)


def noise(X, d):
    return np.random.default_rng(0).normal(size=X.f_vector[d])


def cycling(X, d, colors):
    return ss.Coloring(X, d, [k % colors + 1 for k in range(X.f_vector[d])])


def consensus(start, duration=4):
    field = ss.models.consensus(catalog.path(len(start)))
    return ss.simulate(field, start, np.linspace(0, duration, 21), method="LSODA")


@pytest.fixture
def printed(monkeypatch):
    """Draws a figure, checks that no two texts overlap, and returns them. In space only drawing tells their places."""
    boxes, draw = {}, Text.draw

    def record(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text():
            boxes[text] = Text.get_window_extent(text, renderer)

    def check(ax):
        boxes.clear()
        with monkeypatch.context() as patch:
            patch.setattr(Text, "draw", record)
            ax.figure.draw_without_rendering()
        assert [(a, b) for a, b in combinations(boxes, 2) if boxes[a].overlaps(boxes[b])] == []
        return [text.get_text() for text in boxes]

    return check


def left_out(texts):
    return sum(int(n) for text in texts for n in re.findall(r"no room for (\d+) label", text))


def test_the_parts_of_a_flow_on_a_twisted_strip_have_all_their_numbers_apart(printed):
    panels = ss.draw_parts(TWISTED, 1, noise(TWISTED, 1))
    assert len(printed(panels[0])) == 4 * (1 + 10 + 20)


def test_small_panels_all_give_up_their_numbers_for_one_key(printed):
    panels = ss.draw_parts(TWISTED, 1, [1] + [0] * 19, ax=Figure(figsize=(7, 2)).subplots(1, 4), labels=False)
    printed(panels[0])
    assert [sum(bool(text.get_text()) for text in ax.texts) for ax in panels] == [3, 0, 0, 0]


@pytest.mark.parametrize("values", [None, True])
@pytest.mark.parametrize("d", [0, 1, 2])
@pytest.mark.parametrize("X", [TWISTED, catalog.icosahedron(), catalog.simplex(5)], ids=repr)
def test_the_numbers_of_a_crowded_state_stay_apart(X, d, values, printed):
    assert printed(ss.draw_state(X, d, 1e-7 * noise(X, d), ax=axes((3, 3)), values=values))


def test_values_that_are_asked_for_are_written_or_counted(printed):
    X = catalog.grid_graph(12, 12)
    texts = printed(ss.draw_state(X, 1, noise(X, 1), ax=axes((2, 2)), values=True))
    key_and_note = 5 + 1
    assert left_out(texts) > 0
    assert len(texts) - key_and_note + left_out(texts) == X.f_vector[1]


def test_names_at_one_point_are_not_printed_on_each_other(printed):
    pos = {1: (0, 0), 2: (0, 0), 3: (1, 0)}
    assert printed(ss.draw_complex(catalog.path(3), ax=axes(), pos=pos)) == ["1", "3", "no room for 1 label"]


def test_labels_in_space_stay_apart_as_the_picture_turns(printed):
    X = catalog.icosahedron()
    ax = ss.draw_state(X, 1, noise(X, 1), ax=axes(projection="3d"))
    for view in (20, -60), (80, 10), (0, 0):
        ax.view_init(*view)
        texts = printed(ax)
        assert len(texts) - bool(left_out(texts)) + left_out(texts) == 12 + 30
    assert printed(pickle.loads(pickle.dumps(ax.figure)).axes[0]) == texts


def test_the_nodes_of_a_lattice_at_given_points_keep_their_labels_apart(printed):
    lattice = ss.invariant_subspaces(ss.VectorField(catalog.diamond(), 2, down=ss.OddFunction("f")))
    near, same = ({0: (0, 0), 1: (0, 1), 2: (gap, 1), 3: (0, 2)} for gap in (0.4, 0))
    assert [left_out(printed(ss.draw_lattice(lattice, ax=axes(), pos=pos))) for pos in (near, same)] == [0, 1]


@pytest.mark.parametrize("size", [None, (2.6, 2.6)])
@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("start", [[0.001, -0.0025, 0.005], [-1e5, -2.5e5, 5e5], [-0.37, 0.11, -0.52], [1e-8, 3e-8, 0]])
def test_the_ticks_of_a_portrait_stay_apart(start, dimensions, size, printed):
    ax = size and axes(size, "constrained", projection="3d" if dimensions == 3 else None)
    assert len(printed(ss.draw_portrait(consensus(start), range(dimensions), ax=ax))) >= 3 * dimensions


def test_the_ticks_of_a_long_series_stay_apart(printed):
    assert "0" in printed(ss.draw_series(consensus([0, 1], 350_000), ax=axes((3, 2))))


def test_a_scale_of_the_users_own_is_kept():
    ax = axes((1.5, 1.5))
    ax.set_xticks([0, 0.1, 0.2, 4])
    assert list(ss.draw_series(consensus([0, 1]), ax=ax).get_xticks()) == [0, 0.1, 0.2, 4]


def test_the_key_of_a_coloring_has_every_color(printed):
    texts = printed(ss.draw_coloring(cycling(catalog.grid_graph(15, 15), 0, 10), ax=axes()))
    assert texts == [f"${letter}$" for letter in "abcdefghij"]


@pytest.mark.parametrize("d", [0, 1, 2])
def test_a_coloring_with_more_colors_than_inks_says_which_look_alike(d, printed):
    K = cycling(catalog.torus_grid(8), d, 12)
    caveat = "12 colors in 10 inks: some look alike"
    assert {"$a,k$", "$b,l$", "$c$", caveat} <= set(printed(ss.draw_coloring(K, ax=axes())))
    assert caveat in printed(ss.draw_coloring(K, ax=axes(projection="3d")))
    assert re.search(r"\{\$a,k\$\}.*12.*colors.*alike", ss.tikz_coloring(K), re.DOTALL)


def test_a_coloring_that_shows_all_its_letters_needs_no_note(printed):
    texts = printed(ss.draw_coloring(cycling(catalog.torus(), 1, 14), labels=False))
    assert set(texts) == {f"${letter}$" for letter in "abcdefghijklmn"}


def test_without_letters_an_edge_at_the_back_has_the_ink_of_the_key():
    ax = ss.draw_coloring(cycling(catalog.octahedron(), 1, 1), ax=axes(), values=False, labels=False)
    inks = {tuple(color) for color in ax.collections[0].get_edgecolor() if color[3] and np.ptp(color[:3])}
    assert len(inks) == 1


def test_curves_that_look_alike_say_so(printed):
    assert "11 coordinates in one color" in printed(ss.draw_series(consensus(range(11))))
    ax, six = axes(), consensus(range(6))
    notes = [[text.get_text() for text in ss.draw_series(six, ax=ax).texts] for _ in range(3)]
    assert notes == [[], ["12 lines in 10 colors"], ["18 lines in 10 colors"]]
    for size in 2, 3:
        runs = [six.coordinates(sp.eye(6) * (k + 1)) for k in range(11)]
        assert "11 trajectories in 10 colors" in printed(ss.draw_portrait(runs, range(size)))
