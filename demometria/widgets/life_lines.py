"""A few lives on a Lexis diagram, to be dragged."""

import pandas as pd
import traitlets

from demometria.lexis.lines import life_lines, survivors_at_age, survivors_at_date
from demometria.lexis.triangles import split_lines
from demometria.widgets.base import Widget, synced

_TWO_COUPLES = [
    {"birth": 1941, "death": 2003, "children": []},
    {"birth": 1944, "death": 2012, "children": [23, 28]},
    {"birth": 1947, "death": 1985, "children": []},
    {"birth": 1949, "death": 2004, "children": [27]},
]


class LifeLines(Widget):
    """Drag births, childbirths and deaths between 1940 and 2020, and watch the counts.

    ``people`` holds each person's ``birth`` and ``death`` (years) and ``children`` (her ages at
    childbirth). ``age`` and ``date`` are the two marked lines, and ``shown`` is what is written
    on the grid.
    """

    name = "life-lines"
    title = "Life lines (invented people)"

    people = synced(traitlets.List(traitlets.Dict(), _TWO_COUPLES, minlen=1))
    age = synced(traitlets.Float(50))
    date = synced(traitlets.Float(1990))
    shown = synced(
        traitlets.Enum(["none", "years", "deaths", "births", "kind-1", "kind-2"], "none")
    )

    def lines(self) -> pd.DataFrame:
        """The people as they now stand, ready for ``split_lines``."""
        people = pd.DataFrame(self.people)
        return life_lines(people.birth, people.death)

    def results(self) -> dict[str, float]:
        lines = self.lines()
        ages = pd.DataFrame(self.people).children.explode().dropna().astype(float)
        childbirths = ages + lines.birth[ages.index]
        return {
            "person_years": split_lines(lines, width=10).person_years.sum(),
            "childbirths": split_lines(lines, width=10, events=childbirths).events.sum(),
            "reaching_age": survivors_at_age(lines, self.age).sum(),
            "alive_at_date": survivors_at_date(lines, self.date).sum(),
            "deaths_before_date": (lines.exit < self.date).sum(),
        }
