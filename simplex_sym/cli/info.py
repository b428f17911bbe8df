"""`simplex-sym info`."""

from collections.abc import Iterator

import click

from ..topology.complex import Complex
from ..topology.homology import homology_groups
from ..topology.symmetry import automorphisms, cycle_notation
from .options import complex_argument, json_option
from .output import print_json, table, title


@click.command("info")
@complex_argument
@json_option
def command(complexes: Iterator[Complex], as_json: bool) -> int:
    """Show the size, homology, type and symmetries of a complex.

    The type (r_d, r_d+1, n_d) says which systems can be realized on the d-simplices: one of r_d variables beside one of
    r_d+1 variables.
    """
    for k, X in enumerate(complexes):
        groups, group = homology_groups(X), automorphisms(X)
        types, below = [], 0
        for n, H in zip(X.f_vector, groups, strict=True):
            types.append((below, n - below - H.rank, n))
            below = types[-1][1]
        euler = sum((-1) ** d * n for d, n in enumerate(X.f_vector))
        if as_json:
            print_json(
                {
                    "name": X.name,
                    "dim": X.dim,
                    "f_vector": X.f_vector,
                    "euler_characteristic": euler,
                    "betti": [H.rank for H in groups],
                    "torsion": [H.torsion for H in groups],
                    "types": types,
                    "automorphisms": group.order,
                    "generators": list(map(cycle_notation, group.generators)),
                }
            )
            continue
        click.echo("\n" * bool(k) + f"{title(X)}, Euler characteristic {euler}")
        if X.dim >= 0:
            rows = zip(range(X.dim + 1), X.f_vector, groups, types, strict=True)
            table([("d", "simplices", "homology", "type"), *rows])
        click.echo(f"symmetries: a group {group.description()}")
    return 0
