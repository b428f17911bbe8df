"""Results in floating point: Lyapunov exponents, and the table of a sweep."""

import math

from ...numeric.lyapunov import Exponents
from ...numeric.sweep_table import DIRECTION, INTERRUPTED, Sweep
from ...text import count
from . import names
from .fields import Style
from .lines import formula, paragraph, table
from .widths import width

_MOST_REASONS, _COLUMN_GAP = 5, 14  # The gap is in points.


def decimal(x: float, digits: int = 6) -> str:
    r"""A float with so many significant digits.

    >>> print(decimal(0.25), decimal(-1.5e-12))
    0.25 -1.5 \cdot 10^{-12}
    """
    if not math.isfinite(x):
        return r"\text{--}" if math.isnan(x) else "-" * (x < 0) + r"\infty"
    mantissa, _, exponent = f"{x + 0.0:.{digits}g}".partition("e")
    if not exponent:
        return mantissa
    return {"1": "", "-1": "-"}.get(mantissa, rf"{mantissa} \cdot ") + f"10^{{{int(exponent)}}}"


def exponents(found: Exponents, style: Style, most: int) -> str:
    if not found:
        return paragraph("There is no direction across the space, and so no exponent.")
    pairs = zip(found[:most], found.errors, strict=False)
    listed = [rf"{decimal(x, 4)} \pm {decimal(round(error, 12), 2)}" for x, error in pairs]
    which = f"largest {most:,} of the {len(found):,} " * (len(found) > most)
    opening = paragraph(f"The {which}transverse Lyapunov exponents, with estimates of their errors, are")
    return opening + "\n" + formula(r",\ ".join(listed) + ".", style.room)


def _column(runs: Sweep, name: str, most: int) -> list[str]:
    """The head and the cells, as formulas."""
    head = names.symbol(name) if name in runs.parameters else names.label(name)
    if name == DIRECTION:
        return [head, *(rf"\text{{{word}}}" for word in runs[name][:most])]
    return [head, *(decimal(float(x)) for x in runs[name][:most])]


def sweep(runs: Sweep, style: Style, most: int) -> str:
    """The first `most` runs, in as many tables as the width needs, and why runs failed."""
    columns = [_column(runs, name, most) for name in runs.columns[:-1]]
    numbers = [r"\text{run}", *map(str, range(min(most, len(runs))))]
    groups: list[list[list[str]]] = []
    left = 0.0
    for column in columns:
        needed = max(map(width, column)) + _COLUMN_GAP
        if needed > left:
            groups.append([numbers])
            left = style.room - max(map(width, numbers)) - _COLUMN_GAP
        groups[-1].append(column)
        left -= needed
    text = f"The sweep has {count(len(runs), 'run')}."
    text += rf" \emph{{The table has only the first {most:,}.}}" * (len(runs) > most)
    text += r" \emph{It was interrupted.}" * (not runs.complete)
    text += f" {count(len(runs.failures), 'run')} gave no result, which a dash marks." * bool(runs.failures)
    parts = [paragraph(text)]
    for group in groups:
        head, *rows = ([f"${cell}$" for cell in row] for row in zip(*group, strict=True))
        parts.append(table("r" * len(group), head, rows))
    failed = [(row, reason) for row, reason in runs.failures.items() if reason != INTERRUPTED]
    parts += (paragraph(f"Run {row} failed: {names.words(reason)}.") for row, reason in failed[:_MOST_REASONS])
    return "\n".join(parts)
