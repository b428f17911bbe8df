"""Complexes to and from NetworkX, XGI, TopoNetX, GUDHI and Sage.

Each of these orients and lists simplices by its own rule, so a `basis` does not carry over.
"""

import importlib.util
import numbers
import warnings
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

from ...errors import ComplexError, SimplexSymError, warn
from ...text import brief, count
from ...topology.cellular import CellComplex
from ...topology.complex import Complex, check_complex, check_natural
from ...topology.constructions import clique_complex
from ...topology.faces import checked_positions
from ...topology.labels import Vertex
from ...topology.simplicial import SimplicialComplex, check_simplicial
from ..polygons import parallel_edges, sides

_SAGE = "sage.topology.simplicial_complex"


class MissingLibraryError(SimplexSymError, ImportError):
    """An optional library is not installed."""


def _library(module: str) -> Any:
    try:
        if module == _SAGE:  # Sage's modules import only once their distribution has set it up.
            importlib.import_module(
                "passagemath_graphs" if importlib.util.find_spec("passagemath_graphs") else "sage.all"
            )
        return importlib.import_module(module)
    except ImportError as error:
        packages = "passagemath-graphs passagemath-modules" if module == _SAGE else module
        raise MissingLibraryError(f"{module} cannot be imported ({error}): run `pip install {packages}`") from error


def _check_type(value: object, module: str, *names: str) -> None:
    library = _library(module)
    if not isinstance(value, tuple(getattr(library, name) for name in names)):
        raise ComplexError(
            f"expected a {' or '.join(names)} of {module}, not the {type(value).__name__} {brief(value)}"
        )


def _plain(label: Any) -> Vertex:
    """NumPy's and Sage's integers as Python's."""
    if type(label) in (tuple, frozenset):
        return tuple(map(_plain, label)) if type(label) is tuple else frozenset(map(_plain, label))
    is_foreign = isinstance(label, numbers.Integral) and not isinstance(label, int)
    return int(label) if is_foreign else label


def _complex(
    simplices: Iterable[Iterable[Any]], nodes: Mapping[Any, Any], name: object, max_dim: int | None
) -> SimplicialComplex:
    """`nodes` has the attributes of each vertex, of which pos is kept if it is coordinates everywhere."""
    points = {_plain(v): attributes.get("pos") for v, attributes in nodes.items()}
    try:
        checked_positions(points, list(points))
        has_positions = bool(points)
    except ComplexError:
        has_positions = False
    return SimplicialComplex(
        [*(tuple(map(_plain, simplex)) for simplex in simplices), *((v,) for v in points)],
        max_dim=max_dim,
        name=name if isinstance(name, str) and name else None,
        positions=points if has_positions else None,
    )


def _warn_of_weights(X: Complex, library: str) -> None:
    if X.is_weighted:
        warn(f"the weights do not carry over to {library}: X.weights(d) lists those of X.cells(d)")


def _check_single_edges(X: Complex, holder: str) -> None:
    if fault := parallel_edges(X):
        raise ComplexError(f"{fault}, which {holder} cannot hold: barycentric_subdivision(X) cuts them apart")


def _nodes(X: Complex) -> list[tuple[Vertex, dict[str, Any]]]:
    check_complex(X)
    if (None,) in X:
        raise ComplexError("other libraries do not take None for a vertex: relabel the complex")
    positions = X.positions
    return [(v, {"pos": positions[v]} if positions else {}) for v in X.vertices]


def from_networkx(graph: Any, *, cliques: bool = False, max_dim: int | None = None) -> SimplicialComplex:
    """A NetworkX graph as a complex of dimension 1, or with `cliques` as its clique complex.

    Parallel edges become one, a loop is dropped with a warning, and the attribute `pos` gives the positions.
    """
    _check_type(graph, "networkx", "Graph")
    if graph.is_directed():
        raise ComplexError(
            "a directed graph is no simplicial complex: to forget directions, pass graph.to_undirected()"
        )
    edges = [(u, v) for u, v in graph.edges() if u != v]
    if loops := graph.number_of_edges() - len(edges):
        warnings.warn(f"a loop is no simplex, so only its vertex is kept ({count(loops, 'loop')} in all)", stacklevel=2)
    X = _complex(edges, graph.nodes, graph.name, max_dim)
    if not cliques:
        return X
    return SimplicialComplex(clique_complex(X, max_dim=max_dim).facets, name=X.name, positions=X.positions)


