"""The other generators. A cost is in ns per edge that the peer really made, where it tells that."""

from __future__ import annotations

import importlib.metadata
import math
import re
import resource
import shutil
import subprocess
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from harness import timed
from numpy.typing import NDArray
from workloads import Row, per_edge


def girgs_program(row: Row) -> str | None:
    """Find the girgs program for a row on PATH."""
    return shutil.which("genhrg" if row.hyperbolic else "gengirg")


def girgs_cost(row: Row, edge_phase_only: bool = False) -> float:
    """Run girgs on one thread, and sum the phases that it times itself; they do not overlap.

    It rounds each phase down to whole milliseconds. That is left so, since it can only favour girgs.
    """
    flags = {"n": row.n, "deg": row.degree, "threads": 1}
    # Equal seeds would tie the positions to the weights.
    seeds = ("rseed", "aseed", "sseed") if row.hyperbolic else ("wseed", "pseed", "sseed")
    flags |= {name: 3 * row.seed + i for i, name in enumerate(seeds)}
    if row.hyperbolic:
        flags |= {"alpha": (row.ple - 1) / 2, "t": row.temperature}
    else:
        flags |= {"d": row.dim, "ple": row.ple, "alpha": _alpha(row)}
    command = _command(girgs_program(row), flags)
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    phases = [int(milliseconds) for milliseconds in re.findall(r"done in (\d+)ms", output)]
    (degree,) = re.findall(r"avg deg = (\S+)", output)
    milliseconds = phases[-1] if edge_phase_only else sum(phases)
    # A toy graph takes 0 ms, and a ratio to that has no logarithm.
    return per_edge(max(milliseconds, 1) / 1000, float(degree) * row.n / 2)


def girgs_measurement(row: Row, edge_phase_only: bool = False) -> dict[str, Callable[[], float]]:
    """Return the measurement of girgs under its name, or none where it is absent."""
    return {"girgs": partial(girgs_cost, row, edge_phase_only)} if girgs_program(row) else {}


def hypergen_program() -> str | None:
    """Find HyperGen's program on PATH."""
    return shutil.which("main_hyper")


def hypergen_cost(row: Row) -> float:
    """Run HyperGen on one thread, which sums the ids of the edges, and add the four phases that it times.

    It may abort after its times and before its count of edges. So it gets our radius, at which the
    expected number of edges is known, and its exit status is ignored.
    """
    radius = row.model().calibrate(row.seed)
    flags = {"n": row.n, "R": radius, "e": row.ple, "s": row.seed, "w": 1, "p": 1}
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    run = subprocess.run(_command(hypergen_program(), flags), capture_output=True, text=True, check=False)
    phases = re.search(r"Preparation Time elapsed: (\S+)ms\s+" + r"([\d.e+-]+)ms" * 3, run.stdout)
    if not phases:
        raise RuntimeError(f"HyperGen printed no times: {run.stderr}")
    return per_edge(sum(map(float, phases.groups())) / 1000, row.expected_edges())


def networkit_cost(row: Row) -> float:
    """Time NetworKit's HyperbolicGenerator, which gives a networkit.Graph and no coordinates."""
    import networkit as nk

    nk.setNumberOfThreads(1)
    nk.setSeed(1, False)
    generator = nk.generators.HyperbolicGenerator
    seconds, graph = timed(lambda: generator(row.n, row.degree, row.ple, row.temperature).generate())
    return per_edge(seconds, graph.numberOfEdges())


def kagen_cost(row: Row) -> float:
    """Time KaGen's threshold HRG, which lists each edge in both directions."""
    kagen = importlib.import_module("kagen")
    seconds, graph = timed(lambda: kagen.generate_rhg(row.ple, row.n, row.degree, seed=1, coordinates=True))
    return per_edge(seconds, graph.num_edges() / 2)


def girg_sampling_cost(row: Row) -> float:
    """Time the Python binding of girgs, which gives lists."""
    binding = importlib.import_module("girg_sampling")
    girgs, hypergirgs = binding.girgs, binding.hypergirgs

    def hrg() -> tuple[list[object], object]:
        alpha = (row.ple - 1) / 2
        radius = hypergirgs.calculateRadius(row.n, alpha, row.temperature, row.degree)
        points = hypergirgs.sampleRadiiAndAngles(row.n, alpha, radius, seed=1, parallel=False)
        return hypergirgs.generateEdges(*points, row.temperature, radius, seed=2), points

    def inhomogeneous() -> tuple[list[object], object]:
        weights = girgs.generateWeights(row.n, row.ple, seed=1, parallel=False)
        positions = girgs.generatePositions(row.n, row.dim, seed=2, parallel=False)
        scale = girgs.scaleWeights(weights, row.degree, row.dim, _alpha(row))
        weights = [weight * scale for weight in weights]
        return girgs.generateEdges(weights, positions, _alpha(row), seed=3), (weights, positions)

    seconds, (edges, _) = timed(hrg if row.hyperbolic else inhomogeneous)
    return per_edge(seconds, len(edges))


def girg_sampling_supplied_cost(
    row: Row, weights: NDArray[np.float64], positions: NDArray[np.float64], constant: float
) -> float:
    """Time girgs' edge phase on given coordinates, which only its binding can pass in."""
    girgs = importlib.import_module("girg_sampling").girgs
    # girgs has no constant, and divides by the sum of the weights where we divide by n.
    scaled, points = (weights * constant * weights.mean()).tolist(), positions.tolist()
    seconds, edges = timed(lambda: girgs.generateEdges(scaled, points, _alpha(row), seed=1))
    return per_edge(seconds, len(edges))


def version(package: str) -> str | None:
    """Return the installed version of a peer from PyPI, or None if it is absent."""
    try:
        return importlib.metadata.version(package)
    except importlib.metadata.PackageNotFoundError:
        return None


@dataclass(frozen=True)
class Package:
    """A peer from PyPI. The slow ones run on fewer vertices, which if anything flatters them."""

    name: str
    cost: Callable[[Row], float]
    supports: Callable[[Row], bool]
    most_edges: Callable[[Row], int]

    def shrink(self, row: Row) -> Row:
        """Return the row at a size that the peer finishes in a few seconds."""
        return replace(row, n=min(row.n, int(2 * self.most_edges(row) / row.degree)))


NETWORKIT = Package(
    "networkit",
    networkit_cost,
    lambda row: row.hyperbolic,
    lambda row: 50_000 if row.temperature else 2_500_000,
)
KAGEN = Package("kagen", kagen_cost, lambda row: row.hyperbolic and not row.temperature, lambda _: 2_500_000)
GIRG_SAMPLING = Package("girg-sampling", girg_sampling_cost, lambda _: True, lambda _: 250_000)
PACKAGES = NETWORKIT, KAGEN, GIRG_SAMPLING


def _command(program: str | None, flags: Mapping[str, float]) -> list[str]:
    return [str(program), *(word for name, value in flags.items() for word in (f"-{name}", str(value)))]


def _alpha(row: Row) -> float:
    return 1 / row.temperature if row.temperature else math.inf
