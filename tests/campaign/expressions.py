"""Claims that two expressions are equal: an identity inside a random expression, with or without one small change.

They are written in plain SymPy functions, for the judge. Only `for_the_prover` makes f and g odd.
"""

import sympy as sp
from sympy import Abs, Max, Min, Piecewise, Rational, cos, cosh, exp, log, pi, sign, sin, sinh, sqrt, tan, tanh

import simplex_sym as ss

from .case import Call
from .evaluation import total, value
from .judge import Claim

BUDGET = 30
# Capitals, as SymPy's cache takes two `Subs` for equal when their points print alike.
f, g, h, k = map(sp.Function, "FGhk")
x, y, z, t, K = sp.symbols("x y z t K", real=True)
p, n, w = sp.Symbol("p", positive=True), sp.Symbol("n", integer=True), sp.Symbol("w")


def for_the_prover(e, evaluate=True):
    """e with odd functions, and with its derivatives taken as a user would take them, or left as they are."""
    if not e.args:
        return e
    if isinstance(e, sp.Derivative) and evaluate:
        return for_the_prover(e.expr).diff(*e.variables)
    if isinstance(e, sp.Subs) and evaluate:
        return for_the_prover(e.expr).subs(e.variables[0], for_the_prover(e.point[0]))
    function = ss.OddFunction(e.func.__name__.lower()) if e.func in (f, g) else e.func
    return function(*(for_the_prover(argument, evaluate) for argument in e.args))


def number(rng):
    return rng.choice((-1, 1)) * Rational(rng.choice((1, 1, 2, 3, 5)), rng.choice((1, 1, 1, 2, 3)))


def smooth(rng, leaves, depth, functions=(f, f, g, sin, cos, tanh)):
    """A random expression that is real and smooth."""
    if depth == 0:
        first, second = rng.choice(leaves), rng.choice(leaves)
        return rng.choice((first, first, number(rng) * first, first + number(rng), 2 * first - second))
    A, B = smooth(rng, leaves, depth - 1, functions), smooth(rng, leaves, rng.randrange(depth), functions)
    call = rng.choice(functions)
    return rng.choice((lambda: 2 * A + B, lambda: A * B, lambda: call(A), lambda: call(A), lambda: A / (1 + B**2)))()


def at(e, point, order=1):
    """The derivative by t of an expression, at a point."""
    return sp.Subs(sp.Derivative(e, (t, order)), t, point)


def D(e, *variables):
    return sp.Derivative(e, *variables)


