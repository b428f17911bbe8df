"""Symbolic odd functions, and scalar functions as expressions in fixed dummy variables."""

import copyreg
import operator
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import repeat
from types import SimpleNamespace
from typing import Any

import sympy as sp
from sympy.concrete.expr_with_limits import ExprWithLimits
from sympy.core.function import AppliedUndef, UndefinedFunction

from ..errors import ExpressionError
from ..guard import guarded
from ..printing import function_latex
from ..text import brief
from .exact import exact
from .expansion import cancelled, is_small
from .known_functions import MISEVALUATED, MISJUDGED, row_of


@cache
def slot(k: int) -> sp.Dummy:
    """The k-th argument of a function. Its index is fixed, so that equal functions are equal in every process."""
    return sp.Dummy(f"u{k}" if k else "u", dummy_index=-1 - k, real=True)


U = slot(0)
"""The variable in which every scalar function φ is written."""


def is_slot(symbol: sp.Basic) -> bool:
    # SymPy gives some of its own dummies a hash as their index, which can be negative too.
    return isinstance(symbol, sp.Dummy) and -(2**31) < symbol.dummy_index < 0


def slots_in(phi: sp.Basic) -> list[int]:
    """The numbers of the arguments on which φ depends."""
    return sorted(-1 - symbol.dummy_index for symbol in phi.free_symbols if is_slot(symbol))


def _leads_with_minus(expr: sp.Expr) -> bool:
    """True for exactly one of expr and −expr: that whose first variable term has a negative coefficient."""
    terms = [term.as_coeff_Mul() for term in sp.Add.make_args(expr)]
    return bool(min(terms, key=lambda term: (term[1].is_number, term[1].sort_key()))[0].is_negative)


def _multiplied_out(expr: sp.Expr) -> sp.Expr:
    if all(term.as_coeff_Mul()[1].is_Atom for term in sp.Add.make_args(expr)) or not is_small(expr):
        return expr
    return expr.expand(power_base=False, power_exp=False, log=False)


def split_sign(argument: sp.Expr) -> tuple[int, sp.Expr]:
    """A sign and a canonical form whose product is the argument, however a rational function is written.

    >>> x, y = sp.symbols("x y")
    >>> split_sign(2 * (y - x)), split_sign(1 / (1 - x))
    ((-1, 2*x - 2*y), (-1, 1/(x - 1)))
    """
    parts = [argument, sp.S.One]
    if any(power.exp.is_negative and power.base.is_Add for power in argument.atoms(sp.Pow)):
        parts = list(sp.fraction(cancelled(argument)))
    top, bottom = map(_multiplied_out, parts)
    top_sign, bottom_sign = (-1 if _leads_with_minus(part) else 1 for part in (top, bottom))
    top, bottom = top_sign * top, bottom_sign * bottom
    return top_sign * bottom_sign, top if bottom == 1 else top / bottom


class OddApplication(AppliedUndef):  # type: ignore[misc]
    """An odd f or one of its derivatives, at some arguments. It is odd for an even `order`, and even for an odd one."""

    base_name: str
    orders: tuple[int, ...]
    """How often f is differentiated by each argument. It is empty for f itself, which takes any number of them."""
    order: int

    @classmethod
    def eval(cls, *arguments: sp.Expr) -> sp.Expr | None:
        if not arguments:
            raise TypeError(f"{cls} takes at least 1 argument")
        parts = [split_sign(exact(argument)) for argument in arguments]  # Multiplying floats out would round them.
        if any(form is sp.nan for _, form in parts):
            return sp.nan
        if cls.order % 2 == 0 and all(form == 0 for _, form in parts):
            return sp.S.Zero
        common = next((sign for sign, form in parts if form != 0), 1)
        canonical = tuple(form if sign == common else -form for sign, form in parts)
        if canonical == arguments:
            return None
        return (1 if cls.order % 2 else common) * cls(*canonical, evaluate=False)

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        orders = tuple(n + (k == argindex) for k, n in enumerate(self.signature()[1], 1))
        return _derivative(self.base_name, orders)(*self.args)

    def signature(self) -> tuple[Any, tuple[int, ...]]:
        return OddFunction(self.base_name), self.orders or (0,) * len(self.args)

    def _eval_is_real(self) -> bool | None:
        return True if all(argument.is_real for argument in self.args) else None

    def _eval_subs(self, old: Any, new: Any) -> sp.Expr | None:
        # Putting sin for f also puts cos for f′.
        if not (isinstance(old, OddFunction) and old.base_name == self.base_name):
            return None
        orders = self.signature()[1]
        further = [n - m for n, m in zip(orders, old.orders or repeat(0), strict=False)]
        if len(old.orders) not in (0, len(orders)) or min(further) < 0:
            return None
        phi = _differentiated(scalar_function(new, len(orders)), further)
        return apply(phi, *(argument._subs(old, new) for argument in self.args))

    def _marks_in_latex(self) -> str:
        """The primes or the orders that follow the name."""
        is_primed = len(self.orders) <= 1 and self.order <= 3
        return "'" * self.order if is_primed else f"^{{({','.join(map(str, self.orders))})}}"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        name = function_latex(self.base_name) + self._marks_in_latex()
        if exp is not None:
            name = f"{{{name}}}^{{{exp}}}" if self.order or "^" in name else f"{name}^{{{exp}}}"
        return rf"{name}{{\left({', '.join(map(printer._print, self.args))} \right)}}"

    def _pythoncode(self, printer: Any) -> str:
        name, arguments = self.func.__name__, ", ".join(map(printer._print, self.args))
        if name.isidentifier():
            return f"{name}({arguments})"
        # Python has no name with a prime, so the code that `lambdify` writes looks the function up as it runs.
        lookup = printer._module_format(f"{__name__}.lambdified_derivative")
        return f"{lookup}(globals(), {self.base_name!r}, {self.signature()[1]})({arguments})"

    _numpycode = _mpmathcode = _lambdacode = _pythoncode


