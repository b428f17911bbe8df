"""A measured flow, split into its gradient, curl and harmonic parts."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np

from ..errors import ExpressionError, warn
from ..frames import data_frame
from ..text import count, listing
from ..topology.complex import Complex, check_dimension
from ..topology.values import ValuesLike, on_cells
from .arrays import Array, float_vector, float_weights, opposite, sparse_array
from .parts import Summand

PARTS = "gradient", "curl", "harmonic"

_LARGEST_RESIDUAL = 1e-9
_MOST_ROWS = 20
_ROUNDING = 1e-11  # In print, what is this much smaller than the largest value is 0.


@dataclass(frozen=True, repr=False, eq=False)
class FlowParts:
    """What `decompose` returns: flow = gradient + curl + harmonic, which are Px, Qx and Rx of Lemma 2.2.

    Attributes
    ----------
    complex : SimplicialComplex or CellComplex
    dim : int
    flow, gradient, curl, harmonic : numpy.ndarray
        A number for each d-cell, in basis order.
    potential : numpy.ndarray
        The shortest p on the (d−1)-cells whose coboundary is the gradient part. On the edge from a to b that part is
        p(b) − p(a), and the weighted mean of p is 0 on each connected piece.
    shares : dict
        For "gradient", "curl" and "harmonic", the part's share of Σ w x². They add up to 1, unless the flow is 0.
    residual : float
        How far the harmonic part, which is what the others leave, is from having no divergence and no curl: its largest
        component along the coboundary or boundary of one cell, over the length of the flow.

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> parts = decompose(catalog.cycle(3), 1, [3, 0, 0])
    >>> parts.harmonic.round(9), parts.potential.round(9) + 0, parts.residual < 1e-12
    (array([ 1., -1.,  1.]), array([-1.,  1.,  0.]), True)
    """

    complex: Complex
    dim: int
    flow: Array
    gradient: Array
    curl: Array
    harmonic: Array
    potential: Array
    shares: Mapping[str, float]
    residual: float

    def table(self, *, potential: bool = False) -> dict[str, list[Any]]:
        """The table as plain lists, with a row for each cell.

        Parameters
        ----------
        potential : bool
            Whether to give the table of the potential, and not that of the parts.

        Returns
        -------
        dict
            The columns by name. The first hold a cell's vertices in the order of its orientation: "vertex", or "from"
            and "to", or "vertex1", "vertex2", …, with None where a cell has fewer vertices than another.

        Examples
        --------
        >>> from simplex_sym import catalog
        >>> table = decompose(catalog.path(3), 1, [1, 2]).table()
        >>> list(table), table["to"]
        (['from', 'to', 'flow', 'gradient', 'curl', 'harmonic'], [2, 3])
        """
        d, names = (self.dim - 1, ["potential"]) if potential else (self.dim, ["flow", *PARTS])
        vertices = list(map(list, zip_longest(*self.complex.cells(d))))
        keys = {1: ["vertex"], 2: ["from", "to"]}.get(len(vertices), [f"vertex{k + 1}" for k in range(len(vertices))])
        return dict(zip(keys, vertices, strict=True)) | {name: getattr(self, name).tolist() for name in names}

    def to_pandas(self, *, potential: bool = False) -> Any:
        """The table as a DataFrame, for which pandas must be installed.

        Parameters
        ----------
        potential : bool
            Whether to give the table of the potential, and not that of the parts.

        Returns
        -------
        pandas.DataFrame
            It has the columns of `table`.

        Examples
        --------
        >>> from simplex_sym import catalog
        >>> decompose(catalog.path(2), 1, [4]).to_pandas(potential=True)
           vertex  potential
        0       1       -2.0
        1       2        2.0
        """
        table = self.table(potential=potential)
        # Beside an empty cell, pandas would turn whole numbers into floats.
        return data_frame({name: np.fromiter(c, object) if None in c else c for name, c in table.items()})

    def __repr__(self) -> str:
        cells = count(len(self.flow), f"{self.dim}-{self.complex._noun}", f"{self.dim}-{self.complex._nouns}")
        shares = ", ".join(f"{name} {round(100 * share, 9):.3g}%" for name, share in self.shares.items())
        lines = [f"<Flow on {cells}: {shares}; residual {self.residual:.0e}>"]
        lines += self._lines(self.dim, "flow", *PARTS)
        return "\n".join(lines + (["", *self._lines(self.dim - 1, "potential")] if self.dim else []))

    def _lines(self, d: int, *names: str) -> list[str]:
        cells, noise = self.complex.simplex_names(d), _ROUNDING * abs(self.flow).max()
        shown = len(cells) if len(cells) <= _MOST_ROWS else _MOST_ROWS // 2
        columns = [["", *cells[:shown]]]
        for name in names:
            exact = name == "flow"
            columns.append(
                [name, *(f"{x + 0 if exact or abs(x) > noise else 0:.6g}" for x in getattr(self, name)[:shown])]
            )
        aligned = ([text.rjust(max(map(len, column))) for text in column] for column in columns)
        rest = [f"… and {len(cells) - shown:,} more"] * (shown < len(cells))
        return [*map("  ".join, zip(*aligned, strict=True)), *rest]


def decompose(X: Complex, d: int, values: ValuesLike) -> FlowParts:
    """Split a flow into its gradient, curl and harmonic parts (Lemma 2.2), in floating point.

    The gradient part is the coboundary of a potential, the curl part goes round the (d+1)-cells, and the harmonic part
    goes round the holes. They are orthogonal for the weights. `hodge` has the exact projections.

    Parameters
    ----------
    X : SimplicialComplex or CellComplex
        Its weights must be numbers.
    d : int
        The dimension of the cells that carry the flow, which is 1 for edges.
    values : list, dict or pandas Series
        A number for each d-cell, in basis order or by cell, as from `read_values`. Cells that a dict leaves out get 0.

    Returns
    -------
    FlowParts
        The parts with their shares, the potential and the residual. A residual above 1e-9 gives a warning.

    Examples
    --------
    >>> from simplex_sym import SimplicialComplex
    >>> decompose(SimplicialComplex([[1, 2, 3]]), 1, {(1, 2): 3})
    <Flow on 3 1-simplices: gradient 66.7%, curl 33.3%, harmonic 0%; residual ...>
           flow  gradient  curl  harmonic
    [1,2]     3         2     1         0
    [1,3]     0         1    -1         0
    [2,3]     0        -1     1         0
    <BLANKLINE>
         potential
    [1]         -1
    [2]          1
    [3]          0
    """
    check_dimension(X, d)
    if symbols := {str(s) for k in (d - 1, d, d + 1) for w in X._weights.get(k, ()) for s in w.free_symbols}:
        raise ExpressionError(
            f"the weights have the symbols {listing(sorted(symbols))}: give numbers with X.weighted, or take the exact "
            "projections of hodge(X, d)"
        )
    listed = on_cells(X, d, values, "the flow", flip=lambda value: opposite(value, "the flow"), default=0)
    flow = float_vector(listed, None, "the flow")
    size = abs(flow).max() or 1.0
    x = flow / size  # Its squares neither overflow nor vanish.
    down, up = Summand(X, d, "down"), Summand(X, d, "up")
    (potential,), (gradient,) = down.fit(x[None])
    _, (curl,) = up.fit(x[None])
    parts = gradient, curl, x - gradient - curl
    length = float(np.linalg.norm(down.root * x)) or 1.0
    shares = {name: float(np.linalg.norm(down.root * y) / length) ** 2 for name, y in zip(PARTS, parts, strict=True)}
    residual = max(down.overlap(parts[2]), up.overlap(parts[2])) / length
    if not residual <= _LARGEST_RESIDUAL:
        warn(f"the parts have the residual {residual:.0e}, so few of their digits hold: the weights differ too widely")
    gradient, curl, harmonic, potential = (size * y + 0.0 for y in (*parts, _shortest(X, d - 1, potential)))
    return FlowParts(X, d, flow, gradient, curl, harmonic, potential, shares, residual)


def _shortest(X: Complex, k: int, potential: Array) -> Array:
    """The potential on the k-cells, without the part whose coboundary is 0."""
    from scipy.sparse.csgraph import connected_components

    if k != 0:
        return potential if k < 0 else Summand(X, k, "up").fit(potential[None])[1][0]
    B, weights = sparse_array(X.sparse_boundary(1)), float_weights(X.weights(0))
    _, piece = connected_components(B @ B.T, directed=False)
    return np.asarray(potential - (np.bincount(piece, weights * potential) / np.bincount(piece, weights))[piece])
