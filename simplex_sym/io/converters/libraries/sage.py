"""Complexes to and from Sage."""

import importlib.util
from typing import Any

from ....topology.simplicial import SimplicialComplex, check_simplicial
from ...optional import library
from .shared import (
    built,
    check_type,
    warn_of_weights,
)

_SAGE = "sage.topology.simplicial_complex"
_PACKAGES = "passagemath-graphs passagemath-modules"


def _sage() -> Any:
    # Sage's modules import only once their distribution has set it up.
    library("passagemath_graphs" if importlib.util.find_spec("passagemath_graphs") else "sage.all", packages=_PACKAGES)
    return library(_SAGE, packages=_PACKAGES)


def from_sage(complex: Any, *, max_dim: int | None = None) -> SimplicialComplex:
    """Sage's `SimplicialComplex`, from SageMath or passagemath."""
    _sage()
    check_type(complex, _SAGE, "SimplicialComplex")
    return built(complex.facets(), {}, complex.get_custom_name(), max_dim)


def to_sage(X: SimplicialComplex) -> Any:
    """The complex as Sage's, from SageMath or passagemath.

    Parameters
    ----------
    X : SimplicialComplex
        Its weights are left out, with a warning.

    Returns
    -------
    sage.topology.simplicial_complex.SimplicialComplex
        It is oriented by the same vertex order.

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> to_sage(catalog.diamond()).f_vector()  # doctest: +SKIP
    [1, 4, 5, 2]
    """
    check_simplicial(X, "Sage's SimplicialComplex")
    warn_of_weights(X, "Sage")
    rank = {v: i for i, v in enumerate(X.ordered_vertices)}
    complex = _sage().SimplicialComplex(list(map(list, X.facets)), maximality_check=False, sort_facets=rank or None)
    if X.name is not None:
        complex.rename(X.name)
    return complex
