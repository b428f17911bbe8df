"""The critical coupling of Kuramoto's model, with the bounds of Nurisso and others."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import flint
import sympy as sp

from ...budget import in_time, interruptible, seconds_allowed, within
from ...errors import ExpressionError, UndecidedError
from ...expressions.exact import exact
from ...expressions.expansion import factored
from ...expressions.functions import finite, symbolic_functions
from ...guard import guarded
from ...matrices import linalg
from ...printing import Printable
from ...proofs.real_numbers import check_real
from ...text import brief, latex_text
from ...topology.complex import Complex, check_dimension
from ...topology.operators import Operator, operator
from ...topology.values import ValuesLike, is_per_cell, on_cells
from .convex import BITS
from .parts import split, times
from .threshold import Threshold, threshold


@dataclass(frozen=True, repr=False)
class CriticalCoupling(Printable):
    """What `critical_coupling` returns.

    Attributes
    ----------
    value, down, up : SymPy expression or None
        The least coupling K for a locked state of winding zero: for both terms, and for each alone. A term
        that is absent has 0. Each is None if it was not found, and `reason` then says why.
    necessary, sufficient : SymPy expression
        Exact bounds: no state is locked for K below the first, and one of winding zero is for K above the second.
    error : sympy.Rational
        It is 0 if `value`, `down` and `up` are exact. Otherwise some hold a float, and each is proved to be within
        this relative error.
    reason : str

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> result = critical_coupling(catalog.cycle(5), 0, [3, 1, -4, 2, 0])
    >>> result.value, result.error
    (2.20214749615126, 1/1000000000000000)
    """

    value: sp.Expr | None
    down: sp.Expr | None
    up: sp.Expr | None
    necessary: sp.Expr
    sufficient: sp.Expr
    error: sp.Rational
    reason: str

    def _lines(self) -> list[tuple[str, sp.Expr | None]]:
        return [(name, getattr(self, name)) for name in ("down", "up", "necessary", "sufficient")]

    def _notes(self) -> list[str]:
        return [f"relative error at most {float(self.error):.0e}"] * bool(self.error) + [self.reason] * bool(
            self.reason
        )

    def _sympystr(self, printer: Any) -> str:
        lines = [("critical coupling", self.value), *self._lines()]
        shown = [f"{name}: {'unknown' if x is None else printer._print(x)}" for name, x in lines]
        return "\n  ".join(shown + self._notes())

    def _latex(self, printer: Any) -> str:
        lines = [("K_c", self.value), *((rf"K_{{\text{{{name}}}}}", x) for name, x in self._lines())]
        shown = [
            rf"{name} &\ \text{{unknown}}"
            if x is None
            else name + (r" &\approx " if x.has(sp.Float) else " &= ") + printer._print(x)
            for name, x in lines
        ]
        return (
            r"\begin{aligned} "
            + r" \\ ".join(shown + [f"& {latex_text(x)}" for x in self._notes()])
            + r" \end{aligned}"
        )


def _frequencies(X: Complex, d: int, given: ValuesLike) -> list[sp.Expr]:
    listed = given if is_per_cell(given) else [given] * len(X.faces(d))
    try:
        omega = [finite(exact(x)) for x in on_cells(X, d, listed, "frequencies", flip=lambda x: -exact(x), default=0)]
    except ExpressionError as error:
        raise ExpressionError(f"frequencies: {error}") from None
    for x in filter(symbolic_functions, omega):
        raise ExpressionError(f"the frequency {brief(x)} holds an unknown function: use a symbol in its place")
    check_real(omega, "a frequency is")
    return omega


def _largest(values: Sequence[sp.Expr]) -> sp.Expr:
    return interruptible(lambda: sp.Max(*set(values))) if values else sp.S.Zero


class _Term:
    """The down or the up term L, with the least chain β for which L β is its part of the frequencies."""

    def __init__(self, X: Complex, L: Operator, omega: Sequence[sp.Expr]) -> None:
        self._A, self._weights = L.adjoint, X.weights(L.k)
        self._beta = times(L.pseudoinverse, omega)
        square = sp.Add(*(w * beta**2 for w, beta in zip(self._weights, self._beta, strict=True)))
        self.necessary = sp.sqrt(factored(square / sp.Add(*self._weights)))
        self.sufficient = sp.sqrt(factored(square) / interruptible(lambda: sp.Min(*set(self._weights))))

    def threshold(self) -> Threshold:
        flow = [w * beta for w, beta in zip(self._weights, self._beta, strict=True)]
        found = []
        for part in split(self._A, self._weights, flow):
            if (of_part := threshold(part)) is None:
                raise UndecidedError("there is no formula in these symbols: give them values")
            found.append(of_part)
        return Threshold(_largest([x.value for x in found]), max(x.error for x in found))


@guarded
def critical_coupling(X: Complex, d: int, frequencies: ValuesLike, *, budget: float | None = None) -> CriticalCoupling:
    """The least coupling K at which `models.kuramoto` has a locked state of winding zero, and bounds on it.

    At that K itself a cosine is 0, so `phase_locked` lists the state only above it. With β the least chain for which a
    term gives its part of the frequencies, and w the weights of β's cells, K ≥ ‖β‖/√(Σ w) is necessary and
    K > ‖β‖/√(min w) is sufficient (Nurisso and others).

    Parameters
    ----------
    X : SimplicialComplex or CellComplex
        Its weights may hold symbols.
    d : int
        The dimension of the simplices that carry the phases.
    frequencies : number, list, dict or pandas.Series
        The natural frequencies ω, in basis order or by simplex. Simplices that you leave out have the frequency 0.
        They may hold symbols, which stand for real numbers.
    budget : float, optional
        Seconds for the bounds, and again for each term. By default it is `limits.proof_seconds`.

    Returns
    -------
    CriticalCoupling
        `value` is the larger of `down` and `up`. Each is exact where that can be proved, and else a float within the
        relative `error`. With symbols it is a formula if the term's angles are independent, as on a tree, or if the
        symbols are a common factor. Otherwise it is None, as it is if the time runs out. The bounds `necessary` and
        `sufficient` are always exact.

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> critical_coupling(catalog.diamond(), 1, {(1, 2): 1})
    critical coupling: 3/8
      down: 15/44
      up: 3/8
      necessary: sqrt(5)/8
      sufficient: sqrt(14)/8
    """
    check_dimension(X, d)
    omega, operators = _frequencies(X, d, frequencies), {name: operator(X, d, name) for name in ("down", "up")}

    def with_bounds() -> tuple[dict[str, _Term], sp.Expr, sp.Expr]:
        terms = {name: _Term(X, L, omega) for name, L in operators.items() if not linalg.is_zero(L.L)}
        return terms, _largest([t.necessary for t in terms.values()]), _largest([t.sufficient for t in terms.values()])

    terms, necessary, sufficient = in_time("the bound on the critical coupling", with_bounds, budget)
    values, error, reason = dict.fromkeys(operators, sp.S.Zero), sp.S.Zero, ""
    for name, term in terms.items():
        try:
            with flint.ctx.workprec(BITS):
                if (found := within(budget, term.threshold)) is None:
                    raise UndecidedError(f"{seconds_allowed(budget):g} seconds ran out: raise budget=")
            values[name], error = found.value, max(error, found.error)
        except UndecidedError as obstacle:
            values[name], reason = None, str(obstacle)
    value = None if reason else _largest(list(values.values()))
    return CriticalCoupling(value, values["down"], values["up"], necessary, sufficient, error, reason)
