"""`simplex-sym simulate`."""

import os
import re
import shlex
import unicodedata
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import Any

import click
import mpmath
import numpy as np
import sympy as sp

from .. import limits
from ..dynamics.chains import chain
from ..dynamics.field import Field, VectorField
from ..dynamics.systems import ChainSystem
from ..errors import ExpressionError, FileError, ShapeError, SimplexSymError
from ..expressions.functions import (
    OddApplication,
    OddFunction,
    U,
    replace_functions,
    scalar_function,
    symbolic_functions,
)
from ..io.atomic import as_path, write_atomically
from ..io.cell_values import parse_values
from ..io.encoding import declared_encoding
from ..io.formulas import parse_coupling, parse_number
from ..io.system_file import SystemFile
from ..io.tables.spreadsheets import csv_text
from ..numeric import IntegrationError, Trajectory, simulate
from ..numeric.simulation import METHODS
from ..proofs.answer import YES
from ..proofs.parity import is_odd
from ..render.figures import draw_series
from ..render.figures.files import picture_format, save_picture
from ..text import brief, count, listing
from ..topology.complex import Complex, check_dimension
from .options import complex_argument, coupling_options, system_option, weight_symbols
from .output import json_field, json_title, print_json, printable

_LEVELS = {"internal": 0, "down": -1, "up": 1}


def _text_of(name: str) -> str:
    path = as_path(name)
    try:
        with path.open("rb") as file:
            content = file.read(limits.file_bytes + 1)
        limits.check("file_bytes", len(content), f"{path}: the size of the file in bytes")
        return content.decode(declared_encoding(content) or "utf-8").lstrip("\ufeff")
    except (OSError, UnicodeError) as error:
        raise FileError(f"cannot read {path}: {getattr(error, 'strerror', None) or 'it is not text'}") from None


def _entries(text: str, flag: str) -> list[str]:
    """The entries of one row or one column, written out or in @FILE."""
    text = (_text_of(text[1:]) if text.startswith("@") else text).strip()
    text = text[1:-1] if text.startswith("[") and text.endswith("]") else text
    lines = [line for line in (line.partition("#")[0].strip() for line in text.splitlines()) if line]
    separator = next((c for c in ";\t," if any(c in line for line in lines)), None)
    between = separator or r"(?<=[\w.)\"])\s+(?=[-+−]?[\w.(\"])"  # Not the spaces in 1 + pi.
    rows = [[cell.strip().strip('"') for cell in re.split(between, line.rstrip(separator))] for line in lines]
    if bracketed := [cell for row in rows for cell in row if re.fullmatch(r"\([\d.]+\)", cell)]:
        raise ExpressionError(
            f"{flag}: a spreadsheet means a negative number by {bracketed[0]}: write it with its sign"
        )
    if len(rows) > 1 and any(len(row) > 1 for row in rows):
        raise ShapeError(f"{flag} must be one row or one column of numbers, with a point in decimals")
    return [cell for row in rows for cell in row]


def _numbers(text: str, flag: str) -> list[sp.Expr]:
    entries = _entries(text, flag)
    try:
        return list(map(parse_number, entries))
    except ExpressionError as error:
        raise ExpressionError(f"{flag}: {error}") from None


def _as_values(text: str, flag: str) -> str:
    """One number, a LIST or values by cell, as a system's file has them."""
    if text.startswith("{"):
        return text
    entries = _entries(text, flag)
    return entries[0] if len(entries) == 1 else f"[{', '.join(entries)}]"


def _number(text: str, flag: str) -> sp.Expr:
    if len(numbers := _numbers(text, flag)) != 1:
        raise ExpressionError(f"{flag} takes one number, with a point in decimals, not {brief(text)}")
    return numbers[0]


def _by_name(assignments: Sequence[str], flag: str, example: str) -> dict[str, str]:
    values = {}
    for assignment in assignments:
        # The name of a weight may hold a =, and so may a value, in signed=False or in the name of a file.
        found = re.fullmatch(r"(.*?)=(\s*@.*|(?:[^=]|(?<=signed)=|(?<=signed )=)*+)", assignment, re.S)
        if found is None or not found[2].strip():
            raise ExpressionError(f"{flag} takes NAME=VALUE, such as {example}, not {brief(assignment)}")
        if (name := found[1].strip()) in values:
            raise ExpressionError(f"{flag} gives {name} twice")
        values[name] = found[2].strip()
    return values


