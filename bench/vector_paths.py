"""One interpreter for each vector path, since the library chooses its path as it loads."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from worker import Worker, fresh_worker
from workloads import Row, Work, sample_cost

import girg

NAMES = {"avx512": "AVX-512", "avx2": "AVX2", "off": "portable"}
PORTABLE = "off"


def available() -> list[str]:
    """Return the paths that this machine has, the default and widest first."""
    paths = list(NAMES)
    return paths[paths.index(str(girg.info()["simd"])) :]


@contextmanager
def worker_on(path: str | None = None) -> Iterator[Worker]:
    """Start an interpreter on one core and on a path, by default the widest, with the library loaded."""
    with fresh_worker(one_core=True, GIRG_SIMD=path or available()[0]) as worker:
        worker.call(sample_cost, Row(1000), Work.RANDOM)
        yield worker
