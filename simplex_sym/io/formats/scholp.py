"""ScHoLP's data sets: NAME-nverts.txt has the size of each simplex, and NAME-simplices.txt their vertices in a row."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from ... import limits
from ...text import brief
from ...topology.labels import Cell
from ..source import Entry, Source
from ..tables.labels import INTEGER

_PART = re.compile(r"(?:(.*)[-_])?(nverts|simplices|times|node-labels|simplex-labels)(?:\.\w+){0,2}", re.IGNORECASE)


def _parts(folder: Path) -> dict[tuple[str, str], Path]:
    try:
        files = sorted(folder.iterdir(), reverse=True)  # So that a.txt wins over a.txt.bak.
    except OSError:
        return {}
    return {(found[1] or "", found[2].lower()): file for file in files if (found := _PART.fullmatch(file.name))}


def data_set(path: Path) -> tuple[str, dict[str, Path]] | None:
    """The name and the files of the set that this file's name puts it in."""
    found = _PART.fullmatch(path.name)
    if not found:
        return None
    name = found[1] or ""
    files = {part: file for (other, part), file in _parts(path.parent).items() if other.lower() == name.lower()}
    return name, files | {found[2].lower(): path}


def entry_point(path: Path) -> Path:
    """The file to start from, given a set's folder or the start of its files' names. Any other path stays."""
    if path.is_dir():
        sets = [file for (_, part), file in _parts(path).items() if part == "nverts"]
        return sets[0] if len(sets) == 1 else path
    return path if path.exists() else _parts(path.parent).get((path.name, "nverts"), path)


def _integers(source: Source) -> Iterator[tuple[int, int]]:
    for number, line in source.statements():
        for word in (line,) if line.isdecimal() else line.replace(",", " ").replace(";", " ").split():
            if not INTEGER.fullmatch(word):
                raise source.error(f"expected a whole number, not {brief(word)}", number)
            yield number, int(word)


def read(source: Source) -> Iterator[Entry]:
    name, files = data_set(source.path) or ("", {})
    for part in ("nverts", "simplices"):
        if part not in files:
            raise source.error(f"a ScHoLP data set needs {name or 'NAME'}-{part}.txt in the same folder")
    sizes, members = (Source(files[part], source.options) for part in ("nverts", "simplices"))
    vertices = _integers(members)
    facets: dict[Cell, None] = {}
    total = 0
    for number, size in _integers(sizes):
        taken = list(islice(vertices, size)) if 0 < size <= limits.file_bytes else []
        if not taken or len(taken) < size:
            raise sizes.error(f"a simplex of {size} vertices does not fit what is left of {members.path.name}", number)
        facet = tuple(v for _, v in taken)
        if facet not in facets:
            facets[members.simplex(facet, taken[0][0])] = None
        total += 1
        if len(facets) > limits.simplices:
            limits.check("simplices", len(facets), f"{sizes.where(number)}: the number of simplices")
    if left := next(vertices, None):
        raise members.error(f"the vertices go on after the last simplex of {sizes.path.name}", left[0])
    if "times" in files:
        times = sum(1 for _ in Source(files["times"], source.options).statements())
        if times != total:
            source.note(f"{files['times'].name} has {times:,} times for {total:,} simplices: is a file cut short?")
    yield Entry(list(facets), name or None)
