"""σ_x as a line of three straight pieces (Otto, section 4): four heights and two knots."""

from itertools import combinations, product

import numpy as np

from demometria.checks import Array
from demometria.fertility.models.rates import OLDEST, YOUNGEST

AGES = np.arange(YOUNGEST, OLDEST + 1.0)


def tents(knots: Array) -> Array:
    """The matrix that turns the heights at 15, the knots and 45 into σ at every age.

    Several pairs of knots give a stack of matrices.

    >>> (tents(np.array([20, 35])) @ [1, 6, 3, 1])[[0, 1, 5, 10, 30]].tolist()
    [1.0, 2.0, 6.0, 5.0, 1.0]
    """
    first, second = knots[..., :1], knots[..., 1:]
    pieces: list[tuple[Array | int, Array | int]] = [
        (YOUNGEST, first),
        (first, second),
        (second, OLDEST),
    ]
    a, b, c = (np.clip((AGES - start) / (end - start), 0, 1) for start, end in pieces)
    return np.stack([1 - a, a - b, b - c, c], axis=-1)


def best_line(variances: Array, weights: Array, floor: float) -> tuple[Array, Array]:
    """The knots and heights that minimise Σ ω (ln σ² + variance / σ²).

    The sum has kinks and several minima in the knots, so all whole ages are tried, and then
    the tenths of a year around the best pair.
    """
    knots, _ = _best_of(np.array(list(combinations(AGES[1:-1], 2))), variances, weights, floor)
    near = knots + np.array(list(product(np.arange(-9, 10) / 10, repeat=2)))
    allowed = (near[:, 0] >= AGES[1]) & (near[:, 1] <= AGES[-2]) & (np.diff(near)[:, 0] >= 1)
    return _best_of(near[allowed], variances, weights, floor)


def _best_of(pairs: Array, variances: Array, weights: Array, floor: float) -> tuple[Array, Array]:
    basis = tents(pairs)
    across = basis.transpose(0, 2, 1)
    variances = np.maximum(variances, floor**2)
    heights = (across @ np.sqrt(variances)) / across.sum(axis=-1)
    # Fisher scoring for all the pairs at once. No height more than halves, so all stay positive.
    for _ in range(12):
        sigma = (basis @ heights[..., None])[..., 0]
        weighted = across * (weights / sigma**2)[:, None]
        score = weighted @ (variances / sigma - sigma)[..., None]
        step = np.linalg.solve(2 * weighted @ basis, score)[..., 0]
        heights = np.maximum(heights + step, np.maximum(heights / 2, 1.001 * floor))
    sigma = (basis @ heights[..., None])[..., 0]
    best = np.argmin((np.log(sigma**2) + variances / sigma**2) @ weights)
    return pairs[best], heights[best]
