import csv
import io
import json
import math
import shlex
from pathlib import Path

import pytest
import sympy as sp
from click.testing import CliRunner

import simplex_sym as ss
from simplex_sym.cli.main import main

DECAY = 'path:2 --internal "a-b*u" --up none --time 80'


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("decay.txt").write_text("state u on vertices\ndata w on vertices = 0\na = 6\nu' = a + w - u\n")


def run(arguments, code=0):
    result = CliRunner().invoke(main, ["simulate", *shlex.split(arguments)], catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def column(text, name):
    return [float(row[name]) for row in csv.DictReader(io.StringIO(text))]


def test_a_range_and_a_list_make_a_grid_with_a_heat_map():
    assert run(f"{DECAY} --sweep a=0:2:3 --sweep b=1,2 --measure x[2] -o grid.csv --plot grid.png").stdout == ""
    assert column(Path("grid.csv").read_text(), "x[2]") == pytest.approx([0, 0, 1, 0.5, 2, 1], abs=1e-7)
    assert Path("grid.png").read_bytes().startswith(b"\x89PNG")


def test_a_carried_state_shows_hysteresis():
    text = run('path:2 --internal "a+u-u^3" --up -u --time 80 --sweep a=-1:1:3 --carry both --measure x[1]').stdout
    assert column(text, "a") == [-1, 0, 1, 1, 0, -1]
    assert column(text, "x[1]")[1::3] == pytest.approx([-1, 1])


def test_a_swept_parameter_loses_the_value_in_the_file():
    text = run("path:2 --system decay.txt --time 80 --sweep a=1,2 --starts 2 --measure u[1]").stdout
    assert column(text, "u[1]") == pytest.approx([1, 1, 2, 2])
    assert column(text, "start") == [0, 1, 0, 1]


def test_a_name_alone_is_swept_as_a_constant_and_order_gives_the_order_parameters():
    text = run('path:2 --internal w --up "-sin(u)" --time 40 --sweep w=0,1 --measure order').stdout
    assert column(text, "phases") == pytest.approx([1, 1])


def test_a_run_that_fails_is_marked_and_the_others_are_kept():
    found = json.loads(run('path:2 --internal "a*u^2" --up none --sweep a=-1,1 --start 1,1 --json', 1).stdout)
    kept, failed = (dict(zip(found["columns"], row, strict=True)) for row in found["rows"])
    assert kept["size"] > 0
    assert failed["size"] is None
    assert "blows up" in failed["failure"]
    assert not found["complete"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (f"{DECAY} --sweep a=0,1", "--set b=1"),
        (f"{DECAY} --sweep c=0,1", "--sweep gives 'c'"),
        (f"{DECAY} --sweep a=0:1", "FIRST:LAST:N"),
        (f"{DECAY} --sweep a=0:1:0.1", "FIRST:LAST:N"),
        (f"{DECAY} --sweep a=0:1:10^12", "take fewer"),
        (f"{DECAY} --sweep a=0,1 --set a=1", "both --set and --sweep"),
        (f"{DECAY} --sweep a=0,1 --set b=1 --measure y", "--measure takes"),
        (f"{DECAY} --sweep a=0,1 --noise 0.1", "--carry"),
        (f"{DECAY} --sweep a=0,1 --digits 20", "--digits"),
        (f"{DECAY} --sweep a=1 --plot a.png", "one or two parameters"),
        (f"{DECAY} --carry both", "is for a sweep"),
        ("path:2 --system decay.txt --sweep w=0,1", "is not one"),
        ("path:2 --system decay.txt --sweep z=0,1", "not a parameter in decay.txt"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    assert cause in run(arguments, 2).stderr


def test_a_symbol_in_the_weights_can_be_swept():
    ss.write(ss.catalog.path(2).weighted({1: [sp.Symbol("w", positive=True)]}), "pair.json")
    text = run("pair.json --up -u --start 1,-1 --times 0,1 --sweep w=1,2 --measure x[1]").stdout
    assert column(text, "x[1]") == pytest.approx([math.exp(-2), math.exp(-4)])
