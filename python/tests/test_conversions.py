"""To and from the real NetworKit, networkx, igraph and SciPy."""

import sys

import networkit as nk
import networkx as nx
import numpy as np
import pytest

import girg
from girg import _to_networkit
from support import edge_set, run_python

GRAPHS = {
    "empty": lambda: girg.Graph(0, []),
    "isolated at the end": lambda: girg.Graph(5, [(0, 2)]),
    "int32": lambda: girg.GIRG(3000, avg_degree=3).sample(1),
    "int64": lambda: girg.HRG(3000, avg_degree=3).sample(1, dtype=np.int64),
}


@pytest.fixture(params=GRAPHS)
def g(request):
    return GRAPHS[request.param]()


def assert_in_networkit(g):
    result = g.to_networkit()
    assert (result.numberOfNodes(), result.upperNodeIdBound(), result.numberOfEdges()) == (g.n, g.n, g.m)
    assert (result.isDirected(), result.isWeighted(), result.numberOfSelfLoops()) == (False, False, 0)
    assert edge_set(list(result.iterEdges())) == edge_set(g.edges)
    assert [result.degree(v) for v in range(g.n)] == g.degrees().tolist()
    return result


def test_networkit(g):
    result = assert_in_networkit(g)
    assert result.checkConsistency()
    back = girg.Graph.from_networkit(result)
    assert (back.n, edge_set(back.edges), back.labels) == (g.n, edge_set(g.edges), None)


def test_networkit_with_hubs_and_several_chunks():
    g = girg.GIRG(70_000, avg_degree=3, ple=2.1, weights="deterministic").sample(1)
    assert g.degrees().max() > _to_networkit._HUB_DEGREE
    threads = nk.getMaxNumberOfThreads()
    assert_in_networkit(g)
    assert nk.getMaxNumberOfThreads() == threads


def test_networkit_with_edges_between_hubs_and_with_no_others():
    hubs_and_leaves = [(hub, v) for hub in (3, 7, 1999) for v in range(2000) if v > hub or v % 4 == 0]
    assert_in_networkit(girg.Graph(2010, {(min(edge), max(edge)) for edge in hubs_and_leaves}))
    assert_in_networkit(girg.Graph(4001, [(0, v) for v in range(1, 4000)]))


def test_networkit_with_an_unknown_binary_format(monkeypatch):
    assert _to_networkit._dialect(nk) is not None, (
        "this NetworKit has a new binary format: see to the quick way"
    )
    monkeypatch.setattr(_to_networkit, "_KNOWN_VERSIONS", ())
    assert_in_networkit(GRAPHS["int32"]())


def test_from_networkit_closes_gaps_and_drops_directions():
    source = nk.Graph(5, weighted=True, directed=True)
    for u, v in [(0, 4), (4, 0), (3, 0), (1, 2)]:
        source.addEdge(u, v, 2.5)
    source.removeNode(1)
    with pytest.warns(UserWarning, match="1 repeated or reversed"):
        g = girg.Graph.from_networkit(source)
    assert (g.labels.tolist(), edge_set(g.edges)) == ([0, 2, 3, 4], {(0, 2), (0, 3)})


def test_networkx(g):
    result = g.to_networkx()
    assert (list(result), edge_set(list(result.edges))) == (list(range(g.n)), edge_set(g.edges))
    back = girg.Graph.from_networkx(result)
    assert (back.n, edge_set(back.edges), back.labels) == (g.n, edge_set(g.edges), None)


def test_networkx_attributes(small_girg, small_hrg):
    g, h = small_girg, small_hrg
    assert g.to_networkx().nodes[5] == {"weight": g.weights[5], "pos": g.positions[5].tolist()}
    assert h.to_networkx().nodes[5] == {"radius": h.radii[5], "theta": h.angles[5]}


def test_flat_attributes_survive_graphml(small_girg, tmp_path):
    for g in (small_girg.largest_component(), girg.Graph.from_networkx(nx.grid_2d_graph(2, 3))):
        result = g.to_networkx(flat=True)
        nx.write_graphml(result, tmp_path / "graph.graphml")
        assert dict(nx.read_graphml(tmp_path / "graph.graphml", node_type=int).nodes) == dict(result.nodes)
        assert set(result.nodes[0]) in ({"weight", "x0", "x1", "label"}, {"label"})


@pytest.mark.parametrize(
    ("edges", "labels", "expected"),
    [
        ([(2, 0), (2, 1)], None, {(0, 2), (1, 2)}),
        ([(5, -1), (5, 7)], [5, -1, 7], {(0, 1), (0, 2)}),
        ([("b", "a"), ("a", 2**70)], ["b", "a", 2**70], {(0, 1), (1, 2)}),
    ],
)
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_from_networkx_keeps_names(kind, edges, labels, expected):
    g = girg.Graph.from_networkx(kind(edges))
    assert (None if g.labels is None else g.labels.tolist(), edge_set(g.edges)) == (labels, expected)


def test_igraph(g):
    result = g.to_igraph()
    assert (result.vcount(), result.is_directed()) == (g.n, False)
    assert result.get_edgelist() == list(map(tuple, g.edges.tolist()))
    if g.weights is not None:
        assert result.vs["weight"] == g.weights.tolist()


def test_scipy_and_edge_index(g):
    both_ways = sorted([*g.edges.tolist(), *g.edges[:, ::-1].tolist()])
    matrix = g.to_scipy()
    assert (matrix.shape, matrix.indices.dtype, matrix.indptr.dtype) == ((g.n, g.n), np.int32, np.int32)
    assert (np.transpose(matrix.nonzero()).tolist(), matrix.sum()) == (both_ways, 2 * g.m)
    index = g.edge_index()
    assert (index.dtype, index.flags.c_contiguous, sorted(index.T.tolist())) == (np.int64, True, both_ways)


@pytest.mark.parametrize(
    ("method", "module", "extra"),
    [
        ("to_networkit", "networkit", "networkit"),
        ("to_networkx", "networkx", "networkx"),
        ("to_igraph", "igraph", "igraph"),
        ("to_scipy", "scipy.sparse", "scipy"),
        ("plot", "matplotlib", "plot"),
    ],
)
def test_a_missing_package_gives_the_install_line(method, module, extra, small_hrg, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=rf'pip install "girg\[{extra}\]"'):
        getattr(small_hrg, method)()


def test_to_networkit_in_a_forked_child_after_the_parent():
    run_python("""
        import os, networkit, girg
        networkit.setNumberOfThreads(2)
        g = girg.GIRG(1000).sample(1)
        g.to_networkit()
        if os.fork() == 0:
            os._exit(g.to_networkit().numberOfEdges() != g.m)
        assert os.wait()[1] == 0
    """)
