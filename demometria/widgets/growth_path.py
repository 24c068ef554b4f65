"""A growth rate that changes each decade, and the population that follows it."""

from itertools import accumulate, pairwise

import traitlets

from demometria.population.growth import grow, growth_rate, person_years
from demometria.widgets.base import Widget, synced

_START, _PERIOD = 100.0, 10


class GrowthPath(Widget):
    """Drag the growth rate of each of six decades, for a population that starts at 100."""

    name = "growth-path"
    title = "A growth rate that changes"

    rates = synced(
        traitlets.List(
            traitlets.Float(min=-0.04, max=0.04), [0.03, 0.02, 0.01, 0, 0, 0], minlen=6, maxlen=6
        )
    )

    def results(self) -> dict[str, float]:
        sizes = list(accumulate(self.rates, lambda size, r: grow(size, r, _PERIOD), initial=_START))
        years = _PERIOD * len(self.rates)
        return {
            "mean_rate": 100 * growth_rate(_START, sizes[-1], years),
            "end": sizes[-1],
            "person_years": sum(person_years(a, b, _PERIOD) for a, b in pairwise(sizes)),
            "steady_person_years": person_years(_START, sizes[-1], years),
        }
