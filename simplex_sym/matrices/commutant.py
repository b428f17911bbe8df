"""The matrices that commute with given rational ones. All are FLINT's, and act on row vectors from the right."""

import itertools
import random
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq_mat

from ..budget import checkpoint
from .linalg import check_dense, echelon

Matrix: TypeAlias = Any
"""FLINT's `fmpq_mat`."""


def stacked(matrices: Iterable[Matrix], width: int) -> Matrix:
    """All the entries, in rows of this width: the matrices one below the other, or each as one row."""
    entries = [x for A in matrices for x in A.entries()]
    check_dense(len(entries), 1)
    return fmpq_mat(len(entries) // width, width, entries)


def rows(A: Matrix, chosen: Iterable[int]) -> Matrix:
    entries, n = A.entries(), A.ncols()
    kept = [x for i in chosen for x in entries[i * n : (i + 1) * n]]
    return fmpq_mat(len(kept) // n, n, kept)


def identity(n: int) -> Matrix:
    A = fmpq_mat(n, n)
    for i in range(n):
        A[i, i] = 1
    return A


def independent_rows(A: Matrix) -> list[int]:
    return echelon(A.transpose())[1]


def kernel(A: Matrix) -> Matrix:
    """A basis of the rows x with x A = 0."""
    reduced, pivots = echelon(A.transpose())
    free = sorted(set(range(A.nrows())).difference(pivots))
    basis = fmpq_mat(len(free), A.nrows())
    for k, j in enumerate(free):
        basis[k, j] = 1
        for i, pivot in enumerate(pivots):
            basis[k, pivot] = -reduced[i, j]
    return basis


def combinations(coefficients: Matrix, matrices: Sequence[Matrix]) -> list[Matrix]:
    """Σ c_k · matrices[k] for each row c."""
    m, n = matrices[0].nrows(), matrices[0].ncols()
    return [fmpq_mat(m, n, row) for row in (coefficients * stacked(matrices, m * n)).tolist()]


def random_row(n: int, largest: int, rng: random.Random) -> Matrix:
    return fmpq_mat(1, n, [rng.randint(-largest, largest) for _ in range(n)])


class Spun(NamedTuple):
    """A `basis` of an invariant space. Each row has a step: (earlier row, generator), or None if it is a start."""

    basis: Matrix
    steps: list[tuple[int, int] | None]


def spin(generators: Sequence[Matrix], start: Matrix, known: Spun | None = None) -> Spun:
    """The smallest space that the generators keep, around a row and a space that is `known` not to hold it."""
    n, steps = start.ncols(), [*(known.steps if known else ()), None]
    basis, done = stacked([known.basis, start], n) if known else start, len(steps) - 1
    while done < len(steps) < n and generators:
        fresh, size = rows(basis, range(done, len(steps))), len(steps)
        candidates = stacked([basis, *(fresh * A for A in generators)], n)
        kept = independent_rows(candidates)
        steps += ((done + k % (size - done), k // (size - done)) for k in (i - size for i in kept[size:]))
        basis, done = rows(candidates, kept), size
    return Spun(basis, steps)


def _spun_whole(generators: Sequence[Matrix], n: int) -> Spun:
    whole = spin(generators, rows(identity(n), [0]))
    while len(whole.steps) < n:
        outside = min(set(range(n)).difference(echelon(whole.basis)[1]))
        whole = spin(generators, rows(identity(n), [outside]), whole)
    return whole


def intertwiners(sources: Sequence[Matrix], targets: Sequence[Matrix], n: int) -> list[Matrix]:
    """A basis of the n × n matrices X with A X = X B, for each of the `sources` A and the B at its place.

    X is fixed by where it sends a few rows whose images span the space, so there are about n unknowns and not n².

    >>> swap = fmpq_mat([[0, 1], [1, 0]])
    >>> [X.tolist() for X in intertwiners([swap], [swap], 2)]
    [[[1, 0], [0, 1]], [[0, 1], [1, 0]]]
    """
    spun, rng = _spun_whole(sources, n), random.Random(0)
    unknowns, starts = n * spun.steps.count(None), itertools.count()
    check_dense(unknowns * n, n)
    images: list[Matrix] = []  # For each row of the spun basis, its image as a linear function of the unknowns.
    for step in spun.steps:
        checkpoint()
        if step is None:
            images.append(fmpq_mat(unknowns, n))
            for i, k in enumerate(range(n * (first := next(starts)), n * (first + 1))):
                images[-1][k, i] = 1
        else:
            images.append(images[step[0]] * targets[step[1]])
    inverse, flat = spun.basis.inv(), stacked(images, unknowns * n)

    def image(row: Matrix) -> Matrix:
        return fmpq_mat(unknowns, n, (row * inverse * flat).entries())

    def matrices(solutions: Matrix) -> Iterator[Matrix]:
        by_row = [(solutions * Y).tolist() for Y in images]
        return (inverse * fmpq_mat([listed[k] for listed in by_row]) for k in range(solutions.nrows()))

    # The equations are tried on random rows, which leaves few solutions, and these are then checked in full.
    solutions = identity(unknowns)
    while sources and solutions.nrows():
        weights, x = random_row(len(sources), 99, rng), random_row(n, 99, rng)
        (A,), (B,), before = combinations(weights, sources), combinations(weights, targets), solutions.nrows()
        solutions = kernel(solutions * (image(x * A) - image(x) * B)) * solutions
        if solutions.nrows() == before:
            found = list(matrices(solutions))
            if all(A * X == X * B for A, B in zip(sources, targets, strict=True) for X in found):
                return found
    return list(matrices(solutions))
