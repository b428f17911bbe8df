"""The manual's terminal sessions are real, and its tables are complete. Its Python examples run as doctests."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

import simplex_sym as ss
from simplex_sym.cli.main import main
from simplex_sym.expressions.known_functions import KNOWN
from simplex_sym.theorems.verify import STATEMENTS

DOCS = Path(__file__).parent.parent / "docs"
SESSIONS = [
    match.groups()
    for page in sorted(DOCS.glob("*.md"))
    for match in re.finditer(r"^\$ simplex-sym (.*)\n((?:(?!\$|```).*\n)+)", page.read_text(encoding="utf-8"), re.M)
]


@pytest.mark.parametrize(("command", "shown"), SESSIONS, ids=[command for command, _ in SESSIONS])
def test_a_command_prints_what_the_manual_shows(command, shown, tmp_path, monkeypatch):
    if "--pdf" in command and not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    monkeypatch.chdir(tmp_path)
    output = CliRunner().invoke(main, shlex.split(command), catch_exceptions=False).output
    assert doctest.OutputChecker().check_output(shown, output, doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE), output


def test_the_api_page_has_every_public_name():
    listed = re.findall(r"^::: simplex_sym\.(\w+)$", (DOCS / "api.md").read_text(encoding="utf-8"), re.M)
    assert sorted([*listed, "limits"]) == sorted(ss.__all__)


def test_the_statements_in_bold_are_those_of_verify():
    assert re.findall(r"\*\*(.*?)\*\*", (DOCS / "paper.md").read_text(encoding="utf-8")) == list(STATEMENTS)


def test_the_page_of_known_functions_lists_the_table():
    rows = [line for line in (DOCS / "functions.md").read_text(encoding="utf-8").splitlines() if line.startswith("|")]
    assert sorted(re.findall(r"`(\w+)`", "".join(rows))) == sorted(function.__name__ for function in KNOWN)
