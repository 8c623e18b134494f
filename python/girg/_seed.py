"""The one place that turns a `seed` argument into a number."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from girg import _arguments

if TYPE_CHECKING:  # numpy.random is slow to import
    Seed: TypeAlias = int | np.integer | np.random.Generator | None


def resolve(seed: Seed, *, shards: int = 1) -> int:
    """An unsigned 64-bit seed: the one given, one drawn from a generator, or fresh entropy for None."""
    if isinstance(seed, int | np.integer) and not isinstance(seed, bool | np.timedelta64):
        if not 0 <= int(seed) < 2**64:
            raise _arguments.wrong_value("seed", seed, "between 0 and 2**64 - 1")
        return int(seed)
    if seed is not None and not isinstance(seed, np.random.Generator):
        raise _arguments.wrong_type("seed", seed, "None, an integer or a numpy.random.Generator")
    if shards > 1:
        raise _arguments.wrong_value(
            "seed", seed, f"an integer, so that all {shards} shards are of one graph"
        )
    if seed is None:
        return int.from_bytes(os.urandom(8), "little")
    return int(seed.integers(2**64, dtype=np.uint64))
