"""Moves a model's parameters between a dict, under the constructors' names, and a ``girg_params``."""

from __future__ import annotations

import math
from typing import Any

from girg import _abi, _arguments

# Each kind of model's parameters in the order of its constructor, with the setter that each takes.
_SETTERS = {
    "girg": {
        "n": "int",
        "avg_degree": "double",
        "constant": "double",
        "ple": "double",
        "dim": "int",
        "temperature": "double",
        "distance": "string",
        "space": "string",
        "falloff": "string",
        "weights": "array",
        "positions": "array",
        "order": "string",
    },
    "hrg": {
        "n": "int",
        "avg_degree": "double",
        "radius": "double",
        "ple": "double",
        "temperature": "double",
        "radii": "array",
        "angles": "array",
        "order": "string",
    },
}
_NEVER_NONE = {"ple", "temperature", "distance", "space", "falloff", "order"}


def to_handle(kind: str, values: dict[str, Any]) -> _abi.Handle:
    """Convert and store the values. The library checks them when it makes the model."""
    params: _abi.Handle = _abi.call("params_new")
    _abi.call("params_set_string", params, "model", kind)
    for name, setter in _SETTERS[kind].items():
        value = values[name]
        if value is None and name not in _NEVER_NONE:
            continue
        if setter == "int":
            _abi.call("params_set_int", params, name, _arguments.integer(name, value))
        elif setter == "double":
            _abi.call("params_set_double", params, name, _arguments.real(name, value))
        elif setter == "string":
            _abi.call("params_set_string", params, name, _arguments.word(name, value))
        elif name == "weights" and isinstance(value, str):
            if value != "deterministic":
                raise _arguments.wrong_value(name, value, 'None, "deterministic" or an array')
            _abi.call("params_set_int", params, "deterministic_weights", 1)
        elif name == "positions":
            _set_positions(params, value, values["dim"])
        else:
            array = _arguments.reals(name, value)
            _abi.call("params_set_array", params, name, array, array.size)
    return params


def _set_positions(params: _abi.Handle, positions: object, dim: object) -> None:
    """The library sees a flat array, so the shape goes to it as `dim`."""
    array = _arguments.reals("positions", positions, max_dimensions=2)
    columns = array.shape[1] if array.ndim == 2 else 1
    if dim is not None and dim != columns:
        raise ValueError(f"positions must have the shape (n, {dim}) when dim is {dim}, got {array.shape}")
    _abi.call("params_set_int", params, "dim", columns)
    _abi.call("params_set_array", params, "positions", array, array.size)


def kind_of(params: _abi.Handle) -> str:
    """``"girg"`` or ``"hrg"``."""
    return _abi.call("params_get_string", params, "model") or "girg"


def from_handle(kind: str, params: _abi.Handle) -> dict[str, Any]:
    """The values, with None for those not set. Arrays are read-only views."""
    values: dict[str, Any] = {}
    for name, getter in _SETTERS[kind].items():
        if getter == "array":
            values[name] = _abi.parameter_array(params, name)
        else:
            value = _abi.call(f"params_get_{getter}", params, name)
            values[name] = None if getter == "double" and math.isnan(value) else value
    if kind == "girg":
        if _abi.call("params_get_int", params, "deterministic_weights") == 1:
            values["weights"] = "deterministic"
        if values["positions"] is not None:
            values["positions"] = values["positions"].reshape(-1, values["dim"])
    return values
