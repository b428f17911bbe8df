"""The kinds of cases, and which of them a seed gets."""

import random

from . import edges, equilibria, expressions, fields, flows, gradients, maps, values


def _of_claims(make):
    return lambda rng: make(rng).case()


# Each kind has its generator and its share of the seeds, which is small if it is slow.
KINDS = {
    "symbolic/expressions": (_of_claims(expressions.equality), 60),
    "symbolic/fields/conjugacy": (_of_claims(fields.conjugacy), 15),
    "symbolic/fields/symmetry": (_of_claims(fields.symmetry), 15),
    "symbolic/fields/invariance": (_of_claims(fields.invariance), 15),
    "symbolic/fields/exactness": (_of_claims(fields.exactness), 10),
    "symbolic/maps/conjugacy": (_of_claims(maps.conjugacy), 4),
    "symbolic/maps/symmetry": (_of_claims(maps.symmetry), 4),
    "symbolic/maps/invariance": (_of_claims(maps.invariance), 4),
    "symbolic/maps/exactness": (_of_claims(maps.exactness), 4),
    "known/identity": (edges.identity, 100),
    "known/derivative": (edges.derivative, 40),
    "known/floats": (edges.floats, 30),
    "known/short-budget": (edges.short_budget, 15),
    "known/symmetry": (edges.symmetry, 100),
    "known/conjugacy": (edges.conjugacy, 40),
    "known/invariance": (edges.invariance, 40),
    "gradient/exactness": (gradients.exactness, 12),
    "gradient/potential": (gradients.potential, 8),
    "gradient/trajectory": (gradients.potential_of_a_run, 6),
    "equilibria/inertia": (equilibria.inertia, 160),
    "equilibria/fixed-points": (equilibria.fixed_points, 15),
    "values/exact": (values.exact_value, 90),
    "values/floats": (values.float_values, 100),
    "values/jacobian": (values.float_jacobian, 50),
    "simulate/floats": (flows.in_floats, 30),
    "simulate/digits": (flows.in_digits, 6),
    "simulate/linear": (flows.linear, 20),
}


def kind_of(seed):
    return random.Random(f"kind {seed}").choices(list(KINDS), [share for _, share in KINDS.values()])[0]


def case_of(seed):
    return KINDS[kind_of(seed)][0](random.Random(seed))
