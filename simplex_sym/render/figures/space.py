"""A complex on Matplotlib's three-dimensional axes, where the reader can turn it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .canvas import plain
from .compose import Subject
from .geometry import Array
from .looks import SURFACE, Look, edge_shape, fill
from .scene import GREY, INK, WHITE


def show_in_space(subject: Subject, ax: Any) -> None:
    layout, points = subject.layout, subject.layout.points
    ax.set_axis_off()
    if not len(points):
        return
    if layout.kind == "space":
        ax.view_init(*subject.seen_from())
    else:
        points = np.column_stack([points.real, points.imag, np.zeros(len(points))])
    cells = [points[corners] for corners in layout.corners]
    looks = [subject.looks.of(d, places) for d, places in enumerate(layout.places)]
    middle, reach = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max() / 2 or 1
    small = len(points) <= 30
    # Matplotlib cannot hide lines behind faces, so a large surface shows its edges as the outlines of solid faces.
    solid = not small and len(cells[2]) > 0 and all(look.sign is None for look in looks[0] + looks[1])
    _add_triangles(ax, cells[2], looks[2], solid)
    bounding = {frozenset(pair) for a, b, c in layout.corners[2].tolist() for pair in ((a, b), (b, c), (a, c)) if solid}
    free = [k for k, ends in enumerate(layout.corners[1].tolist()) if frozenset(ends) not in bounding]
    _add_edges(ax, cells[1][free], [looks[1][k] for k in free], 1 if small else 0.4)
    covered = set().union(*bounding)
    free = [k for k, (corner,) in enumerate(layout.corners[0].tolist()) if corner not in covered]
    _add_vertices(ax, cells[0][free, 0], [looks[0][k] for k in free], 1 if small else 0.2)
    if small:
        _add_arrows(ax, cells, looks, 0.1 * reach)
    _add_labels(ax, subject, cells, looks, middle, small)
    ax.set(**{f"{axis}lim": (at - reach, at + reach) for axis, at in zip("xyz", middle, strict=True)})
    ax.set_box_aspect((1, 1, 1), zoom=1.4)


def _add_labels(
    ax: Any, subject: Subject, cells: list[Array], looks: list[list[Look]], middle: Array, small: bool
) -> None:
    from .turning import LabelMover

    box = {"boxstyle": "round,pad=0.2", "facecolor": WHITE, "edgecolor": GREY, "linewidth": 0.5}
    style = {"ha": "center", "va": "center", "size": "small", "zorder": 1000}
    labels = []
    if subject.labels or (small and subject.labels is None):
        for (point,), place in zip(cells[0], subject.layout.places[0], strict=True):
            places = point + np.outer([0.13, 0.22], point - middle)
            labels.append((ax.text(*places[0], "", **style), places))
            labels[-1][0].set(**plain(subject.names[place]))
    written = subject.texts or (small and subject.texts is None)
    for d in range(3) if written else ():
        for cell, look in zip(cells[d], looks[d], strict=True):
            if look.text:
                places = _places(cell, middle)
                labels.append((ax.text(*places[0], f"${look.text}$", bbox=box, **style), places))
    caveat = subject.looks.caveat
    if labels or caveat:
        ax.add_artist(LabelMover(labels, caveat, lettered=bool(written)))


def _places(cell: Array, middle: Array) -> Array:
    """Where the text of a simplex may go, the best place first."""
    if len(cell) == 1:
        return np.asarray(cell[0] - np.outer([0.15, 0.25, -0.3], cell[0] - middle))
    centre = cell.mean(axis=0)
    return np.vstack([centre, *(centre + share * (cell - centre) for share in (0.2, 0.4, 0.6))])


def _by_sign(looks: list[Look]) -> Iterator[tuple[int | None, list[int]]]:
    for sign in (None, 0, 1, -1):
        if chosen := [k for k, look in enumerate(looks) if look.sign == sign]:
            yield sign, chosen


def _add_triangles(ax: Any, triangles: Array, looks: list[Look], solid: bool) -> None:
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection

    colors = np.array([fill(look, SURFACE) for look in looks])
    if solid and all(look.sign != -1 for look in looks):
        ax.add_collection3d(Poly3DCollection(triangles, facecolors=colors, edgecolors=INK, linewidths=0.25))
        return
    for sign, chosen in _by_sign(looks):  # A collection has one hatching for all its faces.
        style = {"alpha": 0.5, "hatch": "////" if sign == -1 else None, "edgecolors": INK, "linewidths": 0.25 * solid}
        ax.add_collection3d(Poly3DCollection(triangles[chosen], facecolors=colors[chosen], **style))


def _add_edges(ax: Any, edges: Array, looks: list[Look], pen: float) -> None:
    from mpl_toolkits.mplot3d.art3d import Line3DCollection

    if lines := [edge_shape(0, 1, look, pen) for look in looks]:
        styles = {"colors": [s.stroke for s in lines], "linewidths": [s.width for s in lines]}
        ax.add_collection3d(Line3DCollection(edges, linestyles=[s.dash for s in lines], **styles))


def _add_vertices(ax: Any, points: Array, looks: list[Look], area: float) -> None:
    for sign, chosen in _by_sign(looks):
        style = {"marker": "s" if sign == -1 else "o", "s": area * (70 if sign else 16), "depthshade": False}
        ax.scatter(*points[chosen].T, c=[fill(looks[k], INK) for k in chosen], edgecolors=INK, linewidths=0.5, **style)


def _add_arrows(ax: Any, cells: list[Array], looks: list[list[Look]], length: float) -> None:
    """Cones, which look like arrowheads from every side: one on an edge, and three that go round inside a triangle."""
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection

    paths = [(*edge[:: look.arrow], 1.0) for edge, look in zip(cells[1], looks[1], strict=True) if look.arrow]
    for triangle, look in zip(cells[2], looks[2], strict=True):
        if look.arrow:
            inner = (0.4 * triangle + 0.6 * triangle.mean(axis=0))[:: look.arrow]
            ax.plot(*inner[[0, 1, 2, 0]].T, color=INK, linewidth=0.4)
            paths += [(inner[k - 1], inner[k], 0.6) for k in range(3)]
    faces = []
    for start, end, size in paths:
        along, across, up = np.linalg.svd([end - start])[2] * length * size
        base = 0.3 * start + 0.7 * end
        tip = base + along * np.sign(along @ (end - start))
        ring = [base + 0.25 * side for side in (across, up, -across, -up)]
        faces += [(tip, ring[k - 1], ring[k]) for k in range(4)]
    if faces:
        ax.add_collection3d(Poly3DCollection(np.array(faces), facecolors=INK, linewidths=0))
