"""The groups of equations that share no unknown with each other."""

from collections import defaultdict
from collections.abc import Iterable, Sequence


def components(rows: Sequence[Iterable[int]]) -> list[list[int]]:
    """The rows that are linked by common columns, as rising lists of their numbers.

    >>> components([{0, 1}, {5}, {1, 2}])
    [[0, 2], [1]]
    """
    rows_with, seen, found = defaultdict(list), set(), []
    for i, row in enumerate(rows):
        for j in row:
            rows_with[j].append(i)
    for start in range(len(rows)):
        if start not in seen:
            seen.add(start)
            group = [start]
            for i in group:
                linked = {k for j in rows[i] for k in rows_with.pop(j, ())} - seen
                seen |= linked
                group += linked
            found.append(sorted(group))
    return found
