"""The table that a sweep returns."""

import csv
import io
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import sympy as sp

from ..errors import ExpressionError, FileError
from ..frames import data_frame
from ..text import brief, count, listing
from .arrays import Array

DIRECTION, START, FAILURE = "direction", "start", "failure"
FORWARD, BACK = "forward", "back"
INTERRUPTED = "interrupted"

_MOST_ROWS, _MOST_REASONS = 30, 3


class Sweep:
    """What `sweep` returns: a table with a row for each run.

    `table[K]` or `table["size"]` is one column as an array. There is a column for each parameter and each measure. The
    column "start" numbers the starts if there are several, and "direction" is "forward" or "back" if the state was
    carried. The column "failure" has the reason why a run failed, whose measures are NaN, and "" for the other runs.

    Attributes
    ----------
    columns, parameters, measures : tuple of str
        The names of all the columns, of those for the parameters, and of those for the measures.
    failures : dict
        For each run that failed, its row and the reason.
    complete : bool
        False if Ctrl-C stopped the sweep. The runs that were not done then have the reason "interrupted".
    starts : numpy.ndarray
        A row for each start, whether it was given or drawn.
    final_states : numpy.ndarray
        A row for each run, with its state at the last time, or NaN if it did not get there.

    Examples
    --------
    >>> from simplex_sym import Map, sweep
    >>> x, a = sp.symbols("x a")
    >>> table = sweep(Map([x], [a - x]), {a: [1, 2]}, [0, 30], x0=[0], measure=lambda run: run[x][-1])
    >>> table.columns, table["value"].round(6), table.failures
    (('a', 'value', 'failure'), array([1., 2.]), {})
    """

    def __init__(
        self,
        settings: Mapping[str, Array],
        measures: Mapping[str, Array],
        reasons: Sequence[str],
        starts: Array,
        final_states: Array,
    ) -> None:
        self._columns = {**settings, **measures, FAILURE: np.array(reasons, object)}
        self.columns, self.measures = tuple(self._columns), tuple(measures)
        self.parameters = tuple(name for name in settings if name not in (DIRECTION, START))
        self.failures = {row: reason for row, reason in enumerate(reasons) if reason}
        self.complete = INTERRUPTED not in reasons
        self.starts, self.final_states = starts, final_states

    def __len__(self) -> int:
        return len(self.final_states)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str | sp.Symbol) and str(name) in self._columns

    def __getitem__(self, name: str | sp.Symbol) -> Array:
        if name not in self:
            raise ExpressionError(f"{brief(name)} is no column: choose one of {listing(self.columns, 12)}{self._why()}")
        return self._columns[str(name)].copy()

    __iter__ = None  # Else Python would ask for the columns 0, 1, …

    def _why(self) -> str:
        """Why there is no measure, to end a message with."""
        return f". No run succeeded; the first: {self.failures[0]}" if len(self.failures) == len(self) else ""

    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str:
        """The table as CSV, with all the digits of each number.

        Parameters
        ----------
        path : str or pathlib.Path, optional
            A file to write it to.

        Returns
        -------
        str
            A line with the names of the columns, and a line for each run. NaN is an empty field.

        Examples
        --------
        >>> from simplex_sym import Map, sweep
        >>> x, a = sp.symbols("x a")
        >>> print(sweep(Map([x], [a * x]), {a: [1, 2]}, [0, 1, 2], x0=[0]).to_csv())
        a,size,swing,failure
        1.0,0.0,0.0,
        2.0,0.0,0.0,
        """
        text, rows = io.StringIO(), zip(*(column.tolist() for column in self._columns.values()), strict=True)
        lines = [self.columns, *(["" if x != x else x for x in row] for row in rows)]
        csv.writer(text, lineterminator="\n").writerows(lines)
        if path is not None:
            try:
                Path(path).write_text(text.getvalue(), encoding="utf-8")
            except (OSError, TypeError) as error:
                raise FileError(f"cannot write {brief(path)}: {error}") from None
        return text.getvalue()

    def to_pandas(self) -> Any:
        """The table as a DataFrame, for which pandas must be installed.

        Returns
        -------
        pandas.DataFrame
            It has the same rows and columns.

        Examples
        --------
        >>> from simplex_sym import Map, sweep
        >>> x, a = sp.symbols("x a")
        >>> frame = sweep(Map([x], [a - x]), {a: [1, 2]}, [0, 30], starts=5).to_pandas()
        >>> frame.groupby("a")["size"].mean().round(6).tolist()
        [1.0, 2.0]
        """
        return data_frame(self._columns)

    def __repr__(self) -> str:
        n, half = len(self), _MOST_ROWS // 3
        rows = list(range(n)) if n <= _MOST_ROWS else [*range(half), None, *range(n - half, n)]
        columns = [["", *("…" if row is None else str(row) for row in rows)]]
        columns += [[name, *(self._cell(name, row) for row in rows)] for name in self.columns[:-1]]
        aligned = ([cell.rjust(max(map(len, column))) for cell in column] for column in columns)
        failed = [(row, reason) for row, reason in self.failures.items() if reason != INTERRUPTED]
        notes = {"failed": len(failed), "not done": len(self.failures) - len(failed)}
        summary = "".join(f", {number:,} {note}" for note, number in notes.items() if number)
        lines = [f"<Sweep of {count(n, 'run')}{summary}>", *map("  ".join, zip(*aligned, strict=True))]
        lines += [f"run {row}: {reason}" for row, reason in failed[:_MOST_REASONS]]
        if len(failed) > _MOST_REASONS:
            lines.append(f"… and {len(failed) - _MOST_REASONS:,} more, which .failures has")
        return "\n".join(lines)

    def _cell(self, name: str, row: int | None) -> str:
        if row is None:
            return "…"
        if name in self.measures and row in self.failures:
            return "not done" if self.failures[row] == INTERRUPTED else "failed"
        value = self._columns[name][row]
        return f"{value:.6g}" if isinstance(value, float) else str(value)
