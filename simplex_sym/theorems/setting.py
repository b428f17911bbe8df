"""What the statements are checked on: a field, and the matrices and permutations of its complex."""

import itertools
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, TypeVar, cast

from sympy.polys.matrices import DomainMatrix

from ..dynamics.coupling import Coupling
from ..dynamics.field import VectorField, coupled
from ..dynamics.wording import Cycles
from ..expressions.maps import Map
from ..matrices import linalg
from ..proofs.sentence import Sentence
from ..text import count, listing
from ..topology import symmetry
from ..topology.complex import SimplicialComplex
from ..topology.decomposition import Triple, TripleDecomposition, hodge
from ..topology.labels import Vertex
from .hypotheses import suspect_simplices

Permutation = dict[Vertex, Vertex]
Method = TypeVar("Method", bound=Callable[..., Any])

_MOST_VERTICES_FOR_ALL, _SEEDED = 5, 3


def _shared(method: Method) -> Method:
    """Keep the result for all dimensions of one `verify`."""

    @wraps(method)
    def cached(self: "Setting", *arguments: Any) -> Any:
        key = (method.__name__, *(tuple(a.items()) if isinstance(a, dict) else a for a in arguments))
        if key not in self.cache:
            self.cache[key] = method(self, *arguments)
        return self.cache[key]

    return cast(Method, cached)


@dataclass(frozen=True)
class Side:
    """The down or the up term, L F(Lᵀx). F acts on the k-simplices, and is None if the field lacks the term."""

    name: str
    L: DomainMatrix
    k: int
    F: Coupling | None
    symbol: str
    """L as the paper writes it."""


class Setting:
    """Every statement takes its ingredients from here, so that a test can corrupt one and see the statement fail."""

    def __init__(self, G: VectorField, cache: dict[Any, Any] | None = None) -> None:
        self.G, self.X, self.d = G, G.complex, G.dim
        self.cache = {} if cache is None else cache

    @_shared
    def B(self, k: int) -> DomainMatrix:
        return self.X.sparse_boundary(k)

    @property
    def boundary_dimensions(self) -> list[int]:
        """The k for which B_k starts or ends at the d-chains, and is not empty unless both are."""
        return [k for k in (self.d, self.d + 1) if 0 < k <= self.X.dim] or [0]

    @cached_property
    def sides(self) -> list[Side]:
        d = self.d
        down = Side("down", self.B(d).transpose(), d - 1, self.G.down, f"B_{d}ᵀ")
        up = Side("up", self.B(d + 1), d + 1, self.G.up, f"B_{d + 1}")
        return [side for side in (down, up) if side.L.shape[1]]

    @property
    def sides_text(self) -> str:
        """A piece of a template, such as "$L = B_1ᵀ$ and $B_2$"."""
        return "$L = " + "$ and $".join(side.symbol for side in self.sides) + "$"

    def field(self, B: Callable[[int], DomainMatrix], *, internal: bool = True) -> Map:
        """The user's couplings between the given boundary matrices."""
        G, n = self.G, self.G.shape[0]
        pairs = [(B(self.d).transpose(), G.down), (B(self.d + 1), G.up)]
        pairs += [(linalg.identity(n), G.internal)] * internal
        return Map.of_terms(G.variables, n, (term for L, F in pairs if F is not None for term in coupled(L, F)))

    @_shared
    def _decomposition(self, k: int) -> TripleDecomposition:
        return hodge(self.X, k)

    def projections(self, k: int) -> Triple:
        """P_k, Q_k and R_k."""
        return self._decomposition(k).rational_projections

    def bases(self, k: int) -> Triple:
        return self._decomposition(k).rational_bases

    @_shared
    def _pseudoinverse(self, name: str, d: int) -> DomainMatrix:
        return linalg.pinv(next(side.L for side in self.sides if side.name == name))

    def pseudoinverse(self, side: Side) -> DomainMatrix:
        return self._pseudoinverse(side.name, self.d)

    @cached_property
    def relabellings(self) -> list[Permutation]:
        """Every permutation of a few vertices. Of more, the reversal, some drawn with a fixed seed, and a swap that
        reverses a simplex whose coupling is not odd, which the others might all leave as it is."""
        labels, rng = self.X.ordered_vertices, random.Random(0)
        images: list[Sequence[Vertex]] = [labels[::-1], *(rng.sample(labels, len(labels)) for _ in range(_SEEDED))]
        images += ([{a: b, b: a}.get(v, v) for v in labels] for a, b, *_ in suspect_simplices(self.G))
        if len(labels) <= _MOST_VERTICES_FOR_ALL:
            images = list(itertools.permutations(labels))
        return [dict(zip(labels, image, strict=True)) for image in images]

    @property
    def relabellings_text(self) -> str:
        if len(self.X.vertices) <= _MOST_VERTICES_FOR_ALL:
            return Sentence(
                f"all {len(self.relabellings)} relabellings $σ$" if len(self.relabellings) > 1 else "$σ = id$"
            )
        swaps = len(self.relabellings) - 1 - _SEEDED
        more = f", and {count(swaps, 'swap')}" * bool(swaps)
        return Sentence(f"$σ$ the reversal and {_SEEDED} seeded relabellings{more}")

    @_shared
    def relabelled(self, sigma: Permutation) -> SimplicialComplex:
        return self.X.relabel(sigma)

    @_shared
    def T(self, sigma: Permutation, k: int) -> DomainMatrix:
        return symmetry.sparse_sign_matrix(self.X, sigma, k)

    @property
    @_shared
    def symmetries(self) -> list[Permutation]:
        """Generators of the symmetry group, or the identity if it is trivial."""
        return list(symmetry.automorphisms(self.X).generators) or [{v: v for v in self.X.ordered_vertices}]

    @property
    def symmetries_text(self) -> str:
        cycles = [symmetry.cycle_notation(sigma) for sigma in self.symmetries[:5]]
        if cycles == ["id"]:
            return Sentence("$σ = id$, the only symmetry")
        if len(cycles) < 5 and sum(map(len, cycles)) <= 100:
            plural = "s" * (len(cycles) > 1)
            return Sentence(f"the generator{plural} $σ = %s$ of the symmetry group", Cycles(listing(cycles)))
        return Sentence(f"the {count(len(self.symmetries), 'generator')} $σ$ of the symmetry group")

    @_shared
    def S(self, sigma: Permutation, k: int) -> DomainMatrix:
        return symmetry.sparse_symmetry_matrix(self.X, sigma, k)

    @_shared
    def unsigned_S(self, sigma: Permutation, k: int) -> DomainMatrix:
        return symmetry.sparse_symmetry_matrix(self.X, sigma, k, signed=False)
