"""A field as steps that fill one array v, which starts with the states, the parameters and the time.

A step takes linear combinations of earlier entries, or applies one formula to many of them. Which entries it reads is
kept in tables, so the code has a loop for each term and not a line for each cell.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ...expressions.functions import U, slot, slots_in, substitute
from ...expressions.known_functions import Known, parts, row_of
from ...expressions.maps import Map
from ...expressions.nests import Nest
from ...matrices import linalg
from ...matrices.incidence import Incidence
from ...matrices.scalars import expression
from ...numeric.arithmetic import Floats
from ...numeric.families import Family, families

Row: TypeAlias = list[tuple[sp.Expr, int]]
"""A sum of entries of v, each with its coefficient."""

Call: TypeAlias = tuple[sp.Expr, tuple[int, ...]]
"""A function of the slots, and the entries of v that it takes."""


class Link(NamedTuple):
    """v[target] depends on v[source]. In a sum the `factor` is the coefficient, and elsewhere it is 0."""

    target: int
    source: int
    factor: float


class Sums(NamedTuple):
    """For each of these links, add its factor times its source to its target."""

    links: range


class Loop(NamedTuple):
    """Fill the `targets` with a formula. Each of its symbols is in one of the three mappings."""

    formula: sp.Expr
    targets: range
    linked: Mapping[sp.Dummy, int]
    """The first of the links that give the symbol's values, one for each target."""
    numbers: Mapping[sp.Dummy, int]
    """The first of its values among the program's `numbers`."""
    shared: Mapping[sp.Dummy, int]
    """The one entry of v, a parameter or the time, that all targets take."""
    varying: Sequence[sp.Dummy]
    """The linked symbols that depend on the states, so that the Jacobian needs their slopes."""


