"""Section 3: which systems are simplicial flows. The field is taken without its internal term."""

from collections.abc import Callable, Iterator

from ..dynamics.states import states
from ..matrices import linalg
from ..proofs.identities import product_of, prove_matrices, prove_numbers, prove_zero
from ..proofs.proof import Proof, prove_all
from ..proofs.prover import prove_maps
from ..proofs.sentence import Sentence
from .section2 import term
from .setting import Setting


def lemma_3_2(s: Setting) -> Proof | None:
    """The pseudoinverse, and the orthogonal decompositions that it gives."""

    def steps() -> Iterator[Proof]:
        for side in s.sides:
            L, inverse, of = side.L, s.pseudoinverse(side), f"for $L = {side.symbol}$"
            for name, A, B, k in (("L", L, inverse, side.k), ("L⁺", inverse, L, s.d)):
                other = "L⁺" if name == "L" else "L"
                E = product_of(B, A)
                yield prove_matrices(Sentence(f"${name} {other} {name} = {name}$ {of}"), product_of(A, E), A)
                yield prove_matrices(Sentence(f"${other} {name}$ is {s.self_adjoint} {of}"), s.adjoint(E, k), E)
                kernel = linalg.total(linalg.identity(E.shape[0]), -E.value)  # By the first identity it spans ker A.
                claim = Sentence(f"$ker {name}$ is orthogonal to $im {other}$ {of}")
                yield prove_zero(claim, product_of(s.adjoint(kernel, k), B))
                total = linalg.trace(kernel) + linalg.rank(L)  # The rank of a projection is its trace.
                yield prove_numbers(Sentence(f"$ker {name}$ and $im {other}$ fill the space {of}"), total, E.shape[0])
            of_adjoint = linalg.pinv(side.adjoint, side.inner_weights, side.outer_weights)
            yield prove_matrices(Sentence(f"{commuting} {of}"), of_adjoint, side.starred(inverse))

    commuting = f"$(L{s.star})⁺ = (L⁺){s.star}$"
    claim = f"the Penrose identities, $ker L ⊕ im L⁺$, $ker L⁺ ⊕ im L$ and {commuting} hold for {s.sides_text}"
    return prove_all(Sentence(claim), steps()) if s.sides else None


def lemma_3_5(s: Setting) -> Proof | None:
    """G = L F L* for F = L⁺ G L⁺*. The hypotheses say that G = EGE, for the projection E onto im L."""
    t = s.star

    def steps() -> Iterator[Proof]:
        for side in s.sides:
            L, inverse = side.L, s.pseudoinverse(side)
            name, E = ("P", s.projections(s.d)[0]) if side.name == "down" else ("Q", s.projections(s.d)[1])
            yield prove_matrices(Sentence(f"$L L⁺ = {name}$ for $L = {side.symbol}$"), product_of(L, inverse), E)
            yield prove_matrices(Sentence(f"$L⁺{t} L{t} = {name}$"), product_of(side.starred(inverse), side.adjoint), E)
            if side.F is not None:
                G = term(s, side, side.F)
                F = G.between(inverse, side.adjoint_of(inverse), states(s.X, side.k, "y"))
                claim = Sentence(f"$L F(L{t}x) = G(x)$ where $G$ is the {side.name} term")
                yield prove_maps(claim, term(s, side, F), G)

    claim = f"$F = L⁺ G L⁺{t}$ gives $L F L{t} = G$ for every $G$ into $im L$ that is independent of $ker L{t}$, for "
    return prove_all(Sentence(claim + s.sides_text), steps()) if s.sides else None


def proposition_3_8(s: Setting) -> Proof:
    """In the coordinates M of the summands' bases N, the fields are exactly the systems H1 ⊕ H2 ⊕ 0."""
    n, bases = s.G.shape[0], s.bases(s.d)
    r_down, r_up = linalg.rank(s.B(s.d)), linalg.rank(s.B(s.d + 1))
    blocks = {"down": range(r_down), "up": range(r_down, r_down + r_up)}

    def steps() -> Iterator[Proof]:
        N = linalg.hstack(*bases)
        yield prove_numbers(f"the bases have one vector for each {s.X._noun}", N.shape[1], n)
        yield prove_numbers("the bases are independent", linalg.rank(N), n)
        M = linalg.inverse(N)
        for side in s.sides:
            L, inverse = side.L, s.pseudoinverse(side)
            embed = linalg.columns(linalg.identity(n), blocks[side.name])
            others = linalg.identity(n) - embed * embed.transpose()
            # For any F, M L F(L* N y) reads and writes only its own block of coordinates.
            yield prove_zero(f"the {side.name} term writes to its block alone", product_of(others, M, L))
            yield prove_zero(f"the {side.name} term reads its block alone", product_of(side.adjoint, N, others))
            # For any H, F = L⁺ N H(M L⁺* y) on that block gives H back.
            writes = product_of(M, L, inverse, N, embed)
            yield prove_matrices(Sentence(f"$M L L⁺ N$ is the identity on the {side.name} block"), writes, embed)
            reads = product_of(product_of(embed.transpose(), M), side.starred(inverse), side.adjoint, N)
            claim = Sentence(f"$M L⁺{s.star} L{s.star} N$ is the identity on the {side.name} block")
            yield prove_matrices(claim, reads, embed.transpose())

    claim = f"the fields without internal term are, up to conjugacy, exactly the ({r_down}, {r_up}, {n})-vector fields"
    return prove_all(claim, steps())


STATEMENTS: dict[str, Callable[[Setting], Proof | None]] = {
    "Lemma 3.2": lemma_3_2,
    "Lemma 3.5": lemma_3_5,
    "Proposition 3.8": proposition_3_8,
}
