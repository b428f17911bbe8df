"""What the functions of a field must do when a cell is reversed, for the field not to depend on orientations.

The linear maps between them are left to Lemma 5.7. The rules are sufficient, and a field may break one and still not
depend on orientations.
"""

from collections.abc import Iterable, Iterator, Sequence

import sympy as sp
from sympy.concrete.expr_with_limits import ExprWithLimits

from ..dynamics.chains import Cells, Chain, Mean, Operation
from ..dynamics.data import _leaves
from ..dynamics.field import VectorField
from ..dynamics.states import numbered, states
from ..dynamics.systems import ChainSystem
from ..dynamics.wording import Claim, coupling_name, expression_text
from ..expressions.functions import is_undefined, substitute
from ..expressions.maps import Map
from ..expressions.terms import Componentwise, Term
from ..matrices import linalg
from ..proofs.proof import Proof
from ..proofs.prover import prove_maps
from ..proofs.sentence import Sentence, joined


def _prove_signs(text: str, F: Map, of_variables: Sequence[int], of_entries: Sequence[int]) -> Proof:
    """Decide whether these signs on the variables of F put those signs on its entries."""
    D, E = (linalg.signed_permutation_matrix(list(enumerate(signs))) for signs in (of_variables, of_entries))
    left, right = F.between(None, D, F.variables), F.between(E, None, F.variables)
    return prove_maps(Claim("equality", "%s", text, left=left, right=right), left, right)


def _of_componentwise(G: VectorField, name: str, functions: Iterable[sp.Expr]) -> Proof:
    distinct = tuple(dict.fromkeys(functions))
    n = len(distinct)
    F = Map.of_terms(numbered("u", n, G.parameters), n, [Term(linalg.identity(n), distinct, linalg.identity(n))])
    return _prove_signs(Sentence("each function of %s is odd", coupling_name(name)), F, [-1] * n, [-1] * n)


def _of_map(G: VectorField, name: str, k: int, F: Map, used: Sequence[int]) -> Iterator[Proof]:
    """Remark 5.10, for one cell at a time and on the entries that see it."""
    y, names = states(G.complex, k, "y"), G.complex.simplex_names(k)
    place = {y[j]: j for j in used}
    entries = dict(zip(used, F.entries(used, y), strict=True))
    seeing = {j: {j} for j in used}
    for i, entry in entries.items():
        for v in entry.free_symbols & place.keys():
            seeing[place[v]].add(i)
    for j in used:
        rows = sorted(seeing[j])
        columns = sorted({j} | {place[v] for i in rows for v in entries[i].free_symbols & place.keys()})
        text = Sentence(
            "in $%s$, the entry of %s for $%s$ is odd and the others are even", y[j], coupling_name(name), names[j]
        )
        part = Map([y[i] for i in columns], [entries[i] for i in rows])
        yield _prove_signs(text, part, *([-1 if i == j else 1 for i in listed] for listed in (columns, rows)))


def of_couplings(G: VectorField) -> Iterator[Proof]:
    """Each coupling commutes with reversing a cell. Vertices, and cells that bound no cell with a state, are free."""
    for name, k, F in G._couplings():
        is_down = name == "down"
        used = sorted(set(G.complex.sparse_boundary(k + 1).signs.rows) if is_down else range(len(G.complex.faces(k))))
        if k > 0 and isinstance(F, Componentwise):
            yield _of_componentwise(G, name, (F.functions[j] for j in used))
        elif k > 0 and isinstance(F, Map):
            yield from _of_map(G, name, k, F, used)


def _turns(leaf: Chain | Operation) -> bool:
    """Whether a value changes sign with its cell. That of an operation does so if its operand does."""
    return leaf.oriented if isinstance(leaf, Chain) else leaf.signed and not isinstance(leaf, Mean)


def _is_zero(leaf: Chain | Operation) -> bool:
    return set(leaf.values or [None]) == {0} if isinstance(leaf, Chain) else not leaf.source.size


def _cellwise_parts(e: sp.Expr, cells: Cells, turns: bool) -> Iterator[tuple[sp.Expr, Cells, bool]]:
    """An expression and the operands inside it, each with its cells and whether it must change sign with them."""
    if cells.size:
        yield e, cells, turns
        for leaf in _leaves(e):
            if isinstance(leaf, Operation):
                yield from _cellwise_parts(leaf.operand, leaf.source, _turns(leaf))


def _of_part(G: ChainSystem, e: sp.Expr, turns: bool) -> Proof:
    """The expression as a function of its chains and operations, which are independent variables here."""
    leaves = list(dict.fromkeys(_leaves(e)))
    arguments = [leaf for leaf in leaves if not _is_zero(leaf)]
    oriented = joined(", ", (expression_text(leaf) for leaf in arguments if _turns(leaf)))
    together = " together" * (len(oriented.parts) > 1)
    if oriented:
        text = Sentence(f"%s is {'odd' if turns else 'even'} in %s{together}", expression_text(e), oriented)
    else:
        text = Sentence(f"%s {'changes' if turns else 'keeps'} its sign when a cell is reversed", expression_text(e))
    if any(binder.has(Operation) for binder in e.atoms(sp.Derivative, sp.Subs, ExprWithLimits)):
        return Proof(text, "undecided", reason="an operation may depend on the variable of a derivative or an integral")
    u = numbered("u", len(arguments), G.parameters)
    formula = substitute(e, dict.fromkeys(leaves, sp.S.Zero) | dict(zip(arguments, u, strict=True)))
    if is_undefined(formula):
        return Proof(text, "undecided", reason="it has no value")
    F = Map(u, [formula])
    return _prove_signs(text, F, [-1 if _turns(leaf) else 1 for leaf in arguments], [-1 if turns else 1])


def of_equations(G: ChainSystem) -> Iterator[Proof]:
    """Each right-hand side changes sign with its cell if its state does, and an operand if its operation is signed."""
    parts = (part for u, formula in G.formulas.items() for part in _cellwise_parts(formula, u._cells, u.oriented))
    for e, cells, turns in dict.fromkeys(parts):
        is_plain = isinstance(e, Chain | Operation) and _turns(e) == turns
        if cells.dim > 0 and not is_plain:
            yield _of_part(G, e, turns)
