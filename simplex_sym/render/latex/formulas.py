"""Expressions in LaTeX: terms in the order of the variables, and no part too wide to break."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.core.function import Application, AppliedUndef
from sympy.functions.elementary.piecewise import ExprCondPair

from ...budget import within
from ...dynamics.chain_printer import ChainPrinter, is_incidence, is_set_apart, is_vector
from ...dynamics.chains import Mean, Operation
from ...dynamics.states import State
from ...dynamics.wording import is_short
from ...expressions.functions import OddApplication, U, substitute
from ...proofs.parity import parity
from ...text import braced
from ...topology.labels import natural_key
from . import names
from .lines import pieces
from .widths import SOFT, TIMES, width

_BINDING_NOTHING = sp.Add, sp.Mul, sp.Pow, Application, sp.Rel, ExprCondPair
_RAISED_FRACTION = re.compile(r"\^\{(-?)\\tfrac\{([0-9]+)\}\{([0-9]+)\}\}")
_NUMBER = re.compile(r"[0-9]|\\t?frac")
_PARENTHESES = re.compile(r"\\left\(\s*((?:(?!\\left|\\right).)*?)\s*\\right\)", re.DOTALL)


def _size_around(tex: str) -> str:
    is_tall = any(part in tex for part in (r"\frac", r"\int", r"\sum", r"\begin"))
    return "Big" if is_tall else "big" if r"\tfrac" in tex or "(" in tex else ""


def bracketed(tex: str) -> str:
    r"""In parentheses of a fixed size, since a line cannot break between \left and \right."""
    size = _size_around(tex)
    return rf"\{size}l({tex}\{size}r)" if size else f"({tex})"


def signed_sum(terms: Iterable[str]) -> str:
    """Terms that carry their own minus signs, added."""
    tex = "".join(f" - {term[1:].lstrip()}" if term.startswith("-") else f" + {term}" for term in terms)
    return "-" + tex[3:] if tex.startswith(" - ") else tex[3:] or "0"


def known_parity(phi: sp.Expr) -> int:
    """−1 if φ is proved odd, 1 if it is proved even, and else 0."""
    if U not in phi.free_symbols:
        return 1
    found = within(None, lambda: parity(phi)) if is_short(phi) else None
    return found or 0


@lru_cache(maxsize=256)
def _parity(function: Any) -> int:
    is_sympys = function.__module__ and function.__module__.startswith("sympy.functions")
    return known_parity(function(U)) if is_sympys or issubclass(function, OddApplication) else 0


def _with_parts(expr: sp.Basic, change: Callable[[Any], Any]) -> sp.Basic:
    """The expression with its parts changed. No function is evaluated: SymPy would turn acot(−x) into −acot(x)."""
    parts = tuple(map(change, expr.args))
    if parts == expr.args:
        return expr
    return expr.func(*parts, evaluate=False) if isinstance(expr, Application | sp.Rel) else expr.func(*parts)


def put(expr: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """The expression with values for symbols, and each function's argument left as it comes."""
    if isinstance(expr, _BINDING_NOTHING):
        return _with_parts(expr, lambda part: put(part, values))
    return substitute(expr, values)


def multiple(number: sp.Expr, rest: sp.Expr) -> sp.Expr:
    """The product, in which a sum stays whole and prints in parentheses."""
    return sp.Mul(*sp.Mul.make_args(number), rest, evaluate=not rest.is_Add)


def in_order(phi: sp.Expr) -> list[sp.Expr]:
    """The summands of a coupling, in one order for all its arguments."""
    return Formulas(math.inf, {U: "u"}).terms(phi)


def nesting(expr: sp.Basic) -> int:
    """How many boundaries, coboundaries and means stand inside one another."""
    return isinstance(expr, Operation) + max(map(nesting, expr.args), default=0)


