"""Random numbers that stay the same for a seed on every machine and in every release."""

import random
from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from demometria.checks import Array

T = TypeVar("T")


class Dice:
    """The source of a variant's numbers.

    Everything comes from ``random.random()``, the one stream that Python promises not to change.
    NumPy's generators make no such promise, and a handed-out notebook must keep its numbers.
    """

    def __init__(self, *seed: object) -> None:
        self._next = random.Random("/".join(map(str, seed))).random

    def uniform(self, low: float, high: float) -> float:
        """A number between ``low`` and ``high``."""
        return low + (high - low) * self._next()

    def uniforms(self, low: float, high: float, size: int) -> Array:
        """``size`` numbers between ``low`` and ``high``."""
        return np.array([self.uniform(low, high) for _ in range(size)])

    def integer(self, low: int, high: int) -> int:
        """A whole number from ``low`` to ``high``, both included."""
        return low + int((high - low + 1) * self._next())

    def choice(self, options: Sequence[T]) -> T:
        """One of the options."""
        return options[self.integer(0, len(options) - 1)]

    def jitter(self, values: ArrayLike, spread: float) -> Array:
        """The values, each moved by up to ``spread`` of itself (0.1 is 10%)."""
        numbers = np.asarray(values, dtype=float)
        factors = self.uniforms(1 - spread, 1 + spread, numbers.size)
        return np.asarray(numbers * factors.reshape(numbers.shape))
