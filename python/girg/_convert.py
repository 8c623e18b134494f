"""Hands graphs to other libraries, and takes theirs."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from girg import _arguments, _optional

if TYPE_CHECKING:
    from girg._graph import Graph

# The number of vertices, the edges and the labels.
Structure: TypeAlias = tuple[int, NDArray[np.int64], NDArray[Any] | None]

# Edges become Python objects this many at a time, which bounds the memory that they take.
_CHUNK_EDGES = 1 << 16


def from_networkit(graph: Any) -> Structure:
    """The structure of a NetworKit graph, without the gaps that deleted nodes leave."""
    if not isinstance(graph, _optional.require("networkit", "networkit").Graph):
        raise _arguments.wrong_type("G", graph, "a networkit.Graph")
    n = graph.numberOfNodes()
    edges = _integers(itertools.chain.from_iterable(graph.iterEdges())).reshape(-1, 2)
    nodes = np.sort(_integers(graph.iterNodes()))
    if n == 0 or nodes[-1] == n - 1:
        return n, edges, None
    return n, np.searchsorted(nodes, edges), nodes


def from_networkx(graph: Any) -> Structure:
    """The structure of a networkx graph, numbered in the order of its nodes unless they are 0 to n - 1."""
    if not isinstance(graph, _optional.require("networkx", "networkx").Graph):
        raise _arguments.wrong_type("G", graph, "a networkx graph")
    n = len(graph)
    ends = itertools.chain.from_iterable(graph.edges())
    numbered = all(_is_int64(node) for node in graph)
    if numbered and all(0 <= node < n for node in graph):
        return n, _integers(ends).reshape(-1, 2), None
    ids = {node: v for v, node in enumerate(graph)}
    labels = np.fromiter(graph, np.int64 if numbered else object, n)
    return n, _integers(map(ids.__getitem__, ends)).reshape(-1, 2), labels


def _is_int64(node: object) -> bool:
    is_integer = isinstance(node, int | np.integer) and not isinstance(node, bool)
    return is_integer and abs(int(node)) <= _arguments.INT64_MAX  # type: ignore[call-overload]


def _integers(values: Iterable[int]) -> NDArray[np.int64]:
    return np.fromiter(values, np.int64)


def to_networkx(graph: Graph, *, flat: bool) -> Any:
    """See `Graph.to_networkx`."""
    result = _optional.require("networkx", "networkx").Graph()
    check_vertices_fit(graph)
    columns = _attributes(graph, flat=flat)
    rows = zip(*columns.values(), strict=True) if columns else itertools.repeat((), graph.n)
    result.add_nodes_from((v, dict(zip(columns, row, strict=True))) for v, row in enumerate(rows))
    result.add_edges_from(_pairs(graph.edges))
    return result


def to_igraph(graph: Graph) -> Any:
    """See `Graph.to_igraph`."""
    igraph = _optional.require("igraph", "igraph")
    check_vertices_fit(graph)
    return igraph.Graph(n=graph.n, edges=_pairs(graph.edges), vertex_attrs=_attributes(graph, flat=True))


def check_vertices_fit(graph: Graph) -> None:
    """Isolated vertices cost nothing here. Raise MemoryError if even a few words for each would not fit."""
    np.empty((graph.n, 4))


def _attributes(graph: Graph, *, flat: bool) -> dict[str, list[Any]]:
    """Coordinates and labels under the names that networkx's own generators use."""
    arrays = {"weight": graph.weights, "radius": graph.radii, "theta": graph.angles, "label": graph.labels}
    if graph.positions is not None and flat:
        arrays.update({f"x{axis}": column for axis, column in enumerate(graph.positions.T)})
    else:
        arrays["pos"] = graph.positions
    columns = {name: array.tolist() for name, array in arrays.items() if array is not None}
    if flat and graph.labels is not None and graph.labels.dtype.hasobject:
        columns["label"] = [str(label) for label in columns["label"]]
    return columns


def _pairs(edges: NDArray[Any]) -> Iterator[tuple[int, int]]:
    for start in range(0, len(edges), _CHUNK_EDGES):
        yield from zip(*edges[start : start + _CHUNK_EDGES].T.tolist(), strict=True)


def to_scipy(graph: Graph) -> Any:
    """See `Graph.to_scipy`."""
    sparse = _optional.require("scipy.sparse", "scipy")
    indptr, indices = graph.csr()
    # scipy.sparse.csgraph takes only int32 indices.
    index_type = np.int32 if max(graph.n, len(indices)) <= np.iinfo(np.int32).max else np.int64
    arrays = np.ones(len(indices)), indices.astype(index_type, copy=False), indptr.astype(index_type)
    return sparse.csr_array(arrays, shape=(graph.n, graph.n))


def edge_index(graph: Graph) -> NDArray[np.int64]:
    """See `Graph.edge_index`."""
    index = np.empty((2, 2 * graph.m), np.int64)
    index[:, : graph.m] = graph.edges.T
    index[:, graph.m :] = graph.edges.T[::-1]
    return index
