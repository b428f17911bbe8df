"""Sequences of spaces that make each `Coloring` only when it is asked for: there can be millions."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, overload

import numpy as np

from ..dynamics.field import Field
from ..errors import ComplexError, SimplexSymError
from ..frames import data_frame
from ..printing import Printable
from ..text import brief, count
from .coloring import Coloring, as_coloring
from .search.ties import Array
from .table import Table
from .vectors import Vector

MOST_SHOWN = 20


class Spaces(Printable, Sequence[Coloring]):
    """Some spaces of a lattice, in its order. It behaves as a tuple of colorings."""

    def __init__(self, G: Field, table: Table, places: Array) -> None:
        self._field, self._table, self._places = G, table, places

    def __len__(self) -> int:
        return len(self._places)

    def _colorings(self, places: Array) -> Iterator[Coloring]:
        X, d = self._field.complex, self._field.dim
        return (Coloring._unchecked(X, d, vector) for vector in self._table.vectors(places))

    def __iter__(self) -> Iterator[Coloring]:
        return self._colorings(self._places)

    @overload
    def __getitem__(self, index: int) -> Coloring: ...

    @overload
    def __getitem__(self, index: slice) -> "Spaces": ...

    def __getitem__(self, index: int | slice) -> "Coloring | Spaces":
        if isinstance(index, slice):
            return Spaces(self._field, self._table, self._places[index])
        return next(self._colorings(self._places[range(len(self))[index], None]))

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        """The place of a coloring, which may be given by its colors alone."""
        K = as_coloring(self._field.complex, self._field.dim, value)
        (place,) = self._table.places(np.array([K.vector])).tolist()
        # In the lattice itself, and in what starts as it does, a space stands at its place in the table.
        is_direct = 0 <= place < len(self) and self._places[place] == place
        for position in [place] if is_direct else np.flatnonzero(self._places == place).tolist():
            if position in range(len(self))[start:stop]:
                return int(position)
        raise ComplexError(f"the coloring {brief(K.vector)} is not among these spaces: is_balanced(G, K) tests any")

    def __contains__(self, value: object) -> bool:
        try:
            self.index(value)
        except SimplexSymError:
            return False
        return True

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Spaces | tuple | list):
            return NotImplemented
        return len(self) == len(other) and all(K == L for K, L in zip(self, other, strict=True))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def to_pandas(self) -> Any:
        """The spaces as a DataFrame, for which pandas must be installed.

        Returns
        -------
        pandas.DataFrame
            A row for each space, indexed by its place in the lattice. It has the dimension "rank" of the coloring, and
            each cell's color in a column such as "[1,2]". A whole lattice also has "orbit", a place in its `orbits`,
            and "exotic", and says in `attrs["complete"]` whether it has all the spaces.

        Examples
        --------
        >>> from simplex_sym import OddFunction, VectorField, catalog, invariant_subspaces
        >>> invariant_subspaces(VectorField(catalog.diamond(), 2, down=OddFunction("f"))).to_pandas()
               rank  orbit  exotic  [1,2,3]  [1,3,4]
        space
        0         0      0   False        0        0
        1         1      1   False        1       -1
        2         1      2   False        1        1
        3         2      3   False        1        2
        """
        X, d = self._field.complex, self._field.dim
        names = [name for k in (d if isinstance(d, tuple) else (d,)) for name in X.simplex_names(k)]
        colors = self._table.rows(self._places).astype(int)
        frame = data_frame(colors, index=self._places, columns=names).rename_axis("space")
        frame.insert(0, "rank", colors.max(axis=1, initial=0))
        self._annotate(frame)
        return frame

    def _annotate(self, frame: Any) -> None:
        """Add to the DataFrame what is known beyond the colors."""

    def _title(self) -> str:
        return count(len(self), "space")

    def _sympystr(self, printer: Any) -> str:
        lines = [f"<{self._title()}>", *(f"  {printer._print(K)}" for K in self[: self._number_shown()])]
        if len(self) > MOST_SHOWN:
            lines.append(f"  … and {len(self) - self._number_shown():,} more")
        return "\n".join(lines)

    def _number_shown(self) -> int:
        return len(self) if len(self) <= MOST_SHOWN else 3

    def _latex(self, printer: Any) -> str:
        lines = [rf"\text{{{self._title()}}}", *map(printer._print, self[: self._number_shown()])]
        if len(self) > MOST_SHOWN:
            lines.append(rf"\text{{and {len(self) - self._number_shown():,} more}}")
        return r"\begin{aligned} &" + r" \\ &".join(lines) + r" \end{aligned}"

    def _repr_latex_(self) -> str | None:
        return super()._repr_latex_() if all(K._repr_latex_() for K in self[:1]) else None


class Orbit(Spaces):
    """The spaces that the field's symmetries map to each other."""

    def __init__(self, G: Field, table: Table, places: Array, is_exotic: Callable[[Vector], bool]) -> None:
        super().__init__(G, table, places)
        self._is_exotic = is_exotic

    @property
    def representative(self) -> Coloring:
        """The first of them."""
        return self[0]

    @cached_property
    def exotic(self) -> bool:
        """Whether they are not fixed spaces of subgroups."""
        return self._is_exotic(self.representative.vector)

    def _sympystr(self, printer: Any) -> str:
        return f"<Orbit of {count(len(self), 'exotic space' if self.exotic else 'space')}, first {self[0].vector}>"
