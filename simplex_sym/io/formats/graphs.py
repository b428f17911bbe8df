"""GraphML, GML and Pajek, which igraph reads."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

from ... import limits
from ...text import count
from ...topology.labels import Vertex
from ..source import Entry, Source
from ..tables.labels import vertices_named
from .foreign import as_file, library_errors

_NOT_DATA = {"id", "name", "label", "x", "y", "z"}


def read_graphml(source: Source) -> Iterator[Entry]:
    text = re.sub(r"\A\s*<\?xml[^>]*>", "", source.text())  # The text is UTF-8 now, whatever it declares.
    if "<!ENTITY" in text:
        raise source.error("the XML defines entities, which can stand for text of any size: write them out")
    if "<hyperedge" in text or len(re.findall(r"<graph[\s>]", text)) > 1:
        raise source.error("only one graph is read from GraphML, with no hyperedges and no graphs inside its nodes")
    tags = re.findall(r"<(/?)\w[^<>]*?(/?)>", text)
    _check_nesting(source, [-1 if closing else 0 if empty else 1 for closing, empty in tags])
    yield _entry(source, _graph(source, text, "GraphML"), ["id"])


def read_gml(source: Source) -> Iterator[Entry]:
    text = re.sub(r'("[^"]*")|\u00a0', lambda found: found[1] or " ", source.text())
    _check_nesting(source, [(mark == "[") - (mark == "]") for mark in re.findall(r'"[^"]*"|[][]', text)])
    starts, depth = [], 0
    for found in re.finditer(r'"[^"]*"|(?m:^\s*?#.*)|(\bgraph\s*)?\[|\]', text):
        starts += [found.start()] if found[1] and depth == 0 else []
        depth += 0 if found[0].lstrip()[0] in '"#' else -1 if found[0] == "]" else 1
    for k, part in enumerate(_parts(text, starts), 1):
        entry = _entry(source, _graph(source, part, "GML"), ["label", "name", "id"])
        yield replace(entry, name=str(k)) if len(starts) > 1 else entry


def read_pajek(source: Source) -> Iterator[Entry]:
    text = "".join(f"{line.strip()}\n" for _, line in source.lines() if line.strip()[:1] not in ("", "%", "#"))
    for size in re.findall(r"(?im)^\*vertices\s+\+?(\S+)", text):
        if not size.isdecimal():
            raise source.error("*Vertices is followed by the number of vertices")
        source.check_count(int(size[:30]), "vertices")
    titles = list(re.finditer(r"(?im)^\*network\b(.*)", text))
    for k, part in enumerate(_parts(text, [title.start() for title in titles])):
        # A project file has data on the vertices between its networks.
        network = re.split(r"(?im)^\*(?:partition|vector|permutation|cluster|hierarchy)\b", part)[0]
        entry = _entry(source, _graph(source, network, "Pajek"), ["name", "id"])
        yield replace(entry, name=titles[k][1].strip(' \t"') or str(k + 1)) if len(titles) > 1 else entry


def _parts(text: str, starts: list[int]) -> list[str]:
    """The text of each graph, since igraph stops after the first."""
    return [text[start:end] for start, end in pairwise([0, *starts[1:], len(text)])]


def _check_nesting(source: Source, steps: list[int]) -> None:
    limits.check("nesting", max(accumulate(steps), default=0), f"{source.where()}: the nesting")


def _graph(source: Source, text: str, format: str) -> Any:
    import igraph

    with as_file(text.encode(errors="replace"), "graph") as path, library_errors(source, format):
        return getattr(igraph.Graph, f"Read_{format}")(path)


def _attributes(item: Any) -> dict[str, Any]:
    """igraph has NaN or an empty string where the file has no value."""
    return {key: value for key, value in item.attributes().items() if value == value and value not in ("", None)}


def _vertices(source: Source, nodes: list[dict[str, Any]], keys: list[str]) -> Sequence[Vertex]:
    """The labels, from the first attribute that tells all nodes apart."""
    for key in keys:
        names = [f"{v:.0f}" if isinstance(v := node.get(key, ""), float) and not v % 1 else str(v) for node in nodes]
        if all(names) and len(set(vertices := vertices_named(source, names))) == len(nodes):
            return vertices
        if any(names):
            source.note(f"the nodes' {key}s are passed over, since some are missing or alike")
    return range(1, len(nodes) + 1)


def _entry(source: Source, graph: Any, keys: list[str]) -> Entry:
    limits.check("simplices", max(graph.vcount(), graph.ecount()), f"{source.where()}: the size of the graph")
    with library_errors(source, "a graph"):
        nodes, links = list(map(_attributes, graph.vs)), list(map(_attributes, graph.es))
    vertices, ends = _vertices(source, nodes, keys), graph.get_edgelist()
    if graph.is_directed():
        source.note("the graph is directed, and each arc is read as an edge")
    if loops := sum(a == b for a, b in ends):
        source.note(f"a loop is no simplex, so only its vertex is kept ({count(loops, 'loop')} in all)")
    cells: list[tuple[Sequence[Vertex], dict[str, Any]]] = [
        ((v,), {key: node[key] for key in node.keys() - _NOT_DATA}) for v, node in zip(vertices, nodes, strict=True)
    ]
    for (a, b), link in zip(ends, links, strict=True):
        if a != b:
            cells.append(((vertices[a], vertices[b]), {key: link[key] for key in link.keys() - {"id"}}))
    axes = [axis for axis in "xyz" if nodes and axis in nodes[0]]
    points = [[node.get(axis, math.nan) for axis in axes] for node in nodes]
    has_points = len(axes) > 1 and all(isinstance(x, float) and math.isfinite(x) for p in points for x in p)
    return Entry(
        [cell for cell, _ in cells],
        positions=dict(zip(vertices, points, strict=True)) if has_points else None,
        cell_weights=source.attribute_weights(cells),
    )
