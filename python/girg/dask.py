"""Graphs as lazy Dask DataFrames, with one shard in each partition.

A partition is a pure function of the model, the seed and its index. Workers exchange nothing,
and a task that is run again, after its worker was lost, gives the same rows.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from girg import GIRG, HRG, _arguments, _seed
from girg._optional import require

if TYPE_CHECKING:
    from collections.abc import Callable

    import dask.dataframe as dd
    import pandas as pd
else:
    dd = require("dask.dataframe", "dask")
    pd = require("pandas", "dask")

__all__ = ["edges", "vertices"]

_EDGE_COLUMNS = ["source", "target"]

# Dask keeps kilobytes for each task on the client, so more than this would exhaust its memory.
_MAX_PARTITIONS = 10_000_000


def edges(model: GIRG | HRG, seed: int, npartitions: int) -> dd.DataFrame:
    """Return the edges of ``model.sample(seed)`` as a lazy DataFrame.

    Parameters
    ----------
    model : GIRG or HRG
        The model. Arrays that were supplied to it travel to every worker.
    seed : int
        The seed.
    npartitions : int
        Number of partitions. An edge takes 16 bytes, so aim at ten million in each.

    Returns
    -------
    dask.dataframe.DataFrame
        The int64 columns ``source`` and ``target``: each edge once, the lower id first.

    Examples
    --------
    >>> import girg.dask
    >>> model = girg.GIRG(10_000)
    >>> len(girg.dask.edges(model, 1, 4)) == model.sample(1).m
    True
    """
    seed, npartitions = _checked(model, seed, npartitions)
    meta = pd.DataFrame(np.empty((0, 2), np.int64), columns=_EDGE_COLUMNS)
    return _from_shards(_edge_partition, model, seed, npartitions, meta)


def vertices(model: GIRG | HRG, seed: int, npartitions: int) -> dd.DataFrame:
    """Return the vertices of ``model.sample(seed)`` as a lazy DataFrame.

    Parameters
    ----------
    model : GIRG or HRG
        The model. Arrays that were supplied to it travel to every worker.
    seed : int
        The seed.
    npartitions : int
        Number of partitions.

    Returns
    -------
    dask.dataframe.DataFrame
        The int64 column ``id``, then ``weight``, ``x0``, ``x1``, ... for a GIRG, or ``radius``
        and ``angle`` for an HRG. The rows are not sorted by id. In spatial order with a supplied array,
        the int64 column ``label`` gives each vertex's row in it.
    """
    seed, npartitions = _checked(model, seed, npartitions)
    meta = pd.DataFrame(np.empty((0, len(_coordinates(model)))), columns=_coordinates(model))
    meta.insert(0, "id", np.empty(0, np.int64))
    if model._labels_rows():
        meta["label"] = np.empty(0, np.int64)
    return _from_shards(_vertex_partition, model, seed, npartitions, meta)


def _checked(model: object, seed: int, npartitions: int) -> tuple[int, int]:
    """Refuse bad arguments here rather than on a worker, and fix the seed for every retry."""
    if not isinstance(model, GIRG | HRG):
        raise _arguments.wrong_type("model", model, "a girg.GIRG or a girg.HRG")
    count = _arguments.integer("npartitions", npartitions, least=1)
    if count > _MAX_PARTITIONS:
        raise _arguments.wrong_value("npartitions", count, f"at most {_MAX_PARTITIONS:,}")
    return _seed.resolve(seed, shards=count), count


def _from_shards(
    partition: Callable[[int, GIRG | HRG, int, int], pd.DataFrame],
    model: GIRG | HRG,
    seed: int,
    count: int,
    meta: pd.DataFrame,
) -> dd.DataFrame:
    frame: dd.DataFrame = dd.from_map(partition, range(count), args=[model, seed, count], meta=meta)
    return frame


def _coordinates(model: GIRG | HRG) -> list[str]:
    if isinstance(model, HRG):
        return ["radius", "angle"]
    return ["weight", *(f"x{axis}" for axis in range(model.dim))]


# Dask runs a task on each core, so a task keeps to one thread.


def _edge_partition(index: int, model: GIRG | HRG, seed: int, count: int) -> pd.DataFrame:
    chunks = model.stream(seed, shard=(index, count), threads=1)
    rows = np.concatenate([np.empty((0, 2), np.int64), *chunks])
    return pd.DataFrame(rows, columns=_EDGE_COLUMNS, copy=False)


def _vertex_partition(index: int, model: GIRG | HRG, seed: int, count: int) -> pd.DataFrame:
    shard = model.vertices(seed, shard=(index, count), threads=1)
    if isinstance(model, HRG):
        coordinates = [shard["radii"], shard["angles"]]
    else:
        coordinates = [shard["weights"], *shard["positions"].T]
    columns = dict(zip(_coordinates(model), coordinates, strict=True))
    if "labels" in shard:
        columns["label"] = shard["labels"]
    return pd.DataFrame({"id": shard["id"], **columns})
