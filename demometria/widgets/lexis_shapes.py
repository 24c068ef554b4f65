"""Two triangles joined in each of the three ways."""

from typing import Any

import pandas as pd
import traitlets

from demometria.checks import InputError
from demometria.lexis.triangles import regroup
from demometria.widgets.base import Widget, synced


class LexisShapes(Widget):
    """Drag a square or a parallelogram over a one-year grid of events.

    ``triangles`` is laid out as ``split_lines`` returns it, and fills a rectangle of at least two
    years and two ages. ``year`` and ``age`` place the shape's lower triangle.
    """

    name = "lexis-shapes"
    title = "Three ways to join two triangles"

    cells = synced(traitlets.List(traitlets.Dict()))
    shape = synced(traitlets.Enum(["cohort", "period-cohort", "square"], "cohort"))
    year = synced(traitlets.Int())
    age = synced(traitlets.Int())

    def __init__(self, triangles: pd.DataFrame, **state: Any) -> None:
        cells = regroup(triangles, by="triangle")[["cohort", "events"]].reset_index()
        years, ages = (cells[name].max() - cells[name].min() + 1 for name in ("year", "age"))
        if min(years, ages) < 2 or len(cells) != 2 * years * ages:
            raise InputError("triangles must fill a one-year grid of at least 2 years by 2 ages.")
        start = {"year": int(cells.year.min()), "age": int(cells.age.min()) + 1}
        super().__init__(cells=cells.to_dict("records"), **start | state)

    def results(self) -> dict[str, float]:
        triangles = pd.DataFrame(self.cells).set_index(["year", "age", "triangle"])
        shapes = regroup(triangles, by=self.shape).events
        here = {"year": self.year, "age": self.age, "cohort": self.year - self.age}
        total = shapes.to_dict()[tuple(here[str(name)] for name in shapes.index.names)]
        lower = triangles.events.to_dict()[self.year, self.age, "lower"]
        return {"lower": lower, "upper": total - lower, "events": total}
