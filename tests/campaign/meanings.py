"""What each function means to the judges, in mpmath and on SymPy's principal branches."""

import math
from collections.abc import Callable
from typing import NamedTuple

import mpmath
import sympy as sp
from sympy.codegen import cfunctions, numpy_nodes, scipy_nodes

mp = mpmath.mp.clone()


class NoValue(Exception):
    """The expression is certainly not defined here."""


class NotReal(NoValue):
    """It has a value, but not a real one."""


class Unsure(Exception):
    """The judge cannot tell."""


class Meaning(NamedTuple):
    """`marks` are the arguments at which something happens, for the generators to aim at.

    `gap` and `piece` take floats. The first is zero at each pole and each end of the real domain. The second changes
    its value at each kink and each jump.
    """

    value: Callable
    marks: tuple = (0,)
    gap: Callable | None = None
    piece: Callable | None = None


def sign(x):
    return (x > 0) - (x < 0)


def noise():
    """The relative size of what may be a rounding error."""
    return mp.ldexp(1, 40 - mp.prec) if mp.prec > 100 else 0


def real(number):
    if mp.im(number):
        raise NotReal
    return mp.re(number)


def _of_reals(function):
    def checked(*arguments):
        if any(map(mp.im, arguments)):
            raise Unsure
        return function(*arguments)

    return checked


def _with_exact_zeros(function):
    def exact(x):
        result = function(x)
        return result if abs(result) > abs(x) * noise() else mp.zero

    return exact


_sin, _cos = _with_exact_zeros(mp.sin), _with_exact_zeros(mp.cos)


def _floor_of_ratio(a, b):
    nearest = mp.nint(a / b)
    return nearest if abs(a - nearest * b) <= abs(a) * noise() else mp.floor(a / b)


def _mod(a, b):
    rest = a - b * _floor_of_ratio(a, b)
    return rest if abs(rest) > abs(a) * noise() else mp.zero


def _atan2(y, x):
    if not (x or y):
        raise NoValue
    return mp.atan2(y, x)


def _erfinv(x):
    if abs(x) > 1:
        raise NotReal
    return mp.erfinv(x)


def _lambert(x, branch=0):
    return -mp.one if abs(x * mp.e + 1) <= noise() else mp.lambertw(x, int(branch))


def _polylog(order, x):
    value = mp.polylog(order, x)
    return mp.re(value) if x <= 1 else value  # mpmath leaves a rounding error as an imaginary part.


def _polygamma(order, x):
    if not mp.im(x) and x <= 0 and mp.isint(x):
        raise NoValue
    return mp.psi(int(order), x)


def _between_poles(function):
    """Where poles of the gamma function cancel, the value is a matter of convention."""

    def checked(x, *others):
        if not mp.im(x) and x <= 0 and mp.isint(2 * x):
            raise Unsure
        return function(x, *others)

    return checked


def _spherical(bessel, parity):
    def function(order, x):
        if not x:
            return mp.mpf(order == 0) if parity > 0 else mp.inf
        if x < 0:
            return parity * (-1) ** int(order) * function(order, -x)
        return mp.sqrt(mp.pi / (2 * x)) * bessel(order + 0.5, x)

    return _of_reals(function)


def _itself(*arguments):
    return arguments[-1]


def _to_one(x):
    return 1 - x * x


def _to_gamma_pole(x):
    return math.sin(math.pi * min(x, 0.5))


def _to_bessel_pole(order, x):
    return 1 if order == int(order) else x


_UNIT, _WHOLE = (-1, 0, 1), (-2, -1, 0, 1)

