"""Whole files of the things that are not complexes."""

from typing import TypeAlias

from ...dynamics.field import Field
from ...expressions.maps import Map
from ...synchrony.coloring import Coloring
from ...synchrony.lattice import Lattice
from ...topology.complex import Complex
from ..formats.json_documents import Document
from .complexes import document_text
from .fields import decode_field, decode_map, encode_field, encode_map
from .formulas import FormulaReader, FormulaWriter
from .spaces import decode_coloring, decode_lattice, encode_coloring, encode_lattice

Work: TypeAlias = Map | Coloring | Lattice
"""Fields and systems are maps."""


def encode(work: Work) -> str:
    formulas = FormulaWriter()
    if isinstance(work, Lattice):
        parts = {"kind": "lattice", "field": encode_field(work.field, formulas), **encode_lattice(work)}
        return document_text(work.field.complex, formulas, parts)
    if isinstance(work, Coloring):
        return document_text(work.complex, formulas, {"kind": "coloring", "coloring": encode_coloring(work)})
    if isinstance(work, Field):
        return document_text(work.complex, formulas, {"kind": "field", "field": encode_field(work, formulas)})
    return document_text(None, formulas, {"kind": "map", "map": encode_map(work, formulas)})


def decode(document: Document, kind: str, X: Complex | None) -> Work:
    """What a document of this kind holds. X is its complex, which only a map lacks."""
    formulas, part = FormulaReader(document), "field" if kind == "lattice" else kind
    entry = document.field(document.root, (), part, dict)
    if X is None:
        return decode_map(entry, (part,), formulas)
    if kind == "coloring":
        return decode_coloring(entry, (part,), X, formulas)
    G = decode_field(entry, (part,), X, formulas)
    return decode_lattice(G, formulas) if kind == "lattice" else G