def _settings(assignments: Sequence[str], known: set[str], where: str) -> dict[str, str]:
    settings = _by_name(assignments, "--set", "K=2")
    for name in settings:
        if name not in known:
            has = f"they have {listing(sorted(known))}" if known else "they have no parameters"
            raise ExpressionError(f"--set gives {brief(name)}, which is not in the {where}: {has}")
    return settings


def _with_functions(phi: sp.Expr, settings: dict[str, str]) -> sp.Expr:
    """φ with what is set for its functions. A name alone, read as one, is a constant if it is set to numbers."""
    functions = {}
    for f in symbolic_functions(phi):
        if (text := settings.get(str(f))) is None:
            continue
        if phi == f(U) and (text.startswith("@") or not re.search(r"\bu\b|^(?!pi$)[^\W\d]\w*$", text)):
            return sp.Symbol(str(f), real=True)
        functions[f] = parse_coupling(text) or 0
        if not isinstance(functions[f], OddFunction) and is_odd(scalar_function(functions[f])) is not YES:
            raise ExpressionError(
                f"--set: {f} is odd, but {brief(text)} is not known to be: write it into the coupling itself"
            )
    return replace_functions(phi, functions)


def _field(X: Complex, d: int, couplings: dict[str, Any], assignments: Sequence[str]) -> VectorField:
    check_dimension(X, d)
    given = {term: scalar_function(F) for term, F in couplings.items() if F is not None}
    names = {str(name) for phi in given.values() for name in (*(phi.free_symbols - {U}), *symbolic_functions(phi))}
    in_weights = {symbol.name.strip() for symbol in weight_symbols(X)}
    settings = _settings(assignments, names | in_weights, "couplings or weights" if in_weights else "couplings")
    concrete = {}
    for term, phi in given.items():
        k = d + _LEVELS[term]
        if not (n := len(X.faces(k))):
            continue
        phi = _with_functions(phi, settings)
        if functions := sorted(map(str, symbolic_functions(phi))):
            remedy = f'give a formula, as in --{term} "-sin(u)", or --{term} none'
            raise ExpressionError(f"{functions[0]} in --{term} is still an arbitrary function: {remedy}")
        values = {}
        for symbol in sorted(phi.free_symbols - {U}, key=str):
            if symbol.name not in settings:
                raise ExpressionError(f"{symbol} in --{term} has no value: give it one, as in --set {symbol}=1")
            values[symbol] = _numbers(settings[symbol.name], f"--set {symbol}")
            if len(values[symbol]) not in (1, n):
                raise ShapeError(
                    f"--set {symbol} has {count(len(values[symbol]), 'number')}, but --{term} needs one, "
                    f"or one for each of the {n:,} {X._nouns} of dimension {k}"
                )
        rows = range(max(map(len, values.values()), default=1))
        listed = [sp.Lambda(U, phi.xreplace({s: v[row % len(v)] for s, v in values.items()})) for row in rows]
        concrete[term] = listed if len(listed) > 1 else listed[0]
    return _with_weight_values(VectorField._quiet(X, d, **concrete), settings)


def _system(X: Complex, file: SystemFile, assignments: Sequence[str]) -> ChainSystem:
    settings = _by_name(assignments, "--set", "K=2")
    for name, text in settings.items():
        if text.startswith("@") or file.is_data(name):
            settings[name] = _as_values(text, f"--set {name}")
        if not file.is_data(name) and re.fullmatch(r"[\[{].*|[^()]*,.*", settings[name], re.S):
            raise ExpressionError(
                f"--set {name} takes one value, with a point in decimals: for one on each cell, {file.path} needs a "
                f"line such as data {name} on edges = 0"
            )
    G = file.on(X, settings)
    formulas = [*G.formulas.values(), *(x for u in G._all_chains for x in set(u.values or ()))]
    if calls := sorted((call for e in formulas for call in e.atoms(OddApplication)), key=str):
        f, n = calls[0].func, len(calls[0].args)
        example = f"{f}=sin" if n == 1 else f'"{f}({",".join(f"a{k + 1}" for k in range(n))})=a2-a1"'
        raise ExpressionError(
            f"{f} in {file.path} is still an arbitrary function: give a formula, as in --set {example}"
        )
    if weights := sorted(G._symbolic_weights(), key=str):
        raise _weight_without_value(weights[0].name.strip())
    if free := sorted(map(str, G.parameters - {G.time})):
        as_time = ", or add the line time t" * (free[0] == "t" and G.time is None)
        raise ExpressionError(f"{free[0]} in {file.path} has no value: give it one, as in --set {free[0]}=1{as_time}")
    return G


