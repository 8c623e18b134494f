"""Builds a networkit.Graph as quickly as NetworKit allows.

Its `addEdges` makes Python objects for every edge and grows each adjacency list step by step. Its reader of
the binary format (cpp/io/NetworkitBinaryGraph.md in its source) allocates each list once and is many times
quicker, but searches a list before each insertion, which is quadratic in the degree. So the edges at hubs go
through `addEdges`, and all others through a file in memory.
"""

from __future__ import annotations

import os
import struct
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from girg import _optional

if TYPE_CHECKING:
    from girg._graph import Graph

# Beyond this degree the reader's search costs more than `addEdges`, as does its set-up for few edges.
_HUB_DEGREE = 3000
_MIN_EDGES = 2000

_CHUNK = 1 << 16

# Magic, checksum, features, nodes, chunks, and the offsets of the node flags, the lists, the transposed lists
# and four sections for weights and edge ids.
_HEADER = struct.Struct("<8s11Q")
_KNOWN_VERSIONS = (b"nkbg003\0", b"nkbg004\0")

# A varint may be longer than it needs to be. Four bytes, which NumPy can write, hold the tag and 28 bits.
_TAG_BITS = 4
_FOUR_BYTE_TAG = 0b1000
_VARINT_ZERO = b"\1"
_MAX_VERTICES = 1 << 28


def convert(graph: Graph) -> Any:
    """See `Graph.to_networkit`."""
    networkit = _optional.require("networkit", "networkit")
    degrees = graph.degrees()  # first, since NetworKit aborts where this raises MemoryError
    dialect = _dialect(networkit) if graph.m >= _MIN_EDGES and graph.n <= _MAX_VERTICES else None
    if dialect is None:
        return _add_edges(networkit.Graph(graph.n), graph.edges)
    light, at_hubs = _split(graph, degrees > _HUB_DEGREE)
    return _add_edges(_read(networkit, light, *dialect), at_hubs)


def _dialect(networkit: Any) -> tuple[bytes, bytes] | None:
    """The format's magic and its flag for a node that exists, which releases differ in; None if unknown."""
    sample = bytes(networkit.graphio.NetworkitBinaryWriter().writeToBuffer(networkit.Graph(1)))
    magic, flag = sample[:8], sample[_HEADER.size : _HEADER.size + 1]
    return (magic, flag) if magic in _KNOWN_VERSIONS else None


def _split(graph: Graph, is_hub: NDArray[np.bool_]) -> tuple[Graph, NDArray[Any]]:
    """The graph without the edges at hubs, and those edges."""
    edges = graph.edges
    if not is_hub.any():
        return graph, edges[:0]
    at_hub = np.concatenate([is_hub.take(chunk).view(np.uint16)[:, 0] != 0 for chunk in _chunks(edges)])
    light = graph._contents._replace(edges=edges.compress(~at_hub, axis=0), coordinates={}, origin=None)
    return graph._from_contents(light), edges.compress(at_hub, axis=0)


def _read(networkit: Any, graph: Graph, magic: bytes, flag: bytes) -> Any:
    n, edge_count = graph.n, struct.pack("<Q", graph.m)
    lists_at = _HEADER.size + n
    transposed_at = lists_at + len(edge_count) + 4 * (n + 2 * graph.m)
    with open(os.memfd_create("girg-networkit"), "wb") as file:
        file.write(_HEADER.pack(magic, 0, 0, n, 1, _HEADER.size, lists_at, transposed_at, 0, 0, 0, 0))
        file.write(flag * n + edge_count)
        indptr, indices = graph.csr()
        for first in range(0, n, _CHUNK):
            file.write(_encode_lists(indptr[first : first + _CHUNK + 1], indices).data)
        del indptr, indices
        file.write(edge_count + _VARINT_ZERO * n)  # every neighbour is in the first list
        file.flush()
        # Once OpenMP has started its threads, it hangs in a forked child.
        threads = networkit.getMaxNumberOfThreads()
        networkit.setNumberOfThreads(1)
        try:
            return networkit.graphio.NetworkitBinaryReader().read(f"/proc/self/fd/{file.fileno()}")
        finally:
            networkit.setNumberOfThreads(threads)


def _encode_lists(indptr: NDArray[np.int64], indices: NDArray[Any]) -> NDArray[np.uint32]:
    """For each vertex its degree and then its neighbours, as varints."""
    neighbors = indices[indptr[0] : indptr[-1]].astype("<u4")
    words = np.insert(neighbors, indptr[:-1] - indptr[0], np.diff(indptr))
    words <<= _TAG_BITS
    words |= _FOUR_BYTE_TAG
    return words


def _add_edges(result: Any, edges: NDArray[Any]) -> Any:
    for chunk in _chunks(edges):
        # Several releases read any array as contiguous int64.
        result.addEdges(tuple(np.ascontiguousarray(chunk.T, np.int64)))
    return result


def _chunks(edges: NDArray[Any]) -> list[NDArray[Any]]:
    return [edges[start : start + _CHUNK] for start in range(0, len(edges), _CHUNK)]
