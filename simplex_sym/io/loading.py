"""Opening whatever `write` saved."""

import os
from typing import TYPE_CHECKING

from ..errors import FileError
from ..topology.complex import Complex
from .atomic import as_path
from .formats.json_documents import Document
from .reading import read
from .saved.complexes import FORMAT, kind_of
from .source import Options, Source

if TYPE_CHECKING:
    from .saved.work import Work


def load(path: str | os.PathLike[str]) -> "Complex | Work":
    """Open a .json file that `write` saved. No code from the file is run.

    Parameters
    ----------
    path : str or path

    Returns
    -------
    SimplicialComplex, CellComplex, VectorField, ChainSystem, Map, Coloring or Lattice
        What was saved. The spaces of a lattice are checked to be balanced, or a sample of them if there are very many.
        That the list is complete is taken on trust.

    Examples
    --------
    >>> import tempfile
    >>> from simplex_sym import OddFunction, VectorField, catalog, write
    >>> G = VectorField(catalog.diamond(), 1, up=OddFunction("g"))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write(G, f"{folder}/field.json")
    ...     load(f"{folder}/field.json") == G
    True
    """
    source = Source(as_path(path), Options())
    try:
        document = Document(source)
        document.field(document.root, (), "format", str)
    except FileError as error:
        raise FileError(f"{error}. ss.load opens what ss.write saved as .json, and ss.read other files") from None
    if (kind := kind_of(document)) == "complex":
        return read(path, FORMAT)
    from .saved import work  # A program that only reads complexes need not import the search for spaces.

    return work.decode(document, kind, None if kind == "map" else read(path, FORMAT))
