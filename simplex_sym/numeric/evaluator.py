"""An expression as a Python function of numbers, by the table of known functions.

Each node becomes a closure. No code is printed, so no name and no missing bracket can change the meaning.
"""

import math
import operator
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial, reduce
from typing import Any

import numpy as np
import sympy as sp
from sympy.logic.boolalg import BooleanFunction

from ..errors import ExpressionError
from ..expressions.functions import substitute
from ..expressions.known_functions import Known, Off, row_of
from ..expressions.normal_form import in_sympys_terms, normal_form
from ..expressions.unknown_functions import check_known
from ..guard import guarded
from ..text import brief
from .arithmetic import Arithmetic, Floats, Formula, decimals, is_numpys
from .quadrature import Quadrature, landmarks

_RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_RELATIONS |= {"==": operator.eq, "!=": operator.ne}
_RECIPROCAL_GAMMA = Known("rgamma", "rgamma", "rgamma", takes_complex=True)  # It is 0 at the poles, as a beta can be.
_NEITHER = 0.5  # The truth of a comparison with NaN. Between false and true, it makes "and" a minimum.


@guarded
def evaluator(formula: sp.Expr, variables: Sequence[sp.Symbol], numbers: Arithmetic) -> Formula:
    """The formula as a function of the list of its variables' values. It is NaN where it has no real value.

    Only a part that holds an imaginary number may be complex on the way.

    >>> x = sp.Symbol("x")
    >>> evaluator(sp.factorial(x) ** 2, [x], Floats())([np.array([-0.5, 3])]).round(4).tolist()
    [3.1416, 36.0]
    """
    return _Translation(variables, numbers).real(written_out(formula))


@guarded
def written_out(formula: sp.Expr) -> sp.Expr:
    """The formula in the functions that the table gives values for."""
    plain = formula.replace(sp.UnevaluatedExpr, lambda e: e) if formula.has(sp.UnevaluatedExpr) else formula
    return normal_form(plain).replace(Off, lambda _: sp.S.Zero)


def _is_constant(e: sp.Basic) -> bool:
    """Whether e is a number that SymPy computes reliably. Integrals and finite sums are computed here."""
    is_ours = e.has(sp.Integral) or (e.has(sp.Sum, sp.Product) and not e.has(sp.oo, -sp.oo))
    return isinstance(e, sp.Expr) and e.is_number and not is_ours


@lru_cache(maxsize=4096)
def is_complex(e: sp.Basic) -> bool:
    """Whether e holds a number that is not real. SymPy's assumptions do not know that of (−2)^π."""
    if e.args and _is_constant(e):
        return bool(decimals(in_sympys_terms(e), 20)[1])
    return e is sp.I or any(map(is_complex, e.args))


def _combined(operation: Callable[[Any, Any], Any], formulas: Sequence[Formula]) -> Formula:
    if len(formulas) == 1:
        return formulas[0]
    if len(formulas) == 2:
        first, second = formulas
        return lambda v: operation(first(v), second(v))
    return lambda v: reduce(operation, [formula(v) for formula in formulas])


