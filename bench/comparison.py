"""Sections that run us and the peers in turn, on one thread."""

from __future__ import annotations

import statistics
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
import peers
from harness import number, table, timed
from worker import Worker, fresh_worker
from workloads import MAIN_ROWS, Row, Settings, arrays_of, per_edge, sample_cost, scientific

import girg

ABSENT = "absent"
PACKAGES = (peers.NETWORKIT, peers.KAGEN, peers.GIRG_SAMPLING)
VECTOR_PATHS = {"avx512": "AVX-512", "avx2": "AVX2", "off": "portable"}  # widest first

Costs = dict[str, float]
Measurements = dict[str, Callable[[], float]]


def speed(settings: Settings) -> str:
    """Time the main rows: us on each vector path, every peer, and the array-fill limit."""
    paths = list(VECTOR_PATHS)
    paths = paths[paths.index(str(girg.info()["simd"])) :]
    with ExitStack() as stack:
        workers = {path: stack.enter_context(fresh_worker(GIRG_SIMD=path)) for path in paths}
        for package in PACKAGES:
            if peers.version(package.name):
                workers[package.name] = stack.enter_context(fresh_worker(OMP_NUM_THREADS="1"))
        for path in paths:
            workers[path].call(sample_cost, Row(1000))  # loads the library
        results = {}
        for row in settings.cases(*MAIN_ROWS):
            costs = settings.in_turn(_main_measurements(row, workers), row)
            results[row] = costs | {"girg": costs[paths[0]]}
    if settings.images:
        _plot(results, settings.images / "speed.png")

    versions = ", ".join(f"{p.name} {peers.version(p.name) or ABSENT}" for p in PACKAGES)
    against_peers = table(
        ["ns per edge", "girg", "girgs", "girgs / girg", *(p.name for p in PACKAGES), "fill"],
        (
            [
                *_against_girgs(row, costs),
                *(_package_cell(package, row, costs) for package in PACKAGES),
                costs["fill"],
            ]
            for row, costs in results.items()
        ),
    )
    by_path = table(
        ["ns per edge", *VECTOR_PATHS.values(), "AVX2 / AVX-512", "girgs / portable"],
        (
            [
                row,
                *(costs.get(path, ABSENT) for path in VECTOR_PATHS),
                _ratio(costs, "avx2", "avx512"),
                _ratio(costs, "girgs", "off"),
            ]
            for row, costs in results.items()
        ),
    )
    return f"{against_peers}\n\nPackages: {versions}. By vector path, in the same run:\n\n{by_path}"


def dimensions(settings: Settings) -> str:
    """Time four and five dimensions against girgs."""
    rows = Row(300_000, dim=4), Row(200_000, dim=5), Row(50_000, dim=4, temperature=0.5)
    lines = []
    for row in settings.cases(*rows, Row(30_000, dim=5, temperature=0.5)):
        costs = settings.in_turn({"girg": partial(sample_cost, row), **_girgs(row)}, row)
        lines.append(_against_girgs(row, costs))
    return table(["ns per edge", "girg", "girgs", "girgs / girg"], lines)


def supplied(settings: Settings) -> str:
    """Time supplied coordinates, uniform and clustered, against girgs' edge phase."""
    uniform = []
    for row in settings.cases(
        Row(1_000_000),
        Row(1_000_000, dim=2),
        Row(1_000_000, temperature=0.5),
        Row(1_000_000, hyperbolic=True),
    ):
        ours = _supplied_measurements(row, row.model().sample(1))
        costs = settings.in_turn(ours | _girgs(row, edge_phase_only=True), row)
        uniform.append([*_against_girgs(row, costs), costs["calibrated"]])

    rows = Row(200_000), Row(200_000, dim=2), Row(200_000, temperature=0.5)
    with fresh_worker(OMP_NUM_THREADS="1") as worker:
        clustered = [_clustered_line(row, worker, settings) for row in settings.cases(*rows)]

    last = ["ratio", "girg, calibrating too"]
    return "\n\n".join(
        [
            table(["Uniform, ns per edge", "girg", "girgs' edge phase", *last], uniform),
            table(["Ten clusters, ns per edge", "girg", "girgs, scaled", *last], clustered),
        ]
    )


