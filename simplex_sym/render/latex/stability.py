"""Transverse blocks, equilibria, locked states and critical couplings."""

import math
from collections.abc import Iterator, Sequence

import sympy as sp

from ...stability.locking.critical import CriticalCoupling
from ...stability.locking.states import LockedState, LockedStates
from ...stability.points import FixedPoint, FixedPoints
from ...stability.transverse import Transverse
from ...text import count
from ..roots import NamedRoots
from . import names, spaces
from .fields import Style
from .formulas import Formulas, bracketed
from .lines import formula, inline, paragraph
from .matrices import matrix, small_matrix
from .measurements import decimal

_INERTIA = "An inertia counts the eigenvalues with a positive, a zero and a negative real part."


def _rounded(x: sp.Expr) -> str:
    real, imaginary = x.evalf(15).as_real_imag()
    if not imaginary:
        return decimal(float(real))
    return f"{decimal(float(real))} {'+' if imaginary > 0 else '-'} {decimal(abs(float(imaginary)))}\\,i"


def _legend(roots: NamedRoots, tex: Formulas) -> Iterator[str]:
    for polynomial, listed in roots.groups.items():
        values = ", ".join(inline(rf"{tex(symbol)} \approx {_rounded(x)}") for symbol, x in listed)
        yield paragraph(
            f"Here {values} {'are roots' if len(listed) > 1 else 'is a root'} of {inline(tex(polynomial))}."
        )


def _block(M: sp.MatrixBase, name: str, times: int, tex: Formulas) -> str:
    number = rf",\ \text{{{times:,} times}}" * (times > 1)
    if M.rows == 1:
        return formula(f"{name} = {tex(tex.upright(M[0]))}{number}", tex.room)
    if whole := small_matrix(M, Formulas(tex.room - 50, tex.variables), name):
        return formula(whole + number, math.inf)
    return matrix(M, tex, name) + paragraph(f"The block ${name}$ occurs {times:,} times.") * (times > 1)


def _condition(condition: sp.Basic | None, name: str, tex: Formulas) -> str:
    if condition is None:
        return paragraph(f"The block ${name}$ is too large for a condition.")
    if condition in (sp.true, sp.false):
        return paragraph(f"The block ${name}$ is {'stable' if condition else 'not stable'}.")
    parts = sorted(sp.And.make_args(condition), key=sp.count_ops)
    return paragraph(f"The block ${name}$ is stable if {' and '.join(inline(tex(part)) for part in parts)}.")


def transverse(T: Transverse, style: Style, most: int, conditions: Sequence[sp.Basic | None] = ()) -> str:
    """The space, and its first `most` different blocks. The `conditions`, if any, are one for each of `T.blocks`."""
    tex, distinct = style.printer(T.field.variables, frozenset(T.field.parameters)), T.distinct
    parts = [paragraph("Across the space"), spaces.coloring(T.coloring, style, r"\Delta")]
    if not distinct:
        return "\n".join([*parts, "there is no direction, and so no block."])
    by_block = dict(zip(T.blocks, conditions, strict=False))
    roots = NamedRoots([*(M for M, _ in distinct[:most]), *(c for c in conditions if c is not None)])
    parts.append(f"the Jacobian has {count(len(T.blocks), 'block')} ({T.proof._verdict}):")
    labels = [f"J_{{{k + 1}}}" for k in range(len(distinct))][:most]
    parts += (_block(roots(M), name, times, tex) for name, (M, times) in zip(labels, distinct, strict=False))
    if len(distinct) > most:
        parts.append(paragraph(rf"\emph{{These are only the first {most:,} of {len(distinct):,} different blocks.}}"))
    for name, (M, _) in zip(labels if conditions else (), distinct, strict=False):
        parts.append(_condition(None if (c := by_block[M]) is None else roots(c), name, tex))
    parts += _legend(roots, tex)
    if not T.is_finest:
        parts.append(paragraph(rf"\emph{{The blocks may split further:}} {names.words(T.reason)}."))
    return "\n".join(parts)