def _differentiated(phi: sp.Expr, orders: Iterable[int]) -> sp.Expr:
    for k, order in enumerate(orders):
        phi = sp.diff(phi, slot(k), order)
    return phi


def _marked(name: str, orders: tuple[int, ...]) -> str:
    """f'' for a function of one argument, and F^(1,0) for one of several."""
    return name + "'" * sum(orders) if len(orders) <= 1 or not any(orders) else f"{name}^({','.join(map(str, orders))})"


def lambdified_derivative(given: dict[str, Any], name: str, orders: tuple[int, ...]) -> Any:
    """The function that `sympy.lambdify` was given for f′, or else the derivative of what it was given for f."""
    primed, n = _marked(name, orders), len(orders)
    if primed not in given:
        try:
            given[primed] = sp.lambdify(
                list(map(slot, range(n))), _differentiated(scalar_function(given[name], n), orders)
            )
        except (KeyError, ExpressionError):
            raise ExpressionError(
                f"lambdify has no formula for {primed}: first put a function for {name} with .subs({name}, sympy.sin), "
                f'or give one for "{primed}" among the modules'
            ) from None
    return given[primed]


class OddFunction(UndefinedFunction):  # type: ignore[misc]
    """An arbitrary smooth, real, odd function. Functions of the same name are equal.

    With several arguments it is odd in all of them together: F(−u, −v) = −F(u, v). Its partial derivatives print with
    their orders, as F^(1,0).

    Parameters
    ----------
    name : str
        Any text that does not end in a prime.

    Examples
    --------
    >>> f, F, (x, y) = OddFunction("f"), OddFunction("F"), sp.symbols("x y")
    >>> f(y - x), f(0), f(-x).diff(x)
    (-f(x - y), 0, -f'(x))
    >>> f(x).diff(x).subs(f, sp.sin)
    cos(x)
    >>> F(-x, y), F(-x, y).diff(y)
    (-F(x, -y), F^(0,1)(x, -y))
    """

    base_name: str
    orders: tuple[int, ...]
    order: int

    def __new__(cls, name: str) -> Any:
        if not isinstance(name, str) or not name or not name.isprintable() or name.endswith("'"):
            raise ExpressionError(f"a function's name is text that ends in no prime, such as 'f', not {brief(name)}")
        return _derivative(name, ())

    def __init__(cls, name: str) -> None:
        super().__init__(name)

    @property
    def args(cls) -> tuple[()]:
        return ()  # SymPy's integrals ask for these before they let a function be substituted.

    def __eq__(cls, other: object) -> bool:
        return isinstance(other, OddFunction) and (cls.base_name, cls.orders) == (other.base_name, other.orders)

    def __hash__(cls) -> int:
        return hash((cls.base_name, cls.orders))


_made = SimpleNamespace()


@cache
def _derivative(name: str, orders: tuple[int, ...]) -> Any:
    marked, facts = _marked(name, orders), {"base_name": name, "orders": orders, "order": sum(orders)}
    function = UndefinedFunction.__new__(OddFunction, marked, (OddApplication,), **facts)
    UndefinedFunction.__init__(function, marked, nargs=len(orders) or None)
    # cloudpickle heeds copyreg only for a class that it can find by name.
    key = repr((name, orders)).encode().hex()
    function.__module__, function.__qualname__ = __name__, f"_made.{key}"
    setattr(_made, key, function)
    return function


