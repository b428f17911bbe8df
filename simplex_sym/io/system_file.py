"""Reading a system from a text file with one equation on a line."""

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import sympy as sp

from .. import limits
from ..dynamics.chains import Chain, chain, check_fits
from ..dynamics.systems import ChainSystem, system
from ..errors import ExpressionError, FileError, LimitError, SimplexSymError, warn
from ..text import brief, listing
from ..topology.complex import Complex, check_complex, check_dimension
from .atomic import as_path
from .cell_values import parse_values
from .chain_formulas import ChainParser, Definition, Names
from .source import Options, Source
from .system_statements import Statement, joined_lines, statements


def read_system(path: str | os.PathLike[str], X: Complex) -> ChainSystem:
    """The system that a text file describes, on a complex. The text is parsed and never run.

    Each line is one of these, in any order, and `#` starts a comment:

        state u, w on vertices                  # or on edges, triangles, or a dimension such as 3
        unoriented state c on edges             # it keeps its sign when its cell is turned round
        data omega on edges = [1, 2, K]         # or one value for all, or {[1,2]: 5} by cell
        time t
        K = 2                                   # a name without a value stays a real parameter
        L(x) = boundary(coboundary(x))          # a function without a formula is any odd one
        u' = sin(t) - K*L(u) + F(u, w)

    Parameters
    ----------
    path : str or pathlib.Path
    X : SimplicialComplex or CellComplex
        The complex that carries the chains. A symbol in its weights is the parameter of that name in the file.

    Returns
    -------
    ChainSystem
        Its chains are in the order of the equations, and the file's values are put in.

    Raises
    ------
    FileError
        If the file cannot be read as a system on X. The message has the line and the part at fault.
    LimitError
        If a formula passes one of `limits`.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from simplex_sym import catalog
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "heat.txt")
    ...     _ = path.write_text("state u on vertices \\n D = 0.5 \\n u' = -D*boundary(coboundary(u))")
    ...     read_system(path, catalog.path(2)).equations()
    [(u[1], -u[1]/2 + u[2]/2), (u[2], u[1]/2 - u[2]/2)]
    """
    return SystemFile(path).on(X)


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except SimplexSymError as error:
        raise (LimitError if isinstance(error, LimitError) else FileError)(f"{place}: {error}") from None


