"""The arguments that several commands share: which complex, and which couplings or system."""

import difflib
import inspect
import os
import re
from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any

import click
import sympy as sp
from click.core import ParameterSource

from .. import limits
from ..dynamics.coupling import independent_functions
from ..dynamics.field import why_idle
from ..errors import ComplexError, ExpressionError, FileError, SimplexSymError, warn
from ..expressions.functions import U, scalar_function
from ..io import FORMATS
from ..io.formulas import parse_coupling
from ..io.polygons import with_cliques
from ..io.reading import read_with_unused
from ..io.source import Options
from ..io.system_file import SystemFile
from ..text import brief
from ..topology import catalog
from ..topology.complex import Complex, check_dimension
from ..topology.constructions import skeleton
from ..topology.weights import WeightsLike
from .saved_field import saved_field_options
from .value_files import read_numbers, table_values

Command = Callable[..., Any]

_USUAL_VARIABLES = ("x", "theta", "θ", "y", "z")

_WEIGHTS: dict[str, WeightsLike] = {"normalized": "normalized", "none": None}

_SAID_BY_A_SYSTEM = {
    "dim": "the dimensions of the states",
    **dict.fromkeys(("internal", "down", "up"), "the whole field"),
    **dict.fromkeys(("letter", "numbered"), "the names of the variables"),
}

UNUSED = "simplex_sym.unused"
"""The key in the context's `meta` for the columns that the latest complex did not use."""


_WEIGHTS_IN_A_TABLE = re.compile(r"([0-9]{1,9})=(@.+)", re.S)


def _column(text: str) -> str | int:
    return int(text) if re.fullmatch(r"\s*[0-9]{1,9}\s*", text) else text


def _columns(context: click.Context, parameter: click.Parameter, text: str | None) -> list[str | int] | None:
    return None if text is None else list(map(_column, text.split(",")))


_READING = {
    "max_dim": click.option("--max-dim", type=click.IntRange(0), metavar="D", help="Drop the cells above dimension D."),
    "format": click.option(
        "--format",
        type=click.Choice(list(FORMATS)),
        metavar="NAME",
        help=f"The file's format, if it is not found by itself: {', '.join(FORMATS)}.",
    ),
    "name": click.option("--name", help="Take only the complex of this name from a file that holds several."),
    "header": click.option(
        "--header", type=click.IntRange(0), metavar="N", help="The number of rows above the first facet."
    ),
    "delimiter": click.option("--delimiter", help="What separates the vertices of a row: a character, tab or space."),
    "labels": click.option(
        "--labels", type=click.Choice(["text", "numbers"]), help="Whether 01 and 1 are two vertices, or one."
    ),
    "encoding": click.option("--encoding", help="The file's encoding, such as cp1251."),
    "columns": click.option(
        "--columns", metavar="A,B", callback=_columns, help="The columns of the vertices: names, or numbers from 1."
    ),
    "merge_repeats": click.option("--merge-repeats", is_flag=True, help="Accept a row that names a vertex twice."),
    "cliques": click.option("--cliques", is_flag=True, help="Fill in a simplex on every clique of the edges."),
}


def _usage(name: str) -> str:
    parameters = inspect.signature(getattr(catalog, name)).parameters
    return f"{name}({','.join(parameters)})" if parameters else name


_NAMES = ", ".join(map(_usage, catalog.__all__))
CATALOG = f"COMPLEX is a file, or one of {_NAMES}. Write sphere(2) in quotes, or as sphere:2."


def _from_catalog(source: str) -> Complex | None:
    match = re.fullmatch(r"(?P<name>[\w-]+)(?:\((?P<call>.*)\)|:(?P<colon>.*))?", source.strip())
    name = match["name"].lower().replace("-", "_") if match else ""
    if match is None or name not in catalog.__all__:
        return None
    build, sizes = getattr(catalog, name), re.findall(r"[^,\s]+", match["call"] or match["colon"] or "")
    try:
        arguments = inspect.signature(build).bind(*map(int, sizes)).args
    except (TypeError, ValueError):
        raise ComplexError(f"{brief(source)} does not fit the catalog's {_usage(name)}, in whole numbers") from None
    X: Complex = build(*arguments)
    return X