MEANINGS = {
    sp.sin: Meaning(_sin, (0, sp.pi)),
    sp.cos: Meaning(_cos, (0, sp.pi / 2)),
    sp.tan: Meaning(lambda x: _sin(x) / _cos(x), (0, sp.pi / 2), math.cos),
    sp.cot: Meaning(lambda x: _cos(x) / _sin(x), (0, sp.pi / 2), math.sin),
    sp.sec: Meaning(lambda x: 1 / _cos(x), (0, sp.pi / 2), math.cos),
    sp.csc: Meaning(lambda x: 1 / _sin(x), (0, sp.pi), math.sin),
    sp.sinc: Meaning(lambda x: _sin(x) / x if x else mp.one),
    sp.sinh: Meaning(mp.sinh),
    sp.cosh: Meaning(mp.cosh),
    sp.tanh: Meaning(mp.tanh),
    sp.coth: Meaning(mp.coth, gap=_itself),
    sp.sech: Meaning(mp.sech),
    sp.csch: Meaning(mp.csch, gap=_itself),
    sp.asin: Meaning(mp.asin, _UNIT, _to_one),
    sp.acos: Meaning(mp.acos, _UNIT, _to_one),
    sp.atan: Meaning(mp.atan),
    sp.acot: Meaning(lambda x: mp.atan(1 / x) if x else mp.pi / 2, piece=sign),
    sp.asec: Meaning(lambda x: mp.acos(1 / x), _UNIT, _to_one),
    sp.acsc: Meaning(lambda x: mp.asin(1 / x), _UNIT, _to_one),
    sp.asinh: Meaning(mp.asinh),
    sp.acosh: Meaning(mp.acosh, (-1, 1, 1), lambda x: x - 1),
    sp.atanh: Meaning(mp.atanh, _UNIT, _to_one),
    sp.acoth: Meaning(lambda x: mp.atanh(1 / x) if x else mp.j * mp.pi / 2, _UNIT, _to_one),
    sp.asech: Meaning(lambda x: mp.acosh(1 / x), (0, 1), lambda x: x * (1 - x)),
    sp.acsch: Meaning(lambda x: mp.asinh(1 / x), gap=_itself),
    sp.atan2: Meaning(_of_reals(_atan2), (-1, 0), math.hypot, lambda y, x: sign(y)),
    sp.exp: Meaning(mp.exp),
    sp.log: Meaning(mp.log, (0, 1), _itself),
    sp.Abs: Meaning(abs, piece=sign),
    sp.sign: Meaning(mp.sign, piece=sign),
    sp.Heaviside: Meaning(lambda x, at_0: (mp.zero, at_0, mp.one)[sign(real(x)) + 1], piece=lambda x, _: sign(x)),
    sp.floor: Meaning(_of_reals(mp.floor), _UNIT, piece=math.floor),
    sp.ceiling: Meaning(_of_reals(mp.ceil), _UNIT, piece=math.ceil),
    sp.frac: Meaning(_of_reals(mp.frac), _UNIT, piece=math.floor),
    sp.Mod: Meaning(_of_reals(_mod), gap=_itself, piece=lambda a, b: a // b),
    sp.Max: Meaning(lambda *x: max(map(real, x)), _UNIT, piece=lambda *x: x.index(max(x))),
    sp.Min: Meaning(lambda *x: min(map(real, x)), _UNIT, piece=lambda *x: x.index(min(x))),
    sp.re: Meaning(mp.re),
    sp.im: Meaning(mp.im),
    sp.conjugate: Meaning(mp.conj),
    sp.arg: Meaning(lambda x: _atan2(mp.im(x), mp.re(x)), gap=_itself),
    sp.erf: Meaning(mp.erf),
    sp.erfc: Meaning(mp.erfc),
    sp.erfi: Meaning(mp.erfi),
    sp.erfinv: Meaning(_of_reals(_erfinv), _UNIT, _to_one),
    sp.gamma: Meaning(mp.gamma, _WHOLE, _to_gamma_pole),
    sp.factorial: Meaning(mp.factorial, _WHOLE, lambda x: _to_gamma_pole(x + 1)),
    sp.loggamma: Meaning(mp.loggamma, _WHOLE, _itself),
    sp.polygamma: Meaning(_polygamma, _WHOLE, lambda _, x: _to_gamma_pole(x)),
    sp.LambertW: Meaning(_lambert, (0, -1 / sp.E), lambda x, branch=0: (x + 1 / math.e) * (x if branch else 1)),
    sp.Si: Meaning(mp.si),
    sp.Ci: Meaning(mp.ci, gap=_itself),
    sp.Ei: Meaning(mp.ei, gap=_itself),
    sp.airyai: Meaning(mp.airyai),
    sp.airybi: Meaning(mp.airybi),
    sp.airyaiprime: Meaning(lambda x: mp.airyai(x, 1)),
    sp.airybiprime: Meaning(lambda x: mp.airybi(x, 1)),
    sp.fresnels: Meaning(mp.fresnels),
    sp.fresnelc: Meaning(mp.fresnelc),
    sp.besselj: Meaning(mp.besselj, gap=_to_bessel_pole),
    sp.besseli: Meaning(mp.besseli, gap=_to_bessel_pole),
    sp.bessely: Meaning(mp.bessely, gap=_itself),
    sp.besselk: Meaning(mp.besselk, gap=_itself),
    sp.zeta: Meaning(mp.zeta, (0, 1, 1), lambda s, *_: s - 1),
    sp.Shi: Meaning(mp.shi),
    sp.Chi: Meaning(mp.chi, gap=_itself),
    sp.li: Meaning(mp.li, (0, 1), lambda x: x * (x - 1)),
    sp.elliptic_k: Meaning(mp.ellipk, (0, 1), lambda x: 1 - x),
    sp.elliptic_e: Meaning(mp.ellipe, (0, 1), lambda x: 1 - x),
    cfunctions.expm1: Meaning(mp.expm1),
    cfunctions.log1p: Meaning(lambda x: mp.log(1 + x), (-1, 0), lambda x: 1 + x),
    cfunctions.exp2: Meaning(lambda x: 2**x),
    cfunctions.log2: Meaning(lambda x: mp.log(x, 2), (0, 1), _itself),
    cfunctions.log10: Meaning(mp.log10, (0, 1), _itself),
    cfunctions.hypot: Meaning(lambda x, y: mp.sqrt(x**2 + y**2), piece=lambda x, y: (sign(x), sign(y))),
    numpy_nodes.logaddexp: Meaning(_of_reals(lambda x, y: mp.log(mp.exp(x) + mp.exp(y)))),
    scipy_nodes.cosm1: Meaning(lambda x: -2 * _sin(x / 2) ** 2),
    scipy_nodes.powm1: Meaning(mp.powm1, (0, 1), lambda x, _: x),
    sp.DiracDelta: Meaning(_of_reals(lambda x, *_: 0 / x), gap=lambda x, *_: x),
    sp.KroneckerDelta: Meaning(lambda x, y: mp.mpf(abs(x - y) <= noise()), piece=lambda x, y: sign(x - y)),
    sp.SingularityFunction: Meaning(_of_reals(lambda x, a, n: (x >= a) * (x - a) ** n), piece=lambda x, a, _: x >= a),
    sp.erfcinv: Meaning(_of_reals(lambda x: _erfinv(1 - x)), (0, 1, 2), lambda x: x * (2 - x)),
    sp.expint: Meaning(mp.expint, gap=_itself),
    sp.RisingFactorial: Meaning(_between_poles(mp.rf), _UNIT, lambda x, k: _to_gamma_pole(x + k)),
    sp.FallingFactorial: Meaning(_between_poles(mp.ff), _UNIT, lambda x, _: _to_gamma_pole(x + 1)),
    sp.binomial: Meaning(lambda x, k: mp.ff(x, k) / mp.factorial(k)),
    sp.beta: Meaning(_between_poles(mp.beta), (0, 1), lambda x, _: _to_gamma_pole(x)),
    sp.catalan: Meaning(
        _between_poles(lambda x: mp.binomial(2 * x, x) / (x + 1)), _UNIT, lambda x: _to_gamma_pole(2 * x + 1)
    ),
    sp.harmonic: Meaning(lambda x: x and _polygamma(0, x + 1) + mp.euler, _WHOLE, lambda x: _to_gamma_pole(x + 1)),
    sp.lowergamma: Meaning(lambda s, x: x and mp.gamma(s) - mp.gammainc(s, x), gap=_itself),
    sp.uppergamma: Meaning(mp.gammainc, gap=_itself),
    sp.jn: Meaning(_spherical(mp.besselj, 1)),
    sp.yn: Meaning(_spherical(mp.bessely, -1), gap=_itself),
    sp.erf2: Meaning(lambda x, y: mp.erf(y) - mp.erf(x)),
    sp.dirichlet_eta: Meaning(mp.altzeta, (0, 1)),
    numpy_nodes.logaddexp2: Meaning(_of_reals(lambda x, y: mp.log(2**x + 2**y, 2))),
    sp.fibonacci: Meaning(mp.fibonacci),
    sp.legendre: Meaning(mp.legendre, _UNIT, lambda _, x: 1 + x),
    sp.chebyshevt: Meaning(mp.chebyt, _UNIT, lambda _, x: 1 + x),
    sp.chebyshevu: Meaning(mp.chebyu, _UNIT, lambda _, x: 1 + x),
    sp.polylog: Meaning(_of_reals(_polylog), (0, 1), lambda _, x: 1 - x),
    sp.betainc: Meaning(mp.betainc, (0, 1), lambda a, b, low, x: x * (1 - x)),
    sp.elliptic_f: Meaning(mp.ellipf),
    # The package does not know this one. It may refuse it, but may not be wrong about it.
    sp.Li: Meaning(lambda x: mp.li(x, offset=True), (0, 1, 2), lambda x: x * (x - 1)),
}
CONSTANTS = {sp.pi: mp.pi, sp.E: mp.e, sp.I: mp.j, sp.EulerGamma: mp.euler}

_QUICK = {sp.sin, sp.cos, sp.Abs, sp.sign, sp.log, sp.atan, sp.Max, sp.Min, sp.Heaviside, sp.re, sp.im}
_MODERATE = {sp.exp, sp.sinh, sp.cosh, sp.tanh, sp.tan, sp.floor, sp.ceiling, sp.Mod, sp.frac}


def apply(function, arguments):
    """The function's finite value at mpmath's numbers."""
    largest = 20_000 if function in _QUICK else 30 if function in _MODERATE else 10
    if function not in MEANINGS or any(mp.mag(x) > largest for x in arguments):
        raise Unsure  # Such a number would take too long.
    try:
        result = mp.convert(MEANINGS[function].value(*arguments))
    except ZeroDivisionError:
        raise NoValue from None
    except (ValueError, mp.NoConvergence) as error:
        raise (NoValue if "pole" in str(error) else Unsure) from None
    if not mp.isfinite(result):
        raise NoValue
    return result
