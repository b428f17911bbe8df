"""Claims about any known function, which are often true but for single points or the outside of the real domain."""

import sympy as sp
from sympy import Eq, Piecewise, Rational

from . import formulas, residuals, systems
from .case import BUDGET, Call
from .evaluation import total, value
from .expressions import p
from .formulas import OFFSETS, aimed, drawn, formula, respelled
from .judge import Claim

INVERSES = [(getattr(sp, name), getattr(sp, "a" + name)) for name in ("sin", "cos", "tan", "cot", "sec", "csc")]
INVERSES += [(getattr(sp, f"{f.__name__}h"), getattr(sp, f"{g.__name__}h")) for f, g in INVERSES]
INVERSES += [(sp.exp, sp.log), (sp.erf, sp.erfinv), (lambda a: a * sp.exp(a), sp.LambertW)]


def _start(rng):
    (x,), c = formulas.variables(rng, 1, may_be_plain=False), formulas.centre(rng)
    return x, c, x - c


def _equality(left, right, x, c):
    return Claim(
        Call(f"ss.prove_equal(left, right, budget={BUDGET})", left=left, right=right),
        lambda values: [total([value(left, values), -value(right, values)])],
        [x],
        points=[{x: c + offset} for offset in OFFSETS],
    )


def _sides(rng, x, c):
    t, k = x - c, formulas.factor(rng)
    e = rng.choice((aimed, formula))(rng, t)
    # SymPy does not see that these are x and its mirror image, so it leaves the functions to the prover.
    same, mirrored = (x + 1) ** 2 - x**2 - x - 1, 2 * c + x * (x - 1) - x**2
    outer, inner = rng.sample(rng.choice(INVERSES), 2)
    return rng.choice(
        (
            *[lambda: (e, respelled(rng, e))] * 4,
            *[lambda: (e.xreplace({x: mirrored}), rng.choice((1, -1)) * e)] * 2,
            lambda: (e.xreplace({x: mirrored}), e.xreplace({x: 2 * c - x})),
            lambda: (e, e.xreplace({x: same})),
            lambda: (e.xreplace({x: same + rng.choice((1, 2, sp.pi))}), e + rng.choice((0, 1))),
            lambda: (e, Piecewise((rng.choice((0, k, e.subs(x, c))), Eq(x, c)), (e, True))),
            lambda: (e * rng.choice((sp.sign(t) ** 2, sp.Heaviside(t) + sp.Heaviside(-t), t / sp.Abs(t))), e),
            lambda: (outer(inner(t)), rng.choice((t, sp.Abs(t)))),
        )
    )()


def identity(rng):
    x, c, _ = _start(rng)
    return _equality(*drawn(lambda: _sides(rng, x, c)), x, c).case()


def derivative(rng):
    x, c, t = _start(rng)

    def sides():
        e = base = formula(rng, t, rng.choice((formulas.FUNCTIONS, formulas.ROUGH)))
        if rng.random() < 0.4:  # The same function, with a piece for one point.
            base = rng.choice((e, formulas.factor(rng) * t, t**2 + t, sp.sin(t)))
            e = Piecewise((base.subs(x, c), Eq(x, c)), (base, True))
        formal = rng.choice((e, base)).diff(x).replace(sp.DiracDelta, lambda *_: sp.S.Zero)
        formal = formal.replace(lambda part: isinstance(part, sp.Derivative | sp.Subs), lambda _: sp.S.Zero)
        return sp.Derivative(e, x), formal + rng.choice((0, 0, 0, 1 - sp.sign(t) ** 2, t))

    return _equality(*drawn(sides), x, c).case()


def floats(rng):
    """A formula with a Python float, against the same with the decimal that Python shows, or with fewer digits."""
    x, c, t = _start(rng)
    number = rng.choice((0.5, 0.1, 0.25, 2.0, 1e-3, 0.1 + 0.2, 1 / 3, rng.random(), rng.uniform(-9, 9)))
    shown = rng.choice((repr(number), repr(number), f"{number:.15g}"))
    k = sp.Dummy(real=True)

    def sides():
        function = rng.choice((sp.exp, sp.log, sp.Pow, rng.choice(formulas.FUNCTIONS)))
        e = rng.choice(
            (lambda: k * aimed(rng, t), lambda: formulas.call(rng, function, rng.choice((t + k, k * t)), t))
        )()
        return e.xreplace({k: sp.Float(number)}), e.xreplace({k: Rational(shown)})

    left, right = drawn(sides)
    claim = _equality(left, right, x, c)
    # A float that SymPy has rounded to a short decimal, as it does 0.1 + 0.2 − 2, shows no trace of that.
    is_rounded = shown == repr(number) and any(len(repr(float(k))) > 14 for k in left.atoms(sp.Float))

    def judge(proof):
        if proof.status == "refuted" and is_rounded and "float" not in proof.reason.lower():
            return "refuted by the rounding of a float, which the reason does not name"
        return claim.fault_in(proof)

    return claim.case()._replace(judge=judge)


