"""A formula and its slopes as lines of code, with the values that `numeric/evaluator.py` gives them.

SymPy's printers are not used, since each language then keeps its own habits: (−8)^(1/3) is complex in MATLAB and an
error in Julia, and max(NaN, 0) is 0 in C. Here every number is a float, and what has no real value is NaN.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce

import sympy as sp
from sympy.logic.boolalg import BooleanFunction

from ...errors import ExpressionError
from ...expressions.derivatives import slope
from ...expressions.functions import symbolic_functions
from ...expressions.known_functions import Known, parts, row_of
from ...expressions.normal_form import in_sympys_terms
from ...expressions.unknown_functions import Unknown
from ...numeric.arithmetic import Floats
from ...numeric.evaluator import _is_constant, is_complex, written_out
from ...text import brief
from .languages import ELEMENTARY, Language

_LONGEST = 70  # A longer part gets a name, since compilers limit the depth of an expression.
_ON_BREAK, _NUDGE = 1e-13, 2.0**-36


class Formulas:
    """The operations of one loop. Each is known by its number, and equal ones are made once."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._numbers: dict[tuple[str, tuple[int, ...]], int] = {}
        self.nan = self.operation(language.nan)

    def operation(self, template: str, *operands: int) -> int:
        return self._numbers.setdefault((template, operands), len(self._numbers))

    def call(self, name: str, *operands: int) -> int:
        if name not in self._language.operations:
            raise ExpressionError(f"{name} cannot be written in {self._language.title}: use other functions")
        return self.operation(self._language.operations[name], *operands)

    def number(self, x: float) -> int:
        return self.operation(f"({float(x)!r})" if x < 0 else repr(float(x)))

    def choice(self, *cases: tuple[int, int], otherwise: int | None = None) -> int:
        """The value of the first case whose condition holds. By default it is NaN if none does."""
        last = self.nan if otherwise is None else otherwise
        return reduce(lambda rest, case: self.call("where", *case, rest), reversed(cases), last)

    def joined(self, name: str, operands: Iterable[int]) -> int:
        return reduce(lambda a, b: self.call(name, a, b), operands)

    def lines(self, results: Sequence[int]) -> tuple[list[tuple[str, str]], list[str]]:
        """The names and texts of the parts that are long or shared, and then the text of each result."""
        operations, uses = list(self._numbers), Counter(results)
        for k in reversed(range(len(operations))):
            if uses[k]:
                template, operands = operations[k]
                for place, operand in enumerate(operands):
                    uses[operand] += template.count(f"{{{place}}}")
        named, texts = list[tuple[str, str]](), dict[int, str]()
        for k, (template, operands) in enumerate(operations):
            if uses[k]:
                texts[k] = template.format(*(texts.get(operand) for operand in operands))
                if operands and (uses[k] > 1 or len(texts[k]) > _LONGEST):
                    named.append((f"a{len(named) + 1}", _bare(texts[k])))
                    texts[k] = named[-1][0]
        return named, [_bare(texts[k]) for k in results]

    def value_and_slopes(self, formula: sp.Expr, names: Mapping[sp.Dummy, str], by: Sequence[sp.Dummy]) -> list[int]:
        """The formula, whose symbols have these names in the code, and its partial derivatives."""
        if functions := sorted(map(str, symbolic_functions(formula))):
            raise ExpressionError(f"{functions[0]} is still an arbitrary function, and code needs a formula for it")
        if is_complex(formula := written_out(formula)):
            raise ExpressionError("the field holds a number that is not real, and code has only real numbers")
        at = _Point(self, {symbol: self.operation(name) for symbol, name in names.items()}, self._language)
        value, summands = at.value(formula), [(e, e.free_symbols) for e in sp.Add.make_args(formula)]
        try:
            slopes = [at.slope(sp.Add(*(e for e, symbols in summands if u in symbols)), u) for u in by]
        except ExpressionError as error:
            raise ExpressionError(f"in the Jacobian, {error}") from None
        if parts(formula, "domain"):  # log(u) has no slope at −1, though 1/u has a value.
            slopes = [self.choice((self.call("isnan", value), self.nan), otherwise=s) for s in slopes]
        return [value, *slopes]


def _bare(text: str) -> str:
    """Without the brackets around it. A template that starts with a bracket ends with its partner."""
    return text[1:-1] if text.startswith("(") else text


