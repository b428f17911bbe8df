"""Small maps and fields made of random formulas, each written once for the package and once for the judges."""

from itertools import combinations

import sympy as sp

from . import formulas
from .case import Call
from .evaluation import REAL, total, value
from .paths import rough

a = sp.Symbol("a", real=True)
EDGE = [(1, 2)]
# The facets, the dimension and the term. Several have a cell that takes no part in the term.
SHAPES = [
    (EDGE, 0, "up"),
    ([(1, 2), (3,)], 0, "up"),
    ([(1, 2), (3,)], 1, "down"),
    ([(1, 2), (2, 3)], 0, "up"),
    ([(1, 2), (2, 3), (4,)], 1, "down"),
    ([(1, 2, 3), (3, 4)], 1, "up"),
]


class System:
    """`code` builds it from `given`. Its entries are sums of signs times formulas, each at its own arguments.

    A summand is a formula, the linear form that each of its symbols stands for, and its sign in each entry.
    """

    def __init__(self, code, given, variables, summands, parameters=None):
        self.code, self.given, self.variables, self.summands = code, given, variables, summands
        self.parameters = parameters or {}

    def call(self, code, **given):
        """A call in which {G} stands for the system."""
        return Call(code.replace("{G}", self.code), **self.given, **given)

    def _entries(self, point, add, evaluate):
        entries = [[] for _ in self.variables]
        for formula, forms, signs in self.summands:
            arguments = {s: add([c * point[i] for i, c in form.items()]) for s, form in forms.items()}
            image = evaluate(formula, arguments)
            for i, sign in signs.items():
                entries[i].append(sign * image)
        return list(map(add, entries))

    def __call__(self, point, values=None, real=True):
        known = (values or {}) | {s: value(x, {}) for s, x in self.parameters.items()} | ({REAL: True} if real else {})
        return self._entries(point, total, lambda e, arguments: value(e, known | arguments))

    def rough(self, point, trace):
        known = {s: float(x) for s, x in self.parameters.items()}
        return self._entries(point, sum, lambda e, arguments: rough(e, known | arguments, trace))


def of_map(variables, rhs, parameters=None):
    """The map, with the values of its `parameters` put in by `subs`."""
    forms = {v: {i: 1} for i, v in enumerate(variables)}
    code, given = "ss.Map(variables, rhs)", {"variables": variables, "rhs": rhs}
    if parameters := {s: x for s, x in (parameters or {}).items() if any(e.has(s) for e in rhs)}:
        code, given = code + ".subs(parameters)", given | {"parameters": parameters}
    return System(code, given, variables, [(e, forms, {i: 1}) for i, e in enumerate(rhs)], parameters)


def _faces(facets, size):
    return sorted({face for facet in facets for face in combinations(facet, size)})


def _incidence(one, other):
    face, simplex = sorted((one, other), key=len)
    extra = set(simplex) - set(face)
    return (-1) ** simplex.index(extra.pop()) if len(extra) == 1 else 0


def of_field(shape, u, couplings):
    """The field L φ(Lᵀx), where the cells take the formulas in `couplings` in turn."""
    facets, d, term = shape
    cells, others = _faces(facets, d + 1), _faces(facets, d + 2 if term == "up" else d)
    listed = [couplings[k % len(couplings)] for k in range(len(others))]
    rows = [{i: sign for i, cell in enumerate(cells) if (sign := _incidence(cell, other))} for other in others]
    variables, functions = list(sp.symbols(f"x:{len(cells)}", real=True)), [sp.Lambda(u, phi) for phi in listed]
    return System(
        f"ss.VectorField(ss.SimplicialComplex({facets}), {d}, {term}=phi, variables=variables)",
        {"phi": functions if len(couplings) > 1 else functions[0], "variables": variables},
        variables,
        [(phi, {u: row}, row) for phi, row in zip(listed, rows, strict=True) if row],
    )


def scalar(rng, functions=formulas.FUNCTIONS):
    """A map in one variable, and the point at which its formula is aimed."""
    (x,), c = formulas.variables(rng, 1), formulas.centre(rng)
    return of_map([x], [formulas.formula(rng, x - c, functions)]), [c]


def planar(rng):
    """A map in two variables, perhaps with a parameter that is set to 0, and the point at which it is aimed."""
    (x, y), c, k = formulas.variables(rng, 2), formulas.centre(rng), formulas.factor(rng)
    first = formulas.formula(rng, rng.choice((x - c, x - c, x - y - c))) + rng.choice((a * y, a * x * y, k * y))
    second = rng.choice((-y, k * (x - c) - y, a * x, a * sp.sin(x) + k * y, k * (x - c)))
    return of_map([x, y], [first, second], {a: sp.S(rng.choice((0, 0, 1, -2)))}), [c, sp.S.Zero]


def coupled(rng):
    """A field on a small complex, and a state at which some arguments of its couplings are 0."""
    (u,) = formulas.variables(rng, 1)
    couplings = [formulas.formula(rng, u)]
    if rng.random() < 0.35:
        functions = rng.choice((formulas.FUNCTIONS, formulas.ROUGH))
        pair = formulas.drawn(lambda: (phi := formulas.aimed(rng, u, functions), formulas.respelled(rng, phi)))
        couplings = [phi for phi in rng.sample(pair, 2) if not phi.has(sp.I)]
    G = of_field(rng.choice(SHAPES), u, couplings)
    return G, [sp.S(rng.choice((0, 1, 1))) for _ in G.variables]


def any_system(rng):
    return rng.choice((scalar, scalar, planar, coupled))(rng)


def around(rng, point, count):
    """The point, and others that differ from it in one coordinate."""
    moved = [(rng.randrange(len(point)), offset) for offset in [0, *rng.sample(formulas.OFFSETS[1:], count - 1)]]
    return [[x + offset if i == place else x for i, x in enumerate(point)] for place, offset in moved]
