"""Random formulas in any function that the judges know, aimed so that something happens where t = 0."""

import sympy as sp
from sympy import Abs, Eq, Ne, Piecewise, S
from sympy.codegen import cfunctions, numpy_nodes, scipy_nodes

from .meanings import MEANINGS

ROUGH = [Abs, sp.sign, sp.Heaviside, sp.floor, sp.ceiling, sp.frac, sp.Mod, sp.Max, sp.Min, Piecewise, Piecewise]
COMMON = [sp.Pow] * 8 + [sp.exp, sp.log, sp.log, sp.sin, sp.tan, sp.tanh, sp.atan, sp.acot, sp.atan2]
FUNCTIONS = [*MEANINGS, *ROUGH * 3, *COMMON * 2]
NAMES = ("e", "pi", "gamma", "sin", "lambda", "E", "I", "exp", "t", "u", "sqrt", "numpy", "abs", "inf")
_NAMESAKES = {"e": lambda _: sp.E, "E": lambda _: sp.E, "pi": lambda _: sp.pi, "gamma": lambda _: sp.gamma(S(1) / 3)}
_NAMESAKES |= {"sin": sp.sin, "exp": sp.exp, "sqrt": lambda _: sp.sqrt(2), "abs": Abs}

# The choices for the other arguments of a function, before or after the one that varies.
_BEFORE = dict.fromkeys((sp.besselj, sp.bessely, sp.besseli, sp.besselk), (0, 1, 2, "1/2", "1/3"))
_BEFORE |= dict.fromkeys((sp.polygamma, sp.jn, sp.yn), (0, 1, 2))
_BEFORE |= dict.fromkeys((sp.lowergamma, sp.uppergamma), ("1/3", "5/4"))
_BEFORE |= {sp.expint: (1, 2, "1/3"), sp.polylog: (2, 3)}
_BEFORE |= dict.fromkeys((sp.legendre, sp.chebyshevt, sp.chebyshevu), ("1/2", "4/3"))
_AFTER = dict.fromkeys((sp.RisingFactorial, sp.FallingFactorial), (("1/2",),)) | {sp.binomial: ((2,), (3,))}
_AFTER |= dict.fromkeys((sp.beta, scipy_nodes.powm1), ((2,), ("1/3",)))
_AFTER |= {sp.Mod: ((1,), (2,), (3,), (-2,)), sp.Heaviside: ((), (), (0,), (1,)), sp.LambertW: ((), (), (-1,))}
_AFTER |= {sp.elliptic_f: (("1/2",), (-2,))}
_AFTER |= {sp.KroneckerDelta: ((0,), (1,)), sp.SingularityFunction: ((0, 0), (0, 1), (1, 2))}

OFFSETS = [S(k) for k in ("0", "1", "-1", "1/2", "-1/2", "2", "-2", "1/64", "-1/64", "23/32", "-37/32", "-7/2")]


def variables(rng, count, may_be_plain=True):
    """Symbols, often with the name of something in a library. A map takes a plain symbol for a real one."""
    names = rng.sample(rng.choice((NAMES, NAMES[:5])), count) if rng.random() < 0.4 else "xy"[:count]
    assumptions = {} if may_be_plain and rng.random() < 0.2 else {"real": True}
    return [sp.Symbol(name, **assumptions) for name in names]


def centre(rng):
    return S(rng.choice((0, 0, 0, 0, 1, -1, 2, S.Half)))


def factor(rng):
    return S(rng.choice((1, 1, 1, -1, -1, 2, -2, 3, S.Half, -S.Half)))


def _argument(rng, t, mark):
    k = factor(rng)
    return rng.choice(
        (
            *[lambda: t] * 3,
            *[lambda: mark + k * t] * 4,
            lambda: mark * (1 + t) if mark else -t,
            lambda: mark + k * t**2,
            lambda: mark - t**2,
            lambda: mark + k * Abs(t),
            lambda: k / t,
            lambda: (1 + t) / (1 - t),
        )
    )()


def _piecewise(rng, t, a):
    k = factor(rng)
    condition = rng.choice(
        (t > 0, t >= 0, t < 0, Eq(t, 0), Eq(t, 0), Ne(t, 0), (t > 0) & (t <= 1), (t >= -1) & (t < 1))
    )
    other = rng.choice((S.Zero, S.Zero, k, k * t, t**2, -a))
    first, second = (other, a) if isinstance(condition, Eq) or rng.random() < 0.3 else (a, other)
    return Piecewise((first, condition), (second, True))


