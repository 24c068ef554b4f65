"""The bundled tables: each is a CSV file with a TOML file of the same name that credits it."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pandas as pd

from demometria import checks

TABLES = Path(__file__).parent / "tables"


@dataclass(frozen=True)
class Credit:
    """What a table holds, who made it, on what terms, and where our copy came from."""

    title: str
    producer: str
    terms: str
    copied_from: str
    notes: str = ""

    def __str__(self) -> str:
        return f"{self.title}. {self.producer}. {self.terms}. From {self.copied_from}."


def names() -> list[str]:
    """The names that :func:`load` and :func:`credit` accept."""
    return sorted(path.stem for path in TABLES.glob("*.csv"))


@cache
def _read(name: str) -> pd.DataFrame:
    checks.check_option(name, "name", names())
    return pd.read_csv(TABLES / f"{name}.csv", encoding="utf-8")


def load(name: str) -> pd.DataFrame:
    """A bundled table as it is stored.

    >>> list(load("halley").columns)
    ['age', 'persons']
    """
    return _read(name).copy()


def credit(name: str) -> Credit:
    """The credit of a bundled table.

    >>> credit("denmark_deaths").producer
    'Statistics Denmark'
    """
    checks.check_option(name, "name", names())
    return Credit(**tomllib.loads((TABLES / f"{name}.toml").read_text(encoding="utf-8")))
