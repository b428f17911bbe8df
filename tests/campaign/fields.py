"""Claims about the paper's fields. The judge's field, its boundaries and its matrices are made here from the facets."""

from itertools import combinations

import sympy as sp

import simplex_sym as ss

from . import residuals
from .case import Call
from .evaluation import total, value
from .expressions import BUDGET, K, changed, f, for_the_prover, g, h, number, p, smooth
from .judge import Claim

u = sp.Symbol("u", real=True)
ODD = [
    f(u),
    f(u),
    g(u),
    u,
    u**3,
    u - K * u**3,
    p * f(u) + u,
    f(g(u)),
    f(2 * u),
    u**2 * g(u),
    u * (u**2 - 1) * (u**2 - 4),
]
NOT_ODD = [h(u), u**2, f(u) + 1, f(u - K), u + u**2 / 10**20, f(u) * g(u), u + u**2 * (u**2 - 1) * (u**2 - 4)]
OTHER_ODD = [sp.sin(u), -K * sp.tanh(u), u / (1 + u**2), u * abs(u), sp.sin(u - K) + sp.sin(K) * sp.cos(u), sp.sign(u)]
OTHER_NOT_ODD = [sp.cos(u), sp.sin(u - sp.Rational(1, 3)), abs(u), sp.exp(u) - 1, sp.Max(u, -7)]


def _parity(listed):
    return (-1) ** sum(a > b for a, b in combinations(listed, 2))


class Field:
    """A random field on a complex that the permutation `sigma` keeps."""

    def __init__(self, rng, is_odd):
        vertices = list(range(1, rng.randint(4, 5) + 1))
        self.sigma = dict(zip(vertices, rng.sample(vertices, len(vertices)), strict=True))
        self.facets = [(v,) for v in vertices]
        for size in (rng.choice((3, 3, 3, 4)), rng.choice((2, 3))):
            facet = tuple(sorted(rng.sample(vertices, size)))
            while facet not in self.facets:
                self.facets.append(facet)
                facet = tuple(sorted(map(self.sigma.get, facet)))
        self.d = rng.choice((0, 1, 1, 1, 2))
        self.lower, self.cells, self.upper = (
            sorted({face for facet in self.facets for face in combinations(facet, size) if face})
            for size in (self.d, self.d + 1, self.d + 2)
        )
        self.is_plain = rng.random() < 0.75
        odd, not_odd = (ODD, NOT_ODD) if self.is_plain else (OTHER_ODD, OTHER_NOT_ODD)
        sizes = {"internal": len(self.cells), "down": len(self.lower), "up": len(self.upper)}
        names = [name for name, size in sizes.items() if size and rng.random() < 0.7] or ["internal"]
        self.couplings = {name: [rng.choice(odd)] * sizes[name] for name in names}
        if not is_odd:
            name, phi = rng.choice(names), rng.choice(not_odd + odd[:2])
            self.couplings[name] = [phi] * sizes[name] if phi in not_odd else [phi + u, *self.couplings[name][1:]]
        self.variables = list(sp.symbols(f"x:{len(self.cells)}", real=True))

    def for_the_prover(self):
        given = {
            name: ss.Map(F[0], [for_the_prover(e) for e in F[1]])
            if isinstance(F, tuple)
            else list(map({phi: sp.Lambda(u, for_the_prover(phi)) for phi in F}.get, F))
            for name, F in self.couplings.items()
        }
        return ss.VectorField(ss.SimplicialComplex(self.facets), self.d, **given, variables=self.variables)

    def incidences(self, name, labels=None):
        """For each argument of a coupling, the places of the states in it and their signs."""

        def sign(face, simplex):
            if not set(face) < set(simplex):
                return 0
            (extra,) = set(simplex) - set(face)
            return (-1) ** sorted(simplex, key=labels and labels.get).index(extra)

        if name == "internal":
            return [{i: 1} for i in range(len(self.cells))]
        pairs = (
            [[(face, cell) for cell in self.cells] for face in self.lower]
            if name == "down"
            else [[(cell, simplex) for cell in self.cells] for simplex in self.upper]
        )
        return [{i: sign(*pair) for i, pair in enumerate(row) if sign(*pair)} for row in pairs]

    def for_the_judge(self, labels=None):
        terms = [(self.incidences(name, labels), F) for name, F in self.couplings.items()]

        def field(point, values):
            entries = [[] for _ in point]
            for rows, F in terms:
                arguments = [total([sign * point[i] for i, sign in row.items()]) for row in rows]
                if isinstance(F, tuple):
                    images = residuals.formulas(*F)(arguments, values)
                else:
                    images = [value(phi, values | {u: a}) for phi, a in zip(F, arguments, strict=True)]
                for row, image in zip(rows, images, strict=True):
                    for i, sign in row.items():
                        entries[i].append(sign * image)
            return list(map(total, entries))

        return field

    def symmetry(self):
        S = sp.zeros(len(self.cells))
        for j, cell in enumerate(self.cells):
            image = [self.sigma[v] for v in cell]
            S[self.cells.index(tuple(sorted(image))), j] = _parity(image)
        return S

    def claim(self, prove, meaning):
        is_componentwise = self.is_plain and not any(isinstance(F, tuple) for F in self.couplings.values())
        symbols = [*self.variables, K, p]
        return Claim(prove, symbols=symbols, is_componentwise=is_componentwise, **meaning)


