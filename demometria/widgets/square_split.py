"""One Lexis square, divided by Pressat's three factors."""

from typing import Any

import pandas as pd
import traitlets

from demometria import checks, datasets
from demometria.lexis.squares import seasonal_share, split_squares
from demometria.widgets.base import Widget, synced


class SquareSplit(Widget):
    """Drag two cohorts, the age curve and twelve months, and watch a square divide.

    It starts from French women's first marriages in 1962 at ``age``, from 15 to 31. ``cohorts``
    are in thousands, younger first; ``rates`` are per 1,000, at this age and its two neighbours.
    """

    name = "square-split"
    title = "Three factors divide a square"

    age = synced(traitlets.Int())
    events = synced(traitlets.Float(min=0))
    cohorts = synced(traitlets.List(traitlets.Float(min=1), minlen=2, maxlen=2))
    rates = synced(traitlets.List(traitlets.Float(min=0.01), minlen=3, maxlen=3))
    months = synced(traitlets.List(traitlets.Float(min=1), minlen=12, maxlen=12))

    def __init__(self, age: int = 19, **state: Any) -> None:
        age = int(checks.as_number(age, "age", at_least=15, at_most=31))
        france = datasets.load("france_marriages_1962").set_index("age")
        rates = 1000 * france.marriages / france.mid_year
        start = {
            "events": float(france.marriages[age]),
            "cohorts": (france.january.loc[age - 1 : age] / 1000).tolist(),
            "rates": rates.loc[age - 1 : age + 1].round(2).tolist(),
            "months": datasets.load("france_marriage_months_1962").coefficient.tolist(),
        }
        super().__init__(age=age, **start | state)

    def results(self) -> dict[str, float]:
        x = self.age
        split = split_squares(
            {x: self.events},
            pd.Series(self.cohorts, [x - 1, x]),
            seasonality=self.months,
            rates=pd.Series(self.rates, [x - 1, x, x + 1]),
        )
        return {
            "lower": split.lower[x],
            "upper": split.upper[x],
            "season": seasonal_share(self.months),
        }
