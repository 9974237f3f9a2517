"""The studies with NumPy's slices, and SciPy's factored solves."""
from typing import Any

import numpy as np

from common import (HEAT_DECAY, PLANE_DECAY, l2, main, periodic_sine,
                    sine_on_nodes, weno_face)


def ftcs(n: int) -> float:
    u = sine_on_nodes(n)
    left, middle, right = u[:-2], u[1:-1], u[2:]
    for _ in range(n * n // 4):
        middle += 0.4 * (left + right - 2 * middle)
    return l2(u - HEAT_DECAY * sine_on_nodes(n), n)


def dufort_frankel(n: int) -> float:
    old = sine_on_nodes(n)
    u = np.exp(-np.pi**2 * 0.4 / n**2) * old
    for _ in range(n * n // 4 - 1):
        old[1:-1] += 0.8 / 1.8 * (u[:-2] + u[2:] - 2 * old[1:-1])
        u, old = old, u
    return l2(u - HEAT_DECAY * sine_on_nodes(n), n)


def lax_wendroff(n: int) -> float:
    u = np.pad(periodic_sine(n), 1)
    for _ in range(125 * n):
        u[0], u[-1] = u[-2], u[1]
        u[1:-1] = 0.72 * u[:-2] + 0.36 * u[1:-1] - 0.08 * u[2:]
    return l2(u[1:-1] - periodic_sine(n), n)


def ftcs_2d(n: int) -> float:
    start = np.outer(sine_on_nodes(n), sine_on_nodes(n))
    u = start.copy()
    for _ in range(n * n // 8):
        u[1:-1, 1:-1] += 0.2 * (u[:-2, 1:-1] + u[2:, 1:-1] + u[1:-1, :-2]
                                + u[1:-1, 2:] - 4 * u[1:-1, 1:-1])
    return l2(u - PLANE_DECAY * start, n)


def crank_nicolson(n: int) -> float:
    from scipy.linalg.lapack import dpttrf, dpttrs
    h = 0.1 / (16 * n) * n * n / 2
    d, e, _ = dpttrf(np.full(n - 1, 1 + 2 * h), np.full(n - 2, -h))
    u = sine_on_nodes(n)
    for _ in range(16 * n):
        b = u[1:-1] + h * (u[:-2] + u[2:] - 2 * u[1:-1])
        u[1:-1] = dpttrs(d, e, b, overwrite_b=True)[0]
    return l2(u - HEAT_DECAY * sine_on_nodes(n), n)


def euler_step(u: Any) -> Any:
    v = np.concatenate((u[-3:], u, u[:2]))
    face = weno_face(v[:-4], v[1:-3], v[2:-2], v[3:-1], v[4:])
    return u - 0.5 * (face[1:] - face[:-1])


def weno5(n: int) -> float:
    u = periodic_sine(n)
    for _ in range(20 * n):
        v = 0.75 * u + 0.25 * euler_step(euler_step(u))
        u = (u + 2 * euler_step(v)) / 3
    return l2(u - periodic_sine(n), n)


def laplace(n: int) -> float:
    from scipy import sparse
    from scipy.sparse.linalg import spsolve
    y = np.linspace(0, 1, n + 1)[1:-1]
    sine = sine_on_nodes(n)[1:-1]
    line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n - 1, n - 1))
    b = np.zeros((n - 1, n - 1))
    b[-1] = sine
    # The ordering for symmetric matrices: faster here than the default.
    u = spsolve(sparse.kronsum(line, line, "csc"), b.ravel(), "MMD_AT_PLUS_A")
    exact = np.outer(np.sinh(np.pi * y) / np.sinh(np.pi), sine)
    return l2(u.reshape(b.shape) - exact, n)


main(ftcs, dufort_frankel, lax_wendroff, ftcs_2d, crank_nicolson, weno5,
     laplace)
