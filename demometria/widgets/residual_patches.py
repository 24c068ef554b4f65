"""Independent shocks turned into patches by Otto's autoregression."""

from typing import Any

import numpy as np
import pandas as pd
import traitlets

from demometria.checks import InputError
from demometria.fertility.models.autoregression import nonstationarity, simulate_errors
from demometria.widgets.base import Widget, synced

# The four largest coefficients of Otto's period model. The script draws them in this order.
LEADING_LAGS = ((1, 0), (0, 1), (1, 1), (-1, 1))
_LARGEST_SHOWN = 1e6


class ResidualPatches(Widget):
    """Drag four coefficients ρ, and watch a simulated surface of residuals.

    ``rho`` lists ρ(1, 0), ρ(0, 1), ρ(1, 1) and ρ(−1, 1). ``seed`` picks the shocks, which have a
    standard deviation of 1 and stay the same while the coefficients move.
    """

    name = "residual-patches"
    title = "Simulated residuals that lean on their neighbours"

    shocks = synced(traitlets.List(traitlets.List()))
    rho = synced(traitlets.List(traitlets.Float(), [0.0] * len(LEADING_LAGS)))

    def __init__(self, *, seed: int = 0, **state: Any) -> None:
        shocks = np.random.default_rng(seed).normal(size=(31, 48)).round(2)
        super().__init__(shocks=shocks.tolist(), **state)

    @traitlets.validate("rho")
    def _four_values(self, proposal: Any) -> Any:
        if len(proposal.value) != len(LEADING_LAGS):
            raise InputError(f"rho must list one value for each of the lags {LEADING_LAGS}.")
        return proposal.value

    def results(self) -> dict[str, float]:
        rho = dict(zip(LEADING_LAGS, self.rho, strict=True))
        errors = simulate_errors(rho, pd.DataFrame(self.shocks)).to_numpy()
        sizes = {"size": float(np.sqrt(np.mean(errors**2))), "s": nonstationarity(rho)}
        shown = {name: v if v < _LARGEST_SHOWN else np.nan for name, v in sizes.items()}
        return {"total": sum(self.rho), **shown}
