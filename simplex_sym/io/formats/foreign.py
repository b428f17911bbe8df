"""Handing a file to another library's reader."""

import re
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...errors import SimplexSymError
from ..source import Source


@contextmanager
def as_file(content: bytes, name: str) -> Iterator[str]:
    """The path of a copy, since the user's file may be compressed, a pipe, or in another encoding."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content)
        yield str(path)


@contextmanager
def library_errors(source: Source, format: str) -> Iterator[None]:
    """These readers answer a damaged file with exceptions of any class, and warn of data that is not used here."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except SimplexSymError:
        raise
    except Exception as error:
        cause = re.sub(r"^Error at \S+ ", "", " ".join(str(error).split()))[:300] or "it is damaged or cut short"
        raise source.error(f"this cannot be read as {format}: {cause}") from None
