"""Complexes to and from NetworkX, XGI, TopoNetX, GUDHI and Sage.

Each of these orients and lists simplices by its own rule, so a `basis` does not carry over.
"""

from .gudhi import from_gudhi, to_gudhi
from .networkx import from_networkx, to_networkx
from .sage import from_sage, to_sage
from .toponetx import from_toponetx, to_toponetx
from .xgi import from_xgi, to_xgi

__all__ = [
    "from_gudhi",
    "from_networkx",
    "from_sage",
    "from_toponetx",
    "from_xgi",
    "to_gudhi",
    "to_networkx",
    "to_sage",
    "to_toponetx",
    "to_xgi",
]
