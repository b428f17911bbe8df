"""How a cell shows what it carries. A sign is never told by color alone:

|          | vertex        | edge   | polygon  |
|----------|---------------|--------|----------|
| positive | disc          | solid  | plain    |
| negative | square        | dashed | hatched  |
| zero     | dotted circle | dotted | white    |
"""

import re
import string
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, Context

import sympy as sp
from sympy.core.alphabets import greeks

from ...synchrony import Coloring
from .geometry import Array
from .polygons import incircle
from .scene import GREY, INK, WHITE, Shape, hatching, mix, square

# Okabe and Ito's colors, and then Tol's, which readers with any common kind of color blindness can tell apart.
PALETTE = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#999933", "#882255", "#44aa99"
POSITIVE, NEGATIVE, SURFACE = PALETTE[1], PALETTE[0], "#c9dcf0"
_PLAIN_NAME = re.compile(rf"([A-Za-z]|\\?({'|'.join(greeks)}))[0-9]*(_[A-Za-z0-9]|_[0-9]+|_\{{[0-9,]+\}})?")


@dataclass(frozen=True, slots=True)
class Look:
    """A simplex with no `sign` is bare. `text` is math, and `arrow` is 1 along the orientation and −1 against it."""

    sign: int | None = None
    color: str = INK
    weight: float = 0.5
    text: str = ""
    arrow: int = 0


BARE, ZERO = Look(), Look(0, mix(GREY, INK, 0.7), 0, "0")


@dataclass(frozen=True)
class Key:
    """Samples of the cells of one dimension. With the `name` of a chain it is shown even if all texts are written."""

    dim: int
    samples: Sequence[Look]
    name: str = ""


@dataclass(frozen=True)
class Looks:
    """The looks of the cells by dimension. Where texts are missing, the `keys` and their `caveat` stand for them."""

    by_dimension: dict[int, Sequence[Look]]
    keys: Sequence[Key] = ()
    caveat: str = ""

    def of(self, d: int, places: Array) -> list[Look]:
        return [self.by_dimension[d][k] for k in places] if d in self.by_dimension else [BARE] * len(places)


def name_text(name: str) -> tuple[str, bool]:
    r"""The name of a chain or a variable, and whether that is math, as it is for a letter with numbers.

    >>> print(*(name_text(name)[0] for name in ["theta_1", "u[1,2]", "u2[3]", "a_b_c"]))
    \theta_{1} u_{[1,2]} u_{2,[3]} a_b_c
    """
    if found := re.fullmatch(r"([A-Za-z]+)_?([0-9]*)(\[[0-9,]+\])?", name):
        letter, index = sp.latex(sp.Symbol(found[1])), ",".join(filter(None, found.groups()[1:]))
        if re.fullmatch(r"[A-Za-z]|\\[A-Za-z]+", letter):
            return letter + f"_{{{index}}}" * bool(index), True
    return name, False


def number_text(value: float) -> str:
    r"""Three digits, as math.

    >>> print(*map(number_text, [-0.5, 1234.5, 2.5e-7]))
    -0.5 1230 2.5{\cdot}10^{-7}
    """
    digits, _, exponent = f"{float(f'{value:.3g}'):.5g}".partition("e")
    return rf"{digits}{{\cdot}}10^{{{int(exponent)}}}" if exponent else digits


def weight_text(weight: sp.Expr) -> str:
    r"""A weight as math that both Matplotlib and TeX can set: exact if that is short, and empty if there is none.

    >>> print(*map(weight_text, [sp.Rational(1, 3), sp.sqrt(2), sp.Rational(1000, 7001), sp.Symbol("alpha_1") + 1]))
    1/3 \sqrt{2} 0.143 \alpha_{1} + 1
    """
    nodes = list(sp.preorder_traversal(weight))
    is_plain = all(
        _PLAIN_NAME.fullmatch(e.name) if e.is_Symbol else e.is_Add or e.is_Mul or e.is_Pow or e is sp.pi or _is_small(e)
        for e in nodes
    )
    if is_plain and len(nodes) <= 8:
        return str(weight) if weight.is_Rational else str(sp.latex(weight, fold_short_frac=True))
    return number_text(float(weight)) if weight.is_number and 1e-300 < float(weight) < 1e300 else ""


def _is_small(number: sp.Expr) -> bool:
    return bool(number.is_Rational and abs(number.p) * number.q < 10**5)


