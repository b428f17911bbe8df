"""The rank and invariant factors of a large sparse integer matrix."""

import heapq

import flint
from sympy.polys.matrices import DomainMatrix

from . import linalg

Rows = dict[int, dict[int, int]]


def smith(A: DomainMatrix) -> tuple[int, tuple[int, ...]]:
    """The rank of an integer matrix, and the diagonal entries above 1 of its Smith normal form.

    Pivots ±1 are cleared sparsely, which leaves little or nothing of a boundary matrix; FLINT takes the rest.
    """
    tall = A if A.shape[0] >= A.shape[1] else A.transpose()  # The more rows, the shorter they are.
    rows = {i: {j: int(x.p) for j, x in row.items()} for i, row in linalg.rows_of(tall).items()}
    units = _clear_unit_pivots(rows)
    distinct = list({tuple(sorted(row.items())): row for row in rows.values()}.values())
    used = sorted({j for row in distinct for j in row})
    linalg.check_dense(len(distinct), len(used))
    if not distinct:
        return units, ()
    form = flint.fmpz_mat([[row.get(j, 0) for j in used] for row in distinct]).hnf().snf()
    factors = [int(form[k, k]) for k in range(min(len(distinct), len(used))) if form[k, k]]
    return units + len(factors), tuple(x for x in factors if x > 1)


def _clear_unit_pivots(rows: Rows) -> int:
    """Eliminate in place, shortest row and column first to keep the fill-in small. Returns the number of pivots."""
    columns: dict[int, set[int]] = {}
    for i, row in rows.items():
        for j in row:
            columns.setdefault(j, set()).add(i)
    queue = [(len(row), i) for i, row in rows.items()]
    heapq.heapify(queue)
    pivots = 0
    while queue:
        length, i = heapq.heappop(queue)
        if len(rows.get(i, ())) != length:
            continue  # The row has changed, and is queued again under its new length.
        units = [(len(columns[j]), j) for j, x in rows[i].items() if x in (1, -1)]
        if not units:
            continue
        pivot_row, pivot = rows.pop(i), min(units)[1]
        for j in pivot_row:
            columns[j].remove(i)
        unit = pivot_row.pop(pivot)
        pivots += 1
        for k in columns.pop(pivot):
            row = rows[k]
            factor = row.pop(pivot) * unit
            for j, x in pivot_row.items():
                if value := row.get(j, 0) - factor * x:
                    row[j] = value
                    columns[j].add(k)
                else:
                    del row[j]
                    columns[j].remove(k)
            if row:
                heapq.heappush(queue, (len(row), k))
            else:
                del rows[k]
    return pivots
