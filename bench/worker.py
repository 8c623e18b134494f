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
def fresh_worker(**environment: str) -> Iterator[Worker]:
    """Start an interpreter with extra environment variables, which libraries read as they load."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        worker = Worker(pool)
        with mock.patch.dict(os.environ, environment):
            worker.call(os.getpid)  # the process starts with its first task
        yield worker


def peak_megabytes(status: str | None = None) -> float:
    """Return the peak resident memory in a /proc/PID/status text, by default this process's.

    getrusage would not do: its maximum includes the parent's memory at the time of the fork.
    """
    status = status or Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
