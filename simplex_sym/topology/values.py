"""The one reader of values on the cells of a dimension: a list in basis order, a dict by cell or a pandas Series."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import sympy as sp

from ..errors import ComplexError, ShapeError, SimplexSymError, warn
from ..expressions.exact import as_series, is_listed
from ..text import brief, count

if TYPE_CHECKING:
    from .complex import Complex, Place


ValuesLike: TypeAlias = Iterable[Any] | Mapping[Any, Any] | sp.Expr | float
"""Values in basis order, a dict or pandas Series by cell, or one value for all cells."""


def is_per_cell(values: object) -> bool:
    """Whether each cell gets a value of its own, and not all the same one."""
    return is_listed(values) or isinstance(values, Mapping)


def on_cells(
    X: "Complex",
    d: int,
    values: Any,
    what: str,
    *,
    flip: Callable[[Any], Any] | None,
    default: Any = None,
    twice: type[SimplexSymError] = ComplexError,
) -> Any:
    """The value of each d-cell, as a list or flat array in basis order. Messages call the values `what`.

    `flip` turns a value that is given against the cell's orientation, and is None for values that have no orientation.
    A cell that is left out gets the `default`, or is refused if that is None. One that is given twice raises `twice`.

    >>> from simplex_sym import SimplicialComplex
    >>> on_cells(SimplicialComplex([[1, 2], [2, 3]]), 1, {(3, 2): 5}, "the flow", flip=lambda x: -x, default=0)
    [0, -5]
    """
    size = len(X.faces(d))
    if isinstance(values, Mapping):
        places, given = [X.locate(cell, d) for cell in values], list(values.values())
    elif (series := as_series(values)) is not None:
        given = list(series.to_numpy() if series.dtype.kind == "f" else series)  # A float32 keeps its short decimal.
        if (indexed := _places_of_index(X, d, series.index, what)) is None:
            return _in_order(X, d, given, what)
        places = indexed
    else:
        return _in_order(X, d, values, what)
    found = {}
    for (place, sign), value in zip(places, given, strict=True):
        if place in found:
            raise twice(f"{what} has {X.simplex_names(d)[place]} twice: give each {X._noun} once")
        found[place] = value if sign > 0 or flip is None else flip(value)
    if default is None and len(found) < size:
        missing = next(place for place in range(size) if place not in found)
        raise ComplexError(f"{what} lacks {X.simplex_names(d)[missing]}: give every {d}-{X._noun} a value")
    return [found.get(place, default) for place in range(size)]


def _in_order(X: "Complex", d: int, values: Any, what: str) -> Any:
    size = len(X.faces(d))
    if not is_listed(values):
        raise ShapeError(f"{what} must be a list in basis order or a dict by {X._noun}, not {brief(values)}")
    flat = row_or_column(values, what)
    if len(flat) != size:
        reason = f"one for each {d}-{X._noun}" if d >= 0 else "as there are no simplices below the vertices"
        raise ShapeError(f"{what} has {count(len(flat), 'entry', 'entries')}, but needs {size:,}, {reason}")
    return flat


def row_or_column(values: Any, what: str) -> Any:
    """The entries of a sequence, or of an array or matrix with one row or column, as a list or flat array."""
    shape = getattr(values, "shape", ())
    if sum(length != 1 for length in shape) > 1:
        raise ShapeError(f"{what} must be one row or column, not of shape {tuple(shape)}")
    if not shape or isinstance(values, sp.MatrixBase):
        return list(values)
    import numpy as np  # Exact work need not wait for it.

    return np.asarray(values).ravel()


def _places_of_index(X: "Complex", d: int, index: Any, what: str) -> "list[Place] | None":
    """The cells that the index of a Series names, or None if it names none, so that the Series stands for a list."""
    labels, rows = list(index), list(range(len(X.faces(d))))
    is_default = type(index).__name__ == "RangeIndex" and index.name is None and (index.start, index.step) == (0, 1)
    if is_default and d != 0:
        return None
    places = [_place(X, d, label) for label in labels]
    cells = [place for place in places if place is not None]
    if is_default:
        if len(cells) == len(labels) == len(rows) and [place for place, _ in cells] != rows:
            warn(
                f"{what} has the default index of pandas, so it is read in basis order, but the vertices have the same "
                "numbers in another order: to read it by vertex use .rename_axis('vertex'), or else pass a list"
            )
        return None
    if len(cells) == len(labels):
        return cells
    # The columns of a simulation's table are named as x[1,2].
    by_name = {name: (place, 1) for place, name in enumerate(X.simplex_names(d))}
    names = [re.sub(r"^[A-Za-z]+(?=\[)", "", str(label)) for label in labels]
    if all(name in by_name for name in names):
        return [by_name[name] for name in names]
    are_row_numbers = index.dtype.kind in "iu" and sorted(labels) == rows
    if not are_row_numbers and (cells or any(isinstance(label, tuple | frozenset | list) for label in labels)):
        raise ComplexError(
            f"the index of {what} has {brief(labels[places.index(None)])}, which is not a {d}-{X._noun} of the "
            "complex: correct the index, or pass the values alone as a list in basis order"
        )
    if len(labels) == len(rows) and not (are_row_numbers and labels == rows):
        warn(
            f"the index of {what} does not name the {d}-{X._nouns}, so its values are read in basis order: "
            "index it by simplex, or pass the values alone as a list"
        )
    return None


def _place(X: "Complex", d: int, label: Any) -> "Place | None":
    try:
        return X.locate(label, d)
    except ComplexError:
        return None
