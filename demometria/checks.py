"""Input checks shared by every method: each names the argument, the place and the remedy."""

import re
from collections.abc import Collection, Mapping
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]


class InputError(ValueError):
    """An argument or a file cannot be used; the message says where and what to do."""


def label(value: object) -> str:
    """An age, a year or a category as it reads in a message: 5 rather than 5.0."""
    return f"{float(value):g}" if isinstance(value, Real) else str(value)


def place(data: pd.Series | pd.DataFrame, mask: Any) -> str:
    """Name the first cell of a schedule or surface where ``mask`` holds.

    >>> place(pd.Series([1, -2], index=[0, 5]), [False, True])
    'age 5'
    """
    row, *column = np.argwhere(np.asarray(mask))[0]
    kind = data.index.name or ("age" if data.index.dtype.kind in "iuf" else "row")
    where = f"{kind} {label(data.index[row])}"
    if isinstance(data, pd.DataFrame):
        where += f", {data.columns.name or 'column'} {label(data.columns[column[0]])}"
    return where


def refuse(data: pd.Series | pd.DataFrame, mask: Any, name: str, fault: str, remedy: str) -> None:
    """Raise an InputError at the first cell where ``mask`` holds, if there is one."""
    if np.any(np.asarray(mask)):
        raise InputError(f"{name} {fault} at {place(data, mask)}. {remedy}")


def as_numbers(data: pd.Series | pd.DataFrame, name: str, *, signed: bool = False) -> Array:
    """The values as floats, none of them missing, infinite or (unless ``signed``) negative."""
    if data.size == 0:
        raise InputError(f"{name} is empty. Give it at least one value.")
    try:
        values: Array = data.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError):
        cells = data.to_numpy(dtype=object)
        parsed = pd.to_numeric(cells.ravel(), errors="coerce").astype(float).reshape(cells.shape)
        text = np.isnan(parsed) & pd.notna(cells)
        refuse(data, text, name, "is not a number", "Convert it, with a point for decimals.")
        values = parsed
    if not np.isfinite(values).all():
        refuse(data, np.isnan(values), name, "is missing", "Fill it in, or leave that part out.")
        refuse(data, np.isinf(values), name, "is infinite", "Look for a division by zero.")
    if not signed:
        refuse(data, values < 0, name, "is negative", "It must be 0 or more.")
    return values


def check_ages(ages: pd.Index, name: str) -> None:
    """Ages must be numbers from 0 up, each given once, in rising order."""
    if ages.dtype.kind not in "iuf" or ages.hasnans or np.isinf(ages.to_numpy(float)).any():
        odd = next((a for a in ages if not isinstance(a, Real) or not np.isfinite(float(a))), None)
        raise InputError(
            f"{name} must be indexed by the first age of each group, as a number, but has "
            f"{odd!r}. Write 15 for the group 15-19."
        )
    if ages.has_duplicates:
        raise InputError(
            f"{name} repeats age {label(ages[ages.duplicated()][0])}. "
            "Select one population and year, so that each age appears once."
        )
    if not ages.is_monotonic_increasing:
        at = int(np.argmax(np.diff(ages.to_numpy(float)) < 0))
        raise InputError(
            f"{name} has age {label(ages[at + 1])} after age {label(ages[at])}. "
            "Sort it with .sort_index()."
        )
    if ages[0] < 0:
        raise InputError(f"{name} starts at age {label(ages[0])}. Ages must be 0 or more.")


def _as_plain_index(index: pd.Index, name: str) -> pd.Index:
    if index.nlevels > 1:
        levels = " and ".join(map(str, index.names))
        raise InputError(
            f"{name} is indexed by {levels}. Select from it, so that only age is left."
        )
    if isinstance(index, pd.CategoricalIndex):
        index = index.astype(object)
    return index.infer_objects()