class Program:
    """The `steps` that put the field's value in the entries `result` of v. The links come in the order of the steps."""

    def __init__(self, G: Map, parameters: Sequence[sp.Symbol]) -> None:
        self.inputs, self.parameters = G.shape[1], len(parameters)
        self.steps: list[Sums | Loop] = []
        self.links: list[Link] = []
        self.numbers: list[float] = []
        self._place_of = {p: k for k, p in enumerate((*parameters, G._time), self.inputs)}
        # For each entry of v, the most links on a way to it from a state, or None if it depends on no state.
        self._depths: list[int | None] = [*[0] * self.inputs, *[None] * len(self._place_of)]
        self._made: dict[object, int] = {}
        self._floats = Floats()
        self.result = self._new_sums(self._with_rationals(self._rows(G._nests, G.shape[0])))

    @property
    def size(self) -> int:
        return len(self._depths)

    @property
    def depth(self) -> int:
        """The most links on a way from a state to the result."""
        return max(depth or 0 for depth in self._depths)

    def _rows(self, nests: Sequence[Nest], size: int) -> list[Row]:
        """The sum of the nests, as a combination of entries of v for each of its entries."""
        rows: list[Row] = [[] for _ in range(size)]
        for nest in nests:
            term, outer = nest.term, _entries(nest.term.outer)
            arguments = self._rows(nest.inside, term.inner.shape[0])
            for i, j, c in _entries(term.inner):
                arguments[i].append((c, j))
            # A function that reaches no entry is left out: it need have no value.
            used = sorted({k for _, k, _ in outer})
            taken = sorted({j for k in used for j in term.rows_taken(k)})
            y = dict(zip(taken, self._sums([arguments[j] for j in taken]), strict=True))
            calls = [(term.functions[k], tuple(y[j] for j in term.rows_taken(k))) for k in used]
            values = dict(zip(used, self._calls(calls), strict=True))
            for i, k, c in outer:
                rows[i].append((c, values[k]))
        return rows

    def _with_rationals(self, rows: Sequence[Row]) -> list[Row]:
        """The same sums, after a step that multiplies by the coefficients that are not rational, such as weights."""
        symbolic = list(dict.fromkeys((c, j) for row in rows for c, j in row if not c.is_Rational))
        products = dict(zip(symbolic, self._calls([(c * U, (j,)) for c, j in symbolic]), strict=True))
        return [[(c, j) if c.is_Rational else (sp.S.One, products[c, j]) for c, j in row] for row in rows]

    def _sums(self, rows: Sequence[Row]) -> list[int]:
        """The entry of v that holds each sum. None is computed twice."""
        keys = list(map(tuple, self._with_rationals(rows)))
        self._made |= {key: key[0][1] for key in keys if len(key) == 1 and key[0][0] == 1}
        new = [key for key in dict.fromkeys(keys) if key not in self._made]
        self._made |= zip(new, self._new_sums(list(map(list, new))), strict=True)
        return [self._made[key] for key in keys]

    def _new_sums(self, rows: Sequence[Row]) -> range:
        first, targets = len(self.links), self._new_entries([[j for _, j in row] for row in rows])
        for i, row in zip(targets, rows, strict=True):
            self.links += (Link(i, j, float(self._floats.constant(c))) for c, j in row)
        if len(self.links) > first:
            self.steps.append(Sums(range(first, len(self.links))))
        return targets

    def _new_entries(self, sources: Sequence[Sequence[int]]) -> range:
        for listed in sources:
            depths = [depth + 1 for j in listed if (depth := self._depths[j]) is not None]
            self._depths.append(max(depths, default=None))
        return range(self.size - len(sources), self.size)

    def _calls(self, calls: Sequence[Call]) -> list[int]:
        """The entry of v that holds the value of each call. None is computed twice."""
        self._made |= {(phi, taken): taken[0] for phi, taken in calls if phi == U}
        new = [call for call in dict.fromkeys(calls) if call not in self._made]
        in_slots = {key: self._in_slots(*key) for key in {(phi, len(taken)) for phi, taken in new}}
        opened = [(in_slots[phi, len(taken)][0], taken + in_slots[phi, len(taken)][1]) for phi, taken in new]
        opened = self._after_shared_parts(opened)
        places = [taken for _, taken in opened]
        for family in families([phi for phi, _ in opened]):
            self._made |= zip((new[row] for row in family.rows), self._new_loop(family, places), strict=True)
        return [self._made[call] for call in calls]

    def _in_slots(self, phi: sp.Expr, arguments: int) -> Call:
        """φ with its parameters as further arguments, so that cells with parameters of their own share a loop."""
        held = list(dict.fromkeys(e for e in sp.preorder_traversal(phi) if e.is_Symbol and e in self._place_of))
        slots = {p: slot(k) for k, p in enumerate(held, arguments)}
        return substitute(phi, slots) if held else phi, tuple(self._place_of[p] for p in held)

    def _after_shared_parts(self, calls: Sequence[Call]) -> list[Call]:
        """The calls, with each part that several of them hold computed beforehand and taken as one more argument."""
        smooth = {phi: _smooth_parts(phi) for phi in {phi for phi, _ in calls}}
        held = [
            {part: (psi, tuple(taken[k] for k in slots)) for part, (psi, slots) in smooth[phi].items()}
            for phi, taken in calls
        ]
        uses = Counter(call for own in held for call in dict.fromkeys(own.values()))
        shared = [call for call, count in uses.items() if count > 1]
        place_of = dict(zip(shared, self._calls(shared) if shared else (), strict=True))
        found = []
        for (phi, taken), own in zip(calls, held, strict=True):
            places = {part: place_of[call] for part, call in own.items() if call in place_of}
            new_slots = {part: slot(k) for k, part in enumerate(places, len(taken))}
            found.append((phi.xreplace(new_slots), (*taken, *places.values())))
        return found

    def _new_loop(self, family: Family, places: Sequence[Sequence[int]]) -> range:
        targets = self._new_entries([[places[row][k] for k in family.slots] for row in family.rows])
        linked, numbers, shared, varying = {}, {}, {}, []
        for u, column in zip(map(slot, family.slots), family.columns(places), strict=True):
            if any(self._depths[j] is not None for j in column):
                varying.append(u)
            elif len(set(column)) == 1:
                shared[u] = column[0]
                continue
            linked[u] = len(self.links)
            self.links += (Link(i, j, 0.0) for i, j in zip(targets, column, strict=True))
        for blank, values in family.numbers.items():
            numbers[blank] = len(self.numbers)
            self.numbers += self._floats.constants(values).tolist()
        self.steps.append(Loop(family.formula, targets, linked, numbers, shared, varying))
        return targets


def _smooth_parts(phi: sp.Expr) -> dict[sp.Expr, tuple[sp.Expr, list[int]]]:
    """Each known function within φ, written in slots of its own, with those of φ that they stand for.

    There are none if φ is not smooth, since the chain rule does not hold on a kink.
    """
    functions = phi.atoms(sp.Function)
    is_plain = functions and all(isinstance(row_of(e), Known) for e in functions) and not phi.has(sp.Sum, sp.Integral)
    if not is_plain or phi.has(sp.Product, sp.I) or parts(phi, "kinks", "jumps", "domain"):
        return {}
    slots = {e: slots_in(e) for e in sp.ordered(functions) if not e.is_number}
    return {e: (e.xreplace({slot(j): slot(k) for k, j in enumerate(own)}), own) for e, own in slots.items()}


def _entries(A: DomainMatrix) -> list[tuple[int, int, sp.Expr]]:
    if isinstance(A, Incidence):  # Its exact entries would be in a field with a generator for each symbolic weight.
        divisors, factors = A.divisors or (sp.S.One,) * A.shape[0], A.factors or (sp.S.One,) * A.shape[1]
        return [(i, j, int(sign) * factors[j] / divisors[i]) for i, j, sign in sorted(zip(*A.signs, strict=True))]
    return [(i, j, expression(x)) for i, row in sorted(linalg.rows_of(A).items()) for j, x in sorted(row.items())]
