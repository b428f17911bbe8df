"""Maps and matrices in the words of a claim: in full where that is short, and else by their kind and size."""

from itertools import islice

import sympy as sp

from ..expressions.maps import Map
from ..expressions.terms import Componentwise
from ..text import count
from .field import VectorField

_LONGEST, _WIDEST = 200, 120


def is_short(expr: sp.Basic) -> bool:
    """Whether a claim quotes the expression in full."""
    nodes = list(islice(sp.preorder_traversal(expr), _LONGEST))
    return len(nodes) < _LONGEST and all(int(x.p * x.q).bit_length() < 600 for x in nodes if x.is_Rational)


def expression_text(expr: sp.Expr) -> str:
    return str(expr) if is_short(expr) else "a long expression"


def matrix_text(M: sp.MatrixBase) -> str:
    entries = M.todok()
    if len(entries) <= 40 and all(map(is_short, entries.values())):
        if M.rows == M.cols > 1 and all(i == j for i, j in entries) and M.rows <= 40:
            return f"diag({', '.join(map(str, M.diagonal()))})"
        if 0 < M.rows * M.cols <= 40 and len(text := str(M.tolist())) <= _WIDEST:
            return text
    return f"a {M.rows} × {M.cols} matrix"


def couplings_text(G: VectorField) -> str:
    """The terms of a field.

    >>> from simplex_sym import catalog
    >>> couplings_text(VectorField(catalog.diamond(), 1, internal=1, up=sp.sin))
    'internal = 1, up = sin(u)'
    """
    parts = []
    for name, F in (("internal", G.internal), ("down", G.down), ("up", G.up)):
        if isinstance(F, Componentwise):
            fits = len(F.classes) > 8 or all(map(is_short, F.classes))
            parts.append(f"{name} = {F if fits else 'a long expression'}")
        elif F is not None:
            parts.append(f"{name} = {map_text(F)}")
    return ", ".join(parts) or "no terms"


def map_text(G: Map) -> str:
    if isinstance(G, VectorField):
        return f"the field on the {G.dim}-simplices of {G.complex.name or 'a complex'} with {couplings_text(G)}"
    fits = all(is_short(phi) for term in G.terms for phi in term.functions) if max(G.shape) <= 6 else False
    if fits and is_short(sp.Tuple(*G.rhs)):
        text = f"({', '.join(map(str, G.variables))}) ↦ ({', '.join(map(str, G.rhs))})"
        if len(text) <= _WIDEST:
            return text
    return f"a map of {count(G.shape[1], 'variable')}"
