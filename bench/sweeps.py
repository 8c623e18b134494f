"""Sections that hold us against ourselves: over threads, sizes, parameters and geometries."""

from __future__ import annotations

import statistics
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from harness import number, table, timed
from worker import fresh_worker, peak_megabytes
from workloads import TYPICAL_ROWS, Row, Settings, Work, arrays_of, sample_cost, scientific

FAMILIES = Row(200_000), Row(200_000, dim=2), Row(200_000, hyperbolic=True)


def threads(settings: Settings) -> str:
    """Time one thread against two."""
    lines = []
    for row in settings.cases(*TYPICAL_ROWS):
        costs = settings.in_turn({k: partial(sample_cost, row, Work.RANDOM, k) for k in (1, 2)}, row)
        lines.append([row, costs[1], costs[2], f"{costs[1] / costs[2]:.2f}x"])
    return Work.RANDOM.caption(table(["ns per edge", "1 thread", "2 threads", "speed-up"], lines))


def linearity(settings: Settings) -> str:
    """Time n = 2e6 against n = 2e7."""
    lines = []
    for family in (*FAMILIES, Row(0, temperature=0.5)):
        sizes = settings.sized(replace(family, n=2_000_000), replace(family, n=20_000_000))
        small, large = _costs(sizes, settings)
        lines.append([family.family(), small, large, f"{large / small:.2f}x"])
    header = ["ns per edge", *(f"n {scientific(row.n)}" for row in sizes), "ratio"]
    return Work.RANDOM.caption(table(header, lines))


def cliffs(settings: Settings) -> str:
    """Sweep ple, temperature and degree, one at a time, looking for sudden slowdowns."""
    families = settings.sized(*FAMILIES)
    warm = [replace(row, temperature=0.5) for row in families]
    sweeps = {
        "ple": ([*families, *warm], (2.05, 2.2, 2.5, 3, 5, 25)),
        "temperature": (families, (0, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 1, 1.5, 3)),
        "degree": ([*families, *warm], (0.1, 1, 10, 100, 1000)),
    }
    tables = []
    for parameter, (rows, all_values) in sweeps.items():
        values = all_values[1:3] if settings.quick else all_values
        lines = []
        for row in rows:
            variants = [_varied(row, parameter, value) for value in values]
            name = row.family()
            name = name.removesuffix(", T 0") if parameter == "temperature" else name
            lines.append([name, *_costs(variants, settings, patience=0.3)])
        tables.append(table([f"ns per edge, by {parameter}", *map("{:g}".format, values)], lines))
    return Work.RANDOM.caption(*tables)


def small(settings: Settings) -> str:
    """Time samples of 1,000 vertices from Python, model and calibration included."""
    lines = []
    for family in FAMILIES:
        line: list[object] = [family.family().removesuffix(", T 0")]
        for temperature in (0, 0.5):
            row = replace(family, n=1000, temperature=temperature)
            seeds = range(5 if settings.quick else 300)
            line.append(1000 * statistics.median(timed(partial(_draw, row, s))[0] for s in seeds))
        lines.append(line)
    return Work.RANDOM.caption(table(["ms for n 1,000", "T 0", "T 0.5"], lines))


def geometry(settings: Settings) -> str:
    """Time the other distances and the cube against the max norm on the torus."""
    line, plane, solid = settings.sized(*(Row(1_000_000, dim=dim) for dim in (1, 2, 3)))
    many = f"min(0, max({', '.join(map(str, range(1, 21)))}))"
    cases = {
        "`min(0, 1)`": (replace(plane, distance="min(0, 1)"), line),
        "`min(0, max(1, 2))`": (replace(solid, distance="min(0, max(1, 2))"), line),
        "`min(0, max(1, ..., 20))`": (replace(line, dim=21, distance=many), line),
    }
    for row in (line, plane, solid):
        cases[f"cube, dim {row.dim}"] = replace(row, space="cube"), row
    for row in (plane, solid):
        cases[f"Euclidean, dim {row.dim}"] = replace(row, distance="euclidean"), row

    rows = [line, plane, solid, *(row for row, _ in cases.values())]
    cold = dict(zip(rows, _costs(rows, settings), strict=True))
    warm_rows = [replace(row, n=max(row.n // 5, 1000), temperature=0.5) for row in rows]
    warm = dict(zip(rows, _costs(warm_rows, settings, patience=1), strict=True))
    header = ["ns per edge", "against", f"T 0, n {scientific(line.n)}", "ratio"]
    header += [f"T 0.5, n {scientific(warm_rows[0].n)}", "ratio"]
    lines = []
    for name, (row, plain) in cases.items():
        cells: list[object] = [name, f"dim {plain.dim}"]
        for costs in (cold, warm):
            cells += [costs[row], f"{number(costs[row] / costs[plain])}x"]
        lines.append(cells)
    return Work.RANDOM.caption(table(header, lines))


def memory(settings: Settings) -> str:
    """Measure a sample's peak memory above a bare interpreter, in a fresh process each."""
    show_status = [sys.executable, "-c", "print(open('/proc/self/status').read())"]
    bare = peak_megabytes(subprocess.check_output(show_status, text=True))
    lines = []
    for row in settings.cases(*TYPICAL_ROWS):
        with fresh_worker() as worker:
            edges = worker.call(_draw, row, 1)
            peak = worker.call(peak_megabytes) - bare
        result = (8 * edges + 8 * (1 + row.dim) * row.n) / 1e6
        bound = (8 * edges + (32 + 16 * row.dim) * row.n) / 1e6 + 64
        lines.append([row, result, peak, bound])
    return Work.RANDOM.caption(table(["MB", "the arrays returned", "peak", "bound"], lines))


def _draw(row: Row, seed: int) -> int:
    return arrays_of(row.model().sample(seed))[0]


def _costs(rows: Sequence[Row], settings: Settings, patience: float = 10) -> list[float]:
    measurements = {row: partial(sample_cost, row, Work.RANDOM) for row in rows}
    costs = settings.in_turn(measurements, *rows, patience=patience)
    return [costs[row] for row in rows]


def _varied(row: Row, parameter: str, value: float) -> Row:
    """Set one parameter. Dense graphs get fewer vertices, to stay within ten million edges."""
    if parameter == "ple":
        return replace(row, ple=value)
    if parameter == "temperature":
        return replace(row, temperature=value)
    return replace(row, degree=value, n=min(row.n, int(2e7 / value)))
