"""`simplex-sym info`."""

from collections.abc import Iterator, Sequence
from typing import Any

import click

from ..errors import HypothesisError
from ..text import listing
from ..topology.complex import Complex
from ..topology.homology import homology_groups
from ..topology.symmetry import automorphisms, cycle_notation
from .options import UNUSED, complex_argument, json_option
from .output import json_title, print_json, printable, table, title

_MOST_WEIGHTS = 4


def _weights_text(X: Complex, d: int) -> str:
    """The different weights of the d-cells, or their range if they are many numbers."""
    weights = list(dict.fromkeys(X.weights(d)))
    if all(w.is_Rational for w in weights):
        weights.sort()
        if len(weights) > _MOST_WEIGHTS:
            return f"{len(weights):,} values from {_short(weights[0])} to {_short(weights[-1])}"
    return printable("all " * (len(weights) == 1) + listing(list(map(_short, weights)), _MOST_WEIGHTS))


def _short(weight: object) -> str:
    return text if len(text := str(weight)) <= 40 else text[:39] + "…"


def _symmetries(X: Complex) -> tuple[Any, str]:
    """The group, or None and the reason why there is none."""
    try:
        return automorphisms(X), ""
    except HypothesisError as error:
        return None, str(error)


@click.command("info")
@complex_argument
@json_option
def command(complexes: Iterator[Complex], as_json: bool) -> int:
    """Show the size, homology, type, weights and symmetries of a complex.

    The type (r_d, r_d+1, n_d) says which systems can be realized on the d-simplices: one of r_d variables beside one of
    r_d+1 variables.
    """
    for k, X in enumerate(complexes):
        euler = sum((-1) ** d * n for d, n in enumerate(X.f_vector))
        unused = click.get_current_context().meta.get(UNUSED)
        if not as_json:  # At once, since the homology and the group can take long.
            click.echo("\n" * bool(k) + f"{title(X)}, Euler characteristic {euler}")
            if unused:
                click.echo(f"not used: {printable(listing(unused, 12))}")
        groups = homology_groups(X)
        types, below = [], 0
        for n, H in zip(X.f_vector, groups, strict=True):
            types.append((below, n - below - H.rank, n))
            below = types[-1][1]
        if as_json:
            group, _ = _symmetries(X)
            print_json(
                {
                    **json_title(X),
                    "dim": X.dim,
                    "f_vector": X.f_vector,
                    "euler_characteristic": euler,
                    "betti": [H.rank for H in groups],
                    "torsion": [H.torsion for H in groups],
                    "types": types,
                    "automorphisms": None if group is None else group.order,
                    "generators": None if group is None else list(map(cycle_notation, group.generators)),
                }
                | ({"weights": [list(map(str, X.weights(d))) for d in range(X.dim + 1)]} if X.is_weighted else {})
                | ({"unused": unused} if unused else {})
            )
            continue
        if X.dim >= 0:
            columns: dict[str, Sequence[object]] = {
                "d": range(X.dim + 1),
                X._nouns: X.f_vector,
                "homology": groups,
                "type": types,
            }
            if X.is_weighted:
                columns["weights"] = [_weights_text(X, d) for d in range(X.dim + 1)]
            table([list(columns), *zip(*columns.values(), strict=True)])
        group, obstacle = _symmetries(X)
        click.echo(f"symmetries: {f'not listed, as {obstacle}' if group is None else f'a group {group.description()}'}")
    return 0