class _Translation:
    """Closures for expressions in these variables that are written out."""

    def __init__(self, variables: Sequence[sp.Symbol], numbers: Arithmetic) -> None:
        self.variables, self.numbers = list(variables), numbers
        self.places = {variable: k for k, variable in enumerate(variables)}

    def real(self, e: sp.Expr) -> Formula:
        formula, real = self.value(e), self.numbers.real
        return (lambda v: real(formula(v))) if is_complex(e) else formula

    def value(self, e: sp.Expr) -> Formula:
        if e in self.places:
            return operator.itemgetter(self.places[e])
        if _is_constant(e):
            constant = self.numbers.constant(in_sympys_terms(e) if e.args else e)
            return lambda v: constant
        if e.is_Add:
            return _combined(operator.add, list(map(self.value, e.args)))
        if e.is_Mul or (e.is_Pow and e.exp.is_Integer and e.exp < 0):
            return self._product(e)
        if e.is_Pow and e.exp.is_Integer:
            base, n = self.value(e.base), int(e.exp)
            if n in (3, 4) and isinstance(self.numbers, Floats):  # NumPy's power takes many times as long.
                return lambda v: (x := base(v)) * x * (x if n == 3 else x * x)
            return lambda v: base(v) ** n
        if isinstance(e, sp.Piecewise):
            return self._piecewise(e)
        if isinstance(e, sp.Integral | sp.Sum | sp.Product) and len(e.limits[-1]) == 3:
            inside = e.func(e.function, *e.limits[:-1]) if len(e.limits) > 1 else e.function
            over = self._integral if isinstance(e, sp.Integral) else partial(self._series, e.func)
            return self.numbers.pointwise(over(inside, *e.limits[-1]))
        if isinstance(row := row_of(e), Known):
            return self._call(e, row)
        check_known(e, "values")
        raise ExpressionError(f"{brief(e)} cannot be evaluated: write it in the functions that the manual lists")

    def _product(self, e: sp.Expr) -> Formula:
        factors = [factor.as_base_exp() if factor.is_Pow else (factor, sp.S.One) for factor in sp.Mul.make_args(e)]
        if isinstance(self.numbers, Floats) and sum(isinstance(base, sp.gamma) for base, _ in factors) > 1:
            return self._in_more_digits(lambda finer: finer.value(e))  # The gammas of a beta overflow before it does.
        above, below, reciprocals = [], [], []
        for factor in sp.Mul.make_args(e):
            if factor.is_Pow and factor.exp == -1 and isinstance(factor.base, sp.gamma):
                reciprocals.append(self._call(factor.base, _RECIPROCAL_GAMMA))
            elif factor.is_Pow and factor.exp.is_Integer and factor.exp < 0:
                below.append(factor.base if factor.exp == -1 else sp.Pow(factor.base, -factor.exp, evaluate=False))
            elif factor.is_Rational and factor.p in (1, -1) and 1 < factor.q < 2**53:
                above += [sp.S.NegativeOne] * (factor.p < 0)
                below.append(sp.Integer(factor.q))  # 49/49 is 1, as floor needs it, and 49 · (1/49) is not.
            else:
                above.append(factor)
        top = _combined(operator.mul, [*map(self.value, above), *reciprocals] or [self.value(sp.S.One)])
        return _combined(self.numbers.divide, [top, *map(self.value, below)])

    def _call(self, e: sp.Expr, row: Known) -> Formula:
        numbers, takes_complex = self.numbers, any(map(is_complex, e.args))
        if isinstance(numbers, Floats) and takes_complex and not (row.takes_complex and is_numpys(row)):
            return self._in_more_digits(lambda finer: finer.value(e))  # mpmath has SymPy's branch cuts.
        function, arguments = numbers.function(row, takes_complex), list(map(self.value, e.args))
        first, where, nan = arguments[0], numbers.where, numbers.nan

        def call(v: Sequence[Any]) -> Any:
            return function(*[argument(v) for argument in arguments])

        if e.is_Pow and not e.exp.is_number:  # NumPy has 1 for NaN⁰, and for 1 to the power NaN.
            return lambda v: where(numbers.isnan(first(v)) | numbers.isnan(arguments[1](v)), nan, call(v))
        if not (takes_complex or is_numpys(row)) and (edges := list(map(self.value, row.domain(*e.args)))):
            return lambda v: where(reduce(operator.or_, [edge(v) < 0 for edge in edges]), nan, call(v))
        return call if len(arguments) > 1 else lambda v: function(first(v))

    def _truth(self, condition: sp.Basic) -> Formula:
        """1, 0 or `_NEITHER`."""
        if condition in (sp.true, sp.false):
            truth = float(bool(condition))
            return lambda v: truth
        if isinstance(condition, sp.Rel):
            holds, numbers = _RELATIONS[condition.rel_op], self.numbers
            sides = list(map(self.value if condition.rel_op in ("==", "!=") else self.real, condition.args))

            def compared(v: Sequence[Any]) -> Any:
                a, b = sides[0](v), sides[1](v)
                return numbers.where(numbers.isnan(a) | numbers.isnan(b), _NEITHER, holds(a, b))

            return compared
        if isinstance(condition, sp.And | sp.Or):
            both = np.minimum if isinstance(condition, sp.And) else np.maximum
            return _combined(both, list(map(self._truth, condition.args)))
        if isinstance(condition, BooleanFunction) and (plain := condition.to_nnf(simplify=False)) != condition:
            return self._truth(plain)
        raise ExpressionError(f"the condition {brief(condition)} cannot be evaluated: write it with <, Eq, & and |")

    def _piecewise(self, e: sp.Piecewise) -> Formula:
        pieces, nan = [(self.value(piece), self._truth(condition)) for piece, condition in e.args], self.numbers.nan

        def first_that_applies(v: Sequence[Any], start: int = 0) -> Any:
            for k, (piece, condition) in enumerate(pieces[start:], start):
                truth = condition(v)
                if np.ndim(truth):
                    with np.errstate(all="ignore"):  # A piece need have no value where it does not apply.
                        return np.where(truth == 1, piece(v), np.where(truth == 0, first_that_applies(v, k + 1), nan))
                if truth:
                    return piece(v) if truth == 1 else nan
            return nan

        # An integral that does not apply may cross a pole, and would take long to fail.
        return self.numbers.pointwise(first_that_applies) if e.has(sp.Integral) else first_that_applies

    def _series(self, kind: Any, term: sp.Expr, k: sp.Symbol, *ends: sp.Expr) -> Formula:
        if any(end.is_infinite for end in ends):
            raise ExpressionError(f"the infinite {kind.__name__} of {brief(term)} cannot be evaluated: cut it off")
        numbers, (low, high) = self.numbers, map(self.real, ends)
        formula = _Translation([*self.variables, k], numbers).value(term)

        def series(v: Sequence[Any]) -> Any:
            first, count = low(v), high(v) - low(v) + 1
            if not abs(count) < math.inf or count != int(count):
                return numbers.nan
            # As in SymPy, a range that runs backwards takes away the terms between its ends.
            indices = np.array([first + j for j in range(min(int(count), 0), max(int(count), 0))])
            terms = numbers.along(formula, v, indices)
            if kind is sp.Sum:
                return numbers.convert(terms.sum() if count > 0 else -terms.sum())
            return numbers.convert(terms.prod() if count > 0 else numbers.divide(1, terms.prod()))

        return series

    def _integral(self, integrand: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr) -> Formula:
        if low.is_infinite and high.is_infinite:
            halves = [self._integral(integrand, t, *ends) for ends in ((low, sp.S.Zero), (sp.S.Zero, high))]
            return _combined(operator.add, halves)
        if low.is_infinite:
            return self._integral(-integrand, t, high, low)
        if high.is_infinite:
            s, way = sp.Dummy(positive=True), sp.sign(high)
            integrand = way * substitute(integrand, {t: low + way * (1 / s - 1)}) / s**2
            return self._integral(integrand, s, sp.S.Zero, sp.S.One)

        def by_quadrature(outside: _Translation) -> Formula:
            numbers, inside = outside.numbers, _Translation([*self.variables, t], outside.numbers)
            quadrature, ends = Quadrature(numbers, self.numbers.reliable_digits), list(map(outside.real, (low, high)))
            formulas = [inside.value(integrand), *map(inside.real, landmarks(integrand, t))]

            def integral(v: Sequence[Any]) -> Any:
                f, *marks = (partial(numbers.along, formula, v) for formula in formulas)
                with np.errstate(all="ignore"):
                    return quadrature(f, marks, *(numbers.convert(end(v)) for end in ends))

            return integral

        # Near a singular end, rounding alone can keep the rule from settling.
        rough, fine = by_quadrature(self), self._in_more_digits(by_quadrature, is_rarely_used=True)
        return lambda v: fine(v) if self.numbers.isnan(value := rough(v)) else value

    def _in_more_digits(self, translate: Callable[["_Translation"], Formula], is_rarely_used: bool = False) -> Formula:
        numbers = self.numbers
        formula = cache(lambda: translate(_Translation(self.variables, numbers.finer)))
        if not is_rarely_used:
            formula()  # What cannot be evaluated is refused now.

        @guarded  # Threads may share the function, and with it mpmath's context.
        def value(v: Sequence[Any]) -> Any:
            return numbers.convert(formula()([numbers.finer.convert(numbers.convert(x)) for x in v]))

        return numbers.pointwise(value)
