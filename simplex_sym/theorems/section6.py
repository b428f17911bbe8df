"""Section 6: the symmetries of the complex, with the right signs, are symmetries of the field."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ..dynamics.wording import Claim, couplings_text
from ..matrices import linalg
from ..proofs.identities import product_of, prove_matrices, prove_numbers, transpose_of
from ..proofs.proof import Proof, prove_all
from ..proofs.prover import prove_maps
from ..proofs.sentence import Sentence
from ..topology.operators import operator
from .hypotheses import with_hypothesis
from .relabellings import Permutation
from .section5 import reoriented_boundary
from .setting import FieldSetting, Setting, shared

_BY_PRODUCTS = "$S_στ = S_σ S_τ$ (Lemma 6.3)"


def _after(tau: Permutation, sigma: Permutation) -> Permutation:
    return {v: tau[image] for v, image in sigma.items()}


def _pairs(s: Setting) -> list[tuple[Permutation, Permutation]]:
    """Each generator with the next, as products on which to show a lemma directly."""
    return list(itertools.pairwise([*s.symmetries, s.symmetries[0]]))


@shared
def _commutes_with_boundary(s: Setting, letter: str, k: int, sigma: Permutation) -> Proof:
    B = s.B(k) if letter == "B" else operator(s.X, k, "down", s.B(k)).adjoint
    claim = Claim("equality", f"$S {letter}_{k} = {letter}_{k} S$ for $σ = %s$", sigma=sigma)
    return prove_matrices(claim, product_of(s.S(sigma, k - 1), B), product_of(B, s.S(sigma, k)))


@shared
def _determined_by_vertices(s: Setting, d: int) -> tuple[Proof, ...]:
    """The steps by which S_σ S_τ = S_στ on the d-chains, for all symmetries and not only for generators.

    Relabelling by a symmetry σ gives the same complex with its cells in other places, so Lemma 5.7 for σ says that S_σ
    commutes with B. Then S_σ S_τ and S_στ both commute with B, and they agree on the vertices. If they agree on the
    sides of a cell, they send it to cells with one and the same boundary, and so to the same cell with the same sign.
    The steps on generators check that the matrices S and S̃ at hand are those of this argument.
    """
    steps = list[Proof]()
    for k in range(1, d + 1):
        sides = {frozenset(column) for column in linalg.rows_of(s.B(k).transpose()).values()}
        claim = f"each {k}-{s.X._noun} has sides, and no two have the same"
        steps += reoriented_boundary(s, k), prove_numbers(claim, len(sides), len(s.X.faces(k)))
        steps += (_commutes_with_boundary(s, "B", k, sigma) for sigma in s.symmetries)
    against = linalg.signed_permutation_matrix(list(enumerate(s.X.orientations(d))))
    for sigma in s.symmetries:
        template = "$S_σ = S̃_σ T_σ$ in the orientations of the vertex order, for $σ = %s$"
        left, right = product_of(against, s.S(sigma, d), against), product_of(s.unsigned_S(sigma, d), s.T(sigma, d))
        steps.append(prove_matrices(Claim("equality", template, sigma=sigma), left, right))
    return tuple(steps)


def _prove_for_group(s: Setting, identity: str, examples: Iterable[Proof]) -> Proof:
    """`identity` is a piece of a template, and says that S is a representation or follows from that."""
    why = (
        "$S_σ S_τ$ and $S_στ$ agree on the vertices, and both commute with $B$ by Lemma 5.7, so they agree on each "
        f"{s.X._noun} as they do on its sides"
    )
    claim = f"{identity}, for all symmetries $σ$ and $τ$: {why if s.d else 'no sign acts on a vertex'}"
    proof = prove_all(Sentence(claim), itertools.chain(examples, _determined_by_vertices(s, s.d)))
    return replace(proof, claim=Sentence(f"{claim}; Lemma 5.7 rests on a sample")) if proof.sampled else proof


def lemma_6_2(s: Setting) -> Proof:
    """sgn(A_σ(s), τ) sgn(A_s, σ) = sgn(A_s, τσ). These are the signs in S_τ S_σ = S_τσ."""

    def step(sigma: Permutation, tau: Permutation) -> Proof:
        moved = s.unsigned_S(sigma, s.d)
        left = product_of(transpose_of(moved), s.T(tau, s.d), moved, s.T(sigma, s.d))
        claim = Claim("equality", "the signs for $σ = %s$, $τ = %s$", sigma=sigma, tau=tau)
        return prove_matrices(claim, left, s.T(_after(tau, sigma), s.d))

    identity = f"$sgn(A_{{σ(s)}}, τ) sgn(A_s, σ) = sgn(A_s, τσ)$ on every {s.d}-{s.X._noun}, as the signs of $S$"
    return _prove_for_group(s, identity, itertools.starmap(step, _pairs(s)))


def lemma_6_3(s: Setting) -> Proof:
    """S and S̃ are representations. S̃ is S without its signs."""
    pairs = _pairs(s)

    def steps() -> Iterator[Proof]:
        for name, S in (("S", s.S), ("S̃", s.unsigned_S)):
            identity = {v: v for v in s.X.ordered_vertices}
            yield prove_matrices(Sentence(f"${name}_id = I$"), S(identity, s.d), linalg.identity(s.G.shape[0]))
            for sigma, tau in pairs:
                template = f"${name}_σ {name}_τ = {name}_στ$ for $σ = %s$, $τ = %s$"
                claim = Claim("equality", template, sigma=sigma, tau=tau)
                yield prove_matrices(claim, product_of(S(sigma, s.d), S(tau, s.d)), S(_after(sigma, tau), s.d))

    return _prove_for_group(s, "$S_id = I$ and $S_σ S_τ = S_στ$, and so for $S̃$", steps())


def theorem_6_6(s: FieldSetting) -> Proof:
    """S_σ G = G S_σ."""
    G = s.field()

    def step(sigma: Permutation) -> Proof:
        S = s.S_of_states(sigma)
        left, right = G.between(S, None, G.variables), G.between(None, S, G.variables)
        return prove_maps(Claim("equivariance", "$S G(x) = G(S x)$ for $σ = %s$", sigma=sigma, G=G, S=S), left, right)

    template = "$S_σ G(x) = G(S_σ x)$ with %s, for %s"
    which = s.symmetries_text(_BY_PRODUCTS)
    claim = Claim("equivariance", template, couplings_text(s.G), which, G=s.G, sigmas=s.symmetries)
    return with_hypothesis(prove_all(claim, map(step, s.symmetries)), s.G, one_function=True)


def lemma_6_7(s: Setting) -> Proof:
    """S_σ B_k = B_k S_σ, and with weights the same for ∂_k."""
    letters = dict.fromkeys(("B", s.boundary))
    cases = itertools.product(letters, s.boundary_dimensions, s.symmetries)
    steps = (_commutes_with_boundary(s, *case) for case in cases)
    identities = " and ".join(f"$S_σ {b}_{k} = {b}_{k} S_σ$" for b in letters for k in s.boundary_dimensions)
    return prove_all(Sentence(f"{identities}, for %s", s.symmetries_text(_BY_PRODUCTS)), steps)


def lemma_6_8(s: Setting) -> Proof:
    """The adjoint of S_σ is S of the inverse, so that S_σ keeps the inner product."""

    def step(sigma: Permutation) -> Proof:
        inverse = {image: v for v, image in sigma.items()}
        claim = Claim("equality", f"$S_σ{s.star} = S_{{(σ⁻¹)}}$ for $σ = %s$", sigma=sigma)
        return prove_matrices(claim, s.adjoint(s.S(sigma, s.d), s.d), s.S(inverse, s.d))

    word = "adjoint" if s.X.is_weighted else "transpose"
    which = s.symmetries_text(f"{_BY_PRODUCTS} and the {word} reverses a product as the inverse does")
    claim = Sentence(f"the {word} of $S_σ$ is $S$ of $σ⁻¹$, for %s", which)
    return prove_all(claim, map(step, s.symmetries))


STATEMENTS: dict[str, Callable[[Setting], Proof | None]] = {
    "Lemma 6.2": lemma_6_2,
    "Lemma 6.3": lemma_6_3,
    "Theorem 6.6": theorem_6_6,
    "Lemma 6.7": lemma_6_7,
    "Lemma 6.8": lemma_6_8,
}
