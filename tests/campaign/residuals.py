"""What conjugacy, invariance and exactness mean, for the judge. A field here is a function of a list and the values."""

from .evaluation import quotient, total, value
from .meanings import NoValue, mp


def dot(a, b):
    return total([s * t for s, t in zip(a, b, strict=True) if s and t])


def minus(a, b):
    return [total([s, -t]) for s, t in zip(a, b, strict=True)]


def _numbers(M, values):
    return [[value(entry, values) if entry else 0 for entry in row] for row in M.tolist()]


def _rejection(vector, orthogonal):
    for q in orthogonal:
        if c := dot(q, vector):
            c /= dot(q, q)
            vector = minus(vector, [c * s for s in q])
    return vector


def _orthogonal(vectors):
    basis = []
    for vector in vectors:
        if any(rest := _rejection(vector, basis)):
            basis.append(rest)
    return basis


def formulas(variables, entries):
    return lambda point, values: [value(e, values | dict(zip(variables, point, strict=True))) for e in entries]


def conjugacy(G, H, M, variables):
    def residual(values):
        rows, point = _numbers(M, values), [values[v] for v in variables]
        if M.free_symbols and len(_orthogonal(rows)) < len(rows):
            raise NoValue
        image = G(point, values)
        return minus([dot(row, image) for row in rows], H([dot(row, point) for row in rows], values))

    return {"residual": residual, "variables": variables}


def invariance(G, W, variables):
    def across(vector, values):
        return _rejection(vector, _orthogonal(_numbers(W.T, values)))

    def place(values):
        point = [values[v] for v in variables]
        return values | dict(zip(variables, minus(point, across(point, values)), strict=True))

    def residual(values):
        return across(G([values[v] for v in variables], values), values)

    return {"residual": residual, "place": place, "variables": variables}


def exactness(G, variables):
    """a·Jb − b·Ja for two directions with no rational relation, which is zero only if the Jacobian J is symmetric."""

    def residual(values):
        point = [values[v] for v in variables]
        a, b = ([mp.sin(mp.mpf(i + shift) ** 3) for i in range(len(point))] for shift in (1, 40))

        def along(u, v):
            return quotient(lambda s: dot(u, G([c + s * d for c, d in zip(point, v, strict=True)], values)), 0)

        return [along(a, b) - along(b, a)]

    return {"residual": residual, "variables": variables}
