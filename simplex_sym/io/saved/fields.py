"""Maps, vector fields and systems in a saved file."""

from collections.abc import Callable
from typing import Any, TypeVar

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ... import limits
from ...budget import interruptible, within
from ...dynamics.chains import Chain, chain
from ...dynamics.field import Field, VectorField
from ...dynamics.systems import ChainSystem
from ...errors import LimitError
from ...expressions.functions import finite
from ...expressions.maps import Map, System, check_variables
from ...expressions.terms import Componentwise, Term
from ...matrices import linalg
from ...topology.complex import Complex
from ..formats.json_documents import Document, Place
from .formulas import FormulaReader, FormulaWriter

T = TypeVar("T")
_COUPLINGS = "internal", "down", "up"


def built(document: Document, place: Place, build: Callable[[], T]) -> T:
    """What the ordinary constructors make of the part at a place, in a bounded time."""
    try:
        result = within(None, lambda: interruptible(lambda: [build()]))
    except LimitError as error:
        raise LimitError(str(document.error(place, f"is too large: {error}"))) from None
    except Exception as error:  # SymPy raises errors of all kinds on formulas that make no sense.
        raise document.error(place, f"is not valid: {error}") from None
    if result is None:
        cause = f"is not built in {limits.proof_seconds:g} seconds: raise simplex_sym.limits.proof_seconds"
        raise LimitError(str(document.error(place, f"{cause} (--limit proof_seconds=N)")))
    return result[0]


def encode_map(M: Map, formulas: FormulaWriter) -> dict[str, Any]:
    """The map stays a sum of terms, which can be far shorter than its entries."""

    def matrix(A: DomainMatrix) -> list[list[Any]]:
        entries = sorted(linalg.expressions_of(A).items())
        return [[i, j, formulas.write(x, "a coefficient of the map")] for (i, j), x in entries]

    def term(T: Term) -> dict[str, Any]:
        return {
            "outer": matrix(T.outer),
            "functions": formulas.write_all(T.functions, "an entry of the map"),
            "inner": matrix(T.inner),
        } | ({} if T.places is None else {"rows": T.inner.shape[0], "places": T.places})

    return {
        "variables": formulas.write_all(M.variables, "a variable"),
        "entries": M.shape[0],
        "equations": isinstance(M, System),
        **_encode_time(M, formulas),
        "terms": list(map(term, M.terms)),
    }


def _encode_time(M: Map, formulas: FormulaWriter) -> dict[str, Any]:
    return {} if M._time is None else {"time": formulas.write(M._time, "the time")}


def _decode_time(entry: dict[str, Any], place: Place, formulas: FormulaReader) -> sp.Symbol | None:
    time = formulas.read(entry["time"], (*place, "time")) if "time" in entry else None
    if time is not None and not time.is_Symbol:
        raise formulas.document.error((*place, "time"), "must be a symbol")
    return time


def _flag(entry: dict[str, Any], place: Place, key: str, document: Document) -> bool:
    if not isinstance(entry.get(key), bool):
        raise document.error((*place, key), "must be true or false")
    return bool(entry[key])


def decode_map(entry: Any, place: Place, formulas: FormulaReader) -> Map:
    document = formulas.document
    formulas.check_fields(entry, place, "variables", "entries", "equations", "time", "terms")
    listed = formulas.read_all(document.field(entry, place, "variables", list), (*place, "variables"))
    variables = built(document, (*place, "variables"), lambda: check_variables(listed))
    n = formulas.number(document.field(entry, place, "entries", int), (*place, "entries"), limits.simplices)
    if (is_system := _flag(entry, place, "equations", document)) and n != len(variables):
        raise document.error((*place, "entries"), "must be the number of variables, which have an equation each")
    terms = [
        _decode_term(term, (*place, "terms", k), (n, len(variables)), formulas)
        for k, term in enumerate(document.field(entry, place, "terms", list))
    ]
    M = (System if is_system else Map).of_terms(variables, n, terms)
    M._time = _decode_time(entry, place, formulas)
    if both := M.parameters.intersection(variables) or {M._time}.intersection(variables):
        raise document.error(place, f"has {min(map(str, both))} both as a variable and as a parameter")
    return M


def _decode_term(entry: Any, place: Place, shape: tuple[int, int], formulas: FormulaReader) -> Term:
    document = formulas.document
    formulas.check_fields(entry, place, "outer", "functions", "inner", "rows", "places")
    listed = document.field(entry, place, "functions", list)
    rows, places = len(listed), None
    if "places" in entry or "rows" in entry:
        rows = formulas.number(document.field(entry, place, "rows", int), (*place, "rows"), limits.simplices)
        places = tuple(
            tuple(formulas.number(j, at, rows - 1) for j in document.check(taken, at, list))
            for k, taken in enumerate(document.field(entry, place, "places", list))
            for at in [(*place, "places", k)]
        )
        if len(places) != len(listed):
            raise document.error((*place, "places"), f"has {len(places):,} lists for {len(listed):,} functions")
    functions = [
        formulas.read(phi, (*place, "functions", k), 1 if places is None else len(places[k]))
        for k, phi in enumerate(listed)
    ]

    def matrix(key: str, size: tuple[int, int]) -> DomainMatrix:
        entries: dict[tuple[int, int], sp.Expr] = {}
        for k, triple in enumerate(document.field(entry, place, key, list)):
            at = *place, key, k
            if len(document.check(triple, at, list)) != 3:
                raise document.error(at, "must be a row, a column and a formula")
            i, j = (formulas.number(triple[axis], (*at, axis), size[axis] - 1) for axis in (0, 1))
            if (i, j) in entries:
                raise document.error(at, "repeats a row and column")
            entries[i, j] = formulas.read(triple[2], (*at, 2))
        return built(document, (*place, key), lambda: linalg.of_expressions(entries, size))

    checked = built(document, (*place, "functions"), lambda: tuple(map(finite, functions)))
    return Term(matrix("outer", (shape[0], len(listed))), checked, matrix("inner", (rows, shape[1])), places)


