"""Short names for the algebraic numbers that SymPy writes as CRootOf."""

from collections.abc import Iterable
from itertools import count

import sympy as sp

_LETTERS = ("lambda", "mu", "nu", "rho")


class NamedRoots:
    """A symbol for each root in some expressions, numbered polynomial by polynomial. `groups` lists them that way.

    >>> x = sp.Symbol("x")
    >>> e = 2 * sp.CRootOf(x**3 - 3 * x + 1, 0)
    >>> NamedRoots([e])(e), NamedRoots([e]).lines()
    (2*lambda_1, ['lambda_1 ≈ -1.87939 is a root of t**3 - 3*t + 1'])
    """

    def __init__(self, expressions: Iterable[sp.Basic]) -> None:
        listed = list(expressions)
        taken = {s.name for e in listed for s in e.atoms(sp.Symbol)}
        letter = next((c for c in _LETTERS if not any(name.startswith(c) for name in taken)), "root")
        unused = (name for k in count(1) if (name := f"{letter}_{k}") not in taken)
        roots = {root for e in listed for root in e.atoms(sp.CRootOf)}
        self._symbols: dict[sp.Expr, sp.Symbol] = {}
        self.groups: dict[sp.Expr, list[tuple[sp.Symbol, sp.Expr]]] = {}
        for root in sorted(roots, key=lambda r: (r.poly.degree(), r.poly.all_coeffs(), r.index)):
            symbol = self._symbols[root] = sp.Symbol(next(unused), real=root.is_real or None)
            self.groups.setdefault(root.poly.as_expr(sp.Symbol("t")), []).append((symbol, root.evalf(6)))

    def __call__(self, e: sp.Basic) -> sp.Basic:
        return e.xreplace(self._symbols)

    def lines(self) -> list[str]:
        """What the symbols stand for, in plain text."""
        return [
            f"{', '.join(f'{s} ≈ {x}' for s, x in roots)} {'are roots' if len(roots) > 1 else 'is a root'} of {p}"
            for p, roots in self.groups.items()
        ]
