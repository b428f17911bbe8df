import multiprocessing
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
import threadpoolctl

import simplex_sym as ss

f, g = ss.OddFunction("f"), ss.OddFunction("g")
G = ss.VectorField(ss.catalog.icosahedron(), 1, down=f, up=g)


class Watched(Executor):
    """Passes tasks on to a real executor, and tells `before` the number of each."""

    def __init__(self, executor, before=lambda number: None):
        self.executor, self.before, self.futures = executor, before, []

    def submit(self, *task):
        self.before(len(self.futures))
        self.futures.append(self.executor.submit(*task))
        return self.futures[-1]


@pytest.fixture(scope="module")
def expected():
    return ss.invariant_subspaces(G)


@pytest.fixture(scope="module")
def client():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    # Dask asks a lost worker for its results for this long, by default 30 seconds, before it computes them again.
    patience = pytest.importorskip("dask").config.set({"distributed.comm.timeouts.connect": "10s"})
    with patience, distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        yield client


@pytest.mark.parametrize(
    "pool", [lambda: ThreadPoolExecutor(3), lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))]
)
def test_a_pool_finds_the_same_lattice_from_many_tasks(pool, expected):
    with pool() as executor:
        watched = Watched(executor)
        lattice = ss.invariant_subspaces(G, executor=watched)
    assert (lattice, lattice.complete) == (expected, True)
    assert len(watched.futures) > 10


class Failing(Executor):
    """Runs each task at once, but reports an error in place of the results whose numbers are `lost`."""

    def __init__(self, lost):
        self.lost, self.submitted = lost, 0

    def submit(self, function, *arguments):
        future = Future()
        if self.submitted in self.lost:
            future.set_exception(ValueError("the result was lost"))
        else:
            future.set_result(function(*arguments))
        self.submitted += 1
        return future


def test_a_task_whose_result_is_lost_runs_again(expected):
    lattice = ss.invariant_subspaces(G, executor=Failing({0, 1, 5, 12}))
    assert (lattice, lattice.complete) == (expected, True)


def test_a_task_that_always_fails_ends_the_search_with_its_error():
    executor = Failing(range(1000))
    with pytest.raises(ValueError, match="was lost"):
        ss.invariant_subspaces(G, executor=executor)
    assert executor.submitted == 3


def test_an_executor_is_used_even_for_one_simplex():
    with ThreadPoolExecutor(1) as executor:
        watched = Watched(executor)
        assert len(ss.invariant_subspaces(ss.VectorField(ss.catalog.simplex(0), 0), executor=watched)) == 2
    assert watched.futures


def test_a_timeout_leaves_the_executor_free():
    vast = ss.VectorField(ss.catalog.complete_graph(30), 0, up=f)
    with ThreadPoolExecutor(2) as executor:
        lattice = ss.invariant_subspaces(vast, timeout=0.5, executor=executor)
        assert lattice.stopped_by == "timeout"
        assert executor.submit(len, "free").result(timeout=60) == 4


def test_the_search_gives_blas_its_threads_back():
    with threadpoolctl.threadpool_limits(2, user_api="blas"):
        before = threadpoolctl.threadpool_info()
        with ThreadPoolExecutor(3) as executor:
            ss.invariant_subspaces(G, timeout=0.1, executor=executor)
        assert all(library in threadpoolctl.threadpool_info() for library in before)


def test_a_timeout_holds_when_no_task_ever_runs():
    release = threading.Event()
    with ThreadPoolExecutor(1) as executor:
        executor.submit(release.wait, 60)
        watched = Watched(executor)
        lattice = ss.invariant_subspaces(G, timeout=0.5, executor=watched)
        release.set()
    assert lattice.stopped_by == "timeout"
    assert all(future.cancelled() for future in watched.futures)


def test_a_dask_cluster_finds_the_same_lattice_from_many_tasks(client, expected):
    watched = Watched(client.get_executor())
    lattice = ss.invariant_subspaces(G, executor=watched)
    assert (lattice, lattice.complete) == (expected, True)
    assert len(watched.futures) > 10
    assert all(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def test_a_dask_cluster_finds_it_again_when_a_worker_is_lost_in_mid_search(client, expected):
    cluster = client.cluster

    def kill_a_worker(number):
        if number == 12:
            nanny = cluster.workers[0]
            cluster.sync(nanny.close, reason="stopped by the test")

    watched = Watched(client.get_executor(), kill_a_worker)
    lattice = ss.invariant_subspaces(G, executor=watched)
    assert (lattice, lattice.complete) == (expected, True)
    assert len(watched.futures) > 20
    assert len(client.nthreads()) == 1
