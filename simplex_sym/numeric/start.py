"""The start of a simulation, from a list, a dict or a pandas Series."""

from collections.abc import Mapping
from typing import Any

import mpmath
import sympy as sp

from ..dynamics.chains import Chain
from ..dynamics.field import Field
from ..errors import ShapeError
from ..expressions.exact import as_series
from ..expressions.maps import Map
from ..guard import guarded
from .arrays import opposite


def _keys(G: Map, labels: list[Any]) -> list[Any]:
    """The labels of a Series, as symbols if they are the names of all the variables and of some parameters."""
    if not all(isinstance(label, str) for label in labels):
        return labels
    by_name = {str(symbol): symbol for symbol in (*G.parameters, *G.variables)}
    are_names = {*map(str, G.variables)} <= {*labels} <= by_name.keys()
    are_vertices = isinstance(G, Field) and G.dim == 0 and all([label] in G.complex for label in labels)
    return [by_name[label] for label in labels] if are_names and not are_vertices else labels


def _with_all_digits(value: Any) -> Any:
    """One of mpmath's numbers as a fraction, since it shows only as many digits as the global precision has."""
    is_finite = isinstance(value, mpmath.mpf) and mpmath.isfinite(value)
    return sp.Rational(*map(int, mpmath.libmp.to_rational(value._mpf_))) if is_finite else value


@guarded
def with_start(G: Map, x0: Any) -> tuple[Map, Any]:
    """The field with the values that the start gives its parameters, and the start in the order of the variables."""
    series = as_series(x0)
    keys = _keys(G, list(series.index)) if series is not None else list(x0) if isinstance(x0, Mapping) else []
    has_symbols = any(isinstance(key, sp.Symbol) and not isinstance(key, Chain) for key in keys)
    if isinstance(G, Field) and (not has_symbols or G._space.is_by_chain(x0)):
        field: Map = G
        if has_symbols:
            given = {key: _with_all_digits(value) for key, value in x0.items() if key in G.parameters}
            field, x0 = G._with_parameters_of(given), {key: value for key, value in x0.items() if key not in given}
        # `G.point` would make a fraction of each of many floats.
        return field, G._space.in_order(x0, "the start", lambda x: opposite(x, "the start"))
    if not (has_symbols or isinstance(x0, Mapping)):
        return G, x0
    point = dict(zip(keys, map(_with_all_digits, x0.values() if series is None else series.to_numpy()), strict=True))
    if len(point) < len(keys):
        raise ShapeError("the index of the start has a label twice: give each once")
    return G._with_parameters_of(point), G.point(point)
