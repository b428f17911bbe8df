"""Equal couplings that are written differently."""

import sympy as sp

from ..algebra.budget import within
from ..algebra.rewriting import vanishes
from ..algebra.terms import Componentwise
from .coupling import Coupling

_MOST_COMPARED, _SECONDS_TO_COMPARE = 40, 10


def in_one_spelling(*couplings: Coupling | None) -> list[Coupling | None]:
    """The couplings, with u(1 − u²) and u − u³ written as whichever comes first, so that they form one class."""
    functions = (phi for F in couplings if isinstance(F, Componentwise) for phi in F.functions if not phi.is_Rational)
    distinct = list(dict.fromkeys(functions))
    spelling: dict[sp.Expr, sp.Expr] = {}

    def compare() -> None:
        for k, phi in enumerate(distinct):
            # Different multiples of one function, such as weighted couplings, need no proof that they differ.
            others = (
                psi for psi in distinct[:k] if psi not in spelling and psi.as_coeff_Mul()[1] != phi.as_coeff_Mul()[1]
            )
            if (same := next((psi for psi in others if vanishes(phi - psi)), None)) is not None:
                spelling[phi] = same

    if 1 < len(distinct) <= _MOST_COMPARED:
        within(_SECONDS_TO_COMPARE, compare)
    return [
        Componentwise(tuple(spelling.get(phi, phi) for phi in F.functions))
        if spelling and isinstance(F, Componentwise)
        else F
        for F in couplings
    ]
