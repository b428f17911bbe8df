"""Section 5: a relabelling of the vertices changes the field to a conjugate one."""

from collections.abc import Callable

from ..dynamics.wording import Claim, couplings_text
from ..proofs.identities import prove_matrices
from ..proofs.proof import Proof, prove_all
from ..proofs.prover import prove_maps
from ..proofs.sentence import Sentence
from .hypotheses import with_hypothesis
from .setting import FieldSetting, Permutation, Setting


def theorem_5_6(s: FieldSetting) -> Proof:
    """T_σ G = G̃ T_σ, where G̃ has the boundary matrices of the relabelled complex."""
    G = s.field()

    def step(sigma: Permutation) -> Proof:
        T, relabelled = s.T_of_states(sigma), s.relabelled_field(sigma)
        left, right = G.between(T, None, G.variables), relabelled.between(None, T, G.variables)
        claim = Claim("conjugacy", "$T G(x) = G̃(T x)$ for $σ = %s$", sigma=sigma, G=G, H=relabelled, M=T)
        return prove_maps(claim, left, right)

    template = "$T_σ G(x) = G̃(T_σ x)$ with %s, for %s"
    claim = Claim("conjugacy", template, couplings_text(s.G), s.relabellings_text, G=s.G, sigmas=s.relabellings)
    return with_hypothesis(prove_all(claim, map(step, s.relabellings)), s.G)


def lemma_5_7(s: Setting) -> Proof:
    """B_k T_σ = T_σ B̃_k."""

    def step(k: int, sigma: Permutation) -> Proof:
        left, right = s.B(k) * s.T(sigma, k), s.T(sigma, k - 1) * s.relabelled(sigma).sparse_boundary(k)
        return prove_matrices(Claim("equality", f"$B_{k} T = T B̃_{k}$ for $σ = %s$", sigma=sigma), left, right)

    identities = " and ".join(f"$B_{k} T_σ = T_σ B̃_{k}$" for k in s.boundary_dimensions)
    steps = (step(k, sigma) for k in s.boundary_dimensions for sigma in s.relabellings)
    return prove_all(Sentence(f"{identities}, for %s", s.relabellings_text), steps)


STATEMENTS: dict[str, Callable[[Setting], Proof | None]] = {"Theorem 5.6": theorem_5_6, "Lemma 5.7": lemma_5_7}
