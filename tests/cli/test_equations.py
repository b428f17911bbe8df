import json

import pytest
import sympy as sp
from click.testing import CliRunner
from typesetting import article, needs_tex, typeset

import simplex_sym as ss
from simplex_sym.cli.main import main


def equations(*arguments):
    return CliRunner().invoke(main, ["equations", *map(str, arguments)])


def test_latex_has_one_dot_for_each_simplex():
    assert equations("diamond", "--dim", 1, "--latex").stdout.count(r"\dot") == 5


def test_the_letter_and_the_numbers_reach_text_latex_and_json():
    options = "diamond", "--dim", 2, "--letter", "theta", "--numbered"
    assert "theta1' = 2*f(theta1) + f(theta1 - theta2)" in equations(*options).stdout
    assert r"\dot{\theta}_{1} &= 2 f(\theta_{1})" in equations(*options, "--latex").stdout
    (field,) = json.loads(equations(*options, "--latex", "--json").stdout)["fields"]
    assert field["variables"] == ["theta1", "theta2"]
    assert field["latex"] in equations(*options, "--latex").stdout


@needs_tex
def test_the_output_goes_into_a_paper_as_it_is(tmp_path):
    ss.write(ss.SimplicialComplex([["a_1", "50%", "é"]], name="one\n\\two é"), tmp_path / "names.json")
    runs = [
        equations(source, "--latex", "--form", form, "--up", "-K*sin(u)")
        for source in ("torus", tmp_path / "names.json")
        for form in ("system", "factored")
    ]
    assert [run.exit_code for run in runs] == [0] * 4
    assert "B_{2}" in runs[1].stdout
    typeset(article(*(run.stdout for run in runs)), tmp_path)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--form", "factored"], "add --latex"),
        (["--width", 9], "add --latex"),
        (["--latex", "--width", 1], "centimetres"),
        (["--letter", "x$"], "--letter"),
        (["--set", "K=1"], "not in the couplings"),
        (["--up", "K*u", "--set", "K=1,2,3"], "has 3 numbers"),
        (["--code", "c"], "--dim"),
        (["--code", "c", "--dim", 0], "g in --up is still an arbitrary function"),
        (["--code", "c", "--json"], "cannot go with --json"),
        (["--function", "f"], "add --code"),
        (["--latex", "--limit", "latex_entries=20"], "latex_entries"),
    ],
)
def test_bad_options_print_only_a_message(options, message):
    run = equations("diamond", *options)
    assert (run.exit_code, run.stdout) == (2, "")
    assert message in run.stderr


def test_set_gives_values_and_leaves_the_other_symbols():
    options = "--internal", "a*u", "--up", "K*f(u)", "--set", "a=1,0.5", "--set", "f=sin"
    assert "x[2]' = -K*sin(x[1] - x[2]) + x[2]/2" in equations("path:2", "--dim", 0, *options).stdout


def test_set_reaches_weights_and_systems(tmp_path):
    ss.write(ss.catalog.path(2).weighted({1: sp.Symbol("w", positive=True)}), saved := tmp_path / "path.json")
    assert "x[1]' = 3*g(x[1] - x[2])" in equations(saved, "--set", "w=3").stdout
    (system := tmp_path / "system.txt").write_text("state u on vertices\ndata a on vertices = 0\nu' = a - c*K*u")
    assert "u[2]' = -4*K*u[2] + 7" in equations("path:2", "--system", system, "--set", "a=5,7", "--set", "c=4").stdout


def test_code_takes_what_is_not_set_as_its_parameters():
    options = "--up", "a*b*u", "--set", "a=3", "--code", "numpy", "--function", "pair"
    exec(equations("path:2", "--dim", 0, *options).stdout, module := {})
    assert module["pair"](0, [1, 0], [2]).tolist() == [6, -6]
