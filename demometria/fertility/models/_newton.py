"""Newton's method with Levenberg-Marquardt damping, under linear equations."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, sparse

from demometria.checks import Array
from demometria.fertility.models._derivatives import derivatives
from demometria.fertility.models._objective import Objective

# In units of the objective, where one more parameter costs about 2.
TOLERANCE = 1e-3
_LEAST_DAMPING, _MOST_DAMPING = 1e-11, 1e6


@dataclass(frozen=True, eq=False)
class Minimum:
    """Where the method stopped. ``basis`` spans the moves that the equations allow."""

    objective: Objective
    theta: Array
    value: float
    converged: bool
    basis: sparse.csr_array
    cholesky: Array

    @cached_property
    def inverse_hessian(self) -> Array:
        """The inverse of the Hessian within the allowed moves."""
        half = linalg.solve_triangular(self.cholesky, self.basis.T.toarray(), lower=True)
        return np.asarray(half.T @ half)


def free_moves(matrix: Array) -> sparse.csr_array:
    """A basis of the moves that keep Cθ the same: each changes one free parameter by 1."""
    count, size = matrix.shape
    r, order = linalg.qr(matrix, mode="r", pivoting=True)
    basis = np.empty((size, size - count))
    basis[order[:count]] = -linalg.solve_triangular(r[:, :count], r[:, count:])
    basis[order[count:]] = np.eye(size - count)
    return sparse.csr_array(basis.round(14))


def _cholesky(matrix: Array) -> Array | None:
    try:
        return np.linalg.cholesky(matrix).astype(float, copy=False)
    except np.linalg.LinAlgError:
        return None


def minimise(
    objective: Objective, theta: Array, equations: tuple[Array, Array], steps: int
) -> Minimum:
    """Go downhill from θ for at most this many steps, keeping Cθ = d."""
    matrix, target = equations
    basis = free_moves(matrix)
    theta = theta - matrix.T @ np.linalg.solve(matrix @ matrix.T, matrix @ theta - target)
    # Rounding must not leave a trace in a parameter that is held at 0.
    theta[(np.diff(basis.indptr) == 0) & (np.abs(theta) < 1e-14)] = 0
    value, damping, converged = objective(theta), _LEAST_DAMPING, False
    factor = np.eye(basis.shape[1])
    for _ in range(steps):
        full = derivatives(objective, theta)
        gradient = basis.T @ full.gradient
        information, hessian = (basis.T @ m @ basis for m in (full.information, full.hessian))
        scale = np.diag(np.diag(information) + 1e-6)
        while damping <= _MOST_DAMPING:
            # Far from a minimum the Hessian may curve downwards; Gauss-Newton's never does.
            found = _cholesky(hessian + damping * scale)
            found = _cholesky(information + damping * scale) if found is None else found
            if found is not None:
                factor, step = found, -linalg.cho_solve((found, True), gradient)
                promised = -gradient @ step / 2
                with np.errstate(all="ignore"):
                    gain = value - objective(theta + basis @ step)
                converged = promised < TOLERANCE and damping < 1e-5
                if gain > 0 or converged:
                    break
            damping = max(4 * damping, 1e-7)
        else:
            break
        if gain > 0:
            theta, value = theta + basis @ step, value - gain
        if converged:
            break
        damping = max(damping / 5, _LEAST_DAMPING) if gain > promised / 2 else damping
    return Minimum(objective, theta, value, bool(converged), basis, factor)
