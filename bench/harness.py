"""What the benchmarks share: timing in turn, medians, the hardware line and Markdown tables.

A benchmark is a script that prints Markdown and takes ``--quick``. ``bench/run.py`` runs them
and writes what they print into docs/performance.md.
"""

from __future__ import annotations

import argparse
import os
import platform
import statistics
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

import numpy as np

import girg

ROOT = Path(__file__).resolve().parent.parent
ABSENT = "absent"

Key = TypeVar("Key")
Result = TypeVar("Result")


def main(report: Callable[[bool], str]) -> None:
    """Print the Markdown of ``report(quick)``, as the command line asks."""
    parser = argparse.ArgumentParser(description=report.__doc__)
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to test the script")
    print(report(parser.parse_args().quick))


def timed(call: Callable[[], Result]) -> tuple[float, Result]:
    """Return the wall-clock seconds of a call, and its result, whose release is not timed."""
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def medians_in_turn(
    measurements: Mapping[Key, Callable[[], float]],
    repeats: int = 3,
    patience: float = 60.0,
    warm_bytes: int = 0,
) -> dict[Key, float]:
    """Return the median of each measurement, taken in rounds so that drift hits all alike.

    A measurement that has taken ``patience`` seconds in total sits out the remaining rounds.

    Before each one, ``warm_bytes`` of memory are touched and freed. A virtual machine may hand memory that
    lay free for a second back to its host, and the next to touch it would pay twenty times the usual price.
    """
    values: dict[Key, list[float]] = {key: [] for key in measurements}
    spent = dict.fromkeys(measurements, 0.0)
    for _ in range(repeats):
        for key, measure in measurements.items():
            if spent[key] < patience:
                np.ones(warm_bytes, np.uint8)
                seconds, value = timed(measure)
                spent[key] += seconds
                values[key].append(value)
    return {key: statistics.median(taken) for key, taken in values.items()}


def seconds_in_turn(calls: Mapping[Key, Callable[[], object]], repeats: int = 3) -> dict[Key, float]:
    """Return the median seconds of each call, timed in turn."""

    def stopwatch(call: Callable[[], object]) -> Callable[[], float]:
        return lambda: timed(call)[0]

    return medians_in_turn({key: stopwatch(call) for key, call in calls.items()}, repeats)


def hardware() -> str:
    """Describe the processor, the memory and the build in one line."""
    processor = platform.machine()
    cpuinfo = Path("/proc/cpuinfo")
    if cpuinfo.exists():
        for line in cpuinfo.read_text().splitlines():
            if line.startswith("model name"):
                processor = line.partition(":")[2].strip()
                break
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return (
        f"{processor}, {os.cpu_count()} cores, {memory / 2**30:.0f} GiB, {platform.system()}; "
        f"girg {girg.__version__}, vector path {girg.info()['simd']}"
    )


def number(value: float) -> str:
    """Format a measurement with three significant digits, or whole from 100 up."""
    return f"{value:,.0f}" if abs(value) >= 99.95 else f"{value:#.3g}"


def ratio(costs: Mapping[Key, float], slower: Key, faster: Key) -> str:
    """Format the ratio of two costs, or nothing if one of them was not measured."""
    known = slower in costs and faster in costs
    return f"{number(costs[slower] / costs[faster])}x" if known else ""


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Lay out a Markdown table, without the columns in which nothing was measured.

    Floats go through `number`, and integers get separators.
    """

    def cell(value: object) -> str:
        if isinstance(value, float):
            return number(value)
        return f"{value:,}" if isinstance(value, int) else str(value)

    columns = [[*map(cell, column)] for column in zip(header, *rows, strict=True)]
    columns = [column for column in columns if set(column[1:]) - {"", ABSENT}]
    lines = ["| " + " | ".join(row) + " |" for row in zip(*columns, strict=True)]
    lines.insert(1, "|---" + "|---:" * (len(columns) - 1) + "|")
    return "\n".join(lines)
