"""Pulls a model's edges in chunks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from girg import _abi, _jobs

_CHUNK_EDGES = 1 << 18


class EdgeStream(Iterator[NDArray[Any]]):
    """An iterator of non-empty (k, 2) edge arrays, which records its `seed`.

    It is no generator, because one that an exception has passed through would seem to have ended normally.
    """

    def __init__(self, handle: _abi.Handle, id_type: str, seed: int, *, quick: bool) -> None:
        self.seed = seed
        self._handle: _abi.Handle | None = handle
        self._dtype = np.dtype(id_type)
        self._quick = quick
        self._interrupted = False

    def __next__(self) -> NDArray[Any]:
        if self._interrupted:
            raise RuntimeError("this stream was ended by an exception before its last edge; start a new one")
        if self._handle is None:
            raise StopIteration
        try:
            chunk = np.empty((_CHUNK_EDGES, 2), self._dtype)
            pull = f"stream_next{8 * self._dtype.itemsize}"
            count = _jobs.run(pull, self._handle, chunk, len(chunk), quick=self._quick)
            if count == len(chunk):
                return chunk
            last = chunk[:count].copy()
        except BaseException:
            self._interrupted = True
            self.close()
            raise
        self.close()
        if count == 0:
            raise StopIteration
        return last

    def close(self) -> None:
        """Stop the stream's threads and free its memory."""
        self._handle = None
