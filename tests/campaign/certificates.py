"""`python -m tests.campaign.certificates` has Coq check 500 certificates, and exits with 1 if it rejects one."""

import argparse
import tempfile
import time
import warnings
from collections import Counter
from itertools import count, islice
from pathlib import Path

import simplex_sym as ss
from simplex_sym.certificates.document import Certificate, library
from simplex_sym.certificates.files import check, find_coqc

from . import guard
from .kinds import case_of, kind_of

KINDS = "symbolic/", "known/symmetry", "known/conjugacy", "known/invariance", "gradient/exactness"


def certificates(seeds, counts, seconds=None):
    """The certificate of each seed that has one. `counts` gets what became of every seed, by its kind."""
    for seed in seeds:
        try:
            with warnings.catch_warnings(), guard.time_limit(seconds):
                warnings.simplefilter("ignore")
                proof = case_of(seed).call()
        except (guard.OutOfTime, ss.SimplexSymError):
            counts[kind_of(seed), "no verdict"] += 1
            continue
        certificate = Certificate(proof)
        counts[kind_of(seed), proof.status if certificate.certified else "no certificate"] += 1
        if certificate.certified:
            yield seed, certificate


def together(by_name):
    """One file with each certificate as a module, so that Coq starts and checks the checker only once."""
    modules = (f"Module M{k}.\n{c.claims()}\n{c.proofs()}\nEnd M{k}.\n" for k, c in by_name.items())
    return library("notation") + library("checker") + "".join(modules)


def rejected(by_seed, folder):
    """The seeds whose certificates Coq rejects, each with its error."""
    path = Path(folder, "batch.v")
    path.write_text(together(by_seed), encoding="utf-8")
    if (verdict := check(path)).is_accepted:
        return {}
    if len(by_seed) == 1:
        return dict.fromkeys(by_seed, verdict.output)
    items = list(by_seed.items())
    return rejected(dict(items[::2]), folder) | rejected(dict(items[1::2]), folder)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.campaign.certificates", description=__doc__)
    parser.add_argument("--claims", type=int, default=500, help="the number of certificates")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--batch", type=int, default=50, help="certificates in one file")
    parser.add_argument("--seconds", type=float, default=2, help="the processor time after which a proof is stopped")
    options = parser.parse_args()
    find_coqc()
    counts, failures, in_coq = Counter(), {}, 0.0
    seeds = (seed for seed in count(options.first) if kind_of(seed).startswith(KINDS))
    found = islice(certificates(seeds, counts, options.seconds), options.claims)
    with tempfile.TemporaryDirectory() as folder:
        while batch := dict(islice(found, options.batch)):
            start = time.perf_counter()
            for seed, error in rejected(batch, folder).items():
                failures[seed] = error
                print(f"seed {seed}, {kind_of(seed)}: {error[:500]}", flush=True)
            in_coq += time.perf_counter() - start
    columns = "proved", "refuted", "no certificate", "no verdict"
    print(f"{'kind':30}", *(f"{column:>15}" for column in columns))
    for kind in sorted({kind for kind, _ in counts}):
        print(f"{kind:30}", *(f"{counts[kind, column]:15}" for column in columns))
    print(f"Coq accepted {options.claims - len(failures)} of {options.claims} certificates, in {in_coq:.0f} s")
    return int(bool(failures))


if __name__ == "__main__":
    raise SystemExit(main())
