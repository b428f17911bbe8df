"""A PLY file in the form that meshio reads rightly: points, and then faces that have only their vertices."""

import re
import struct
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, repeat
from typing import NamedTuple

from ...text import brief
from ..source import Source

_CODES = {"char": "b", "uchar": "B", "short": "h", "ushort": "H", "int": "i", "uint": "I", "float": "f", "double": "d"}
_CODES |= {"int8": "b", "uint8": "B", "int16": "h", "uint16": "H", "int32": "i", "uint32": "I"}
_CODES |= {"int64": "q", "uint64": "Q", "float32": "f", "float64": "d"}
_CUT_SHORT = "the header announces more than follows: is the file cut short?"
_INDICES = ("vertex_indices", "vertex_index")

Take = Callable[[str, int], list[str]]
"""Gives the next so many numbers of a type in a row, as text."""


class _Element(NamedTuple):
    name: str
    size: int
    properties: dict[str, list[str]]
    """The type of each. A list has two: that of its length, and that of its items."""


def plain_ply(source: Source, content: bytes) -> bytes:
    header, *body = re.split(rb"\nend_header\r?\n", content, maxsplit=1)
    if not body:
        raise source.error("the header of the PLY file has no line end_header")
    elements = _elements(source, header.decode(errors="replace"))
    binary = re.search(rb"\nformat\s+binary_(little|big)", header)
    rows = _binary_rows(body[0], "<" if binary[1] == b"little" else ">") if binary else _text_rows(body[0])
    axes: dict[str, str] = {}
    points, cells = [], []
    for name, size, properties in elements:
        wanted = _wanted(source, name, properties)
        if name == "vertex":
            axes = {axis: "float" if _CODES[properties[axis][0]] == "f" else "double" for axis in wanted}
        for _ in range(size):
            take = next(rows)
            row = {key: take(t[-1], int(take(t[0], 1)[0]) if len(t) == 2 else 1) for key, t in properties.items()}
            words = [word for key in wanted for word in row[key]]
            if name == "vertex":
                points.append(" ".join([*words, "0"]))
            elif wanted:
                cells.append(" ".join([str(len(words)), *words]))
    if not points:
        raise source.error("the mesh has no vertices")
    # meshio looks at three properties of a vertex, also in the plane.
    declared = [f"property {kind} {axis}" for axis, kind in (*axes.items(), ("unused", "int"))]
    top = ["ply", "format ascii 1.0", f"element vertex {len(points)}", *declared, f"element face {len(cells)}"]
    return "\n".join([*top, "property list int int vertex_indices", "end_header", *points, *cells, ""]).encode()


def _elements(source: Source, header: str) -> list[_Element]:
    """Those that the file has any of."""
    elements: list[_Element] = []
    for line, text in enumerate(header.split("\n"), 1):
        match text.split():
            case ["element", name, size] if size.isdecimal():
                elements.append(_Element(name, int(size), {}))
            case ["property", "list", length, item, name] if elements and {length, item} <= _CODES.keys():
                elements[-1].properties[name] = [length, item]
            case ["property", kind, name] if elements and kind in _CODES:
                elements[-1].properties[name] = [kind]
            case [] | ["ply"] | ["comment" | "obj_info", *_]:
                pass
            case ["format", "ascii" | "binary_little_endian" | "binary_big_endian", _]:
                pass
            case _:
                raise source.error(f"{brief(text)} is no line of a PLY header", line)
    return [element for element in elements if element.size and element.properties]


def _wanted(source: Source, name: str, properties: dict[str, list[str]]) -> list[str]:
    """The properties that hold an element's coordinates or vertices."""
    if name == "tristrips":
        raise source.error("triangle strips are not read from PLY: export the mesh with faces")
    choices = {
        "vertex": [["x", "y", "z"], ["x", "y"]],
        "face": [[key] for key in _INDICES],
        "edge": [["vertex1", "vertex2"], *([key] for key in _INDICES)],
    }
    if name not in choices:
        source.unused.append(name)
        return []
    for keys in choices[name]:
        if all(key in properties for key in keys):
            return keys
    raise source.error(f"the element {name} must have {' and '.join(choices[name][0])} among its properties")


def _text_rows(body: bytes) -> Iterator[Take]:
    def take(words: Iterator[str], kind: str, count: int) -> list[str]:
        if len(found := list(islice(words, max(count, 0)))) != count:
            raise ValueError(_CUT_SHORT)
        return found

    for line in body.decode(errors="replace").splitlines():
        yield partial(take, iter(line.split()))
    raise ValueError(_CUT_SHORT)


def _binary_rows(body: bytes, order: str) -> Iterator[Take]:
    at = 0

    def take(kind: str, count: int) -> list[str]:
        nonlocal at
        start, at = at, at + count * struct.calcsize(order + _CODES[kind])
        if not start <= at <= len(body):
            raise ValueError(_CUT_SHORT)
        return list(map(repr, struct.unpack_from(f"{order}{count}{_CODES[kind]}", body, start)))

    return repeat(take)
