import csv
import io
import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from click.testing import CliRunner

import simplex_sym as ss
from simplex_sym.cli.main import main

PAGE = (Path(__file__).parents[2] / "docs" / "command.md").read_text(encoding="utf-8")
TURING, SHOWN = re.findall(r"```text\n(.*?)```", PAGE, re.S)[:2]
FILES = {
    "turing.txt": TURING,
    "pair.txt": "state a, b on 0\nstate v on 1\nv' = coboundary(a)\na' = F(a, b)\nb' = boundary(v)",
    "open.txt": "state v on 1\ndata a on 1 = [1, 2]\ntime t\nv' = a*cos(t) - K*f(v)",
    "lone.txt": "state v on 1\nv' = t*v^2",
    "values.txt": "3\n4\n",
}


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")


def run(arguments, code=0):
    result = CliRunner().invoke(main, shlex.split(arguments), catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def table(arguments):
    header, *rows = csv.reader(io.StringIO(run(arguments).stdout))
    return header, np.array(rows, float)


def test_the_manual_shows_what_subspaces_prints():
    assert run(re.search(r"`simplex-sym (.*)` prints:", PAGE)[1]).stdout == SHOWN


def test_verify_decides_the_two_theorems_of_a_field():
    found = json.loads(run("verify diamond --system turing.txt --json").stdout)
    assert [(r["statement"], r["dim"], r["status"]) for r in found["results"]] == [
        ("Theorem 5.6", [0, 1], "proved"),
        ("Theorem 6.6", [0, 1], "proved"),
    ]
    assert [(u["name"], u["dim"], u["oriented"]) for u in found["chains"]] == [("u", 0, True), ("v", 1, True)]
    assert "Theorem 5.6  refuted" in run("verify path:3 --system lone.txt --statement 5.6", 1).stdout


def test_equations_gives_each_variable_in_text_json_and_latex():
    arguments = "equations path:2 --system pair.txt"
    (field,) = json.loads(run(f"{arguments} --json --latex").stdout)["fields"]
    assert field["variables"] == ["v[1,2]", "a[1]", "a[2]", "b[1]", "b[2]"]
    assert field["rhs"] == ["-a[1] + a[2]", "F(a[1], b[1])", "F(a[2], b[2])", "-v[1,2]", "v[1,2]"]
    assert "\nb[1]' = -v[1,2]\n" in run(arguments).stdout
    assert field["latex"] == ss.latex(ss.read_system("pair.txt", ss.catalog.path(2)))
    assert field["latex"] in run(f"{arguments} --latex").stdout


def test_a_coloring_has_a_color_for_each_variable_and_spans_an_invariant_space():
    found = json.loads(run("subspaces path:3 --system pair.txt --json").stdout)
    G = ss.read_system("pair.txt", ss.catalog.path(3))
    assert found["variables"] == list(map(str, G.variables))
    assert len(found["colorings"]) == len(ss.invariant_subspaces(G)) > 2
    for colors in filter(any, found["colorings"]):
        basis = sp.Matrix([[(c == k) - (c == -k) for k in range(1, max(colors) + 1)] for c in colors])
        assert ss.prove_invariant(G, basis).status == "proved"
    assert max(orbit["dimension"] for orbit in found["orbits"]) == 8
    assert "v[1,2] = -v[2,3], a[1] = a[3], b[1] = b[3]" in run("subspaces path:3 --system pair.txt").stdout


def test_simulate_starts_by_chain_and_sets_a_value_over_the_files():
    header, rows = table(re.search(r"\$ simplex-sym (simulate .*--system.*)", PAGE)[1] + " --time 1 --samples 3")
    Path("four.txt").write_text(TURING.replace("c = 6", "c = 4"), encoding="utf-8")
    G = ss.read_system("four.txt", ss.catalog.cycle(4))
    assert header == ["t", *map(str, G.variables)]
    assert np.allclose(rows[:, 1:], ss.simulate(G, {"u": [1, 0, 0, 0], "v": {(1, 2): 0.1}}, rows[:, 0]).states)


@pytest.mark.parametrize(
    ("flags", "start"),
    [
        ("--start v=2", [0, 0, 0, 2, 2]),
        ("--start v=@values.txt --start 'u={2: pi}'", [0, np.pi, 0, 3, 4]),
        ("--start 'v={[2,1]: 5}'", [0, 0, 0, -5, 0]),
        ("--start 1,2,3,4,5", [1, 2, 3, 4, 5]),
    ],
)
def test_a_start_is_a_number_a_list_a_file_or_by_cell(flags, start):
    found = json.loads(run(f"simulate path:3 --system turing.txt --time 0.01 --json {flags}").stdout)
    assert (found["dim"], found["states"][0]) == ([0, 1], start)


@pytest.mark.parametrize(
    ("flags", "a"),
    [
        ("--set K=0 --set f=sin", [1, 2]),
        ("--set K=1 --set 'f(x)=0*x' --set a=@values.txt", [3, 4]),
        ("--set K=0 --set a=5,6", [5, 6]),
        ("--set K=0 --set a=7", [7, 7]),
        ("--set K=0 --set 'a={[3,2]: 1}'", [0, -1]),
    ],
)
def test_set_gives_parameters_functions_and_data(flags, a):
    _, rows = table(f"simulate path:3 --system open.txt --start v=0 --times 0,1 {flags}")
    assert np.allclose(rows[1, 1:], np.sin(1) * np.array(a))


def test_set_reaches_the_weights():
    m = sp.Symbol("m", positive=True)
    ss.write(ss.catalog.path(2).weighted({1: m}), "X.json")
    Path("heat.txt").write_text("state u on 0\nu' = -boundary(coboundary(u))")
    arguments = "simulate X.json --system heat.txt --start u=1,-1 --times 0,1"
    assert np.allclose(table(f"{arguments} --set m=1.5")[1][1], [1, np.exp(-3), -np.exp(-3)])
    assert "m in the weights has no value" in run(arguments, 2).stderr


def test_one_file_serves_each_complex_of_a_census():
    Path("two.txt").write_text("a=[[1,2]]\n\nb=[[1,2,3]]\n")
    lines = run("equations two.txt --system turing.txt --json").stdout.splitlines()
    assert [len(json.loads(line)["fields"][0]["rhs"]) for line in lines] == [3, 6]


def test_the_last_start_counts_without_a_system():
    assert table("simulate path:2 --up none --start 1,2 --start 3,4")[1][0].tolist() == [0, 3, 4]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("verify turing.txt --dim 1", "--dim cannot go with --system"),
        ("simulate turing.txt --dim 0", "--dim cannot go with --system"),
        ("subspaces turing.txt --up none", "--up cannot go with --system"),
        ("equations turing.txt --numbered", "--numbered cannot go with --system"),
        ("report turing.txt", "takes no --system"),
        ("verify turing.txt --statement 2.2", "about the paper's model"),
        ("verify absent.txt", "absent.txt: there is no such file"),
        ("verify values.txt", "values.txt, line 1: '3' starts no statement"),
        ("simulate turing.txt -o turing.txt", "different files"),
        ("simulate turing.txt --set C=1", "C, which turing.txt does not use: it has c"),
        ("simulate turing.txt --set c=1,2", "data c on"),
        ("simulate turing.txt --set c=9^9^9", "--set c: an exponent"),
        ("simulate turing.txt --set u=1", "--start u="),
        ("simulate turing.txt --start w=1", "'w', which is not a state: they are u, v"),
        ("simulate turing.txt --start u=1 --start u=2", "twice"),
        ("simulate turing.txt --start u=1 --start 1,2", "NAME=VALUE"),
        ("simulate turing.txt --start u=1,2", "--start u: '[1, 2]' has 2 entries"),
        ("simulate turing.txt --start 1,2", "needs 5, one for each variable"),
        ("simulate open.txt --set f=sin", "--set K=1"),
        ("simulate open.txt --set K=1", "--set f=sin"),
        ("simulate open.txt --set K=1 --set f=u^3", "f(u) ="),
        ("simulate open.txt --set K=0 --set a=1,2,3", "--set a: '[1, 2, 3]' has 3 entries"),
        ("simulate pair.txt", '--set "F(a1,a2)='),
        ("simulate lone.txt", "time t"),
    ],
)
def test_bad_input_is_named_and_exits_2(arguments, message):
    result = run(arguments.replace(" ", " path:3 --system ", 1), 2)
    assert (message in result.stderr, result.stdout) == (True, ""), result.stderr
