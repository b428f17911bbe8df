"""The field with the values that --set gives."""

import copy
import re
import shlex
from collections.abc import Collection, Sequence
from typing import Any

import sympy as sp

from ..dynamics.field import Field, VectorField
from ..dynamics.systems import ChainSystem
from ..errors import ExpressionError, ShapeError, SimplexSymError
from ..expressions.functions import (
    OddApplication,
    OddFunction,
    U,
    replace_functions,
    scalar_function,
    symbolic_functions,
)
from ..io.formulas import parse_coupling
from ..io.system_file import SystemFile
from ..proofs.answer import YES
from ..proofs.parity import is_odd, parity
from ..text import brief, count, listing
from ..topology.complex import Complex, check_dimension
from .options import weight_symbols
from .output import printable
from .saved_field import SavedField
from .value_files import as_values, read_number, read_numbers, table_values

_LEVELS = {"internal": 0, "down": -1, "up": 1}


def by_name(assignments: Sequence[str], flag: str, example: str) -> dict[str, str]:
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


def _check_known(names: Collection[str], flag: str, known: set[str], where: str) -> None:
    for name in names:
        if name not in known:
            has = f"they have {listing(sorted(known))}" if known else "they have no parameters"
            raise ExpressionError(f"{flag} gives {brief(name)}, which is not in the {where}: {has}")


def _with_functions(phi: sp.Expr, settings: dict[str, str], swept: Collection[str]) -> sp.Expr:
    """φ with what is set for its functions. A name alone, read as one, is a constant if it is set to numbers."""
    functions = {}
    for f in symbolic_functions(phi):
        if phi == f(U) and str(f) in swept:
            return sp.Symbol(str(f), real=True)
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


def _field(
    X: Complex, d: int, couplings: dict[str, Any], settings: dict[str, str], swept: Collection[str], is_concrete: bool
) -> VectorField:
    check_dimension(X, d)
    given = {term: scalar_function(F) for term, F in couplings.items() if F is not None}
    names = {str(name) for phi in given.values() for name in (*(phi.free_symbols - {U}), *symbolic_functions(phi))}
    in_weights = {symbol.name.strip() for symbol in weight_symbols(X)}
    for flag, listed in ("--set", settings), ("--sweep", swept):
        _check_known(listed, flag, names | in_weights, "couplings or weights" if in_weights else "couplings")
    concrete = {}
    for term, phi in given.items():
        k = d + _LEVELS[term]
        if not (n := len(X.faces(k))):
            continue
        phi = _with_functions(phi, settings, swept)
        if is_concrete and (functions := sorted(map(str, symbolic_functions(phi)))):
            remedy = f'give a formula, as in --{term} "-sin(u)", or --{term} none'
            raise ExpressionError(f"{functions[0]} in --{term} is still an arbitrary function: {remedy}")
        values = {}
        for symbol in sorted(phi.free_symbols - {U}, key=str):
            if symbol.name not in settings:
                if symbol.name in swept or not is_concrete:
                    continue
                raise ExpressionError(f"{symbol} in --{term} has no value: give it one, as in --set {symbol}=1")
            # A factor of an odd function is a strength. Anything else turns with its cell, as a frequency does.
            text = settings[symbol.name]
            oriented = text.startswith("@") and parity(phi.diff(symbol)) != -1
            values[symbol] = table_values(text, X, k, oriented=oriented) or read_numbers(text, f"--set {symbol}")
            if len(values[symbol]) not in (1, n):
                raise ShapeError(
                    f"--set {symbol} has {count(len(values[symbol]), 'number')}, but --{term} needs one, "
                    f"or one for each of the {n:,} {X._nouns} of dimension {k}"
                )
        rows = range(max(map(len, values.values()), default=1))
        listed = [sp.Lambda(U, phi.xreplace({s: v[row % len(v)] for s, v in values.items()})) for row in rows]
        concrete[term] = listed if len(listed) > 1 else listed[0]
    return _with_weight_values(VectorField._quiet(X, d, **concrete), settings, swept, is_concrete)


