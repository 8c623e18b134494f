"""The picture of the main rows: time per edge of girg and its peers."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import peers
from workloads import Row, Work, scientific

# Each series has a label, a marker and a colour.
SERIES = {
    "fill": ("fill", "|", "0.4"),
    Work.EDGES.value: (f"girg, {Work.EDGES.value}", ".", "#E69F00"),
    Work.RANDOM.value: (f"girg, {Work.RANDOM.value}", "o", "#D55E00"),
    "girgs": ("girgs", "s", "#0072B2"),
    "girg-sampling": ("girg-sampling", "v", "#56B4E9"),
    "kagen": ("kagen", "^", "#009E73"),
    "networkit": ("networkit", "D", "#CC79A7"),
}


def plot_speed(results: Mapping[Row, Mapping[str, float]], path: Path) -> None:
    """Draw a line for each row. A peer that ran on fewer vertices has its own n beside its mark."""
    # The workers import this module, and matplotlib would count towards their memory.
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 5.6), layout="constrained")
    ax = figure.subplots()
    for name, (label, marker, colour) in SERIES.items():
        if any(name in costs for costs in results.values()):
            values = [costs.get(name, np.nan) for costs in results.values()]
            ax.plot(values, range(len(results)), marker, color=colour, label=label)
    for line, (row, costs) in enumerate(results.items()):
        shrunk = [p for p in peers.PACKAGES if p.name in costs and p.shrink(row).n < row.n]
        # Neighbouring labels go above and below in turn, so that they do not collide.
        for rank, package in enumerate(sorted(shrunk, key=lambda p: costs[p.name])):
            ax.annotate(
                f"n {scientific(package.shrink(row).n)}",
                (costs[package.name], line),
                xytext=(0, -9 if rank % 2 else 8),
                textcoords="offset points",
                ha="center",
                va="center",
                fontsize="x-small",
                color=SERIES[package.name][2],
            )
    ax.set_yticks(range(len(results)), map(str, results), fontsize="small")
    ax.set(xscale="log", ylim=(len(results) - 0.5, -0.7))
    ax.set_xlabel("ns per edge on one thread, at the row's n unless the mark has its own")
    ax.grid(color="0.92")
    ax.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper right", ncols=4, frameon=False, fontsize="small")
    figure.savefig(path, dpi=100)
