"""`simplex-sym subspaces`."""

import itertools
import json
import os
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor
from contextlib import contextmanager
from typing import Any

import click

from ..dynamics.field import Field, VectorField
from ..dynamics.systems import ChainSystem
from ..errors import FileError, HypothesisError, SimplexSymError
from ..io import write
from ..io.system_file import SystemFile
from ..synchrony import Lattice, invariant_subspaces
from ..synchrony.coloring import Coloring, equation_chains
from ..synchrony.lattice import STOPS
from ..synchrony.vectors import Vector
from ..text import brief, count
from ..topology.complex import Complex
from .options import complex_argument, coupling_options, json_option, system_option, usual_dimension
from .output import json_field, json_title, system_lines, table, title
from .workers import worker_pool

_CONNECT_SECONDS = 10
_WRITTEN_AT_ONCE = 10_000
_REMEDIES = {"timeout": " Raise --timeout.", "interrupt": "", "limit": " Raise --limit lattice_bytes=N."}


def _client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise SimplexSymError('--scheduler needs Dask: pip install "simplex-sym[dask]"') from None
    if not address.strip():  # As from a shell variable that is not set.
        raise SimplexSymError("--scheduler is empty: give the address that `dask scheduler` prints")
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SimplexSymError(
            f"no Dask scheduler answers at {brief(address)} ({error}): give the address that `dask scheduler` prints"
        ) from None


