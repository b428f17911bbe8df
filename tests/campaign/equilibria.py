"""Cases for `inertia` and `fixed_points`, judged by difference quotients and by roots that are found numerically."""

import sympy as sp

from . import formulas, systems
from .case import BUDGET, Case, confirmed
from .evaluation import REAL, real_roots, slope, total, value
from .meanings import NotReal, NoValue, Unsure, mp


def jacobian(G, point, may_be_one_sided=False):
    """The rows of true partial derivatives."""
    known = {}

    def moved(j, s):
        key = (*point[:j], s, *point[j + 1 :])
        if key not in known:
            known[key] = G(list(key))
        return known[key]

    places = range(len(point))
    return [[slope(lambda s, i=i, j=j: moved(j, s)[i], point[j], may_be_one_sided) for j in places] for i in places]


def _counts(numbers):
    """How many of `numbers()` are positive, zero and negative. A zero is what shrinks as the precision grows."""
    rough = sorted(numbers())
    with mp.workprec(mp.prec * 3 // 2):
        fine = sorted(numbers())
    signs = []
    for a, b in zip(rough, fine, strict=True):
        if b and abs(a - b) < abs(b) / 100:
            signs.append(mp.sign(b))
        elif abs(b) <= abs(a) / 10 or abs(b) < mp.sqrt(mp.eps):
            signs.append(0)
        else:
            raise Unsure
    return signs.count(1), signs.count(0), signs.count(-1)


def _cancels_if_real(e):
    """A map's variables are real, and then SymPy writes conjugate(x)²/x as x, just as it writes x²/x."""
    real = e.xreplace({s: sp.Dummy(real=True) for s in e.free_symbols if not s.is_real})
    before, after = (sum(bool(power.exp.is_negative) for power in form.atoms(sp.Pow)) for form in (e, real))
    return after < before


def _is_real_as_a_whole(G, point):
    """A part that is not real may be multiplied by 0, as in Heaviside(x)·√x left of 0."""
    nearby = ([value(x, {}) + side * mp.mpf(2) ** -30 * 1.3**i for i, x in enumerate(point)] for side in (-1, 0, 1))
    try:
        return not any(mp.im(entry) for x in nearby for entry in G(x, real=False))
    except NoValue:
        return False


def fault_in_inertia(G, point, counts):
    def real_parts():
        J = jacobian(G, [value(x, {}) for x in point], may_be_one_sided=True)
        return J[0] if len(J) == 1 else list(map(mp.re, mp.eig(mp.matrix(J), right=False)))

    try:
        right = _counts(real_parts)
    except NoValue as cause:
        is_switched_off = isinstance(cause, NotReal) and _is_real_as_a_whole(G, point)
        if is_switched_off or any(_cancels_if_real(formula) for formula, _, _ in G.summands):
            raise Unsure from None
        return "the field has no derivative there"
    except RuntimeError:  # The eigenvalues did not converge.
        raise Unsure from None
    return None if tuple(counts) == right else f"the inertia is {right}"


def inertia(rng):
    G, point = systems.any_system(rng)
    point = systems.around(rng, point, 2)[rng.random() < 0.35]
    call = G.call(f"ss.inertia({{G}}, point, budget={BUDGET})", point=point)
    return Case(call, confirmed(lambda counts: fault_in_inertia(G, point, counts)))


def _factor(rng):
    """The coefficients of a polynomial with no repeated root."""
    k, degree = formulas.factor(rng), rng.choice((3, 4, 5, 7, 12, 17, 18, 21, 24))
    near = 1 + sp.Rational(1, 10 ** rng.choice((3, 20)))
    sparse = [1, *[0] * (degree - 2), rng.choice((1, -1, 2, -3)), rng.choice((1, -1))]
    return rng.choice(([1, 0], [1, k], [1, k], [1, -near], [1, 0, 2 * k], [1, 1, k], [1, sp.sqrt(2)], sparse, sparse))


def fault_in_fixed_points(u, phi, factors, found):
    """What is wrong with the fixed points on an edge, if the zeros of φ are among the roots of the `factors`."""

    def at(z):
        return value(phi, {u: z, REAL: True})

    def zeros():
        listed = []
        for z in sorted(z for row in factors for z in real_roots([value(sp.S(c), {}) for c in row])):
            try:
                if not at(z) and not (listed and not total([z, -listed[-1]])):
                    listed.append(z)
            except NoValue:
                continue
        return listed

    right, found = zeros(), sorted(found, key=lambda fixed: value(fixed.zero[0], {}))
    if len(found) != len(right):
        return f"the zeros are {[mp.nstr(z, 8) for z in right]}"
    for k, (z, fixed) in enumerate(zip(right, found, strict=True)):
        x = [value(entry, {}) for entry in fixed.point]
        if total([value(fixed.zero[0], {}), -z]) or total([x[1], -x[0], -z]) or total(x):
            return f"{fixed} does not belong to the zero {mp.nstr(z, 8)}"
        try:
            counts = _counts(lambda k=k: [slope(at, zeros()[k])])
        except NoValue:  # A rational function is smooth at its zeros, but a pole can be nearer than the judge's step.
            raise Unsure from None
        if tuple(fixed.inertia) != counts:
            return f"the inertia at the zero {mp.nstr(z, 8)} is {counts}"
    return None


def fixed_points(rng):
    u, factors = sp.Symbol("u", real=True), [_factor(rng) for _ in range(rng.choice((1, 1, 1, 2, 2, 3)))]
    polynomials = [sp.Add(*(c * u**k for k, c in enumerate(row[::-1]))) for row in factors]
    top = formulas.factor(rng) * sp.Mul(*(e ** rng.choice((1, 1, 1, 2, 3)) for e in polynomials))
    bottom = rng.choice((1, 1, 1, 1 + u**2, u - 1, polynomials[0], sp.expand(polynomials[-1] * (u + 2))))
    phi = (sp.expand(top) if rng.random() < 0.6 else top) / bottom
    if not phi.has(u):
        return fixed_points(rng)
    call = systems.of_field((systems.EDGE, 0, "up"), u, [phi]).call("ss.fixed_points({G})")
    return Case(call, confirmed(lambda found: fault_in_fixed_points(u, phi, factors, found)))
