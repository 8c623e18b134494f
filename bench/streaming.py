"""Sections on streams and shards: graphs beyond memory, and beyond one machine."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from harness import medians_in_turn, number, table
from worker import fresh_worker, peak_megabytes
from workloads import Row, Settings, per_edge, sample_cost, scientific

import girg

SHARD_SECONDS = 8.0  # a slower shard is cut short, and its line says so
ESTIMATED_EDGES = 1e13


@dataclass(frozen=True)
class Streamed:
    """What streaming a shard to a checksum took."""

    edges: int
    checksum: int
    seconds: float
    megabytes: float
    finished: bool


def billion(settings: Settings) -> str:
    """Stream a billion edges to a checksum on all cores."""
    rows = [Row(200_000_000, dim=dim, temperature=t) for t in (0, 0.5) for dim in (1, 2)]
    lines = []
    for row in settings.sized(*rows[: 1 if settings.quick else None]):
        with fresh_worker() as worker:
            run = worker.call(_stream, row, (0, 1), None, math.inf)
        lines.append([row, run.edges, run.seconds, run.megabytes, f"`{run.checksum:016x}`"])
    threads = girg.info()["threads"]
    return table([f"{threads} threads", "edges", "seconds", "peak MB", "checksum"], lines)


def shards(settings: Settings) -> str:
    """Stream one shard of a graph with 10^12 vertices, and extrapolate to 10^13 edges."""
    count = 10_000_000 if settings.quick else 100_000
    cases = [(1, 0), (1, 0.5), (1, 0.9), (2, 0), (2, 0.5), (3, 0)]
    measured, estimated = [], []
    for dim, temperature in cases[: 1 if settings.quick else None]:
        row = Row(10**12, dim=dim, temperature=temperature)
        with fresh_worker() as worker:
            run = worker.call(_stream, row, (count // 3, count), 1, SHARD_SECONDS)
        (small,) = settings.sized(replace(row, n=2_000_000))
        in_memory = medians_in_turn({0: partial(sample_cost, small)}, settings.repeats, 1)[0]
        cost = per_edge(run.seconds, run.edges)
        edges = f"{run.edges:,}" + ("" if run.finished else " (cut short)")
        ratio = f"{number(cost / in_memory)}x"
        measured.append([row.family(), edges, run.seconds, run.megabytes, cost, in_memory, ratio])
        hours = cost * ESTIMATED_EDGES / 3600e9
        estimated.append([row.family(), hours, 60 * hours / 1000])

    header = [f"One shard of {count:,}, n 1e12, one thread", "edges", "seconds", "peak MB"]
    header += ["ns per edge", f"in memory, n {scientific(small.n)}", "ratio"]
    return "\n\n".join(
        [
            table(header, measured),
            table(["**Estimate** for 10^13 edges", "core-hours", "minutes on 1,000 cores"], estimated),
        ]
    )


def balance(settings: Settings) -> str:
    """Count the edges of each of 64 shards, where hubs make that hardest."""
    row = Row(10_000_000, ple=2.1)
    lines = []
    for case in settings.sized(row, replace(row, dim=2), replace(row, hyperbolic=True)):
        model = case.model()
        sizes = np.array([sum(map(len, model.stream(1, shard=(i, 64)))) for i in range(64)])
        lines.append([case, round(sizes.mean()), f"{sizes.max() / sizes.mean():.3f}"])
    return table(["64 shards", "mean edges", "largest / mean"], lines)


def _stream(row: Row, shard: tuple[int, int], threads: int | None, limit: float) -> Streamed:
    """Sum the ids of a shard's edges, for `limit` seconds at most."""
    girg.info()  # loads the library
    start = time.perf_counter()
    edges, checksum, finished = 0, 0, True
    for chunk in row.model().stream(1, shard=shard, threads=threads):
        edges += len(chunk)
        checksum += int(chunk.view(np.uint64).sum())
        if time.perf_counter() - start > limit:
            finished = False
            break
    seconds = time.perf_counter() - start
    return Streamed(edges, checksum % 2**64, seconds, peak_megabytes(), finished)
