"""The lines of a system's file, as statements. Their formulas are still text."""

import keyword
import re
import unicodedata
from collections.abc import Iterator
from typing import Literal, NamedTuple

from .. import limits
from ..errors import ExpressionError
from ..text import brief
from .chain_formulas import OPERATIONS
from .formulas import FUNCTIONS, NOT_FINITE, in_ascii_signs
from .source import Source

_DIMENSIONS = {"vertices": 0, "nodes": 0, "edges": 1, "links": 1, "triangles": 2, "faces": 2, "tetrahedra": 3}
_CHAINS = re.compile(r"(?P<unoriented>unoriented )?(?P<kind>state|data)s? (?P<names>.+?) on (?P<cells>.+)", re.I)
_TIME = re.compile(r"time (\S+)", re.I)
_DERIVATIVE = re.compile(r"(\w++) ?['′’´]|d(\w++) ?/ ?dt")
_DEFINED = re.compile(r"(\w++) ?(?:\(([^()]*+)\))?")
_NEW_STATEMENT = re.compile(
    r"(?!signed ?=)[\w'′’´/(), ]*+(?<!signed)(?<!signed )=|(?:unoriented|states?|data|time) \w", re.I
)
_FORMS = "state u on edges, data w on vertices = [1, 2, 3], K = 2, time t, or u' = -K*u"


class Statement(NamedTuple):
    """What is said of one name. `place` is the file and line, or the option, for messages."""

    place: str
    kind: Literal["state", "data", "time", "definition", "equation"]
    name: str
    text: str = ""
    arguments: tuple[str, ...] = ()
    dim: int = 0
    oriented: bool = True


def joined_lines(source: Source) -> Iterator[tuple[int, str]]:
    """Each statement without comments, and its first line. It goes on in open brackets, and before or after a sign."""
    first, parts, depth = 0, list[str](), 0
    for number, line in source.lines():
        if not (line := " ".join(line.partition("#")[0].split()).removesuffix("\\").rstrip("; ")).strip(", "):
            continue
        is_open = parts and (
            depth > 0 or in_ascii_signs(parts[-1][-1]) in "+-**/=" or in_ascii_signs(line[0]) in "+-**/"
        )
        if parts and not (is_open and not _NEW_STATEMENT.match(line)):
            yield first, " ".join(parts).rstrip(", ")
            parts, depth = [], 0
        first = first if parts else number
        parts.append(line)
        depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
    if parts:
        yield first, " ".join(parts).rstrip(", ")


def statements(line: str, place: str) -> list[Statement]:
    """What one line says, of one name or of several."""
    left, equals, text = map(str.strip, line.partition("="))
    if equals and not text:
        raise ExpressionError(f"nothing follows {brief(line)}")
    if (found := _CHAINS.fullmatch(left)) is not None:
        return _chains(found, text, place)
    if not equals and (found := _TIME.fullmatch(left)):
        return [Statement(place, "time", _name(found[1]))]
    if equals and (found := _DERIVATIVE.fullmatch(left)):
        return [Statement(place, "equation", _name(found[1] or found[2]), text)]
    if equals and (found := re.fullmatch(r"(\w++) ?\( ?0 ?\)", left)):
        raise ExpressionError(f"{brief(left)} is a start, which the file does not hold: use --start {found[1]}=…")
    if equals and (found := _DEFINED.fullmatch(left)):
        arguments = () if found[2] is None else _names(found[2])
        return [Statement(place, "definition", _name(found[1]), text, arguments)]
    if equals and re.fullmatch(r"\w++ ?(?:['′’]{2,}|[\"″])", left):
        raise ExpressionError(f"{brief(left)} is a higher derivative: write u'' = … as u' = v and v' = …")
    raise ExpressionError(
        f"{brief(left or line)} starts no statement: write one such as {_FORMS}. A remark starts with #"
    )


def _chains(found: re.Match[str], text: str, place: str) -> list[Statement]:
    kind: Literal["state", "data"] = "state" if found["kind"].lower() == "state" else "data"
    if kind == "state" and text:
        raise ExpressionError(f"a state takes no values, such as {brief(text)}: for values that stay, write data")
    if kind == "data" and not text:
        raise ExpressionError(f"{brief(found[0])} needs values, as in = 1, = [1, 2, 3] or = {{[1,2]: 5}}")
    d, oriented = _dimension(found["cells"]), not found["unoriented"]
    return [Statement(place, kind, name, text, dim=d, oriented=oriented) for name in _names(found["names"])]


def _dimension(cells: str) -> int:
    word = cells.lower().removeprefix("the ")
    if found := re.fullmatch(r"([0-9]{1,4})(?:[-– ](?:cells|simplices))?", word):
        return int(found[1])
    if word not in _DIMENSIONS:
        hint = ", and put unoriented at the start of the line" * ("oriented" in word)
        raise ExpressionError(f"{brief(cells)} names no cells: write {', '.join(_DIMENSIONS)} or a dimension{hint}")
    return _DIMENSIONS[word]


def _names(text: str) -> tuple[str, ...]:
    names = tuple(_name(part.strip()) for part in text.split(","))
    if len(set(names)) < len(names):
        raise ExpressionError(f"{brief(text)} has a name twice")
    return names


def _name(text: str) -> str:
    """A name as a formula reads it, where Python's parser makes ϕ and φ one letter."""
    limits.check("expression_length", len(text), f"the length of the name {brief(text)}")
    name = unicodedata.normalize("NFKC", text)
    if not text.isidentifier() or name.startswith("_"):
        raise ExpressionError(f"{brief(text)} is not a name: use a letter, and then letters, digits and underscores")
    is_word = (keyword.iskeyword(name) and name != "lambda") or name in ("pi", "signed", *NOT_FINITE)
    if is_word or "π" in name or name.lower() in FUNCTIONS or name.lower() in OPERATIONS:
        raise ExpressionError(f"{name} has a meaning of its own in formulas: choose another name")
    return name
