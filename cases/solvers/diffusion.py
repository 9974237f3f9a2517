"""diffusion.py CELLS DT T_END ALPHA FILE

Diffusion in the unit square by py-pde, from sin(pi x) cos(2 pi y): zero at
the left and right, insulated at the bottom and top. It saves the cells'
values as an array.
"""
import sys

import numpy as np
import pde


def main(cells: int, dt: float, t_end: float, alpha: float, file: str) -> None:
    grid = pde.CartesianGrid([(0, 1), (0, 1)], cells)
    x, y = np.moveaxis(grid.cell_coords, -1, 0)
    start = pde.ScalarField(grid, np.sin(np.pi * x) * np.cos(2 * np.pi * y))
    walls = {"x": {"value": 0}, "y": {"derivative": 0}}
    end = pde.DiffusionPDE(alpha, bc=walls).solve(
        start, t_end, dt, adaptive=False, backend="numpy", tracker=None
    )
    np.save(file, end.data)


if __name__ == "__main__":
    _, cells, dt, t_end, alpha, file = sys.argv
    main(int(cells), float(dt), float(t_end), float(alpha), file)
