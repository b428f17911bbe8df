"""Section 6: the symmetries of the complex, with the right signs, are symmetries of the field."""

import itertools
from collections.abc import Callable, Iterator

from ..dynamics.wording import Claim, couplings_text
from ..matrices import linalg
from ..proofs.identities import prove_matrices
from ..proofs.proof import Proof, prove_all
from ..proofs.prover import prove_maps
from ..proofs.sentence import Sentence
from ..topology.operators import operator
from .hypotheses import with_hypothesis
from .setting import FieldSetting, Permutation, Setting

_MOST_FOR_ALL_PAIRS = 12


def _after(tau: Permutation, sigma: Permutation) -> Permutation:
    return {v: tau[image] for v, image in sigma.items()}


def _pairs(s: Setting) -> tuple[list[tuple[Permutation, Permutation]], str]:
    generators, which = s.symmetries, s.symmetries_text
    if len(generators) <= _MOST_FOR_ALL_PAIRS:
        return list(itertools.product(generators, generators)), Sentence("%s, and the same for $τ$", which)
    return list(itertools.pairwise([*generators, generators[0]])), Sentence("%s, with $τ$ the next one", which)


def lemma_6_2(s: Setting) -> Proof:
    """sgn(A_σ(s), τ) sgn(A_s, σ) = sgn(A_s, τσ), for all simplices at once as diagonal matrices."""

    def step(sigma: Permutation, tau: Permutation) -> Proof:
        moved = s.unsigned_S(sigma, s.d)
        left = moved.transpose() * s.T(tau, s.d) * moved * s.T(sigma, s.d)
        claim = Claim("equality", "the signs for $σ = %s$, $τ = %s$", sigma=sigma, tau=tau)
        return prove_matrices(claim, left, s.T(_after(tau, sigma), s.d))

    pairs, which = _pairs(s)
    claim = Sentence("$sgn(A_{σ(s)}, τ) sgn(A_s, σ) = sgn(A_s, τσ)$ on every %s, for %s", f"{s.d}-{s.X._noun}", which)
    return prove_all(claim, itertools.starmap(step, pairs))


def lemma_6_3(s: Setting) -> Proof:
    """S and S̃ are representations."""
    pairs, which = _pairs(s)

    def steps() -> Iterator[Proof]:
        for name, S in (("S", s.S), ("S̃", s.unsigned_S)):
            identity = {v: v for v in s.X.ordered_vertices}
            yield prove_matrices(Sentence(f"${name}_id = I$"), S(identity, s.d), linalg.identity(s.G.shape[0]))
            for sigma, tau in pairs:
                template = f"${name}_σ {name}_τ = {name}_στ$ for $σ = %s$, $τ = %s$"
                claim = Claim("equality", template, sigma=sigma, tau=tau)
                yield prove_matrices(claim, S(sigma, s.d) * S(tau, s.d), S(_after(sigma, tau), s.d))

    return prove_all(Sentence("$S_id = I$ and $S_σ S_τ = S_στ$, and so for $S̃$, for %s", which), steps())


def theorem_6_6(s: FieldSetting) -> Proof:
    """S_σ G = G S_σ."""
    G = s.field()

    def step(sigma: Permutation) -> Proof:
        S = s.S_of_states(sigma)
        left, right = G.between(S, None, G.variables), G.between(None, S, G.variables)
        return prove_maps(Claim("equivariance", "$S G(x) = G(S x)$ for $σ = %s$", sigma=sigma, G=G, S=S), left, right)

    template = "$S_σ G(x) = G(S_σ x)$ with %s, for %s"
    claim = Claim("equivariance", template, couplings_text(s.G), s.symmetries_text, G=s.G, sigmas=s.symmetries)
    return with_hypothesis(prove_all(claim, map(step, s.symmetries)), s.G, one_function=True)


def lemma_6_7(s: Setting) -> Proof:
    """S_σ B_k = B_k S_σ, and with weights the same for ∂_k."""
    letters = dict.fromkeys(("B", s.boundary))

    def step(letter: str, k: int, sigma: Permutation) -> Proof:
        B = s.B(k) if letter == "B" else operator(s.X, k, "down", s.B(k)).adjoint
        claim = Claim("equality", f"$S {letter}_{k} = {letter}_{k} S$ for $σ = %s$", sigma=sigma)
        return prove_matrices(claim, s.S(sigma, k - 1) * B, B * s.S(sigma, k))

    steps = itertools.starmap(step, itertools.product(letters, s.boundary_dimensions, s.symmetries))
    identities = " and ".join(f"$S_σ {b}_{k} = {b}_{k} S_σ$" for b in letters for k in s.boundary_dimensions)
    return prove_all(Sentence(f"{identities}, for %s", s.symmetries_text), steps)


def lemma_6_8(s: Setting) -> Proof:
    """The adjoint of S_σ is S of the inverse, so that S_σ keeps the inner product."""

    def step(sigma: Permutation) -> Proof:
        inverse = {image: v for v, image in sigma.items()}
        claim = Claim("equality", f"$S_σ{s.star} = S_{{σ⁻¹}}$ for $σ = %s$", sigma=sigma)
        return prove_matrices(claim, s.adjoint(s.S(sigma, s.d), s.d), s.S(inverse, s.d))

    word = "adjoint" if s.X.is_weighted else "transpose"
    claim = Sentence(f"the {word} of $S_σ$ is $S$ of $σ⁻¹$, for %s", s.symmetries_text)
    return prove_all(claim, map(step, s.symmetries))


STATEMENTS: dict[str, Callable[[Setting], Proof | None]] = {
    "Lemma 6.2": lemma_6_2,
    "Lemma 6.3": lemma_6_3,
    "Theorem 6.6": theorem_6_6,
    "Lemma 6.7": lemma_6_7,
    "Lemma 6.8": lemma_6_8,
}
