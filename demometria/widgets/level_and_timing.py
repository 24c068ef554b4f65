"""The two factors of Otto's period model."""

from typing import Any

import numpy as np
import traitlets

from demometria.checks import InputError
from demometria.fertility.models.fit import FertilityFit, check_fit
from demometria.widgets.base import Widget, synced


class LevelAndTiming(Widget):
    """Drag the level κ1 and the timing κ2 of a period model, and watch the fertility schedule.

    ``fit`` comes from ``fit_fertility(..., model="period")``. ``level`` starts at its mean and
    ``timing`` at 0.
    """

    name = "level-and-timing"
    title = "How many children, and how late"

    ages = synced(traitlets.List(traitlets.Int()))
    beta1 = synced(traitlets.List(traitlets.Float()))
    beta2 = synced(traitlets.List(traitlets.Float()))
    path = synced(traitlets.List(traitlets.Dict()))
    level = synced(traitlets.Float())
    timing = synced(traitlets.Float())

    def __init__(self, fit: FertilityFit, **state: Any) -> None:
        check_fit(fit, "fit")
        if fit.model != "period":
            raise InputError(f'fit is a {fit.model} model. Fit it with model="period".')
        factors = fit.level.to_frame().assign(timing=fit.factor2).reset_index()
        super().__init__(
            ages=fit.beta1.index.tolist(),
            beta1=fit.beta1.tolist(),
            beta2=fit.beta2.tolist(),
            path=factors.to_dict("records"),
            **{"level": round(float(fit.level.mean()), 2), "timing": 0.0} | state,
        )

    def results(self) -> dict[str, float]:
        rates = np.array(self.beta1) * self.level + np.array(self.beta2) * self.timing
        return {
            "tfr": float(rates.sum()),
            "mean_age": float((np.array(self.ages) + 0.5) @ rates / rates.sum()),
            "negative_ages": int(np.sum(rates < 0)),
        }
