"""Linear algebra modulo a prime.

An equation between integers also holds modulo the prime, so no solution is lost here. The prime is small enough for
floats to hold sums of products exactly, which lets BLAS multiply the matrices.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from flint import nmod_mat

from . import clock
from .ties import Array

PRIME = 2**20 - 3
_EXACT_TERMS = 2**53 // PRIME**2


def centered(values: Array) -> Array:
    """The residues of least absolute value, so that opposite numbers get opposite ones."""
    return np.asarray((values + PRIME // 2) % PRIME - PRIME // 2)


def residues(values: Sequence[int | Fraction]) -> Array:
    """Rationals modulo the prime. If it divides a denominator, all are multiplied by it, which keeps equations."""
    while any(x.denominator % PRIME == 0 for x in values):
        values = [x * PRIME for x in values]
    return centered(np.array([x.numerator * pow(x.denominator, -1, PRIME) % PRIME for x in values], np.int64))


def product(left: Array, right: Array) -> Array:
    """The product of two matrices whose entries are smaller than the prime."""
    clock.check()
    if len(right) > _EXACT_TERMS:
        half = len(right) // 2
        total = product(left[:, :half], right[:half]) + product(left[:, half:], right[half:])
    else:
        total = (left.astype(float) @ right.astype(float)).astype(np.int64)
    reduced: Array = total - total // PRIME * PRIME  # NumPy divides by a constant much faster than it takes remainders.
    return reduced


def solve(basis: Array, equations: Array) -> Array:
    """The part of the span of `basis` on which the equations hold, given by their values on its columns.

    Later columns are eliminated first, so a basis in reduced column echelon form stays in that form.
    """
    rows, width = equations.shape
    reduced, rank = nmod_mat(rows, width, equations[:, ::-1].ravel().tolist(), PRIME).rref()
    if rank in (0, width):
        return basis[:, : width - rank]
    pivots, free = list[int](), list[int]()
    for j in range(width):
        if len(pivots) < rank and reduced[len(pivots), j]:
            pivots.append(j)
        else:
            free.append(j)
    free.reverse()
    solutions = np.array([int(reduced[i, j]) for i in range(rank) for j in free]).reshape(rank, -1)
    backwards = basis[:, ::-1]
    remaining: Array = (backwards[:, free] - product(backwards[:, pivots], solutions)) % PRIME
    return remaining


class Powers:
    """A matrix L with its repeated squares, which give w, wL, wL², … in few products."""

    def __init__(self, matrix: Array) -> None:
        self._squares = {0: matrix % PRIME}

    def square(self, k: int) -> Array:
        """L to the power 2ᵏ."""
        if k not in self._squares:
            self._squares[k] = product(self.square(k - 1), self.square(k - 1))
        return self._squares[k]

    def krylov(self, row: Array, length: int) -> Array:
        """The rows w, wL, wL², …: `length` of them."""
        rows, k = row[None], 0
        while len(rows) < length:
            rows, k = np.concatenate([rows, product(rows[: length - len(rows)], self.square(k))]), k + 1
        return rows


def rank(matrix: Array) -> int:
    return int(nmod_mat(*matrix.shape, matrix.ravel().tolist(), PRIME).rank())