class _Point:
    """The operations that give expressions their values, from those that give the symbols theirs."""

    def __init__(self, formulas: Formulas, symbols: Mapping[sp.Dummy, int], language: Language) -> None:
        self._f, self._symbols, self._language = formulas, symbols, language
        self._values: dict[sp.Expr, int] = dict(symbols)

    def value(self, e: sp.Expr) -> int:
        if e not in self._values:
            self._values[e] = self._new_value(e)
        return self._values[e]

    def _new_value(self, e: sp.Expr) -> int:
        f = self._f
        if _is_constant(e):
            return f.nan if e is sp.nan else f.number(float(Floats().constant(in_sympys_terms(e))))
        if e.is_Add:
            first, *others = sorted(e.args, key=_is_negated)
            total = self.value(first)
            for term in others:
                sign, size = ("-", _negated(term)) if _is_negated(term) else ("+", term)
                total = f.call(sign, total, self.value(size))
            return total
        if e.is_Mul and _is_negated(e):
            return f.call("negative", self.value(_negated(e)))
        if e.is_Mul or (e.is_Pow and e.exp.is_Integer and e.exp < 0):
            return self._product(e)
        if e.is_Pow:
            return self._power(e.base, e.exp)
        if isinstance(e, sp.Piecewise):
            rest = f.nan
            for piece, condition in reversed(e.args):
                if condition == sp.true:
                    rest = self.value(piece)
                else:
                    holds, fails = self._truth(condition)
                    rest = f.choice((holds, self.value(piece)), (fails, rest))
            return rest
        if isinstance(e, Unknown) and e.layout is None:
            raise ExpressionError("a function has no known formula for its slope")
        return self._function(e)

    def _product(self, e: sp.Expr) -> int:
        above, below = [], []
        for factor in sp.Mul.make_args(e):
            if factor.is_Pow and factor.exp.is_Integer and factor.exp < 0:
                below.append(self._power(factor.base, -factor.exp))
            elif factor.is_Rational and factor.p == 1 and factor.q < 2**53:
                below.append(self._f.number(factor.q))  # 49/49 is 1, as floor needs it, and 49 · (1/49) is not.
            else:
                above.append(self.value(factor))
        return self._f.joined("/", [self._f.joined("*", above or [self._f.number(1)]), *below])

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> int:
        f, a, b = self._f, self.value(base), self.value(exponent)
        if exponent.is_Integer:
            return f.joined("*", [a] * int(exponent)) if 0 < exponent < 4 else f.call("power", a, b)
        if not (self._language.gives_nan or base.is_positive):
            is_outside = f.call("<", a, f.number(0))
            if not exponent.is_Rational:
                is_outside = f.call("and", is_outside, f.call("<", f.call("floor", b), b))
            a = f.choice((is_outside, f.nan), otherwise=a)
        power = f.call("sqrt", a) if exponent is sp.S.Half else f.call("power", a, b)
        if exponent.is_number:
            return power
        # The languages have 1 for NaN⁰, and for 1 to the power NaN.
        return f.choice((f.call("or", f.call("isnan", a), f.call("isnan", b)), f.nan), otherwise=power)

    def _function(self, e: sp.Expr) -> int:
        f, name, row = self._f, e.func.__name__, row_of(e)
        if not isinstance(row, Known):
            raise ExpressionError(f"{name} cannot be written in {self._language.title}: use other functions")
        arguments, zero, one = list(map(self.value, e.args)), f.number(0), f.number(1)
        z = arguments[0]
        if e.func in (sp.sign, sp.Heaviside):
            below, middle = (f.number(-1), zero) if e.func is sp.sign else (zero, arguments[1])
            return f.choice((f.call(">", z, zero), one), (f.call("<", z, zero), below), (f.call("==", z, zero), middle))
        if e.func in (sp.Max, sp.Min):
            first, second = (">=", "<") if e.func is sp.Max else ("<=", ">")
            return reduce(lambda a, b: f.choice((f.call(first, a, b), a), (f.call(second, a, b), b)), arguments)
        if e.func is sp.sinc:
            return f.choice((f.call("==", z, zero), one), otherwise=f.call("/", f.call("sin", z), z))
        if e.func is sp.DiracDelta:
            return f.call("/", zero, z)
        if e.func in (sp.re, sp.conjugate, sp.im):
            return f.call("*", zero, z) if e.func is sp.im else z
        if (edges := row.domain(*e.args)) and not (self._language.gives_nan and name in ELEMENTARY):
            is_outside = f.joined("or", (f.call("<", self.value(edge), zero) for edge in edges))
            arguments[-1] = f.choice((is_outside, f.nan), otherwise=arguments[-1])
        return f.call(name, *arguments)

    def _truth(self, condition: sp.Basic) -> tuple[int, int]:
        """Whether it holds, and whether it fails. A comparison with NaN does neither."""
        f = self._f
        if isinstance(condition, sp.Rel):
            a, b = map(self.value, condition.args)
            holds, fails = (
                f.call("or", f.call("<", a, b), f.call(">", a, b)) if sign == "!=" else f.call(sign, a, b)
                for sign in (condition.rel_op, _OPPOSITES[condition.rel_op])
            )
            return holds, fails
        if isinstance(condition, sp.And | sp.Or):
            holding, failing = zip(*map(self._truth, condition.args), strict=True)
            own, dual = ("and", "or") if isinstance(condition, sp.And) else ("or", "and")
            return f.joined(own, holding), f.joined(dual, failing)
        if isinstance(condition, BooleanFunction) and (plain := condition.to_nnf(simplify=False)) != condition:
            return self._truth(plain)
        raise ExpressionError(f"the condition {brief(condition)} cannot be written as code: use <, Eq, & and |")

    def slope(self, formula: sp.Expr, u: sp.Dummy) -> int:
        """The derivative by u. On a kink or a jump, and where its formula is 0/0, it is the mean of both sides."""
        f, derivative = self._f, slope(formula, u)
        found = self.value(derivative)
        breaks = (self.value(part) for part in parts(formula, "kinks", "jumps") if part.has(u))
        doubts = [f.call("<", f.call("Abs", part), f.number(_ON_BREAK)) for part in breaks]
        if set(parts(derivative, "poles")) - set(parts(formula, "poles")):
            doubts.append(f.call("isnan", found))
        if doubts:
            step = f.call("*", f.number(_NUDGE), f.call("+", f.number(1), f.call("Abs", self.value(u))))
            sides = ({**self._symbols, u: f.call(sign, self.value(u), step)} for sign in "+-")
            total = f.joined("+", (_Point(f, side, self._language).value(derivative) for side in sides))
            found = f.choice((f.joined("or", doubts), f.call("/", total, f.number(2))), otherwise=found)
        return found


_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def _negated(e: sp.Expr) -> sp.Expr:
    """−e, with no factor multiplied into a sum, which would round differently."""
    c, rest = e.as_coeff_Mul()
    return rest if c == -1 else -c if rest == 1 else sp.Mul(-c, *sp.Mul.make_args(rest), evaluate=False)


def _is_negated(e: sp.Expr) -> bool:
    return bool(e.as_coeff_Mul()[0].is_negative)