def to_networkx(X: Complex) -> Any:
    """The vertices and edges as a NetworkX graph.

    Parameters
    ----------
    X : SimplicialComplex or CellComplex
        Its weights are left out, with a warning. Parallel edges are refused.

    Returns
    -------
    networkx.Graph
        The positions are the attribute `pos` of its nodes.

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> to_networkx(catalog.cube()).number_of_edges()  # doctest: +SKIP
    12
    """
    nodes, graph = _nodes(X), _library("networkx").Graph()
    _check_single_edges(X, "a networkx.Graph")
    _warn_of_weights(X, "NetworkX")
    graph.add_nodes_from(nodes)
    graph.add_edges_from(X.simplices(1))
    if X.name is not None:
        graph.name = X.name
    return graph


def from_xgi(network: Any, *, max_dim: int | None = None) -> SimplicialComplex:
    """An XGI `SimplicialComplex`, or the complex with a simplex for each edge of an XGI `Hypergraph`."""
    _check_type(network, "xgi", "SimplicialComplex", "Hypergraph")
    try:
        name = network["name"]
    except _library("xgi").exception.XGIError:
        name = None
    return _complex(network.edges.members(), {v: network.nodes[v] for v in network.nodes}, name, max_dim)


def to_xgi(X: SimplicialComplex) -> Any:
    """The complex as XGI's.

    Parameters
    ----------
    X : SimplicialComplex
        Its weights are left out, with a warning.

    Returns
    -------
    xgi.SimplicialComplex
        Its nodes and simplices are in the order of the bases.

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> to_xgi(catalog.diamond()).num_edges  # doctest: +SKIP
    7
    """
    check_simplicial(X, "XGI")
    nodes, network = _nodes(X), _library("xgi").SimplicialComplex()
    _warn_of_weights(X, "XGI")
    # One at a time, since XGI's bulk methods can take a tuple for (members, id) or (node, attributes).
    for v, attributes in nodes:
        network.add_node(v, **attributes)
    for d in range(1, X.dim + 1):
        for simplex in X.simplices(d):
            network.add_simplex(simplex)
    if X.name is not None:
        network["name"] = X.name
    return network


def from_toponetx(complex: Any, *, max_dim: int | None = None) -> Complex:
    """A complex of TopoNetX.

    Parameters
    ----------
    complex : toponetx.SimplicialComplex or toponetx.CellComplex
        A cell complex must be regular. Its polygons keep their order and orientations.
    max_dim : int, optional
        Leave out the cells of higher dimensions.

    Returns
    -------
    SimplicialComplex or CellComplex
        A complex of the same kind. The attribute `pos` of the nodes gives its positions.

    Examples
    --------
    >>> import toponetx  # doctest: +SKIP
    >>> from_toponetx(toponetx.CellComplex([[1, 4, 3, 2]])).cells(2)  # doctest: +SKIP
    ((1, 4, 3, 2),)
    """
    _check_type(complex, "toponetx", "SimplicialComplex", "CellComplex")
    if isinstance(complex, _library("toponetx").CellComplex):
        return _from_toponetx_cells(complex, max_dim)
    simplices = list(map(tuple, complex.simplices))
    nodes = {simplex[0]: complex[simplex] for simplex in simplices if len(simplex) == 1}
    return _complex(simplices, nodes, complex.complex.get("name"), max_dim)


def _from_toponetx_cells(complex: Any, max_dim: int | None) -> CellComplex:
    graph = _complex(complex.edges, complex.nodes, complex.complex.get("name"), max_dim)
    polygons = [tuple(map(_plain, cell.elements)) for cell in complex.cells] if max_dim is None or max_dim > 1 else []
    for polygon in polygons:
        if len(polygon) < 3 or len(set(polygon)) < len(polygon):
            raise ComplexError(
                f"the cell {brief(polygon)} is not regular, as it passes an edge or a vertex twice: subdivide it"
            )
    edges = [{graph.locate((a,))[0]: -1, graph.locate((b,))[0]: 1} for a, b in graph.cells(1)]
    discs = [dict(map(graph.locate, sides(polygon))) for polygon in polygons]
    return CellComplex._of_boundaries(graph.vertices, [edges, discs], name=graph.name, positions=graph.positions)


