"""The course runs as written. Its cells assert the claims of its text, so running them tests those too."""

import json
import os
import re
import shutil
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parent.parent / "notebooks"
NAMES = sorted(path.name for path in FOLDER.glob("*.ipynb"))


def columns(*rows):
    return [f"sp.Matrix({row})" for row in rows]


def colorings(complex_, d, *vectors):
    return [f"ss.Coloring({complex_}, {d}, {vector})" for vector in vectors]


# For each exercise, right answers and wrong ones, as a reader would type them after `guess = `.
ANSWERS = {
    "1-complexes.ipynb": [
        (columns([1, -1, 1, 1]), columns([0, 0, 0, 0], [2, -2, 2, 2], [-1, 1, -1, -1], [1, 1, 1, -1], [])),
        (columns([0, 2, 1, 5]), columns([0, 0, 0, 0], [1, 3, 2, 6], [0, -2, -1, -5], [])),
        (["sp.Rational(1, 4)", "0.25"], ["0", "4", "sp.Rational(1, 2)", "[]"]),
        (["sp.Rational(2, 21)"], ["0", "sp.Rational(1, 21)", "0.095", "sp.Matrix([])"]),
    ],
    "2-fields.ipynb": [
        (columns([1, -1, 1, -1], [-2, 2, -2, 2]), columns([0, 0, 0, 0], [1, -1, 0, 0], [1, 1, -1, -1], [])),
        (["sp.cos(a - b + c)", "sp.cos(a - b + c) - 1"], ["0", "-sp.cos(a - b + c)", "sp.Matrix([])"]),
        (["2"], ["0", "-2", "sp.Rational(1, 2)", "[]"]),
        (["[1, -1, 1]", "[-3, 3, -3]"], ["[0, 0, 0]", "[1, 1, -1]", "[0]", "[]"]),
    ],
    "3-stability.ipynb": [
        (["4"], ["0", "-4", "1", "[]"]),
        (["sp.Matrix([3, 1]) / 8"], columns([0, 0], [1, 0], [3, 1], [])),
        (["(1, 4, 2)"], ["(0, 0, 0)", "(1, 0, 2)", "(2, 4, 1)", "()"]),
        (["9"], ["0", "1", "5", "12", "[]"]),
    ],
    "4-symmetry.ipynb": [
        (["[-1, 1, -1, -1, -1]"], ["[0, 0, 0, 0, 0]", "[1, -1, 1, 1, 1]", "[1, 1, 1, 1, 1]", "[]"]),
        (
            columns("[x5, -x4, -x3, -x2, x1]"),
            columns([0] * 5, "[x1, x2, x3, x4, x5]", "[-x5, x4, x3, x2, -x1]", "[-x2, -x1, -x3, x5, x4]", []),
        ),
        (["{1: 3, 3: 1}"], ["{}", "{1: 1}", "{1: 3, 3: 1, 2: 4, 4: 2}", "{1: 2, 2: 1}", "0"]),
        (["(1, 2)", "(3, 4)"], ["(0, 0)", "(1, 0)", "(1, 1)", "(2, 2)", "(-1, 2)", "()"]),
    ],
    "5-realization.ipynb": [
        (["u / 3 - u**3 / 27"], ["0", "s - s**3", "(u - u**3) / 3", "[]"]),
        (
            ["sp.Matrix([[1, 1, 0, 0], [1, 0, 0, 1]]).T", "sp.Matrix([[0, 1, 0, -1], [2, 0, 0, 2]]).T"],
            ["sp.zeros(4, 2)", "basis[:, 0]", "basis[:, [0, 0]]", "basis[:, 1:3]", "sp.eye(4)", "sp.zeros(4, 0)"],
        ),
        (["20"], ["0", "-20", "1", "12", "[]"]),
        (["4"], ["0", "2", "5", "[]"]),
    ],
    "6-anti-synchrony.ipynb": [
        (
            colorings("X", 1, [1, 2, 0, -2, 1], [1, 2, 0, -1, 2]),
            [*colorings("X", 1, [0] * 5, [1, 2, 3, 4, 5], [1, -1, 0, 2, 2], [1, 2, 0, 2, 1]), "[]"],
        ),
        (["g(2 * a)"], ["0", "2 * g(a)", "-g(2 * a)", "[]"]),
        (
            colorings("X", 1, [1, 2, 3, 4, -4]),
            [*colorings("X", 1, [0] * 5, [1, 2, 3, 4, 5], [1, 1, 2, 3, 4], [1, 1, 2, 3, -3], [1, 2, 3, 4, 0]), "[]"],
        ),
        (
            colorings("ring.complex", 0, [1, -1, 0, 1, -1, 0]),
            [*colorings("ring.complex", 0, [0] * 6, [1] * 6, [1, -1] * 3, [1, -1, 0, 0, 0, 0]), "[]"],
        ),
    ],
    "7-kuramoto.ipynb": [
        (["omega - parts.R * omega"], ["0 * omega", "parts.R * omega", "omega + parts.R * omega", "[]"]),
        (["omega.dot(theta) + K * sum(map(sp.cos, angles))"], ["0", "omega.dot(theta)", "sp.Matrix([])"]),
        (["6 - 3 * K * sp.sin(phi)"], ["0", "6 - K * sp.sin(phi)", "8 - 3 * K * sp.sin(phi)", "[]"]),
        (["-2"], ["0", "2", "-4", "[]"]),
    ],
    "8-turing.ipynb": [
        (["4"], ["0", "6", "sp.Rational(16, 3)", "[]"]),
        (["sp.Rational(3, 2)", "1.5"], ["0", "1", "2", "[]"]),
        (["[1, 1, -1, 1, -1, 1]", "[-2, -2, 2, -2, 2, -2]"], ["[0] * 6", "[1, -1] * 3", "[1, 2, 3, 4, 5, 6]", "[]"]),
        (["B(v**2, signed=False)"], ["0", "B(v)", "-B(v**2)", "v**2", "[]"]),
    ],
    "9-losing-stability.ipynb": [
        (["sp.Rational(1, 6)"], ["0", "sp.Rational(1, 3)", "sp.Rational(1, 4)", "[]"]),
        (["-2"], ["0", "2", "-2 - 2 * K", "[]"]),
        (["sp.Rational(2, 5)", "0.4"], ["0", "sp.Rational(1, 5)", "-sp.Rational(2, 5)", "[]"]),
        (["sp.Rational(2, 3)"], ["0", "sp.Rational(1, 2)", "sp.Rational(1, 3)", "[]"]),
    ],
}