def _point(point: FixedPoint, roots: NamedRoots, tex: Formulas, name: str = "") -> str:
    """An enclosed point is rounded: its fractions are the centre of a box, and not the equilibrium."""
    coordinates = bracketed(", ".join(map(_rounded, point.point) if point.radius else map(tex, roots(point.point))))
    parts = [(f"{name} \\approx " if point.radius else f"{name} = " * bool(name)).lstrip() + coordinates]
    if point.space is not None:
        parts.append(rf"\text{{in }} {spaces.general_point(point.space)}")
    if isinstance(point, LockedState) and point.winding:
        parts.append(rf"\text{{with winding }} ({', '.join(map(str, point.winding))})")
    parts.append(rf"\text{{with inertia }} {point.inertia}" if point.inertia else r"\text{with unknown inertia}")
    return formula(r",\ ".join(parts), tex.room)


def _notes(points: Sequence[FixedPoint], roots: NamedRoots, tex: Formulas) -> Iterator[str]:
    yield from _legend(roots, tex)
    if radius := max((point.radius for point in points), default=sp.S.Zero):
        bound = f"10^{{{math.ceil(math.log10(radius.p) - math.log10(radius.q))}}}"
        yield paragraph(
            rf"Coordinates after $\approx$ are rounded. Before rounding, their error is proved to be at most ${bound}$."
        )


def fixed_point(point: FixedPoint, style: Style, name: str) -> str:
    roots, tex = NamedRoots([point.point]), style.printer()
    return "\n".join([_point(point, roots, tex, name), *_notes([point], roots, tex)])


def fixed_points(points: FixedPoints, style: Style, most: int) -> str:
    """How many there are and whether these are all, and the first `most`."""
    shown, tex = points[:most], style.printer()
    roots = NamedRoots(point.point for point in shown)
    nouns = ("locked state",) if isinstance(points, LockedStates) else ("equilibrium", "equilibria")
    what = count(len(points), *nouns)
    if is_by_space := any(point.space is not None for point in shown):
        what += " up to symmetry"
    if points.complete:
        text = [f"There {'is' if len(points) == 1 else 'are'} {what}."]
    else:
        text = [rf"\emph{{The list is incomplete}} ({names.words(points.reason)}). It has {what}."]
    text += ["Each is given with the smallest invariant space that holds it."] * is_by_space + [_INERTIA] * bool(shown)
    if shown and isinstance(points, LockedStates) and points.drift is not None and any(x != 0 for x in points.drift):
        text.append(f"The states drift with the velocity {inline(bracketed(', '.join(map(tex, points.drift))))}.")
    text += [rf"\emph{{Only the first {most:,} are written out.}}"] * (len(points) > most)
    return "\n".join([paragraph(" ".join(text)), *(_point(p, roots, tex) for p in shown), *_notes(shown, roots, tex)])


def critical_coupling(result: CriticalCoupling, style: Style) -> str:
    """The three values where they are known, and the two bounds."""
    values = {"K_c": result.value, r"K_c^{\downarrow}": result.down, r"K_c^{\uparrow}": result.up}
    roots = NamedRoots(x for x in (*values.values(), result.necessary, result.sufficient) if x is not None)
    tex = style.printer()

    def line(name: str, x: sp.Expr | None) -> str:
        if x is None:
            return rf"{name} \text{{ is unknown}}"
        return rf"{name} \approx {tex(x.evalf(10))}" if x.has(sp.Float) else f"{name} = {tex(roots(x))}"

    parts = [
        paragraph("The least coupling for a locked state of winding zero, and that for each term alone, are"),
        formula(r",\ ".join(map(line, values, values.values())), tex.room),
        "No state is locked if",
        formula(f"K < {tex(roots(result.necessary))},", tex.room),
        "and one of winding zero is if",
        formula(f"K > {tex(roots(result.sufficient))}.", tex.room),
        *_legend(roots, tex),
    ]
    if result.error:
        error = decimal(float(result.error), 2)
        parts.append(
            paragraph(rf"Values after $\approx$ are rounded from ones with a relative error of at most ${error}$.")
        )
    if result.reason:
        parts.append(paragraph(rf"\emph{{Not all values were found:}} {names.words(result.reason)}."))
    return "\n".join(parts)
