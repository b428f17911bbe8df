"""Facet lists and edge lists: a simplex on each row."""

import re
from collections.abc import Iterator

from ...text import count
from ...topology.labels import Cell, Vertex
from ...topology.simplicial import SimplicialComplex
from ..source import Entry, Source, flag
from ..tables.columns import vertex_columns
from ..tables.labels import INTEGER, MISSING, NUMBER, Labels, number
from ..tables.rows import Row, read_table
from ..tables.spreadsheets import csv_text, marked

EDGE_SUFFIXES = (".edgelist", ".edges", ".el", ".ncol")
_IF_LOOP = f": if it is a loop of a graph, use {flag('format', 'edges')}"
_IF_WEIGHT = f": if the third column is a weight, use {flag('format', 'edges')}"


def read(source: Source) -> Iterator[Entry]:
    table = read_table(source)
    rows, named = vertex_columns(source, table)
    if not rows:
        raise source.error("the file lists no facets: it is empty, or all comments and header")
    cells = table.cells if rows == table.rows else {cell for row in rows for cell in row.cells}
    blank = {""}
    if source.options.labels != "text" and not cells.isdisjoint(MISSING):
        words = cells - MISSING - blank
        if words and all(map(NUMBER.fullmatch, words)):
            blank |= MISSING
            source.note(f"{min(cells & MISSING)} is read as an empty cell: {flag('labels', 'text')} makes it a vertex")
        else:
            source.note(f"{min(cells & MISSING)} is read as a vertex: leave a cell empty if it holds none")
    looks_like_edges = table.has_edge_data or any(suffix.lower() in EDGE_SUFFIXES for suffix in source.path.suffixes)
    if (source.options.format or named or ("edges" if looks_like_edges else None)) == "edges":
        yield Entry(_edges(source, rows, blank))
        return
    if not blank.isdisjoint(cells):
        rows = [Row(line, tuple(cell for cell in row if cell not in blank)) for line, row in rows]
    width = len(rows[0].cells)
    in_doubt = not named and source.options.format is None and all(len(row.cells) == width for row in rows)
    could_weigh = in_doubt and width >= 3 and source.options.labels is None and not all(map(str.isdecimal, cells))
    if could_weigh and _ends_in_weight(rows):
        source.note(f"the last column is read as a weight: if it holds vertices, use {flag('format', 'facets')}")
        rows = [Row(line, row[:-1]) for line, row in rows]
        if width == 3:
            yield Entry(_edges(source, rows, blank))
            return
        in_doubt = False
    labels, facets = Labels(source), []
    for labels.line, row in rows:
        remedy = "" if not 2 <= len(row) <= 3 else _IF_LOOP if row[0] == row[1] else _IF_WEIGHT
        source.tally.check_size(len(row), labels.line)
        facets.append(source.simplex(tuple(map(labels.__getitem__, row)), labels.line, remedy))
    labels.note_slips()
    if in_doubt and width == 3 and _could_be_weighted(facets):
        source.note(f"the rows are read as triangles{_IF_WEIGHT}, and if not, {flag('format', 'facets')}")
    elif in_doubt and width > 3 and len(facets) > 1 and all(facet[0] == width - 1 for facet in facets):
        source.note(f"the {width - 1} that starts each row is read as a vertex: if it is a count, delete that column")
    yield Entry(facets)


def _ends_in_weight(rows: list[Row]) -> bool:
    """Whether the last column holds numbers, of a kind that the other columns do not."""
    last, others = {row.cells[-1] for row in rows}, {cell for row in rows for cell in row.cells[:-1]}
    if not all(map(NUMBER.fullmatch, last)):
        return False
    numbers = list(filter(NUMBER.fullmatch, others))
    if not numbers:
        return True
    if all(map(INTEGER.fullmatch, numbers)):
        return not all(map(INTEGER.fullmatch, last))
    return all(number(cell).is_integer() for cell in numbers) and not all(number(cell).is_integer() for cell in last)


def _could_be_weighted(triples: list[Cell]) -> bool:
    """Whether rows of three look more like edges with whole weights than like a triangulation."""
    if len(triples) < 2 or not all(isinstance(w, int) for _, _, w in triples):
        return False
    if len({(a, b) for a, b, _ in triples}) < len(triples):
        return False
    third, ends = {w for _, _, w in triples}, {v for a, b, _ in triples for v in (a, b)}
    if 2 * len(third - ends) > len(third):
        return True
    # In a triangulation, most sides lie in two triangles.
    sides = {hash(frozenset(side)) for a, b, c in triples for side in ((a, b), (a, c), (b, c))}
    return len(sides) > 2 * len(triples) + 1


def _edges(source: Source, rows: list[Row], blank: set[str]) -> list[Cell]:
    labels, edges, loops = Labels(source), [], []
    for labels.line, row in rows:
        ends = [labels[cell] for cell in row[:2] if cell not in blank]
        if len(ends) < 2 and not blank.issuperset(row[2:]):
            raise source.error("the edge lacks one of its two ends", labels.line)
        if len(ends) == 2 and ends[0] == ends[1]:
            loops.append(labels.line)
        edges.append(source.simplex(list(dict.fromkeys(ends)), labels.line))
    labels.note_slips()
    if loops:
        source.note(f"a loop is no simplex, so only its vertex is kept ({count(len(loops), 'loop')} in all)", loops[0])
    extra = {cell for row in rows for cell in row.cells[2:]} - blank
    if source.options.format is None and extra and all(cell in labels for cell in extra):
        source.note(f"only two columns are read, as in an edge list: for all, use {flag('format', 'facets')}")
    return edges


def _word(label: Vertex) -> str:
    if not isinstance(label, str):
        return str(label)
    text = marked(label)
    return text if re.fullmatch(r"[\w~.+\-']+", text) else '"{}"'.format(text.replace('"', '""'))


def render(X: SimplicialComplex, suffix: str) -> str:
    """A facet on each line, under names for the columns so that no rule has to guess."""
    if X.dim < 0:
        return "[]\n"  # An empty file is more often an accident, and is refused.
    names = [f"vertex{i + 1}" for i in range(X.dim + 1)]
    if suffix == ".csv":
        return csv_text(names, (facet + ("",) * (len(names) - len(facet)) for facet in X.facets))
    words, gap = {v: _word(v) for v in X.vertices}, "\t" if suffix == ".tsv" else " "
    return f"# {gap.join(names)}\n" + "".join(gap.join(map(words.__getitem__, facet)) + "\n" for facet in X.facets)
