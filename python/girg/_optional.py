"""Imports the packages that girg can use but does not need."""

import importlib
from typing import Any


def require(module: str, extra: str) -> Any:
    """Import a module, or raise an ImportError with the line that installs it as an extra of girg."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(
            f"this needs {package}, which could not be imported ({error}). "
            f'Install it with: pip install "girg[{extra}]"',
            name=package,
        ) from error
