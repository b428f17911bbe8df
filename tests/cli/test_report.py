import pytest
import sympy as sp
from click.testing import CliRunner
from typesetting import AWKWARD, needs_reader, needs_tex, printed, typeset

import simplex_sym as ss
from simplex_sym.budget import checkpoint
from simplex_sym.cli.main import main
from simplex_sym.render.latex import report_dynamics
from simplex_sym.render.latex.objects import style_of
from simplex_sym.render.latex.report import WIDTH, ComplexReport, report_document
from simplex_sym.theorems.verify import STATEMENTS

# When time runs out during a garbage collection, the callback that Hypothesis has there is the first to hear of it.
pytestmark = pytest.mark.filterwarnings("ignore:.*gc_callback:pytest.PytestUnraisableExceptionWarning")

SECTIONS = "The complex", "Boundary matrices", "Homology", "Symmetries", "vector fields", "Verdicts", "Invariant spaces"


def report(*arguments):
    return CliRunner().invoke(main, ["report", *map(str, arguments)])


def saved(folder, facets, **options):
    ss.write(ss.SimplicialComplex(facets, **options), folder / "complex.json")
    return folder / "complex.json"


@needs_tex
@needs_reader
@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("diamond", ["4 vertices, 5 edges and 2 triangles", "has order 4", "14 invariant spaces in 13 orbits"]),
        ("octahedron", ["has order 48", "in 57 orbits"]),
        ("torus", ["cut open", "has order 42", "248 invariant spaces in 24 orbits"]),
    ],
)
def test_a_report_is_whole_and_stays_on_the_page(name, facts, tmp_path):
    run = report(name, "--timeout", 600)
    assert (run.exit_code, run.stderr) == (0, "")
    typeset(run.stdout, tmp_path)
    text = printed(tmp_path)
    assert [fact for fact in (*SECTIONS, *facts) if fact not in text] == []
    assert text.count("On the triangles") == 3
    assert "summarized" not in text
    assert "undecided" not in text


@needs_tex
@pytest.mark.parametrize("facets", [[], [[1]], [[1], [2], [3]], [["a_1", "50%"], ["50%", "#&"]]])
def test_the_smallest_complexes_have_reports(facets, tmp_path):
    run = report(saved(tmp_path, facets, name="R&D_{"), "--letter", "theta", "--numbered")
    assert run.exit_code == 0
    typeset(run.stdout, tmp_path)


@needs_tex
def test_long_labels_are_numbered_and_listed(tmp_path):
    labels = [text for text in AWKWARD if isinstance(text, str)]
    run = report(saved(tmp_path, [labels[k : k + 2] for k in range(len(labels))], name="$\\" * 500), "--timeout", 1)
    assert run.exit_code == 0
    assert "numbers the vertices" in run.stdout
    assert r"Erd\H{o}s" in run.stdout
    typeset(run.stdout, tmp_path)


@needs_tex
@pytest.mark.parametrize(("source", "seconds"), [("torus_grid(40)", 1), ("simplex(9)", 0.5), ("diamond", 0)])
def test_what_is_too_much_is_summarized_and_is_no_failure(source, seconds, tmp_path):
    run = report(source, "--timeout", seconds)
    assert run.exit_code == 0
    assert "summarized" in run.stderr
    assert "This report is summarized" in run.stdout
    assert "Left out: the" in run.stdout
    assert len(run.stdout) < 100_000
    typeset(run.stdout, tmp_path)