def _without_values(file: SystemFile, swept: Collection[str]) -> SystemFile:
    """The file without its lines that give the swept parameters a value."""
    for name in swept:
        if (line := file.declared.get(name)) and (line.kind != "definition" or line.arguments):
            raise ExpressionError(f"--sweep takes parameters, and {name} in {file.path} is not one")
    file = copy.copy(file)
    file.declared = {name: line for name, line in file.declared.items() if name not in swept}
    return file


def _system(X: Complex, file: SystemFile, settings: dict[str, str]) -> ChainSystem:
    for name, text in settings.items():
        line = file.declared[name] if file.is_data(name) else None
        if line and (listed := table_values(text, X, line.dim, oriented=line.oriented)):
            settings[name] = f"[{', '.join(map(str, listed))}]"
        elif text.startswith("@") or line:
            settings[name] = as_values(text, f"--set {name}")
        if not file.is_data(name) and re.fullmatch(r"[\[{].*|[^()]*,.*", settings[name], re.S):
            raise ExpressionError(
                f"--set {name} takes one value, with a point in decimals: for one on each cell, {file.path} needs a "
                f"line such as data {name} on edges = 0"
            )
    return file.on(X, settings)


def _check_concrete(G: ChainSystem, file: SystemFile, swept: Collection[str]) -> None:
    formulas = [*G.formulas.values(), *(x for u in G._all_chains for x in set(u.values or ()))]
    if calls := sorted((call for e in formulas for call in e.atoms(OddApplication)), key=str):
        f, n = calls[0].func, len(calls[0].args)
        example = f"{f}=sin" if n == 1 else f'"{f}({",".join(f"a{k + 1}" for k in range(n))})=a2-a1"'
        raise ExpressionError(
            f"{f} in {file.path} is still an arbitrary function: give a formula, as in --set {example}"
        )
    if weights := sorted({w.name.strip() for w in G._symbolic_weights()} - set(swept)):
        raise _weight_without_value(weights[0])
    if free := sorted({str(p) for p in G.parameters - {G.time}} - set(swept)):
        as_time = ", or add the line time t" * (free[0] == "t" and G.time is None)
        raise ExpressionError(f"{free[0]} in {file.path} has no value: give it one, as in --set {free[0]}=1{as_time}")


def _weight_without_value(name: str) -> ExpressionError:
    return ExpressionError(
        f"{printable(name)} in the weights has no value: give it one, as in "
        f"--set {printable(shlex.quote(f'{name}=1'))}, or drop the weights with --weights none"
    )


def _with_weight_values(
    G: VectorField, settings: dict[str, str], swept: Collection[str], is_concrete: bool
) -> VectorField:
    values = {}
    for symbol in sorted(G._symbolic_weights(), key=str):
        if (name := symbol.name.strip()) in settings:
            values[symbol] = read_number(settings[name], f"--set {name}")
        elif is_concrete and name not in swept:
            raise _weight_without_value(name)
    try:
        return G.subs(values) if values else G
    except SimplexSymError as error:
        raise ExpressionError(f"--set: {error}") from None


def field_with_values(
    X: Complex,
    d: int,
    couplings: dict[str, Any],
    system: SystemFile | SavedField | None,
    assignments: Sequence[str],
    *,
    swept: Collection[str] = (),
    is_concrete: bool = True,
) -> Field:
    """The field with what --set gives. The `swept` names stay symbols. If it `is_concrete`, nothing else may."""
    settings = by_name(assignments, "--set", "K=2")
    if both := sorted(settings.keys() & swept):
        raise ExpressionError(f"{both[0]} is in both --set and --sweep: give it in one of them")
    if system is None:
        return _field(X, d, couplings, settings, swept, is_concrete)
    if isinstance(system, SavedField):
        return system.with_values(settings, swept, is_concrete)
    G = _system(X, _without_values(system, swept), settings)
    for name in sorted(set(swept) - {p.name.strip() for p in G.parameters}):
        raise ExpressionError(f"--sweep gives {brief(name)}, which is not a parameter in {system.path} or the weights")
    if is_concrete:
        _check_concrete(G, system, swept)
    return G
