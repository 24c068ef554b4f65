"""What a_x does to the person-years of one age group."""

import pandas as pd
import traitlets

from demometria import checks
from demometria.mortality.life_table import life_table
from demometria.widgets.base import Widget, synced

_RADIX = 1000


class InsideAnInterval(Widget):
    """Of 1,000 people who start a group ``n`` years wide, ``survivors`` finish it.

    Drag that number and ``ax``, which starts at n/2, beside the linear and exponential models.
    """

    name = "inside-an-interval"
    title = "Inside an interval"

    n = synced(traitlets.Float())
    survivors = synced(traitlets.Float(min=0, max=_RADIX))
    ax = synced(traitlets.Float(min=0))

    def __init__(self, *, n: float = 10, survivors: float = 400) -> None:
        n = checks.as_number(n, "n", above=0)
        survivors = checks.as_number(survivors, "survivors", at_least=10, at_most=990)
        super().__init__(n=n, survivors=survivors, ax=n / 2)

    def results(self) -> dict[str, float]:
        lx = {0: _RADIX, self.n: self.survivors}
        yours, linear, exponential = (
            life_table(lx=lx, ax=rule, radix=_RADIX, last_ex=1).iloc[0]
            for rule in (pd.Series([self.ax]), "linear", "exponential")
        )
        return {
            "years": yours["Lx"],
            "years_linear": linear["Lx"],
            "years_exponential": exponential["Lx"],
            "ax_exponential": exponential["ax"],
        }