def _about_maps(rng, call, meaning, point):
    variables = meaning["variables"]
    points = [dict(zip(variables, moved, strict=True)) for moved in systems.around(rng, point, len(OFFSETS))]
    return Claim(call, symbols=[*variables, p], points=points, **meaning).case()


def _nearly_odd(rng, u):
    def make():
        function = rng.choice(formulas.FUNCTIONS)
        return rng.choice(
            (
                *[lambda: formulas.call(rng, function, rng.choice((u, u, 2 * u, u**3, 1 / u, p * u)), u)] * 3,
                lambda: formulas.call(rng, function, (1 + u) / (1 - u), u),
                lambda: sp.log(rng.choice(((p + u) / (p - u), (1 + u) / (1 - u), u + sp.sqrt(u**2 + factor)))),
                lambda: rng.choice((u, sp.sign(u))) * formulas.call(rng, function, rng.choice((u, u**2, abs(u))), u),
                lambda: (e := aimed(rng, u)) - e.xreplace({u: -u}),
                lambda: (e := aimed(rng, u)) - respelled(rng, e.xreplace({u: -u})),
                lambda: formula(rng, u),
            )
        )()

    factor = rng.choice((1, 1, -1, 2))
    return drawn(make)


def symmetry(rng):
    """The swap on an edge, or x ↦ −x on a line: each is a symmetry if the formula is odd."""
    (u,) = formulas.variables(rng, 1)
    phi = _nearly_odd(rng, u)
    if rng.random() < 0.7:
        G, S = systems.of_field((systems.EDGE, 0, "up"), u, [phi]), sp.Matrix([[0, 1], [1, 0]])
    else:
        G, S = systems.of_map([u], [phi]), sp.Matrix([[-1]])
    call = G.call(f"ss.prove_equivariant({{G}}, S, budget={BUDGET})", S=S)
    return _about_maps(rng, call, residuals.conjugacy(G, G, S, G.variables), [sp.S.Zero] * S.rows)


def conjugacy(rng):
    x, c, t = _start(rng)
    M = sp.Matrix([[rng.choice((1, 1, -1, 2, -sp.S.Half))]])

    def sides():
        e = formula(rng, t)
        return M[0] * (respelled(rng, e) if rng.random() < 0.6 else e).xreplace({x: x / M[0]}), e

    H, G = (systems.of_map([x], [e]) for e in drawn(sides))
    call = G.call(f"ss.prove_conjugate({{G}}, ss.Map(variables, other), M, budget={BUDGET})", other=H.given["rhs"], M=M)
    return _about_maps(rng, call, residuals.conjugacy(G, H, M, [x]), [c])


def invariance(rng):
    """A line on which the argument of a formula is 0, or on which two arguments are opposite."""
    x, y = formulas.variables(rng, 2)
    if rng.random() < 0.5:
        G = systems.of_field(([(1, 2), (2, 3)], 0, "up"), x, [_nearly_odd(rng, x)])
        W = sp.Matrix(rng.choice(([1, 1, 1], [1, 0, -1], [[1, 0], [0, 1], [1, 0]])))
    else:
        G, W = systems.of_map([x, y], [y - x, formula(rng, y) * rng.choice((1, x, y))]), sp.Matrix([1, 0])
    call = G.call(f"ss.prove_invariant({{G}}, W, budget={BUDGET})", W=W)
    return _about_maps(rng, call, residuals.invariance(G, W, G.variables), [sp.S.Zero] * W.rows)


def short_budget(rng):
    """A claim whose budget is likely to run out while SymPy or FLINT works out a constant at its own precision."""
    x, c, t = _start(rng)

    def constant():
        function = rng.choice((sp.gamma, sp.erf, sp.zeta, sp.Si, rng.choice(formulas.FUNCTIONS)))
        return formulas.call(rng, function, x, x).subs(x, sp.sqrt(rng.randint(2, 999)) / rng.choice((1, 10)))

    e, factor = drawn(lambda: (rng.choice((sp.Abs, sp.sign, sp.sqrt))(t - constant()), constant()))
    G, S = systems.of_map([x], [e]), sp.Matrix([[factor]])
    call = G.call(f"ss.prove_equivariant({{G}}, S, budget={rng.choice((0.002, 0.005, 0.01))})", S=S)
    return _about_maps(rng, call, residuals.conjugacy(G, G, S, [x]), [c])
