"""A slice of the campaign, and that its judges reject wrong answers. `python -m tests.campaign` runs it all."""

import math
import random
from collections import Counter
from dataclasses import replace
from itertools import count, islice
from types import SimpleNamespace

import mpmath
import numpy as np
import pytest
import sympy as sp
from campaign import equilibria, flows, formulas, gradients, judge, kinds, systems, trial, values
from campaign.case import Call, Case
from campaign.evaluation import value
from campaign.expressions import f, p, x, y
from campaign.meanings import MEANINGS, Unsure, mp
from campaign.paths import Trace, rough

import simplex_sym as ss
from simplex_sym.expressions.known_functions import KNOWN

ODD = ss.OddFunction("f")
HALF = sp.S.Half


@pytest.fixture(autouse=True)
def _many_digits():
    with mp.workdps(60):
        yield


def line(e):
    return systems.of_map([x], [sp.S(e)])


@pytest.mark.parametrize("kind", [kind for kind in kinds.KINDS if kind != "known/short-budget"])
def test_no_answer_is_wrong_and_not_all_are_refused(kind):
    seeds = (seed for seed in count() if kinds.kind_of(seed) == kind)
    outcomes = [trial.outcome(seed, 5) for seed in islice(seeds, max(5, kinds.KINDS[kind][1] // 5))]
    assert [o for o in outcomes if o.status in trial.FAULTS or o.remark.startswith("the campaign failed")] == []
    least = 0.7 if kind.startswith("symbolic") else 0.2
    assert Counter(o.status for o in outcomes)["answered"] >= least * len(outcomes)


def test_every_known_function_is_drawn_and_so_are_others():
    rng, drawn = random.Random(0), set()
    for function in set(formulas.FUNCTIONS) - {sp.Pow}:
        if any(formulas.formula(rng, sp.Symbol("x"), [function]).has(function) for _ in range(20)):
            drawn.add(function)
    assert set(KNOWN) - drawn == set()
    assert drawn - set(KNOWN) - {sp.Piecewise}


@pytest.mark.parametrize("function", MEANINGS, ids=str)
def test_the_judges_give_a_function_the_value_that_sympy_does(function):
    z = sp.Symbol("z")
    e = formulas.call(random.Random(1), function, z, z)
    for point in (sp.Rational(-7, 5), sp.Rational(-1, 5), sp.Rational(2, 7), sp.Rational(9, 5)):
        if function in (sp.erfinv, sp.erfcinv, sp.jn, sp.yn) and not 0 < point < 1:
            continue  # SymPy has no number for the first two there, and the wrong sign for the others.
        exact = e.subs(z, point)
        expected = complex((exact.rewrite(sp.erfinv) if function is sp.erfcinv else exact).evalf(20))
        assert complex(value(e, {z: value(point, {})})) == pytest.approx(expected)


def test_a_call_prints_as_a_program_that_repeats_it(capsys):
    name = sp.Symbol("lambda", real=True)
    call = line(x).call("{G}([2])[0] + other.subs(name, 3)", other=name / 2 + sp.Rational(1, 3), name=name)
    exec(str(call), {})
    assert capsys.readouterr().out == f"{call()}\n" == "23/6\n"


@pytest.mark.parametrize(
    ("code", "status"),
    [
        ("1 / 0", "raw"),
        ("ss.Proof('', 'undecided', reason='the computation failed with TypeError')", "raw"),
        ("ss.Proof('', 'undecided', reason='too hard')", "refused"),
        ("ss.Map(1, 2)", "refused"),
        ("setattr(context, 'prec', 2)", "wrong"),
        ("1", "answered"),
    ],
)
def test_raw_exceptions_and_changed_precisions_are_faults(code, status):
    with mpmath.workprec(53):
        assert trial.verdict(Case(Call(code, context=mpmath.mp), lambda _: None))[0] == status


def zero(e, variables=(x,), points=()):
    points = [{x: sp.S(point)} for point in points]
    return judge.Claim(None, lambda at: [value(e, at)], [x, p], variables=list(variables), points=points)


@pytest.mark.parametrize(
    ("e", "is_true"),
    [
        (f(x) + f(-x), True),
        (sp.Derivative(sp.sin(x), x, x) + sp.sin(x), True),
        (sp.sqrt(sp.sin(x) ** 2 + sp.cos(x) ** 2 - 1), True),
        (f(2 * x) - 2 * f(x), False),
        (sp.sin(x + p / 10**25) - sp.sin(x), False),
        (sp.sqrt(x**2) - x, False),
        (sp.acot(x) - sp.atan2(1, x) + sp.pi * sp.Heaviside(-x, 1), False),
        (sp.Derivative(sp.Piecewise((0, sp.Eq(x, 0)), (x, True)), x) - 1, True),
        (sp.Derivative(abs(x), x) - 2 * sp.Heaviside(x, 1) + 1, True),
        (sp.log(x**2) - 2 * sp.log(x), True),
    ],
)
def test_the_judge_catches_a_wrong_proof(e, is_true):
    assert (zero(e, points=(0, -1, HALF)).fault_in(ss.Proof("zero", "proved")) is None) == is_true


def test_a_plain_expression_may_pass_through_complex_values():
    assert zero(sp.log(x**2) - 2 * sp.log(x), (), [-1]).fault_in(ss.Proof("zero", "proved"))


def test_the_judge_is_unsure_of_a_claim_with_no_value():
    with pytest.raises(Unsure):
        zero(1 / (f(x) + f(-x))).fault_in(ss.Proof("zero", "proved"))


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({}, None),
        ({"point": {x: sp.S.One, p: sp.S.One}}, "the residual is zero there"),
        ({"point": {x: sp.S.Zero, p: sp.S.One}}, "the residual has no value there"),
        ({"point": {x: sp.S(-2), p: sp.S.One}}, "the residual has no value there"),
        ({"point": {x: sp.S(2), p: -sp.S.One}}, "p breaks its assumptions"),
        ({"point": {x: sp.pi}}, "x is not rational"),
        ({"point": {}}, "a variable has no value"),
        ({"functions": {ODD: sp.Lambda(x, x**2)}}, "f is not odd"),
    ],
)
def test_the_judge_catches_a_wrong_counterexample(change, fault):
    example = ss.prove_equal(ODD(x) / x, p).counterexample
    example = replace(example, **{"point": {x: sp.S(2), p: sp.S.One}, "functions": {ODD: sp.Lambda(x, x**3)}} | change)
    assert judge.fault_of(example, zero(f(x) / sp.sqrt(x) - p)) == fault


@pytest.mark.parametrize(
    ("e", "right"),
    [
        (x * sp.floor(-(x**2)) + x / 2, (0, 0, 1)),
        (x ** (3 * HALF), (0, 1, 0)),
        (x**3 + x / 10**12, (1, 0, 0)),
        (abs(x), None),
        (sp.sqrt(x), None),
        (x * sp.Max(1, 2 / x), None),
    ],
)
def test_the_judge_accepts_only_the_right_inertia(e, right):
    for counts in (1, 0, 0), (0, 1, 0), (0, 0, 1):
        assert (equilibria.fault_in_inertia(line(e), [sp.S.Zero], counts) is None) == (counts == right)


@pytest.mark.parametrize(
    ("listed", "is_right"),
    [
        ([(0, (0, 1, 0)), (-1, (1, 0, 0))], True),
        ([(0, (0, 1, 0))], False),
        ([(0, (0, 1, 0)), (-1, (1, 0, 0)), (1, (1, 0, 0))], False),
        ([(0, (0, 1, 0)), (-2, (1, 0, 0))], False),
        ([(0, (1, 0, 0)), (-1, (1, 0, 0))], False),
    ],
)
def test_the_judge_catches_a_dropped_zero_a_hole_and_a_wrong_slope(listed, is_right):
    found = [SimpleNamespace(zero=[sp.S(z)], point=[-z * HALF, z * HALF], inertia=counts) for z, counts in listed]
    fault = equilibria.fault_in_fixed_points(x, (x**4 - x**2) / (x - 1), [[1, 0], [1, 0, -1]], found)
    assert (fault is None) == is_right


@pytest.mark.parametrize(
    ("rhs", "is_exact"),
    [
        ([x / (x**2 + y**2), y / (x**2 + y**2)], True),
        ([sp.sign(x - y), -sp.sign(x - y)], True),
        ([-y / (x**2 + y**2), x / (x**2 + y**2) + y**2], False),
        ([sp.sign(y), sp.S.Zero], False),
    ],
)
def test_the_judge_finds_circulation(rhs, is_exact):
    assert (gradients.circulation_in(systems.of_map([x, y], rhs), [0, 0]) is None) == is_exact


@pytest.mark.parametrize(
    ("e", "V", "is_right"),
    [
        (sp.sign(x), abs(x), True),
        (sp.sign(x), abs(x) + sp.Heaviside(x), False),
        (1 / x, sp.log(x**2) / 2 + sp.Heaviside(x), True),
        (1 / x, sp.log(x), False),
        (sp.exp(x) / x**2, sp.Integral(sp.exp(y) / y**2, (y, sp.sign(x), x)), True),
        (sp.exp(x) / x**2, sp.Integral(sp.exp(y) / y**2, (y, 1, x)), False),
    ],
)
def test_the_judge_catches_a_potential_that_jumps_or_diverges(e, V, is_right):
    points = [[-1.3], [-0.4], [0.6], [1.7]]
    fault = gradients.fault_in_potential(line(e), points, lambda k: rough(V, {x: points[k][0]}, Trace()))
    assert (fault is None) == is_right


def test_a_cell_with_no_coface_takes_no_part_in_the_judges_field():
    G, point = systems.of_field(([(1, 2), (3,)], 1, "down"), x, [1 / x]), [sp.S(4)]
    assert values.fault_in_exact_value(G, point, [HALF]) is None
    assert values.fault_in_exact_value(G, point, [sp.nan])
    assert values.fault_in_exact_value(G, point, [-HALF])


@pytest.mark.parametrize(
    ("fault_at", "e", "point", "right", "wrong"),
    [
        (values.fault_in_floats, sp.factorial(x), -0.5, [math.sqrt(math.pi)], [0]),
        (values.fault_in_floats, sp.sign(x), 0.0, [0], [math.nan]),
        (values.fault_in_floats, sp.Ci(x), -1.0, [math.nan], [0.3374]),
        (values.fault_in_jacobian, sp.Piecewise((0, sp.Eq(x, 0)), (x, True)), 0.0, [[1]], [[0]]),
    ],
)
def test_the_judge_catches_a_wrong_float(fault_at, e, point, right, wrong):
    assert fault_at(line(e), [point], np.array(right)) is None
    assert fault_at(line(e), [point], np.array(wrong))


@pytest.mark.parametrize(
    ("e", "end", "fault"),
    [
        (-x, math.exp(-2), None),
        (-x, 0.135, "it reaches 0.135 only"),
        (-x, 0.136, "it has passed 0.136"),
        (-x, -0.1, "it passes a point at which the field turns back"),
        (-x, 2, "it runs the wrong way"),
        (1 / sp.cos(x) ** 2, 3, "it runs through a pole"),
        (-1 - sp.sqrt(x), -1, "it runs out of the real domain"),
        (sp.sqrt(-x), 1, "it starts outside the real domain"),
    ],
)
def test_the_judge_catches_a_wrong_trajectory(e, end, fault):
    found = flows.fault_in_flow(lambda s, trace: rough(e, {x: s}, trace), 1.0, 2, end, 1e-5)
    assert found is None if fault is None else found.startswith(fault)


def test_the_judge_of_linear_flows_sees_the_digits_beyond_a_float():
    assert flows.fault_in_linear_flow(line(2 * x), [1], [+mp.e], 1e-18) is None
    assert flows.fault_in_linear_flow(line(2 * x), [1], [math.e], 1e-18)
