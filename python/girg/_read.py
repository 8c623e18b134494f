"""Reads a graph from a file."""

import warnings

from girg import _abi, _arguments, _contents, _jobs, _params
from girg._girg import GIRG
from girg._graph import Graph
from girg._hrg import HRG


def read(path: _arguments.Path, *, format: str | None = None) -> Graph:
    """Read a graph, or a vertex table as a graph with coordinates and no edges.

    Parameters
    ----------
    path : path-like
        An edge list, METIS, Matrix Market, ``.gr``, ``.npy``, ``.npz`` or a vertex table, perhaps gzipped.
    format : str, optional
        By default extension and content decide.

    Returns
    -------
    Graph
        Its `labels` are the file's vertex names, unless those are 0 to n - 1.

    Raises
    ------
    ValueError
        If the file is malformed or ambiguous. The message gives the line.
    OSError
        If it cannot be read.

    Warns
    -----
    UserWarning
        With the number of loops, repeats and directions that were dropped.

    Examples
    --------
    >>> g = girg.HRG(100).sample(1)
    >>> g.write("graph.npz")
    >>> girg.read("graph.npz").model
    HRG(n=100, avg_degree=10.0, ple=2.5, temperature=0.0)
    """
    source = _arguments.path(path), _arguments.file_format(format)
    graph, notice = _jobs.run("graph_read", *source, doing="reading")
    if notice:
        warnings.warn(notice, stacklevel=2)
    return Graph._from_contents(_contents.take(graph, _origin(graph)))


def _origin(graph: _abi.Handle) -> _contents.Origin | None:
    params, *sample = _abi.call("graph_origin", graph)
    if params is None:
        return None
    kind = HRG if _params.kind_of(params) == "hrg" else GIRG
    return _contents.Origin(kind._from_handle(_jobs.run("model_new", params)), *sample)
