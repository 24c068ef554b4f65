"""Choosing one set of age groups that neither overlap nor leave a gap."""

from collections.abc import Iterable
from itertools import pairwise
from math import gcd, inf
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from demometria.checks import InputError, label

# The first age and the width.
Group: TypeAlias = tuple[float, float]


def describe(group: Group) -> str:
    """A group as people write it.

    >>> describe((15, 5)), describe((85, inf)), describe((3, 1))
    ('15-19', '85+', '3')
    """
    age, width = group
    if width == inf:
        return f"{label(age)}+"
    return label(age) if width <= 1 else f"{label(age)}-{label(age + width - 1)}"


def _overlap(groups: Iterable[Group]) -> tuple[Group, Group] | None:
    return next(((a, b) for a, b in pairwise(sorted(groups)) if a[0] + a[1] > b[0] + 1e-9), None)


def _choose(groups: list[Group], empty: list[Group], width: float | None) -> list[Group]:
    """The groups of this width, and then any others that fit around them."""
    if (clash := _overlap(groups)) and width is None:
        sizes = sorted({size for _, size in groups if size < inf} & {1, 5, 10}) or [clash[0][1]]
        raise InputError(
            f"The age groups {describe(clash[0])} and {describe(clash[1])} overlap. "
            f"Choose with {' or '.join(f'width={label(size)}' for size in sizes)}."
        )

    def preference(group: Group) -> tuple[bool, float, float]:
        return group[1] != width, group[1], -group[0]

    def fit(candidates: list[Group], chosen: list[Group]) -> list[Group]:
        for age, size in sorted(candidates, key=preference):
            if not any(age < a + n and a < age + size for a, n in chosen):
                chosen.append((age, size))
        return chosen

    chosen = fit([group for group in groups if group[1] < inf], [])
    # The open group is the highest that joins on, even if that costs some closed groups.
    ends = {age + size for age, size in chosen}
    if joining := [g for g in groups if g[1] == inf and (g[0] in ends or not ends)]:
        chosen = [group for group in chosen if group[0] < max(joining)[0]] + [max(joining)]
    return sorted(fit(empty, fit(groups, chosen)))


def _close(values: pd.DataFrame, open_age: float | None) -> pd.DataFrame:
    if open_age is None:
        return values
    ages = values.index.get_level_values("age")
    if open_age not in ages:
        raise InputError(f"open_age={open_age!r} is not the first age of any group.")
    index = pd.MultiIndex.from_tuples([(open_age, inf)], names=values.index.names)
    oldest = pd.DataFrame([values[ages >= open_age].sum(skipna=False)], index)
    return pd.concat([values[ages < open_age], oldest])


def _check_no_gap(groups: Iterable[Group]) -> None:
    for (age, width), following in pairwise(groups):
        if age + width < following[0] - 1e-9:
            gap = describe((age + width, following[0] - age - width))
            raise InputError(f"No row covers age {gap}. Add it, with 0 if there was nobody.")


def one_set(values: pd.DataFrame, width: float | None, open_age: float | None) -> pd.DataFrame:
    """Rows indexed by (age, width), reduced to groups that follow one another."""
    groups: list[Any] = list(values.index)
    if _overlap(groups) is None:
        _check_no_gap(groups)
        return _close(values, open_age)
    parts = []
    for column in values.columns[values.notna().any()]:
        known = values[column].notna().to_numpy()
        chosen = _choose(list(values.index[known]), list(values.index[~known]), width)
        _check_no_gap(chosen)
        parts.append(_close(values[[column]].reindex(chosen), open_age))
    joined = pd.concat(parts, axis=1).sort_index()
    if clash := _overlap(list(joined.index)):
        raise InputError(
            f"The age groups change over time: {describe(clash[0])} overlaps "
            f"{describe(clash[1])}. Choose fewer years, or give open_age=."
        )
    return joined.reindex(columns=values.columns)


def of_mothers(values: pd.DataFrame, *, are_rates: bool) -> pd.DataFrame:
    """Make the first and last groups fit a schedule, whose widths are implied by its ages.

    "Under 20" becomes as wide as the group after it. A schedule's last group counts as wide as
    the one before, so a last rate of another width is repeated over equal parts.
    """
    groups: list[Any] = list(values.index)
    rows = list(range(len(groups)))
    if len(groups) < 2:
        return values
    if groups[0][0] == 0 and groups[0][1] > 10 and groups[1][1] < groups[0][1]:
        groups[0] = (groups[1][0] - groups[1][1], groups[1][1])
    age, width = groups[-1]
    if are_rates and width not in (inf, groups[-2][1]):
        step = gcd(int(width), int(groups[-2][1]))
        starts = np.arange(age, age + width, step if 0 < step < width else width / 2)
        groups[-1:] = [(start, width / len(starts)) for start in starts]
        rows[-1:] = rows[-1:] * len(starts)
    index = pd.MultiIndex.from_tuples(groups, names=values.index.names)
    return values.iloc[rows].set_axis(index)
