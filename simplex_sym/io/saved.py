"""The package's own JSON format, which keeps everything about a complex. docs/formats.md specifies it."""

import math
import numbers
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy as sp

from .. import limits
from ..errors import FileError
from ..text import brief
from ..topology.labels import Cell, Vertex, natural_key
from ..topology.simplicial import SimplicialComplex
from .formats.json_documents import Document, Place, json_object
from .source import Entry

FORMAT, VERSION = "simplex-sym", 1
_FIELDS = {"format", "version", "name", "vertices", "order", "facets", "basis", "positions"}


def encode_label(label: Any, depth: int = 0) -> Any:
    """A label as JSON, tagged with its type where JSON has none for it."""
    limits.check("nesting", 2 * depth + 3, f"the nesting of the label {brief(label)}")
    if isinstance(label, str | bool):
        return label
    if isinstance(label, sp.Rational):
        return {"sympy": [label.p, label.q]}
    if isinstance(label, numbers.Integral):
        return int(label)
    if isinstance(label, Fraction):
        return {"fraction": [label.numerator, label.denominator]}
    if isinstance(label, Decimal):
        return {"decimal": str(label)}
    if isinstance(label, numbers.Real) and not isinstance(label, sp.Basic) and float(label) == label:
        return float(label) if math.isfinite(label) else {"float": str(float(label))}
    if isinstance(label, complex):
        return {"complex": [encode_label(label.real), encode_label(label.imag)]}
    if isinstance(label, tuple):
        return {"tuple": [encode_label(part, depth + 1) for part in label]}
    if isinstance(label, frozenset):
        return {"frozenset": [encode_label(part, depth + 1) for part in sorted(label, key=natural_key)]}
    raise FileError(
        f"the label {brief(label)} is of type {type(label).__name__}, and only numbers, strings, and tuples and "
        "frozensets of them can be saved: relabel the complex"
    )


def _decode_label(value: Any) -> Vertex:
    if isinstance(value, str | int | float) and value == value:
        return value
    match list(value.items()) if isinstance(value, dict) else None:
        case [("tuple", list(parts))]:
            return tuple(map(_decode_label, parts))
        case [("frozenset", list(parts))]:
            return frozenset(map(_decode_label, parts))
        case [("fraction", [int(p), int(q)])] if q > 0:
            return Fraction(p, q)
        case [("sympy", [int(p), int(q)])] if q > 0:
            rational: Vertex = sp.Rational(int(p), int(q))
            return rational
        case [("decimal", str(text))] if not Decimal(text).is_nan() and abs(Decimal(text).adjusted()) < 4000:
            return Decimal(text)
        case [("float", "inf" | "-inf" as text)]:
            return float(text)
        case [("complex", [real, imaginary])]:
            parts = [_decode_label(real), _decode_label(imaginary)]
            if all(isinstance(part, float) for part in parts):
                return complex(*parts)
    raise ValueError(value)


def read(document: Document) -> Iterator[Entry]:
    root = document.root
    if document.field(root, (), "format", str) != FORMAT:
        raise document.error(("format",), f'must be "{FORMAT}"')
    version = document.field(root, (), "version", int)
    if version != VERSION:
        raise document.error(
            ("version",), f"is {version}, and this release reads version {VERSION}: upgrade simplex-sym"
        )
    if unknown := root.keys() - _FIELDS:
        raise document.error((min(unknown),), f"is not a field of version {VERSION}")
    vertices: list[Vertex] = []
    for i, value in enumerate(document.field(root, (), "vertices", list)):
        try:
            vertices.append(_decode_label(value))
        except (ValueError, ArithmeticError):
            raise document.error(("vertices", i), f"is not a label: {brief(value)}") from None
    if len(set(vertices)) < len(vertices):
        raise document.error(("vertices",), "lists a label twice")

    def simplices(rows: Any, place: Place) -> list[Cell]:
        document.source.tally.reset()
        checked: Sequence[Any] = document.simplices(rows, place, int)
        for i, row in enumerate(checked):
            if row and not 0 <= min(row) <= max(row) < len(vertices):
                raise document.error((*place, i), f"must hold places in vertices, from 0 to {len(vertices) - 1}")
        return [tuple(map(vertices.__getitem__, row)) for row in checked]

    facets = simplices(document.field(root, (), "facets", list), ("facets",))
    basis = {}
    for d, rows in (document.field(root, (), "basis", dict, required=False) or {}).items():
        if not d.isdecimal() or len(d) > 9:
            raise document.error(("basis", d), "must have a dimension as its key")
        basis[int(d)] = simplices(rows, ("basis", d))
    order = root.get("order", "natural")
    if order not in ("natural", "given"):
        raise document.error(("order",), f'must be "natural" or "given", not {brief(order)}')
    points = document.field(root, (), "positions", list, required=False)
    if points is not None and len(points) != len(vertices):
        raise document.error(("positions",), f"has {len(points)} points for {len(vertices)} vertices")
    for i, point in enumerate(points or ()):
        for j, x in enumerate(document.check(point, ("positions", i), list)):
            document.check(x, ("positions", i, j), float, int)
    yield Entry(
        facets + [(v,) for v in vertices],
        document.field(root, (), "name", str, required=False),
        positions=None if points is None else dict(zip(vertices, points, strict=True)),
        vertex_order=vertices if order == "given" else None,
        basis=basis,
    )


def render(X: SimplicialComplex, suffix: str) -> str:
    place = {v: i for i, v in enumerate(X.ordered_vertices)}
    positions = X.positions
    fields = {
        "format": FORMAT,
        "version": VERSION,
        "name": X.name,
        "vertices": list(map(encode_label, place)),
        "order": "natural" if X.vertex_order is None else "given",
        "facets": sorted(sorted(map(place.__getitem__, facet)) for facet in X.facets),
        "basis": {d: [[place[v] for v in s] for s in listed] for d, listed in X.basis.items()} or None,
        "positions": None if positions is None else [positions[v] for v in place],
    }
    # Half of a surrogate pair is a valid str but not valid UTF-8, so it is written as JSON's escape.
    return json_object(fields, "facets", "positions").encode(errors="backslashreplace").decode()
