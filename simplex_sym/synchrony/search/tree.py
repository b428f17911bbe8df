"""The search tree: its nodes, and the step from a node to its children."""

from dataclasses import dataclass, replace

import numpy as np

from . import clock, graph
from .cells import Cell, assignments
from .classes import ClassSearch, jacobian, upper_bound, whole_cells
from .group import Group
from .network import Network
from .refinement import refine
from .ties import Array

SMALL = 130
"""A cell with no more choices than this has them all refined, which is cheaper than linear algebra."""

STEPS = 200
"""How many steps of a search for classes go into one step of the tree."""

POOLED = 200
"""How many choices are enough to refine together."""


@dataclass(frozen=True)
class Node:
    """The balanced spaces that contain the coloring's, and have its `settled` classes and zeros as they are.

    Up to symmetry, all of them are found below this node. `group` is its parent's, of which it keeps a part. It is
    `new` while its coloring has yet to be reported.
    """

    coloring: Array
    settled: Array
    group: Group
    new: bool = True


@dataclass(frozen=True)
class Branch:
    """The part of a node in which a large cell is divided, as far as the `states` of the search for classes reach."""

    node: Node
    search: ClassSearch
    states: list[Array]


Item = Node | Branch


def root(network: Network) -> Node:
    """The node of all balanced spaces, with the network's whole group."""
    settled = np.zeros(network.size, dtype=bool)
    _, (coloring,) = refine(network, np.array([network.constants]), settled[None])
    return Node(coloring, settled, Group.generated_by(graph.stabilizer(network, 0 * coloring, settled)))


def _own_group(network: Network, node: Node) -> Group:
    if node.group.whole:
        return node.group.keeping(node.coloring, node.settled)
    return Group.generated_by(graph.stabilizer(network, node.coloring, node.settled))


def _open_cells(node: Node) -> list[list[int]]:
    """The unsettled states by class, small classes first: once they are settled, the large ones have few choices."""
    cells: dict[int, list[int]] = {}
    for i, (color, settled) in enumerate(zip(node.coloring.tolist(), node.settled.tolist(), strict=True)):
        if not settled:
            cells.setdefault(abs(color), []).append(i)
    zeros = cells.pop(0, [])
    return sorted([cell for cell in cells.values() if len(cell) > 1] + [zeros] * bool(zeros), key=len)


def _cell(node: Node, places: list[int]) -> Cell:
    signed = not node.coloring[places[0]]
    signs = np.ones(len(places), dtype=np.int64) if signed else np.sign(node.coloring[places])
    return Cell(np.array(places), signs, signed, node.group.elements)


def _settle(node: Node, settled: Array, cell: Cell) -> Array:
    """What is settled once all choices in the cell are dealt with, and with them their images under the symmetries."""
    settled = settled.copy()
    settled[cell.places[:1] if cell.signed else cell.places] = True
    return node.group.spread(settled) if len(node.group.elements) > 1 else settled


def _children(network: Network, node: Node, vectors: Array, settled: Array) -> list[Item]:
    """The nodes in which each vector is a class, next to what its row of `settled` marks."""
    chosen = vectors != 0
    settled = settled | chosen
    alive, colorings = refine(network, np.where(chosen, (network.size + 1) * vectors, node.coloring), settled)
    return [Node(coloring, marks, node.group) for coloring, marks in zip(colorings, settled[alive], strict=True)]


def _divide_small_cells(network: Network, node: Node, cells: list[list[int]]) -> list[Item] | None:
    """The node that is left, and the children that divide a small cell. None if all cells are large."""
    settled, vectors, marks, left = node.settled, [], list[Array](), False
    for places in cells:
        while places := [i for i in places if not settled[i]]:
            cell = _cell(node, places)
            if cell.choices > SMALL or len(marks) >= POOLED:
                left = True
                break
            choices = assignments(len(places), cell.signed)[: None if cell.signed else -1]  # The last divides nothing.
            if len(node.group.elements) > 1 and len(choices) > 1:
                choices = choices[cell.leading(choices)]
            vectors.append(cell.vectors(choices))
            marks += [settled] * len(choices)
            settled = _settle(node, settled, cell)
    if not vectors:
        return None
    rest: list[Item] = [Node(node.coloring, settled, node.group, new=False)] if left else []
    return rest + (_children(network, node, np.concatenate(vectors), np.array(marks)) if marks else [])


def _divide_large_cell(network: Network, node: Node) -> list[Item]:
    L = jacobian(network, node.coloring)
    basis = upper_bound(L, node.coloring, node.settled)
    node = replace(node, settled=node.settled | node.group.spread(whole_cells(basis, node.coloring)), new=False)
    cells = _open_cells(node)
    if not cells:
        return []
    search = ClassSearch(L, cell := _cell(node, cells[0]))
    return [replace(node, settled=_settle(node, node.settled, cell)), Branch(node, search, search.start(basis))]


def _advance(network: Network, branch: Branch) -> list[Item]:
    node, cell = branch.node, branch.search.cell
    states, pool, pooled = list(branch.states), [], 0
    for _ in range(STEPS):
        if not states or pooled >= POOLED:
            break
        clock.check()
        choices, further = branch.search.step(states.pop())
        states += further
        if choices is not None:
            pool.append(choices if cell.signed else choices[~choices.all(axis=1)])
            pooled += len(pool[-1])
    rest: list[Item] = [Branch(node, branch.search, states)] if states else []
    if not pooled:
        return rest
    return rest + _children(network, node, cell.vectors(np.concatenate(pool)), node.settled)[::-1]


def expand(network: Network, item: Item) -> list[Item]:
    """The items that together hold all spaces of this one, up to symmetry and but for its own coloring."""
    if isinstance(item, Branch):
        return _advance(network, item)
    cells = _open_cells(item)
    if not cells:
        return []
    node = Node(item.coloring, item.settled, _own_group(network, item))
    items = _divide_small_cells(network, node, cells)
    return _divide_large_cell(network, node) if items is None else items


def separate(item: Item) -> list[Item]:
    """The item in parts that can be worked on apart."""
    if isinstance(item, Node):
        return [item]
    return [Branch(item.node, item.search, [state]) for state in item.states]
