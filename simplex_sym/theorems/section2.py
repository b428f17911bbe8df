"""Section 2: the triple decomposition, and the canonical representative of a coupling."""

from collections.abc import Callable, Iterator

from sympy.polys.matrices import DomainMatrix

from ..dynamics.coupling import Coupling
from ..dynamics.field import coupled
from ..dynamics.states import states
from ..dynamics.wording import coupling_name
from ..expressions.maps import Map
from ..matrices import linalg
from ..matrices.linalg import product
from ..proofs.proof import Proof, prove_all, prove_matrices, prove_numbers, prove_zero
from ..proofs.prover import prove_maps
from ..proofs.sentence import Sentence
from .setting import Setting, Side


def lemma_2_2(s: Setting) -> Proof:
    """P, Q and R are the orthogonal projections of C_d = im B_dᵀ ⊕ im B_{d+1} ⊕ W_d."""
    d, n = s.d, s.G.shape[0]

    def steps() -> Iterator[Proof]:
        below, above = s.B(d), s.B(d + 1)
        yield prove_zero(Sentence(f"$B_{d} B_{d + 1} = 0$"), below * above)
        P, Q, R = s.projections(d)
        for name, E in (("P", P), ("Q", Q), ("R", R)):
            yield prove_matrices(Sentence(f"${name}ᵀ = {name}$"), E.transpose(), E)
            yield prove_matrices(Sentence(f"${name}² = {name}$"), product(E, E), E)
        yield prove_matrices(Sentence("$P + Q + R = I$"), P + Q + R, linalg.identity(n))
        for name, E, symbol, L in (("P", P, f"B_{d}ᵀ", below.transpose()), ("Q", Q, f"B_{d + 1}", above)):
            yield prove_matrices(Sentence(f"${name} {symbol} = {symbol}$"), product(E, L), L)
            claim = Sentence(f"the rank of ${name}$, which is its trace, is that of ${symbol}$")
            yield prove_numbers(claim, linalg.trace(E), linalg.rank(L))
        both = linalg.hstack(below.transpose(), above).transpose()
        yield prove_zero(Sentence(f"$B_{d} R = 0$ and $B_{d + 1}ᵀ R = 0$"), product(both, R))
        claim = Sentence(f"the rank of $R$, which is its trace, is $dim W_{d}$")
        yield prove_numbers(claim, linalg.trace(R), n - linalg.rank(both))

    summands = f"$im B_{d}ᵀ$, $im B_{d + 1}$ and $W_{d}$"
    claim = Sentence(f"$B_{d} B_{d + 1} = 0$, and $P$, $Q$, $R$ project orthogonally onto {summands} and sum to $I$")
    return prove_all(claim, steps())


def inner_projection(s: Setting, side: Side) -> tuple[str, DomainMatrix]:
    """The projection onto im Lᵀ, where the coupling's arguments lie: Q_{d−1} or P_{d+1}."""
    P, Q, _ = s.projections(side.k)
    return (f"Q_{side.k}", Q) if side.name == "down" else (f"P_{side.k}", P)


def representative(s: Setting, side: Side, F: Coupling) -> Map:
    """QFQ or PFP."""
    return Map.of_terms(states(s.X, side.k, "y"), side.L.shape[1], coupled(inner_projection(s, side)[1], F))


def term(s: Setting, side: Side, F: Coupling) -> Map:
    """x ↦ L F(Lᵀx)."""
    return Map.of_terms(s.G.variables, side.L.shape[0], coupled(side.L, F))


def representative_identities(s: Setting, side: Side) -> Iterator[Proof]:
    """For the projection E and any F, L F Lᵀ = L (EFE) Lᵀ by the first two, and EFE = L⁺ (L F Lᵀ) L⁺ᵀ by the third."""
    (name, E), L = inner_projection(s, side), side.L
    yield prove_matrices(Sentence(f"${name}ᵀ = {name}$"), E.transpose(), E)
    yield prove_matrices(Sentence(f"$L {name} = L$ for $L = {side.symbol}$"), product(L, E), L)
    yield prove_matrices(Sentence(f"$L⁺ L = {name}$ for $L = {side.symbol}$"), product(s.pseudoinverse(side), L), E)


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
