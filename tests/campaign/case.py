"""A call to the package, which can print itself as a program, and the judge of its answer."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import sympy as sp
from sympy.printing.str import StrPrinter

import simplex_sym as ss

from .meanings import mp

BUDGET = 0.5
"""Seconds for a claim that the package need not decide."""


_IMPORTS = "import numpy as np, simplex_sym as ss; from sympy import *"
_IMPORTS += "".join(f"; from sympy.codegen.{name} import *" for name in ("cfunctions", "numpy_nodes", "scipy_nodes"))


class Case(NamedTuple):
    """`judge(answer)` says what is wrong, returns None if nothing is, or raises `Unsure`."""

    call: "Call"
    judge: Callable
    must_be_decided: bool = False


def confirmed(judge):
    """The judge, at few digits first. Its complaint counts only if it has one at many digits too."""

    def careful(answer):
        with mp.workdps(60):
            if judge(answer) is None:
                return None
        with mp.workdps(240):
            return judge(answer)

    return careful


class _Source(StrPrinter):
    def _print_Symbol(self, symbol):
        return f"{symbol.name}_"  # Its own name may be a keyword, or one of SymPy's.

    def _print_Float(self, number):
        return repr(float(number))

    def _print_Rational(self, number):
        return f"S({number.p})/{number.q}"

    _print_Half = _print_Rational


class Call:
    """A Python expression, and the values of the names in it."""

    def __init__(self, code, **given):
        self.code, self.given = code, given

    def __call__(self):
        return eval(self.code, {"ss": ss, "np": np, **self.given})

    def __str__(self):
        symbols = sorted(_symbols(list(self.given.values())), key=str)
        return "\n".join(
            [
                _IMPORTS,
                *(f"{symbol.name}_ = {sp.srepr(symbol)}" for symbol in symbols),
                *(f"{name} = {_Source().doprint(given)}" for name, given in self.given.items()),
                f"print({self.code})",
            ]
        )


def _symbols(given):
    if isinstance(given, dict):
        given = list(given.items())
    if isinstance(given, list | tuple):
        return set().union(*map(_symbols, given))
    return given.atoms(sp.Symbol) if isinstance(given, sp.Basic | sp.MatrixBase) else set()
