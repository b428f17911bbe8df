"""Balance (Definition 7.4), and the field on an invariant space."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..dynamics.claims import prove_invariant
from ..dynamics.field import VectorField, check_field
from ..errors import HypothesisError, UndecidedError
from ..expressions.maps import Map, System
from ..expressions.terms import combination
from ..matrices import linalg
from ..printing import Printable, verdict_html
from ..proofs.sentence import Sentence, joined
from ..text import latex_text
from ..topology.labels import Cell
from .coloring import Coloring, as_coloring, color_symbol, sparse_basis
from .coupling_classes import Pattern, pattern_of, shown
from .search.network import Induced, imbalances, induced


@dataclass(frozen=True, repr=False)
class Balance(Printable):
    """True for a balanced coloring. Otherwise it says where the counting of Definition 7.4 fails.

    The two tied `simplices`, or the one that is zero, have the `counts` of neighbors with the induced `color` in the
    class of `function`. Where an internal function that is not odd forbids the tie, there is no color and no count.
    """

    reason: str = ""
    simplices: tuple[Cell, ...] = ()
    function: sp.Expr | None = None
    color: sp.Expr | None = None
    counts: tuple[int | sp.Expr, ...] = ()

    def __bool__(self) -> bool:
        return not self.simplices

    def _sympystr(self, printer: Any) -> str:
        return "balanced" if self else f"not balanced: {self.reason}"

    def _latex(self, printer: Any) -> str:
        return latex_text(str(self))

    def _repr_latex_(self) -> str | None:
        return None  # A notebook wraps text but not formulas.

    def _repr_html_(self) -> str:
        return verdict_html("balanced" if self else "not balanced", str(self))


def is_balanced(G: VectorField, K: Coloring | Any) -> Balance:
    """Whether the coloring is balanced for the partitions that G's equal functions make (Definition 7.4).

    For each class P and induced color a, a simplex e counts Σ I_e^t over the t in P with the color a, minus the same
    for −a. Simplices of equal colors must have equal counts, and of opposite colors opposite ones. By Theorem 7.7 the
    space is then invariant, whichever odd functions the classes have. A class is pooled across the three terms.

    With weights, the induced colors are ∂_d K and B_{d+1}ᵀ K, and in the up term t counts w_t / w_e times. The sums are
    exact, and with symbolic weights they must agree for all values.

    Parameters
    ----------
    G : VectorField
        A field whose down and up couplings are componentwise and odd.
    K : Coloring, or the colors as a list or dict

    Returns
    -------
    Balance
        It is true for a balanced coloring. Otherwise `.simplices` and `.counts` show where balance fails.

    Examples
    --------
    >>> from simplex_sym import OddFunction, catalog
    >>> G = VectorField(catalog.diamond(), 2, down=OddFunction("f"))
    >>> is_balanced(G, [1, -1])
    balanced
    >>> is_balanced(G, [1, 0])
    not balanced: [1,3,4] has the color 0, but for the class of f(u) and the induced color c1 its count is -1
    """
    pattern = pattern_of(G)
    K = as_coloring(G.complex, G.dim, K)
    vector = K.vector
    failure = next(imbalances(pattern.network, vector), None)
    if failure is None:
        return Balance()
    i, j, key = failure
    places = (i,) if i == j else (i, j)
    all_names, all_simplices = G.complex.simplex_names(G.dim), G.complex.simplices(G.dim)
    simplices = tuple(all_simplices[place] for place in places)
    names = joined(" and ", (Sentence("$%s$", all_names[place]) for place in places))
    tie = "has the color 0" if i == j else "have equal colors" if vector[i] == vector[j] else "have opposite colors"
    if key is None:
        assert G.internal is not None
        anchored = i if pattern.network.non_odd_classes[i] else j
        phi = shown(G.internal.functions[anchored])
        fault = "is not known to be odd" + (", and they do not share it" if vector[i] == vector[j] != 0 else "")
        reason = Sentence(f"%s {tie}, but the internal function %s of $%s$ {fault}", names, phi, all_names[anchored])
        return Balance(reason, simplices, phi)
    phi, (color, found) = shown(pattern.functions[key[0]]), _true_counts(pattern, K, key, places)
    numbers = "its count is $%s$" if i == j else "their counts are $%s$ and $%s$"
    template = f"%s {tie}, but for the class of %s and the induced color %s {numbers}"
    reason = Sentence(template, names, phi, color, *map(sp.S, found))
    return Balance(reason, simplices, phi, color, found)


def _true_counts(pattern: Pattern, K: Coloring, key: tuple[int, Induced], places: Sequence[int]) -> tuple[sp.Expr, Any]:
    """An induced color and the counts for it, in the weights themselves and not in the network's numbers for them."""
    network = pattern.network
    colors = ((t, *induced(row, K.vector)) for t, row in enumerate(network.rows) if network.classes[t] == key[0])
    signs = {t: sp.Integer(sign) for t, sign, color in colors if color == key[1]}
    first = min(signs)
    symbols = {j: sp.sign(K.vector[j]) * color_symbol(abs(K.vector[j])) for j in pattern.rows[first]}
    sums = (combination({t: pattern.columns[t].get(place, 0) for t in signs}, signs) for place in places)
    return signs[first] * combination(pattern.rows[first], symbols), tuple(int(x) if x.is_Integer else x for x in sums)


def quotient(G: VectorField, K: Coloring | Any) -> Map:
    """The field on the invariant space of K. Each color has one variable: that of its first simplex.

    It is the map Q with G(K.basis · y) = K.basis · Q(y). The space need not be balanced, but one that G does not keep
    is refused.

    >>> from simplex_sym import OddFunction, catalog
    >>> quotient(VectorField(catalog.diamond(), 2, down=OddFunction("f")), [1, -1])
    x[1,2,3]' = f(2*x[1,2,3]) + 2*f(x[1,2,3])
    """
    check_field(G)
    K = as_coloring(G.complex, G.dim, K)
    proof = prove_invariant(G, K)
    if proof.status == "undecided":
        raise UndecidedError(f"there is no quotient until the space is proved invariant: {proof.reason}")
    if not proof:
        raise HypothesisError(
            f"the space of {K} is not invariant, so it has no quotient: {proof.counterexample}. "
            "balanced_closure(G, K) is the smallest balanced space around it"
        )
    first = {color: i for i, color in reversed(list(enumerate(K.vector)))}
    places = [first[color] for color in range(1, K.rank + 1)]
    restriction = linalg.sparse({k: {i: linalg.ONE} for k, i in enumerate(places)}, (K.rank, len(K.vector)))
    variables = [G.variables[i] for i in places]
    return System.of_terms(variables, K.rank, (term.between(restriction, sparse_basis(K.vector)) for term in G.terms))
