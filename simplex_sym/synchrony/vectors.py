"""Colorings as plain tuples of integers, and the equations x_i = ±x_j that they stand for."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

Vector = tuple[int, ...]

Tie = tuple[int, int, int]
"""(i, j, sign) is the equation x_i = sign · x_j. So (i, i, −1) says that x_i = 0."""


def canonical(colors: Iterable[int]) -> Vector:
    """The same coloring with the colors 1, 2, … by first appearance, each positive there.

    >>> canonical([-7, 3, 7, 0])
    (1, 2, -1, 0)
    """
    names, vector = {0: 0}, []
    for color in colors:
        if color not in names:
            names[color] = number = len(names) // 2 + 1
            names[-color] = -number
        vector.append(names[color])
    return tuple(vector)


def unrelated(parts: Iterable[Sequence[int]]) -> Vector:
    """The canonical coloring of the parts one after the other, in which no two of them share a color.

    >>> unrelated([[5, -5], [5, 0]])
    (1, -1, 2, 0)
    """
    vector: list[int] = []
    for part in parts:
        used = max(vector, default=0)
        vector += (color and color + (used if color > 0 else -used) for color in canonical(part))
    return tuple(vector)


def span(entries: Iterable[Iterable[tuple[Hashable, Any]]]) -> Vector:
    """The smallest anti-synchrony space around some vectors, given by each state's pairs (vector, entry)."""
    names: dict[frozenset[tuple[Hashable, Any]], int] = {frozenset(): 0}
    colors = []
    for pairs in entries:
        key = frozenset(pair for pair in pairs if pair[1])
        if key not in names:
            names[key] = len(names)
            names[frozenset((vector, -entry) for vector, entry in key)] = -names[key]
        colors.append(names[key])
    return canonical(colors)


def firsts(vector: Vector) -> list[int]:
    """The first place of each color of a canonical coloring.

    >>> firsts((0, 1, -1, 2))
    [1, 3]
    """
    first = {color: i for i, color in reversed(list(enumerate(vector)))}
    return [first[color] for color in range(1, max(vector) + 1)]


def ties(vector: Sequence[int]) -> Iterator[Tie]:
    """Independent equations for a coloring's space: each state is zero, or tied to the first of its color.

    >>> list(ties([1, 0, -1]))
    [(1, 1, -1), (0, 2, -1)]
    """
    first: dict[int, int] = {}
    for j, color in enumerate(vector):
        i = first.setdefault(abs(color), j)
        if not color:
            yield j, j, -1
        elif i != j:
            yield i, j, 1 if color == vector[i] else -1


def solutions(size: int, equations: Iterable[Tie]) -> Vector:
    """The canonical coloring of the space on which the equations hold.

    >>> solutions(4, [(0, 1, -1), (2, 3, 1), (3, 2, -1)])
    (1, -1, 0, 0)
    """
    neighbors: list[list[tuple[int, int]]] = [[] for _ in range(size)]
    for i, j, sign in equations:
        neighbors[i].append((j, sign))
        neighbors[j].append((i, sign))
    colors: dict[int, int] = {}
    for start in range(size):
        if start in colors:
            continue
        colors[start], members, is_zero = start + 1, [start], False
        for i in members:
            for j, sign in neighbors[i]:
                if j not in colors:
                    colors[j] = sign * colors[i]
                    members.append(j)
                is_zero |= colors[j] != sign * colors[i]
        if is_zero:
            colors.update(dict.fromkeys(members, 0))
    return canonical(colors[i] for i in range(size))


def all_colorings(size: int) -> list[Vector]:
    """Every canonical coloring. Their numbers are Dowling's: 1, 2, 6, 24, 116, 648, …

    >>> all_colorings(2)
    [(0, 0), (0, 1), (1, -1), (1, 0), (1, 1), (1, 2)]
    """
    vectors: list[Vector] = [()]
    for _ in range(size):
        vectors = [(*v, color) for v in vectors for used in [max(v, default=0)] for color in range(-used, used + 2)]
    return vectors
