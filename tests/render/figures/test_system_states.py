"""Figures of systems: states, colorings and trajectories on several dimensions."""

import numpy as np
import pytest
import sympy as sp
from matplotlib import pyplot
from matplotlib.figure import Figure
from typesetting import article, needs_tex, typeset

import simplex_sym as ss

X = ss.catalog.path(3)
u, w, v = ss.chain(X, 0, "u"), ss.chain(X, 0, "w"), ss.chain(X, 1, "v")
G = ss.system({u: w + ss.boundary(v), w: -u, v: -ss.coboundary(u)})
STATE = {u: [1, 2, 3], "w": 7, v: {(2, 1): 400}}


@pytest.fixture(autouse=True)
def closed_figures():
    yield
    pyplot.close("all")


@pytest.fixture(scope="module")
def run():
    return ss.simulate(G, STATE, np.linspace(0, 1, 5))


def axes(**options):
    return Figure(figsize=(5, 4)).add_subplot(**options)


def texts(ax):
    return [text.get_text().strip("$") for text in ax.texts]


def arrowheads(ax):
    """Those on edges and in polygons. A square vertex has as many corners, but no notch."""
    outlines = (path.vertices @ [1, 1j] for path in ax.collections[0].get_paths() if len(path.vertices) == 5)
    return sum(not np.isclose(z[0] + z[2], z[1] + z[3]) for z in outlines)


def test_chains_of_different_dimensions_share_a_picture_and_each_has_its_own_key():
    shown = texts(ss.draw_state(G, STATE, chains=[u, "v"], labels=False))
    assert shown[:5] == ["1", "2", "3", "-400", "0"]
    assert shown[5:] == ["u{:}", "-3", "-1.5", "0", "1.5", "3", "v{:}", "-400", "-200", "0", "200", "400"]


def test_chains_of_one_dimension_go_in_panels():
    first, second = ss.draw_state(G, STATE, labels=False).figure.axes
    assert {"u{:}", "v{:}"} < set(texts(first))
    assert texts(second)[:4] == ["7", "7", "7", "w{:}"]
    own = Figure().subplots(1, 2)
    assert ss.draw_state(G, STATE, ax=own) is own[0]
    assert "w{:}" in texts(own[1])


def test_a_trajectory_is_drawn_at_its_last_time(run):
    expected = texts(ss.draw_state(X, 1, run[v][-1], labels=False))
    assert texts(ss.draw_state(run, chains=v, labels=False))[:2] == expected


def test_a_vector_field_is_drawn_as_its_cells_are():
    field = ss.VectorField(X, 1, down=sp.sin)
    assert texts(ss.draw_state(field, {(2, 1): 3})) == texts(ss.draw_state(X, 1, [-3, 0]))


@pytest.mark.parametrize("d", [1, 2])
def test_a_chain_with_no_orientation_has_no_arrows_and_keeps_its_signs(d):
    T = ss.catalog.simplex(2)
    n = len(T.faces(d))
    for oriented in True, False:
        x = ss.chain(T, d, "x", oriented=oriented)
        ax = ss.draw_state(ss.system({x: x}), {x: -2}, flow=True, labels=False)
        assert arrowheads(ax) == n * oriented
        assert texts(ax)[:n] == ["2" if oriented else "-2"] * n


def test_each_chain_is_split_in_its_own_dimension():
    _, down, up, harmonic = ss.draw_parts(G, STATE, chains=[u, v], labels=False, flow=False)
    assert texts(down)[:5] == ["0", "0", "0", "-400", "0"]
    assert texts(up)[:5] == ["-1", "0", "1", "0", "0"]
    assert texts(harmonic)[:5] == ["2", "2", "2", "0", "0"]


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda run: ss.draw_state(G), "one state of it"),
        (lambda run: ss.draw_state(G, 0, STATE), "with no dimension"),
        (lambda run: ss.draw_state(run, 3), "its last time"),
        (lambda run: ss.draw_state(G, [1, 2]), "needs 8"),
        (lambda run: ss.draw_state(run, chains="z"), "the field's chains"),
        (lambda run: ss.draw_state(run, ax=axes()), "each of 2 panels"),
        (lambda run: ss.draw_state(X, 0, [1, 2, 3], chains="u"), "give the system"),
        (lambda run: ss.draw_state(run.coordinates(sp.eye(8))), "in its own coordinates"),
        (lambda run: ss.draw_parts(run), "choose among u"),
        (lambda run: ss.draw_portrait(run, [u, v]), "chains of one dimension"),
        (lambda run: ss.draw_portrait(run, [u, 0]), "chains of one dimension"),
    ],
)
def test_what_cannot_be_drawn_is_refused_with_the_cause(draw, message, run):
    with pytest.raises(ss.SimplexSymError, match=message):
        draw(run)


def test_a_coloring_of_several_dimensions_has_other_letters_and_a_key_for_each():
    K = ss.Coloring(X, (0, 1), {0: [1, 2, 1], 1: [1, -1]})
    assert texts(ss.draw_coloring(K, labels=False)) == ["a", "b", "a", "c", "-c"]
    assert texts(ss.draw_coloring(K, labels=False, values=False)) == ["a", "b", "c", "-c"]
    assert texts(ss.draw_coloring(K, labels=False, ax=axes(projection="3d"))) == ["a", "b", "a", "c", "-c"]


@needs_tex
def test_colorings_and_lattices_of_several_dimensions_compile(tmp_path):
    lattice = ss.invariant_subspaces(G)
    pictures = [ss.tikz_lattice(lattice), ss.tikz_coloring(lattice[-1]), ss.tikz_coloring(lattice[-1], values=False)]
    assert "$(a,b,a;c,{-}c)$" in pictures[0]
    typeset(article(*pictures).replace("graphicx", "tikz"), tmp_path)


def test_a_chain_in_a_series_stands_for_its_cells(run):
    for coordinates in "v", v, [v]:
        ax = ss.draw_series(run, coordinates, ax=axes())
        assert np.array_equal([line.get_ydata() for line in ax.lines], run[v].T)


def test_many_series_have_a_color_for_each_chain():
    x, y = (ss.chain(ss.catalog.path(7), d, name) for d, name in enumerate(["theta_1", "a_b_c"]))
    ax = ss.draw_series(ss.simulate(ss.system({x: 1, y: -1}), {x: 0}, [0, 1]), ax=axes())
    assert [text.get_text() for text in ax.get_legend().texts] == [r"$\theta_{1}$", "a_b_c"]
    ends = [[round(curve[-1, 1]) for curve in bundle.get_segments()] for bundle in ax.collections]
    assert ends == [[1] * 7, [-1] * 6]
    assert len({tuple(bundle.get_color()[0, :3]) for bundle in ax.collections}) == 2


def test_a_portrait_of_two_chains_has_a_curve_for_each_cell(run):
    ax = ss.draw_portrait(run, [u, "w"], ax=axes())
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("$u$", "$w$")
    assert np.array_equal([line.get_xydata().T for line in ax.lines[::2]], np.stack([run[u].T, run[w].T], axis=1))


def test_a_forced_field_has_no_streamlines():
    t, x = sp.Symbol("t"), ss.chain(ss.catalog.path(2), 0, "x")
    for forcing in 0, t:
        forced = ss.simulate(ss.system({x: forcing - x}, time=t), [1, 2], [0, 1])
        assert bool(ss.draw_portrait(forced, x, ax=axes()).collections) == (forcing == 0)
