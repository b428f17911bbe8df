import math
import signal
import sys

import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym.topology import bliss


@pytest.fixture
def few_digits():
    """The lowest limit that Python allows, so that a small complex passes it."""
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    yield
    sys.set_int_max_str_digits(before)


@pytest.mark.parametrize(
    ("size", "order"), [(1, math.factorial(320)), (2, 2**320 * math.factorial(320))], ids=["points", "edges"]
)
def test_an_order_may_have_more_digits_than_python_converts(few_digits, monkeypatch, size, order):
    with monkeypatch.context() as patch:
        patch.delattr(sys, "set_int_max_str_digits")
        group = ss.automorphisms(ss.SimplicialComplex([range(size * i, size * (i + 1)) for i in range(320)]))
        assert group.order == order
        assert all("of order about" in text for text in (repr(group), sp.latex(group)))


def test_without_a_second_process_the_user_is_told_to_lift_the_limit(few_digits, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    graph = bliss.ColoredGraph([0] * 320)
    with pytest.raises(ss.LimitError, match=r"set_int_max_str_digits\(0\)"):
        graph.order()
    sys.set_int_max_str_digits(0)
    assert graph.order() == math.factorial(320)


def test_a_vertex_may_have_more_digits_than_python_converts():
    assert ss.SimplicialComplex([[10**5000]]).simplex_names(0) == ("[1" + "0" * 5000 + "]",)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer that sends a signal")
@pytest.mark.parametrize("function", [bliss.ColoredGraph.generators, bliss.ColoredGraph.order])
def test_ctrl_c_inside_igraph_is_a_keyboard_interrupt(function):
    graph = bliss.ColoredGraph([0] * 6000)
    assert graph._graph.vcount() == 6000  # The signal must not come while igraph is still being imported.
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
        with pytest.raises(KeyboardInterrupt):
            function(graph)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
