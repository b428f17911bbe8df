"""Which hypothesis of a theorem the user's couplings break. A refutation then says so: the theorem is not at fault."""

from dataclasses import replace

import sympy as sp

from ..dynamics.field import Field, VectorField
from ..dynamics.wording import coupling_name, coupling_text, expression_text
from ..expressions.functions import apply
from ..expressions.maps import Map
from ..expressions.terms import Componentwise
from ..proofs.answer import NO, YES
from ..proofs.parity import is_odd
from ..proofs.proof import Proof
from ..proofs.sentence import Sentence, joined


def _not_odd(k: int, F: Componentwise) -> sp.Expr | None:
    """A function on the k-simplices that should be odd, and is not known to be. No sign ever acts on a vertex."""
    return next((phi for phi in F.classes if k > 0 and is_odd(phi) is not YES), None)


def _broken(G: VectorField, one_function: bool) -> list[str]:
    broken: list[str] = []
    for name, k, F in G._couplings():
        if isinstance(F, Map):
            broken.append(Sentence("%s is not given as componentwise", coupling_name(name)))
            continue
        if one_function and len(F.classes) > 1:
            broken.append(Sentence("%s differs from simplex to simplex", coupling_name(name)))
        if (phi := _not_odd(k, F)) is not None:
            shown = coupling_text(name, expression_text(apply(phi, sp.Symbol("u"))), is_of_u=True)
            broken.append(Sentence("%s is not odd" if is_odd(phi) is NO else "%s is not known to be odd", shown))
    return broken


def with_hypothesis(proof: Proof, G: Field, *, one_function: bool = False) -> Proof:
    """The proof, and if it is refuted, with what keeps the theorem from applying."""
    if proof.status != "refuted" or not isinstance(G, VectorField) or not (broken := _broken(G, one_function)):
        return proof
    needs = "the same odd function on every simplex" if one_function else "componentwise odd couplings"
    reason = Sentence(f"%s. The theorem assumes {needs}, but %s", proof.reason, joined(" and ", broken))
    return replace(proof, reason=reason)