def stored(name):
    return nbformat.read(FOLDER / name, as_version=4)


def code(notebook, tag=None):
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    return [cell for cell in cells if tag is None or tag in cell.metadata.get("tags", [])]


def text(cell):
    return "".join(output.get("text") or output.data.get("text/plain", "") for output in cell.outputs)


def gist(cell):
    """A cell's verdicts and its number of pictures, which do not change with the versions of the libraries."""
    pictures = sum("image/png" in output.get("data", {}) for output in cell.outputs)
    return re.findall(r"\b(?:proved|refuted|undecided)\b", text(cell)), pictures


def warnings(notebook):
    """What went to standard error, but for the blanks that a progress bar leaves on a slow machine."""
    errors = [output.text for cell in code(notebook) for output in cell.outputs if output.get("name") == "stderr"]
    return [error for error in errors if not error.isspace()]


@pytest.fixture
def execute(tmp_path):
    """Runs a notebook in a copy of the course, with none of the user's IPython settings."""
    folder = shutil.copytree(FOLDER, tmp_path / "notebooks")
    environment = {**os.environ, "IPYTHONDIR": str(tmp_path / "ipython")}
    # The other tests draw with Agg, under which a notebook shows no pictures.
    environment.pop("MPLBACKEND", None)
    return lambda notebook: NotebookClient(notebook, timeout=300, coalesce_streams=True).execute(
        cwd=folder, env=environment
    )


def trial(exercise, answers):
    """A cell that runs the exercise with each answer as its guess, and prints the answers that are proved."""
    *steps, verdict = exercise.source.splitlines()
    (place,) = [k for k, line in enumerate(steps) if line.startswith("guess = ")]
    before, after = "\n".join(steps[:place]), "\n".join([*steps[place + 1 :], f"status = {verdict}"])
    source = f"""
for answer in {answers!r}:
    names = dict(globals())
    exec({before!r} + "\\nguess = " + answer, names)  # An error here is a mistake in the list of answers.
    try:
        exec({after!r}, names)
    except Exception:
        continue
    if names["status"] == "proved":
        print(answer)
"""
    return nbformat.v4.new_code_cell(source, metadata={"tags": ["trial"]})