def _clustered_line(row: Row, worker: Worker, settings: Settings) -> list[object]:
    def binding(graph: girg.Graph) -> Callable[[], float]:
        given = small, graph.weights, graph.positions, graph.constant
        return partial(worker.call, peers.girg_sampling_supplied_cost, *given)

    small = replace(row, n=max(row.n // 100, 100))  # clusters cost the binding up to a millisecond an edge
    measurements = _supplied_measurements(row, _clustered(row))
    if peers.version(peers.GIRG_SAMPLING.name):
        measurements |= {"binding": binding(_clustered(small)), "uniform": binding(small.model().sample(1))}
        measurements |= _girgs(row, edge_phase_only=True)
    costs = settings.in_turn(measurements, row)
    if "girgs" in costs:
        # The binding is several times slower than a native build, so it only gives the slowdown.
        costs["girgs"] *= costs["binding"] / costs["uniform"]
    return [*_against_girgs(row, costs), costs["calibrated"]]


def to_networkit(settings: Settings) -> str:
    """Time the way from parameters to a networkit.Graph, against NetworKit's own generator."""
    if not peers.version(peers.NETWORKIT.name):
        return f"NetworKit is {ABSENT}."
    rows = Row(1_000_000, hyperbolic=True), Row(20_000, hyperbolic=True, temperature=0.5)
    lines = []
    for row in settings.cases(*rows):
        shares: list[float] = []
        measurements: Measurements = {
            "girg": partial(_through_networkit, row, shares),
            "networkit": partial(peers.networkit_cost, row),
        }
        costs = settings.in_turn(measurements, row)
        ratio, share = _ratio(costs, "networkit", "girg"), statistics.median(shares)
        lines.append([row, costs["girg"], costs["networkit"], ratio, f"{share:.0%}"])
    header = ["girg.networkit", "NetworKit", "ratio", "share of ours inside NetworKit"]
    return table(["ns per edge", *header], lines)


def _through_networkit(row: Row, shares: list[float]) -> float:
    """Return ns per edge, and note the share of the time that passed inside NetworKit."""
    import networkit as nk

    from girg import _to_networkit
    from girg.networkit import HyperbolicGenerator

    inside: list[float] = []

    def clocked(function: Callable[..., object], *arguments: object) -> object:
        seconds, result = timed(partial(function, *arguments))
        inside.append(seconds)
        return result

    nk.setNumberOfThreads(1)
    nk.setSeed(1, False)
    entries = "_read_on_one_thread", "_add_edges"  # where the conversion calls NetworKit
    clocks: dict[str, Any] = {name: partial(clocked, getattr(_to_networkit, name)) for name in entries}
    with mock.patch.multiple(_to_networkit, **clocks):
        seconds, graph = timed(
            lambda: HyperbolicGenerator(row.n, row.degree, row.ple, row.temperature).generate()
        )
    shares.append(sum(inside) / seconds)
    return per_edge(seconds, graph.numberOfEdges())


def _girgs(row: Row, edge_phase_only: bool = False) -> Measurements:
    found = peers.girgs_program(row)
    return {"girgs": partial(peers.girgs_cost, row, edge_phase_only)} if found else {}


def _main_measurements(row: Row, workers: dict[str, Worker]) -> Measurements:
    measurements: Measurements = {
        path: partial(workers[path].call, sample_cost, row) for path in VECTOR_PATHS if path in workers
    }
    for package in PACKAGES:
        if package.name in workers and package.supports(row):
            call = workers[package.name].call
            measurements[package.name] = partial(call, package.cost, package.shrink(row))
    return measurements | _girgs(row) | {"fill": partial(_fill_cost, row)}


def _fill_cost(row: Row) -> float:
    """Time filling a fresh array as large as the row's edges and coordinates together."""
    seconds, _ = timed(lambda: np.ones(row.result_bytes() // 8, np.int64))
    return per_edge(seconds, row.n * row.degree / 2)


def _supplied_measurements(row: Row, graph: girg.Graph) -> Measurements:
    """Time resampling a graph from its coordinates: copy, checks and sort included."""
    make: Callable[..., girg.GIRG | girg.HRG]
    if row.hyperbolic:
        make = partial(girg.HRG, radii=graph.radii, angles=graph.angles)
        known = {"radius": graph.radius}
    else:
        make = partial(girg.GIRG, weights=graph.weights, positions=graph.positions)
        known = {"constant": graph.constant}

    def cost(**density: Any) -> float:
        seconds, (edges, _) = timed(
            lambda: arrays_of(make(temperature=row.temperature, **density).sample(1, threads=1))
        )
        return per_edge(seconds, edges)

    return {"girg": partial(cost, **known), "calibrated": partial(cost, avg_degree=row.degree)}


def _clustered(row: Row) -> girg.Graph:
    """Sample on ten Gaussian clusters, in which a vertex sees 100 times the uniform density."""
    random = np.random.default_rng(1)
    spread = 1000 ** (-1 / row.dim) / np.sqrt(4 * np.pi)
    centres = random.random((10, row.dim))[random.integers(10, size=row.n)]
    return girg.GIRG(positions=random.normal(centres, spread), temperature=row.temperature).sample(1)


def _against_girgs(row: Row, costs: Costs) -> list[object]:
    return [row, costs["girg"], costs.get("girgs", ABSENT), _ratio(costs, "girgs", "girg")]


def _ratio(costs: Costs, slower: str, faster: str) -> str:
    known = slower in costs and faster in costs
    return f"{number(costs[slower] / costs[faster])}x" if known else ""


def _package_cell(package: peers.Package, row: Row, costs: Costs) -> str:
    if not package.supports(row):
        return ""
    if package.name not in costs:
        return ABSENT
    n = package.shrink(row).n
    return number(costs[package.name]) + (f" (n {scientific(n)})" if n < row.n else "")


def _plot(results: dict[Row, Costs], path: Path) -> None:
    from matplotlib.figure import Figure  # here, to keep it out of the workers' memory

    marks = {
        "fill": ("|", "0.4"),
        "girg": ("o", "#D55E00"),
        "girgs": ("s", "#0072B2"),
        "girg-sampling": ("v", "#56B4E9"),
        "kagen": ("^", "#009E73"),
        "networkit": ("D", "#CC79A7"),
    }
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    ax = figure.subplots()
    for name, (marker, colour) in marks.items():
        if any(name in costs for costs in results.values()):
            values = [costs.get(name, np.nan) for costs in results.values()]
            ax.plot(values, range(len(results)), marker, color=colour, label=name)
    ax.set_yticks(range(len(results)), map(str, results), fontsize="small")
    ax.set(xscale="log", xlabel="ns per edge on one thread", ylim=(len(results) - 0.5, -0.5))
    ax.grid(color="0.92")
    ax.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper right", ncols=len(marks), frameon=False, fontsize="small")
    figure.savefig(path, dpi=100)
