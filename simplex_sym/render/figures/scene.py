"""A picture as shapes and labels, measured in points, which Matplotlib and TikZ then draw alike."""

import cmath
import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

from ...topology.faces import polygon_sides
from .geometry import direction

Dash: TypeAlias = Literal["solid", "dashed", "dotted"]
INK, GREY, WHITE = "#1a1a1a", "#8c8c8c", "#ffffff"


def mix(color: str, other: str, share: float) -> str:
    """`share` of one color, and the rest of the other.

    >>> mix("#ff0000", WHITE, 0.5)
    '#ff8080'
    """
    channels = zip(bytes.fromhex(color[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(share * a + (1 - share) * b) for a, b in channels).hex()


@dataclass(frozen=True, slots=True)
class Shape:
    """A polygon if it has a fill, else a line through the points. One point with a radius is a circle."""

    points: tuple[complex, ...]
    fill: str | None = None
    stroke: str | None = None
    width: float = 0.8
    dash: Dash = "solid"
    opacity: float = 1
    radius: float = 0

    @property
    def dashes(self) -> tuple[float, float] | None:
        """The lengths of a dash and of a gap."""
        return {"dashed": (2.6 + self.width, 1.6 + self.width / 3), "dotted": (self.width, 1.7)}.get(self.dash)


@dataclass(frozen=True, slots=True)
class Label:
    """Text around a centre. It is a user's own and printed letter for letter, unless it is `math` of ours."""

    at: complex
    text: str
    size: float
    math: bool = False
    color: str = INK
    slope: complex = 1
    flush_left: bool = False

    @property
    def degrees(self) -> float:
        return math.degrees(cmath.phase(self.slope))


@dataclass(frozen=True)
class Frame:
    """The room for a picture, whether to `fill` it, and which characters its medium can print."""

    width: float
    height: float
    has_glyph: Callable[[str], bool]
    fill: bool = False

    def measure(self, text: str, size: float, math: bool = False) -> complex:
        """The width and height of a text, a little more than in the usual fonts."""
        if math:
            text = re.sub(r"[{}^_ ]|\\,", "", re.sub(r"\\[a-z]+", "+", text.replace(r"\bar", ""))).replace(",", "0")
        return size * complex(sum(map(self._ems, text)), 1)

    def reach(self, label: Label) -> complex:
        """How far a label reaches from its centre, to the side and upward."""
        half = self.measure(label.text, label.size, label.math) / 2
        return abs(label.slope.real) * half + abs(label.slope.imag) * complex(half.imag, half.real)

    def anchor(self, label: Label) -> complex:
        """The centre of a label, or its left end if that is what has to be exact."""
        return label.at - label.flush_left * self.reach(label).real

    def _ems(self, c: str) -> float:
        if not self.has_glyph(c):
            return 6.2  # Its code is printed in its place.
        if c in "MWmw@%&#+-=<>~^…" or ord(c) > 0x2000:
            return 1 if c.isalpha() or c in "@%…" else 0.82
        return 0.8 if c.isupper() else 0.36 if c in "ijl.,:;'|!()[] " else 0.63

    def shortened(self, names: Iterable[str], ems: float = 14) -> list[str]:
        """The names, with the middle left out of those that are too wide, and still no two alike."""
        short, seen = [], Counter[str]()
        for name in names:
            text, keep = name, min(len(name), 40)
            while keep > 1 and self.measure(text, 1).real > ems + 3 * (keep < 4):
                keep -= 1
                text = name[: (keep + 1) // 2] + "..." + name[len(name) - keep // 2 :]
            seen[text] += 1
            short.append(text if seen[text] == 1 else f"{text}#{seen[text]}")
        return short


KeyEntry: TypeAlias = tuple[Callable[[complex], list[Shape]], str, bool]
"""What draws a sample around a point, its text, and whether that is math."""


@dataclass
class Scene:
    """Shapes in the order of painting, under labels. One unit of the user's coordinates is `scale` points."""

    frame: Frame
    scale: float = 1
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    centre: complex | None = None

    def bounds(self) -> tuple[complex, complex]:
        """The lower left and upper right corners of all that is drawn."""
        boxes = [(z, (s.radius + s.width) * (1 + 1j)) for s in self.shapes for z in s.points]
        boxes += [(t.at, self.frame.reach(t) + 1 + 1j) for t in self.labels]
        centres, halves = np.array(boxes or [(0, 1 + 1j)], complex).T
        low, high = centres - halves, centres + halves
        return complex(low.real.min(), low.imag.min()), complex(high.real.max(), high.imag.max())

    def fitted(self) -> "Scene":
        """The scene shrunk, text and all, if it is too large for its frame."""
        low, high = self.bounds()
        k = min((self.frame.width - 2) / (high - low).real, (self.frame.height - 2) / (high - low).imag)
        if k >= 1:
            return self
        shapes = [
            replace(s, points=tuple(k * z for z in s.points), width=k * s.width, radius=k * s.radius)
            for s in self.shapes
        ]
        return Scene(
            self.frame, k * self.scale, shapes, [replace(t, at=k * t.at, size=k * t.size) for t in self.labels]
        )

    def add_key(self, entries: Sequence[KeyEntry], size: float = 8) -> None:
        """A row of samples under the picture."""
        low, high = self.bounds()
        widths = [self.frame.measure(text, size, is_math).real for _, text, is_math in entries]
        total = sum(widths) + 30 * len(entries) - 8
        squeeze = min(1, (self.frame.width - 4) / total)
        at = complex((low.real + high.real - total * squeeze) / 2, low.imag - 14)
        for (sample, text, is_math), width in zip(entries, widths, strict=True):
            self.shapes += sample(at + 9 * squeeze)
            self.labels.append(Label(at + (20 + width / 2) * squeeze, text, size * squeeze, is_math, flush_left=True))
            at += (30 + width) * squeeze

    def add_note(self, text: str, size: float = 8) -> None:
        """A line of text under the picture, unless it is empty."""
        if text:
            low, high = self.bounds()
            size = min(size, (self.frame.width - 4) / self.frame.measure(text, 1).real)
            self.labels.append(Label(complex((low + high).real / 2, low.imag - 9), text, size))


def arrowhead(at: complex, heading: complex, length: float, color: str) -> Shape:
    """An arrowhead around a point."""
    outline = 0.55, -0.45 + 0.36j, -0.22, -0.45 - 0.36j
    return Shape(tuple(at + length * direction(heading) * z for z in outline), fill=color)


def turning_arrow(centre: complex, radius: float, sense: int, color: str) -> list[Shape]:
    """Most of a circle with a head: counterclockwise for sense 1, clockwise for −1."""
    arc = tuple(centre + 1j * cmath.rect(radius, sense * math.radians(30 + 290 * k / 28)) for k in range(29))
    head = arrowhead(arc[-1], (arc[-1] - centre) * sense * 1j, min(5, 0.9 * radius), color)
    return [Shape(arc, stroke=color, width=min(0.6, radius / 8)), head]


def hatching(corners: Sequence[complex], gap: float, color: str) -> list[Shape]:
    """Parallel lines across a polygon."""
    slant = cmath.rect(1, math.pi / 4)
    outline, lines = [z / slant for z in corners], []
    heights = [z.imag for z in outline]
    for k in range(math.floor(min(heights) / gap) + 1, math.ceil(max(heights) / gap)):
        crossed = [(a, b) for a, b in polygon_sides(outline) if (a.imag <= k * gap) != (b.imag <= k * gap)]
        ends = sorted((a + (b - a) * (k * gap - a.imag) / (b - a).imag for a, b in crossed), key=lambda z: z.real)
        for start, end in zip(ends[::2], ends[1::2], strict=True):
            lines.append(Shape((start * slant, end * slant), stroke=color, width=min(0.5, gap / 6)))
    return lines


def square(centre: complex, radius: float) -> tuple[complex, ...]:
    """The corners of a square that looks as large as the circle."""
    return tuple(centre + 0.92 * radius * z for z in (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j))
