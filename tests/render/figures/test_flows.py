"""The figure of a flow's parts."""

import numpy as np
import pytest

import simplex_sym as ss
from simplex_sym.render.figures.flows import draw_flow


def test_on_many_edges_each_panel_has_the_strengths_of_its_part_on_one_scale():
    X = ss.catalog.torus_grid(27, 27)
    parts = ss.decompose(X, 1, np.sin(np.arange(X.f_vector[1])))
    lines = [ax.collections[0] for ax in draw_flow(parts)]
    for drawn, part in zip(lines, (parts.flow, parts.gradient, parts.curl, parts.harmonic), strict=True):
        assert list(drawn.get_array()) == pytest.approx(sorted(abs(part)))
    assert len({drawn.get_clim() for drawn in lines}) == 1