copyreg.pickle(OddFunction, lambda f: (_derivative, (f.base_name, f.orders)))


def rebuilt(e: sp.Basic, arguments: Sequence[sp.Basic]) -> sp.Basic:
    """e with other arguments, and NaN if they are not fit for it, as a pole is not for Max.

    SymPy may simplify it, unless it applies a function that SymPy is not trusted with to symbols.
    """
    if len(arguments) == len(e.args) and all(map(operator.is_, arguments, e.args)):
        return e
    try:
        is_doubtful = isinstance(e, MISJUDGED) or is_unlisted(e)
        if is_doubtful and any(argument.free_symbols for argument in arguments):
            return e.func(*arguments, evaluate=False)
        call = e.func(*arguments)
        if call.is_Function and sp.zoo in call.args:  # SymPy would later ask mpmath for its value, which raises.
            return sp.nan
        return sp.expand_func(call, deep=False) if isinstance(call, MISEVALUATED) and call.is_number else call
    except (TypeError, ValueError, ZeroDivisionError):
        return sp.nan


def is_unlisted(e: sp.Basic) -> bool:
    """Whether e applies a particular function that the table of known functions lacks."""
    is_call = isinstance(e, sp.Function) and isinstance(e, sp.Expr)
    return is_call and not isinstance(e, AppliedUndef | sp.Piecewise) and row_of(e) is None


