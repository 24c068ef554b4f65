"""A fitted Lee-Carter model, and its forecast by a random walk with drift."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from demometria import checks
from demometria.checks import Array, InputError
from demometria.mortality.ax import Sex
from demometria.mortality.life_table import life_expectancy

JumpOff: TypeAlias = Literal["fitted", "observed"]


@dataclass(frozen=True, eq=False, repr=False)
class LeeCarter:
    """What :func:`~demometria.mortality.lee_carter.lee_carter` returns.

    A forecast lets each k walk on from its last fitted value: k_{t+1} = k_t + drift + noise.
    ``horizon`` counts steps as long as those of the data, so with five-year periods a horizon of
    4 is 20 years. After h steps from n columns the variance of k is σ² (h + h² / (n − 1)), whose
    second term is the doubt about the drift. Intervals allow for nothing else.

    Attributes
    ----------
    ax
        The mean of the fitted log rates at each age.
    age_patterns, indices
        b by age and k by year, with a column for each component.
    observed
        The rates that were fitted.
    deviance
        The Poisson deviance of the fit, if it was given counts.
    converged
        Whether the Poisson fit settled. It may not when an age has deaths in very few years.
    """

    ax: pd.Series
    age_patterns: pd.DataFrame
    indices: pd.DataFrame
    observed: pd.DataFrame
    deviance: float | None
    converged: bool

    @property
    def bx(self) -> pd.Series:
        """How strongly each age answers to k, in the first component."""
        return self.age_patterns[1].rename("bx")

    @property
    def kt(self) -> pd.Series:
        """The index of mortality: k of the first component."""
        return self.indices[1].rename("kt")

    @property
    def fitted(self) -> pd.DataFrame:
        """The model's rates, exp(a + b k)."""
        log_rates = (self.age_patterns @ self.indices.T).add(self.ax, axis=0)
        return pd.DataFrame(np.exp(log_rates))

    @property
    def drift(self) -> float:
        """The mean step of ``kt``, which is (last − first) / (n − 1)."""
        return float(self._steps()[:, 0].mean())

    @property
    def step_sd(self) -> float:
        """σ, the standard deviation of the steps of ``kt``."""
        return float(self._steps()[:, 0].std(ddof=1))

    def forecast(self, horizon: int, *, jump_off: JumpOff = "fitted") -> pd.DataFrame:
        """The median rates of the next ``horizon`` steps; a column can go to ``life_table``.

        m_{x,T+h} = m_{x,T} exp(b_x h drift). With ``jump_off="fitted"``, m_{x,T} is the model's
        rate in the last year. ``"observed"`` starts from the real one, noise included.
        """
        checks.check_option(jump_off, "jump_off", ("fitted", "observed"))
        h, years = self._ahead(horizon)
        last = (self.fitted if jump_off == "fitted" else self.observed).iloc[:, -1:]
        if jump_off == "observed":
            remedy = 'It would stay zero for ever: use jump_off="fitted".'
            checks.refuse(last, ~(last > 0), "The observed rate", "is zero", remedy)
        change = self.age_patterns.to_numpy() @ self._steps().mean(axis=0)
        return pd.DataFrame(last.to_numpy() * np.exp(np.outer(change, h)), self.ax.index, years)

    def forecast_kt(self, horizon: int, *, coverage: float = 0.95) -> pd.DataFrame:
        """``kt`` for the next steps, with the ``lower`` and ``upper`` limits of its interval."""
        h, years = self._ahead(horizon)
        centre = self.kt.iloc[-1] + self.drift * h
        margin = self.step_sd * self._spread(h, coverage)
        limits = {"lower": centre - margin, "upper": centre + margin}
        return pd.DataFrame({"kt": centre, **limits}, years)

    def forecast_interval(
        self, horizon: int, *, coverage: float = 0.95, jump_off: JumpOff = "fitted"
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The lower and the upper limit of each forecast rate, as two surfaces."""
        median = self.forecast(horizon, jump_off=jump_off)
        spread = self._spread(self._ahead(horizon)[0], coverage)
        factor = np.exp(np.outer(np.linalg.norm(self._shocks(), axis=1), spread))
        return median / factor, median * factor

    def forecast_life_expectancy(
        self,
        horizon: int,
        *,
        age: float = 0,
        sex: Sex = None,
        coverage: float = 0.95,
        jump_off: JumpOff = "fitted",
    ) -> pd.DataFrame:
        """Life expectancy ``ex`` for the next steps, with ``lower`` and ``upper`` limits.

        The limits are the life tables at the limits of k. With several components, the k move
        together in the direction that changes life expectancy most.
        """
        median = self.forecast(horizon, jump_off=jump_off)
        spread = self._spread(self._ahead(horizon)[0], coverage)

        def with_change(log_change: Array) -> pd.Series:
            return life_expectancy(median * np.exp(log_change), age=age, sex=sex)

        centre, shocks = life_expectancy(median, age=age, sex=sex), self._shocks()
        effects = np.array([with_change(1e-3 * shock[:, None]) - centre for shock in shocks.T])
        direction = effects / np.maximum(np.linalg.norm(effects, axis=0), 1e-300)
        lower, upper = (with_change(side * shocks @ direction * spread) for side in (-1, 1))
        return pd.DataFrame({"ex": centre, "lower": lower, "upper": upper})

    def __repr__(self) -> str:
        first, last = (checks.label(year) for year in self.indices.index[[0, -1]])
        return (
            f"<Lee-Carter fit of {first}-{last}: {len(self.ax)} ages, {self.indices.shape[1]} "
            f"component(s){'' if self.converged else ', NOT converged'}>"
        )

    def _steps(self) -> Array:
        years = self.indices.index
        gaps = np.diff(years.to_numpy(float))
        uneven = np.flatnonzero(~np.isclose(gaps, gaps[0]))
        if uneven.size:
            raise InputError(
                f"The years go in steps of {gaps[0]:g}, but {years[uneven[0] + 1]:g} follows "
                f"{years[uneven[0]]:g}. A random walk needs even steps: fit evenly spaced years."
            )
        return np.diff(self.indices.to_numpy(float), axis=0)

    def _shocks(self) -> Array:
        """What one standard deviation of each independent source of noise does to ln m."""
        variances, directions = np.linalg.eigh(np.atleast_2d(np.cov(self._steps().T)))
        sizes = np.sqrt(np.maximum(variances, 0))
        return np.asarray(self.age_patterns.to_numpy(float) @ directions * sizes)

    def _ahead(self, horizon: int) -> tuple[Array, pd.Index]:
        """The steps 1, 2, ..., and their years."""
        if checks.as_number(horizon, "horizon", at_least=1, at_most=1000) % 1:
            raise InputError(f"horizon must be a whole number of steps, not {horizon!r}.")
        if not self.converged:
            raise InputError("The fit has not converged. Merge the ages that have few deaths.")
        h, years = np.arange(1, int(horizon) + 1), self.indices.index
        return h.astype(float), pd.Index(years[-1] + h * (years[1] - years[0]), name="year")

    def _spread(self, h: Array, coverage: float) -> Array:
        """Half an interval's width after h steps, in units of σ."""
        coverage = checks.as_number(coverage, "coverage", above=0, at_most=0.9999)
        z = NormalDist().inv_cdf((1 + coverage) / 2)
        return np.asarray(z * np.sqrt(h + h**2 / (len(self.indices) - 1)))
