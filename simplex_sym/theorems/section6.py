"""Section 6: the symmetries of the complex, with the right signs, are symmetries of the field."""

import itertools
from collections.abc import Callable, Iterator

from ..dynamics.wording import couplings_text
from ..matrices import linalg
from ..proofs.proof import Proof, prove_all, prove_matrices
from ..proofs.prover import prove_maps
from .hypotheses import with_hypothesis
from .setting import Permutation, Setting, named

_MOST_FOR_ALL_PAIRS = 12


def _after(tau: Permutation, sigma: Permutation) -> Permutation:
    return {v: tau[image] for v, image in sigma.items()}


def _pairs(s: Setting) -> tuple[list[tuple[Permutation, Permutation]], str]:
    generators = s.symmetries
    if len(generators) <= _MOST_FOR_ALL_PAIRS:
        return list(itertools.product(generators, generators)), f"{s.symmetries_text}, and the same for τ"
    return list(itertools.pairwise([*generators, generators[0]])), f"{s.symmetries_text}, with τ the next one"


def lemma_6_2(s: Setting) -> Proof:
    """sgn(A_σ(s), τ) sgn(A_s, σ) = sgn(A_s, τσ), for all simplices at once as diagonal matrices."""

    def step(sigma: Permutation, tau: Permutation) -> Proof:
        moved = s.unsigned_S(sigma, s.d)
        left = moved.transpose() * s.T(tau, s.d) * moved * s.T(sigma, s.d)
        return prove_matrices(f"the signs for {named(sigma)}, {named(tau, 'τ')}", left, s.T(_after(tau, sigma), s.d))

    pairs, which = _pairs(s)
    claim = f"sgn(A_σ(s), τ) sgn(A_s, σ) = sgn(A_s, τσ) on every {s.d}-simplex, for {which}"
    return prove_all(claim, itertools.starmap(step, pairs))


def lemma_6_3(s: Setting) -> Proof:
    """S and S̃ are representations."""
    pairs, which = _pairs(s)

    def steps() -> Iterator[Proof]:
        for name, S in (("S", s.S), ("S̃", s.unsigned_S)):
            identity = {v: v for v in s.X.ordered_vertices}
            yield prove_matrices(f"{name}_id = I", S(identity, s.d), linalg.identity(s.G.shape[0]))
            for sigma, tau in pairs:
                claim = f"{name}_σ {name}_τ = {name}_στ for {named(sigma)}, {named(tau, 'τ')}"
                yield prove_matrices(claim, S(sigma, s.d) * S(tau, s.d), S(_after(sigma, tau), s.d))

    return prove_all(f"S_id = I and S_σ S_τ = S_στ, and so for S̃, for {which}", steps())


def theorem_6_6(s: Setting) -> Proof:
    """S_σ G = G S_σ."""
    G = s.field(s.B)

    def step(sigma: Permutation) -> Proof:
        S = s.S(sigma, s.d)
        left, right = G.between(S, None, G.variables), G.between(None, S, G.variables)
        return prove_maps(f"S G(x) = G(S x) for {named(sigma)}", left, right)

    claim = f"S_σ G(x) = G(S_σ x) with {couplings_text(s.G)}, for {s.symmetries_text}"
    return with_hypothesis(prove_all(claim, map(step, s.symmetries)), s.G, one_function=True)


def lemma_6_7(s: Setting) -> Proof:
    """S_σ B_k = B_k S_σ."""
    steps = (
        prove_matrices(f"S B_{k} = B_{k} S for {named(sigma)}", s.S(sigma, k - 1) * s.B(k), s.B(k) * s.S(sigma, k))
        for k in s.boundary_dimensions
        for sigma in s.symmetries
    )
    identities = " and ".join(f"S_σ B_{k} = B_{k} S_σ" for k in s.boundary_dimensions)
    return prove_all(f"{identities}, for {s.symmetries_text}", steps)


def lemma_6_8(s: Setting) -> Proof:
    """S_σᵀ is S of the inverse."""

    def step(sigma: Permutation) -> Proof:
        inverse = {image: v for v, image in sigma.items()}
        return prove_matrices(f"S_σᵀ = S_σ⁻¹ for {named(sigma)}", s.S(sigma, s.d).transpose(), s.S(inverse, s.d))

    return prove_all(f"the transpose of S_σ is S of σ⁻¹, for {s.symmetries_text}", map(step, s.symmetries))


STATEMENTS: dict[str, Callable[[Setting], Proof | None]] = {
    "Lemma 6.2": lemma_6_2,
    "Lemma 6.3": lemma_6_3,
    "Theorem 6.6": theorem_6_6,
    "Lemma 6.7": lemma_6_7,
    "Lemma 6.8": lemma_6_8,
}
