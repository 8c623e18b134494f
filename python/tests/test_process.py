"""Living in a process with threads, signals and fork(), and leaving nothing behind."""

import io
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import girg
from girg import _progress
from support import assert_same_graph, run_python

# Hours of work in little memory: a test that fails to cancel it cannot pass by waiting.
ENDLESS = girg.GIRG(10**6, dim=32, avg_degree=1, ple=25, temperature=0.5)


class StopError(Exception):
    pass


def stop(_fraction):
    raise StopError


def test_importing_loads_neither_go_nor_an_optional_package():
    run_python("""
        import sys, girg
        assert "libgirg" not in open("/proc/self/maps").read()
        assert not {"networkit", "networkx", "igraph", "scipy", "matplotlib", "dask"} & set(sys.modules)
    """)


def test_the_vector_path_can_be_capped_before_the_first_call():
    code = "import os, girg; os.environ['GIRG_SIMD'] = 'off'; print(girg.info()['simd'])"
    assert run_python(code) == "off\n"


def test_many_threads_share_a_model_and_a_graph():
    model = girg.HRG(3000, temperature=0.3)
    g = model.sample(0)

    def work(seed):
        with pytest.raises(ValueError, match=str(10**6 + seed)):  # each thread gets its own message
            g.shortest_path(0, 10**6 + seed)
        return model.sample(seed), g.distances([(0, seed), (seed, 99)]).tolist()

    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(work, range(40)))
    for seed, (sample, hops) in enumerate(results):
        expected_sample, expected_hops = work(seed)
        assert_same_graph(sample, expected_sample)
        assert hops == expected_hops


@pytest.mark.parametrize("n", [100, 500_000])
def test_a_progress_function_runs_on_the_calling_thread_and_ends_at_one(n):
    calls = []
    girg.GIRG(n).sample(1, progress=lambda fraction: calls.append((fraction, threading.get_ident())))
    fractions, threads = zip(*calls, strict=True)
    assert list(fractions) == sorted(fractions)
    assert (fractions[-1], set(threads)) == (1, {threading.get_ident()})