def _complexes(source: str, options: dict[str, Any]) -> Iterator[Complex]:
    if not os.path.isfile(source) and (X := _from_catalog(source)) is not None:
        if options["weights"] is not None:
            raise ComplexError(f"--weights takes {' or '.join(_WEIGHTS)}, not {brief(options['weights'])}")
        if options["columns"] is not None:
            raise ComplexError(f"--columns needs a file, and {brief(source)} is from the catalog")
        top = options["max_dim"]
        X = with_cliques(X, top) if options["cliques"] else X
        yield X if top is None or top >= X.dim else skeleton(X, top)
        return
    try:
        for X, unused in read_with_unused(source, Options(**options)):
            click.get_current_context().meta[UNUSED] = unused
            yield X if X.name else X.with_name(os.path.basename(os.path.normpath(source)))
    except FileError as error:
        if os.path.exists(source) or not re.fullmatch(r"[\w(),:-]+", source):
            raise
        close = difflib.get_close_matches(source, catalog.__all__, n=1)
        hint = f"did you mean {_usage(close[0])}?" if close else f"it has {_NAMES}"
        raise FileError(f"{str(error).rstrip('.')}. Nor is it in the catalog: {hint}") from None


def _with_weights(X: Complex, weights: str | None) -> Complex:
    if weights in _WEIGHTS:
        return X.weighted(_WEIGHTS[weights])
    if not (found := _WEIGHTS_IN_A_TABLE.fullmatch(weights or "")):
        return X
    check_dimension(X, d := int(found[1]))
    listed = table_values(found[2], X, d, oriented=False, default=1) or read_numbers(found[2], "--weights")
    return X.weighted({d: listed})


def weight_symbols(X: Complex) -> set[sp.Symbol]:
    return {symbol for listed in X._weights.values() for w in set(listed) for symbol in w.free_symbols}


def complex_argument(command: Command) -> Command:
    """Add COMPLEX and the options for reading it. The command gets `complexes`, which reads them one by one."""

    @wraps(command)
    def with_complexes(source: str, weights: str | None, limit: tuple[str, ...], **options: Any) -> Any:
        for assignment in limit:
            limits.assign(assignment)
        reading = {name: options.pop(name) for name in _READING}
        is_column = not (weights is None or weights in _WEIGHTS or _WEIGHTS_IN_A_TABLE.fullmatch(weights))
        reading["weights"] = _column(weights) if weights is not None and is_column else None
        return command(complexes=(_with_weights(X, weights) for X in _complexes(source, reading)), **options)

    limit = click.option("--limit", multiple=True, metavar="NAME=N", help=f"Raise a limit: {', '.join(limits.NAMES)}.")
    weights = click.option(
        "--weights",
        metavar="NAME",
        help="The column or attribute of the file that holds the weights, or D=@TABLE:COLUMN for those of the D-cells "
        "from another file. Or normalized, which gives each facet 1 and each other cell the sum over the cells that "
        "it bounds, or none.  [default: those of a saved complex]",
    )
    # Click lists options in reverse, and a command's own should come before these.
    own = with_complexes.__dict__.pop("__click_params__", [])
    for decorator in (limit, weights, *reversed(_READING.values()), click.argument("source", metavar="COMPLEX")):
        decorator(with_complexes)
    with_complexes.__dict__["__click_params__"] += own
    with_complexes.__doc__ = f"{inspect.cleandoc(command.__doc__ or '')}\n\n{CATALOG}"
    return with_complexes


def _parsed(name: str, text: str) -> Any:
    try:
        F = parse_coupling(text)
    except ExpressionError as error:
        raise ExpressionError(f"--{name}: {error}") from None
    if (meant := _meant_as_variable(F)) is not None:
        reading = "a parameter" if isinstance(F, sp.Lambda) else "an odd function"
        in_u = re.sub(rf"\b{re.escape(meant)}\b", "u", " ".join(text.split()))
        warn(f'{meant} in --{name} is read as {reading}, since the variable is u: did you mean --{name} "{in_u}"?')
    return F


