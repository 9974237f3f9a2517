"""diffusion.py CELLS DT T_END ALPHA FILE

Diffusion in the unit square by py-pde, from sin(pi x) cos(2 pi y): zero at the left and right,
insulated at the bottom and top. It saves the cells' values as an array.
"""
import sys

import numpy
import pde  # type: ignore


def main(cells: int, dt: float, t_end: float, alpha: float, file: str) -> None:
    grid = pde.CartesianGrid([(0, 1), (0, 1)], cells)
    x, y = numpy.moveaxis(grid.cell_coords, -1, 0)
    start = pde.ScalarField(grid, numpy.sin(numpy.pi * x) * numpy.cos(2 * numpy.pi * y))
    equation = pde.DiffusionPDE(alpha, bc={"x": {"value": 0}, "y": {"derivative": 0}})
    end = equation.solve(start, t_range=t_end, dt=dt, adaptive=False, backend="numpy", tracker=None)
    numpy.save(file, end.data)


if __name__ == "__main__":
    main(int(sys.argv[1]), float(sys.argv[2]), float(sys.argv[3]), float(sys.argv[4]), sys.argv[5])
