"""Section 7: relabelling carries invariant spaces along, and balance is the same as invariance."""

import itertools
import random
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from ..dynamics.coupling import terms_of
from ..dynamics.field import VectorField
from ..dynamics.wording import Claim, couplings_text
from ..errors import HypothesisError, UndecidedError
from ..expressions.balls import enclosure
from ..expressions.functions import OddFunction, U
from ..expressions.maps import Map
from ..expressions.terms import Componentwise, Term
from ..matrices import linalg
from ..matrices.scalars import expression
from ..proofs.candidates import integers, random_point
from ..proofs.identities import prove_matrices, prove_numbers
from ..proofs.proof import Proof, prove_all
from ..proofs.prover import decide, prove_maps
from ..proofs.sentence import Sentence
from ..proofs.two_sides import MapSides
from ..synchrony import fixed_space, is_balanced
from ..synchrony.closure import closure
from ..synchrony.coupling_classes import pattern_of
from ..synchrony.pattern import Entries
from ..synchrony.search.network import Network, balanced
from ..synchrony.vectors import Vector, all_colorings, canonical, ties
from ..text import brief, count
from .hypotheses import with_hypothesis
from .setting import Permutation, Setting, Side

_MOST_SIMPLICES_FOR_ALL, _MOST_SIMPLICES_FOR_CLOSURES = 5, 300
_GENERATORS, _SPACES_CARRIED, _RELABELLINGS_CARRYING = 3, 3, 6


def _invariance(G: Map, vector: Vector) -> MapSides:
    """G(E x) and E G(E x), where E copies the first state of each color to the others."""
    n = len(vector)
    rows = {i: {i: linalg.ONE} for i, color in enumerate(vector) if color}
    rows |= {j: {i: sign * linalg.ONE} for i, j, sign in ties(vector) if i != j}
    E = linalg.sparse(rows, (n, n))
    on_space = G.between(None, E, G.variables)
    onto = Map.of_terms(G.variables, n, [Term(linalg.identity(n), (U,) * n, E)])
    return MapSides(on_space, on_space.between(E, None, G.variables), onto)


def _likely_balanced(s: Setting, network: Network | None) -> list[Vector]:
    """Fixed spaces, a constant, a boundary and a coboundary, and the smallest balanced spaces around these."""
    X, d, n = s.X, s.d, s.G.shape[0]
    seeds = [(0,) * n, tuple(range(1, n + 1)), (1,) * n]
    with suppress(HypothesisError):  # Where vertices do not determine the cells, there are no symmetries to try.
        for sigma in s.symmetries[:_GENERATORS]:
            seeds += fixed_space(X, sigma, d).vector, fixed_space(X, (), d, negated=sigma).vector
    for A in (X.sparse_boundary(d), X.sparse_boundary(d + 1).transpose()):
        for row in itertools.islice(linalg.rows_of(A).values(), 1):
            seeds.append(canonical(int(row.get(i, 0)) for i in range(n)))
    if network is not None and n <= _MOST_SIMPLICES_FOR_CLOSURES:
        seeds += [closure(network, [seed]) for seed in seeds]
    return list(dict.fromkeys(seeds))


def _sample(s: Setting, network: Network) -> list[Vector]:
    """Colorings that are likely to be balanced, each also with one simplex changed, and some drawn at random."""
    rng, n = random.Random(0), network.size
    vectors = _likely_balanced(s, network)
    for vector in list(vectors):
        i, j = rng.sample(range(n), 2)
        vectors.append(canonical((*vector[:i], -vector[j] or n + 1, *vector[i + 1 :])))
    vectors += (canonical(rng.randint(-k, k) for _ in range(n)) for k in (1, 2, n))
    return list(dict.fromkeys(vectors))


def _invariant_spaces(s: Setting, G: Map) -> list[Vector]:
    """A few spaces, neither zero nor everything, on which G's terms cancel so that they are plainly invariant."""
    network, n, found = None, G.shape[0], list[Vector]()
    with suppress(HypothesisError):
        network = pattern_of(s.G).network
    for vector in _likely_balanced(s, network):
        if len(found) < _SPACES_CARRIED and 0 < max(vector) < n and (network is None or balanced(network, vector)):
            with suppress(UndecidedError):
                if next(_invariance(G, vector).differences(), None) is None:
                    found.append(vector)
    return found


def lemma_7_1(s: Setting) -> Proof:
    """W ↦ T_σ W maps the invariant spaces of G onto those of G̃: its hypothesis, and its conclusion on a few spaces."""
    G, x, n = s.field(), s.G.variables, s.G.shape[0]
    spaces = _invariant_spaces(s, G)
    some = random.Random(0).sample(s.relabellings, min(len(s.relabellings), _RELABELLINGS_CARRYING))

    def carried(sigma: Permutation, vector: Vector) -> Proof:
        rows = linalg.rows_of(s.T(sigma, s.d))
        image = canonical(sum(int(sign) * vector[j] for j, sign in rows.get(i, {}).items()) for i in range(n))
        template = f"$G̃$ keeps the image of the space of ${brief(vector)}$, which $G$ keeps, for $σ = %s$"
        claim = Claim("invariance", template, sigma=sigma, G=G, coloring=vector)
        return decide(claim, lambda: _invariance(s.relabelled_field(sigma), image))

    def steps() -> Iterator[Proof]:
        yield from itertools.starmap(carried, itertools.product(some, spaces))
        for sigma in s.relabellings:
            T, relabelled = s.T(sigma, s.d), s.relabelled_field(sigma)
            yield prove_matrices(Claim("equality", "$T T = I$ for $σ = %s$", sigma=sigma), T * T, linalg.identity(n))
            claim = Claim("conjugacy", "$T G T = G̃$ for $σ = %s$", sigma=sigma, G=G, H=relabelled, M=T)
            yield prove_maps(claim, G.between(T, T, x), relabelled)

    template = (
        "$G̃$ is the push-forward of $G$ by $T_σ$, which therefore carries the invariant spaces of $G$ onto those of "
        "$G̃$, with %s, for %s"
    )
    if spaces:
        template += f"; also shown directly for {count(len(spaces), 'anti-synchrony space')} under {len(some)} of these"
    claim = Claim("conjugacy", template, couplings_text(s.G), s.relabellings_text, G=s.G, sigmas=s.relabellings)
    return with_hypothesis(prove_all(claim, steps()), s.G)


