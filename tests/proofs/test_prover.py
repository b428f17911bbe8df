import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest
import sympy as sp

from simplex_sym.errors import ShapeError, UndecidedError
from simplex_sym.expressions.functions import OddFunction
from simplex_sym.expressions.maps import Map
from simplex_sym.proofs import prover
from simplex_sym.proofs.prover import attempt, decide, prove_maps
from simplex_sym.proofs.two_sides import MatrixSides

f, g = OddFunction("f"), OddFunction("g")
x, y = sp.symbols("x y", real=True)
OPEN = sp.acos(x) + sp.asin(x) - sp.pi / 2


def zero(*entries):
    return decide("zero", lambda: MatrixSides(sp.Matrix(entries), sp.zeros(len(entries), 1)))


@pytest.mark.parametrize(
    ("error", "reason"),
    [(UndecidedError("hard"), "hard"), (RecursionError(), "nested too deeply"), (TypeError("odd"), "TypeError: odd")],
)
def test_a_failure_on_the_way_leaves_the_claim_undecided(error, reason):
    def work():
        raise error

    proof = attempt("it", work)
    assert (proof.claim, proof.status) == ("it", "undecided")
    assert reason in proof.reason


def test_bad_input_is_still_an_error():
    def work():
        raise ShapeError("bad")

    with pytest.raises(ShapeError):
        attempt("it", work)


def test_every_entry_counts():
    true = (x + 1) ** 2 - x**2 - 2 * x - 1
    assert zero(true, -true).status == "proved"
    assert zero(OPEN, true).status == zero(true, OPEN).status == "undecided"
    assert zero(true, OPEN, x).counterexample.entry == (2, 0)


def test_a_counterexample_covers_the_whole_claim():
    p = sp.Symbol("p", negative=True)
    example = prove_maps("it", Map([x, y], [x, g(p * y) / y]), Map([x, y], [f(x), g(p * y) / y])).counterexample
    assert example.point == {p: -1, x: 2, y: 1}
    assert (example.functions[f](x), example.functions[g](x), example.left, example.right) == (x**3, x, 2, 8)


@pytest.mark.parametrize("other", [sp.Symbol("r", irrational=True), sp.Function("h", irrational=True)(x)])
def test_nothing_is_refuted_without_a_value_for_everything(other):
    assert prove_maps("it", Map([x], [x, other]), Map([x], [-x, other])).status == "undecided"


def test_what_the_search_finds_is_checked_on_the_sides(monkeypatch):
    monkeypatch.setattr(prover, "search", lambda *_: iter([({}, {x: sp.S.Zero})]))
    assert zero(x).status == "undecided"


def test_namesakes_are_pointed_out():
    assert "2 different symbols are named x" in zero(x - sp.Symbol("x")).reason
    assert "2 different functions are named f" in zero(f(x) - sp.Function("f")(x)).reason
    assert zero(f(x) - y).reason == ""


def test_threads_give_the_same_proofs():
    claims = [
        sp.sin(k * x + y) - sp.sin(k * x) * sp.cos(y) - sp.cos(k * x) * sp.sin(y) + k % 2 * f(x) for k in range(8)
    ]
    before = flint.ctx.prec
    with ThreadPoolExecutor(4) as pool:
        proofs = list(pool.map(zero, claims))
    assert [proof.status for proof in proofs] == ["proved", "refuted"] * 4
    assert list(map(str, proofs)) == [str(zero(claim)) for claim in claims]
    assert flint.ctx.prec == before


def test_proofs_do_not_depend_on_the_hash_seed():
    script = """
import sympy as sp, simplex_sym as ss
f, g, h = ss.OddFunction("f"), ss.OddFunction("g"), sp.Function("h")
a, b, c, x, y = sp.symbols("a b c x y")
print(ss.prove_equal(f(a * x) * g(b * y) * h(c, x).diff(x), f(a * y) * g(b * x) * h(c, x).diff(x) / c))
print(ss.prove_invariant(ss.Map([x, y], [f(x) / (y - c), a * g(y)]), [a * b, b + c]))
print(ss.prove_exact(ss.Map([x, y], [abs(x - a * y) + f(y) / b, h(x)])))
"""
    outputs = {
        subprocess.check_output([sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    }
    assert [output.count(b"refuted") for output in outputs] == [3]
