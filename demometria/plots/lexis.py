"""Lexis diagrams: the grid, life lines, shaded shapes, and counts written where they belong."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from demometria import checks
from demometria.lexis.triangles import Shape
from demometria.plots.style import COLOURS, GREY, figure

# Corners in grid steps from the point (year, age).
_CORNERS = {
    "lower": [(0, 0), (1, 0), (1, 1)],
    "upper": [(0, 0), (1, 1), (0, 1)],
    "square": [(0, 0), (1, 0), (1, 1), (0, 1)],
    "cohort": [(0, 0), (1, 0), (2, 1), (1, 1)],
    "period-cohort": [(0, -1), (1, 0), (1, 1), (0, 0)],
}
_CENTROIDS = {"lower": (0.70, 0.30), "upper": (0.30, 0.70)}


class LexisDiagram:
    """A grid with calendar time across and age up. Draw on it, then show its ``axes``."""

    def __init__(
        self,
        years: tuple[float, float],
        ages: tuple[float, float],
        *,
        width: float = 1,
        diagonals: bool = True,
        axes: Axes | None = None,
    ) -> None:
        self.width = checks.as_number(width, "width", above=0)
        aspect = (ages[1] - ages[0]) / (years[1] - years[0])
        self.axes: Axes = axes or figure(height=min(5.6, 0.8 + 4.9 * aspect))
        ticks = [np.arange(low, high + width / 2, width) for low, high in (years, ages)]
        self.axes.set(xticks=ticks[0], yticks=ticks[1], xlim=years, ylim=ages, aspect="equal")
        self.axes.set(xlabel="Calendar time (1 January)", ylabel="Exact age")
        self.axes.grid(color="#bbbbbb")
        self.axes.spines[:].set(visible=True, color="#bbbbbb")
        self.axes.tick_params(length=0, pad=12)
        if len(ticks[0]) > 9:
            self.axes.set_xticklabels([f"{t:g}" * (i % 2 == 0) for i, t in enumerate(ticks[0])])
        if diagonals:
            for start in np.arange(years[0] - ages[1] + ages[0], years[1], width):
                self.axes.axline((start, ages[0]), slope=1, color="#d5d5d5", lw=0.8, zorder=0.6)

    def life_lines(
        self, lines: pd.DataFrame, *, events: pd.Series | None = None, names: bool = False
    ) -> None:
        """Draw lines that end in a cross (death) or a ring (censored), with a dot at each event."""
        for name, (birth, entry, end, died) in lines[["birth", "entry", "exit", "died"]].iterrows():
            self.axes.plot([birth, entry], [0, entry - birth], color=GREY, ls=":")
            self.axes.plot([entry, end], [entry - birth, end - birth], color=COLOURS[0], ls="-")
            self.axes.plot(end, end - birth, "x" if died else "o", c=COLOURS[4], mfc="w", mew=1.6)
            if names:
                self.note(end, end - birth, str(name), offset=(0, 9))
        if events is not None:
            ages = events.to_numpy() - lines.birth.loc[events.index].to_numpy()
            self.axes.plot(events.to_numpy(), ages, "o", color=COLOURS[1], ms=5.5)

    def shade(self, shape: Shape | str, year: float, age: float, *, colour: int = 1) -> None:
        """Shade the shape that holds the lower triangle at (year, age), or just one triangle.

        ``shape`` is "lower", "upper", "square", "cohort" or "period-cohort".
        """
        checks.check_option(shape, "shape", _CORNERS)
        corners = np.array(_CORNERS[shape]) * self.width + (year, age)
        self.axes.fill(*corners.T, color=COLOURS[colour], alpha=0.22, lw=0)

    def note(
        self, year: float, age: float, text: str, *, offset: tuple[int, int] = (0, 0), **style: Any
    ) -> None:
        """Write text centred on a point, or ``offset`` points from it."""
        style = {"ha": "center", "va": "center", "fontsize": 10, **style}
        self.axes.annotate(text, (year, age), offset, textcoords="offset points", **style)

    def survivors_at_age(self, counts: pd.Series | Mapping[Any, Any]) -> None:
        """Write survivors of kind I, keyed by (year, age), in bold on horizontal segments."""
        for (year, age), count in dict(counts).items():
            self._count(year + self.width / 2, age, count, weight="bold", bbox=self._patch())

    def survivors_at_date(self, counts: pd.Series | Mapping[Any, Any]) -> None:
        """Write survivors of kind II, keyed by (year, age), sideways on vertical segments."""
        for (year, age), count in dict(counts).items():
            style = {"rotation": 90, "color": COLOURS[0], "bbox": self._patch()}
            self._count(year, age + self.width / 2, count, **style)

    def events(self, counts: pd.Series | Mapping[Any, Any]) -> None:
        """Write events, keyed by (year, age, triangle), in italics inside the triangles."""
        for (year, age, triangle), count in dict(counts).items():
            across, up = np.array(_CENTROIDS[triangle]) * self.width
            self._count(year + across, age + up, count, style="italic", color=COLOURS[1])

    def _count(self, year: float, age: float, count: float | str, **style: Any) -> None:
        self.note(year, age, checks.label(count), **style)

    @staticmethod
    def _patch() -> dict[str, Any]:
        return {"facecolor": "white", "edgecolor": "none", "pad": 0.8}
