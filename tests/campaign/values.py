"""Cases for the values of a field: exact ones, and those of `lambdify_field` with its Jacobian."""

import numpy as np
import sympy as sp

from . import systems
from .case import Case, confirmed
from .equilibria import jacobian
from .evaluation import value
from .meanings import NotReal, NoValue, Unsure, mp
from .paths import Trace


def _first_fault(fault_at, points, answers):
    """The first complaint at any of the points. It is unsure only if it is so at each."""
    is_judged = False
    for point, answer in zip(points, answers, strict=True):
        try:
            if fault := fault_at(point, answer):
                return f"at {point} {fault}"
            is_judged = True
        except Unsure:
            continue
    if not is_judged:
        raise Unsure
    return None


def fault_in_exact_value(G, point, answer):
    try:
        right = G([value(x, {}) for x in point])
    except NoValue:
        raise Unsure from None
    if max(map(abs, right)) > 1e25:  # It may be a pole that rounding has hidden.
        raise Unsure
    try:
        if all(abs(value(a, {}) - b) < 1e-40 * (1 + abs(b)) for a, b in zip(answer, right, strict=True)):
            return None
    except NoValue:
        pass
    return f"the value is {[mp.nstr(x, 9) for x in right]}"


def exact_value(rng):
    G, point = rng.choice((systems.coupled, systems.any_system))(rng)
    point = systems.around(rng, point, 2)[rng.random() < 0.4]
    return Case(G.call("{G}(point)", point=point), confirmed(lambda answer: fault_in_exact_value(G, point, answer)))


def _is_on_a_break(G, point):
    """Whether a tiny move changes a piece, or comes close to a pole or an end of the domain."""
    traces = []
    for side in (0, 1e-7, -1e-7):
        traces.append(Trace())
        try:
            G.rough([x + side * 1.3**i for i, x in enumerate(point)], traces[-1])
        except NoValue:
            traces[-1].pieces = None
    return any(trace.pieces != traces[0].pieces or trace.gap < 1e-5 for trace in traces)


def _has_exact_arguments(G):
    """Whether floats give the argument of each function without rounding, at a point with few binary digits."""
    parts = [part for e, _, _ in G.summands for part in e.atoms(sp.Function, sp.Max, sp.Min, sp.Pow)]
    arguments = [a for part in parts if not part.is_Piecewise for a in (part.args[:1] if part.is_Pow else part.args)]
    return all(a.is_polynomial() and not a.atoms(sp.Function, sp.NumberSymbol) for a in arguments) and not any(
        e.has(sp.Piecewise) and e.atoms(sp.NumberSymbol) for e, _, _ in G.summands
    )


def _differ(numbers, right, tolerance):
    right = np.array(right, float)
    if not abs(right).max() < 1e8:
        raise Unsure
    return not (abs(numbers - right) <= tolerance * (1 + abs(right).max())).all()


def fault_in_floats(G, point, numbers):
    is_on_a_break = _is_on_a_break(G, point)
    if is_on_a_break and not _has_exact_arguments(G):
        raise Unsure
    try:
        right = G(list(map(mp.mpf, point)))
    except NoValue as cause:
        if is_on_a_break or not isinstance(cause, NotReal):  # Floats may give a limit, such as π/2 for atan(1/0).
            raise Unsure from None
        if not np.isfinite(numbers).all():
            return None
        try:
            whole = G(list(map(mp.mpf, point)), real=False)  # A part that is not real may be multiplied by 0.
        except NoValue:
            whole = [mp.j]
        if any(map(mp.im, whole)):
            return "the field is not real, but gets a value"
        right = list(map(mp.re, whole))
    return f"the value is {list(map(float, right))}" if _differ(numbers, right, 1e-8) else None


def fault_in_jacobian(G, point, numbers):
    if _is_on_a_break(G, point) and not (np.isfinite(numbers).all() and _has_exact_arguments(G)):
        raise Unsure
    try:
        right = jacobian(G, list(map(mp.mpf, point)))
    except NoValue:
        raise Unsure from None
    if not _differ(numbers, right, 1e-6):
        return None
    with mp.workprec(mp.prec * 3 // 2):
        if _differ(np.array(jacobian(G, list(map(mp.mpf, point))), float), right, 1e-7):
            raise Unsure
    return f"the Jacobian is {np.array(right, float).tolist()}"


def _in_floats(rng, method, fault_at, count):
    G, point = systems.any_system(rng)
    points = [list(map(float, moved)) for moved in systems.around(rng, point, count)]
    call = G.call(f"[fun{method}(0, x) for fun in [ss.lambdify_field({{G}})] for x in points]", points=points)
    return Case(call, confirmed(lambda answers: _first_fault(lambda *pair: fault_at(G, *pair), points, answers)))


def float_values(rng):
    return _in_floats(rng, "", fault_in_floats, 6)


def float_jacobian(rng):
    return _in_floats(rng, ".jacobian", fault_in_jacobian, 4)