IDENTITIES = {
    "odd functions": [
        lambda A, B: (f(A - B), -f(B - A)),
        lambda A, B: (f(K * (A - B)), -f(K * B - K * A)),
        lambda A, B: (f(g(A - B) + A), -f(g(B - A) - A)),
        lambda A, B: (f(A * g(-B)) * g(A), f(A * g(B)) * g(-A)),
        lambda A, B: (f((A - B) ** 3), -f((B - A) * (A**2 - 2 * A * B + B**2))),
        lambda A, B: (f(f(f(-A))) + B, B - f(f(f(A)))),
        lambda A, B: (h(f(A - B) ** 2), h(f(B - A) ** 2)),
        lambda A, B: (k(A * (B + 1), f(-B)), k(A * B + A, -f(B))),
    ],
    "derivatives": [
        lambda A, B: (at(f(t), A - B), at(f(t), B - A)),
        lambda A, B: (at(g(t), A, 2), -at(g(t), -A, 2)),
        lambda A, B: (D(f(A * x), x), at(f(t), -A * x) * (A + x * D(A, x))),
        lambda A, B: (D(h(A + x) * B, x), at(h(t), A + x) * (D(A, x) + 1) * B + h(A + x) * D(B, x)),
        lambda A, B: (D(f(x * y + A), x, y), -D(f(-x * y - A), y, x)),
        lambda A, B: (D(k(x, x) + A, x), at(k(t, x), x) + at(k(x, t), x) + D(A, x)),
        lambda A, B: (at(k(t, 2 * t), A), at(k(t, 2 * A), A) + 2 * at(k(A, t), 2 * A)),
        lambda A, B: (at(f(t) * g(t), 0, 2) + A, 2 * at(f(t), 0) * at(g(t), 0) + A),
    ],
    "fractions": [
        lambda A, B: (1 / (A + 1) + 1 / (B + 2), (A + B + 3) / (A * B + 2 * A + B + 2)),
        lambda A, B: ((A**2 - z**2) / (A - z), A + z),
        lambda A, B: (f(A / (z - B)), -f(A / (B - z))),
        lambda A, B: (g(1 / x + A), -g((-1 - A * x) / x)),
        lambda A, B: ((A + B) ** 3 / w, (A**3 + 3 * A * B * (A + B) + B**3) / w),
        lambda A, B: (sp.Sum(A * t**2 + f(t * x), (t, -1, 2)), 6 * A + f(2 * x)),
    ],
    "roots": [
        lambda A, B: (sqrt(A**2 + 2 * A + 1), Abs(A + 1)),
        lambda A, B: (1 / (sqrt(A**2 + 1) + A), sqrt(A**2 + 1) - A),
        lambda A, B: ((sqrt(A) + B) ** 2, A + 2 * B * sqrt(A) + B**2),
        lambda A, B: (sqrt(p * A**2 + p), sqrt(p) * sqrt(A**2 + 1)),
        lambda A, B: (sqrt(3 + 2 * sqrt(2)) * A, A + sqrt(2) * A),
        lambda A, B: ((w ** Rational(1, 3) + A) * (w ** Rational(2, 3) - A * w ** Rational(1, 3) + A**2), w + A**3),
        lambda A, B: (p ** (A + 1) * 4**B, p * p**A * 2 ** (2 * B)),
        lambda A, B: (log(p * A**2 + p), log(p) + log(A**2 + 1)),
    ],
    "absolute values": [
        lambda A, B: (Abs(A * B + A), Abs(A) * Abs(B + 1)),
        lambda A, B: (sign(A) * Abs(A), A),
        lambda A, B: (f(Abs(A)), sign(A) * f(A)),
        lambda A, B: (Max(x, B) + Min(x, B), x + B),
        lambda A, B: (Piecewise((A, x > 1), (-A, x < 1), (0, True)), A * sign(x - 1)),
        lambda A, B: (Max(y, 0) * A, y * A * sp.Heaviside(y)),
        lambda A, B: (Abs(Abs(A) + A), Abs(A) + A),
        lambda A, B: (Min(Max(x, -1), 1), (Abs(x + 1) - Abs(x - 1)) / 2),
    ],
    "trigonometry": [
        lambda A, B: (sin(A + B), sin(A) * cos(B) + cos(A) * sin(B)),
        lambda A, B: (cos(2 * A), 1 - 2 * sin(A) ** 2),
        lambda A, B: (tan(A) * (1 + cos(2 * A)), sin(2 * A)),
        lambda A, B: (2 * sin(A + pi / 3), sin(A) + sqrt(3) * cos(A)),
        lambda A, B: (cosh(A) ** 2 - sinh(A) ** 2 + B, B + 1),
        lambda A, B: (tanh(A), (exp(2 * A) - 1) / (exp(2 * A) + 1)),
        lambda A, B: (A * (cos(pi / 7) - cos(2 * pi / 7) + cos(3 * pi / 7)), A / 2),
        lambda A, B: (sin(A + 2 * pi * n) * cos(B) * 2, sin(A + B) + sin(A - B)),
    ],
    # Each holds for easy functions, at easy points, or on one side of a branch cut.
    "traps": [
        lambda A, B: (sqrt(A**2), A),
        lambda A, B: (sqrt(A * B), sqrt(A) * sqrt(B)),
        lambda A, B: (log(A * B), log(A) + log(B)),
        lambda A, B: (log(A**2), 2 * log(A)),
        lambda A, B: ((A**3) ** Rational(1, 3), A),
        lambda A, B: (sqrt(1 / A), 1 / sqrt(A)),
        lambda A, B: (sp.atan(tan(A)), A),
        lambda A, B: (sqrt(1 - cos(A) ** 2), sin(A)),
        lambda A, B: (sign(x - y) ** 2 * A, A),
        lambda A, B: (Abs(A + B), Abs(A) + Abs(B)),
        lambda A, B: (f(A * B) * f(1), f(A) * f(B)),
        lambda A, B: (f(g(A)), g(f(A))),
        lambda A, B: (h(A - B), -h(B - A)),
        lambda A, B: (at(f(t), A, 2), at(f(t), -A, 2)),
        lambda A, B: (at(k(t, A), A), at(k(A, t), A)),
        lambda A, B: (sin(pi * x) + A, A),
    ],
}

SURROUNDINGS = [
    lambda e, C: e,
    lambda e, C: e,
    lambda e, C: C * e + C,
    lambda e, C: f(e),
    lambda e, C: g(C - e) * C,
    lambda e, C: h(e) + C,
    lambda e, C: sin(e),
    lambda e, C: C / (2 + e**2),
]


def changed(rng, e, symbols):
    """e with one small change."""
    s, other = rng.choice(symbols), rng.choice(symbols)
    if rng.random() < 0.35 or e.has(sp.Derivative, sp.Sum, Piecewise):
        hidden = s * (s**2 - 1) * (s**2 - 4) * (s**2 - 9)
        return e + rng.choice((s / 10**25, hidden, f(s * other) * f(1) - f(s) * f(other), s * other, sin(pi * s)))
    if not e.args or rng.random() < 0.25:
        return rng.choice((-e, e + 1, 2 * e, e + s))
    place = 0 if e.is_Pow else rng.randrange(len(e.args))
    return e.func(*(changed(rng, a, symbols) if i == place else a for i, a in enumerate(e.args)))


def equality(rng):
    kind = rng.choice(list(IDENTITIES))
    leaves = [x, x, y, y, z, K, p]
    A, B, C = (smooth(rng, leaves, rng.choice(depths)) for depths in ((0, 1, 1, 2), (0, 0, 1), (0, 1)))
    if kind == "absolute values":  # SymPy compares only what it knows to be real.
        B = smooth(rng, leaves, 1, (sin, cos))
    left, right = map(sp.sympify, rng.choice(IDENTITIES[kind])(A, B))
    if kind != "traps" and rng.random() < 0.42:
        right = changed(rng, right, [x, y, z])
    surround, evaluate = rng.choice(SURROUNDINGS), rng.random() < 0.7
    sides = [surround(side, C) for side in (left, right)]
    given = [for_the_prover(side, evaluate) for side in sides]
    if any(side.has(sp.nan, sp.zoo) for side in (*sides, *given)):
        return equality(rng)
    return Claim(
        Call(f"ss.prove_equal(*sides, budget={BUDGET})", sides=given),
        lambda values: [total([value(sides[0], values), -value(sides[1], values)])],
        [x, y, z, K, p, n, w],
        as_given=lambda values: [total([value(given[0], values), -value(given[1], values)])],
    )
