"""What the Python rivals share. Each is run as SCRIPT STUDY CELLS..."""
import sys
from typing import Any, Callable

import numpy as np

HEAT_DECAY = float(np.exp(-np.pi**2 * 0.1))
PLANE_DECAY = float(np.exp(-2 * np.pi**2 * 0.025))


def l2(error: Any, cells: int) -> float:
    """The mean norm, for an error that is zero on the boundary."""
    return float(np.sqrt(np.sum(error**2) / cells**error.ndim))


def sine_on_nodes(cells: int) -> Any:
    return np.sin(np.pi * np.linspace(0, 1, cells + 1))


def periodic_sine(cells: int) -> Any:
    return np.sin(2 * np.pi * np.arange(cells) / cells)


def weno_face(a: Any, b: Any, c: Any, d: Any, e: Any) -> Any:
    """The value to the right of c, from numbers, arrays or symbols."""
    w0 = 0.1 / (1e-6 + 13 / 12 * (a - 2 * b + c)**2
                + 0.25 * (a - 4 * b + 3 * c)**2)**2
    w1 = 0.6 / (1e-6 + 13 / 12 * (b - 2 * c + d)**2 + 0.25 * (b - d)**2)**2
    w2 = 0.3 / (1e-6 + 13 / 12 * (c - 2 * d + e)**2
                + 0.25 * (3 * c - 4 * d + e)**2)**2
    return (w0 * (2 * a - 7 * b + 11 * c) + w1 * (5 * c - b + 2 * d)
            + w2 * (2 * c + 5 * d - e)) / (6 * (w0 + w1 + w2))


def main(*studies: Callable[[int], float]) -> None:
    """Print the error of each level of the study that is named."""
    by_name = {study.__name__.replace("_", "-"): study for study in studies}
    for cells in sys.argv[2:]:
        print(by_name[sys.argv[1]](int(cells)))