@contextmanager
def _executor(jobs: int, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler is not None:
        if jobs > 1:
            raise SimplexSymError("--jobs starts processes here and --scheduler uses a cluster's: give only one")
        with _client(scheduler) as client:
            if not client.nthreads():
                click.echo("note: the cluster has no workers yet, so the search waits for one", err=True)
            yield client.get_executor()
    elif jobs > 1:
        with worker_pool(jobs) as pool:
            yield pool
    else:
        yield None


def _why_no_orbits(lattice: Lattice) -> str | None:
    """Where the vertices do not determine the cells, there are spaces but no symmetries to sort them by."""
    try:
        _ = lattice.orbits
    except HypothesisError as error:
        return str(error)
    return None


def _colors(K: Coloring, G: Field) -> Vector:
    """A color for each variable. Chains of one dimension share K, but each has colors of its own here."""
    return K._on_states(G) if isinstance(G, ChainSystem) else K.vector


def _print_json(lattice: Lattice) -> None:
    G = lattice.field
    names = list(map(str, G.variables))
    orbits = (
        None
        if _why_no_orbits(lattice)
        else [
            {"representative": colors, "equations": equation_chains(colors, names), "dimension": max(colors)}
            | {"size": len(orbit), "exotic": orbit.exotic}
            for orbit in lattice.orbits
            for colors in [_colors(orbit.representative, G)]
        ]
    )
    head: dict[str, object] = json_title(G.complex) | {"f_vector": G.complex.f_vector} | json_field(G)
    head |= {"variables": names}
    head |= {"complete": lattice.complete, "stopped_by": lattice.stopped_by, "count": len(lattice), "orbits": orbits}
    # Millions of colorings would not fit in memory as lists, so they are written in parts.
    click.echo(json.dumps(head).removesuffix("}") + ', "colorings": [', nl=False)
    for k in range(0, len(lattice), _WRITTEN_AT_ONCE):
        part = json.dumps([_colors(K, G) for K in lattice[k : k + _WRITTEN_AT_ONCE]])
        click.echo(", " * bool(k) + part[1:-1], nl=False)
    click.echo("]}")


def _print_orbits(lattice: Lattice, most: int) -> None:
    orbits, names = lattice.orbits, list(map(str, lattice.field.variables))
    rows = [("dimension", "orbit", "kind", "equations")]
    for orbit in orbits[:most]:
        colors, kind = _colors(orbit.representative, lattice.field), "exotic" if orbit.exotic else "fixed"
        rows.append((str(max(colors)), str(len(orbit)), kind, _equations(colors, names)))
    table(rows)
    summary = f"{count(len(lattice), 'invariant space')} in {count(len(orbits), 'orbit')}"
    if len(orbits) > most:
        click.echo(f"… and {len(orbits) - most:,} more, which --most or --json shows\n\n{summary}")
    else:
        click.echo(f"\n{summary}, {len(lattice.exotic):,} of the spaces exotic")


def _print_spaces(lattice: Lattice, most: int, obstacle: str) -> None:
    names = list(map(str, lattice.field.variables))
    shown = (_colors(K, lattice.field) for K in lattice[:most])
    table([("dimension", "equations"), *((max(colors), _equations(colors, names)) for colors in shown)])
    if len(lattice) > most:
        click.echo(f"… and {len(lattice) - most:,} more, which --most or --json shows")
    click.echo(f"\n{count(len(lattice), 'invariant space')}, not sorted into orbits, as {obstacle}")


def _equations(colors: Vector, names: list[str]) -> str:
    return ", ".join(equation_chains(colors, names)) or "none"


def _print(lattice: Lattice, most: int) -> None:
    G = lattice.field
    click.echo("\n".join([title(G.complex), *system_lines(G), ""]))
    if obstacle := _why_no_orbits(lattice):
        _print_spaces(lattice, most, obstacle)
    else:
        _print_orbits(lattice, most)
    if lattice.stopped_by is not None:
        click.secho(f"The list is incomplete: {STOPS[lattice.stopped_by]}.{_REMEDIES[lattice.stopped_by]}", fg="yellow")


def _only_one(complexes: Iterator[Complex], option: str) -> Iterator[Complex]:
    first = list(itertools.islice(complexes, 2))
    if len(first) > 1:
        raise SimplexSymError(f"{option} one lattice, but the file holds several complexes: choose one with --name")
    return iter(first)


def _check_output(path: str) -> None:
    """Refuse before the search, which may take hours."""
    if not path.lower().endswith(".json") or path.lower().endswith(".hif.json"):
        raise FileError(f"cannot write {path}: a lattice is saved as .json, so end the name with that")
    if os.path.isdir(path) or not os.access(os.path.dirname(path) or ".", os.W_OK):
        raise FileError(f"cannot write {path}: name a file in a folder that exists and may be written to")
    if os.path.realpath(path) == os.path.realpath(click.get_current_context().params["source"]):
        raise FileError("COMPLEX and --output must be different files")


def _plot(lattice: Lattice, path: str) -> None:
    from ..render.figures import draw_lattice, tikz_lattice
    from ..render.figures.files import save_picture

    save_picture(path, lambda: draw_lattice(lattice), lambda: tikz_lattice(lattice))


@click.command("subspaces")
@complex_argument
@click.option("--dim", type=int, metavar="D", help="The states are on the D-simplices.  [default: 1, or 0 on a graph]")
@system_option
@coupling_options
@click.option("--timeout", type=float, metavar="SECONDS", help="Stop a search after this long, with what it has found.")
@click.option("--jobs", type=click.IntRange(1), default=1, metavar="N", help="Search in N processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Search on the Dask cluster with this scheduler.")
@click.option("--most", type=click.IntRange(0), default=1000, metavar="N", help="Show up to N orbits.  [default: 1000]")
@click.option("--plot", metavar="FILE", help="Draw the Hasse diagram into a .png, .pdf, .svg or .tex file.")
@click.option("-o", "--output", metavar="FILE", help="Save the lattice, even an incomplete one, as .json for ss.load.")
@json_option
def command(
    complexes: Iterator[Complex],
    system: SystemFile | None,
    couplings: dict[str, Any],
    dim: int | None,
    timeout: float | None,
    jobs: int,
    scheduler: str | None,
    most: int,
    plot: str | None,
    output: str | None,
    as_json: bool,
) -> int:
    """List every anti-synchrony space that is invariant for all odd functions with this pattern of couplings.

    A row stands for an orbit of spaces under the symmetries, and has the equations of one of them. They are either the
    fixed spaces of subgroups, or exotic. After a timeout or Ctrl-C it lists what it has found, and exits 1.
    """
    complete = True
    if plot is not None:
        from ..render.figures.files import picture_format

        picture_format(plot, tikz=True)
        complexes = _only_one(complexes, "--plot draws")
    if output is not None:
        _check_output(output)
        complexes = _only_one(complexes, "--output saves")
    with _executor(jobs, scheduler) as executor:
        for k, X in enumerate(complexes):
            d = usual_dimension(X) if dim is None else dim
            G = VectorField._quiet(X, d, **couplings) if system is None else system.on(X)
            try:
                lattice = invariant_subspaces(G, timeout=timeout, executor=executor)
            except (BrokenExecutor, CancelledError) as error:
                click.echo(f"error: the workers were lost before the search was done ({error!r})", err=True)
                return 1
            complete &= lattice.complete
            if output is not None:  # First, since sorting many spaces into orbits is slow and may be interrupted.
                write(lattice, output)
            if as_json:
                _print_json(lattice)
            else:
                click.echo("\n" * bool(k), nl=False)
                _print(lattice, most)
            if plot is not None:
                _plot(lattice, plot)
            if lattice.stopped_by == "interrupt":
                break
    return 0 if complete else 1
