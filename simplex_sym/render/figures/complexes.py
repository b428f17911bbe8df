"""Pictures of a complex, and of a state or a coloring on its cells."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...dynamics.chains import Chain
from ...dynamics.field import Field
from ...errors import ComplexError, ShapeError, SimplexSymError, warn
from ...numeric import Trajectory
from ...numeric.parts import triple_parts
from ...stability.transverse import Transverse
from ...synchrony import Coloring
from ...text import brief, count, listing
from ...topology.complex import Complex, check_complex
from .canvas import check_axes, frame_of, has_glyph, plain, show
from .compose import Subject, compose, writes_texts
from .geometry import View
from .layout import Layout, Positions, layout, twins
from .looks import POSITIVE, Look, Looks, coloring_looks, state_looks, together, weight_text
from .scene import Frame
from .space import show_in_space
from .states import ChainValues, in_panels, mode_panels, read_state
from .tikz import check_size, page_frame, tikz

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MODES = 24  # Panels in one figure, unless the blocks are chosen.


def draw_complex(
    X: Complex,
    *,
    ax: "Axes | None" = None,
    pos: Positions = None,
    labels: bool | None = None,
    orientations: bool | None = None,
    numbered: bool = False,
    view: View | None = None,
) -> "Axes":
    """Draw the vertices, edges and polygons of X, with arrows for their orientations, and its weights if they fit.

    Parameters
    ----------
    X : SimplicialComplex or CellComplex
    ax : matplotlib Axes, optional
        By default those of a new figure.
    pos : dict, "plane", "space" or "net", optional
        Two or three coordinates for each vertex, or a kind of layout. A net is a surface cut open. The default is the
        complex's own positions, or else the clearest of the three.
    labels, orientations : bool, optional
        Whether to show the names of the vertices, and the arrows. By default they are shown where they fit.
    numbered : bool
        Whether to write e₁, e₂, … and t₁, t₂, … on the edges and polygons, in basis order and in place of the weights.
    view : pair of float, optional
        The elevation and azimuth of a picture in space, in degrees.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> from simplex_sym import SimplicialComplex
    >>> ax = draw_complex(SimplicialComplex([["a", "b", "c"]]))
    >>> [text.get_text() for text in ax.texts]
    ['a', 'b', 'c']
    """
    return _draw(_complex_subject(X, _suited(pos, ax), labels, orientations, numbered, view), ax)


def tikz_complex(
    X: Complex,
    *,
    pos: Positions = None,
    labels: bool | None = None,
    orientations: bool | None = None,
    numbered: bool = False,
    view: View | None = None,
    width: float = 12,
    height: float = 12,
) -> str:
    r"""The picture of `draw_complex` as TikZ.

    Parameters
    ----------
    X : SimplicialComplex or CellComplex
    pos, labels, orientations, numbered, view : optional
        As for `draw_complex`.
    width, height : float
        The most that the picture may take, in centimetres.

    Returns
    -------
    str
        One tikzpicture, which needs the packages amsmath and tikz.

    Examples
    --------
    >>> from simplex_sym import SimplicialComplex
    >>> print(tikz_complex(SimplicialComplex([["50%"]])))
    \begin{tikzpicture}...{$\mathrm{50\%}$};
    \end{tikzpicture}
    """
    frame = _page_for(X, width, height)
    return tikz(compose(_complex_subject(X, pos, labels, orientations, numbered, view), frame))


def draw_state(
    X: Complex | Field | Trajectory,
    d: Any = None,
    state: Any = None,
    *,
    chains: Chain | str | Sequence[Chain | str] | None = None,
    ax: "Axes | Sequence[Axes] | None" = None,
    pos: Positions = None,
    labels: bool | None = None,
    values: bool | None = None,
    flow: bool = False,
    view: View | None = None,
) -> "Axes":
    """Draw a number on each cell: `draw_state(X, d, x)`, `draw_state(G, x)` for a field, or `draw_state(run)`.

    Negative vertices are squares, negative edges dashed and negative polygons hatched; zeros are dotted or white.
    A system's chains of different dimensions share a picture, each with its own scale and key. Chains of one dimension
    go in panels side by side. A chain with no orientation has no arrows.

    Parameters
    ----------
    X : SimplicialComplex, CellComplex, VectorField, ChainSystem or Trajectory
        A trajectory is drawn at its last time.
    d : int
        0, 1 or 2. It is left out after a field or a trajectory.
    state : list or dict
        The numbers, in basis order or by cell. For a system, in the order of its variables or by chain.
    chains : Chain, str or a list of them, optional
        The chains to draw. The default is all.
    ax : matplotlib Axes, or a list with one for each panel, optional
        By default those of a new figure.
    pos, labels, view : optional
        As for `draw_complex`.
    values : bool, optional
        Whether to write the numbers. By default they are written where they fit, and a key stands for them elsewhere.
    flow : bool
        Whether the arrows, which show the orientations, turn round where the state is negative, so that every number
        is positive.

    Returns
    -------
    matplotlib Axes
        Those of the first panel, if there are several.

    Examples
    --------
    >>> from simplex_sym import SimplicialComplex
    >>> ax = draw_state(SimplicialComplex([[1, 2, 3]]), 1, [0.5, -2, 0], labels=False)
    >>> [text.get_text() for text in ax.texts]
    ['$0.5$', '$-2$', '$0$']
    >>> from simplex_sym import boundary, catalog, chain, coboundary, system
    >>> u, v = chain(catalog.path(2), 0, "u"), chain(catalog.path(2), 1, "v")
    >>> ax = draw_state(system({u: boundary(v), v: -coboundary(u)}), {u: [1, 2], v: 3}, labels=False)
    >>> [text.get_text() for text in ax.texts[:3]]
    ['$1$', '$2$', '$3$']
    """
    X, chosen = read_state(X, d, state, chains)
    panels, given = in_panels(chosen), None if ax is None else _listed(ax)
    if given is not None and len(given) != len(panels):
        raise ShapeError(
            f"ax must be one Matplotlib Axes for each of {count(len(panels), 'panel')}, not {len(given)}: a panel has "
            "one chain of each dimension, and chains= chooses among them"
        )
    placed = _layout_for(X, [chain.dim for chain in chosen], _suited(pos, given and given[0]))
    looks = (together(_chain_looks(chain, abs(chain.values).max(), flow) for chain in panel) for panel in panels)
    subjects = [_subject(X, placed, panel, labels, values, view) for panel in looks]
    if given is None and len(subjects) == 1:
        return _draw(subjects[0], None)
    first, *_ = map(_draw, subjects, given or _panels(subjects))
    return first


def draw_parts(
    X: Complex | Field | Trajectory,
    d: Any = None,
    state: Any = None,
    *,
    chains: Chain | str | Sequence[Chain | str] | None = None,
    ax: "Sequence[Axes] | None" = None,
    pos: Positions = None,
    labels: bool | None = None,
    values: bool | None = None,
    flow: bool = True,
    view: View | None = None,
) -> "tuple[Axes, ...]":
    """Draw x = Px + Qx + Rx (Lemma 2.2), all on one scale: on edges, a flow and its gradient, curl and harmonic parts.

    Parameters
    ----------
    X : SimplicialComplex, CellComplex, VectorField, ChainSystem or Trajectory
        The parts are orthogonal for the weights, which must be numbers.
    chains : Chain, str or a list of them, optional
        The chains of a system to draw, at most one on each dimension. Each is split in its own dimension.
    d, state, pos, labels, values, flow, view
        As for `draw_state`.
    ax : list of matplotlib Axes, optional
        Four axes, or three to leave out x itself.

    Returns
    -------
    tuple of matplotlib Axes

    Examples
    --------
    >>> from simplex_sym import SimplicialComplex
    >>> [ax.get_title() for ax in draw_parts(SimplicialComplex([[1, 2, 3]]), 1, [1, 0, 0])]
    ['flow $x$', 'gradient $Px$', 'curl $Qx$', 'harmonic $Rx$']
    """
    X, chosen = read_state(X, d, state, chains)
    dims = [chain.dim for chain in chosen]
    if shared := [chain.name for chain in chosen if dims.count(chain.dim) > 1]:
        raise ShapeError(
            f"the parts show one chain of each dimension: choose among {listing(shared)}, as in chains={shared[0]!r}"
        )
    placed = _layout_for(X, dims, pos)
    by_chain = (_parts_looks(X, chain, flow) for chain in chosen)
    subjects = [_subject(X, placed, together(part), labels, values, view) for part in zip(*by_chain, strict=True)]
    is_flow = dims == [1] and chosen[0].oriented
    words = ("flow", "gradient", "curl", "harmonic") if is_flow else ("state", "down", "up", "harmonic")
    titles = [f"{word} ${matrix}x$" for word, matrix in zip(words, ("", "P", "Q", "R"), strict=True)]
    axes = _panels(subjects) if ax is None else _listed(ax)
    if len(axes) not in (3, 4):
        raise ShapeError(f"ax must be four axes, or three for the parts alone, not {len(axes)}")
    for panel, title in zip(axes, titles[-len(axes) :], strict=True):
        check_axes(panel)
        panel.set_title(title, size="medium")
    pairs = list(zip(axes, subjects[-len(axes) :], strict=True))
    # The panels share one key, so all of them have their values or none has.
    if values is None and not all(panel.name == "3d" or writes_texts(part, frame_of(panel)) for panel, part in pairs):
        values = False
    for panel, subject in pairs:
        _draw(replace(subject, texts=values, shows_key=panel is axes[0]), panel)
    return axes


def draw_modes(
    T: Transverse,
    blocks: int | Sequence[int] | None = None,
    *,
    ax: "Axes | Sequence[Axes] | None" = None,
    pos: Positions = None,
    labels: bool | None = None,
    values: bool | None = None,
    flow: bool = False,
    view: View | None = None,
) -> "tuple[Axes, ...]":
    """Draw the perturbations across an invariant space: a panel for each column of `T.modes`, as by `draw_state`.

    A panel's title has the place of its block in `T.blocks`. In a system, a panel shows the chains that its mode moves.

    Parameters
    ----------
    T : Transverse
        What `transverse` returned. Its modes must be numbers, as they are unless the weights or data hold symbols.
    blocks : int or list of int, optional
        The places of the blocks to draw. The default is all, as far as they fit into 24 panels.
    ax : matplotlib Axes, or a list with one for each panel, optional
        By default those of a new figure.
    pos, labels, values, flow, view : optional
        As for `draw_state`.

    Returns
    -------
    tuple of matplotlib Axes

    Examples
    --------
    >>> from simplex_sym import catalog, models, transverse
    >>> T = transverse(models.consensus(catalog.path(3)), [1, 1, 1])
    >>> [ax.get_title() for ax in draw_modes(T)]
    ['block 0: -3', 'block 1: -1']
    """
    panels = mode_panels(T, blocks)
    if blocks is None and ax is None and len(panels) > _MOST_MODES:
        warn(f"only the first {_MOST_MODES} of {len(panels):,} modes are drawn: blocks= chooses others")
        panels = panels[:_MOST_MODES]
    X, given = T.field.complex, None if ax is None else _listed(ax)
    if given is not None and len(given) != len(panels):
        raise ShapeError(f"ax must be one Matplotlib Axes for each of {count(len(panels), 'panel')}, not {len(given)}")
    placed = _layout_for(X, [chain.dim for _, panel in panels for chain in panel], _suited(pos, given and given[0]))
    looks = (together(_chain_looks(chain, abs(chain.values).max(), flow) for chain in panel) for _, panel in panels)
    subjects = [_subject(X, placed, panel, labels, values, view) for panel in looks]
    axes = given or _panels(subjects)
    for (title, _), subject, panel_ax in zip(panels, subjects, axes, strict=True):
        frame = frame_of(panel_ax)
        panel_ax.set_title(title, size=min(9, frame.width / frame.measure(title, 1).real)).set(**plain(title))
        _draw(subject, panel_ax)
    return axes


def draw_coloring(
    K: Coloring,
    *,
    ax: "Axes | None" = None,
    pos: Positions = None,
    labels: bool | None = None,
    values: bool | None = None,
    view: View | None = None,
) -> "Axes":
    """Draw a coloring (Definition 7.2) with its colors called a, b, c, …, and signs and zeros as in `draw_state`.

    Parameters
    ----------
    K : Coloring
        A coloring of vertices, edges or polygons, or of several of these.
    ax, pos, labels, values, view : optional
        As for `draw_state`.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> from simplex_sym import Coloring, catalog
    >>> ax = draw_coloring(Coloring(catalog.diamond(), 2, [1, -1]), labels=False)
    >>> [text.get_text() for text in ax.texts]
    ['$a$', '$-a$']
    """
    return _draw(_coloring_subject(K, _suited(pos, ax), labels, values, view), ax)


def tikz_coloring(
    K: Coloring,
    *,
    pos: Positions = None,
    labels: bool | None = None,
    values: bool | None = None,
    view: View | None = None,
    width: float = 12,
    height: float = 12,
) -> str:
    """The picture of `draw_coloring` as TikZ.

    Parameters
    ----------
    K : Coloring
    pos, labels, values, view : optional
        As for `draw_coloring`.
    width, height : float
        The most that the picture may take, in centimetres.

    Returns
    -------
    str
        One tikzpicture, which needs the packages amsmath and tikz.

    Examples
    --------
    >>> from simplex_sym import Coloring, catalog
    >>> "{$-a$}" in tikz_coloring(Coloring(catalog.diamond(), 2, [1, -1]))
    True
    """
    subject = _coloring_subject(K, pos, labels, values, view)
    return tikz(compose(subject, _page_for(K.complex, width, height)))


def _listed(ax: Any) -> "tuple[Axes, ...]":
    return tuple(getattr(ax, "flat", ax if isinstance(ax, list | tuple) else [ax]))


def _chain_looks(chain: ChainValues, largest: float, flow: bool) -> Looks:
    return state_looks(chain.dim, chain.values, largest, flow, chain.oriented, chain.name)


def _parts_looks(X: Complex, chain: ChainValues, flow: bool) -> list[Looks]:
    """x, Px, Qx and Rx on one scale."""
    states = [chain.values, *triple_parts(X, chain.dim, chain.values)]
    largest = max(abs(part).max() for part in states)
    return [_chain_looks(chain._replace(values=part), largest, flow) for part in states]


def _suited(pos: Positions, ax: object) -> Positions:
    return "space" if pos is None and getattr(ax, "name", None) == "3d" else pos


def _subject(
    X: Complex, placed: Layout, looks: Looks, labels: bool | None, texts: bool | None, view: View | None
) -> Subject:
    names, groups = [name[1:-1] for name in X.simplex_names(0)], twins(X)
    shown = [f"{', '.join(group[:3])}{', ...' * (len(group) > 3)}" for group in groups[:2]]
    more = [f"{len(groups) - 2:,} more"] * (len(groups) > 2)
    note = f"on the same vertices: {'; '.join(shown + more)}" if groups else ""
    return Subject(placed, names, looks, labels, texts, view, note=note)


def _page_for(X: Complex, width: float, height: float) -> Frame:
    check_complex(X)
    check_size(sum(X.f_vector[:3]), X._nouns)
    return page_frame(width, height)


def _layout_for(X: Complex, dims: Iterable[int], pos: Positions) -> Layout:
    if (d := max(dims)) > 2:
        polygons = "polygons" if X._noun == "cell" else "triangles"
        raise ComplexError(f"{d}-{X._nouns} cannot be drawn: a picture shows vertices, edges and {polygons}")
    return layout(X, pos, every_polygon=d == 2)


def _complex_subject(
    X: Complex,
    pos: Positions,
    labels: bool | None,
    orientations: bool | None,
    numbered: bool,
    view: View | None,
) -> Subject:
    placed = layout(X, pos)
    looks: dict[int, Sequence[Look]] = {}
    for d, letter in (1, "e"), (2, "t"):
        n = len(X.faces(d))
        # Round arrows on polygons that lie over one another could belong to any of them.
        clear = len(X.faces(1)) <= 100 and (d == 1 or not placed.is_layered)
        arrow = int(clear if orientations is None else orientations)
        looks[d] = [Look(text=f"{letter}_{{{k + 1}}}" if numbered else "", arrow=arrow) for k in range(n)]
    weighted = [d for d in range(3) if d in X._weights and not numbered]
    if not weighted:
        return _subject(X, placed, Looks(looks), labels, numbered, view)
    texts = {w: weight_text(w) for d in weighted for w in set(X.weights(d))}
    for d in weighted:
        bare = looks.get(d, [Look()] * len(X.vertices))
        looks[d] = [replace(look, text=texts[w], color=POSITIVE) for look, w in zip(bare, X.weights(d), strict=True)]
    subject = _subject(X, placed, Looks(looks), labels, None, view)
    unwritten = sum(not texts[w] for d in weighted for w in X.weights(d))
    notes = subject.note, f"{count(unwritten, 'weight')} too long to write" * bool(unwritten)
    return replace(subject, caption="weights", note="; ".join(filter(None, notes)))


def _coloring_subject(
    K: Coloring, pos: Positions, labels: bool | None, values: bool | None, view: View | None
) -> Subject:
    if not isinstance(K, Coloring):
        raise SimplexSymError(f"expected a Coloring, not {brief(K)}: build one with Coloring(X, d, vector)")
    placed = _layout_for(K.complex, K._dims, pos)
    return _subject(K.complex, placed, coloring_looks(K), labels, values, view)


def _draw(subject: Subject, ax: "Axes | None") -> "Axes":
    check_axes(ax)
    if ax is not None and ax.name == "3d":
        show_in_space(subject, ax)
        return ax
    return show(compose(subject, frame_of(ax)), ax)


def _panels(subjects: Sequence[Subject]) -> "tuple[Axes, ...]":
    """Axes that each just hold their picture: four in a row if these are narrow, and else two."""
    from matplotlib import pyplot

    bounds = [compose(subject, Frame(290, 290, has_glyph)).bounds() for subject in subjects]
    width = max((high - low).real for low, high in bounds) + 24
    height = max((high - low).imag for low, high in bounds) + 10
    columns = min(len(subjects), 4 if width < 170 else 2)
    rows = math.ceil(len(subjects) / columns)
    figure = pyplot.figure(figsize=(columns * width / 72, rows * (height + 24) / 72), layout="none")
    title, foot = 21 / (height + 24), 3 / (height + 24)
    corners = ((j / columns, 1 - (i + 1 - foot) / rows) for i in range(rows) for j in range(columns))
    boxes = [(*corner, 1 / columns, (1 - title - foot) / rows) for corner in corners]
    return tuple(figure.add_axes(box) for box in boxes[: len(subjects)])
