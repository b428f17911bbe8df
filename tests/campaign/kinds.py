"""The kinds of cases, and which of them a seed gets."""

import random

from . import edges, equilibria, expressions, fields, flows, gradients, maps, values


def _of_claims(make):
    return lambda rng: make(rng).case()


# Each kind has its generator and its share of the seeds, which is small if it is slow.
KINDS = {
    "symbolic/expressions": (_of_claims(expressions.equality), 20),
    "symbolic/fields/conjugacy": (_of_claims(fields.conjugacy), 15),
    "symbolic/fields/symmetry": (_of_claims(fields.symmetry), 15),
    "symbolic/fields/invariance": (_of_claims(fields.invariance), 15),
    "symbolic/fields/exactness": (_of_claims(fields.exactness), 4),
    "symbolic/maps/conjugacy": (_of_claims(maps.conjugacy), 2),
    "symbolic/maps/symmetry": (_of_claims(maps.symmetry), 2),
    "symbolic/maps/invariance": (_of_claims(maps.invariance), 2),
    "symbolic/maps/exactness": (_of_claims(maps.exactness), 2),
    "known/identity": (edges.identity, 55),
    "known/derivative": (edges.derivative, 15),
    "known/floats": (edges.floats, 50),
    "known/short-budget": (edges.short_budget, 50),
    "known/symmetry": (edges.symmetry, 50),
    "known/conjugacy": (edges.conjugacy, 20),
    "known/invariance": (edges.invariance, 20),
    "gradient/exactness": (gradients.exactness, 7),
    "gradient/potential": (gradients.potential, 4),
    "gradient/trajectory": (gradients.potential_of_a_run, 4),
    "equilibria/inertia": (equilibria.inertia, 140),
    "equilibria/fixed-points": (equilibria.fixed_points, 8),
    "values/exact": (values.exact_value, 235),
    "values/floats": (values.float_values, 170),
    "values/jacobian": (values.float_jacobian, 30),
    "simulate/floats": (flows.in_floats, 20),
    "simulate/digits": (flows.in_digits, 25),
    "simulate/linear": (flows.linear, 20),
}


def kind_of(seed):
    return random.Random(f"kind {seed}").choices(list(KINDS), [share for _, share in KINDS.values()])[0]


def case_of(seed):
    return KINDS[kind_of(seed)][0](random.Random(seed))