@pytest.mark.parametrize("name", NAMES)
def test_a_notebook_gives_its_stored_outputs_without_warnings_and_accepts_right_answers_only(name, execute):
    notebook = stored(name)  # One run serves for all three, because a run takes seconds.
    for exercise, (right, wrong) in zip(code(notebook, "exercise"), ANSWERS[name], strict=True):
        notebook.cells.insert(notebook.cells.index(exercise) + 1, trial(exercise, right + wrong))
    fresh = execute(notebook)
    trials = code(fresh, "trial")
    assert [text(cell).splitlines() for cell in trials] == [right for right, _ in ANSWERS[name]]
    fresh.cells = [cell for cell in fresh.cells if cell not in trials]
    assert warnings(fresh) == []
    assert list(map(gist, code(fresh))) == list(map(gist, code(stored(name)))), "run notebooks/refresh.py"


@pytest.mark.parametrize("name", NAMES)
def test_every_exercise_has_a_right_answer_and_wrong_ones_listed(name):
    assert len(ANSWERS[name]) == len(code(stored(name), "exercise"))
    assert all(right and len(wrong) >= 3 for right, wrong in ANSWERS[name])


@pytest.mark.parametrize(
    ("name", "content", "frequencies"),
    [("tree.csv", "a,b\nb,c\nb,d\n", [0.1, -70.25, 31]), ("pieces.txt", "1 2 3 4\n5 6\n6 7\n5 7\n8\n", None)],
    ids=["a tree", "a solid, a loop and a point"],
)
def test_the_kuramoto_notebook_runs_on_the_readers_own_file(name, content, frequencies, execute, tmp_path):
    (tmp_path / name).write_text(content)
    notebook = stored("7-kuramoto.ipynb")
    (cell,) = [cell for cell in code(notebook) if cell.source.startswith("PATH = ")]
    cell.source = f"PATH = {str(tmp_path / name)!r}\nFREQUENCIES = {frequencies}"
    fresh = execute(notebook)
    assert warnings(fresh) == []
    assert list(map(text, code(fresh))) != list(map(text, code(stored("7-kuramoto.ipynb"))))


def test_a_warning_counts_against_a_notebook_and_a_progress_bar_does_not(execute):
    bar = "import sys, time, tqdm\nfor _ in tqdm.trange(3, leave=False):\n    time.sleep(0.2)"
    cells = [nbformat.v4.new_code_cell(source) for source in (bar, "print('careful', file=sys.stderr)")]
    assert warnings(execute(nbformat.v4.new_notebook(cells=cells))) == ["careful\n"]


@pytest.mark.parametrize("name", NAMES)
def test_each_exercise_starts_refuted_and_has_a_solution_that_is_checked(name):
    exercises, solutions = code(stored(name), "exercise"), code(stored(name), "solution")
    assert len(exercises) == len(solutions) > 0
    assert all(text(cell) == "'refuted'" for cell in exercises)
    assert all("assert " in cell.source for cell in solutions)


@pytest.mark.parametrize("name", NAMES)
def test_a_stored_notebook_is_one_small_clean_run(name):
    notebook = stored(name)
    nbformat.validate(notebook)
    assert (FOLDER / name).stat().st_size < 250_000
    assert [cell.execution_count for cell in code(notebook)] == list(range(1, len(code(notebook)) + 1))
    assert warnings(notebook) == []
    assert not any("execution" in cell.metadata for cell in notebook.cells)
    assert not re.search(r"/(?:home|tmp|Users|usr)/| at 0x", json.dumps(list(map(text, code(notebook)))))


@pytest.mark.parametrize("name", NAMES)
def test_a_notebook_uses_the_public_interface_and_its_links_lead_somewhere(name):
    source = "\n".join(cell.source for cell in stored(name).cells)
    assert set(re.findall(r"^(?:import|from) simplex_sym.*", source, re.MULTILINE)) == {"import simplex_sym as ss"}
    assert all((FOLDER / link).exists() for link in re.findall(r"\]\(([\w./-]+)\)", source))


def test_the_readme_lists_every_notebook_in_order():
    assert re.findall(r"\(([\w-]+\.ipynb)\)", (FOLDER / "README.md").read_text(encoding="utf-8")) == NAMES != []
