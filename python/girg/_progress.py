"""Shows a call's progress as a tqdm bar, or hands it to the user's function."""

from __future__ import annotations

import functools
import importlib.util
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from girg import _arguments

Progress: TypeAlias = bool | Callable[[float], object] | None

# A bar that nobody asked for appears only once the work has taken this long.
_DELAY_SECONDS = 1.0


class Display:
    """The `progress` argument at work. Leaving the context without an error reports completion."""

    def __init__(self, progress: Progress, doing: str | None) -> None:
        if not (progress is None or isinstance(progress, bool | np.bool_) or callable(progress)):
            raise _arguments.wrong_type("progress", progress, "None, True, False or a callable")
        self._callback = progress if callable(progress) else None
        self._automatic = progress is None and doing is not None
        self._doing = doing
        self._started = time.monotonic()
        self._fraction = 0.0
        self._bar: Any = None
        self.was_requested = self._callback is not None or bool(progress)

    def __enter__(self) -> None:
        if self.was_requested and self._callback is None:
            self._open_bar()

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        self._automatic = False
        if error is None and self.was_requested:
            self.show(1.0)
        if self._bar is not None:
            self._bar.close()

    def show(self, fraction: float) -> None:
        """Report the fraction done, never less than before."""
        self._fraction = max(self._fraction, fraction)
        if self._automatic and time.monotonic() - self._started >= _DELAY_SECONDS:
            self._automatic = False
            if _in_notebook() or _on_terminal():
                self._open_bar()
        if self._callback is not None:
            self._callback(self._fraction)
        elif self._bar is not None:
            self._bar.update(self._fraction - self._bar.n)

    def _open_bar(self) -> None:
        self._bar = _bar_class()(
            total=1.0,
            initial=self._fraction,
            desc=self._doing,
            leave=self.was_requested,
            miniters=0,
            bar_format="{l_bar}{bar}| {elapsed}<{remaining}",
        )


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return hasattr(ipython and ipython.get_ipython(), "kernel")


def _on_terminal() -> bool:
    return hasattr(sys.stderr, "isatty") and sys.stderr.isatty()


@functools.cache
def _bar_class() -> Any:
    widgets = _in_notebook() and importlib.util.find_spec("ipywidgets") is not None
    tqdm = importlib.import_module("tqdm.notebook" if widgets else "tqdm").tqdm
    # As it comes, tqdm leaves a monitor thread behind, and its lock fixes multiprocessing's start method.
    bar: Any = type("Bar", (tqdm,), {"monitor_interval": 0})
    bar.set_lock(threading.RLock())
    return bar
