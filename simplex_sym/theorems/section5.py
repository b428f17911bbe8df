"""Section 5: a relabelling of the vertices changes the field to a conjugate one."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ..dynamics.wording import Claim, couplings_text
from ..proofs.identities import called, product_of, prove_matrices
from ..proofs.proof import Proof, prove_all
from ..proofs.prover import prove_maps
from ..proofs.sentence import Sentence
from .hypotheses import with_hypothesis
from .relabellings import Permutation
from .setting import FieldSetting, Setting, shared

_MOST_VERTICES_FOR_ALL, _MOST_UNDECIDED = 5, 5


def prove_for_all(claim: Callable[[str], str], steps: Iterable[Proof], *, is_sample: bool = False) -> Proof:
    """As `prove_all`. The claim is made from words for the relabellings, which admit it if they were only a sample."""
    proof = replace(prove_all(claim(Sentence("every relabelling $σ$")), steps), sampled=is_sample)
    return replace(proof, claim=claim(Sentence("a seeded sample of relabellings $σ$"))) if proof.sampled else proof


@shared
def reoriented_boundary(s: FieldSetting, k: int) -> Proof:
    """Lemma 5.7 for B_k, by the cases of its entries."""

    def step(sigma: Permutation) -> Proof:
        left = product_of(s.B(k), s.T(sigma, k))
        right = product_of(s.T(sigma, k - 1), called(f"Btilde{k}", s.relabelled(sigma).sparse_boundary(k)))
        return prove_matrices(Claim("equality", f"$B_{k} T = T B̃_{k}$ for $σ = %s$", sigma=sigma), left, right)

    template = (
        f"$B_{k} T_σ = T_σ B̃_{k}$ for %s: an entry depends only on whether $σ$ reverses one {s.X._noun} and one of its "
        "sides, and the steps go through these cases"
    )
    sigmas, is_complete = s.cover(k)
    return prove_for_all(lambda which: Sentence(template, which), map(step, sigmas), is_sample=not is_complete)


def _while_hopeful(proofs: Iterable[Proof]) -> Iterator[Proof]:
    """The proofs until a few are undecided. Those are slow, and the claim can then no longer be proved."""
    undecided = 0
    for proof in proofs:
        yield proof
        undecided += proof.status == "undecided"
        if undecided == _MOST_UNDECIDED:
            return


def prove_conjugacy(
    s: FieldSetting, template: str, step: Callable[[Permutation], Proof], shown_first: Iterable[Proof] = ()
) -> Proof:
    """A claim that follows from T_σ G = G̃ T_σ, where `step` decides it for one σ.

    It holds for every σ if T_σ passes through each boundary matrix, by Lemma 5.7, and through each function, by its
    parity. If a function lacks its parity, relabellings are tried one by one.
    """
    parities = prove_all("the functions commute with reversing cells", s.parities())
    labels, local, is_sample = s.X.ordered_vertices, list[Proof](), False
    if parities.status == "proved":
        sigmas, local = s.examples, [*parities.steps, *(reoriented_boundary(s, k) for k in s.boundaries_in_field)]
    elif len(labels) <= _MOST_VERTICES_FOR_ALL:
        sigmas = [dict(zip(labels, image, strict=True)) for image in itertools.permutations(labels)]
    else:
        covers = (sigma for k in range(1, s.X.dim + 1) for sigma in s.cover(k).relabellings)
        sigmas, is_sample = list({tuple(sigma.values()): sigma for sigma in covers}.values()), True

    def claim(which: str) -> Claim:
        return Claim("conjugacy", template, couplings_text(s.G), which, G=s.G, sigmas=sigmas)

    tried = _while_hopeful(map(step, sigmas)) if is_sample else map(step, sigmas)
    steps = itertools.chain(shown_first, tried, local)
    return with_hypothesis(prove_for_all(claim, steps, is_sample=is_sample), s.G)


def theorem_5_6(s: FieldSetting) -> Proof:
    """T_σ G = G̃ T_σ, where G̃ has the boundary matrices of the relabelled complex."""
    G = s.field()

    def step(sigma: Permutation) -> Proof:
        T, relabelled = s.T_of_states(sigma), s.relabelled_field(sigma)
        left, right = G.between(T, None, G.variables), relabelled.between(None, T, G.variables)
        claim = Claim("conjugacy", "$T G(x) = G̃(T x)$ for $σ = %s$", sigma=sigma, G=G, H=relabelled, M=T)
        return prove_maps(claim, left, right)

    return prove_conjugacy(s, "$T_σ G(x) = G̃(T_σ x)$ with %s, for %s", step)


def lemma_5_7(s: Setting) -> Proof:
    """B_k T_σ = T_σ B̃_k."""
    identities = " and ".join(f"$B_{k} T_σ = T_σ B̃_{k}$" for k in s.boundary_dimensions)
    steps = (reoriented_boundary(s, k) for k in s.boundary_dimensions)
    return prove_for_all(lambda which: Sentence(f"{identities}, for %s", which), steps)


STATEMENTS: dict[str, Callable[[Setting], Proof | None]] = {"Theorem 5.6": theorem_5_6, "Lemma 5.7": lemma_5_7}
