"""Every benchmark, beside its peers: `python -m benchmarks`. It needs the extra `benchmarks`."""

import argparse

from . import algebra, kuramoto, lattices, locking, startup, sweeps, systems, topology, transverse

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--poincare", metavar="FILE", help="the Poincaré sphere; by default a 3-sphere of its size")
    file = parser.parse_args().poincare
    startup.main()
    algebra.main(["--poincare", file] if file else [])
    topology.main()
    print()
    kuramoto.main()
    systems.main()
    sweeps.main()
    print()
    lattices.main()
    print()
    locking.main()
    transverse.main()
