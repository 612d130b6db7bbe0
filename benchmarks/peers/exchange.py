"""The files that pass between the comparison and a peer's process."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Columns = dict[str, Array]

RESULTS = ("pvfb", "aal", "normal_cost")


def write(folder: Path, name: str, columns: dict[str, Any]) -> None:
    np.savez(folder / f"{name}.npz", **columns)


def read(folder: Path, name: str) -> Columns:
    with np.load(folder / f"{name}.npz") as columns:
        return dict(columns)
