"""Cases for `simulate`. A scalar flow is judged by the time ∫ dx/g(x), and a linear one by the matrix exponential."""

import math

import sympy as sp

from . import formulas, systems
from .case import Case
from .meanings import NoValue, Unsure, mp, sign
from .paths import Path, Trace

METHODS = "DOP853", "RK45", "RK23", "Radau", "BDF", "LSODA"


def fault_in_flow(g, start, time, end, tolerance):
    """What is wrong with `end` as the solution of x′ = g(x, trace) at a positive time, if anything."""

    def with_direction(x, trace):
        speed = g(x, trace)
        trace.pieces.append(sign(speed))
        return speed

    try:
        speed = g(start, trace := Trace())
    except NoValue:
        if Path(g, start - 1e-3, start + 1e-3).breaks:
            raise Unsure from None
        return "it starts outside the real domain"
    if not math.isfinite(end):
        return "its end is not finite"
    if abs(speed) < 1e-3 or trace.gap < 1e-3 or abs(end) > 1e4 or Path(g, start - 1e-6, start + 1e-6).breaks:
        raise Unsure
    direction, slack = sign(speed), tolerance * (1 + abs(end))
    if (end - start) * direction < -slack:
        return "it runs the wrong way"
    if abs(end - start) < 2 * slack:
        raise Unsure
    # The true end must lie between these two.
    before, after = end - direction * slack, end + direction * slack
    path = Path(with_direction, start, before)
    if path.leaves_the_domain():
        return "it runs out of the real domain"
    if path.has_pole(0.3):
        return "it runs through a pole"
    if len(path.breaks) > 1 or (path.breaks and tolerance < 1e-3):
        # A solver may step over a narrow pulse, and loses accuracy at a jump.
        if len(path.breaks) > 1:
            raise Unsure
        return fault_in_flow(g, start, time, end, 1e-3)
    if sign(path.at(before)) != direction:
        return "it passes a point at which the field turns back"
    earliest = path.integral(lambda speed: 1 / speed)
    last = Path(with_direction, before, after)
    if earliest > time * (1 + 10 * tolerance):
        return f"it reaches {end:.9g} only at the time {earliest:.9g}"
    if not last.breaks and (latest := earliest + last.integral(lambda speed: 1 / speed)) < time * (1 - 10 * tolerance):
        return f"it has passed {end:.9g} at the time {latest:.9g}"
    return None


def _pushing(rng, t):
    """A field that keeps its sign, and so carries a solver across a pole where any other would turn it back."""
    A, k = formulas.aimed(rng, t, rng.choice((formulas.FUNCTIONS, formulas.COMMON))), formulas.factor(rng)
    return k * rng.choice((1 + A**2, 1 / A**2, 1 + abs(A) / 1000))


def _in_pieces(rng, t):
    """A formula inside a piece, where a printer has to get its brackets right."""
    A = formulas.aimed(rng, t, rng.choice((formulas.FUNCTIONS, formulas.ROUGH)))
    return sp.Piecewise((formulas.factor(rng) * A ** rng.choice((1, 1, -1)), t > -1), (0, True))


def _scalar_flow(rng, make, options, times, tolerance):
    (x,), c = formulas.variables(rng, 1), formulas.centre(rng)
    G = systems.of_map([x], [formulas.drawn(lambda: rng.choice((make, make, formulas.formula))(rng, x - c))])
    start, time = float(c) + rng.choice((-1, 1)) * rng.choice((0.125, 0.3125, 0.6875, 1.375)), rng.choice(times)
    try:  # Most runs head for the centre, forwards or backwards in time, and few start outside the domain.
        direction = sign(G.rough([start], Trace())[0] * (float(c) - start)) * rng.choice((1, 1, 1, -1)) or 1
    except (NoValue, Unsure):
        if rng.random() < 0.8:
            return _scalar_flow(rng, make, options, times, tolerance)
        direction = 1

    def judge(end):
        try:
            return fault_in_flow(
                lambda x, trace: direction * G.rough([x], trace)[0], start, time, float(end), tolerance
            )
        except NoValue:
            raise Unsure from None

    return Case(G.call(f"ss.simulate({{G}}, [{start}], [0, {direction * time}], {options}).states[-1, 0]"), judge)


def in_floats(rng):
    return _scalar_flow(rng, _pushing, f"method={rng.choice(METHODS)!r}", (0.125, 0.5, 1, 2), 1e-5)


def in_digits(rng):
    return _scalar_flow(rng, _in_pieces, "digits=12", (0.015625, 0.015625, 0.0625, 0.5), 1e-8)


def fault_in_linear_flow(G, start, end, tolerance):
    """What is wrong with `end` as the solution at the time 1/2 of the linear system G, if anything."""
    with mp.workdps(40):
        term = right = list(map(mp.mpf, start))
        for k in range(1, 60):
            term = [x / (2 * k) for x in G(term)]
            right = [x + y for x, y in zip(right, term, strict=True)]
            if max(map(abs, term)) < tolerance / 1000:
                break
        if all(abs(mp.mpf(x) - y) <= tolerance * (1 + abs(y)) for x, y in zip(end, right, strict=True)):
            return None
        return f"the end is {[mp.nstr(x, 25) for x in right]}"


def linear(rng):
    """A linear flow, with a parameter that may be 0 or a cell that takes no part."""
    x, y = formulas.variables(rng, 2)
    if rng.random() < 0.7:
        own, across = (1, -1, -1, -2, sp.E / 2, -sp.pi / 2, 0.1, systems.a), (systems.a, systems.a, 0, 0, 1, -2)
        rhs = [sp.S(rng.choice(own)) * s + rng.choice(across) * t for s, t in ((x, y), (y, x))]
        G = systems.of_map([x, y], rhs, {systems.a: sp.S(rng.choice((0, 0, 1, -0.5)))})
    else:
        G = systems.of_field(rng.choice(systems.SHAPES), x, [formulas.factor(rng) * x / 2, -x][: rng.choice((1, 2))])
    start, digits = [rng.choice((0, 1, 2, -0.5)) for _ in G.variables], rng.choice((None,) * 5 + (20,))
    options = f"digits={digits}" if digits else f"method={rng.choice(METHODS)!r}"
    call = G.call(f"ss.simulate({{G}}, {start}, [0, 0.5], {options}).states[-1]")
    return Case(call, lambda end: fault_in_linear_flow(G, start, end, 1e-18 if digits else 1e-6))
