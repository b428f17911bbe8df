"""Matrices, bare or with their simplices as labels. One that is larger than a page is set in blocks."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp

from ... import limits
from ...errors import ShapeError
from ...expressions.exact import is_listed
from ...text import brief
from ...topology.complex import Complex
from ...topology.labels import distinct_names, label_text
from . import names
from .formulas import Formulas
from .lines import display, equations, inline, paragraph
from .widths import SOFT, script_width, width

_MOST_LINES = 36
_WIDEST_LABEL = 75


def simplex_labels(X: Complex, d: int, most: int | None = None) -> list[str]:
    return list(map(names.label, X.simplex_names(d)[:most]))


def given_labels(items: Any, size: int, what: str, tex: Formulas) -> list[str] | None:
    """A tuple is a simplex, a SymPy expression is a formula, and anything else is text."""
    if items is None:
        return None
    listed = list(items) if is_listed(items) else None
    if listed is None or len(listed) != size:
        raise ShapeError(f"{what} must list {size} labels, such as X.simplices(d), not {brief(items)}")
    vertices = distinct_names(dict.fromkeys(v for item in listed if isinstance(item, tuple) for v in item))

    def label(item: Any) -> str:
        if isinstance(item, tuple):
            return names.label(f"[{','.join(map(vertices.__getitem__, item))}]")
        return tex(item) if isinstance(item, sp.Expr) else names.label(label_text(item))

    return list(map(label, listed))


class Grid:
    """The entries of a matrix in LaTeX. The common denominator of rational entries stands in front, as `factor`."""

    def __init__(self, M: sp.MatrixBase, tex: Formulas) -> None:
        limits.check("latex_entries", M.rows * M.cols, f"a {M.rows:,} × {M.cols:,} matrix in LaTeX")
        self.shape, entries = M.shape, M.todok()
        values = set(entries.values())
        denominator = math.lcm(*(x.q for x in values)) if all(x.is_Rational for x in values) else 1
        scale = denominator if denominator < 10**6 and len(entries) > 1 else 1
        self.scale, self.factor = scale, rf"\frac{{1}}{{{scale}}} " if scale > 1 else ""
        self.unscaled = {x: tex(tex.upright(x)) for x in values}
        printed = {x: tex(scale * x) for x in values} if scale > 1 else self.unscaled
        self.entries = entries
        self.cells = [[printed.get(entries.get((i, j)), "0") for j in range(M.cols)] for i in range(M.rows)]
        self.widths = [max(map(width, set(column))) for column in zip(*self.cells, strict=True)]
        self.lines = max((1 + cell.count("\\\\") * 1.3 + (r"\frac" in cell) for cell in printed.values()), default=1)
        self.row_end = (
            r" \\[2ex]" if self.lines > 1 else r" \\[0.5ex]" if r"\tfrac" in "".join(printed.values()) else r" \\"
        )
        self.alignment = "r" if all(x.is_Rational for x in values) else "c"

    def scaled_name(self, name: str) -> str:
        """4 M for M, so that no factor has to stand in front of the labels."""
        if not name or not self.factor:
            return name
        self.factor = ""
        return rf"{self.scale}\,{name}"

    def _rows(self, rows: Sequence[Sequence[str]]) -> str:
        return "\n    " + f"{self.row_end}\n    ".join(map(" & ".join, rows)) + "\n  "

    def whole(self, room: float, rows: Sequence[str] | None = None, columns: Sequence[str] | None = None) -> str | None:
        """The matrix in parentheses, as a formula, if that fits the room and a page."""
        m, n = self.shape
        if not m or not n:
            return f"0_{{{m} \\times {n}}}"
        if m * self.lines > _MOST_LINES:
            return None
        if rows is None and columns is None:
            # Not pmatrix, which stops at ten columns.
            array = rf"\begin{{array}}{{@{{}}{self.alignment * n}@{{}}}}{self._rows(self.cells)}\end{{array}}"
            fits = width(self.factor) + sum(self.widths) + 10 * n + 15 <= room
            return rf"{self.factor}\left({array}\right)" if fits else None
        left, top = rows or [""] * m, columns or [""] * n
        needed = sum(max(w, script_width(label)) + 10 for w, label in zip(self.widths, top, strict=True))
        if self.lines > 1 or width(self.factor) + max(map(script_width, left)) + needed + 25 > room:
            return None
        signed = [any(row[j].startswith("-") for row in self.cells) and self.alignment == "r" for j in range(n)]
        body = [
            [_small(label), *(_padded(cell, pad) for cell, pad in zip(row, signed, strict=True))]
            for label, row in zip(left, self.cells, strict=True)
        ]
        lines = " \\cr\n    ".join(map(" & ".join, [["", *map(_small, top)], *body]))
        return f"{self.factor}\\bordermatrix{{\n    {lines} \\cr\n  }}"

    def blocks(self, room: float, rows: Sequence[str], columns: Sequence[str]) -> Iterator[str]:
        """Ruled blocks that each fit the room and a page, with the labels of their own rows and columns."""
        room -= width(self.factor) + max(map(script_width, rows)) + 10
        level = [max(w, script_width(label)) + 5 for w, label in zip(self.widths, columns, strict=True)]
        turned = [max(w, 8) + 5 for w in self.widths]
        is_turned = len(_shares(turned, room)) < len(_shares(level, room))
        heads = [rf"\rotatebox{{90}}{{${_small(label)}$}}" if is_turned else _small(label) for label in columns]
        for across in _shares(turned if is_turned else level, room):
            for down in _shares([self.lines] * len(rows), _MOST_LINES):
                head = " & ".join(["", *(heads[j] for j in across)])
                body = self._rows([[_small(rows[i]), *(self.cells[i][j] for j in across)] for i in down])
                spec = "r|" + self.alignment * len(across)
                array = (
                    f"\\begin{{array}}{{{spec}}}\n    {head} \\\\ \\hline \\rule{{0pt}}{{2.6ex}}{body}\\end{{array}}"
                )
                yield rf"{self.factor}{{\setlength{{\arraycolsep}}{{2.5pt}}{array}}}"


def _small(label: str) -> str:
    return rf"\scriptstyle {label}" if label else ""


def _padded(cell: str, beside_signs: bool) -> str:
    return rf"\phantom{{-}}{cell}" if beside_signs and not cell.startswith("-") else cell


def _shares(sizes: Sequence[float], room: float) -> list[range]:
    """As few runs as fit the room, and as even as they can be."""

    def filled(most: float) -> list[range]:
        starts, left = [], 0.0
        for k, size in enumerate(sizes):
            if size > left:
                starts.append(k)
                left = most
            left -= size
        return list(map(range, starts, [*starts[1:], len(sizes)]))

    fewest = filled(room)
    even = filled(min(room, sum(sizes) / len(fewest) + max(sizes)))
    return even if len(even) == len(fewest) else fewest


def _short(labels: Sequence[str] | None, size: int, what: str, notes: list[str]) -> Sequence[str]:
    """The labels, or numbers if there are none or they are too long, which a note then explains."""
    if labels is not None and max(map(script_width, labels)) <= _WIDEST_LABEL:
        return labels
    if labels is not None:
        notes.append(f"The {what} are " + ", ".join(f"({k})~{inline(x)}" for k, x in enumerate(labels, 1)) + ".")
    return list(map(str, range(1, size + 1)))


def small_matrix(M: sp.MatrixBase, tex: Formulas, name: str) -> str | None:
    """The formula name = M, if that fits in one display."""
    whole = Grid(M, tex).whole(tex.room - width(f"{name} = "))
    return whole and f"{name} = {whole}"


def matrix(
    M: sp.MatrixBase,
    tex: Formulas,
    name: str = "",
    rows: Sequence[str] | None = None,
    columns: Sequence[str] | None = None,
) -> str:
    """A matrix of any size as displays: whole, in blocks, or if its entries are long, entry by entry."""
    if rows is None and columns is None:
        whole = small_matrix(M, tex, name) if name else Grid(M, tex).whole(tex.room)
        if whole is not None:
            return display(whole)
    grid = Grid(M, tex)
    scaled = grid.scaled_name(name)
    start = f"{scaled} = " if name else ""
    room = tex.room - width(start)
    if (whole := grid.whole(room, rows, columns)) is not None:
        return display(start + whole)
    notes: list[str] = []
    rows, columns = _short(rows, M.rows, "rows", notes), _short(columns, M.cols, "columns", notes)
    widest = max(grid.widths) + width(grid.factor) + max(map(script_width, rows)) + 30
    if widest > room or grid.lines > _MOST_LINES / 3 or (max(grid.widths) > room / 3 and M.cols > 1):
        letter = f"({name or 'M'})" if set(name) & set("_^ ") else name or "M"
        places = {(i, j): rows[i] + f",{SOFT}{columns[j]}" * (M.cols > 1) for i, j in sorted(grid.entries)}
        sides = [(names.indexed(letter, at, room / 2), grid.unscaled[grid.entries[e]]) for e, at in places.items()]
        others = ", and its other entries are zero" if len(sides) < M.rows * M.cols else ""
        notes.insert(0, rf"The matrix is ${M.rows} \times {M.cols}${others}.")
        parts = [equations(sides, tex.room)] if sides else []
    else:
        blocks = list(grid.blocks(room, rows, columns))
        if len(blocks) == 1:
            parts = [display(start + blocks[0])]
        else:
            what = f"The matrix {inline(scaled)}" if name else "The matrix"
            parts = [paragraph(rf"{what} is ${M.rows} \times {M.cols}$, in {len(blocks)} blocks:")]
            parts += map(display, blocks)
    return "\n".join([*parts, *map(paragraph, notes)])
