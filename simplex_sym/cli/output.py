"""Tables and JSON on standard output."""

import json
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

import click

from ..topology.complex import Complex

_COLORS = {"proved": "green", "refuted": "red", "undecided": "yellow"}


def table(rows: Iterable[Sequence[object]]) -> None:
    """Print the rows in aligned columns. The first is the header."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for k, row in enumerate(cells):
        padded = [cell.ljust(width) for cell, width in zip(row[:-1], widths, strict=False)] + row[-1:]
        click.echo("  ".join(click.style(cell, fg=_COLORS.get(cell.strip()), bold=k == 0) for cell in padded))


def print_json(value: object) -> None:
    """Print one object on one line."""
    click.echo(_json(value))


def _json(value: Any) -> str:
    try:
        return json.dumps(value)
    except ValueError:  # It holds an integer of more digits than Python will write, such as the order of a group.
        if isinstance(value, dict):
            return "{" + ", ".join(f"{json.dumps(key)}: {_json(item)}" for key, item in value.items()) + "}"
        return str(Decimal(value)) if isinstance(value, int) else f"[{', '.join(map(_json, value))}]"


def title(X: Complex) -> str:
    """The name and size of a complex on one line, without control characters."""
    name = X.name or "complex"
    return f"{name if name.isprintable() else ascii(name)}: dimension {X.dim}, f-vector {X.f_vector}"