@guarded
def substitute(expr: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """Put values for symbols, or for other parts outside integrals and sums, all at once.

    >>> x, y = sp.symbols("x y", real=True)
    >>> substitute(sp.acot(x), {x: -y}), substitute(sp.Max(1, 1 / x), {x: sp.S.Zero})
    (acot(-y), nan)
    """
    return _substituted(expr, values)


def _substituted(e: sp.Basic, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Basic:
    if e in values or not e.args:
        return values.get(e, e)
    if isinstance(e, sp.Derivative | sp.Subs | ExprWithLimits | sp.Lambda | sp.CRootOf):
        return _under_binding(e, values)
    if isinstance(e, sp.Piecewise):
        return _in_pieces(e, values)
    return rebuilt(e, tuple(map(_substituted, e.args, repeat(values))))


def _in_pieces(e: sp.Piecewise, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """The pieces after the first that applies are not looked at, since they need have no value."""
    pieces = []
    for piece, given in e.args:
        condition = _substituted(given, values)
        if condition is not sp.false:
            pieces.append((sp.nan, True) if condition is sp.nan else (_substituted(piece, values), condition))
        if condition in (sp.true, sp.nan):
            break
    return rebuilt(e, [sp.Tuple(*pair) for pair in pieces]) if pieces else sp.nan


def _under_binding(expr: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    expr = expr.xreplace({old: new for old, new in values.items() if not old.is_symbol})
    # Only `subs` respects bound variables, and it goes one symbol at a time.
    values = {symbol: values[symbol] for symbol in sp.ordered(expr.free_symbols & values.keys())}
    incoming = {symbol for value in values.values() for symbol in value.free_symbols}
    between = {symbol: sp.Dummy(symbol.name) for symbol in (*values, *sp.ordered(incoming & expr.atoms(sp.Symbol)))}
    expr = expr.subs([(symbol, between[symbol]) for symbol in between if symbol in expr.free_symbols])
    # What is left of the incoming symbols is bound, and would capture them.
    expr = expr.xreplace({s: sp.Dummy(s.name, **s.assumptions0) for s in between if s in incoming})
    return expr.subs([(dummy, values.get(symbol, symbol)) for symbol, dummy in between.items()])


def one_by_one(expr: sp.Expr, variables: Iterable[sp.Symbol], point: Iterable[sp.Expr]) -> sp.Expr:
    """What a `Subs` stands for. SymPy writes one inside another as one, so a value may hold a later variable."""
    for variable, value in zip(variables, point, strict=True):
        expr = substitute(expr, {variable: value})
    return expr


def apply(phi: sp.Expr, *arguments: sp.Expr) -> sp.Expr:
    """φ at the given arguments, where φ is written in the slots."""
    return substitute(phi, {slot(k): argument for k, argument in enumerate(arguments)})


def without_idle_slots(phi: sp.Expr) -> tuple[sp.Expr, list[int]]:
    """φ as a function of only those arguments on which it depends, and their numbers."""
    used = slots_in(phi)
    moves = {slot(k): slot(place) for place, k in enumerate(used) if k != place}
    return substitute(phi, moves) if moves else phi, used


def mirrored(phi: sp.Expr) -> sp.Expr:
    """φ with all its arguments negated."""
    return substitute(phi, {slot(k): -slot(k) for k in slots_in(phi)})


def shown(phi: sp.Expr) -> sp.Expr:
    """φ as a reader would write it: in u, or in u0, u1, … if it has several arguments."""
    n = max(slots_in(phi), default=0) + 1
    return apply(phi, *(sp.symbols(f"u:{n}", real=True) if n > 1 else [sp.Symbol("u", real=True)]))


def scalar_function(value: Any, arguments: int = 1) -> sp.Expr:
    """A SymPy function, `Lambda` or Python callable as an expression in the slots. A number or symbol is a constant.

    >>> scalar_function(lambda u: 0.5 * u**3), scalar_function(sp.sin), scalar_function(2)
    (_u**3/2, sin(_u), 2)
    """
    if callable(value) and (isinstance(value, sp.Lambda) or not isinstance(value, sp.Basic)):
        try:
            result = value(*map(slot, range(arguments)))
        except (TypeError, AttributeError, ValueError) as error:
            raise ExpressionError(
                f"{getattr(value, '__name__', None) or brief(value)} cannot be applied to a SymPy symbol ({error}): "
                f"use a function of {'one variable' if arguments == 1 else f'{arguments} variables'} made of SymPy's "
                "own, such as sympy.sin or sympy.Piecewise"
            ) from error
        return finite(exact(result))
    if isinstance(value, str):
        is_name = value.isidentifier() and not hasattr(sp, value) and value != "u"
        advice = f"OddFunction({brief(value)}) for an arbitrary odd function, or " * is_name
        raise ExpressionError(f"{brief(value)} is text: give {advice}a function such as lambda u: sympy.sin(u)")
    constant = finite(exact(value))
    if not constant.is_Number and U not in constant.free_symbols:
        applied = any(call.free_symbols for call in constant.atoms(sp.Function))
        if applied or any(str(symbol) == "u" for symbol in constant.free_symbols):
            raise ExpressionError(f"{constant} does not say which symbol is its variable: write lambda u: …")
    return constant


def is_undefined(expr: sp.Expr) -> bool:
    """Whether a part of the expression is infinite or has no value. A sum or an integral may go on to infinity."""
    if not expr.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds):
        return False
    if isinstance(expr, ExprWithLimits):
        return is_undefined(expr.function) or bool(expr.has(sp.nan, sp.zoo))
    return not expr.args or isinstance(expr, sp.AccumBounds) or any(map(is_undefined, expr.args))


def finite(expr: sp.Expr) -> sp.Expr:
    """Refuse what no point can give a value, and symbols that do not commute."""
    if not expr.is_Rational and (is_undefined(expr) or not expr.is_commutative):
        raise ExpressionError(f"{brief(expr)} is not a finite scalar expression")
    return expr


def signature(call: AppliedUndef) -> tuple[Any, tuple[int, ...]]:
    """The symbolic function that is called, and how often it is differentiated by each argument."""
    return call.signature() if hasattr(call, "signature") else (call.func, (0,) * len(call.args))


def symbolic_functions(expr: sp.Basic) -> set[Any]:
    """The undefined functions in an expression. A derivative f′ counts as f."""
    return {signature(call)[0] for call in expr.atoms(AppliedUndef)}


def _by_symbols(d: sp.Derivative) -> sp.Expr:
    """The derivative of h(g(x)) by g(x) as a `Subs`, which keeps its meaning whatever is put for g."""
    t = {v: sp.Dummy() for v, _ in d.variable_count if not v.is_Symbol}
    return sp.Subs(d.xreplace(t), tuple(t.values()), tuple(t))


def replace_functions(expr: sp.Expr, functions: Mapping[Any, Any]) -> sp.Expr:
    """Put functions for symbolic ones, all at once, and in their derivatives too."""

    def replaced(e: sp.Basic) -> sp.Basic:
        if not e.args and not isinstance(e, AppliedUndef):
            return e
        arguments = tuple(map(replaced, e.args))
        if isinstance(e, AppliedUndef):
            function, orders = signature(e)
            if function in functions:
                return apply(_differentiated(scalar_function(functions[function], len(arguments)), orders), *arguments)
        if arguments == e.args:
            return e
        if isinstance(e, sp.Derivative) and not all(v.is_Symbol for v, _ in e.variable_count):
            return replaced(_by_symbols(e))
        new = rebuilt(e, arguments)
        if isinstance(new, sp.Subs):
            return one_by_one(new.expr, new.variables, new.point)
        return new.doit(deep=False) if isinstance(new, sp.Derivative) else new

    return replaced(expr) if functions else expr
