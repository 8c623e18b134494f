"""Sections on the HRG: against the GIRG that it nearly is, and streamed against HyperGen."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import peers
import vector_paths
from harness import ABSENT, ratio, table
from streaming import stream_cost
from workloads import Row, Settings, Work, sample_cost

GIRG_ROWS = (
    Row(1_000_000),
    Row(130_000, degree=20, ple=2.85),
    Row(200_000, degree=100),
    Row(500_000, temperature=0.2, degree=5, ple=2.3),
    Row(500_000, temperature=0.5),
    Row(20_000, temperature=0.7, degree=50, ple=2.7),
    Row(300_000, temperature=0.9, ple=2.2),
)
DENSE_ROWS = tuple(Row(500_000, hyperbolic=True, degree=1000, ple=ple) for ple in (2.2, 2.5, 3))


def against_logistic_girg(settings: Settings) -> str:
    """Time an HRG against the one-dimensional logistic GIRG with the same parameters."""
    lines = []
    for row in settings.cases(*GIRG_ROWS):
        models = {"HRG": replace(row, hyperbolic=True), "GIRG": replace(row, falloff="logistic")}
        line: list[object] = [str(models["HRG"]).removeprefix("HRG, ")]
        for work in (Work.EDGES, Work.RANDOM):
            measurements = {name: partial(sample_cost, model, work) for name, model in models.items()}
            costs = settings.in_turn(measurements, row)
            line += [costs["HRG"], costs["GIRG"], ratio(costs, "HRG", "GIRG")]
        lines.append(line)
    header = [f"HRG, {Work.EDGES.value}", "GIRG", "ratio", f"HRG, {Work.RANDOM.value}", "GIRG", "ratio"]
    return table(["ns per edge", *header], lines)


def against_hypergen(settings: Settings) -> str:
    """Time dense threshold HRGs, streamed to a checksum on one core, against HyperGen."""
    # HyperGen refuses a graph that is nearly complete, as the usual toy size would be.
    rows = [Row(5000, hyperbolic=True, degree=20)] if settings.quick else DENSE_ROWS
    lines = []
    with vector_paths.worker_on() as worker:
        for row in rows:
            measurements: dict[str, Callable[[], float]] = {
                order: partial(worker.call, stream_cost, row, order) for order in ("random", "spatial")
            }
            if peers.hypergen_program():
                measurements["HyperGen"] = partial(peers.hypergen_cost, row)
            costs = settings.in_turn(measurements, patience=5)
            ratios = (ratio(costs, "HyperGen", order) for order in ("random", "spatial"))
            lines.append([row, costs["random"], costs["spatial"], costs.get("HyperGen", ABSENT), *ratios])
    header = ["random order", "spatial order", "HyperGen", "HyperGen / random", "HyperGen / spatial"]
    return Work.EDGES.caption(table(["ns per edge, streamed", *header], lines))
