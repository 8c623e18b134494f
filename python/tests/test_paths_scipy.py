"""Shortest paths against SciPy, on drawn graphs and on real networks."""

import itertools
import math
import warnings

import numpy as np
import pytest
from scipy.sparse import coo_array, csgraph

import girg

NETWORKS = ["PGPgiantcompo.graph", "hep-th.graph", "wiki-Vote.txt", "foodweb-baydry.konect", "chesapeake.mtx"]


def assert_equals_scipy(g):
    """Check many pairs under every strategy, and return their distances."""
    rng = np.random.default_rng(1)
    sources = rng.choice(g.n, 12, replace=False)
    targets = np.concatenate([sources, rng.integers(g.n, size=60)])
    u, v = g.edges.astype(np.int32).T
    matrix = coo_array((np.ones(g.m), (u, v)), shape=(g.n, g.n)).tocsr()
    hops = csgraph.shortest_path(matrix, directed=False, unweighted=True, indices=sources)[:, targets].ravel()
    expected = np.where(np.isinf(hops), -1, hops)
    pairs = [(s, t) for s in sources for t in targets]

    for strategy in ("greedy", "alternate", "forward"):
        np.testing.assert_array_equal(g.distances(pairs, strategy=strategy), expected, err_msg=strategy)

    edges = set(map(tuple, g.edges.tolist()))
    for (s, t), distance in zip(pairs, expected, strict=True):
        path = g.shortest_path(s, t)
        if distance < 0:
            assert path is None
        else:
            assert (path[0], path[-1], len(path)) == (s, t, distance + 1)
            assert all((min(step), max(step)) in edges for step in itertools.pairwise(path.tolist()))
    return expected


@pytest.mark.parametrize("dtype", [np.int32, np.int64])
@pytest.mark.parametrize(
    ("model", "options"),
    [
        (girg.HRG, {"avg_degree": 4}),
        (girg.GIRG, {"avg_degree": 3, "dim": 2, "temperature": 0.5}),
        (girg.GIRG, {"avg_degree": 5, "dim": 2, "ple": math.inf}),
    ],
)
def test_drawn_graphs(model, options, dtype):
    distances = assert_equals_scipy(model(5000, **options).sample(seed=1, dtype=dtype))
    assert {-1, 0} < set(distances)


@pytest.mark.parametrize("name", NETWORKS)
def test_real_networks(shared_data, name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # some files list edges in both directions
        g = girg.read(shared_data / "networks" / name)
    assert_equals_scipy(g)


def test_meeting_in_the_middle_explores_little_of_a_hyperbolic_graph():
    g = girg.HRG(50_000).sample(seed=1).largest_component()
    pairs = np.random.default_rng(1).integers(g.n, size=(100, 2))
    greedy, alternate, forward = (
        g.distances(pairs, strategy=strategy, return_explored=True)[1].mean()
        for strategy in ("greedy", "alternate", "forward")
    )
    assert greedy < alternate < forward / 10