def state_looks(
    d: int, values: Array, largest: float, along_flow: bool, oriented: bool = True, name: str = ""
) -> Looks:
    """Weights are shares of `largest`, and what is only a rounding error of that counts as zero."""
    turns = along_flow and oriented and d > 0

    def look(value: float) -> Look:
        if abs(value) <= 1e-9 * largest:
            return ZERO
        if value < 0 and turns:
            return replace(look(-value), arrow=-1)
        sign, color = (1, POSITIVE) if value > 0 else (-1, NEGATIVE)
        return Look(sign, color, abs(value) / largest, number_text(value), int(oriented))

    top = float(Context(prec=1, rounding=ROUND_DOWN).create_decimal(f"{largest:.6g}"))
    shares = (0, 0.5, 1) if turns else (-1, -0.5, 0, 0.5, 1)
    samples = [look(s * top) for s in shares] if largest else [ZERO]
    return Looks({d: list(map(look, values.tolist()))}, [Key(d, samples, name)])


def together(parts: Iterable[Looks]) -> Looks:
    """The looks of states on different dimensions, in one picture."""
    listed = list(parts)
    by_dimension = {d: looks for part in listed for d, looks in part.by_dimension.items()}
    return Looks(by_dimension, [key for part in listed for key in part.keys])


def coloring_looks(K: Coloring) -> Looks:
    """Colors are called a, b, c, …, or numbered if there are too many for that. Each dimension has its own."""
    rank = K.rank

    def look(k: int) -> Look:
        if not k:
            return ZERO
        name = string.ascii_lowercase[abs(k) - 1] if rank <= 26 else f"a_{{{abs(k)}}}"
        return Look(k // abs(k), PALETTE[(abs(k) - 1) % len(PALETTE)], 0.55, "-" * (k < 0) + name, 1)

    def key(d: int, vector: Sequence[int]) -> Key:
        """It names the colors that share an ink."""
        colors, samples = sorted({abs(k) for k in vector if k}), []
        for j, k in enumerate(colors[: len(PALETTE)]):
            names = [look(other).text for other in colors[j :: len(PALETTE)][:3]]
            samples.append(replace(look(k), text=",".join(names if len(names) < 3 else [*names[:2], r"\ldots"])))
        negatives = [k for k in vector if k < 0]
        return Key(d, [*samples, *map(look, [*negatives[:1], *[0] * (0 in vector)])])

    parts = {d: K.vector[K._start(d) : K._start(d + 1)] for d in K._dims}
    # Cells of different dimensions can be told apart in any ink.
    repeats = any(len({abs(k) for k in part if k}) > len(PALETTE) for part in parts.values())
    caveat = f"{rank:,} colors in {len(PALETTE)} inks: some look alike" * repeats
    return Looks({d: list(map(look, part)) for d, part in parts.items()}, list(map(key, parts, parts.values())), caveat)


def fill(look: Look, bare: str) -> str:
    """A tint, pale enough to write on."""
    return bare if look.sign is None else mix(look.color, WHITE, 0.12 + 0.58 * look.weight) if look.sign else WHITE


def vertex_shape(z: complex, radius: float, look: Look, named: bool) -> Shape:
    width, color = min(0.8, radius / 4), fill(look, WHITE if named else INK)
    if look.sign == -1:
        return Shape(square(z, radius), color, INK, width)
    if look.sign == 0 and not named:
        return Shape((z,), color, GREY, width, "dotted" if radius > 3 else "solid", radius=0.7 * radius)
    return Shape((z,), color, INK, width, "dotted" if look.sign == 0 else "solid", radius=radius)


def edge_shape(a: complex, b: complex, look: Look, pen: float, behind: bool = False) -> Shape:
    """`pen` is 1 where there is room, and less in a crowd."""
    if look.sign is None:
        return Shape((a, b), stroke=mix(INK, WHITE, 0.52 if behind else 0.9), width=pen * (0.6 if behind else 0.9))
    color = mix(look.color, WHITE, 0.6 if behind else 1)
    if look.sign == 0:
        return Shape((a, b), stroke=color, width=0.9 * pen, dash="dotted")
    return Shape(
        (a, b), stroke=color, width=pen * (0.6 + 2.2 * look.weight), dash="solid" if look.sign > 0 else "dashed"
    )


def polygon_shapes(corners: tuple[complex, ...], look: Look, color: str, opacity: float = 1) -> list[Shape]:
    shapes = [Shape(corners, color, opacity=opacity)]
    if look.sign == -1:
        gap = min(4.5, max(1.5, incircle(corners)[1] / 2))
        shapes += hatching(corners, gap, mix(look.color, INK, 0.7))
    return shapes


def sample(d: int, look: Look, z: complex) -> list[Shape]:
    """A small d-simplex for a key."""
    if d == 0:
        return [vertex_shape(z, 4, look, named=False)]
    if d == 1:
        return [edge_shape(z - 9, z + 9, look, 1)]
    corners = z - 7 - 5j, z + 7 - 5j, z + 6j
    return [*polygon_shapes(corners, look, fill(look, SURFACE)), Shape((*corners, corners[0]), stroke=INK, width=0.4)]
