"""Range queries in the hyperbolic plane."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from girg import _abi, _arguments, _jobs


class HyperbolicIndex:
    """A polar quadtree over points of the hyperbolic plane, which get the ids 0 to n - 1.

    It does not pickle, and a forked child cannot use its parent's.

    Parameters
    ----------
    radii, angles : array-like of shape (n,)
        Copied.
    ple, radius : float
        The exponent and the disk that the points roughly follow. They shape the splits, never the answers.

    Examples
    --------
    >>> index = girg.HyperbolicIndex([1, 1, 5], [0, 3, 1])
    >>> index.insert(0.5, 2.0)
    3
    >>> index.remove(0)
    >>> sorted(index.within(0, 0, 2).tolist())
    [1, 3]
    """

    __slots__ = ("__weakref__", "_handle")

    def __init__(
        self, radii: ArrayLike, angles: ArrayLike, *, ple: float = 2.5, radius: float | None = None
    ) -> None:
        points = _arguments.reals("radii", radii), _arguments.reals("angles", angles)
        n, other = map(len, points)
        if n != other:
            raise ValueError(f"radii and angles must have the same length, got {n} and {other}")
        shape = _arguments.real("ple", ple), _arguments.optional_real("radius", radius)
        self._handle = _jobs.run("index_new", *points, n, *shape, doing="indexing")

    def within(self, radius: float, angle: float, distance: float) -> NDArray[np.int64]:
        """The ids of the points at most a hyperbolic distance from the given one."""
        query = *_point(radius, angle), _arguments.real("distance", distance)
        ids: NDArray[np.int64] = _abi.call("index_within", self._handle, *query)
        return ids

    def insert(self, radius: float, angle: float) -> int:
        """Add a point, and return its id."""
        return int(_abi.call("index_insert", self._handle, *_point(radius, angle)))

    def move(self, id: int, radius: float, angle: float) -> None:
        """Give a point new coordinates."""
        _abi.call("index_move", self._handle, _arguments.integer("id", id), *_point(radius, angle))

    def remove(self, id: int) -> None:
        """Remove a point. The others keep their ids."""
        _abi.call("index_remove", self._handle, _arguments.integer("id", id))

    def __len__(self) -> int:
        return int(_abi.call("index_size", self._handle))

    def __repr__(self) -> str:
        return f"HyperbolicIndex(<{len(self)} points>)"


def _point(radius: float, angle: float) -> tuple[float, float]:
    return _arguments.real("radius", radius), _arguments.real("angle", angle)
