"""The road networks of Transportation Networks for Research: metadata in <>, then a link on each row."""

import re
from collections.abc import Iterator

from ... import limits
from ..source import Entry, Source
from ..tables.labels import INTEGER
from ..tables.rows import Row, Table
from . import facets

SIGNATURE = r'(?i:(?:(?:[~#][^\n]*+)?\s)*+"?<(?:NUMBER OF (?:ZONES|NODES|LINKS)|FIRST THRU NODE)>)'


def table(source: Source) -> Table:
    """The links, under the names of their columns."""
    names: tuple[str, ...] = ()
    rows: list[Row] = []
    announced = None
    for number, line in source.statements():
        if found := re.match(r"<NUMBER OF LINKS>\s*(\d{1,18})", line, re.IGNORECASE):
            announced = int(found[1])
        elif line.startswith("~") and not rows:
            names = tuple(filter(None, map(str.strip, line[1:].split("\t" if "\t" in line[1:].strip() else None))))
        elif not line.startswith(("<", "~")):
            cells = tuple(line.split())
            if len(cells) < 2 or not all(map(INTEGER.fullmatch, cells[:2])):
                raise source.error("a link starts with the numbers of its two nodes: is this the _net file?", number)
            rows.append(Row(number, cells))
            if len(rows) > limits.simplices:
                limits.check("simplices", len(rows), f"{source.where(number)}: the number of links")
    if announced not in (None, len(rows)):
        source.note(f"the metadata announce {announced:,} links, but there are {len(rows):,}: is the file cut short?")
    return Table.of(rows, names)


def read(source: Source) -> Iterator[Entry]:
    links = table(source)
    yield facets.entry(source, links.above, links.rows, [0, 1], "edges")
