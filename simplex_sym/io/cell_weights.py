"""Weights that come with the cells of a file or of another library's object."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from ..errors import ComplexError
from ..text import brief, listing
from ..topology.complex import Complex
from ..topology.labels import Vertex

CellWeights = list[tuple[Sequence[Vertex], Any]]
Attributes = Iterable[tuple[Sequence[Vertex], Mapping[Any, Any]]]
AnyComplex = TypeVar("AnyComplex", bound=Complex)


def from_attribute(cells: Attributes, name: object) -> CellWeights:
    """The cells that have an attribute, each with its value. No name asks for no weights."""
    if name is None:
        return []
    if not isinstance(name, str | int):
        raise ComplexError(f"weights= is the name of an attribute, not {brief(name)}")
    found: CellWeights = []
    names: set[str] = set()
    for cell, attributes in cells:
        names.update(map(brief, attributes))
        if attributes.get(name) is not None:
            found.append((cell, attributes[name]))
    if not found:
        choice = f"choose from {listing(sorted(names), 12)}" if names else "they have no attributes"
        raise ComplexError(f"no cell has the attribute {brief(name)} for its weight: {choice}")
    return found


def with_weights(X: AnyComplex, weights: CellWeights) -> AnyComplex:
    """The complex with these weights, and 1 on its other cells. A cell may be listed again with the same weight."""
    by_dimension: dict[int, dict[Any, Any]] = {}
    first: dict[tuple[int, int], Any] = {}
    for cell, weight in weights:
        d = len(cell) - 1 if X._noun == "simplex" else min(len(cell) - 1, 2)
        if not 0 <= d <= X.dim:  # max_dim has dropped the cell.
            continue
        if isinstance(weight, str | bool | list | dict):
            raise ComplexError(f"the weight of {brief(list(cell))} must be a number, not {brief(weight)}")
        key = d, X.locate(tuple(cell), d)[0]
        if key not in first:
            first[key] = by_dimension.setdefault(d, {})[tuple(cell)] = weight
        elif first[key] != weight:
            raise ComplexError(
                f"{brief(list(cell))} is listed with the weights {first[key]} and {weight}: list it once, with the "
                "weight that you mean"
            )
    return X.weighted(by_dimension) if by_dimension else X
