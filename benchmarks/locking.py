"""The locked states of the 5-simplex in every dimension, beside `verify torus`: `python -m benchmarks.locking`."""

import simplex_sym as ss

from .measure import in_turns, row


def locked_states():
    X, kuramoto, phase_locked = ss.catalog.simplex(5), ss.models.kuramoto, ss.phase_locked
    yield
    found = [phase_locked(kuramoto(X, d)) for d in range(X.dim + 1)]
    states = [list(listed) for listed in found]
    yield
    yield all(listed.complete for listed in found) and list(map(len, states))


def verify_torus():
    X, verify = ss.catalog.torus(), ss.verify
    yield
    report = verify(X)
    yield
    yield bool(report)


def main():
    ours, yardstick = in_turns((locked_states,), (verify_torus,), rounds=3)
    if not (ours.answer and yardstick.answer):
        raise SystemExit("A list of locked states is incomplete, or verify has failed.")
    print(f"The 5-simplex has {ours.answer} locked states, by dimension")
    row("", "seconds", "MiB", "ratio")
    row("phase_locked", f"{ours.seconds:.3f}", f"{ours.mebibytes:.0f}")
    row(
        "verify torus",
        f"{yardstick.seconds:.3f}",
        f"{yardstick.mebibytes:.0f}",
        f"{yardstick.seconds / ours.seconds:.1f}×",
    )


if __name__ == "__main__":
    main()
