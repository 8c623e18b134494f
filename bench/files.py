"""Generating a text edge list against gengirg, and reading it against NetworKit."""

from __future__ import annotations

import os
import shutil
import subprocess
import sysconfig
import tempfile
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import harness

import girg

DEGREE = 10
COMMAND = shutil.which("girg", path=sysconfig.get_path("scripts")) or "girg"


def run(*arguments: object, threads: int = 1) -> None:
    # GOMAXPROCS keeps the writer from running on a second core beside the one sampling thread.
    limits = dict.fromkeys(("GIRG_NUM_THREADS", "GOMAXPROCS", "OMP_NUM_THREADS"), str(threads))
    subprocess.run(list(map(str, arguments)), check=True, capture_output=True, env=os.environ | limits)


def race(
    job: str, peer: str, ours: Callable[[int], object], theirs: Callable[[], object] | None
) -> list[object]:
    """Return a row of the table. ``ours`` takes the thread count, and ``theirs`` is None if absent."""
    calls: dict[int | str, Callable[[], object]] = {threads: partial(ours, threads) for threads in (1, 2)}
    seconds = harness.seconds_in_turn(calls | ({peer: theirs} if theirs else {}))
    if theirs is None:
        return [job, seconds[1], seconds[2], f"{peer}: absent", "", ""]
    other = seconds[peer]
    return [job, seconds[1], seconds[2], peer, other, f"{other / seconds[1]:.1f}x, {other / seconds[2]:.1f}x"]


def generating(n: int, folder: Path) -> list[object]:
    gengirg = shutil.which("gengirg")

    def ours(threads: int) -> None:
        (folder / "ours.edges").unlink(missing_ok=True)  # a new file, as gengirg's is
        run(COMMAND, "generate", "-n", n, "--seed", 1, "-o", folder / "ours.edges", threads=threads)

    theirs = partial(run, gengirg, "-n", n, "-deg", DEGREE, "-edge", 1, "-file", folder / "theirs")
    return race("`girg generate -o g.edges`", "`gengirg -edge 1`", ours, theirs if gengirg else None)


def reading(graph: girg.Graph, path: Path) -> list[object]:
    graph.write(path)
    theirs = None
    if find_spec("networkit"):
        import networkit

        theirs = partial(networkit.readGraph, str(path), networkit.Format.EdgeListSpaceZero)

    def ours(threads: int) -> None:
        run(COMMAND, "convert", path, os.devnull, "--format", "npy", threads=threads)

    return race(f"reading `{path.name}`", "NetworKit's `readGraph`", ours, theirs)


def report(quick: bool) -> str:
    """Time writing and reading a text edge list of about 10^7 edges."""
    n = 2_000 if quick else 2_000_000
    graph = girg.GIRG(n, avg_degree=DEGREE).sample(1)
    with tempfile.TemporaryDirectory() as folder:
        rows = [generating(n, Path(folder)), reading(graph, Path(folder, "g.edges"))]
    header = ["Job", "1 thread (s)", "2 threads (s)", "Peer", "Peer (s)", "Speed-up"]
    return (
        f"A GIRG with n = {n:,} and {graph.m:,} edges, in the page cache. Medians of three runs in turn; "
        f"the peers use one thread.\n\n{harness.table(header, rows)}"
    )


if __name__ == "__main__":
    harness.main(report)
