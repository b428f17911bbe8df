"""`simplex-sym equations`."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, Literal

import click

from ..dynamics.field import Field, VectorField
from ..dynamics.states import numbered as numbered_symbols
from ..dynamics.systems import ChainSystem
from ..errors import SimplexSymError
from ..expressions.functions import symbolic_functions
from ..io.system_file import SystemFile
from ..topology.complex import Complex
from .options import Command, complex_argument, coupling_options, json_option, system_option
from .output import json_field, json_title, print_json, printable, system_lines, title
from .settings import field_with_values


def naming_options(command: Command) -> Command:
    """Add --letter and --numbered."""
    click.option("--numbered", is_flag=True, help="Number the variables in basis order, not by simplex.")(command)
    return click.option("--letter", metavar="NAME", help="The variables' letter, such as theta.  [default: x]")(command)


def _named(G: Field, letter: str | None, numbered: bool) -> Field:
    """The field with its variables as they are to print in plain text. A system names its own."""
    if not isinstance(G, VectorField):
        return G
    letter = letter or "x"
    variables = numbered_symbols(letter, G.shape[0], G.parameters) if numbered else letter
    return VectorField(G.complex, G.dim, G.internal, G.down, G.up, variables=variables)


def _fields(
    X: Complex, dims: tuple[int, ...], system: SystemFile | None, couplings: dict[str, Any], settings: tuple[str, ...]
) -> list[Field]:
    dimensions = dims or range(X.dim + 1)
    if system is None and not settings:
        return [VectorField._quiet(X, d, **couplings) for d in dimensions]
    chosen = dimensions if system is None else [0]
    return [field_with_values(X, d, couplings, system, settings, is_concrete=False) for d in chosen]


def _as_code(fields: list[Field], language: str, name: str, letter: str | None, numbered: bool) -> str:
    from ..render.code import code

    if len(fields) != 1:
        raise SimplexSymError("--code writes one field: choose one dimension, as in --dim 0")
    if isinstance(G := fields[0], VectorField):
        for term, _, F in G._couplings():
            if functions := sorted(str(f) for phi in getattr(F, "classes", ()) for f in symbolic_functions(phi)):
                remedy = f'give a formula, as in --{term} "-sin(u)", or --{term} none'
                raise SimplexSymError(f"{functions[0]} in --{term} is still an arbitrary function: {remedy}")
    return code(_named(G, letter, numbered), language, name=name)


@click.command("equations")
@complex_argument
@click.option("--dim", type=int, multiple=True, metavar="D", help="Only the D-simplices.  [default: every dimension]")
@system_option
@coupling_options
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    help="A value for a parameter, a weight, an odd function or a system's data, as in simulate. The others stay "
    "symbols.",
)
@naming_options
@click.option(
    "--code",
    "language",
    type=click.Choice(["c", "julia", "matlab", "numpy"], case_sensitive=False),
    help="Print a function for the field and its Jacobian in this language.",
)
@click.option("--function", metavar="NAME", help="With --code: the function's name.  [default: field]")
@click.option("--latex", is_flag=True, help="Print LaTeX for the body of a paper.")
@click.option(
    "--form",
    type=click.Choice(["system", "factored"]),
    help="In LaTeX: one equation for each simplex, or B F(B^T x) with its matrices.  [default: system]",
)
@click.option("--width", type=float, metavar="CM", help="In LaTeX: the length of a line.  [default: 12]")
@json_option
def command(
    complexes: Iterator[Complex],
    system: SystemFile | None,
    couplings: dict[str, Any],
    dim: tuple[int, ...],
    settings: tuple[str, ...],
    letter: str | None,
    numbered: bool,
    language: str | None,
    function: str | None,
    latex: bool,
    form: Literal["system", "factored"] | None,
    width: float | None,
    as_json: bool,
) -> int:
    """Print the vector field on the simplices of each dimension, or a --system, as text, LaTeX or code."""
    if not latex and (form == "factored" or width is not None):
        raise SimplexSymError(f"{'--width' if width is not None else '--form factored'} is for LaTeX: add --latex")
    if letter is not None and not letter.removeprefix("\\" * latex).isalpha():
        raise SimplexSymError(f"--letter must be one such as x or theta, not {letter!r}")
    if function is not None and language is None:
        raise SimplexSymError("--function names the function that --code writes: add --code")
    if language is not None:
        if latex or as_json:
            raise SimplexSymError(f"--code cannot go with {'--latex' if latex else '--json'}: choose one")
        if len(found := list(islice(complexes, 2))) > 1:
            raise SimplexSymError("the file holds several complexes, and --code takes one: choose it with --name")
        fields = _fields(found[0], dim, system, couplings, settings)
        click.echo(_as_code(fields, language, "field" if function is None else function, letter, numbered), nl=False)
        return 0

    def in_latex(G: Field) -> str:
        from ..render.latex import latex as as_latex  # Plain text need not wait for it.

        return as_latex(G, form=form, letter=letter, numbered=numbered, width=12 if width is None else width)

    def comment(text: str) -> str:
        return f"% {text.encode('ascii', 'backslashreplace').decode()}" if latex else f"# {text}"

    for X in complexes:
        fields = _fields(X, dim, system, couplings, settings)
        if as_json:
            listed = []
            for G in fields:
                named = _named(G, letter, numbered)
                entry = json_field(G) | {"variables": list(map(str, named.variables)), "rhs": list(map(str, named.rhs))}
                listed.append(entry | ({"latex": in_latex(G)} if latex else {}))
            print_json(json_title(X) | {"fields": listed})
            continue
        # All is made before anything is printed, so that an error leaves no half of a file behind.
        lines = [comment(title(X))]
        for G in fields:
            lines += map(comment, system_lines(G) if isinstance(G, ChainSystem) else [f"on the {G.dim}-{X._nouns}"])
            if latex:
                lines.append(in_latex(G))
            else:
                lines += (f"{v}' = {printable(str(e))}" for v, e in _named(G, letter, numbered).equations())
        click.echo("\n".join(lines))
    return 0