class Formulas(ChainPrinter):
    """A printer for lines of `room` points. `variables` has the LaTeX of each variable, in their order."""

    def __init__(self, room: float, variables: Mapping[sp.Symbol, str] | None = None) -> None:
        super().__init__()
        self.room = room
        self.variables: dict[sp.Symbol, str] = dict(variables or {})
        self._places = {v: k for k, v in enumerate(self.variables)}
        self.leading: sp.Symbol | None = None
        """A variable that comes before all others."""
        self._widest = room * 0.55  # What a left side and an indent leave of a line.

    def __call__(self, expr: Any) -> str:
        return str(self._print(expr))

    def sum(self, terms: Iterable[sp.Expr]) -> str:
        """The terms as they are, in the order given."""
        return signed_sum(map(self, terms))

    def factor(self, expr: sp.Expr) -> str:
        """The expression in front of other factors."""
        is_loose = self._needs_mul_brackets(expr, first=True) or expr.has(sp.Integral, sp.Sum)
        return bracketed(self(expr)) if is_loose else self(expr)

    def scaled(self, coefficient: sp.Expr, rest: sp.Expr) -> str:
        """The product, with a coefficient that is made of weights as one factor in front."""
        if coefficient.is_Rational:
            return self(multiple(coefficient, rest))
        sign, coefficient = ("-", -coefficient) if coefficient.could_extract_minus_sign() else ("", coefficient)
        if rest == 1:
            return sign + self.factor(coefficient)
        tex = self.factor(rest)
        return sign + self.factor(coefficient) + (rf" \cdot {SOFT}" if _NUMBER.match(tex) else TIMES) + tex

    def terms(self, expr: sp.Expr) -> list[sp.Expr]:
        """The terms of a sum in the order of the variables, but with a positive one in front."""
        return self._positive_first([self.upright(term) for term in self.ordered(expr)])

    def _positive_first(self, terms: list[sp.Expr]) -> list[sp.Expr]:
        first = next((k for k, term in enumerate(terms) if not term.could_extract_minus_sign()), 0)
        if len(terms) == 2 or (not self._is_linear(terms) and not self._places_in(terms[first])):
            terms.insert(0, terms.pop(first))
        return terms

    def _is_linear(self, terms: Iterable[sp.Expr]) -> bool:
        return all(term.as_coeff_Mul()[1] in self._places for term in terms)

    def leads_with_minus(self, expr: sp.Expr) -> bool:
        return bool(self.ordered(expr)[0].could_extract_minus_sign())

    def upright(self, expr: sp.Expr) -> sp.Expr:
        """The expression with −(x1 + x2)³ for (−x1 − x2)³, and −f(x1 − x2) for f(−x1 + x2) where f is odd or even."""
        if not isinstance(expr, _BINDING_NOTHING):
            return expr
        expr = _with_parts(expr, self.upright)
        if expr.is_Function and len(expr.args) == 1 and isinstance(argument := expr.args[0], sp.Expr):
            if self._places_in(expr) and self.leads_with_minus(argument) and (sign := _parity(expr.func)):
                return sign * expr.func(-argument, evaluate=False)
        elif expr.is_Pow and expr.exp.is_Integer and self._is_reversed(expr.base):
            return sp.S.NegativeOne**expr.exp * (-expr.base) ** expr.exp
        elif expr.is_Mul and (sums := [e for e in expr.args if e.is_Add and self._shows_minus(e)]):
            return sp.Mul((-1) ** len(sums), *(-e if e in sums else e for e in expr.args))
        return expr

    def _shows_minus(self, total: sp.Expr) -> bool:
        return bool(self._positive_first(self.ordered(total))[0].could_extract_minus_sign())

    def _is_reversed(self, base: sp.Expr) -> bool:
        """Whether to turn the base of a power round: x2 − x1 becomes x1 − x2, but 1 − x stays."""
        return base.is_Add and (self.leads_with_minus(base) if self._is_linear(base.args) else self._shows_minus(base))

    def _places_in(self, expr: sp.Expr) -> list[int]:
        return sorted(-1 if s == self.leading else self._places[s] for s in expr.free_symbols if s in self._places)

    def ordered(self, expr: sp.Expr) -> list[sp.Expr]:
        """The terms of a sum by their operators, their functions and then their variables, with constants last."""

        def key(term: sp.Expr) -> Any:
            places = self._places_in(term)
            functions = sorted({type(call).__name__ for call in term.atoms(sp.Function)})
            return not places, nesting(term), functions, places

        terms = sp.Add.make_args(expr)
        if all(term.as_coeff_Mul()[1].is_Atom for term in terms):
            return sorted(terms, key=lambda term: (key(term), term.is_number, natural_key(str(term.as_coeff_Mul()[1]))))
        return sorted(expr.as_ordered_terms(), key=key)

    def _print(self, expr: Any, **options: Any) -> str:
        if isinstance(expr, sp.Symbol):
            return self._symbol(expr)
        if isinstance(expr, AppliedUndef):
            return self._call(self._function_name(expr), expr.args, options.get("exp"))
        if isinstance(expr, Mean):
            inside = self(expr.operand)
            size = _size_around(inside)
            return rf"\{size}l\langle {inside} \{size}r\rangle" if size else rf"\langle {inside} \rangle"
        tex, changed = str(super()._print(expr, **options)), 1
        if not isinstance(expr, sp.Basic) or expr.is_Add or expr.is_Mul or expr.is_Rational or is_incidence(expr):
            return tex
        while changed:
            tex, changed = _PARENTHESES.subn(lambda match: bracketed(match[1]), tex)
        tex = tex if self._can_break(tex) else self._in_one_line(expr, options.get("exp"))
        # In an exponent a fraction of text size is too large.
        return re.sub(r"\^\{(-?)\\tfrac", r"^{\1\\frac", _RAISED_FRACTION.sub(r"^{\1\2/\3}", tex))

    def _can_break(self, tex: str) -> bool:
        return tex.count("\\\\") < 12 and all(width(piece) <= self._widest for piece in pieces(tex, self._widest))

    def _in_one_line(self, expr: sp.Basic, power: str | None) -> str:
        """A root, a fraction or an array cannot break, so one that is too large is written as a function."""
        if expr.is_Pow and width(exponent := self(expr.exp)) < self._widest / 2:
            return f"{bracketed(self(expr.base))}^{{{exponent}}}"
        if not expr.args:
            return names.label(str(expr))
        return self._call(names.function(type(expr).__name__), expr.args, power)

    def _symbol(self, symbol: sp.Symbol) -> str:
        if symbol in self.variables:
            return self.variables[symbol]
        return state(symbol, None, self.room) if isinstance(symbol, State) else names.symbol(symbol.name)

    def _function_name(self, call: AppliedUndef) -> str:
        if not isinstance(call, OddApplication):
            return names.function(call.func.__name__)
        name = names.function(call.base_name)
        if not call.order:
            return name
        return (braced(name) if set(name) & set("^'") else name) + call._marks_in_latex()

    def _call(self, name: str, arguments: Iterable[Any], power: str | None = None) -> str:
        return name + bracketed(", ".join(map(self, arguments))) + (f"^{{{power}}}" if power else "")

    def _add_parens(self, tex: str) -> str:
        return bracketed(tex)

    def parenthesize_super(self, base: str) -> str:
        return bracketed(base) if "^" in base or re.search(r"(?<!text\{)'[^']", base) else base

    def _print_Function(self, expr: sp.Function, exp: str | None = None) -> str:
        return re.sub(r"\{(\\left\(.*\\right\))\}$", r"\1", super()._print_Function(expr, exp), count=1)

    def _print_log(self, expr: sp.log, exp: str | None = None) -> str:
        return self._call(r"\log", expr.args, exp)

    def _print_Abs(self, expr: sp.Abs, exp: str | None = None) -> str:
        return rf"\lvert {self(expr.args[0])} \rvert" + (f"^{{{exp}}}" if exp else "")

    def _print_Integral(self, expr: sp.Integral) -> str:
        return str(super()._print_Integral(expr)).replace(r"\int\limits", r"\int")

    def _print_Rational(self, number: sp.Rational) -> str:
        sign = "-" if number.p < 0 else ""
        top, bottom = (str(Decimal(int(n))) for n in (abs(number.p), number.q))  # str(int) refuses very long ones.
        if number.q != 1 and 4 * max(len(top), len(bottom)) < self._widest / 2:
            return sign + rf"\tfrac{{{top}}}{{{bottom}}}"
        digits = top if number.q == 1 else f"{top}/{bottom}"
        return sign + SOFT.join(digits[k : k + 10] for k in range(0, len(digits), 10))

    def _print_Add(self, expr: sp.Add, order: Any = None) -> str:
        return self.sum(self.terms(expr))

    def _print_Mul(self, expr: sp.Mul) -> str:
        number, rest = expr.as_coeff_Mul(rational=True)
        above, below = [], []
        for factor in sorted(rest.as_ordered_factors(), key=self._factor_key) if rest.is_commutative else rest.args:
            if factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
                below.append(factor.base if factor.exp == -1 else sp.Pow(factor.base, -factor.exp, evaluate=False))
            else:
                above.append(factor)
        sign, number = "-" * bool(number < 0), abs(number)
        if not below:
            return sign + self._product(number, above)
        parts = (sp.Integer(number.p), above), (sp.Integer(number.q), below)
        top, bottom = (self(part[0]) if n == 1 and len(part) == 1 else self._product(n, part) for n, part in parts)
        if max(width(top), width(bottom)) < self._widest - 20:
            return rf"{sign}\frac{{{top}}}{{{bottom}}}"
        return f"{sign}{self._product(*parts[0])}{SOFT}/{bracketed(bottom)}"

    def _factor_key(self, factor: sp.Expr) -> Any:
        """Numbers, parameters, variables in their order, functions and sums. Chains follow scalars, and B v is last."""
        base, places = factor.as_base_exp()[0], self._places_in(factor)
        name = natural_key(base.name if base.is_Symbol else "")
        kind = not factor.is_number, is_vector(factor), is_incidence(base)
        return *kind, bool(places), base.is_Add, not base.is_Symbol, places, name

    def _product(self, number: sp.Rational, factors: list[sp.Expr]) -> str:
        tex = "" if number == 1 and factors else self(number)
        for k, factor in enumerate(factors):
            is_loose = self._needs_mul_brackets(factor, first=not tex, last=k == len(factors) - 1)
            is_apart = is_set_apart(factor, factors)
            part = bracketed(self(factor)) if is_loose or is_apart else self(factor)
            tex += r"\," * bool(tex and is_apart)  # Else u (B v) would read as the value of a function.
            tex += (tex and (rf" \cdot {SOFT}" if _NUMBER.match(part) else TIMES)) + part
        return tex


def state(variable: State, letter: str | None, room: float) -> str:
    """x_[1,2], with its own letter or another."""
    own, bracket, simplex = variable.name.partition("[")
    return names.indexed(letter or names.symbol(own), names.label(bracket + simplex), room * 0.45)
