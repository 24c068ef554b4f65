"""Printing and saving what a data command found."""

import argparse
import json
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from demometria.checks import InputError, label

_FIGURES = (".png", ".svg", ".pdf")


@dataclass(frozen=True)
class Report:
    """``digits`` are the decimals printed, by column or line; files keep every digit."""

    title: str
    table: pd.DataFrame
    digits: dict[str, int]
    draw: Callable[[], Any]
    summary: dict[str, float] = field(default_factory=dict)


def check_outputs(options: argparse.Namespace) -> None:
    """Refuse, before any work, an output that cannot be written or would replace an input."""
    if options.plot and Path(options.plot).suffix.lower() not in _FIGURES:
        raise InputError(f"--plot must end in one of {', '.join(_FIGURES)}.")
    if options.out and Path(options.out).suffix.lower() in (".xlsx", ".xls"):
        raise InputError("--out cannot be a workbook. Save it as .csv, which Excel opens.")
    given = vars(options)
    read = [given.get(name) for name in ("file", "file_b", "exposure", "exposure_b", "life_table")]
    for target in map(Path, filter(None, (options.out, options.plot))):
        if not target.parent.is_dir():
            raise InputError(f"There is no folder {target.parent}. Make it, or save elsewhere.")
        sources = (Path(path) for path in read if path and Path(path).exists())
        if target.exists() and any(map(target.samefile, sources)):
            raise InputError(f"{target} is one of the inputs. Save under another name.")


def deliver(report: Report, notes: Iterable[str], options: argparse.Namespace) -> None:
    """Write the figure and the result. Notes go to stderr, so that they never mix with data."""
    ending = Path(options.out or "").suffix.lower().lstrip(".")
    text = _WRITERS.get(options.format or ending, _as_table)(report)
    if options.plot:
        np.ravel(report.draw())[0].figure.savefig(options.plot, dpi=200)
    if options.out:
        Path(options.out).write_text(text, encoding="utf-8")
    else:
        encoding = sys.stdout.encoding or "utf-8"
        sys.stdout.write(text.encode(encoding, "replace").decode(encoding))
    for note in dict.fromkeys(notes):
        print("Note:", note, file=sys.stderr)


def _rows(report: Report) -> pd.DataFrame:
    """The table with its index as a column, and with no width for the open group."""
    table = report.table.replace(np.inf, np.nan)
    return table.reset_index(drop=table.index.name is None)


def _as_table(report: Report) -> str:
    def written(name: str, value: float) -> str:
        if np.isnan(value):
            return "-"
        return f"{value:z.{report.digits[name]}f}" if name in report.digits else label(value)

    rows = _rows(report)
    text = pd.DataFrame({name: [written(str(name), v) for v in rows[name]] for name in rows})
    longest = max(map(len, report.summary), default=0)
    summary = [f"{name:{longest}} {written(name, v):>9}" for name, v in report.summary.items()]
    blocks = [report.title, "\n".join(summary), text.to_string(index=False)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _as_csv(report: Report) -> str:
    return _rows(report).to_csv(index=False, lineterminator="\n")


def _as_json(report: Report) -> str:
    rows = _rows(report)
    records = rows.astype(object).where(rows.notna(), None).to_dict("records")
    content = {**report.summary, "by_age": records} if report.summary else records
    return json.dumps(content, indent=1, allow_nan=False) + "\n"


_WRITERS = {"table": _as_table, "csv": _as_csv, "json": _as_json}
