"""A real function along an interval, in floats: where it breaks, whether it has a pole there, and its integral."""

import math
from itertools import pairwise

import sympy as sp
from scipy.integrate import quad

from .evaluation import holds
from .meanings import CONSTANTS, MEANINGS, NoValue, Unsure, apply, mp, sign

SAMPLES, MOST_BREAKS = 24, 12


class Trace:
    """What an evaluation met: the smooth piece of each function, and the least gap to a pole or an end of a domain."""

    def __init__(self):
        self.pieces, self.gap = [], math.inf

    def note_gap(self, gap):
        self.pieces.append(sign(gap))
        self.gap = min(self.gap, abs(gap))


def rough(e, values, trace):
    """The value of a part of a real map, as a float."""
    if e.is_Symbol:
        return values[e]
    if e.is_Rational:
        return e.p / e.q
    if e.is_Atom:
        if e in (sp.I, sp.oo, -sp.oo) or not (e.is_Float or e in CONSTANTS):
            raise Unsure
        return float(e if e.is_Float else CONSTANTS[e])
    if isinstance(e, sp.Piecewise):
        return _piece(e, values, trace)
    if isinstance(e, sp.Integral):
        (t, *ends), *others = e.limits
        if others or len(ends) != 2:
            raise Unsure
        path = Path(
            lambda s, inner: rough(e.function, values | {t: s}, inner), *(rough(x, values, trace) for x in ends)
        )
        return path.integral()
    if not (e.is_Add or e.is_Mul or e.is_Pow or e.func in MEANINGS):
        raise Unsure
    arguments = [rough(argument, values, trace) for argument in e.args]
    if not all(abs(x) < 1e100 for x in arguments):
        raise Unsure
    if e.is_Add or e.is_Mul:
        return math.fsum(arguments) if e.is_Add else math.prod(arguments)
    return (
        _power(*arguments, e.exp.is_number or e.exp.is_integer, trace)
        if e.is_Pow
        else _function(e.func, arguments, trace)
    )


def _piece(e, values, trace):
    def gap(a, b):
        difference = rough(a, values, trace) - rough(b, values, trace)
        trace.pieces.append(sign(difference))
        return difference

    for piece, condition in e.args:
        if holds(condition, gap):
            return rough(piece, values, trace)
    raise NoValue


def _power(base, exponent, is_constant, trace):
    if exponent < 0 or exponent % 1 or not is_constant:
        trace.note_gap(base)
    if (base < 0 and exponent % 1) or (base == 0 and exponent < 0):
        raise NoValue
    if base < 0 and not is_constant:
        raise Unsure
    try:
        return base**exponent
    except OverflowError:
        raise Unsure from None


def _function(function, arguments, trace):
    with mp.workprec(53):
        result = apply(function, list(map(mp.mpf, arguments)))
    if abs(result.imag) > 1e-14 * abs(result):
        raise NoValue
    meaning = MEANINGS[function]
    if meaning.gap:
        trace.note_gap(meaning.gap(*arguments))
    if meaning.piece:
        trace.pieces.append(meaning.piece(*arguments))
    return float(result.real)


class Path:
    """`function(s, trace)` for s from `start` to `end`, and the `breaks` between its smooth pieces."""

    def __init__(self, function, start, end):
        self.function, self.start, self.end, self.gap, self.breaks = function, start, end, math.inf, []
        # The samples lie inside, and off the simple fractions, so that none falls on a break.
        places = [1e-10, *((k + 0.4142) / SAMPLES for k in range(SAMPLES)), 1 - 1e-10]
        samples = [(s, self._pieces(s)) for s in (start + place * (end - start) for place in places)]
        for left, right in pairwise(samples):
            self._bisect(*left, *right)

    def _pieces(self, s):
        trace = Trace()
        try:
            self.function(s, trace)
        except NoValue:
            trace.pieces, trace.gap = None, 0
        self.gap = min(self.gap, trace.gap)
        return trace.pieces

    def _bisect(self, a, at_a, b, at_b):
        if at_a == at_b:
            return
        if abs(b - a) > 1e-12 * (1 + abs(a)):
            middle = (a + b) / 2
            at_middle = self._pieces(middle)
            self._bisect(a, at_a, middle, at_middle)
            self._bisect(middle, at_middle, b, at_b)
        elif not self.breaks or abs(self.breaks[-1] - a) > 1e-6:
            self.breaks.append((a + b) / 2)
            if len(self.breaks) > MOST_BREAKS:
                raise Unsure

    def at(self, s):
        return self.function(s, Trace())

    @property
    def is_clear(self):
        """Whether it keeps well away from every pole and every end of the domain. It may cross kinks and jumps."""
        return self.gap > 0.03

    def _stretches(self):
        return [(a, b) for a, b in pairwise([self.start, *self.breaks, self.end]) if a != b]

    def leaves_the_domain(self):
        """Whether the function has no value on a whole stretch."""
        return any(
            abs(b - a) > 1e-4 and all(self._pieces(a + place * (b - a)) is None for place in (0.1, 0.47, 0.9))
            for a, b in self._stretches()
        )

    def has_pole(self, order):
        """Whether the function grows at least like 1/distanceᵒʳᵈᵉʳ towards one of the breaks."""
        for place in self.breaks:
            for side in (1, -1):
                try:
                    far, middle, near = (abs(self.at(place + side * distance)) for distance in (1e-5, 1e-7, 1e-9))
                except NoValue:
                    continue
                if near > 100 and near > 0.9 * 100**order * middle and middle > far:
                    return True
        return False

    def integral(self, of=lambda height: height):
        """The integral, which has no value if it diverges or leaves the domain."""
        if self.leaves_the_domain() or self.has_pole(1):
            raise NoValue
        result = 0
        for a, b in self._stretches():
            try:
                part, error, _, *warning = quad(lambda s: of(self.at(s)), a, b, (), 1, 1e-10, 1e-10, 25)
            except (NoValue, ZeroDivisionError):
                raise Unsure from None
            if warning or not error < 1e-8 * (1 + abs(part)):
                raise Unsure
            result += part
        return result
