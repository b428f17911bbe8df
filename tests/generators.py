"""Hypothesis strategies for small complexes, in any vertex order and basis."""

from hypothesis import strategies as st

import simplex_sym as ss


@st.composite
def complexes(draw, vertices=5, largest_facet=4):
    facet = st.sets(st.integers(1, vertices), min_size=1, max_size=largest_facet)
    X = ss.SimplicialComplex(draw(st.lists(facet, min_size=1, max_size=5)))
    order = draw(st.none() | st.permutations(X.vertices))
    basis = {
        d: [draw(st.permutations(s)) for s in draw(st.permutations(X.simplices(d)))]
        for d in range(X.dim + 1)
        if draw(st.booleans())
    }
    return ss.SimplicialComplex(X.facets, vertex_order=order, basis=basis)


@st.composite
def complexes_with_dimension(draw, **sizes):
    X = draw(complexes(**sizes))
    return X, draw(st.integers(0, X.dim))


def relabellings(X):
    return st.permutations(X.vertices).map(lambda images: dict(zip(X.vertices, images, strict=True)))


@st.composite
def polygonal_complexes(draw, vertices=5):
    polygon = st.lists(st.integers(1, vertices), min_size=1, max_size=vertices, unique=True)
    polygons = draw(st.lists(polygon, min_size=1, max_size=3))
    X = ss.CellComplex(polygons)
    basis = {
        d: [cell[:: draw(st.sampled_from([1, -1]))] for cell in draw(st.permutations(X.cells(d)))]
        for d in range(X.dim + 1)
        if draw(st.booleans())
    }
    return ss.CellComplex(polygons, vertex_order=draw(st.none() | st.permutations(X.vertices)), basis=basis)


@st.composite
def weighted(draw, complexes, values=(1, 1, 2, 3, 0.5)):
    """Few values, so that weights often agree and add up."""
    X = draw(complexes)
    if not draw(st.integers(0, 5)):
        return X.weighted("normalized")
    sizes = {d: n for d, n in enumerate(X.f_vector) if draw(st.booleans())}
    return X.weighted({d: draw(st.lists(st.sampled_from(values), min_size=n, max_size=n)) for d, n in sizes.items()})
