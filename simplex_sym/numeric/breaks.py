"""The places where a formula is not analytic, from the table of known functions."""

import sympy as sp

from ..expressions.functions import substitute
from ..expressions.known_functions import parts


def breaks(formula: sp.Expr, *columns: str) -> list[sp.Expr]:
    """What `parts` gives, but the formula may hold I. A part that makes sense only of real arguments is left out.

    >>> x = sp.Symbol("x", real=True)
    >>> breaks(sp.gamma(x + sp.I) / (x + sp.I), "poles")
    [x + I]
    """
    if not formula.has(sp.I):
        return parts(formula, *columns)
    unit = sp.Dummy()
    found = (substitute(part, {unit: sp.I}) for part in parts(formula.xreplace({sp.I: unit}), *columns))
    return [part for part in found if not part.has(sp.nan)]
