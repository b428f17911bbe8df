"""A system in the notation of chains beside hand-written SciPy: `python -m benchmarks.systems [END_TIME]`.

The system is the Dirac–Turing model on the vertices and edges of a torus grid, from a small random start. Both sides
use the same solver and tolerances. They are compared twice: from the list of triangles, so that building the complex
and the system is counted, and from a finished right-hand side, so that it is not. `simulate` is still charged there for
turning the system into arrays, since it does so on every call. Times are CPU seconds without imports, the least of five
runs, each in a fresh process.

Then a translation is proved to be a symmetry of the system, on two grids of which one is ten times as large.
"""

import sys

import numpy as np
from scipy.integrate import solve_ivp
from scipy.sparse import block_array, csr_array, eye_array
from threadpoolctl import threadpool_limits

from .kuramoto import problem
from .measure import in_turns, row

TARGET = 1.3


def with_simplex_sym(triangles):
    import simplex_sym as ss

    G = ss.models.dirac_turing(ss.SimplicialComplex(triangles))
    return lambda start, times: ss.simulate(G, start, times).states


def by_hand(triangles):
    """All that is linear is one sparse matrix, and the cube is two products, which is far faster than a power."""
    a, b, c = np.array(triangles).T
    n, m = c.max() + 1, len(a)
    edges, sides = np.unique(np.concatenate([b * n + c, a * n + c, a * n + b]), return_inverse=True)
    ends, places = np.concatenate(np.divmod(edges, n)), np.tile(np.arange(len(edges)), 2)
    B1 = csr_array((np.repeat([-1.0, 1.0], len(edges)), (ends.astype(np.int32), places.astype(np.int32))))
    B2 = csr_array((np.repeat([1.0, -1.0, 1.0], m), (sides.astype(np.int32), np.tile(np.arange(m, dtype=np.int32), 3))))
    A = block_array([[-B1 @ B1.T, 6 * B1], [B1.T, -B1.T @ B1 - B2 @ B2.T]], format="csr") - eye_array(n + len(edges))

    def field(t, x):
        return A @ x - x * x * x

    return lambda start, times: solve_ivp(field, times[[0, -1]], start, "DOP853", times, rtol=1e-9, atol=1e-12).y.T


def simulation(contender, side, end, counts_set_up):
    def given(side, end):
        triangles, *_, times = problem(side, end)
        return triangles, np.random.default_rng(0).normal(scale=0.1, size=4 * side**2), times

    triangles, start, times = given(3, 0.1)
    contender(triangles)(start, times)  # This pays for the imports.
    threadpool_limits(1)
    triangles, start, times = given(side, end)
    solve = None if counts_set_up else contender(triangles)
    yield
    states = (solve or contender(triangles))(start, times)
    yield
    yield states[::11]


def symmetry(side):
    import simplex_sym as ss

    def system(side):
        return ss.models.dirac_turing(ss.SimplicialComplex(problem(side, 1)[0]))

    def status(G, side):
        return ss.prove_equivariant(G, G.action({k: (k + side) % side**2 for k in range(side**2)})).status

    status(system(3), 3)
    G = system(side)
    yield
    found = status(G, side)
    yield
    yield found


def compare(side, end, counts_set_up):
    """Print one comparison. Raises if the answers disagree."""
    jobs = ((simulation, contender, side, end, counts_set_up) for contender in (with_simplex_sym, by_hand))
    ours, theirs = in_turns(*jobs, rounds=5)
    gap, ratio = abs(ours.answer - theirs.answer).max(), ours.seconds / theirs.seconds
    print(f"\nDirac–Turing on {3 * side**2:,} edges, to t = {end:g}, {'with' if counts_set_up else 'without'} set-up")
    row("", "seconds", "MiB", "ratio", "gap")
    row("simplex_sym", f"{ours.seconds:.3f}", f"{ours.mebibytes:.0f}")
    row("hand-written SciPy", f"{theirs.seconds:.3f}", f"{theirs.mebibytes:.0f}", f"{1 / ratio:.2f}×", f"{gap:.0e}")
    if not gap < 1e-5:
        raise SystemExit("The hand-written code has another answer.")
    verdict = "met" if ratio <= TARGET else "missed"
    print(f"simplex_sym takes {ratio:.2f} times as long: the target of {TARGET} is {verdict}.")


def growth(sides=(32, 101)):
    """Print how the cost of the proof grows. Raises if it is not found."""
    small, large = runs = in_turns(*((symmetry, side) for side in sides), rounds=3)
    print("\nA symmetry of Dirac–Turing: G.action and prove_equivariant")
    row("", "seconds", "added MiB", "answer")
    for side, run in zip(sides, runs, strict=True):
        row(f"{3 * side**2:,} edges", f"{run.seconds:.3f}", f"{run.growth:.0f}", run.answer)
    row("ratio", f"{large.seconds / small.seconds:.1f}×", f"{large.growth / small.growth:.1f}×")
    if {small.answer, large.answer} != {"proved"}:
        raise SystemExit("The symmetry was not proved.")


def main(end=20):
    for counts_set_up in (True, False):
        compare(100, end, counts_set_up)
    growth()


if __name__ == "__main__":
    main(*map(float, sys.argv[1:2]))
