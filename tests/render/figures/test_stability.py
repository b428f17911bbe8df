import pytest
import sympy as sp
from matplotlib import pyplot

import simplex_sym as ss
from simplex_sym.render.figures.hasse import diagram
from simplex_sym.stability.points import FixedPoints

f, g = ss.OddFunction("f"), ss.OddFunction("g")


@pytest.fixture(autouse=True)
def _closing_figures():
    yield
    pyplot.close("all")


def switches(X, K):
    return ss.invariant_subspaces(ss.VectorField(X, 0, lambda u: u - u**3, up=lambda u: -K * u))


def rings(lattice, found, orbits=False):
    drawn = diagram(lattice, orbits, found)
    return {drawn.spaces[k].vector: dash for k, dash in drawn.rings.items()}


def test_each_panel_has_the_numbers_of_its_mode():
    T = ss.transverse(ss.VectorField(ss.catalog.diamond(), 1, down=f, up=g), [1, -1, 0, 2, 2])
    for ax, mode in zip(ss.draw_modes(T, labels=False, values=True), T.modes, strict=True):
        assert [float(text.get_text().strip("$")) for text in ax.texts[:5]] == pytest.approx(
            list(map(float, mode)), 0.01
        )


def test_a_block_of_a_system_has_a_panel_for_each_of_its_modes():
    T = ss.transverse(ss.models.dirac_turing(ss.catalog.path(3), c=6), [0] * 5)
    assert [ax.get_title() for ax in ss.draw_modes(T, [0, -1])] == ["block 0, mode 0", "block 0, mode 1", "block 2: -1"]


def test_modes_refuse_what_cannot_be_drawn():
    G = ss.VectorField(ss.catalog.path(3), 0, up=f)
    T = ss.transverse(G, [1, 1, 1])
    cases = [
        ((G,), "expected a Transverse"),
        ((T, 2), "from 0 to 1"),
        ((ss.transverse(G, [1, 2, 3]),), "no transverse"),
    ]
    for arguments, cause in cases:
        with pytest.raises(ss.SimplexSymError, match=cause):
            ss.draw_modes(*arguments)
    with pytest.raises(ss.SimplexSymError, match="each of 2 panels"):
        ss.draw_modes(T, ax=pyplot.subplots()[1])


def test_rings_mark_every_space_in_the_orbit_of_a_stable_equilibrium():
    lattice = switches(ss.catalog.cycle(4), sp.Rational(1, 5))
    found = ss.equilibria(lattice)
    assert rings(lattice, found) == dict.fromkeys([(1, 1, 1, 1), (1, 1, -1, -1), (1, -1, -1, 1)], "solid")
    assert len(rings(lattice, found, orbits=True)) == 2
    assert "stable equilibrium" in [text.get_text() for text in ss.draw_lattice(lattice, equilibria=found).texts]


def test_a_zero_eigenvalue_gets_a_dotted_ring():
    lattice = switches(ss.catalog.path(2), sp.Rational(1, 3))
    assert rings(lattice, ss.equilibria(lattice)) == {(1, 1): "solid", (1, -1): "dotted"}


def test_an_incomplete_list_is_not_drawn_as_if_nothing_were_stable():
    lattice = switches(ss.catalog.path(2), 1)
    picture = ss.tikz_lattice(lattice, equilibria=FixedPoints([], "the time ran out"))
    assert "incomplete" in picture
    assert r"none\ of" not in picture
    assert r"none\ of" in ss.tikz_lattice(lattice, equilibria=FixedPoints([]))


def test_equilibria_must_come_from_the_lattice():
    lattice = switches(ss.catalog.path(2), 1)
    with pytest.raises(ss.SimplexSymError, match=r"equilibria\(lattice\)"):
        ss.draw_lattice(lattice, equilibria=ss.equilibria(lattice.field))
    with pytest.raises(ss.SimplexSymError, match="another lattice"):
        ss.draw_lattice(switches(ss.catalog.path(3), 1), equilibria=ss.equilibria(lattice))