def _weight_without_value(name: str) -> ExpressionError:
    return ExpressionError(
        f"{printable(name)} in the weights has no value: give it one, as in "
        f"--set {printable(shlex.quote(f'{name}=1'))}, or drop the weights with --weights none"
    )


def _with_weight_values(G: VectorField, settings: dict[str, str]) -> VectorField:
    values = {}
    for symbol in sorted(G._symbolic_weights(), key=str):
        if (name := symbol.name.strip()) not in settings:
            raise _weight_without_value(name)
        values[symbol] = _number(settings[name], f"--set {name}")
    try:
        return G.subs(values) if values else G
    except SimplexSymError as error:
        raise ExpressionError(f"--set: {error}") from None


def _times(end: str | None, samples: int | None, listed: str | None, G: Field) -> list[sp.Expr]:
    if listed is not None and (end is not None or samples is not None):
        raise SimplexSymError("--times lists every time: it cannot go with --time or --samples")
    times = None if listed is None else _numbers(listed, "--times")
    rows = samples or 101 if times is None else len(times)
    columns = "variables" if isinstance(G, ChainSystem) else G.complex._nouns
    what = f"a table of {rows:,} times and {G.shape[0]:,} {columns}"
    limits.check("dense_entries", rows * G.shape[0], what, "take fewer samples")
    if times is not None:
        return times
    if (last := _number(end or "10", "--time")) == 0:
        raise ExpressionError("--time must not be 0, which is the time of the start")
    return [last * sp.Rational(k, rows - 1) for k in range(rows)]


def _start(texts: Sequence[str], seed: int | None, spread: str | None, G: Field) -> Any:
    size, noun = G.shape[0], G.complex._noun
    if not texts:
        return np.random.default_rng(seed or 0).uniform(-1, 1, size) * float(_number(spread or "1", "--spread"))
    if seed is not None or spread is not None:
        raise SimplexSymError("--start gives the start: it cannot go with --seed or --spread, which draw one")
    if isinstance(G, ChainSystem):
        if len(texts) > 1 or re.match(r"[^@=]*=", texts[0]):
            return _start_by_chain(texts, G)
        noun = f"variable: or give it by chain, as in --start {G.chains[0]}=1"
    if len(numbers := _numbers(texts[-1], "--start")) != size:
        raise ShapeError(f"--start has {count(len(numbers), 'number')}, but needs {size:,}, one for each {noun}")
    return numbers


def _start_by_chain(texts: Sequence[str], G: ChainSystem) -> list[sp.Expr]:
    chains, start = {u.name: u for u in G.chains}, {}
    for name, text in _by_name(texts, "--start", f"{G.chains[0]}=1").items():
        if (u := chains.get(unicodedata.normalize("NFKC", name))) is None:
            raise ExpressionError(f"--start gives {brief(name)}, which is not a state: they are {listing(G.chains)}")
        text = _as_values(text, f"--start {name}")
        try:
            values = parse_values(text, G.complex, u.dim, parse_number)
            start[u] = chain(G.complex, u.dim, name, values=values, oriented=u.oriented).values
        except SimplexSymError as error:
            raise type(error)(f"--start {name}: {error}") from None
    return [x for u in G.chains for x in start.get(u) or [sp.S.Zero] * len(G.complex.faces(u.dim))]


def _rows(run: Trajectory) -> list[list[Any]]:
    rows: list[list[Any]] = np.column_stack([run.times, run.states]).tolist()
    return rows if run.digits is None else [[Decimal(mpmath.nstr(x, run.digits)) for x in row] for row in rows]


def _check_targets(output: str | None, plot: str | None, system: SystemFile | None) -> None:
    """Before the run, so that a wrong name costs no time."""
    if plot is not None:
        picture_format(plot)
    if output is not None and not (folder := as_path(output).parent).is_dir():
        raise FileError(f"cannot write {output}: the folder {folder} does not exist")
    source = click.get_current_context().params["source"]
    paths = [os.path.realpath(as_path(path)) for path in (output, plot) if path is not None]
    if len(set(paths)) < len(paths) or (os.path.isfile(source) and os.path.realpath(source) in paths):
        raise FileError("COMPLEX, --output and --plot must be different files")
    if system is not None and os.path.realpath(system.path) in paths:
        raise FileError("--system, --output and --plot must be different files")


