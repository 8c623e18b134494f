"""Fresh interpreters, for measurements that depend on the environment or read peak memory."""

from __future__ import annotations

import multiprocessing
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar
from unittest import mock

Result = TypeVar("Result")


class Worker:
    """Runs functions in another process."""

    def __init__(self, pool: ProcessPoolExecutor) -> None:
        self._pool = pool

    def call(self, function: Callable[..., Result], *arguments: object) -> Result:
        """Run a function there, and wait for its result."""
        return self._pool.submit(function, *arguments).result()


@contextmanager
def fresh_worker(*, one_core: bool = False, **environment: str) -> Iterator[Worker]:
    """Start an interpreter with extra environment variables, which libraries read as they load.

    With ``one_core`` it is pinned, so that neither Go's collector nor a stream's producer gets a second core.
    """
    cores = os.sched_getaffinity(0)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        worker = Worker(pool)
        # The process starts with its first task, and inherits both the cores and the environment.
        os.sched_setaffinity(0, {max(cores)} if one_core else cores)
        try:
            with mock.patch.dict(os.environ, environment):
                worker.call(os.getpid)
        finally:
            os.sched_setaffinity(0, cores)
        yield worker


def peak_megabytes(status: str | None = None) -> float:
    """Return the peak resident memory in a /proc/PID/status text, by default this process's.

    getrusage would not do: its maximum includes the parent's memory at the time of the fork.
    """
    status = status or Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
