"""Global ordinary kriging as one would write it with SciPy: one Cholesky factor, then matrix products."""
import time

import numpy as np
from exchange import case, read, timed, write
from scipy.linalg import cho_solve, cholesky, solve_triangular
from scipy.spatial.distance import cdist

points, values, axis = np.column_stack([read("x"), read("y")]), read("values"), read("axis")
rows = axis[:: int(read("stride")[0])]
targets = np.column_stack([np.tile(axis, len(rows)), np.repeat(rows, len(axis))])
setups: list[float] = []


def covariance(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    scaled = cdist(a, b)
    scaled *= -0.01
    return np.exp(scaled, out=scaled)


def krige() -> dict[str, np.ndarray]:
    start = time.perf_counter()
    factor = cholesky(covariance(points, points) + 0.05 * np.eye(len(points)), lower=True, check_finite=False)
    unit_weights = cho_solve((factor, True), np.ones(len(points)))
    mean = unit_weights @ values / unit_weights.sum()
    setups.append(time.perf_counter() - start)
    cross = covariance(targets, points)
    result = {"estimate": mean + cross @ cho_solve((factor, True), values - mean)}
    if case == "variance":
        unmet = 1 - cross @ unit_weights
        whitened = solve_triangular(factor, cross.T, lower=True, overwrite_b=True, check_finite=False)
        result["variance"] = 1.05 - np.einsum("ij,ij->j", whitened, whitened) + unmet**2 / unit_weights.sum()
    return result


for name, column in timed(krige).items():
    write(name, column)
write("setup", [min(setups)])
