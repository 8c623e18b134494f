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


def run(*arguments: object) -> None:
    subprocess.run([str(argument) for argument in arguments], check=True, capture_output=True)


def race(
    job: str, peer: str, ours: Callable[[int], object], theirs: Callable[[], object] | None
) -> list[object]:
    """Return a row of the table. ``ours`` takes the thread count, and ``theirs`` is None if absent."""
    seconds = harness.seconds_in_turn({threads: partial(ours, threads) for threads in (1, 2)})
    if theirs is None:
        return [job, seconds[1], seconds[2], f"{peer}: absent", "", ""]
    other = harness.timed(theirs)[0]  # once: it takes most of the time
    return [job, seconds[1], seconds[2], peer, other, f"{other / seconds[1]:.1f}x, {other / seconds[2]:.1f}x"]


def generating(n: int, folder: Path) -> list[object]:
    gengirg = shutil.which("gengirg")

    def ours(threads: int) -> None:
        (folder / "ours.edges").unlink(missing_ok=True)  # a new file, as gengirg's is
        run(COMMAND, "generate", "-n", n, "--seed", 1, "--threads", threads, "-o", folder / "ours.edges")

    theirs = partial(run, gengirg, "-n", n, "-deg", DEGREE, "-edge", 1, "-file", folder / "theirs")
    return race("`girg generate -o g.edges`", "`gengirg -edge 1`", ours, theirs if gengirg else None)


def reading(graph: girg.Graph, path: Path) -> list[object]:
    graph.write(path)
    theirs = None
    if find_spec("networkit"):
        import networkit

        theirs = partial(networkit.readGraph, str(path), networkit.Format.EdgeListSpaceZero)
    ours = partial(run, COMMAND, "convert", path, os.devnull, "--format", "npy", "--threads")
    return race(f"reading `{path.name}`", "NetworKit's `readGraph`", ours, theirs)


def report(quick: bool) -> str:
    """Time writing and reading a text edge list of about 10^7 edges."""
    n = 2_000 if quick else 2_000_000
    graph = girg.GIRG(n, avg_degree=DEGREE).sample(1)
    with tempfile.TemporaryDirectory() as folder:
        rows = [generating(n, Path(folder)), reading(graph, Path(folder, "g.edges"))]
    header = ["Job", "1 thread (s)", "2 threads (s)", "Peer", "Peer (s)", "Speed-up"]
    return (
        f"A GIRG with n = {n:,} and {graph.m:,} edges, in the page cache. Ours is the median of three "
        f"runs of the command; the peers run once, on one thread.\n\n{harness.table(header, rows)}"
    )


if __name__ == "__main__":
    harness.main(report)
