"""Graph's algorithms against networkx and SciPy, and its way to and from files."""

import errno
import pickle

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csgraph

import girg
from support import edge_set


@pytest.fixture(scope="module")
def reference(small_girg):
    graph = nx.empty_graph(small_girg.n)
    graph.add_edges_from(small_girg.edges.tolist())
    return graph


@pytest.mark.parametrize(
    "edges",
    [
        [(1, 0), (1, 2)],
        {(0, 1), (1, 2)},
        np.array([[0, 1], [1, 2]], np.uint64),
        np.array([[0, 1], [1, 2]], np.int32).T,
        np.array([[0.0, 1.0], [1.0, 2.0]], np.float16),
        nx.path_graph(3).edges,
    ],
)
def test_edges_come_in_any_form(edges):
    assert edge_set(girg.Graph(4, edges).edges) == {(0, 1), (1, 2)}


def test_a_graph_without_edges():
    g = girg.Graph(3, [])
    assert (g.edges.shape, g.degrees().tolist(), g.shortest_path(0, 1)) == ((0, 2), [0, 0, 0], None)
    assert g.distances([]).shape == (0,)
    assert {g.weights, g.positions, g.constant, g.radii, g.angles, g.radius, g.seed, g.model, g.labels} == {
        None
    }


def test_loops_and_repeats_are_dropped_with_a_warning():
    with pytest.warns(UserWarning, match="1 loop.* 2 repeated") as caught:
        g = girg.Graph(3, [(0, 1), (1, 0), (2, 2), (0, 1)])
    assert (g.edges.tolist(), caught[0].filename) == ([[0, 1]], __file__)


def test_the_edges_given_are_copied():
    edges = np.array([[0, 1], [1, 2]], np.int32)
    g = girg.Graph(3, edges)
    edges[:] = 10**9
    assert g.degrees().tolist() == [1, 2, 1]


def test_degrees_and_csr(small_girg, reference):
    assert small_girg.degrees().tolist() == [degree for _, degree in reference.degree]
    indptr, indices = small_girg.csr()
    assert [row.tolist() for row in np.split(indices, indptr[1:-1])] == [
        sorted(reference[v]) for v in reference
    ]


def test_clustering_and_summary(small_girg, reference):
    local = nx.clustering(reference)
    for least in (0, 2):
        expected = np.mean([local[v] for v, degree in reference.degree if degree >= least])
        assert small_girg.clustering(min_degree=least) == pytest.approx(expected)
    summary = small_girg.summary()
    assert (summary["n"], summary["m"]) == (small_girg.n, small_girg.m)


def test_derived_graphs_carry_coordinates_and_the_first_labels(small_girg, reference):
    g = small_girg.largest_component().spatial_order()
    component = reference.subgraph(max(nx.connected_components(reference), key=len))
    assert edge_set(g.labels[g.edges]) == edge_set(list(component.edges))
    np.testing.assert_array_equal(g.positions, small_girg.positions[g.labels])
    assert (g.model, g.seed, g.constant) == (small_girg.model, 1, small_girg.constant)


def test_labels_of_any_type_survive(tmp_path):
    source = nx.Graph([("x", 1.5), ((0, 0), "é"), ("é", 7)])
    g = girg.Graph.from_networkx(source).largest_component().with_random_edges(0.5, seed=1)
    assert g.labels.tolist() == [(0, 0), "é", 7]
    g.write(tmp_path / "graph.npz")
    assert girg.read(tmp_path / "graph.npz").labels.tolist() == ["(0, 0)", "é", "7"]


def test_random_edges(small_hrg):
    more = small_hrg.with_random_edges(0.25, seed=1)
    assert edge_set(more.edges) > edge_set(small_hrg.edges)
    assert more.m == pytest.approx(1.25 * small_hrg.m, abs=0.5)
    assert edge_set(more.edges) == edge_set(small_hrg.with_random_edges(0.25, seed=1).edges)
    assert edge_set(more.edges) != edge_set(small_hrg.with_random_edges(0.25, seed=2).edges)


def test_bisect(small_girg):
    side, cut = small_girg.bisect(axis=1)
    np.testing.assert_array_equal(side, small_girg.positions[:, 1] >= 0.5, strict=True)
    assert cut == np.count_nonzero(side[small_girg.edges[:, 0]] != side[small_girg.edges[:, 1]])


@pytest.mark.parametrize("strategy", ["greedy", "alternate", "forward"])
def test_distances(small_girg, strategy):
    pairs = np.random.default_rng(1).integers(0, 50, (500, 2), np.int32)
    expected = csgraph.shortest_path(small_girg.to_scipy(), indices=range(50))[pairs[:, 0], pairs[:, 1]]
    hops, explored = small_girg.distances(pairs, strategy=strategy, return_explored=True)
    assert {-1, 0, 3} <= set(hops)
    np.testing.assert_array_equal(hops, np.where(np.isinf(expected), -1, expected))
    np.testing.assert_array_equal(hops, small_girg.distances(pairs))
    assert (explored >= hops).all()


def test_shortest_path(small_girg, reference):
    source = small_girg.degrees().argmax()
    lengths = nx.shortest_path_length(reference, source)
    for target in range(100):
        path = small_girg.shortest_path(source, target)
        if target in lengths:
            assert (path[0], path[-1], len(path)) == (source, target, lengths[target] + 1)
            assert nx.is_path(reference, path)
        else:
            assert path is None


def test_compressed_graph(small_girg, reference, tmp_path):
    original = small_girg.compress()
    original.write(tmp_path / "graph.girgz")
    for c in (
        original,
        pickle.loads(pickle.dumps(original)),
        girg.CompressedGraph.read(tmp_path / "graph.girgz"),
    ):
        assert (c.n, c.m, c.nbytes) == (small_girg.n, small_girg.m, original.nbytes)
        assert edge_set(c.order[c.decompress().edges]) == edge_set(small_girg.edges)
        for v in range(0, c.n, 7):
            assert [c.neighbor(v, i) for i in range(c.degree(v))] == sorted(c.neighbors(v))
            assert set(c.order[c.neighbors(v)]) == set(reference[c.order[v]])


def test_reading_tells_what_was_dropped(tmp_path):
    (tmp_path / "friends.csv").write_text("source,target\nann,bo\nbo,ann\ncy,cy\nbo,cy\n")
    with pytest.warns(UserWarning, match="1 loop") as caught:
        g = girg.read(tmp_path / "friends.csv")
    assert (g.m, g.labels.tolist(), caught[0].filename) == (2, ["ann", "bo", "cy"], __file__)


def test_a_path_need_not_be_utf8(small_hrg, tmp_path):
    path = bytes(tmp_path) + b"/\xff"
    small_hrg.write(path, format="metis")
    assert girg.read(path, format="metis").m == small_hrg.m


def test_file_errors(small_hrg, tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        girg.read(tmp_path / "absent.metis")
    with pytest.raises(OSError, match="graph") as caught:
        small_hrg.write(tmp_path / "absent" / "graph.metis")
    assert caught.value.errno == errno.ENOENT
    (tmp_path / "bad.metis").write_text("2 1\n2\nx\n")
    with pytest.raises(ValueError, match=r"bad\.metis.*3"):
        girg.read(tmp_path / "bad.metis")
    with pytest.raises(ValueError, match=r"bad\.metis"):
        girg.CompressedGraph.read(tmp_path / "bad.metis")
