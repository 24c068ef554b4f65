"""Death rates to drag, and the life table that follows."""

from typing import Any

import pandas as pd
import traitlets

from demometria.checks import InputError
from demometria.mortality.ax import Sex
from demometria.mortality.life_table import life_table
from demometria.widgets.base import Widget, synced


class LifeTable(Widget):
    """Drag the death rates ``mx``, and watch l_x, d_x and e_x.

    About twenty age groups suit the figure, so abridge a complete table first.
    """

    name = "life-table"
    title = "From death rates to a life table"

    ages = synced(traitlets.List(traitlets.Float()))
    mx = synced(traitlets.List(traitlets.Float()))
    starting_mx = synced(traitlets.List(traitlets.Float()))
    sex = synced(traitlets.Enum(["female", "male"], None, allow_none=True))
    group = synced(traitlets.Int(0))

    def __init__(self, mx: Any, *, sex: Sex = None) -> None:
        rates = life_table(mx=mx, sex=sex)["mx"]
        if len(rates) < 2:
            raise InputError("mx has one age group. Give the figure at least two.")
        ages = rates.index.astype(float).tolist()
        super().__init__(ages=ages, mx=rates.tolist(), starting_mx=rates.tolist(), sex=sex)

    def table(self) -> pd.DataFrame:
        """The life table of the rates as they now stand."""
        return life_table(mx=pd.Series(self.mx, self.ages), sex=self.sex)

    def results(self) -> dict[str, float]:
        table = self.table()
        before = life_table(mx=pd.Series(self.starting_mx, self.ages), sex=self.sex)
        e0, row = table["ex"].iloc[0], table.iloc[self.group]
        change = e0 - before["ex"].iloc[0]
        return {"e0": e0, "change": change, "dx": row["dx"], "ex": row["ex"]}
