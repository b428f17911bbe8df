import re

import sympy as sp
from click.testing import CliRunner
from typesetting import article, needs_tex, typeset

import simplex_sym as ss
from simplex_sym import catalog, latex, models
from simplex_sym.cli.main import main
from simplex_sym.stability.points import FixedPoint, FixedPoints

f, g = ss.OddFunction("f"), ss.OddFunction("g")
x, a = sp.symbols("x a")


def synchrony(n, up=f):
    return ss.transverse(ss.VectorField(catalog.cycle(n), 0, up=up), [1] * n)


def enclosed():
    return ss.equilibria(ss.Map([x], [sp.cos(x) - x]), box=(-5, 5))


def blowing_up():
    return ss.sweep(ss.Map([x], [a * x**2]), {a: [-1, 1]}, [0, 1, 2], x0=[1])


def test_equal_blocks_are_written_once_with_their_number():
    tex = latex(synchrony(4))
    assert tex.count("2 f'(0)") == 1
    assert r"2 f'(0),\ \text{2 times}" in tex
    assert "3 blocks" in tex
    assert "first 1 of 2" in latex(synchrony(4), most=1)


def test_a_root_gets_a_name_that_no_parameter_has():
    tex = latex(synchrony(7, lambda u: sp.Symbol("lambda_1") * u))
    assert "CRootOf" not in tex
    assert r"\mu_{1} \approx 0.75302" in tex
    assert "t^{3} - 7 t^{2} + 14 t - 7" in tex


def test_an_enclosed_point_is_rounded_and_says_so():
    tex = latex(enclosed()[0], name="p")
    assert r"p \approx (0.739085)" in tex
    assert "rounded" in tex
    assert not re.search(r"\d{8}", tex)


def test_a_point_has_its_space_its_winding_or_an_unknown_inertia():
    G = ss.VectorField(catalog.path(2), 0, lambda u: u - u**3, up=lambda u: -u)
    assert r"(1, 1),\ \text{in } (a, a)" in latex(ss.equilibria(ss.invariant_subspaces(G)))
    assert r"\text{with winding } (-1)" in latex(ss.phase_locked(models.kuramoto(catalog.cycle(5))))
    assert "unknown inertia" in latex(FixedPoint(sp.ImmutableMatrix([0]), None, None))


def test_an_incomplete_list_and_a_failed_run_say_so():
    assert "incomplete} (the time ran out)" in latex(FixedPoints([], "the time ran out"))
    assert "Run 1 failed" in latex(blowing_up())
    assert "nan" not in latex(blowing_up())


def test_exponents_have_their_errors():
    assert r"-2 \pm 0" in latex(ss.transverse(models.consensus(catalog.path(2)), [1, 1]).exponents([0], time=10))


def test_a_critical_coupling_in_floats_is_not_written_as_exact():
    assert r"K_c \approx 2.202147496" in latex(ss.critical_coupling(catalog.cycle(5), 0, [3, 1, -4, 2, 0]))


def test_a_proof_on_a_sample_is_marked_in_tables_headings_and_the_report():
    report = ss.verify(catalog.cycle(9), dim=0, statements=["5.6", "7.7"])
    assert "Theorem 7.7 & proved*" in latex(report)
    assert "Theorem 5.6 & proved " in latex(report)
    assert ["(proved on a sample)" in latex(proof, work=False) for proof in report] == [False, True]
    sampled, whole = (CliRunner().invoke(main, ["report", name, "--dim", "0"]).stdout for name in ("cycle:9", "path:2"))
    assert "A star" in sampled.partition(r"\section")[0]
    assert "Theorem 7.7*" in sampled
    assert "A star" not in whole


def test_the_report_has_the_blocks_across_its_example():
    section = CliRunner().invoke(main, ["report", "diamond", "--dim", "1"]).stdout.partition(r"\section{Stability}")[2]
    assert "the Jacobian has 4 blocks (proved)" in section
    assert "g'(0)" in section


@needs_tex
def test_every_result_on_stability_compiles_within_the_margins(tmp_path):
    torus = ss.VectorField(catalog.torus(), 1, down=f, up=g)
    wide = {f"measure_{k}%": -1.23456e-20 for k in range(8)}
    results = [
        synchrony(7),
        *(ss.transverse(torus, orbit.representative) for orbit in ss.invariant_subspaces(torus).orbits[2::7]),
        ss.transverse(models.dirac_turing(catalog.cycle(7)), [0] * 14),
        ss.transverse(models.consensus(catalog.path(20)), [1] * 20).exponents([0], time=5),
        enclosed(),
        ss.equilibria(ss.Map([x], [x**5 - 3 * x + 1])),
        FixedPoints([], "the time ran out: raise budget="),
        ss.phase_locked(models.kuramoto(catalog.cycle(5), frequencies=[1, 1, 1, 1, sp.Rational(3, 2)])),
        ss.critical_coupling(catalog.cycle(5), 0, [3, 1, -4, 2, 0]),
        ss.critical_coupling(catalog.cycle(4), 0, sp.symbols("w1:5", real=True)),
        blowing_up(),
        ss.sweep(ss.Map([x], [a - x]), {a: [1, 2]}, [0, 1], carry="both", measure=lambda run: wide),
    ]
    typeset(article(*map(latex, results)), tmp_path)
