"""Libraries that are not installed with the package."""

import importlib
from typing import Any

from ..errors import SimplexSymError


class MissingLibraryError(SimplexSymError, ImportError):
    """An optional library is not installed."""


def library(module: str, purpose: str = "", packages: str | None = None) -> Any:
    """The module, or an error that says how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        packages = f'"{packages}"' if packages and "[" in packages else packages or module
        raise MissingLibraryError(
            f"{purpose}{module} cannot be imported ({error}): run `pip install {packages}`"
        ) from error
