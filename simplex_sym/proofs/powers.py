"""Identities of exponentials, trigonometric functions, logarithms and roots, turned into polynomial ones.

Every power is b^z = exp(z log b). With z a sum of terms c·m, for rational c, it is a product of whole powers of new
variables b^(m/D), where D clears the denominators of all the c. For m = 1 that variable is a root, and its D-th power
is b. Each step is an identity on the principal branch, so a polynomial that is zero proves the expression zero.
"""

import math
from collections import defaultdict

import sympy as sp
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from ..expressions.expansion import factored, is_small
from ..expressions.polynomials import Ring, TooLarge, atoms_of
from . import algebraic

_HIGHEST_POWER, _LONGEST_SHIFT = 10_000, 20

Factor = tuple[sp.Expr, sp.Expr, sp.Rational]  # b, m and c of b^(c·m)


def _replace_atoms(e: sp.Expr, images: dict[sp.Expr, sp.Expr]) -> sp.Expr:
    """Unlike `xreplace`, this does not look inside the atoms that stay."""
    if e in images:
        return images[e]
    if e.is_Add or e.is_Mul or (e.is_Pow and e.exp.is_Integer):
        return e.func(*(_replace_atoms(argument, images) for argument in e.args))
    return e


def _prime_powers(base: sp.Expr) -> list[tuple[sp.Expr, int]]:
    if not (base.is_Rational and base > 0 and base.p * base.q < 10**18):
        return [(base, 1)]
    return [(sp.Integer(p), n) for p, n in sp.factorrat(base).items()]


def _logarithm(argument: sp.Expr) -> sp.Expr:
    """log as a sum, where positive factors allow it."""
    if argument.is_Rational:
        return sp.Add(*(n * sp.log(p) for p, n in _prime_powers(argument)))
    split = sp.expand_log(sp.log(factored(argument)), deep=False)
    return split.xreplace({a: _logarithm(a.args[0]) for a in split.atoms(sp.log) if a.args[0].is_Rational})


def _in_exponentials(e: sp.Expr) -> sp.Expr:
    images = {}
    for atom in atoms_of([e]):
        if isinstance(atom, TrigonometricFunction | HyperbolicFunction):
            z = sp.Dummy()
            images[atom] = atom.func(z).rewrite(sp.exp).xreplace({z: atom.args[0]})
        elif isinstance(atom, sp.log):
            images[atom] = _logarithm(atom.args[0])
        elif isinstance(atom, sp.asinh):
            images[atom] = _logarithm(atom.args[0] + sp.sqrt(atom.args[0] ** 2 + 1))
        elif isinstance(atom, sp.gamma) and abs(atom.args[0].as_coeff_Add()[0]) <= _LONGEST_SHIFT:
            images[atom] = sp.expand_func(atom, deep=False)
        elif atom is sp.GoldenRatio:
            images[atom] = (1 + sp.sqrt(5)) / 2
    return _replace_atoms(e, images)


def _factors(atom: sp.Expr) -> list[Factor]:
    base, exponent = atom.as_base_exp()
    factors = []
    for term in sp.Add.make_args(sp.expand(exponent) if is_small(exponent) else exponent):
        content, primitive = term.as_content_primitive()  # Expanding hides the 2 of x/(2y + 2).
        c, m = primitive.as_coeff_Mul(rational=True)
        c *= content
        logarithms = [x for x in sp.Mul.make_args(m) if isinstance(x, sp.log)]
        b, m = (logarithms[0].args[0], m / logarithms[0]) if base is sp.E and len(logarithms) == 1 else (base, m)
        factors += [(p, m, c * n) for p, n in _prime_powers(b)]
    return factors


def _is_power(atom: sp.Expr) -> bool:
    return bool(atom.is_Pow or atom is sp.E or isinstance(atom, sp.exp)) and not algebraic.is_algebraic(atom)


def _is_constant(b: sp.Expr, m: sp.Expr) -> bool:
    return (b, m) == (sp.E, sp.I * sp.pi) or (m == 1 and algebraic.is_algebraic(b))


def cancels_as_powers(e: sp.Expr) -> bool:
    """Whether e is zero by the laws of powers.

    >>> x = sp.Symbol("x")
    >>> cancels_as_powers(2 * sp.sin(x + sp.pi / 3) - sp.sin(x) - sp.sqrt(3) * sp.cos(x))
    True
    """
    e = _in_exponentials(e)
    factors: dict[sp.Expr, list[Factor]] = {}
    radicands: dict[sp.Expr, sp.Expr] = {}
    waiting = [e]
    while waiting:
        for atom in filter(_is_power, atoms_of([waiting.pop()])):
            for b, m, _ in factors.setdefault(atom, _factors(atom)):
                if m == 1 and b is not sp.E and b not in radicands and not _is_constant(b, m):
                    radicands[b] = _in_exponentials(b)
                    waiting.append(radicands[b])
    denominators: dict[tuple[sp.Expr, sp.Expr], int] = defaultdict(lambda: 1)
    for listed in factors.values():
        for b, m, c in listed:
            denominators[b, m] = math.lcm(denominators[b, m], c.q)
    variables = {key: sp.Dummy() for key in denominators}

    def image(b: sp.Expr, m: sp.Expr, c: sp.Rational) -> sp.Expr:
        if not _is_constant(b, m):
            return variables[b, m] ** (c * denominators[b, m])
        if abs(c) > _HIGHEST_POWER:
            raise TooLarge
        return b ** (c * m)

    images = {atom: sp.Mul(*(image(*factor) for factor in listed)) for atom, listed in factors.items()}
    e = _replace_atoms(e, images)
    radicands = {b: _replace_atoms(radicand, images) for b, radicand in radicands.items()}
    ring = Ring([e, *radicands.values(), *variables.values()])
    numerator = ring.fraction(e)[0]
    for b in sorted(radicands, key=sp.count_ops, reverse=True):  # An outer root's radicand holds the inner roots.
        numerator = ring.reduced(numerator, variables[b, sp.S.One], denominators[b, sp.S.One], radicands[b])
    constants = filter(algebraic.is_algebraic, ring.atoms)
    return all(map(algebraic.is_zero, ring.coefficients(numerator, constants)))
