import pytest
from click.testing import CliRunner

from simplex_sym.cli.main import main


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.mark.parametrize(
    ("flag", "text", "meant"),
    [
        ("--up", "sin(x)", "sin(u)"),
        ("--up", "-K*sin(a*theta)", "-K*sin(a*u)"),
        ("--down", "exp(x) - exp(-x)", "exp(u) - exp(-u)"),
        ("--down", "-K*x", "-K*u"),
        ("--down", "x", "u"),
        ("--internal", "a*v - v^3", "a*u - u^3"),
    ],
)
def test_another_letter_for_the_variable_gets_a_note_whose_advice_gets_none(flag, text, meant):
    result = run("equations", "diamond", "--dim", 1, flag, text)
    assert result.exit_code == 0
    assert f'did you mean {flag} "{meant}"?' in result.stderr
    assert run("equations", "diamond", "--dim", 1, flag, meant).stderr == ""


@pytest.mark.parametrize("arguments", [["--internal", "2*w"], ["--up", "x*sin(u)"], ["--up", "h"], ["--up", "none"]])
def test_a_parameter_or_a_named_function_gets_no_note(arguments):
    assert run("equations", "diamond", *arguments).stderr == ""


@pytest.mark.parametrize("command", ["equations", "verify", "subspaces", "simulate", "report"])
def test_a_flag_without_effect_in_the_dimension_gets_one_note(command):
    result = run(command, "path:2", "--dim", 1, "--up", "sin(u)", "--down", "none")
    assert result.exit_code == 0
    assert result.stderr.count("has no effect") == 1
    assert "note: --up has no effect" in result.stderr
    assert "coupled by --down" in result.stderr


@pytest.mark.parametrize("command", ["subspaces", "simulate"])
def test_a_flag_without_effect_in_the_default_dimension_gets_a_note(command):
    assert "note: --down has no effect" in run(command, "path:2", "--down", "u", "--up", "u").stderr


@pytest.mark.parametrize("command", ["equations", "verify", "report"])
@pytest.mark.parametrize("dims", [[], ["--dim", 0, "--dim", 1]])
def test_a_flag_with_an_effect_in_some_dimension_gets_no_note(command, dims):
    assert run(command, "path:2", *dims, "--up", "sin(u)", "--down", "none").stderr == ""


def test_the_tetrahedron_is_hollow():
    assert run("info", "tetrahedron").stdout.startswith("tetrahedron: dimension 2, f-vector (4, 6, 4)")
