"""The size of compressed graphs as n grows, and the time to build them."""

from __future__ import annotations

import statistics

import harness

import girg

SEEDS = {100_000: 10, 1_000_000: 3, 10_000_000: 2}
QUICK_SEEDS = {1_000: 2, 10_000: 1}


def measure(n: int, dim: int, seed: int) -> tuple[float, float]:
    """Return the bits and the nanoseconds that compression takes for each adjacency entry."""
    g = girg.GIRG(n, avg_degree=10, ple=2.5, dim=dim).sample(seed=seed)
    seconds, compressed = harness.timed(g.compress)
    return 8 * compressed.nbytes / (2 * g.m), 1e9 * seconds / (2 * g.m)


def report(quick: bool) -> str:
    """Compress threshold GIRGs of several sizes, and average over seeds."""
    rows = []
    for dim in (1, 2):
        smallest = None
        for n, seeds in (QUICK_SEEDS if quick else SEEDS).items():
            sizes, times = zip(*(measure(n, dim, seed) for seed in range(seeds)), strict=True)
            bits = statistics.fmean(sizes)
            smallest = smallest or bits
            rows.append((dim, n, seeds, bits, f"{bits / smallest - 1:+.1%}", statistics.median(times)))
    return (
        "GIRG with degree 10, ple 2.5 and T 0, on all cores. An edge is two entries. The index counts.\n\n"
        + harness.table(("dim", "n", "Seeds", "Bits an entry", "Growth", "Build, ns an entry"), rows)
    )


if __name__ == "__main__":
    harness.main(report)
