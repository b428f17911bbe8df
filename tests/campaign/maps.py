"""Claims about maps in coordinates, whose matrices may be irrational or hold a parameter."""

import sympy as sp

import simplex_sym as ss

from . import residuals
from .case import Call
from .expressions import BUDGET, K, changed, f, for_the_prover, g, h, k, number, p, smooth, x, y, z
from .judge import Claim

FUNCTIONS = (f, g, h, sp.sin, sp.exp, sp.Abs)


def _matrix(rng, size):
    """An invertible matrix and its inverse."""
    M = sp.diag(*(rng.choice((1, 1, -1, 2, sp.Rational(1, 3), sp.sqrt(2), p, K)) for _ in range(size)))
    inverse = sp.diag(*(1 / entry for entry in M.diagonal()))
    for _ in range(rng.choice((1, 1, 2))):
        shear = sp.zeros(size)
        shear[tuple(rng.sample(range(size), 2))] = rng.choice((number(rng), number(rng), 1, sp.sqrt(3), K))
        M, inverse = M * (sp.eye(size) + shear), (sp.eye(size) - shear) * inverse
    return M, inverse


def _start(rng):
    variables = [x, y, z][: rng.choice((2, 2, 3))]
    return variables, sp.Matrix([smooth(rng, [*variables, *variables, K], 1, FUNCTIONS) for _ in variables])


def _at(entries, variables, point):
    return entries.xreplace(dict(zip(variables, point, strict=True)))


def _perhaps_changed(rng, entries, variables, chance=0.5):
    entries = list(entries)
    if rng.random() < chance:
        place = rng.randrange(len(entries))
        entries[place] = changed(rng, entries[place], variables)
    return entries


def _both(variables, entries):
    return ss.Map(variables, [for_the_prover(e) for e in entries]), residuals.formulas(variables, entries)


def conjugacy(rng):
    variables, entries = _start(rng)
    M, inverse = _matrix(rng, len(variables))
    others = list(sp.symbols("y x z")[: len(variables)])  # They are matched by position, whatever their names.
    pushed = _perhaps_changed(rng, M * _at(entries, variables, inverse * sp.Matrix(others)), others)
    (G, judged_G), (H, judged_H) = _both(variables, entries), _both(others, pushed)
    meaning = residuals.conjugacy(judged_G, judged_H, M, variables)
    return Claim(
        Call(f"ss.prove_conjugate(G, H, M, budget={BUDGET})", G=G, H=H, M=M), symbols=[*variables, K, p], **meaning
    )


def symmetry(rng):
    variables, entries = _start(rng)
    S, order = sp.eye(len(variables)), rng.choice((2, 2, 3, 4))
    c, s = sp.cos(2 * sp.pi / order), sp.sin(2 * sp.pi / order)
    S[:2, :2] = sp.Matrix([[0, p], [1 / p, 0]] if order == 2 and rng.random() < 0.5 else [[c, -s], [s, c]])
    orbit = (S ** (order - i) * _at(entries, variables, S**i * sp.Matrix(variables)) for i in range(1, order))
    G, judged = _both(variables, _perhaps_changed(rng, sum(orbit, entries), variables, 0.6))
    meaning = residuals.conjugacy(judged, judged, S, variables)
    return Claim(Call(f"ss.prove_equivariant(G, S, budget={BUDGET})", G=G, S=S), symbols=[*variables, K, p], **meaning)


def invariance(rng):
    variables, entries = _start(rng)
    M, inverse = _matrix(rng, len(variables))
    entries[-1] *= rng.choice((f, sp.sin, sp.Abs))(variables[-1])
    pushed = M * _at(entries, variables, inverse * sp.Matrix(variables))
    G, judged = _both(variables, _perhaps_changed(rng, pushed, variables, 0.65))
    W = M[:, :-1]
    meaning = residuals.invariance(judged, W, variables)
    return Claim(Call(f"ss.prove_invariant(G, W, budget={BUDGET})", G=G, W=W), symbols=[*variables, K, p], **meaning)


def exactness(rng):
    variables, _ = _start(rng)
    A, B = (smooth(rng, [*variables, *variables, K], 1, FUNCTIONS[:-1]) for _ in range(2))
    V = rng.choice((A * B, A * B, f(A) * y, k(A, x), sp.sqrt(1 + A**2), sp.log(x**2 + y**2) + A))
    entries = _perhaps_changed(rng, [sp.Derivative(V, v) for v in variables], variables, 0.7)
    G, judged = _both(variables, entries)
    meaning = residuals.exactness(judged, variables)
    return Claim(Call(f"ss.prove_exact(G, budget={BUDGET})", G=G), symbols=[*variables, K, p], **meaning)
