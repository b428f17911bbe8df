import contextlib
import itertools
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import flint
import mpmath
import pytest
import sympy as sp
from sympy.core.parameters import global_parameters
from sympy.integrals import manualintegrate, meijerint

import simplex_sym as ss
from simplex_sym import limits
from simplex_sym.budget import OutOfSteps, checkpoint, in_time, interruptible, out_of_time, within
from simplex_sym.errors import SimplexSymError
from simplex_sym.guard import guarded
from simplex_sym.proofs import antiderivatives

x, y = sp.symbols("x y", real=True)


def endless():
    for _ in itertools.count():
        with contextlib.suppress(Exception):
            checkpoint()


def endless_in_sympy():
    for k in itertools.count():
        sp.Abs(x - sp.erf(k)) + sp.gamma(sp.sqrt(k))


def settings():
    return mpmath.mp.prec, flint.ctx.prec, dict(vars(global_parameters)), sys.gettrace()


@pytest.mark.parametrize("budget", [1e-9, 0.01])
@pytest.mark.parametrize("work", [endless, lambda: interruptible(endless_in_sympy)])
def test_endless_work_is_stopped(work, budget):
    assert within(budget, work) is None


@pytest.mark.parametrize("budget", [None, 30, sp.Integer(30), float("inf"), 10**400])
def test_quick_work_is_returned(budget):
    assert within(budget, lambda: 7) == 7


def test_the_default_is_the_limit():
    limits.proof_seconds = 0.01
    assert within(None, endless) is None
    assert "0.01 seconds" in out_of_time(None)
    with pytest.raises(ss.UndecidedError, match=r"the sum was not decided in 0\.01 seconds"):
        in_time("the sum", endless)


def test_errors_pass_through():
    with pytest.raises(ZeroDivisionError):
        within(30, lambda: 1 / 0)


def test_each_of_two_nested_budgets_stops_its_own_work():
    assert within(0.01, lambda: [within(60, endless)]) is None
    assert within(60, lambda: [within(0.01, endless), checkpoint()]) == [None, None]


def test_a_budget_holds_in_any_thread_and_stops_no_other():
    with ThreadPoolExecutor(3) as pool:
        jobs = [(0.01, endless), (60, lambda: len([checkpoint() for _ in range(300_000)])), (0.02, endless)]
        assert list(pool.map(lambda job: within(*job), jobs)) == [None, 300_000, None]


@pytest.mark.parametrize("budget", [0, -1, float("nan"), "5", True])
def test_a_bad_budget_is_refused(budget):
    with pytest.raises(SimplexSymError, match="positive number of seconds"):
        within(budget, lambda: 1)


def test_steps_run_out_with_no_clock():
    with pytest.raises(OutOfSteps):
        interruptible(endless_in_sympy, 5000)


def test_an_import_is_not_left_half_done(tmp_path, monkeypatch):
    (tmp_path / "slow_module.py").write_text("import sympy\nfor k in range(2000): sympy.sqrt(k)\nDONE = True\n")
    monkeypatch.syspath_prepend(tmp_path)

    def work():
        __import__("slow_module")
        for k in itertools.count():
            sp.sqrt(k)

    with pytest.raises(OutOfSteps):
        interruptible(work, 10)
    assert sys.modules.pop("slow_module").DONE


@pytest.mark.filterwarnings("error")
def test_being_stopped_at_any_step_changes_no_setting():
    before = settings()
    for steps in range(100, 12_000, 101):
        sp.core.cache.clear_cache()
        with pytest.raises(OutOfSteps):
            interruptible(endless_in_sympy, steps)
        assert settings() == before


def test_ctrl_c_puts_the_settings_back():
    @guarded
    def interrupted():
        mpmath.mp.prec, flint.ctx.prec, global_parameters.evaluate = 2, 7, False
        raise KeyboardInterrupt

    before = settings()
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert settings() == before


def test_a_stopped_integrator_leaves_no_table_half_filled(monkeypatch):
    whole = {}
    meijerint._create_lookup_table(whole)
    for steps in (20_000 * 3**k // 2**k for k in range(9)):
        monkeypatch.setattr(meijerint, "_lookup_table", None)
        monkeypatch.setattr(antiderivatives, "_MOST_CALLS", steps)
        sp.core.cache.clear_cache()
        antiderivatives.formula(sp.exp(-(x**2)) / (1 + x**2), x)
        assert sum(map(len, (meijerint._lookup_table or whole).values())) == sum(map(len, whole.values()))
        assert None not in getattr(manualintegrate, "_integral_cache", {}).values()


def test_threads_get_the_same_answers_and_change_no_precision():
    fields = [ss.Map([x, y], [sp.sin(k) * x + y, sp.Abs(y - sp.erf(k)) * y]) for k in range(1, 25)]

    def count(k):
        return ss.inertia(fields[k - 1], [0, 0])

    before, interval = settings(), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            counts = list(pool.map(count, range(1, 25)))
    finally:
        sys.setswitchinterval(interval)
    assert counts == [(2, 0, 0) if mpmath.sin(k) > 0 else (1, 0, 1) for k in range(1, 25)]
    assert settings() == before


def test_a_short_limit_does_not_change_a_fields_classes():
    limits.proof_seconds = 1e-9
    G = ss.VectorField(ss.catalog.path(3), 0, up=[lambda u: sp.sin(2 * u), lambda u: 2 * sp.sin(u) * sp.cos(u)])
    assert len(G.up.classes) == 1


def test_proofs_need_no_thread():
    script = """
import _thread, threading
def refuse(*arguments): raise RuntimeError("can't start new thread")
threading.Thread.start = _thread.start_new_thread = refuse
import simplex_sym as ss
print(ss.verify(ss.catalog.path(2)).ok, ss.verify(ss.catalog.diamond(), budget=1e-9).ok)
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "True False\n"
