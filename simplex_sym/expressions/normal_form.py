"""An expression in the terms that the package understands: the table's functions, and unknown ones.

Derivatives, substitutions, sums and integrals are worked out as far as that is certain.
"""

import sympy as sp

from ..budget import checkpoint
from .derivatives import derivative
from .expansion import is_small
from .functions import is_unlisted, one_by_one, rebuilt, substitute
from .known_functions import Defined, Off, row_of
from .unknown_functions import Partial, Unknown, as_unknown

_MOST_SUMMANDS = 1000


def _differentiated(d: sp.Derivative) -> sp.Expr:
    e = normal_form(d.expr)
    for variable, count in d.variable_count:
        if not (count.is_Integer and count <= _MOST_SUMMANDS):
            return d
        if variable.is_Symbol:
            e = derivative(e, variable, count)
        else:  # The chain rule leaves such a derivative: that of h(g(x)) by g(x).
            t, inner = sp.Dummy(), normal_form(variable)
            e = substitute(derivative(e.xreplace({inner: t}), t, count), {t: inner})
    return e


def _over_limits(e: sp.Expr) -> sp.Expr:
    """A definite integral of a polynomial, or a short sum or product, from the innermost limits outwards."""
    value = e.function
    for t, *ends in e.limits:
        if len(ends) != 2:
            return e
        low, high = ends
        if isinstance(e, sp.Integral):
            if not (value.is_polynomial(t) and is_small(value)) or any(end.is_infinite for end in ends):
                return e
            terms = (term.as_independent(t, as_Add=False) for term in sp.Add.make_args(sp.expand(value)))
            powers = [(c, sp.degree(power, t) + 1) for c, power in terms if c != 0]
            value = sp.Add(*(c * (high**n - low**n) / n for c, n in powers))
        elif low.is_Integer and high.is_Integer and -1 <= high - low < _MOST_SUMMANDS:
            parts = (substitute(value, {t: sp.Integer(k)}) for k in range(low, high + 1))
            value = normal_form((sp.Add if isinstance(e, sp.Sum) else sp.Mul)(*parts))
        else:
            return e
    return value


def normal_form(e: sp.Expr) -> sp.Expr:
    """e without derivatives, substitutions, short sums, integrals of polynomials and functions that others define.

    >>> x, t = sp.symbols("x t")
    >>> normal_form(sp.Integral(2 * t, (t, 0, x)) + sp.Sum(x**t, (t, 0, 1)) + sp.sec(x))
    x**2 + x + 1 + 1/cos(x)
    """
    if not e.args or isinstance(e, sp.CRootOf):
        return e
    checkpoint()
    if isinstance(e, sp.Derivative):
        return _differentiated(e)
    if isinstance(e, sp.Subs):
        if not all(variable.is_Symbol for variable in e.variables):
            return e
        return one_by_one(normal_form(e.expr), e.variables, map(normal_form, e.point))
    arguments = tuple(map(normal_form, e.args))
    if isinstance(row := row_of(e), Defined):
        return normal_form(row.formula(*arguments))
    if is_unlisted(e) and not isinstance(e, Unknown):
        return as_unknown(e.func, arguments)
    e = rebuilt(e, arguments)
    return _over_limits(e) if isinstance(e, sp.Integral | sp.Sum | sp.Product) else e


def in_sympys_terms(e: sp.Expr) -> sp.Expr:
    """e with unknown functions, and the derivatives of plain ones, written as SymPy writes them."""

    def written(call: Partial) -> sp.Expr:
        t = [sp.Dummy("xi") for _ in call.args]
        d = sp.Derivative(call.function(*t), *zip(t, call.orders, strict=True))
        return substitute(d, dict(zip(t, call.args, strict=True)))

    e = e.replace(Off, lambda _: sp.S.Zero).replace(lambda x: isinstance(x, Unknown), Unknown.original)
    return e.replace(lambda x: isinstance(x, Partial), written)