def call(rng, function, a, t):
    """The function at a, with whatever else it takes."""
    if function is Piecewise:
        return _piecewise(rng, t, a)
    if function is sp.Pow:
        if rng.random() < 0.15:
            return rng.choice((S(2), S.Half, Abs(t), t)) ** a
        return a ** S(rng.choice(("1/2", "1/2", "3/2", "1/3", "2/3", "-1/2", "-1", "-1", "-2", "3", "pi")))
    if function in (sp.Max, sp.Min):
        return function(a, rng.choice((0, 1, -1, -t))) if rng.random() < 0.7 else sp.Max(-1, sp.Min(1, a))
    if function in (sp.atan2, cfunctions.hypot, numpy_nodes.logaddexp, numpy_nodes.logaddexp2, sp.erf2):
        return function(*rng.sample((a, S(rng.choice((1, -1, t, t - 1)))), 2))
    if function is sp.betainc:
        return function(S(4) / 3, S.Half, 0, a)
    if function in _BEFORE:
        return function(S(rng.choice(_BEFORE[function])), a)
    return function(a, *map(S, rng.choice(_AFTER.get(function, [()]))))


def aimed(rng, t, functions=FUNCTIONS):
    """One function, mostly with its argument at a pole, a kink, a jump or an end of its domain where t = 0."""
    function = rng.choice(functions)
    mark = S(rng.choice(MEANINGS[function].marks if function in MEANINGS else (0, 0, 1)))
    return call(rng, function, _argument(rng, t, mark), t)


def _has_imaginary_number(e):
    return e.has(sp.I) or any(part.is_number and not part.is_real for part in e.atoms(sp.Pow))


def drawn(make):
    """What `make` returns, once SymPy accepts it and it holds no infinite or imaginary number."""
    for _ in range(50):
        try:
            e = make()
        except (TypeError, ValueError, ZeroDivisionError, NotImplementedError, RecursionError, AttributeError):
            continue  # SymPy refuses, say, the maximum of something that is not real.
        parts = e if isinstance(e, tuple) else (e,)
        is_usable = not any(part.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds) for part in parts)
        if is_usable and parts[0].free_symbols and not _has_imaginary_number(parts[0]):
            return e
    raise RuntimeError("SymPy accepted none of 50 formulas")


def formula(rng, t, functions=FUNCTIONS):
    """One or two aimed functions, in simple surroundings."""

    def make():
        A, k = aimed(rng, t, functions), factor(rng)
        return rng.choice(
            (
                *[lambda: k * A] * 4,
                *[lambda: t * A + k * t] * 2,
                lambda: A + k * t,
                lambda: t * A,
                lambda: t**2 * A - t,
                lambda: A + rng.choice((sp.E, sp.pi, -1)),
                lambda: A / t ** rng.choice((1, 2)),
                lambda: 1 / A ** rng.choice((1, 2)),
                lambda: A + k * aimed(rng, t, functions),
                lambda: A * aimed(rng, t, functions),
                lambda: call(rng, rng.choice(functions), k * A, t),
                lambda: _piecewise(rng, t, k * A),
            )
        )()

    # A variable that is named like a constant or a function often meets it.
    name = min(symbol.name for symbol in t.free_symbols)
    return drawn(make) + (_NAMESAKES[name](t) if name in _NAMESAKES and rng.random() < 0.6 else 0)


# Each pair agrees at most points, and often not at all of them.
_LIKE = {
    sp.sign: lambda a: a / Abs(a),
    Abs: lambda a: a * sp.sign(a),
    sp.Heaviside: lambda a, _: (1 + sp.sign(a)) / 2,
    sp.floor: lambda a: sp.ceiling(a) - 1,
    sp.ceiling: lambda a: -sp.floor(-a),
    sp.frac: lambda a: 1 - sp.frac(-a),
    sp.Mod: lambda a, b: b * sp.frac(a / b),
    sp.sinc: lambda a: sp.sin(a) / a,
    sp.cot: lambda a: 1 / sp.tan(a),
    sp.acot: lambda a: sp.atan(1 / a),
    sp.atan: lambda a: sp.acot(1 / a),
    sp.atan2: lambda a, b: sp.atan(a / b),
    sp.asin: lambda a: sp.pi / 2 - sp.acos(a),
    sp.log: lambda a: sp.log(a**2) / 2,
    sp.gamma: lambda a: sp.gamma(a + 1) / a,
    sp.loggamma: lambda a: sp.log(sp.gamma(a)),
    sp.erfc: lambda a: 1 - sp.erf(a),
}
_TARGETS = (sp.log, sp.exp, Piecewise, sp.Heaviside, sp.sign, Abs, sp.floor, sp.gamma, sp.sin, sp.atan, sp.erf)


def respelled(rng, e):
    """Another way to write e, which may differ from it at single points or outside the real domain."""
    present = [function for function in _LIKE if e.has(function)]
    if present and rng.random() < 0.7:
        function = rng.choice(present)
        return e.replace(function, _LIKE[function])
    for target in rng.sample(_TARGETS, 4):
        other = e.rewrite(target).doit()
        if other != e and all(part.func in MEANINGS or part.is_Piecewise for part in other.atoms(sp.Function)):
            return other
    return sp.expand(e, force=True)
