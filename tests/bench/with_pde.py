"""The studies that py-pde can do.

Its points are cell centres, where a sine has the same error as on nodes. Its
Crank-Nicolson is a fixed-point iteration, which diverges at these steps.
"""
from typing import Any

import numpy as np
import pde

from common import HEAT_DECAY, PLANE_DECAY, l2, main


def heat(n: int, axes: int, r: float, steps: int, decay: float) -> float:
    grid = pde.CartesianGrid([(0, 1)] * axes, n)
    start: Any = np.prod(np.sin(np.pi * grid.cell_coords), axis=-1)
    dt = r / n**2
    u = pde.DiffusionPDE(bc={"value": 0}).solve(
        pde.ScalarField(grid, start), t_range=steps * dt, dt=dt,
        solver="euler", adaptive=False, tracker=None)
    return l2(u.data - decay * start, n)


def ftcs(n: int) -> float:
    return heat(n, 1, 0.4, n * n // 4, HEAT_DECAY)


def ftcs_2d(n: int) -> float:
    return heat(n, 2, 0.2, n * n // 8, PLANE_DECAY)


main(ftcs, ftcs_2d)