def test_the_gil_is_released_and_an_exception_from_the_progress_function_cancels():
    with pytest.raises(StopError):
        ENDLESS.sample(1, progress=stop)


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("progress", "stream", "delay", "shown"),
    [
        (True, io.StringIO, 1e9, True),
        (False, Terminal, 0, False),
        (None, Terminal, 0, True),
        (None, Terminal, 1e9, False),
        (None, io.StringIO, 0, False),
    ],
)
def test_when_a_bar_shows(progress, stream, delay, shown, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(_progress, "_DELAY_SECONDS", delay)
    monkeypatch.setattr("girg._jobs._POLL_SECONDS", 1e-4)
    girg.GIRG(1_000_000).sample(1, progress=progress)
    assert ("sampling" in sys.stderr.getvalue()) == shown
    assert ("100%" in sys.stderr.getvalue()) or not progress


def test_ctrl_c_ends_every_long_call(tmp_path):
    (tmp_path / "old.edges").write_text("0 1\n")
    os.mkfifo(tmp_path / "silent")
    run_python(
        f"""
        import os, signal, threading, time
        import numpy as np, girg

        def interrupt():
            while not any(thread.name == "girg" for thread in threading.enumerate()):
                time.sleep(0.001)
            time.sleep(0.03)
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        model = girg.{ENDLESS}
        stream = model.stream(1)
        path = girg.Graph(200_001, np.arange(200_000)[:, None] + [0, 1])
        path.shortest_path(0, 1)
        far_pairs = np.tile([0, 200_000], (10**6, 1))
        for call in (
            model.sample,
            lambda: list(stream),
            lambda: model.write("old.edges", 1),
            lambda: path.distances(far_pairs),
            lambda: girg.read("silent"),
        ):
            while threading.active_count() > 1:  # never ends if the last call was left running
                time.sleep(0.001)
            threading.Thread(target=interrupt).start()
            try:
                call()
            except KeyboardInterrupt:
                continue
            raise AssertionError(call)

        try:
            next(stream)
        except RuntimeError:  # and not StopIteration, which would pass a part off as the whole
            assert girg.GIRG(5000).sample(1).m > 0
        else:
            raise AssertionError("the stream went on")
        """,
        cwd=tmp_path,
    )
    assert sorted(os.listdir(tmp_path)) == ["old.edges", "silent"]
    assert (tmp_path / "old.edges").read_text() == "0 1\n"


def test_a_forked_pool_after_the_parent_has_sampled():
    run_python("""
        import multiprocessing, numpy as np, girg

        model = girg.GIRG(weights=np.linspace(1, 9, 40_000))
        g, f = model.sample(1), girg.BooleanDistance("min(0, 1)")

        def work(seed):
            inherited = g.distances([(0, seed)]).tolist(), f.volume(0.1)
            return model.sample(seed), inherited

        expected = [work(seed) for seed in range(3)]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            for (a, a_facts), (b, b_facts) in zip(expected, pool.map(work, range(3)), strict=True):
                assert np.array_equal(a.edges, b.edges) and a.model == b.model and a_facts == b_facts
    """)


def test_forking_while_another_thread_samples_and_in_nested_children():
    run_python("""
        import gc, os, threading, traceback, girg

        model = girg.HRG(10_000)
        m = model.sample(1).m
        large = girg.GIRG(40_000).sample(1)
        index, moving = girg.HyperbolicIndex([1], [1]), girg.DynamicHRG(girg.HRG(100))
        compressed, stream = model.sample(1).compress(), model.stream(1)

        def fork(work):
            pid = os.fork()
            if pid == 0:
                try:
                    work()
                except BaseException:
                    traceback.print_exc()
                    os._exit(1)
                os._exit(0)
            assert os.waitpid(pid, 0)[1] == 0

        def child(depth):
            global large, index
            assert model.sample(1).m == m
            if depth:
                return fork(lambda: child(depth - 1))
            for call in (index.__len__, moving.step, compressed.decompress, stream.__next__):
                try:
                    call()
                except RuntimeError as error:
                    assert "fork" in str(error)
                else:
                    raise AssertionError(call)
            large = index = None  # frees what the parent's runtime made
            gc.collect()

        def keep_sampling():
            while not done:
                assert model.sample(1).m == m

        done = False
        busy = threading.Thread(target=keep_sampling, daemon=True)
        busy.start()
        for depth in [0] * 15 + [4]:
            fork(lambda: child(depth))
        assert busy.is_alive()
        done = True
        busy.join()
        assert len(index) == 1 and sum(map(len, stream)) == m
    """)


def test_exit_is_quiet_with_work_under_way():
    output = run_python(f"""
        import atexit, os, threading, girg
        os.dup2(1, 2)
        kept = girg.GIRG(100_000).sample(1), girg.GIRG(10**6).stream(1), girg.HyperbolicIndex([1], [1])
        threading.Thread(target=girg.{ENDLESS}.sample, daemon=True).start()
        atexit.register(lambda: print(girg.GIRG(5000).sample(1).n))
    """)
    assert output == "5000\n"


GROWTH = """
import contextlib, gc, os, girg

def usage():
    gc.collect()
    with open("/proc/self/statm") as statm:
        megabytes = int(statm.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") >> 20
    return megabytes, len(os.listdir("/proc/self/task")), len(os.listdir("/proc/self/fd"))

def sample_small(seed, model=girg.GIRG(5, constant=1)):
    model.sample(seed)

def hold_large_arrays(seed):
    girg.GIRG(weights=[1] * 40_000).sample(seed).csr()

def drop_stream(seed, model=girg.GIRG(10**6)):
    next(model.stream(seed))

def cancel(seed, model=girg.GIRG(100_000)):
    girg._jobs._POLL_SECONDS = 1e-4
    with contextlib.suppress(ZeroDivisionError):
        model.sample(seed, progress=lambda fraction: 1 / 0)

with contextlib.suppress(MemoryError):
    girg.GIRG(10**12).sample()  # reads the limits, for which Go opens its poller, once
for seed in range(max(5, {times} // 20)):
    {work}(seed)
before = usage()
for seed in range({times}):
    {work}(seed)
print(*(after - earlier for after, earlier in zip(usage(), before)))
"""


# Go's runtime keeps some freed memory, and now and then starts a thread. Each bound is far below what losing
# one handle or one array a round would cost.
@pytest.mark.parametrize(
    ("work", "times", "slack_megabytes"),
    [
        ("sample_small", 100_000, 8),
        ("hold_large_arrays", 40, 20),
        ("drop_stream", 40, 30),
        ("cancel", 1000, 30),
    ],
)
def test_nothing_grows(work, times, slack_megabytes):
    megabytes, threads, descriptors = map(int, run_python(GROWTH.format(work=work, times=times)).split())
    assert megabytes < slack_megabytes
    assert threads <= 4
    assert descriptors == 0