def as_series(values: Any, name: str, *, signed: bool = False) -> pd.Series:
    """Checked floats under any labels: a Series, a mapping, or a list labelled 0, 1, 2, ..."""
    if not isinstance(values, pd.Series | Mapping) and np.ndim(values) != 1:
        raise InputError(
            f"{name} must be a Series with one value for each group, not a "
            f"{type(values).__name__}. From a table, select one column."
        )
    series = values if isinstance(values, pd.Series) else pd.Series(values)
    return pd.Series(as_numbers(series, name, signed=signed), index=series.index, name=series.name)


def as_schedule(values: Any, name: str, *, signed: bool = False) -> pd.Series:
    """Checked floats indexed by the first age of each group.

    >>> as_schedule({0: 0.01, 5: -0.2}, "mx")
    Traceback (most recent call last):
    demometria.checks.InputError: mx is negative at age 5. It must be 0 or more.
    """
    schedule = as_series(values, name, signed=signed)
    schedule.index = _as_plain_index(schedule.index, name)
    check_ages(schedule.index, name)
    return schedule.rename_axis("age")


def as_surface(values: Any, name: str, *, signed: bool = False) -> pd.DataFrame:
    """Checked floats with ages down and years across."""
    if not isinstance(values, pd.DataFrame):
        raise InputError(
            f"{name} must be a DataFrame with ages down and years across, "
            f"not a {type(values).__name__}."
        )
    numbers = as_numbers(values, name, signed=signed)
    ages = _as_plain_index(values.index, name)
    check_ages(ages, name)
    if ages[0] > 150:
        raise InputError(
            f"{name} starts at age {label(ages[0])}. It must have ages down and years across: "
            "turn it with .T."
        )
    if values.columns.has_duplicates:
        repeated = label(values.columns[values.columns.duplicated()][0])
        raise InputError(f"{name} repeats column {repeated}. Give each year once.")
    return pd.DataFrame(numbers, index=ages.rename("age"), columns=values.columns, copy=False)


def check_same_groups(**named: pd.Series | pd.DataFrame) -> None:
    """All the arguments must have the same ages or categories, in the same order."""
    (first_name, first), *others = named.items()
    for name, other in others:
        if np.array_equal(first.index, other.index):
            continue
        odd = first.index.symmetric_difference(other.index)
        detail = f"only one has {label(odd[0])}" if len(odd) else "their order differs"
        raise InputError(
            f"{first_name} and {name} must have the same groups, but {detail}. "
            "Regroup or reorder one of them."
        )


def as_number(
    value: Any,
    name: str,
    *,
    above: float | None = None,
    at_least: float | None = None,
    at_most: float | None = None,
) -> float:
    """One finite number within the given bounds."""
    if not isinstance(value, Real) or not np.isfinite(number := float(value)):
        raise InputError(f"{name} must be a finite number, not {value!r}.")
    if above is not None and number <= above:
        raise InputError(f"{name} must be above {above:g}, not {number:g}.")
    if at_least is not None and number < at_least:
        raise InputError(f"{name} must be at least {at_least:g}, not {number:g}.")
    if at_most is not None and number > at_most:
        raise InputError(f"{name} must be at most {at_most:g}, not {number:g}.")
    return number


def check_option(value: object, name: str, options: Collection[object]) -> None:
    """``value`` must be one of ``options``."""
    if not any(value is option or (np.isscalar(value) and value == option) for option in options):
        raise InputError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}.")


def as_text(value: str) -> str:
    """Text for a CSV cell, kept from running as a formula when a spreadsheet opens it.

    >>> as_text("=1+1"), as_text("Ewa"), as_text("a;=1+1")
    ("'=1+1", 'Ewa', "a;'=1+1")
    """
    # Where lists are written with semicolons, a spreadsheet starts a new cell at each.
    return re.sub(r"(^|;)(?=[=+\-@\t\r])", r"\1'", value)


def widths(ages: pd.Index, *, last: float | None = None) -> Array:
    """The width of each age group. The last is ``last``, or as wide as the one before it.

    >>> widths(pd.Index([0, 1, 5]), last=np.inf)
    array([ 1.,  4., inf])
    """
    closed = np.diff(ages.to_numpy(dtype=float))
    if last is None:
        last = float(closed[-1]) if closed.size else 1.0
    return np.append(closed, last)
