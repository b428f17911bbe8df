"""`simplex-sym report`."""

import math
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from ..errors import FileError, SimplexSymError
from ..io.atomic import as_path, write_atomically
from ..render.latex.document import compiled
from ..render.latex.objects import style_of
from ..render.latex.report import WIDTH, ComplexReport, report_document
from ..text import brief, listing
from ..topology.complex import Complex
from .equations import naming_options
from .options import complex_argument, coupling_options


def _targets(output: str | None, pdf: bool) -> tuple[Path | None, Path | None]:
    """The LaTeX file and the PDF, checked before the work so that a wrong name costs nothing."""
    if output in (None, "-"):
        if pdf:
            raise SimplexSymError("--pdf needs a file to write: add -o report.tex")
        return None, None
    path = as_path(output)
    if path.is_dir():
        raise FileError(f"cannot write {path}: it is a folder. Name a file, such as {path / 'report.tex'}")
    if not path.parent.is_dir():
        raise FileError(f"cannot write {path}: the folder {path.parent} does not exist")
    targets = (None, path) if path.suffix.lower() == ".pdf" else (path, path.with_suffix(".pdf") if pdf else None)
    source = os.path.expanduser(click.get_current_context().params["source"])
    for target in targets:
        if target and target.is_file() and os.path.isfile(source) and target.samefile(source):
            raise FileError(f"{target} is the file of the complex: write the report to another")
    return targets


def _refuse_system(context: click.Context, option: click.Parameter, path: str | None) -> None:
    if path is not None:
        raise SimplexSymError(
            "report is about the paper's model, and takes no --system: use verify, subspaces or equations --latex"
        )


@click.command("report")
@complex_argument
@click.option(
    "-o", "--output", metavar="FILE", help="Write the LaTeX here, or to a .pdf only the PDF.  [default: print]"
)
@click.option("--pdf", is_flag=True, help="Also compile it with pdflatex, into a PDF beside FILE.")
@click.option("--dim", type=int, multiple=True, metavar="D", help="Only the D-simplices.  [default: every dimension]")
@click.option("--system", hidden=True, expose_value=False, callback=_refuse_system)
@coupling_options
@naming_options
@click.option("--timeout", type=float, default=60, metavar="SECONDS", help="The time for each complex.  [default: 60]")
def command(
    complexes: Iterator[Complex],
    couplings: dict[str, Any],
    output: str | None,
    pdf: bool,
    dim: tuple[int, ...],
    letter: str | None,
    numbered: bool,
    timeout: float,
) -> int:
    """Write a LaTeX document on a complex.

    It has a picture, the bases, boundary matrices, homology, the triple decomposition, symmetries, the fields, the
    verdicts, the invariant spaces and the stability across one. What is too large for a page or for the time allowed is
    summarized, and the document says so. The command exits 0 all the same, and 1 only if a statement is refuted.
    """
    if math.isnan(timeout) or timeout < 0:
        raise SimplexSymError(f"--timeout must be a number of seconds, at least 0, not {timeout:g}")
    if letter is not None and not letter.removeprefix("\\").isalpha():  # A flag is never LaTeX, as it may be in Python.
        raise SimplexSymError(f"--letter must be one such as x or theta, not {brief(letter)}")
    tex_file, pdf_file = _targets(output, pdf)
    style = style_of(WIDTH, letter, numbered)
    reports = [ComplexReport(X, dim, couplings, style, timeout) for X in complexes]
    source = report_document(reports)
    if tex_file:
        write_atomically(tex_file, source)
        click.echo(f"wrote {tex_file}")
    if pdf_file:
        write_atomically(pdf_file, compiled(source))
        click.echo(f"wrote {pdf_file}")
    if not tex_file and not pdf_file:
        click.echo(source, nl=False)
    if omitted := [part for report in reports for part in report.omitted]:
        click.echo(f"note: the report is summarized, and leaves out {listing(omitted, 3)}", err=True)
    if is_refuted := any(report.is_refuted for report in reports):
        click.echo("note: a statement is refuted, and the report has its counterexample", err=True)
    return int(is_refuted)