@needs_tex
@pytest.mark.parametrize(
    ("X", "facts"),
    [
        (
            ss.catalog.diamond().weighted("normalized"),
            [r"\dot{x} = B_{1}^{\top} F^{\downarrow}_{1}(\partial_{1} x) + \partial_{2} F^", "are $1$, $1$, $2$, $1$"],
        ),
        (
            ss.catalog.path(3).weighted({1: [sp.Symbol("w", positive=True), 1]}),
            ["weighted simplicial complex", r"\operatorname{im} \partial_{d+1}", "all values of the weights"],
        ),
        (ss.catalog.cube(), ["cell complex", "12 edges and 6 polygons", "has order 48", "Each $d$-cell"]),
        (
            ss.from_boundaries([[-1, -1, 0], [1, 1, -1], [0, 0, 1]], [[1], [-1], [0]]),
            ["There is no symmetry group", "Lemma 6.7, Lemma 6.8 (undecided)", "There are 4 invariant spaces. "],
        ),
    ],
    ids=["rational", "symbolic", "cube", "parallel"],
)
def test_a_report_has_the_weights_and_the_cells(X, facts, tmp_path):
    couplings = {"down": ss.OddFunction("f"), "up": ss.OddFunction("g")}
    written = ComplexReport(X, [1], couplings, style_of(WIDTH), 600)
    assert (written.omitted, written.is_refuted) == ({}, False)
    assert [fact for fact in facts if fact not in written.body] == []
    typeset(report_document([written]), tmp_path)


def test_an_unfinished_search_is_counted_and_not_listed(monkeypatch):
    monkeypatch.setattr(report_dynamics, "invariant_subspaces", lambda G, timeout: ss.invariant_subspaces(G, timeout=0))
    run = report("torus", "--dim", 1, "--timeout", 600)
    section = run.stdout.partition(r"\section{Invariant spaces}")[2]
    assert "The search is incomplete" in section
    assert "tabular" not in section
    assert "the list of invariant spaces in dimension 1" in run.stderr


def test_a_long_list_of_spaces_is_counted_by_dimension(monkeypatch):
    monkeypatch.setattr(report_dynamics, "_MOST_ROWS", 10)
    section = report("diamond", "--dim", 1).stdout.partition(r"\section{Invariant spaces}")[2]
    assert "14 invariant spaces" in section
    assert "dimensions are 0~(1 space), 1~(" in section
    assert "tabular" not in section


def test_a_statement_that_runs_out_of_time_is_undecided(monkeypatch):
    def endless(setting):
        while True:
            checkpoint()

    monkeypatch.setitem(STATEMENTS, "Theorem 7.7", endless)
    run = report("path(2)", "--dim", 0, "--timeout", 3)
    assert run.exit_code == 0
    assert r"Theorem 7.7 & \emph{undecided}" in run.stdout


@needs_tex
def test_a_refutation_is_shown_with_its_counterexample(tmp_path):
    run = report("diamond", "--dim", 1, "--up", "u**2")
    assert run.exit_code == 1
    assert r"Theorem 5.6 & \emph{refuted}" in run.stdout
    assert "Counterexample" in run.stdout
    assert "Balance needs odd couplings" in run.stdout
    typeset(run.stdout, tmp_path)


@needs_tex
def test_pdf_leaves_the_two_files_and_no_others(tmp_path):
    assert report("path(2)", "-o", tmp_path / "my $ report.tex", "--pdf").exit_code == 0
    assert report("path(2)", "-o", tmp_path / "only.pdf").exit_code == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["my $ report.pdf", "my $ report.tex", "only.pdf"]
    assert (tmp_path / "only.pdf").read_bytes().startswith(b"%PDF")


def test_without_pdflatex_the_latex_is_still_written(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    run = report("path(2)", "-o", tmp_path / "out.tex", "--pdf")
    assert run.exit_code == 2
    assert "texlive-latex-recommended" in run.stderr
    assert (tmp_path / "out.tex").read_text().endswith("\\end{document}\n")


def test_the_complex_is_not_overwritten(tmp_path):
    source = saved(tmp_path, [[1, 2]])
    before, run = source.read_bytes(), report(source, "-o", source)
    assert (run.exit_code, source.read_bytes()) == (2, before)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--pdf"], "add -o"),
        (["-o", "no-such-folder/out.tex"], "does not exist"),
        (["-o", "."], "folder"),
        (["--timeout", "nan"], "--timeout"),
        (["--dim", 7], "no 7-simplices"),
        (["--letter", "%"], "letter"),
        (["--letter", r"\tilde{x}"], "letter"),
    ],
)
def test_bad_options_are_named(options, message):
    run = report("diamond", *options)
    assert run.exit_code == 2
    assert message in run.stderr
