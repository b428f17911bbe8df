"""Cases for `prove_exact`, `potential` and `Trajectory.potential`, judged by integrals of the field along segments."""

import math
from contextlib import suppress
from itertools import pairwise

import sympy as sp

from . import formulas, systems
from .case import BUDGET, Case
from .evaluation import slope, total
from .judge import Claim, fault_of
from .meanings import NoValue, Unsure
from .paths import Path, Trace, rough

n = sp.Symbol("n", integer=True, positive=True)
# SymPy's integrator takes seconds on the others.
INTEGRABLE = [*formulas.ROUGH, sp.Pow, sp.Pow, sp.Pow, sp.exp, sp.log, sp.sin, sp.tan, sp.tanh, sp.atan]


def _work(G, start, end):
    """The integral of G along a segment that keeps clear of poles, or None if it does not."""
    step = [b - a for a, b in zip(start, end, strict=True)]

    def along(s, trace):
        point = [a + s * d for a, d in zip(start, step, strict=True)]
        return sum(g * d for g, d in zip(G.rough(point, trace), step, strict=True))

    with suppress(Unsure, NoValue):
        if (path := Path(along, 0, 1)).is_clear:
            return path.integral()
    return None


def _loop(centre, size):
    """A quadrilateral round the centre, of which no side lies along a jump."""
    corners = [(0.83, 0.71), (-0.67, 0.93), (-0.77, -0.59), (0.61, -0.87), (0.83, 0.71)]
    return [[float(c) + size * d for c, d in zip(centre, corner, strict=True)] for corner in corners]


def circulation_in(G, centre):
    """A complaint if G has circulation round the centre or beside it."""
    is_judged = False
    for loop in (_loop(centre, 1), _loop(centre, 0.4), _loop([centre[0] + 0.7, centre[1] + 0.2], 0.15)):
        works = []
        for side in pairwise(loop):
            works.append(_work(G, *side))
            if works[-1] is None:
                break
        else:
            if abs(sum(works)) > 1e-5 * (1 + max(map(abs, works))):
                return f"the field has the circulation {sum(works):.6g} round {loop[:-1]}"
            is_judged = True
            break
    if not is_judged:
        raise Unsure
    return None


def fault_in_potential(G, points, height):
    """What is wrong with a potential whose value at the k-th point is `height(k)`, if anything."""
    heights, is_judged = {}, False
    for k, point in enumerate(points):
        trace = Trace()
        try:
            G.rough(point, trace)
        except (NoValue, Unsure):
            continue
        try:
            if trace.gap > 0.03:
                heights[k] = height(k)
        except NoValue:
            return f"the potential has no value at {point}, where the field has one"
        except Unsure:
            continue
    for k in heights:
        if k + 1 in heights and (work := _work(G, points[k], points[k + 1])) is not None:
            rise, is_judged = heights[k + 1] - heights[k], True
            if abs(rise - work) > 1e-6 * (1 + abs(work)) + 1e-8 * abs(heights[k]):
                return f"from {points[k]} to {points[k + 1]} the potential rises by {rise:.9g}, not by {work:.9g}"
    if not is_judged:
        raise Unsure
    return None


def _planar(rng, functions=formulas.FUNCTIONS):
    """A field with a symmetric Jacobian, or nearly, which may have circulation or jumps; and its centre."""
    (x, y), centre = formulas.variables(rng, 2), [formulas.centre(rng), sp.S(rng.choice((0, 0, 1)))]
    s, t = x - centre[0], y - centre[1]
    r, k = s**2 + rng.choice((1, 1, 4)) * t**2, formulas.factor(rng)

    def any_of(argument):
        return formulas.drawn(lambda: formulas.aimed(rng, argument, functions))

    def step(argument):
        return rng.choice((sp.sign, sp.Heaviside, sp.floor, lambda a: a / abs(a)))(argument)

    main = rng.choice(
        (
            *[lambda: (-k * t / r, k * s / r)] * 3,
            lambda: ((s - t) / (s**2 + t**2), (s + t) / (s**2 + t**2)),
            lambda: (r.diff(x) / r, r.diff(y) / r),
            lambda: (e := any_of(s - t), rng.choice((-e, -e, e))),
            lambda: (step(t), rng.choice((0, step(s)))),
            lambda: (abs(t), s * step(t)),
            lambda: (any_of(s), any_of(t)),
        )
    )()
    harmless = rng.choice(
        (lambda: (0, 0), lambda: (t, s), lambda: (0, y**n), lambda: (any_of(s), 0), lambda: (0, any_of(t + 3)))
    )()
    G = systems.of_map([x, y], [sp.S(a) + b for a, b in zip(main, harmless, strict=True)])
    return G, centre


def _with_a_power(G):
    return systems.System(G.code, G.given, G.variables, G.summands, {n: sp.S(2)})


def exactness(rng):
    G, centre = _planar(rng)

    def curl(values):
        x, y = (values[v] for v in G.variables)
        across = slope(lambda s: G([x, s], values)[0], y, True), -slope(lambda s: G([s, y], values)[1], x, True)
        return [total(across)]

    def judge(proof):
        if proof.status == "proved":
            return circulation_in(_with_a_power(G), centre)
        return fault_of(proof.counterexample, Claim(None, curl, [n], variables=G.variables))

    return Case(G.call(f"ss.prove_exact({{G}}, budget={BUDGET})"), judge)


def _on_a_line(rng):
    """A gradient field, and points on both sides of its centre."""
    functions = rng.choice((INTEGRABLE, INTEGRABLE, formulas.FUNCTIONS))
    offsets = [-2.31, -0.83, -0.29, 0.37, 0.79, 1.87]
    if rng.random() < 0.7:
        G, (c,) = systems.scalar(rng, functions)
        return G, [[float(c) + offset] for offset in offsets]
    (u,) = formulas.variables(rng, 1)
    G = systems.of_field(rng.choice(systems.SHAPES[:3]), u, [formulas.formula(rng, u, functions)])
    return G, [[offset, 0.0, 0.0][: len(G.variables)] for offset in offsets]


def potential(rng):
    if rng.random() < 0.2:
        G, centre = _planar(rng, INTEGRABLE)
        G, points = _with_a_power(G), _loop(centre, 1)
    else:
        G, points = _on_a_line(rng)

    def judge(V):
        def height(k):
            return rough(V, dict(zip(G.variables, points[k], strict=True)) | {n: 2.0}, Trace())

        return fault_in_potential(G, points, height)

    return Case(G.call("ss.potential({G})"), judge)


def potential_of_a_run(rng):
    G, points = _on_a_line(rng)
    points.append([rng.choice((5.3, 40.3, 500.3)), *points[-1][1:]])

    def is_defined(point):
        with suppress(NoValue, Unsure):
            return max(map(abs, G.rough(point, Trace()))) < 1e9
        return False

    if len(states := list(filter(is_defined, points))) < 2:
        return potential_of_a_run(rng)

    def judge(heights):
        def height(k):
            if not math.isfinite(heights[k]):
                raise NoValue
            return float(heights[k])

        return fault_in_potential(G, states, height)

    code = "ss.Trajectory({G}, np.arange(len(states), dtype=float), np.array(states)).potential()"
    return Case(G.call(code, states=states), judge)