def _with_one_entry_changed(rng, M):
    M = M.copy()
    M[rng.choice(sorted(M.todok()))] *= rng.choice((-1, -1, 2))
    return M


def conjugacy(rng):
    change = rng.choice(("none", "none", "coupling", "matrix", "matrix"))
    G = Field(rng, change != "coupling")
    labels = dict(zip(G.sigma, rng.sample(range(1, 10), len(G.sigma)), strict=True))
    T = sp.diag(*(_parity([labels[v] for v in cell]) for cell in G.cells))
    T = _with_one_entry_changed(rng, T) if change == "matrix" else T
    return G.claim(
        Call(f"ss.prove_conjugate(G, G.relabel({labels}), T, budget={BUDGET})", G=G.for_the_prover(), T=T),
        residuals.conjugacy(G.for_the_judge(), G.for_the_judge(labels), T, G.variables),
    )


def symmetry(rng):
    change = rng.choice(("none", "none", "coupling", "matrix", "matrix"))
    G = Field(rng, change != "coupling")
    S = rng.choice((1, 1, -1)) * G.symmetry()
    S = _with_one_entry_changed(rng, S) if change == "matrix" else S
    return G.claim(
        Call(f"ss.prove_equivariant(G, S, budget={BUDGET})", G=G.for_the_prover(), S=S),
        residuals.conjugacy(G.for_the_judge(), G.for_the_judge(), S, G.variables),
    )


def invariance(rng):
    change = rng.choice(("none", "coupling", "space", "space"))
    G = Field(rng, change != "coupling")
    size = len(G.cells)
    columns = (rng.choice((1, -1)) * G.symmetry() - sp.eye(size)).nullspace()
    if rng.random() < 0.25:  # The image of a boundary holds the term that it carries.
        rows = G.incidences(rng.choice(list(G.couplings)))
        columns = [sp.Matrix([row.get(i, 0) for i in range(size)]) for row in rows]
    W = sp.Matrix.hstack(*columns or [sp.zeros(size, 1)])
    if change == "space":
        W[rng.randrange(size), rng.randrange(W.cols)] += rng.choice((1, -2))
    return G.claim(
        Call(f"ss.prove_invariant(G, W, budget={BUDGET})", G=G.for_the_prover(), W=W),
        residuals.invariance(G.for_the_judge(), W, G.variables),
    )


def exactness(rng):
    G = Field(rng, rng.random() < 0.5)
    if not G.is_plain:  # At a jump there is no Jacobian for the judge to take.
        G.couplings = {name: [phi.replace(sp.sign, sp.atan) for phi in F] for name, F in G.couplings.items()}
    name, size = rng.choice([(name, len(F)) for name, F in (("down", G.lower), ("up", G.upper)) if F])
    if rng.random() < 0.8 and size > 1:
        v = sp.symbols(f"v:{size}", real=True)
        some = rng.sample(v, min(size, 3))
        V = number(rng) * some[0] * smooth(rng, some, 1, (sp.sin, sp.cos)) * some[1]
        entries = [V.diff(s) for s in v]
        if rng.random() < 0.75:
            place = v.index(some[0])
            entries[place] = changed(rng, entries[place], some[1:])
        G.couplings[name] = (v, entries)
    return G.claim(
        Call(f"ss.prove_exact(G, budget={BUDGET})", G=G.for_the_prover()),
        residuals.exactness(G.for_the_judge(), G.variables),
    )
