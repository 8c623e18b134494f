"""The graph that models return and files hold."""

from __future__ import annotations

import json
import warnings
from typing import TYPE_CHECKING, Any, Literal, cast, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from girg import _abi, _arguments, _contents, _convert, _jobs, _optional, _seed, _to_networkit

if TYPE_CHECKING:
    from girg._compressed import CompressedGraph
    from girg._girg import GIRG
    from girg._hrg import HRG
    from girg._seed import Seed

Strategy = Literal["greedy", "alternate", "forward"]

# A search looks at an edge at most twice, and usually at very few. Up to this many it needs no thread.
_QUICK_SEARCH_EDGES = 20_000_000


class Graph:
    """An immutable, simple, undirected graph on the vertices 0 to n - 1.

    Its arrays are read-only, and stay valid after the graph is gone. An attribute that does not apply is
    None. A sample's coordinates are computed when first needed.

    Parameters
    ----------
    n : int
        The number of vertices.
    edges : array-like of shape (m, 2)
        Copied. Loops and repeated edges are dropped, with a warning.

    Examples
    --------
    >>> g = girg.Graph(4, [(1, 0), (1, 2)])
    >>> g
    Graph(n=4, m=2)
    >>> g.degrees().tolist()
    [1, 2, 1, 0]
    """

    __slots__ = ("__weakref__", "_contents", "_finder", "_lent", "_lent_edges")

    def __init__(self, n: int, edges: ArrayLike) -> None:
        self._adopt(_copy_edges(n, edges))

    def _adopt(self, contents: _contents.Contents) -> None:
        self._contents = contents.frozen()
        self._lent = _abi.LazyHandle()
        self._lent_edges = _abi.LazyHandle()
        self._finder = _abi.LazyHandle()

    @classmethod
    def _from_contents(cls, contents: _contents.Contents) -> Graph:
        graph = cls.__new__(cls)
        graph._adopt(contents)
        return graph

    def _handle(self) -> _abi.Handle:
        return self._lent.get(lambda: _contents.lend(self._contents))

    def _edges_handle(self) -> _abi.Handle:
        return self._lent_edges.get(lambda: _contents.lend_edges(self._contents))

    def _run(self, name: str, *arguments: object, doing: str | None = None, geometric: bool = False) -> Any:
        graph = self._handle() if geometric else self._edges_handle()
        return _jobs.run(name, graph, *arguments, quick=self._contents.is_small(), doing=doing)

    def _coordinate(self, name: str) -> NDArray[np.float64] | None:
        return _view(self._contents.coordinates.get(name))

    def _threshold(self, kind: str) -> float | None:
        origin = self._contents.origin
        return origin.constant_or_radius if origin and kind == origin.model._KIND else None

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self._contents.n

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self._contents.edges)

    @property
    def edges(self) -> NDArray[Any]:
        """A C-contiguous (m, 2) array with each edge once as u < v. The rows are not sorted."""
        return self._contents.edges.view()

    @property
    def weights(self) -> NDArray[np.float64] | None:
        """A GIRG's weights, of shape (n,)."""
        return self._coordinate("weights")

    @property
    def positions(self) -> NDArray[np.float64] | None:
        """A GIRG's positions, of shape (n, dim)."""
        return self._coordinate("positions")

    @property
    def constant(self) -> float | None:
        """A GIRG's constant, given or calibrated."""
        return self._threshold("girg")

    @property
    def radii(self) -> NDArray[np.float64] | None:
        """An HRG's radii, of shape (n,)."""
        return self._coordinate("radii")

    @property
    def angles(self) -> NDArray[np.float64] | None:
        """An HRG's angles in [0, 2 pi), of shape (n,)."""
        return self._coordinate("angles")

    @property
    def radius(self) -> float | None:
        """The radius of an HRG's disk, given or calibrated."""
        return self._threshold("hrg")

    @property
    def seed(self) -> int | None:
        """The seed that the vertices were sampled with."""
        return self._contents.origin.seed if self._contents.origin else None

    @property
    def model(self) -> GIRG | HRG | None:
        """The `GIRG` or `HRG` that the vertices were sampled from."""
        return cast("GIRG | HRG", self._contents.origin.model) if self._contents.origin else None

    @property
    def labels(self) -> NDArray[Any] | None:
        """Each vertex's name in the file or graph that this one came from: int64, or else objects.

        In a sample in spatial order, it is the vertex's row in the arrays that were supplied, if any.
        """
        return _view(self._contents.labels)

    @classmethod
    def from_networkit(cls, G: Any) -> Graph:
        """The structure of a ``networkit.Graph``. If it has deleted nodes, `labels` gives the earlier ids."""
        n, edges, labels = _convert.from_networkit(G)
        return cls._from_contents(_copy_edges(n, edges)._replace(labels=labels))

    @classmethod
    def from_networkx(cls, G: Any) -> Graph:
        """The structure of any networkx graph. Unless its nodes are 0 to n - 1, they become `labels`."""
        n, edges, labels = _convert.from_networkx(G)
        return cls._from_contents(_copy_edges(n, edges)._replace(labels=labels))

    def to_networkit(self) -> Any:
        """A ``networkit.Graph`` with the same vertex ids."""
        return _to_networkit.convert(self)

    def to_networkx(self, *, flat: bool = False) -> Any:
        """A ``networkx.Graph`` on the nodes 0 to n - 1.

        Nodes have the attributes ``weight`` and ``pos``, a list, or ``radius`` and ``theta``, and ``label``.

        Parameters
        ----------
        flat : bool
            Give ``x0``, ``x1``, ... instead of ``pos``, and labels as numbers or text. GraphML, GEXF and
            other formats without lists need this.
        """
        return _convert.to_networkx(self, flat=_arguments.flag("flat", flat))

    def to_igraph(self) -> Any:
        """An ``igraph.Graph``, with the vertex attributes of ``to_networkx(flat=True)``."""
        return _convert.to_igraph(self)

    def to_scipy(self) -> Any:
        """The symmetric adjacency matrix as a ``scipy.sparse.csr_array`` of float64 ones."""
        return _convert.to_scipy(self)

    def edge_index(self) -> NDArray[np.int64]:
        """Both directions of each edge as a contiguous (2, 2m) int64 array, for PyTorch Geometric."""
        return _convert.edge_index(self)

    def write(self, path: _arguments.Path, *, format: str | None = None) -> None:
        """Save the graph. The file appears whole or not at all.

        Parameters
        ----------
        path : path-like
            ``.npz`` keeps everything: edges, coordinates, labels, model and seed.
        format : str, optional
            By default the extension decides.
        """
        destination = _arguments.path(path), _arguments.file_format(format)
        _jobs.run("graph_write", _contents.lend_with_labels(self._contents), *destination, doing="writing")

    def degrees(self) -> NDArray[np.int64]:
        """The degree of each vertex."""
        degrees = np.empty(self.n, np.int64)
        self._run("graph_degrees", degrees, self.n)
        return degrees

    def csr(self) -> tuple[NDArray[np.int64], NDArray[Any]]:
        """``(indptr, indices)``: ``indices[indptr[v]:indptr[v + 1]]`` are the sorted neighbours of v."""
        indptr, indices = self._run("graph_csr")
        return indptr, indices

    def clustering(self, *, min_degree: int = 0) -> float:
        """The mean local clustering coefficient over the vertices of at least that degree.

        A vertex of degree 0 or 1 counts as 0.

        Examples
        --------
        >>> g = girg.Graph(4, [(0, 1), (0, 2), (1, 2)])
        >>> g.clustering(), g.clustering(min_degree=2)
        (0.75, 1.0)
        """
        least = _arguments.integer("min_degree", min_degree)
        return float(self._run("graph_clustering", least, doing="counting triangles"))

    def summary(self) -> dict[str, Any]:
        """The graph's main figures by name: ``n``, ``m``, ``avg_degree`` and more, as in ``girg stats``."""
        figures: dict[str, Any] = json.loads(self._run("graph_summary", doing="summarising"))
        return figures

    def plot(self, kind: str | None = None, *, ax: Any = None, max_edges: int | None = None) -> Any:
        """Draw the graph with matplotlib, and return the axes.

        Parameters
        ----------
        kind : {"disk", "ring", "square", "degrees"}, optional
            By default the graph in its geometry, or its degree distribution if it has no coordinates.
        ax : matplotlib.axes.Axes, optional
            By default a new figure's.
        max_edges : int, optional
            More edges than this are thinned, and the picture says so.
        """
        _optional.require("matplotlib", "plot")
        from girg._plot import plot

        return plot(self, kind, ax=ax, max_edges=max_edges)

    def largest_component(self) -> Graph:
        """The largest connected component with its coordinates. `labels` gives the earlier labels or ids.

        Examples
        --------
        >>> girg.Graph(5, [(1, 4), (3, 4)]).largest_component().labels.tolist()
        [1, 3, 4]
        """
        return self._derive("graph_largest_component")

    def spatial_order(self) -> Graph:
        """The graph with near ids for near vertices. `labels` gives the earlier labels or ids."""
        return self._derive("graph_spatial_order")

    def with_random_edges(self, fraction: float, *, seed: Seed = None) -> Graph:
        """The graph with ``fraction * m`` more edges, uniform among the pairs that have none."""
        return self._derive(
            "graph_with_random_edges", _arguments.real("fraction", fraction), _seed.resolve(seed)
        )

    def _derive(self, name: str, *arguments: object) -> Graph:
        derived = _contents.take(_jobs.run(name, self._handle(), *arguments), self._contents.origin)
        if self._contents.labels is not None:  # the library has not seen them, and gives the earlier ids
            derived = derived._replace(labels=self._contents.labels[derived.labels])
        return self._from_contents(derived)

    def shortest_path(self, s: int, t: int) -> NDArray[np.int64] | None:
        """The vertices of a shortest path from s to t, or None if there is none.

        The first query builds an adjacency structure, which the graph keeps for later ones.

        Examples
        --------
        >>> girg.Graph(3, [(0, 2), (1, 2)]).shortest_path(0, 1).tolist()
        [0, 2, 1]
        """
        ends = _arguments.integer("s", s), _arguments.integer("t", t)
        search = _abi.call if self.m <= _QUICK_SEARCH_EDGES else _jobs.run
        path: NDArray[np.int64] = search("finder_path", self._finder_handle(), *ends)
        return path if len(path) else None

    @overload
    def distances(
        self, pairs: ArrayLike, *, strategy: Strategy = ..., return_explored: Literal[False] = ...
    ) -> NDArray[np.int64]: ...
    @overload
    def distances(
        self, pairs: ArrayLike, *, strategy: Strategy = ..., return_explored: Literal[True]
    ) -> tuple[NDArray[np.int64], NDArray[np.int64]]: ...
    def distances(
        self, pairs: ArrayLike, *, strategy: Strategy = "greedy", return_explored: bool = False
    ) -> Any:
        """The number of hops between each pair of vertices, or -1 if there is no path.

        Parameters
        ----------
        pairs : array-like of shape (k, 2)
        strategy : {"greedy", "alternate", "forward"}
            Which side of the bidirectional search explores its next level: the cheaper one, each in turn, or
            always the first.
        return_explored : bool
            Also return the number of edges explored for each pair.
        """
        ends = _arguments.pairs("pairs", pairs).astype(np.int64)
        hops = np.empty(len(ends), np.int64)
        explored = np.empty_like(hops) if _arguments.flag("return_explored", return_explored) else None
        query = ends, len(ends), _arguments.word("strategy", strategy), hops, explored
        quick = len(ends) * (1 + self.m) <= _QUICK_SEARCH_EDGES
        _jobs.run("finder_distances", self._finder_handle(), *query, quick=quick, doing="searching")
        return hops if explored is None else (hops, explored)

    def _finder_handle(self) -> _abi.Handle:
        return self._finder.get(lambda: self._run("finder_new"))

    def bisect(self, axis: int = 0) -> tuple[NDArray[np.bool_], int]:
        """``(side, cut)``: True in the upper half along an axis, and the number of edges that cross."""
        side = np.empty(self.n, np.bool_)
        return side, self._run("graph_bisect", _arguments.integer("axis", axis), side, self.n, geometric=True)

    def compress(self) -> CompressedGraph:
        """The graph in a few bits an edge, with its vertices renumbered."""
        from girg._compressed import CompressedGraph

        return CompressedGraph._from_handle(self._run("compressed_new", doing="compressing", geometric=True))

    def __repr__(self) -> str:
        origin = f", seed={self.seed}, model={self.model!r}" if self._contents.origin else ""
        return f"Graph(n={self.n}, m={self.m}{origin})"

    def __getstate__(self) -> _contents.Contents:
        return self._contents

    def __setstate__(self, contents: _contents.Contents) -> None:
        self._adopt(contents)


def checked_graph(name: str, value: object) -> Graph:
    """The argument, if it is a `Graph`."""
    if not isinstance(value, Graph):
        allowed = "a girg.Graph (see girg.read, Graph.from_networkit and Graph.from_networkx)"
        raise _arguments.wrong_type(name, value, allowed)
    return value


def _view(array: NDArray[Any] | None) -> NDArray[Any] | None:
    """Callers get views, because even a read-only array can be given another shape or type in place."""
    return None if array is None else array.view()


def _copy_edges(n: int, edges: ArrayLike) -> _contents.Contents:
    count, ends = _arguments.integer("n", n), _arguments.pairs("edges", edges)
    quick = count + len(ends) <= _jobs.QUICK_SIZE
    graph, loops, repeats = _jobs.run("graph_new", count, ends.dtype.name, ends, len(ends), quick=quick)
    if loops or repeats:
        warnings.warn(f"dropped {loops} loop(s) and {repeats} repeated or reversed edge(s)", stacklevel=3)
    return _contents.take(graph)