def to_toponetx(X: Complex) -> Any:
    """The complex as TopoNetX's, which needs labels that Python's < puts in order.

    Parameters
    ----------
    X : SimplicialComplex or CellComplex
        Its weights are left out, with a warning. A `CellComplex` must have a dimension of at most 2, and no parallel
        edges.

    Returns
    -------
    toponetx.SimplicialComplex or toponetx.CellComplex
        A complex of the same kind. Polygons keep their order and orientations.

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> to_toponetx(catalog.cube()).shape  # doctest: +SKIP
    (8, 12, 6)
    """
    nodes, library = _nodes(X), _library("toponetx")
    labels: Any = X.vertices
    try:
        is_ordered = all(a < b for a, b in pairwise(sorted(labels)))
    except TypeError:
        is_ordered = False
    if not is_ordered:
        raise ComplexError(f"TopoNetX sorts labels with <, which does not order {brief(labels)}: relabel the complex")
    if isinstance(X, CellComplex) and X.dim > 2:
        raise ComplexError(
            f"TopoNetX's cells have a dimension of at most 2, not {X.dim}: pass skeleton(X, 2), or "
            "barycentric_subdivision(X), which cuts the cells into simplices"
        )
    _check_single_edges(X, "TopoNetX")
    _warn_of_weights(X, "TopoNetX")
    named = {} if X.name is None else {"name": X.name}
    if isinstance(X, CellComplex):
        complex = library.CellComplex(**named)
        for v, attributes in nodes:
            complex.add_node(v, **attributes)
        for edge in X.cells(1):
            complex.add_edge(*edge)
        for polygon in X.cells(2):
            complex.add_cell(polygon, rank=2)
        return complex
    complex = library.SimplicialComplex(**named)
    for v, attributes in nodes:
        complex.add_simplex([v], **attributes)
    for facet in X.facets:
        complex.add_simplex(list(facet))
    return complex


def from_gudhi(tree: Any, *, max_dim: int | None = None) -> SimplicialComplex:
    """All simplices of a `gudhi.SimplexTree`. For one stage of its filtration, call `prune_above_filtration` first."""
    _check_type(tree, "gudhi", "SimplexTree")
    if max_dim is not None:
        check_natural(max_dim, "max_dim")
    listed = tree.get_simplices() if max_dim is None else tree.get_skeleton(min(max_dim, tree.dimension() + 1))
    return SimplicialComplex(simplex for simplex, _ in listed)


def to_gudhi(X: SimplicialComplex) -> Any:
    """The complex as GUDHI's.

    Parameters
    ----------
    X : SimplicialComplex
        Its weights are left out, with a warning.

    Returns
    -------
    gudhi.SimplexTree
        Its vertices are integers from 0 to 2³¹ − 1. Other labels are replaced by their places in `X.vertices`, with a
        warning.

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> to_gudhi(catalog.diamond()).num_simplices()  # doctest: +SKIP
    11
    """
    check_simplicial(X, "GUDHI")
    tree = _library("gudhi").SimplexTree()
    _warn_of_weights(X, "GUDHI")
    number: dict[Vertex, Any] = {v: _plain(v) for v in X.vertices}
    if not all(type(v) is int and 0 <= v < 2**31 for v in number.values()):
        warnings.warn("GUDHI cannot hold these labels, so its vertex i is X.vertices[i]", stacklevel=2)
        number = {v: i for i, v in enumerate(X.vertices)}
    for facet in X.facets:
        tree.insert([number[v] for v in facet])
    return tree


def from_sage(complex: Any, *, max_dim: int | None = None) -> SimplicialComplex:
    """Sage's `SimplicialComplex`, from SageMath or passagemath."""
    _check_type(complex, _SAGE, "SimplicialComplex")
    return _complex(complex.facets(), {}, complex.get_custom_name(), max_dim)


def to_sage(X: SimplicialComplex) -> Any:
    """The complex as Sage's, from SageMath or passagemath.

    Parameters
    ----------
    X : SimplicialComplex
        Its weights are left out, with a warning.

    Returns
    -------
    sage.topology.simplicial_complex.SimplicialComplex
        It is oriented by the same vertex order.

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> to_sage(catalog.diamond()).f_vector()  # doctest: +SKIP
    [1, 4, 5, 2]
    """
    check_simplicial(X, "Sage's SimplicialComplex")
    _warn_of_weights(X, "Sage")
    rank = {v: i for i, v in enumerate(X.ordered_vertices)}
    complex = _library(_SAGE).SimplicialComplex(
        list(map(list, X.facets)), maximality_check=False, sort_facets=rank or None
    )
    if X.name is not None:
        complex.rename(X.name)
    return complex