def encode_field(G: Field, formulas: FormulaWriter) -> dict[str, Any]:
    if isinstance(G, ChainSystem):
        return _encode_system(G, formulas)
    assert isinstance(G, VectorField)
    naming = G._space.chains[0].naming
    entry: dict[str, Any] = {
        "dim": G.dim,
        "variables": naming if isinstance(naming, str) else formulas.write_all(naming, "a variable"),
    }
    for name, _, F in G._couplings():
        if isinstance(F, Map):
            entry[name] = encode_map(F, formulas)
        else:
            listed = formulas.write_all(F.functions, f"the coupling {name}")
            entry[name] = listed[0] if len(F.classes) == 1 else listed
    return entry


def decode_field(entry: Any, place: Place, X: Complex, formulas: FormulaReader) -> Field:
    document = formulas.document
    if "chains" in document.check(entry, place, dict):
        return _decode_system(entry, place, X, formulas)
    formulas.check_fields(entry, place, "dim", "variables", *_COUPLINGS)
    d = formulas.number(document.field(entry, place, "dim", int), (*place, "dim"), X.dim)
    variables = document.field(entry, place, "variables", str, list)
    if isinstance(variables, list):
        variables = formulas.read_all(variables, (*place, "variables"))

    def coupling(value: Any, at: Place, k: int) -> Map | Componentwise:
        if not (size := len(X.faces(k))):
            raise document.error(at, "has no cells to act on")
        if isinstance(value, dict):
            return decode_map(value, at, formulas)
        functions = formulas.read_all(value, at, 1) if isinstance(value, list) else [formulas.read(value, at, 1)] * size
        built(document, at, lambda: list(map(finite, set(functions))))
        return Componentwise(tuple(functions))

    dimensions = zip(_COUPLINGS, (d, d - 1, d + 1), strict=True)
    couplings = {name: coupling(entry[name], (*place, name), k) for name, k in dimensions if name in entry}
    return built(document, place, lambda: VectorField._quiet(X, d, **couplings, variables=variables))


def _encode_system(G: ChainSystem, formulas: FormulaWriter) -> dict[str, Any]:
    def entry(u: Chain) -> dict[str, Any]:
        if u.values is None:
            content: dict[str, Any] = {"derivative": formulas.write(G.formulas[u], f"the equation for {u}'")}
        else:
            content = {"values": formulas.write_all(u.values, f"a value of {u}")}
        return {"name": u.name, "dim": u.dim, "oriented": u.oriented, **content}

    formulas.complex = G.complex
    keys = {u: formulas.key(u) for u in G._all_chains}
    return {"chains": {key: entry(u) for u, key in keys.items()}, **_encode_time(G, formulas)}


def _decode_system(entry: dict[str, Any], place: Place, X: Complex, formulas: FormulaReader) -> ChainSystem:
    document = formulas.document
    formulas.check_fields(entry, place, "chains", "time")
    time, listed = _decode_time(entry, place, formulas), document.field(entry, place, "chains", dict)
    chains = {key: _decode_chain(fields, (*place, "chains", key), X, formulas) for key, fields in listed.items()}
    size = sum(u._cells.size for u in chains.values())
    limits.check("simplices", size, f"{document.source.where()}: the number of values in the chains")
    for key, u in chains.items():
        formulas.check_key(key, (*place, "chains", key))
        formulas.symbols[key] = u
    if len(set(chains.values())) < len(chains):
        raise document.error((*place, "chains"), "lists a chain twice")
    formulas.complex = X
    equations = {
        u: formulas.read(listed[key].get("derivative"), (*place, "chains", key, "derivative"))
        for key, u in chains.items()
        if u.values is None
    }
    return built(document, place, lambda: ChainSystem(equations, time=time))


def _decode_chain(entry: Any, place: Place, X: Complex, formulas: FormulaReader) -> Chain:
    document = formulas.document
    name, d = document.field(entry, place, "name", str), document.field(entry, place, "dim", int)
    formulas.check_fields(entry, place, "name", "dim", "oriented", "values" if "values" in entry else "derivative")
    values = formulas.read_all(entry["values"], (*place, "values")) if "values" in entry else None
    oriented = _flag(entry, place, "oriented", document)
    return built(document, place, lambda: chain(X, d, name, values=values, oriented=oriented))
