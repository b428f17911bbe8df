"""The package's own JSON format, which docs/saving.md specifies. `work` adds all that is not a complex."""

from .complexes import FORMAT, read, render

__all__ = ["FORMAT", "read", "render"]