def _at_some_weights(G: Map) -> list[tuple[int, Entries, Entries]]:
    """The number, row and column of each summand of one term, for rational values of its weights if there are any.

    An irrational entry is a ball around it. Balls compare as unequal only if they certainly are.
    """
    point = random_point(sp.ordered(G.parameters), integers(1000), random.Random(0)) or {}
    (term,) = G.terms

    def numbers(row: Entries) -> Entries:
        return {j: x if isinstance(x, sp.QQ.dtype) else enclosure(expression(x), point) for j, x in row.items()}

    summands = [(t, numbers(term.forms(t)[0]), numbers(column)) for t, column in term.summands()]
    return [] if any(x is None for _, *rows in summands for row in rows for x in row.values()) else summands


class _OneTerm:
    """The down or the up term alone, with a fresh odd function for each class of the user's partition."""

    def __init__(self, s: Setting, side: Side) -> None:
        given = side.F.functions if isinstance(side.F, Componentwise) else (None,) * side.L.shape[1]
        numbers: dict[object, int] = {}
        self.classes = [numbers.setdefault(phi, len(numbers) + 1) for phi in given]
        fresh = {k: OddFunction(f"f{k}")(U) for k in numbers.values()}
        F = Componentwise(tuple(fresh[k] for k in self.classes))
        self.name = side.name
        # Balance is counted on the complex. Invariance is decided on the matrices of the setting.
        self.counted = VectorField(s.X, s.d, **{side.name: F}, variables=s.G.variables)
        self.network = pattern_of(self.counted).network
        self.G = Map.of_terms(s.G.variables, s.G.shape[0], terms_of(F, side.L, side.adjoint))
        self.summands = _at_some_weights(self.G)

    def leaves(self, vector: Vector) -> bool:
        """Whether f_k(u) = k u³ + u⁵ takes one integer point out of the space: a counterexample that costs little."""
        x, y = [color**5 + 3 * color for color in vector], [0] * len(vector)
        for t, row, column in self.summands:
            u = sum(a * x[j] for j, a in row.items())
            for j, b in column.items():
                y[j] += b * (self.classes[t] * u**3 + u**5)
        return any(y[i] != sign * y[j] for i, j, sign in ties(vector))

    def agrees(self, vector: Vector, counts_agree: bool) -> Proof:
        subject = f"the coloring ${brief(vector)}$"
        neither = Proof(Sentence(f"{subject} is neither {self.name}-balanced nor invariant"), "proved")
        if not counts_agree and self.leaves(vector):
            return neither
        balance = f", which is {self.name}-balanced," * counts_agree
        claim: str = Claim("invariance", f"{subject}{balance} is invariant", G=self.G, coloring=vector)
        invariant = decide(claim, lambda: _invariance(self.G, vector))
        if counts_agree:
            return invariant
        if invariant.status != "proved":
            return neither if invariant.status == "refuted" else invariant
        failure = is_balanced(self.counted, vector)
        signs = [
            1 if vector[self.counted.complex.cells(self.counted.dim).index(e)] > 0 else -1 for e in failure.simplices
        ]
        left, right, *_ = *(sign * number for sign, number in zip(signs, failure.counts, strict=True)), 0
        claim = Sentence(f"{subject}, which is invariant, is {self.name}-balanced")
        return replace(prove_numbers(claim, left, right), reason=failure.reason)


def theorem_7_7(s: Setting) -> Proof | None:
    """Balanced if and only if invariant. One side counts induced colors, and the other looks only at the field."""
    n, parts, cases = s.G.shape[0], [], list[tuple[_OneTerm, Vector, bool]]()
    for side in s.sides:
        if side.F is None:
            continue
        term = _OneTerm(s, side)
        vectors = all_colorings(n) if n <= _MOST_SIMPLICES_FOR_ALL else _sample(s, term.network)
        verdicts = [balanced(term.network, vector) for vector in vectors]
        cases += ((term, vector, verdict) for vector, verdict in zip(vectors, verdicts, strict=True))
        which = f"all {len(vectors)}" if n <= _MOST_SIMPLICES_FOR_ALL else f"a seeded sample of {len(vectors)}"
        parts.append(
            f"for the {side.name} term with {count(max(term.classes), 'class', 'classes')}, on {which} colorings "
            f"({sum(verdicts)} balanced, {len(vectors) - sum(verdicts)} not)"
        )
    if not parts:
        return None
    claim = (
        "a coloring is balanced if and only if its space is invariant under one term alone, with a fresh odd function "
        f"for each class of its partition: {', and '.join(parts)}"
    )
    return prove_all(claim, (term.agrees(vector, verdict) for term, vector, verdict in cases))


STATEMENTS: dict[str, Callable[[Setting], Proof | None]] = {"Lemma 7.1": lemma_7_1, "Theorem 7.7": theorem_7_7}