@click.command("simulate")
@complex_argument
@click.option("--dim", type=int, default=0, metavar="D", help="The states are on the D-simplices.  [default: 0]")
@system_option
@coupling_options
@click.option(
    "--set",
    "assignments",
    multiple=True,
    metavar="NAME=VALUE",
    help="A parameter's value, K=2, or a LIST with one for each simplex of its term; an odd function, f=sin; or the "
    "value of a symbol in the weights. With --system it takes the place of the file's value or data.",
)
@click.option(
    "--start",
    multiple=True,
    metavar="LIST",
    help="The first state, in basis order. With --system also u=LIST or u=NUMBER for each chain that does not "
    "start at 0.  [default: drawn at random]",
)
@click.option("--seed", type=click.IntRange(0), metavar="N", help="The seed of a random start.  [default: 0]")
@click.option("--spread", metavar="R", help="A random start is uniform between -R and R.  [default: 1]")
@click.option("--time", "end", metavar="T", help="Integrate from 0 to T.  [default: 10]")
@click.option("--samples", type=click.IntRange(2), metavar="N", help="Write N evenly spaced times.  [default: 101]")
@click.option("--times", metavar="LIST", help="Write these times instead. The first is that of the start.")
@click.option("--method", metavar="NAME", help=f"SciPy's solver: {', '.join(METHODS)}.  [default: {METHODS[0]}]")
@click.option("--rtol", type=float, help="The relative tolerance.  [default: 1e-9]")
@click.option("--atol", type=float, help="The absolute tolerance.  [default: 1e-12]")
@click.option("--max-step", type=float, help="The longest step.")
@click.option("--digits", type=click.IntRange(1), metavar="N", help="Integrate in mpmath, to N digits.")
@click.option("-o", "--output", metavar="FILE", help="Write the CSV to this file, not to standard output.")
@click.option("--plot", metavar="FILE", help="Also draw the time series into a .png, .pdf or .svg file.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object for each complex, on a line, not CSV.")
def command(
    complexes: Iterator[Complex],
    system: SystemFile | None,
    couplings: dict[str, Any],
    dim: int,
    assignments: tuple[str, ...],
    start: tuple[str, ...],
    seed: int | None,
    spread: str | None,
    end: str | None,
    samples: int | None,
    times: str | None,
    output: str | None,
    plot: str | None,
    as_json: bool,
    **solver: Any,
) -> int:
    """Integrate the field, and write CSV with a row for each time and a column for each variable.

    A LIST is numbers with commas between them, or @FILE for a file with one row or column of them. If the solution
    blows up, the command gives the time reached, writes nothing and exits 1.

    \b
    Examples:
      simplex-sym simulate diamond --dim 1 --down "-K*sin(u)" --up none --set K=2
      simplex-sym simulate path:3 --internal w --up "-sin(u)" --set w=0,0.5,1 --plot run.png
      simplex-sym simulate cycle:4 --system turing.txt --set c=6 --start u=1,0,0,0 --start v=0.1
    """
    output = None if output == "-" else output
    _check_targets(output, plot, system)
    if not as_json or output or plot:
        complexes = iter(found := list(islice(complexes, 2)))
        if len(found) > 1:
            alone = " and without --output or --plot" if output or plot else ""
            raise SimplexSymError(
                f"the file holds several complexes: choose one with --name, or print all with --json{alone}"
            )
    options, code = {name: value for name, value in solver.items() if value is not None}, 0
    for X in complexes:
        G = _field(X, dim, couplings, assignments) if system is None else _system(X, system, assignments)
        try:
            run = simulate(G, _start(start, seed, spread, G), _times(end, samples, times, G), **options)
        except IntegrationError as error:
            click.echo(f"error: {error}", err=True)
            if as_json:
                print_json(json_title(X) | json_field(G) | {"complete": False, "time": error.time})
            code = 1
            continue
        _write(run, json_title(X) | json_field(G) if as_json else None, output)
        if plot is not None:
            save_picture(plot, partial(draw_series, run))
    return code


def _write(run: Trajectory, head: dict[str, Any] | None, output: str | None) -> None:
    rows = _rows(run)
    if output is not None:
        write_atomically(output, csv_text(["t", *run.names], rows))
    if head is not None:
        rows = [list(map(str, row)) for row in rows] if run.digits else rows  # A JSON number is read as a float.
        table = {"variables": run.names, "times": [row[0] for row in rows], "states": [row[1:] for row in rows]}
        print_json(head | {"complete": True} | table)
    elif output is None:
        click.echo(csv_text(["t", *run.names], rows), nl=False)
