"""Births put off on a Lexis surface, and what the three TFRs make of it."""

from typing import Any

import numpy as np
import pandas as pd
import traitlets

from demometria.checks import InputError
from demometria.fertility.moments import by_cohort, moments
from demometria.fertility.simulated import cohort_surface, period_surface, ramp
from demometria.fertility.tempo import bongaarts_feeney
from demometria.widgets.base import Widget, synced

_BEFORE = {"quantum": 2.0, "mean": 26.0, "sd": 4.0}
_COHORT_AGE = 28
# Any quicker, and the largest changes that the traits allow would make rates negative.
_SHORTEST = 20


class Postponement(Widget):
    """Drag a simulated ridge of fertility to later ages, and compare the measures.

    Women have 2 children at a mean age of 26, with a standard deviation of 4. From ``start`` to
    ``end`` these become ``quantum``, ``mean`` and ``sd``, either for all cohorts at once
    (``driver="period"``) or cohort by cohort. The results are those of ``year``, and of the women
    who turn 28 in it. ``adjust`` adds Bongaarts and Feeney's TFR.
    """

    name = "postponement"
    title = "Put off the births (simulated)"

    start = synced(traitlets.Int(1985, min=1975, max=2005))
    end = synced(traitlets.Int(2015, min=1995, max=2025))
    quantum = synced(traitlets.Float(2.0, min=1.2, max=2.4))
    mean = synced(traitlets.Float(30.0, min=24, max=32))
    sd = synced(traitlets.Float(4.0, min=3, max=5))
    driver = synced(traitlets.Enum(["period", "cohort"], "period"))
    year = synced(traitlets.Int(2000, min=1970, max=2024))
    adjust = synced(traitlets.Bool(True))

    @traitlets.validate("start", "end")
    def _slow_enough(self, proposal: Any) -> Any:
        dates = {"start": self.start, "end": self.end, proposal["trait"].name: proposal["value"]}
        if dates["end"] - dates["start"] < _SHORTEST:
            raise InputError(f"end must be at least {_SHORTEST} years after start. Part them more.")
        return proposal["value"]

    def surface(self) -> pd.DataFrame:
        """The simulated rates, over enough years to complete every cohort shown."""
        start, end, build = float(self.start), float(self.end), period_surface
        if self.driver == "cohort":
            start, end, build = start - _BEFORE["mean"], end - self.mean, cohort_surface
        paths = {
            name: ramp(before, getattr(self, name), start=start, end=end)
            for name, before in _BEFORE.items()
        }
        return build(range(1952, 2058), **paths)

    def results(self) -> dict[str, float]:
        asfr = self.surface()
        adjusted = bongaarts_feeney({"all": asfr}, too_fast="gap")["total"][self.year]
        return {
            "period": moments(asfr)["tfr"][self.year],
            "cohort": moments(by_cohort(asfr))["tfr"][self.year - _COHORT_AGE],
            "adjusted": adjusted if self.adjust else np.nan,
        }
