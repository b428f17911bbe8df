"""`simplex-sym verify`."""

import textwrap
from collections.abc import Iterator
from typing import Any

import click

from ..certificates.files import Folder, find_coqc
from ..dynamics.wording import expression_text
from ..errors import SimplexSymError
from ..io.system_file import SystemFile
from ..proofs.proof import Proof
from ..theorems.verify import Report, verify
from ..topology.complex import Complex
from .certificates import certify, print_outcomes
from .options import complex_argument, coupling_options, json_option, system_option
from .output import json_field, json_title, print_json, system_lines, table, title


def _as_json(proof: Proof) -> dict[str, Any]:
    result: dict[str, Any] = {"statement": proof.statement, "dim": proof.dim, "status": proof.status}
    result["sampled"] = proof.sampled
    result |= {"claim": proof.claim, "reason": proof.reason or None, "counterexample": None}
    if (example := proof.counterexample) is not None:
        result["counterexample"] = {
            "functions": {str(call): str(formula) for call, formula in example.definitions()},
            "point": {str(symbol): str(value) for symbol, value in example.point.items()},
            "entry": example.entry,
            "left": str(example.left),
            "right": str(example.right),
        }
    return result


def _print_details(proof: Proof) -> None:
    click.secho(f"\n{proof.statement}, d = {proof.dim}: {proof._verdict}", bold=True)
    lines: dict[str, object] = {"claim": proof.claim, "reason": proof.reason}
    if proof.counterexample is not None and proof.sides is not None and proof.sides.variables:
        formulas = map(proof.sides.in_users_symbols, proof.sides.pair(proof.counterexample.entry))
        lines |= zip(("left", "right"), map(expression_text, formulas), strict=True)
    for label, text in (*lines.items(), ("example", proof.counterexample)):
        if text:
            indents: Any = {"initial_indent": f"  {label:9}", "subsequent_indent": " " * 11}
            click.echo(textwrap.fill(str(text), 110, break_long_words=False, break_on_hyphens=False, **indents))


def _print(heading: list[str], report: Report, claims: bool) -> None:
    click.echo("\n".join(heading))
    if len(report):
        table(report.table())
    for proof in report:
        if claims or proof.status != "proved":
            _print_details(proof)
    click.echo(f"\n{report.summary()}")


@click.command("verify")
@complex_argument
@click.option("--dim", type=int, multiple=True, metavar="D", help="Only the D-simplices.  [default: every dimension]")
@system_option
@coupling_options
@click.option("--statement", multiple=True, metavar="NUMBER", help="Only this statement, such as 5.6.")
@click.option("--budget", type=float, metavar="SECONDS", help="The time for a statement before it is left undecided.")
@click.option("--claims", is_flag=True, help="Also print what exactly each proof decided.")
@click.option("--certificates", metavar="DIR", help="Write files into this folder by which Coq checks the results.")
@click.option("--check", is_flag=True, help="Also run coqc on each certificate.")
@json_option
def command(
    complexes: Iterator[Complex],
    system: SystemFile | None,
    couplings: dict[str, Any],
    dim: tuple[int, ...],
    statement: tuple[str, ...],
    budget: float | None,
    claims: bool,
    certificates: str | None,
    check: bool,
    as_json: bool,
) -> int:
    """Prove the paper's statements on a complex by exact simplification, or refute them with a counterexample.

    For a --system they are Theorems 5.6 and 6.6: that it does not depend on the labelling, and that it has the
    symmetries of the complex. It exits 0 if every statement is proved, and 1 if one is refuted or undecided, or if
    Coq rejects a certificate.
    """
    if check:
        if certificates is None:
            raise SimplexSymError("--check runs Coq on certificates: give a folder for them with --certificates DIR")
        find_coqc()
    ok, folder = True, None if certificates is None else Folder(certificates)
    for k, X in enumerate(complexes):
        heading, head = [title(X)], json_title(X) | {"f_vector": X.f_vector}
        if system is None:
            report = verify(X, dim=dim or None, statements=statement or None, budget=budget, **couplings)
        else:
            G = system.on(X)
            report = verify(G, statements=statement or None, budget=budget)
            heading, head = heading + system_lines(G), head | json_field(G)
        outcomes = certify(report, folder, X.name or "", run_coq=check) if folder else []
        ok &= report.ok and not any(outcome.is_rejected for outcome in outcomes)
        if as_json:
            results = list(map(_as_json, report))
            for result, outcome in zip(results, outcomes, strict=False):
                result["certificate"] = outcome.as_json()
            print_json(head | {"ok": report.ok, "results": results})
        else:
            click.echo("\n" * bool(k), nl=False)
            _print(heading, report, claims)
            if folder and outcomes:
                print_outcomes(outcomes, folder)
    return 0 if ok else 1
