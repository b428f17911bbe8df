"""Which format a file is in. The content decides, and the name only where the content cannot."""

import re
from itertools import islice

from .. import saved
from ..source import Source, flag
from ..tables.labels import NUMBER
from . import lists, obj, off, scholp
from .json_documents import Document
from .mesh import words

JSON = "json"
_OBJECT = re.compile(r'\{\s*(?:"(?:[^"\\]|\\.)*+"\s*:|\}$)')
# Read as a facet list, these would give a complex, and the wrong one.
_FOREIGN = {
    r"<[?!a-zA-Z][^\n]*>": "XML or HTML",
    r"ply\s+format ": "a PLY mesh",
    r"solid\b[^\n]*\s+facet normal": "an STL mesh",
    r"%%MatrixMarket": "a Matrix Market file",
    r"# vtk DataFile|\$MeshFormat|MeshVersionFormatted": "a VTK, Gmsh or Medit mesh",
    r"(?i:\*(?:vertices|network)\b)": "a Pajek network",
    r"(?:Creator [^\n]*\s+)?(?:Version [^\n]*\s+)?graph\s+\[\s+\w+ ": "a GML graph",
    r"(?:strict )?(?:di)?graph\b[^\n{=]*\{": "a DOT graph",
    r"_(?:application|type|version) ": "in polymake's old text format",
    r"version https://git-lfs": "a Git LFS pointer, not the data",
    r"PK\x03\x04|\{\\rtf|%PDF": "a spreadsheet, a document or a zip archive",
}


def detect(source: Source) -> str:
    """The name of a format, or JSON where the fields of a document have to tell."""
    options = source.options
    if options.format is None:
        return _guess(source)
    if options.format not in (JSON, "lists", "facets") or (options.format == "facets" and options.delimiter):
        return options.format
    # To their users, nested lists are facet lists too, and JSON is any of four formats.
    head = _head(source)
    if _OBJECT.match(" ".join(head)):
        return JSON
    return "lists" if options.format != "facets" or (head and _is_lists(head)) else "facets"


def _guess(source: Source) -> str:
    if off.BINARY.match(source.start):
        return "off"
    start = source.start.decode(source.encoding, "ignore").lstrip("\ufeff \t\r\n")
    for signature, kind in _FOREIGN.items():
        if re.match(signature, start):
            raise source.error(
                f"this is {kind}, which cannot be read: export it as a facet list, CSV, OFF or OBJ, or overrule with "
                f"{flag('format')}",
                1,
            )
    head = _head(source)
    if _is_scholp(source, head):
        return "scholp"
    if not head:
        return "facets"
    if _OBJECT.match(" ".join(head)):
        return JSON
    if _is_off(head):
        return "off"
    if _is_obj(source, head):
        return "obj"
    if _is_lists(head) and not source.options.delimiter:
        return "lists"
    if off.has_no_keyword(source):
        if source.path.suffix.lower() != ".off":
            source.note(f"the rows fit OFF without its keyword: if they are facets, use {flag('format', 'facets')}")
        return "off"
    if source.path.suffix.lower() in (".off", ".obj", ".json", ".hif", ".mrdi"):
        source.note(f"the content is read as a facet list, despite the extension: overrule with {flag('format')}")
    return "facets"


def _head(source: Source) -> list[str]:
    """The first lines that are not empty or comments."""
    stripped = (line.strip()[:1000] for _, line in source.lines())
    return list(islice((line for line in stripped if line.strip(",;") and not line.startswith(("#", "%", "//"))), 20))


def _is_scholp(source: Source, head: list[str]) -> bool:
    _, files = scholp.data_set(source.path) or ("", {})
    one_column = all(len(words(line.partition("#")[0])) == 1 for line in head)
    if files.get("simplices") == source.path:  # Also a natural name for a facet list.
        return one_column and ("nverts" in files or (len(set(head)) < len(head) and all(map(str.isdecimal, head))))
    return "nverts" in files


def _is_off(head: list[str]) -> bool:
    keyword = off.KEYWORD.match(head[0])
    after = (
        words(" ".join(line.partition("#")[0] for line in head)[keyword.end() :].replace(",", " ")) if keyword else []
    )
    return keyword is not None and all(map(NUMBER.fullmatch, after[:2]))


def _is_obj(source: Source, head: list[str]) -> bool:
    rows = list(filter(None, map(words, head)))
    has_vertex = any(row[0] in "vV" and len(row) > 3 and all(map(NUMBER.fullmatch, row[1:4])) for row in rows)
    known = [row[0].lower() in obj.KEYWORDS for row in rows]
    if source.path.suffix.lower() == ".obj":
        return has_vertex or all(known)
    return has_vertex and 2 * sum(known) > len(known)


def _is_lists(head: list[str]) -> bool:
    # A first cell such as (R)-limonene starts like a list, but does not go on like one.
    if lists.OPENING.match(head[0]) and not lists.assignment(head[0]):
        return not re.match(r"[\[(][^\[\](){},]*[\])][^\s,;\])]", head[0])
    for i, line in enumerate(head[:8]):
        assignment = lists.assignment(line)
        rest = " ".join([line[assignment.end() :] if assignment else line, *head[i + 1 : i + 2]])
        if lists.OPENING.match(rest) and (assignment or re.match(r"[\[{(]\s*[\[{(]|[\[{(]\d+,", rest)):
            return True
    return False


def document_format(document: Document) -> str:
    keys = document.root.keys() if isinstance(document.root, dict) else set()
    if "format" in keys and document.root["format"] == saved.FORMAT:
        return saved.FORMAT
    if keys & {"_ns", "_type", "FACETS", "INPUT_FACES"}:
        return "polymake"
    return "lists" if "incidences" not in keys and keys & {"facets", "simplices"} else "hif"
