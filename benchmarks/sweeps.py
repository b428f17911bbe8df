"""A sweep beside a loop over hand-written SciPy: `python -m benchmarks.sweeps [END_TIME]`.

The field is Kuramoto's on the 21 edges of the 7-vertex torus, with random frequencies, at 100 couplings from 0 to 2,
which pass from drift to locking. Both sides start from the list of triangles, use DOP853 with rtol=1e-9 and atol=1e-12,
keep the phases at 101 times, and take the same measure. The loop has dense matrices, which are faster at this size.
Times are CPU seconds without imports, the least of three runs on one BLAS thread.

Each run of both sides is compared with the loop at rtol=1e-13, at all the times. Once the phases lock, rounding decides
the steps: with the last bit of the frequencies changed, a run of the loop itself can have ten times the error. So each
run of the sweep is held against the loop's largest error at the eleven nearest couplings.
"""

import sys

import numpy as np
from scipy.integrate import solve_ivp
from scipy.ndimage import maximum_filter1d
from threadpoolctl import threadpool_limits

from .measure import in_turns, row

TRIANGLES = [sorted((i + k) % 7 for k in (0, middle, 3)) for i in range(7) for middle in (1, 2)]


def problem(runs, end):
    """The couplings, the frequencies and phases of the edges in lexicographic order, and the times."""
    random = np.random.default_rng(0)
    return np.linspace(0, 2, runs), random.normal(size=21), random.uniform(-np.pi, np.pi, 21), np.linspace(0, end, 101)


def coherence(states):
    return abs(np.exp(1j * states[-1]).mean())


def with_simplex_sym(couplings, omega, start, times):
    import sympy as sp

    import simplex_sym as ss

    K, kept = sp.Symbol("K"), []

    def measure(run):
        kept.append(run.states)
        return {"coherence": coherence(run.states), "place": len(kept) - 1}

    G = ss.models.kuramoto(ss.SimplicialComplex(TRIANGLES), 1, frequencies=omega, coupling=K)
    table = ss.sweep(G, {K: couplings}, times, x0=start, measure=measure)
    return table["coherence"], np.array(kept)[table["place"].astype(int)]


def by_hand(couplings, omega, start, times, rtol=1e-9, atol=1e-12):
    edges = [(a, b) for a in range(7) for b in range(a + 1, 7)]
    B1, B2 = np.zeros((7, 21)), np.zeros((21, 14))
    for k, edge in enumerate(edges):
        B1[edge, k] = -1, 1
    for k, (a, b, c) in enumerate(TRIANGLES):
        B2[[edges.index(side) for side in ((b, c), (a, c), (a, b))], k] = 1, -1, 1

    def field(t, theta, K):
        return omega - K * (B1.T @ np.sin(B1 @ theta) + B2 @ np.sin(B2.T @ theta))

    span = times[[0, -1]]
    runs = [solve_ivp(field, span, start, "DOP853", times, args=(K,), rtol=rtol, atol=atol).y.T for K in couplings]
    return np.array(list(map(coherence, runs))), np.array(runs)


def timed(contender, end):
    given = problem(100, end)
    contender(*problem(2, 0.1))  # This pays for the imports.
    threadpool_limits(1)
    yield
    answer = contender(*given)
    yield
    yield answer


def main(end=50):
    ours, theirs = in_turns((timed, with_simplex_sym, end), (timed, by_hand, end), rounds=3)
    _, reference = by_hand(*problem(100, end), rtol=1e-13, atol=1e-14)
    our_errors, their_errors = (abs(side.answer[1] - reference).max(axis=(1, 2)) for side in (ours, theirs))
    ratio = theirs.seconds / ours.seconds
    print(f"\nA sweep of 100 couplings on the torus's 21 edges, to t = {end:g}")
    row("", "seconds", "MiB", "ratio", "median err", "worst err")
    for name, side, errors in ("simplex_sym", ours, our_errors), ("a loop over solve_ivp", theirs, their_errors):
        cells = f"{side.seconds:.3f}", f"{side.mebibytes:.0f}", f"{ratio:.2f}×" * (side is theirs)
        row(name, *cells, f"{np.median(errors):.1e}", f"{errors.max():.1e}")
    nearby = maximum_filter1d(np.maximum(their_errors, 1e-9), 11)
    median, worst = np.median(our_errors / np.maximum(their_errors, 1e-15)), (our_errors / nearby).max()
    print(f"A run's error is {median:.2f} times the loop's in the median, and at most {worst:.2f} times those nearby.")
    if not (median < 1.1 and worst < 5):
        raise SystemExit("A run of the sweep is less accurate than in the loop.")
    print(f"The sweep is {ratio:.1f} times as fast: the target of 10 is {'met' if ratio >= 10 else 'missed'}.")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:2]))
