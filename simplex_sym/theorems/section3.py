"""Section 3: which systems are simplicial flows. The field is taken without its internal term."""

from collections.abc import Callable, Iterator

from ..dynamics.states import states
from ..matrices import linalg
from ..matrices.linalg import product
from ..proofs.proof import Proof, prove_all, prove_matrices, prove_numbers, prove_zero
from ..proofs.prover import prove_maps
from ..proofs.sentence import Sentence
from .section2 import term
from .setting import Setting


def lemma_3_2(s: Setting) -> Proof | None:
    """The pseudoinverse, and the orthogonal decompositions that it gives."""

    def steps() -> Iterator[Proof]:
        for side in s.sides:
            L, inverse, of = side.L, s.pseudoinverse(side), f"for $L = {side.symbol}$"
            for name, A, B in (("L", L, inverse), ("L⁺", inverse, L)):
                other = "L⁺" if name == "L" else "L"
                E = product(B, A)
                yield prove_matrices(Sentence(f"${name} {other} {name} = {name}$ {of}"), product(A, E), A)
                yield prove_matrices(Sentence(f"${other} {name}$ is symmetric {of}"), E.transpose(), E)
                kernel = linalg.identity(E.shape[0]) - E  # By the first identity, its columns span ker A.
                claim = Sentence(f"$ker {name}$ is orthogonal to $im {other}$ {of}")
                yield prove_zero(claim, product(kernel.transpose(), B))
                total = linalg.trace(kernel) + linalg.rank(L)  # The rank of a projection is its trace.
                yield prove_numbers(Sentence(f"$ker {name}$ and $im {other}$ fill the space {of}"), total, E.shape[0])
            yield prove_matrices(Sentence(f"$(Lᵀ)⁺ = (L⁺)ᵀ$ {of}"), linalg.pinv(L.transpose()), inverse.transpose())

    claim = "the Penrose identities, $ker L ⊕ im L⁺$, $ker L⁺ ⊕ im L$ and $(Lᵀ)⁺ = (L⁺)ᵀ$ hold for "
    return prove_all(Sentence(claim + s.sides_text), steps()) if s.sides else None


def lemma_3_5(s: Setting) -> Proof | None:
    """G = L F Lᵀ for F = L⁺ G L⁺ᵀ. The hypotheses say that G = EGE, for the projection E onto im L."""

    def steps() -> Iterator[Proof]:
        for side in s.sides:
            L, inverse = side.L, s.pseudoinverse(side)
            name, E = ("P", s.projections(s.d)[0]) if side.name == "down" else ("Q", s.projections(s.d)[1])
            yield prove_matrices(Sentence(f"$L L⁺ = {name}$ for $L = {side.symbol}$"), product(L, inverse), E)
            yield prove_matrices(Sentence(f"$L⁺ᵀ Lᵀ = {name}$"), product(inverse.transpose(), L.transpose()), E)
            if side.F is not None:
                G = term(s, side, side.F)
                F = G.between(inverse, inverse.transpose(), states(s.X, side.k, "y"))
                claim = Sentence(f"$L F(Lᵀx) = G(x)$ where $G$ is the {side.name} term")
                yield prove_maps(claim, term(s, side, F), G)

    claim = "$F = L⁺ G L⁺ᵀ$ gives $L F Lᵀ = G$ for every $G$ into $im L$ that is independent of $ker Lᵀ$, for "
    return prove_all(Sentence(claim + s.sides_text), steps()) if s.sides else None


def proposition_3_8(s: Setting) -> Proof:
    """In the coordinates M of the summands' bases N, the fields are exactly the systems H1 ⊕ H2 ⊕ 0."""
    n, bases = s.G.shape[0], s.bases(s.d)
    r_down, r_up = linalg.rank(s.B(s.d)), linalg.rank(s.B(s.d + 1))
    blocks = {"down": range(r_down), "up": range(r_down, r_down + r_up)}

    def steps() -> Iterator[Proof]:
        N = linalg.hstack(*bases)
        yield prove_numbers("the bases have one vector for each simplex", N.shape[1], n)
        yield prove_numbers("the bases are independent", linalg.rank(N), n)
        M = linalg.inverse(N)
        for side in s.sides:
            L, inverse = side.L, s.pseudoinverse(side)
            embed = linalg.columns(linalg.identity(n), blocks[side.name])
            others = linalg.identity(n) - embed * embed.transpose()
            # For any F, M L F(Lᵀ N y) reads and writes only its own block of coordinates.
            yield prove_zero(f"the {side.name} term writes to its block alone", product(others, product(M, L)))
            yield prove_zero(f"the {side.name} term reads its block alone", product(L.transpose(), N * others))
            # For any H, F = L⁺ N H(M L⁺ᵀ y) on that block gives H back.
            writes = product(M, product(L, product(inverse, N * embed)))
            yield prove_matrices(Sentence(f"$M L L⁺ N$ is the identity on the {side.name} block"), writes, embed)
            reads = product(product(embed.transpose(), M), product(inverse.transpose(), L.transpose() * N))
            claim = Sentence(f"$M L⁺ᵀ Lᵀ N$ is the identity on the {side.name} block")
            yield prove_matrices(claim, reads, embed.transpose())

    claim = f"the fields without internal term are, up to conjugacy, exactly the ({r_down}, {r_up}, {n})-vector fields"
    return prove_all(claim, steps())


STATEMENTS: dict[str, Callable[[Setting], Proof | None]] = {
    "Lemma 3.2": lemma_3_2,
    "Lemma 3.5": lemma_3_5,
    "Proposition 3.8": proposition_3_8,
}
