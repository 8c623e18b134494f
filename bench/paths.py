"""Shortest-path queries against NetworKit's bidirectional search, on the same hyperbolic graph."""

from __future__ import annotations

import os
from unittest import mock

import harness
import networkit as nk
import numpy as np

import girg


@mock.patch.dict(os.environ, GIRG_NUM_THREADS="1")
def report(quick: bool) -> str:
    """Time random queries on one thread, and check that both libraries agree."""
    n, queries = (2_000, 100) if quick else (1_000_000, 10_000)
    g = girg.HRG(n, avg_degree=10, ple=2.5).sample(seed=1)
    theirs = g.to_networkit()
    pairs = np.random.default_rng(1).integers(n, size=(queries, 2))
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    listed = pairs.tolist()

    def networkit_distances(with_paths: bool = False) -> list[float]:
        # A search object each: in NetworKit 11.3, one that runs again with new ends can exhaust memory.
        searches = (nk.distance.BidirectionalBFS(theirs, s, t, with_paths) for s, t in listed)
        return [search.run().getDistance() for search in searches]

    setup, _ = harness.timed(lambda: g.distances(pairs[:1]))
    distances, explored = g.distances(pairs, return_explored=True)
    expected = np.array(networkit_distances())
    np.testing.assert_array_equal(distances, np.where(expected < n, expected, -1))

    seconds = harness.seconds_in_turn(
        {
            "distances": lambda: g.distances(pairs),
            "their distances": networkit_distances,
            "paths": lambda: [g.shortest_path(s, t) for s, t in listed],
            "their paths": lambda: networkit_distances(with_paths=True),
        }
    )
    each = {name: 1e6 * value / len(pairs) for name, value in seconds.items()}
    rows = [
        (query, each[name], each[f"their {name}"], each[f"their {name}"] / each[name])
        for query, name in (
            ("`distances`, one batch", "distances"),
            ("`shortest_path`, a call each", "paths"),
        )
    ]
    return (
        f"HRG with n = {n:,}, degree 10, ple 2.5 and T 0; {len(pairs):,} random pairs; one thread.\n\n"
        + harness.table(("Query", "girg, µs", f"NetworKit {nk.__version__}, µs", "Speed-up"), rows)
        + f"\n\nA query explores {explored.mean():,.0f} of the {2 * g.m:,} adjacency entries on average. "
        f"The first query also builds the adjacency lists, in {harness.number(1e3 * setup)} ms."
    )


if __name__ == "__main__":
    harness.main(report)