def _meant_as_variable(F: Any) -> str | None:
    """In a coupling without u, a name that is usual for a variable, or else one inside a function or power."""
    if not isinstance(F, sp.Lambda):
        return "x" if str(F) == "x" else None
    if F.expr.has(*F.variables):
        return None
    names = set(map(str, F.expr.free_symbols))
    inner = sorted(str(symbol) for part in F.expr.atoms(sp.Function, sp.Pow) for symbol in part.free_symbols)
    return next((name for name in (*_USUAL_VARIABLES, *inner) if name in names), None)


def usual_dimension(X: Complex) -> int:
    """The states are on the edges, or on the vertices of a graph, where a command takes one dimension by default."""
    return int(X.dim > 1)


def _noting_idle_flags(
    complexes: Iterator[Complex], dim: int | tuple[int, ...] | None, flags: set[str]
) -> Iterator[Complex]:
    """The complexes, each after a note if --down or --up has nothing to act on in the one dimension that is chosen."""
    for X in complexes:
        dims = set(dim) if isinstance(dim, tuple) else {usual_dimension(X) if dim is None else dim}
        for flag, other, d in (("down", "up", 0), ("up", "down", X.dim)):
            if flag in flags and dims == {d}:
                remedy = f": they are coupled by --{other}" if X.dim > 0 else ""
                warn(f"--{flag} has no effect, {why_idle(X, d, flag)}{remedy}")
        yield X


def _noting_shared_names(complexes: Iterator[Complex], couplings: list[sp.Expr]) -> Iterator[Complex]:
    """The complexes, each after a note if a parameter of the couplings would print as one of its weights does."""
    parameters = {symbol for phi in couplings for symbol in phi.free_symbols - {U}}
    for X in complexes:
        for name in sorted({s.name for s in parameters} & {s.name for s in weight_symbols(X) - parameters}):
            warn(f"{name} in the couplings is another symbol than {name} in the weights: rename it to tell them apart")
        yield X


def coupling_options(command: Command) -> Command:
    """Add --internal, --down and --up. The command gets `couplings`, which are keywords for `VectorField`."""

    @wraps(command)
    def with_couplings(**options: Any) -> Any:
        texts = {name: options.pop(name) for name in ("internal", "down", "up")}
        given = {name: _parsed(name, text) for name, text in texts.items() if text is not None}
        used = [scalar_function(F) for F in given.values() if F is not None]
        flags = {name for name, F in given.items() if F is not None}
        options["complexes"] = _noting_idle_flags(options["complexes"], options["dim"], flags)
        if "assignments" not in options:  # --set gives one value to all symbols of a name.
            options["complexes"] = _noting_shared_names(options["complexes"], used)
        options["couplings"] = {"internal": None} | independent_functions(used) | given
        return command(**options | saved_field_options(options))

    helps = {
        "up": "The coupling through the simplices above, as --down.  [default: any odd function g]",
        "down": 'The coupling through the faces, in u: "-K*sin(u)", a name for any odd one, or none.  [default: f]',
        "internal": "Each simplex's own dynamics, in u.  [default: none]",
    }
    for name, text in helps.items():
        click.option(f"--{name}", metavar="F", help=text)(with_couplings)
    return with_couplings


def system_option(command: Command) -> Command:
    """Add --system, above `coupling_options`. The command gets `system`, which is a `SystemFile` or None."""

    @wraps(command)
    def with_system(system: str | None, **options: Any) -> Any:
        if system is None:
            return command(system=None, **options)
        for name, what in _SAID_BY_A_SYSTEM.items():
            if click.get_current_context().get_parameter_source(name) is ParameterSource.COMMANDLINE:
                raise SimplexSymError(f"--{name} cannot go with --system, whose file gives {what}")
        return command(system=SystemFile(system), **options)

    text = 'Take the field from a file, with lines such as "state u on edges" and "u\' = -coboundary(boundary(u))".'
    return click.option("--system", metavar="FILE", help=text)(with_system)


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object for each complex, on a line.")