class SystemFile:
    """The statements of a file, which is read once for any number of complexes."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        source = Source(as_path(path), Options())
        self.path = source.where()
        self.declared: dict[str, Statement] = {}
        self.equations: dict[str, Statement] = {}
        for number, line in joined_lines(source):
            with _at(place := source.where(number)):
                for statement in statements(line, place):
                    self._add(statement)
        if not self.equations:
            raise source.error("the file has no equation, such as u' = -u")
        for name, equation in self.equations.items():
            if name not in self.declared:
                raise FileError(f"{equation.place}: {name} is not declared: add a line such as state {name} on edges")
            if (other := self.declared[name]).kind != "state":
                raise FileError(f"{equation.place}: {name} is not a state, so it has no equation: see {other.place}")
        for name, state in self.declared.items():
            if state.kind == "state" and name not in self.equations:
                raise FileError(f"{state.place}: the state {name} has no equation: add a line {name}' = …")

    def _add(self, statement: Statement) -> None:
        known = self.equations if statement.kind == "equation" else self.declared
        if (other := known.get(statement.name)) is not None:
            has = "has an equation" if statement.kind == "equation" else "is declared or defined"
            raise ExpressionError(f"{statement.name} {has} already, in {other.place}")
        if statement.kind == "time" and any(other.kind == "time" for other in known.values()):
            raise ExpressionError(f"{statement.name} is a second name for the time: keep one")
        known[statement.name] = statement

    def is_data(self, name: str) -> bool:
        return name in self.declared and self.declared[name].kind == "data"

    def on(self, X: Complex, settings: Mapping[str, str] | None = None) -> ChainSystem:
        """The system on X. The `settings` are those of --set, and take the place of the file's values."""
        check_complex(X)
        weights = sorted({s for listed in X._weights.values() for w in set(listed) for s in w.free_symbols}, key=str)
        names = Names({symbol.name.strip(): symbol for symbol in weights})
        in_weights = set(names.symbols)
        given = self._set(settings or {}, in_weights)
        declared = self.declared | given
        time = _declare(list(declared.values()), X, names)
        formulas: dict[Chain, sp.Expr] = {}
        for name, equation in self.equations.items():
            with _at(equation.place):
                u, formula = names.symbols[name], ChainParser(equation.text, names).expression()
                check_fits(formula, u._cells, f"the right-hand side for {name}'")
                formulas[u] = formula
        for name, statement in declared.items():
            if statement.kind in ("data", "definition") and name not in names.used | in_weights:
                if name in given:
                    known = sorted({*names.roles, *names.used & declared.keys(), *in_weights} - self.equations.keys())
                    has = f"it has {listing(known, 12)}" if known else "it has no parameters"
                    raise ExpressionError(f"--set gives {name}, which {self.path} does not use: {has}")
                warn(f"{statement.place}: {name} is not used in any equation")
        G = self._system(formulas, time)
        for symbol in weights:
            if (name := symbol.name.strip()) in names.definitions:
                with _at(declared[name].place):
                    G = G.subs({symbol: ChainParser(declared[name].text, names).expression()})
        return G

    def _set(self, settings: Mapping[str, str], in_weights: set[str]) -> dict[str, Statement]:
        given = {}
        for left, text in settings.items():
            with _at(place := f"--set {left if left.isprintable() else brief(left)}"):
                # The name of a weight may be any text.
                new = Statement(place, "definition", left, text)
                new = new if left in in_weights else statements(f"{left}={text}", place)[0]
                old = self.declared.get(new.name, new)
                if new.kind != "definition" or old.kind in ("state", "time") or (old.kind == "data" and new.arguments):
                    hint = f": a state starts with --start {new.name}=…" * (old.kind == "state")
                    raise ExpressionError(f"only parameters, functions and data can be set{hint}")
                if new.name in given:
                    raise ExpressionError(f"{new.name} is set twice")
                given[new.name] = old._replace(place=place, text=text, arguments=new.arguments)
        return given

    def _system(self, formulas: dict[Chain, sp.Expr], time: sp.Symbol | None) -> ChainSystem:
        try:
            return _built(formulas, time)
        except SimplexSymError as error:
            fault = error
        # Some faults, such as a division by data that is 0, show only now. Each equation alone tells the line.
        for u, formula in formulas.items():
            with _at(self.equations[u.name].place), warnings.catch_warnings(action="ignore"):
                _built(dict.fromkeys(formulas, sp.S.Zero) | {u: formula}, time)
        with _at(self.path):
            raise fault


def _built(formulas: dict[Chain, sp.Expr], time: sp.Symbol | None) -> ChainSystem:
    try:
        return system(formulas, time=time)
    except SimplexSymError:
        raise
    except Exception as error:  # SymPy fails on some functions of data, as it does on asin(sin(1e300)).
        raise ExpressionError("SymPy cannot simplify it with the values of the data: write it more simply") from error


def _declare(declared: list[Statement], X: Complex, names: Names) -> sp.Symbol | None:
    """Give each name its meaning, and return the time. Values come last, since they may use any definition."""
    time, entries = None, 0
    for s in declared:
        with _at(s.place):
            if s.name in names.symbols and (s.kind != "definition" or s.arguments):
                raise ExpressionError(f"{s.name} is a symbol in the weights of the complex: choose another name")
            if s.kind == "definition":
                names.definitions[s.name] = Definition(ChainParser(s.text, names), s.arguments)
            elif s.kind == "time":
                names.symbols[s.name] = time = sp.Symbol(s.name, real=True)
            else:
                check_dimension(X, s.dim)
                entries += len(X.faces(s.dim))
                limits.check("dense_entries", entries, "the number of values in all states and data")
                if s.kind == "state":
                    names.symbols[s.name] = chain(X, s.dim, s.name, oriented=s.oriented)
                else:
                    names.data.add(s.name)
    for s in declared:
        if s.kind == "data":
            with _at(s.place):
                values = parse_values(s.text, X, s.dim, lambda text: ChainParser(text, names).expression())
                names.symbols[s.name] = chain(X, s.dim, s.name, values=values, oriented=s.oriented)
    for s in declared:
        if s.kind == "definition" and not s.arguments and names.definitions[s.name].alias is None:
            with _at(s.place):  # A fault in it is then told at its own line, and not where it is used.
                ChainParser(s.text, names).expression()
    return time
