"""Random systems in the notation of chains, and their values by dense matrices."""

import numpy as np
import sympy as sp
from hypothesis import strategies as st

import simplex_sym as ss
from simplex_sym.dynamics.chains import Boundary, Mean, Operation, cells_of

f, g, F, H = map(ss.OddFunction, "fgFH")
h, e = sp.Function("h"), sp.Function("e")


def _operation(draw, X, d, inside, signs):
    """An expression on the d-cells that is a boundary or coboundary of inside(k), or None if there is no such k."""
    steps = [k for k in (d - 1, d + 1) if 0 <= k <= X.dim]
    if not steps or (operand := inside(k := draw(st.sampled_from(steps)))) is None or cells_of(operand) is None:
        return None
    return (ss.boundary if k > d else ss.coboundary)(operand, signed=draw(st.sampled_from(signs)))


def _data(draw, X, d, values):
    listed = draw(st.lists(st.sampled_from(values), min_size=X.f_vector[d], max_size=X.f_vector[d]))
    return ss.chain(X, d, "c" + "_".join(map(str, [d, *map(values.index, listed)])), values=listed)


def _states(draw, X, dims=None):
    dims = dims or draw(st.lists(st.integers(0, X.dim), min_size=1, max_size=3))
    return [ss.chain(X, d, name) for d, name in zip(dims, "uvw", strict=False)]


@st.composite
def systems(draw, X, time):
    """Systems of known functions, with all that the notation has."""
    states = _states(draw, X)

    def expression(d, depth):
        own = [u for u in states if u.dim == d]
        kind = draw(
            st.sampled_from(
                ["state", "data"]
                if depth == 0
                else ["state", "op", "op", "op", "sum", "product", "call", "mean", "time"]
            )
        )
        if kind == "op" and (found := _operation(draw, X, d, lambda k: expression(k, depth - 1), [True, True, False])):
            return found
        if kind in ("sum", "product"):
            a, b = expression(d, depth - 1), expression(d, depth - 1)
            return a * b if kind == "product" else draw(st.sampled_from([1, -2, sp.sqrt(2)])) * a + b
        if kind == "call":
            return draw(st.sampled_from([sp.sin, sp.tanh, lambda x: x**2, lambda x: sp.cos(2 * x)]))(
                expression(d, depth - 1)
            )
        if kind == "mean" and cells_of(inside := expression(draw(st.integers(0, X.dim)), depth - 1)) is not None:
            return ss.mean(inside)
        if kind == "time":
            return (1 + time) * expression(d, depth - 1)
        return draw(st.sampled_from(own)) if own and kind != "data" else _data(draw, X, d, [1, -1, 2, sp.sqrt(3), time])

    return ss.system({u: expression(u.dim, 4) + expression(u.dim, 3) for u in states}, time=time)


def by_matrices(G, x, t):
    """G at the time t, computed from its formulas with dense matrices of floats."""
    X, ends = G.complex, np.cumsum([G.complex.f_vector[u.dim] for u in G.chains])
    known = dict(zip(G.chains, np.split(x, ends[:-1]), strict=True))

    def value(part):
        if isinstance(part, ss.Chain):
            return known[part] if part.values is None else np.array([value(c) for c in part.values])
        if not isinstance(part, Operation):
            if not part.args:
                return t if part == G.time else float(part)
            symbols = sp.symbols(f"a:{len(part.args)}")
            return sp.lambdify(symbols, part.func(*symbols))(*map(value, part.args))
        d = part.source.dim
        y, w = value(part.operand) * np.ones(X.f_vector[d]), np.array(X.weights(d), float)
        if isinstance(part, Mean):
            return w @ y / w.sum()
        A = np.array(X.boundary(d) if isinstance(part, Boundary) else X.boundary(d + 1).T, float)
        A = A if part.signed else abs(A)
        return A @ (w * y) / np.array(X.weights(d - 1), float) if isinstance(part, Boundary) else A @ y

    return np.concatenate([value(G.formulas[u]) * np.ones(len(known[u])) for u in G.chains])


@st.composite
def sums_of_terms(draw, X, dims):
    """Systems whose functions are all symbolic or linear, so that balanced is the same as invariant."""
    states, signs, a = _states(draw, X, dims), [True, True, True, False], sp.Symbol("a")

    def linear(d, depth=2):
        own = [u for u in states if u.dim == d]
        if depth and not (own and draw(st.booleans())):
            found = _operation(draw, X, d, lambda k: linear(k, depth - 1), signs)
            if found is not None:
                return found + draw(st.sampled_from([0, 0, 0, *own]))
        return draw(st.sampled_from(own)) if own else None

    def call(d):
        y, z = linear(d), linear(d)
        if y is None or z is None:
            return y
        return draw(st.sampled_from([f(y), f(y), f(2 * y), g(y), F(y, z), H(y, -z), h(y), e(y) + e(-y), y, y]))

    def term(d):
        kind = draw(st.sampled_from(["call", "call", "outer", "outer", "outer", "scaled", "constant"]))
        if kind == "constant":
            return _data(draw, X, d, [0, 1, -1, a])
        found = call(d) if kind == "call" else _operation(draw, X, d, call, signs)
        factor = _data(draw, X, d, [0, 1, -1, a]) if kind == "scaled" else draw(st.sampled_from([1, 1, -1, 2, a]))
        return 0 if found is None else factor * found

    return ss.system({u: sum(term(u.dim) for _ in range(draw(st.integers(1, 2)))) for u in states})
