import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import mpmath
import sympy as sp

import simplex_sym as ss

x = sp.Symbol("x", real=True)


def views(digits):
    G = ss.VectorField(ss.catalog.path(3), 1, down=lambda u: -sp.pi * sp.sin(u))
    run = ss.simulate(G, [1, sp.E], [0, 0.3], digits=digits)
    return [*run.times, *run.states[-1], *run[2, 1], *run.potential(), *run.parts().down.states[-1]]


def test_threads_get_the_same_ordinary_numbers_as_one_does():
    precisions = [10, 30, 15, 40]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(views, precisions))
    assert together == list(map(views, precisions))
    assert {type(number) for numbers in together for number in numbers} == {mpmath.mpf}
    assert mpmath.mp.prec == 53


def test_the_global_precision_is_never_set(monkeypatch):
    kind, settings = type(mpmath.mp), []
    for name in ("prec", "dps"):
        old = getattr(kind, name)

        def noted(context, value, old=old):
            settings.append(context is mpmath.mp)
            old.fset(context, value)

        monkeypatch.setattr(kind, name, property(old.fget, noted))
    ss.simulate(ss.Map([x], [sp.pi * sp.erf(x)]), [1], [0, 0.1], digits=30)
    assert settings
    assert not any(settings)


def test_a_platform_without_threads_gets_no_error_and_no_warning():
    program = """
import threading
def start(self):
    raise RuntimeError("can't start new thread")
threading.Thread.start = start
import simplex_sym as ss
G = ss.VectorField(ss.catalog.path(2), 0, up=lambda u: -u)
print([float(ss.simulate(G, [0, 2], [0, 1], digits=digits).potential()[0]) for digits in (None, 10)])
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert (done.stdout.strip(), done.stderr) == ("[-2.0, -2.0]", "")
