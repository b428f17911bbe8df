"""Frequencies, starts and weights from tables that have a row for each cell."""

import json

import pytest
from click.testing import CliRunner

from simplex_sym.cli.main import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges.csv").write_text("from,to,speed,lanes\n2,1,0.5,3\n2,3,2,5\n")
    (tmp_path / "one.csv").write_text("from,to,phase\n3,2,4\n")
    (tmp_path / "flow.txt").write_text(
        "state v on edges\ndata a on edges = 0\nunoriented data k on edges = 1\nv' = a - k*v\n"
    )

    def run(*arguments):
        result = CliRunner().invoke(main, [*arguments, "--json"], catch_exceptions=False)
        return json.loads(result.stdout) if result.exit_code == 0 else result.stderr

    return run


def test_a_frequency_turns_with_its_row_and_a_strength_does_not(run):
    couplings = "--dim", "1", "--internal", "a - k*u", "--down", "none", "--up", "none"
    found = run("equations", "path:3", *couplings, "--set", "a=@edges.csv:speed", "--set", "k=@edges.csv:4")
    assert found["fields"][0]["rhs"] == ["-3*x[1,2] - 1/2", "2 - 5*x[2,3]"]
    found = run(
        "equations", "path:3", "--system", "flow.txt", "--set", "a=@edges.csv:speed", "--set", "k=@edges.csv:lanes"
    )
    assert found["fields"][0]["rhs"] == ["-3*v[1,2] - 1/2", "2 - 5*v[2,3]"]


def test_a_start_is_zero_on_a_cell_with_no_row(run):
    field = "--dim", "1", "--down", "-u", "--up", "none"
    assert run("simulate", "path:3", *field, "--start", "@one.csv")["states"][0] == [0, -4]
    assert run("simulate", "path:3", "--system", "flow.txt", "--start", "v=@one.csv")["states"][0] == [0, -4]


def test_weights_come_from_a_table(run):
    field = "--dim", "0", "--up", "u"
    assert (
        run("equations", "path:3", *field, "--weights", "1=@edges.csv:lanes")["fields"][0]["rhs"][0]
        == "3*x[1] - 3*x[2]"
    )
    assert "cannot read" in run("equations", "path:3", *field, "--weights", "1=@missing.csv")


def test_a_missing_cell_or_column_is_named(run):
    assert "[1,2]" in run("equations", "path:3", "--system", "flow.txt", "--set", "a=@one.csv")
    assert "width" in run("equations", "path:3", "--system", "flow.txt", "--set", "a=@edges.csv:width")


def test_decimal_commas_are_not_taken_for_a_table(run, tmp_path):
    (tmp_path / "start.txt").write_text("1,5\n2,5\n3,25\n")
    assert "@FILE:3" in run("simulate", "path:3", "--up", "none", "--start", "@start.txt")
    assert run("simulate", "path:3", "--up", "none", "--start", "@start.txt:2")["states"][0] == [5, 5, 25]
