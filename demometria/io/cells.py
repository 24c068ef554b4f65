"""Any CSV, TSV or Excel file as rows of text."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator

from demometria.checks import InputError
from demometria.io import files, workbooks

SPACES = " "
_MOST_CELLS = 50_000_000
_DELIMITERS = "\t;|,"
_UNSEEN = str.maketrans("\xa0\u202f", "  ", "\ufeff\u200b\u200e\u200f\u2060\xad")


def read_cells(
    path: files.FilePath, *, encoding: str | None = None, sheet: str | int | None = None
) -> list[list[str]]:
    """Every row of a file as stripped text, padded to one length.

    Empty rows are kept, so that row ``i`` is the one a spreadsheet numbers ``i + 1``. Codes keep
    their leading zeros. Of a workbook, this reads the ``sheet`` named, or the first with content.
    """
    with files.naming(path):
        data = files.load(path)
        if workbooks.is_workbook(data):
            sheets = (load() for load in workbooks.sheets_of(data, sheet).values())
            found = next((rows for rows in sheets if any(rows)), None)
            if found is None:
                raise InputError("The workbook is empty. Download or save it again.")
            rows = [[clean(cell) for cell in row] for row in found]
        else:
            text = files.as_utf8(data, encoding).decode()
            rows = [[clean(cell) for cell in row] for row in split(text, delimiter_of(text))]
            if _declared_delimiter(text):
                rows[0] = []
        width = max(map(len, rows))
        if width * len(rows) > _MOST_CELLS:
            raise InputError(f"It spans over {_MOST_CELLS:,} cells. Delete any far from the table.")
    return [row + [""] * (width - len(row)) for row in rows]


def clean(cell: object) -> str:
    """A cell as its reader sees it: no outer spaces, nothing invisible, accents composed."""
    text = str(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_UNSEEN))
    text = text.strip()
    # ="007" is how exports stop a spreadsheet from dropping zeros.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def split(text: str, delimiter: str | None, *, whole: bool = True) -> Iterator[list[str]]:
    """The rows of a text. A text that is not the ``whole`` file may end inside quotes."""
    if delimiter == SPACES:
        yield from (line.split() for line in text.removesuffix("\n").split("\n"))
        return
    # An unclosed quote swallows this extra line, which gives it away.
    end = "\x1e"
    lines = io.StringIO(text.removesuffix("\n") + f"\n{end}")
    reader = csv.reader(lines, delimiter=delimiter or "\x1f", skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if row and row[-1].endswith(end):
                if whole and row != [end]:
                    raise InputError(unclosed_quote(line))
                return
            yield row
            line = reader.line_num + 1
    except csv.Error:
        if whole:
            raise InputError(unclosed_quote(line)) from None


def unclosed_quote(line: int) -> str:
    """The message for a quotation mark with no partner."""
    return f"Line {line} opens a quotation mark that never closes. Is the file cut off?"


def _declared_delimiter(text: str) -> str | None:
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    return declared[1] if declared else None


def delimiter_of(text: str) -> str | None:
    """The character between the cells, or None for a single column.

    Commas come last, since they also turn up in names, titles and numbers.
    """
    if declared := _declared_delimiter(text):
        return declared
    lines = (line for line in text[:200_000].split("\n") if line.strip())
    sample = "\n".join([line for line in lines if not line.startswith("#")][:200])
    widths = {d: [len(row) for row in split(sample, d, whole=False)] for d in _DELIMITERS}
    parted = {d: sum(width > 1 for width in widths[d]) for d in _DELIMITERS}
    for delimiter in _DELIMITERS:
        if parted[delimiter] < max(1, max(parted.values()) / 2, len(widths[delimiter]) / 4):
            continue
        # Semicolons inside the cells of a comma-separated file are absent from its header.
        commas = Counter(widths[","])
        only_commas_fit = len(commas) == 1 and 1 not in commas and widths[delimiter][0] == 1
        return "," if only_commas_fit else delimiter
    return None
