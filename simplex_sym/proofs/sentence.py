"""Claims and reasons as strings that remember what they were made of, so that no printer has to read them."""

from collections.abc import Iterable
from typing import Any, Self


class Sentence(str):
    """A string made from a `template`, in which each %s stands for one of the `parts`.

    The template has the paper's notation between dollars, where braces group an index. Dollars and braces are left
    out of the string. Whatever comes from a user is a part and never in the template: an expression, a matrix, a name,
    or another sentence. `text` is given where the string is to differ from what is typeset.

    Like any string it loses its parts in an f-string or a sum, and is then typeset letter for letter.

    >>> claim = Sentence("$S_{σ⁻¹} = S_σᵀ$ on %s", "the $5 torus")
    >>> claim, claim.parts
    ('S_σ⁻¹ = S_σᵀ on the $5 torus', ('the $5 torus',))
    """

    template: str
    parts: tuple[Any, ...]

    def __new__(cls, template: str, *parts: Any, text: str | None = None) -> Self:
        if text is None:
            text = template.replace("$", "").replace("{", "").replace("}", "") % parts
        self = super().__new__(cls, text)
        self.template, self.parts = template, parts
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return str.__new__, (type(self), str(self)), vars(self)  # The finished text is no template.


def joined(separator: str, parts: Iterable[str]) -> Sentence:
    """As `separator.join`, but it keeps the parts, and skips the empty ones."""
    kept = [part for part in parts if part]
    return Sentence(separator.join(["%s"] * len(kept)), *kept)
