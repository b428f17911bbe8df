import re
import shutil
import subprocess

import pytest
import sympy as sp
from sympy.printing.numpy import NumPyPrinter, SciPyPrinter
from sympy.utilities.codegen import codegen

import simplex_sym as ss

LABELS = [1, -1, 12, "a", "A", "a b", "a_b", "a-b", "a,b", "b", "é", "è", "*/", "long" * 20, "long" * 21]
X = ss.SimplicialComplex([[2, label] for label in LABELS] + [["a", "b"]])
CHAINS = [ss.chain(X, d, name) for d, name in ((0, "u"), (0, "u_2"), (1, "θ"), (1, "φ"), (1, "U"))]
VARIABLES = ss.system({u: -u for u in CHAINS}).variables


def fortran(e):
    return sp.fcode(e, source_format="free", standard=2003).replace("&\n", "").lower()


PRINTERS = [sp.ccode, sp.cxxcode, fortran, sp.julia_code, sp.octave_code, sp.pycode, sp.rust_code, sp.jscode]
PRINTERS += [sp.rcode, sp.glsl_code, sp.maple_code, NumPyPrinter().doprint, SciPyPrinter().doprint]


@pytest.mark.parametrize("printer", PRINTERS)
def test_states_are_valid_and_distinct_names_in_code(printer):
    names = {name.strip() for name in printer(sp.Add(*VARIABLES)).split("+")}
    assert len(names) == len(VARIABLES)
    assert all(re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,62}", name) for name in names)


def test_mathematica_gets_no_patterns():
    assert sp.mathematica_code(ss.VectorField(ss.catalog.path(2), 1).variables[0]) == "x$1$2"


@pytest.mark.parametrize("module", ["math", "numpy", "mpmath", "sympy"])
def test_lambdify_tells_the_states_apart(module):
    some = VARIABLES[:20]
    assert sp.lambdify(some, list(some), module, cse=True)(*range(20)) == list(range(20))


@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")
def test_sympys_codegen_writes_c_that_compiles(tmp_path):
    for name, text in codegen(("total", sp.Add(*VARIABLES)), "C99"):
        (tmp_path / name).write_text(text)
    assert subprocess.run(["cc", "-Werror", "-c", "total.c"], cwd=tmp_path, check=False).returncode == 0


def test_a_chains_name_is_in_latex_the_same_in_its_states():
    theta = ss.chain(ss.catalog.path(2), 1, "θ")
    tex = sp.latex(ss.system({theta: -theta}).variables[0])
    assert tex.isascii()
    assert sp.latex(theta) in tex
