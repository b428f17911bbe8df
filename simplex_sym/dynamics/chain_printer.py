"""Expressions in chains as a paper writes them in LaTeX: B v for B(v), with brackets only where they are needed."""

from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE

from .chains import Boundary, Chain, Coboundary, Mean


def is_incidence(e: sp.Basic) -> bool:
    """Whether it is a matrix times something."""
    return isinstance(e, Boundary | Coboundary)


def is_vector(e: sp.Basic) -> bool:
    """Whether it has a value on each cell. Unlike `cells_of`, this takes parts that do not fit together."""
    return isinstance(e, Chain | Boundary | Coboundary) or (not isinstance(e, Mean) and any(map(is_vector, e.args)))


def is_set_apart(factor: sp.Expr, factors: Sequence[sp.Expr]) -> bool:
    """Whether a factor needs brackets: c B v is plain, but u B v would read as a product of matrices."""
    if isinstance(factor, sp.Derivative):  # It would seem to act on the factors after it too.
        return is_vector(factor) and factor != factors[-1]
    return is_incidence(factor) and (factor != factors[-1] or any(map(is_vector, factors[:-1])))


class ChainPrinter(LatexPrinter):  # type: ignore[misc]
    r"""SymPy's own printer cannot tell (B v)² from B v², so it has to write B(v).

    >>> from simplex_sym import boundary, catalog, chain
    >>> u, v = chain(catalog.path(2), 0, "u"), chain(catalog.path(2), 1, "v")
    >>> print(ChainPrinter().doprint(sp.Tuple(2 * boundary(v), u * boundary(v))))
    \left( 2 B_{1} v, \  u \left(B_{1} v\right)\right)
    """

    def _print(self, expr: Any, **options: Any) -> str:
        if not is_incidence(expr):
            return str(super()._print(expr, **options))
        operand, tex = expr.operand, self._print(expr.operand)
        is_bare = operand.is_Symbol or is_incidence(operand) or (operand.is_Function and not operand.is_Piecewise)
        return f"{expr._letter_in_latex()} {tex if is_bare else self._add_parens(tex)}"

    def parenthesize(self, item: Any, level: int, is_neg: bool = False, strict: bool = False) -> str:
        if is_incidence(item) and level > PRECEDENCE["Mul"]:
            return str(self._add_parens(self._print(item)))
        return str(super().parenthesize(item, level, is_neg, strict))

    def _print_Mul(self, expr: sp.Mul) -> str:
        if not is_vector(expr):
            return str(super()._print_Mul(expr))
        number, rest = expr.as_coeff_Mul(rational=True)
        above, below = sp.fraction(rest, exact=True)
        sign, parts = "- " * bool(number < 0), ((abs(number.p), above), (number.q, below))
        if number.q == below == 1:
            return sign + self._side_by_side(*parts[0])
        top, bottom = (self._print(e) if n == 1 and not e.is_Mul else self._side_by_side(n, e) for n, e in parts)
        return rf"{sign}\frac{{{top}}}{{{bottom}}}"

    def _side_by_side(self, number: int, product: sp.Expr) -> str:
        """The scalars, the chains, and then B v."""
        factors = sorted(product.as_ordered_factors(), key=lambda factor: (is_vector(factor), is_incidence(factor)))
        parts = [str(number)] * (number != 1)
        for factor in factors if product != 1 else ():
            tex = self._print(factor)
            if is_set_apart(factor, factors) or self._needs_mul_brackets(factor):
                tex = self._add_parens(tex)
            parts.append(r"\cdot " * bool(parts and tex[0].isdigit()) + tex)
        return " ".join(parts)
