"""The transverse blocks of all orbits on the torus's edges, beside the search: `python -m benchmarks.transverse`."""

import simplex_sym as ss

from .measure import in_turns, row


def field(X):
    return ss.VectorField(X, 1, down=ss.OddFunction("f"), up=ss.OddFunction("g"))


def warm_up():
    """Load all that either side imports on first use."""
    G = field(ss.catalog.diamond())
    ss.transverse(G, ss.invariant_subspaces(G).orbits[1].representative)


def search():
    warm_up()
    G = field(ss.catalog.torus())
    yield
    orbits = ss.invariant_subspaces(G).orbits
    yield
    yield len(orbits)


def blocks():
    warm_up()
    G = field(ss.catalog.torus())
    orbits = ss.invariant_subspaces(G).orbits
    yield
    found = [ss.transverse(G, orbit.representative) for orbit in orbits]
    yield
    yield sum(T.is_finest and bool(T.proof) for T in found)


def main():
    ours, yardstick = in_turns((blocks,), (search,), rounds=3)
    if ours.answer != yardstick.answer:
        raise SystemExit("Some blocks are not proved, or not known to be the finest.")
    print(f"\nThe {ours.answer} orbits on the torus's edges")
    row("", "seconds", "MiB", "ratio")
    row("their transverse blocks", f"{ours.seconds:.3f}", f"{ours.mebibytes:.0f}")
    ratio = f"{yardstick.seconds / ours.seconds:.3f}×"
    row("the search for them", f"{yardstick.seconds:.3f}", f"{yardstick.mebibytes:.0f}", ratio)


if __name__ == "__main__":
    main()
