"""Section 2: the triple decomposition, and the canonical representative of a coupling.

Here and in the next two sections, L* is the adjoint for the weights. Without them it is Lᵀ, and ∂ is B.
"""

from collections.abc import Callable, Iterator

from sympy.polys.matrices import DomainMatrix

from ..dynamics.coupling import Coupling, terms_of
from ..dynamics.states import states
from ..dynamics.wording import coupling_name
from ..expressions.maps import Map
from ..matrices import linalg
from ..proofs.identities import product_of, prove_matrices, prove_numbers, prove_zero, sum_of
from ..proofs.proof import Proof, prove_all
from ..proofs.prover import prove_maps
from ..proofs.sentence import Sentence
from .setting import Setting, Side


def lemma_2_2(s: Setting) -> Proof:
    """P, Q and R are the orthogonal projections of C_d = im B_dᵀ ⊕ im ∂_{d+1} ⊕ W_d."""
    d, n, b = s.d, s.G.shape[0], s.boundary

    def steps() -> Iterator[Proof]:
        down, up = s.operator("down"), s.operator("up")
        yield prove_zero(Sentence(f"${b}_{d} {b}_{d + 1} = 0$"), product_of(down.adjoint, up.L))
        P, Q, R = s.projections(d)
        for name, E in (("P", P), ("Q", Q), ("R", R)):
            yield prove_matrices(Sentence(f"${name}{s.star} = {name}$"), s.adjoint(E, d), E)
            yield prove_matrices(Sentence(f"${name}² = {name}$"), product_of(E, E), E)
        yield prove_matrices(Sentence("$P + Q + R = I$"), sum_of(P, Q, R), linalg.identity(n))
        for name, E, symbol, L in (("P", P, f"B_{d}ᵀ", down.L), ("Q", Q, f"{b}_{d + 1}", up.L)):
            yield prove_matrices(Sentence(f"${name} {symbol} = {symbol}$"), product_of(E, L), L)
            claim = Sentence(f"the rank of ${name}$, which is its trace, is that of ${symbol}$")
            yield prove_numbers(claim, linalg.trace(E), linalg.rank(L))
        both = linalg.hstack(down.adjoint.transpose(), up.adjoint.transpose()).transpose()
        yield prove_zero(Sentence(f"${b}_{d} R = 0$ and $B_{d + 1}ᵀ R = 0$"), product_of(both, R))
        claim = Sentence(f"the rank of $R$, which is its trace, is $dim W_{d}$")
        yield prove_numbers(claim, linalg.trace(R), n - linalg.rank(both))

    summands = f"$im B_{d}ᵀ$, $im {b}_{d + 1}$ and $W_{d}$"
    claim = f"${b}_{d} {b}_{d + 1} = 0$, and $P$, $Q$, $R$ project orthogonally onto {summands} and sum to $I$"
    return prove_all(Sentence(claim), steps())


def inner_projection(s: Setting, side: Side) -> tuple[str, DomainMatrix]:
    """The projection onto im L*, where the coupling's arguments lie: Q_{d−1} or P_{d+1}."""
    P, Q, _ = s.projections(side.k)
    return (f"Q_{side.k}", Q) if side.name == "down" else (f"P_{side.k}", P)


def representative(s: Setting, side: Side, F: Coupling) -> Map:
    """QFQ or PFP."""
    E = inner_projection(s, side)[1]
    return Map.of_terms(states(s.X, side.k, "y"), side.L.shape[1], terms_of(F, E, E))


def term(s: Setting, side: Side, F: Coupling) -> Map:
    """x ↦ L F(L* x)."""
    return Map.of_terms(s.G.variables, side.L.shape[0], terms_of(F, side.L, side.adjoint))


def representative_identities(s: Setting, side: Side) -> Iterator[Proof]:
    """For the projection E and any F, L F L* = L (EFE) L* by the first two, and EFE = L⁺ (L F L*) L⁺* by the third."""
    (name, E), L = inner_projection(s, side), side.L
    yield prove_matrices(Sentence(f"${name}{s.star} = {name}$"), s.adjoint(E, side.k), E)
    yield prove_matrices(Sentence(f"$L {name} = L$ for $L = {side.symbol}$"), product_of(L, E), L)
    yield prove_matrices(Sentence(f"$L⁺ L = {name}$ for $L = {side.symbol}$"), product_of(s.pseudoinverse(side), L), E)


def lemma_2_6(s: Setting) -> Proof | None:
    """Two couplings give the same term if and only if they have the same canonical representative."""

    def steps() -> Iterator[Proof]:
        for side in s.sides:
            yield from representative_identities(s, side)
            if side.F is not None:
                claim = Sentence("%s and its representative give the same term", coupling_name(side.name))
                yield prove_maps(claim, term(s, side, representative(s, side, side.F)), term(s, side, side.F))

    names = " and ".join("$QFQ$" if side.name == "down" else "$PFP$" for side in s.sides)
    claim = Sentence(f"every $F$ gives the same term as {names}, which that term determines")
    return prove_all(claim, steps()) if s.sides else None


STATEMENTS: dict[str, Callable[[Setting], Proof | None]] = {"Lemma 2.2": lemma_2_2, "Lemma 2.6": lemma_2_6}
