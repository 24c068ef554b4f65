"""The committed notebooks and the table of contents."""

import json
import re
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CHAPTERS = sorted(path.name for path in ROOT.glob("chapters/[0-9]*"))


def cells_of(path):
    return json.loads(path.read_text(encoding="utf-8"))["cells"]


def test_notebooks_hold_no_outputs():
    for path in [
        p for top in ("chapters", "solutions", "exercises") for p in ROOT.glob(f"{top}/*/*.ipynb")
    ]:
        assert not any(cell.get("outputs") for cell in cells_of(path)), path


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_pages_use_only_markdown_that_jupyterlab_renders(chapter):
    for path in (ROOT / "chapters" / chapter).glob("*.ipynb"):
        text = "\n".join(
            "".join(c["source"]) for c in cells_of(path) if c["cell_type"] == "markdown"
        )
        assert not re.search(r"```\{|^:::|\{\w+\}`|^\(.*\)=$", text, re.M), path
        for link in re.findall(r"\]\((?!http)([^)#]+)", text):
            assert (path.parent / link).exists(), f"{path} links to {link}"


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_glossary_and_notation_point_at_real_pages(chapter):
    entries = tomllib.loads((ROOT / "chapters" / chapter / "chapter.toml").read_text("utf-8"))
    for entry in entries.get("term", []) + entries.get("symbol", []):
        assert (ROOT / "chapters" / chapter / f"{entry['page']}.ipynb").exists()
