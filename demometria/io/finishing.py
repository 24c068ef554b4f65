"""The last touches to a long table, which need several of its columns at once."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from demometria.checks import InputError
from demometria.io import producers

KEYS = ["id", "code", "region", "year", "last_year", "month", "day", "sex", "age", "width"]
KEYS += ["cohort", "triangle", "order", "birth", "entry", "exit", "death", "died"]


def with_label(table: pd.DataFrame, name: str, text: str) -> pd.DataFrame:
    """Give every row a label that the title or the sheet's name states, unless the rows have it."""
    if name in table:
        return table
    codes = np.zeros(len(table), dtype=np.int8)
    label = int(text) if name == "year" else pd.Categorical.from_codes(codes, pd.Index([text]))
    table[name] = label
    return table


def in_order(table: pd.DataFrame, values: Collection[str]) -> pd.DataFrame:
    """The usual keys, any others, the values, and last the flag."""
    others = [name for name in table if name not in KEYS]
    others.sort(key=lambda name: 2 if name == "flag" else name in values)
    return table[[name for name in KEYS if name in table] + others]


def finish(table: pd.DataFrame, producer: producers.Producer, values: set[str]) -> pd.DataFrame:
    """Add what the producer's conventions imply, and put the columns in order."""
    for name, text in producer.constants.items():
        table = with_label(table, name, text)
    if producer.name == producers.DATA_BANK:
        _mend_data_bank(table, values)
    if "code" in table and "region" not in table:
        table["region"] = table["code"]
    if "age" in table and table["age"].hasnans:
        _place_open_class(table, values)
    if {"year", "age", "cohort"} <= set(table) and "birth" not in table:
        _name_triangles(table)
    if producer.name == producers.HUMAN_DATABASES and producer.ends_open:
        _check_last_year(table)
    return in_order(table, values)


def _mend_data_bank(table: pd.DataFrame, values: set[str]) -> None:
    # A spreadsheet drops the zero that opens a code such as 0200000.
    codes = list(table["code"].cat.categories)
    if all(code.isdecimal() and (len(code) >= 6 or code == "0") for code in codes):
        table["code"] = table["code"].map({c: c.zfill(7) for c in codes}).astype("category")
    if "flag" in table:
        # The bank writes 0 where these attributes say that there is no figure.
        no_figure = table["flag"].isin(["x", "X", "n"])
        for name in values:
            table[name] = table[name].mask(no_figure & (table[name] == 0))


def _place_open_class(table: pd.DataFrame, values: set[str]) -> None:
    """Eurostat's Y_OPEN starts where the figures for closed groups stop, in each population."""
    ends = (table["age"] + table["width"]).replace(np.inf, np.nan)
    if ends.isna().all():
        raise InputError("Y_OPEN has no first age without the other ages. Download them too.")
    reached = ends.where(table[list(values)].notna().any(axis=1))
    others = [table[name] for name in table if name not in {"age", "width", "flag", *values}]
    last = reached.groupby(others or np.zeros(len(table)), observed=True).transform("max")
    table["age"] = table["age"].fillna(last).fillna(ends.max()).astype(np.int64)


def _name_triangles(table: pd.DataFrame) -> None:
    lag = (table["year"] - table["age"] - table["cohort"]).to_numpy(float, na_value=np.nan)
    if (lag == 0).any() and (lag == 1).any():
        codes = np.where(lag == 0, 0, np.where(lag == 1, 1, 2))
        table["triangle"] = pd.Categorical.from_codes(codes, pd.Index(["lower", "upper", "both"]))


def _check_last_year(table: pd.DataFrame) -> None:
    """Every year of these files ends in the open age group, so the last row must too."""
    if "width" not in table or "year" not in table:
        return
    is_open = np.isinf(table["width"].to_numpy())
    if is_open.any() and not is_open[-1]:
        raise InputError(
            f"The file is cut off: {table['year'].iloc[-1]} stops at age {table['age'].iloc[-1]}. "
            "Download it again."
        )
