"""A cohort, period-cohort or period rate: exact, and approximated from head counts."""

import math

import pandas as pd
import traitlets

from demometria.lexis.lines import life_lines
from demometria.rates.exposure import compare_exposure
from demometria.widgets.base import Widget, synced

_WIDTH = 10
# One invented person is born in each odd year from 1891 to 1969; a row is a decade.
_AGES_AT_DEATH = [
    [91.5, 84.5, 93.5, 87.5, 94.5],
    [86.5, 78.5, 92.5, 74.5, 83.5],
    [88.5, 72.5, 81.5, 66.5, 93.5],
    [73.5, 85.5, 71.5, 91.5, 62.5],
    [82.5, 57.5, 76.5, 87.5, 68.5],
    [78.5, 64.5, 84.5, 54.5, 80.5],
    [67.5, 83.5, 58.5, 75.5, 88.5],
    [79.5, 86.5, 52.5, 72.5, 81.5],
]
_PEOPLE = [
    {"birth": 1891 + 10 * decade + 2 * place, "death": 1891 + 10 * decade + 2 * place + age}
    for decade, ages in enumerate(_AGES_AT_DEATH)
    for place, age in enumerate(ages)
]


class ThreeRates(Widget):
    """Drag a square or a parallelogram over life lines at ages 50-90 in 1980-2020.

    ``people`` holds each person's ``birth`` and ``death``. ``year`` and ``age`` place the shape's
    lower triangle on the ten-year grid.
    """

    name = "three-rates"
    title = "Three kinds of rate (invented people)"

    people = synced(traitlets.List(traitlets.Dict(), _PEOPLE, minlen=1))
    shape = synced(traitlets.Enum(["cohort", "period-cohort", "square"], "cohort"))
    year = synced(traitlets.Enum([1980, 1990, 2000, 2010], 1990))
    age = synced(traitlets.Enum([50, 60, 70, 80], 70))

    def results(self) -> dict[str, float]:
        people = pd.DataFrame(self.people)
        shapes = compare_exposure(
            life_lines(people.birth, people.death), by=self.shape, width=_WIDTH
        )
        here = {"year": self.year, "age": self.age, "cohort": self.year - self.age}
        key = tuple(here[str(name)] for name in shapes.index.names)
        shape = shapes.reindex([key], fill_value=0).iloc[0]

        def per_thousand(exposure: float) -> float:
            return float(1000 * shape.events / exposure) if exposure else math.nan

        return {
            "deaths": shape.events,
            "exact_rate": per_thousand(shape.person_years),
            "approximate_rate": per_thousand(shape.approximate),
        }
