"""A cold build of a copy of the book, and a rebuild after one notebook is edited."""

import shutil
import tempfile
from pathlib import Path

from benchmarks.measure import Row, in_new_process

ROOT = Path(__file__).parents[1]


def run() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "book")
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "_build", "node_modules"))
        cold = in_new_process("scripts/build_book.py", cwd=copy)[0]
        page = copy / "chapters" / "01-lexis" / "2-life-lines.ipynb"
        page.write_text(page.read_text("utf-8").replace("## Summary", "## In short"), "utf-8")
        again = in_new_process("scripts/build_book.py", cwd=copy)[0]
    return [
        Row("A cold build of the book", f"{cold:.0f} s", "about 180 s", cold <= 200),
        Row(
            "A rebuild after one edited notebook",
            f"{again:.0f} s: {again / cold:.0%} of the cold build",
            "under 25%",
            again < cold / 4,
        ),
    ]
