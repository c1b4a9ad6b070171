"""Fitted parameters, as versioned `.npz` files in `synthesis/data`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

_FOLDER = Path(__file__).parents[1] / "data"
_VERSION = 1


def load_fitted(name: str) -> dict[str, Any]:
    with np.load(_FOLDER / f"{name}.npz", allow_pickle=False) as stored:
        values = dict(stored)
    if (version := int(values.pop("version"))) != _VERSION:
        raise RuntimeError(f"{name}.npz has version {version}, and this Kuzhal reads version {_VERSION}")
    return values


def save_fitted(name: str, values: Mapping[str, Any]) -> None:
    np.savez_compressed(_FOLDER / f"{name}.npz", version=_VERSION, **values)
