"""The notebook that the Formgrader shows: our cells, holding the student's work as inert text."""

import textwrap
from typing import Any

from nbformat import NotebookNode

from demometria.course import cells
from demometria.course.classroom.marking import Mark
from demometria.course.classroom.submissions import Cell
from demometria.course.sandbox.job import Outcome, Step
from demometria.course.sandbox.runner import printable


def _stream(text: str) -> Any:
    return NotebookNode(output_type="stream", name="stdout", text=text)


def _as_block(text: str) -> str:
    """Indented, because the Formgrader would run any script in ordinary Markdown."""
    lines = [part for line in text.splitlines() for part in textwrap.wrap(line, 90) or [""]]
    return "\n".join(f"    {line}" for line in lines)


def fill_in(
    handout: Any, own: list[Cell], marks: dict[str, Mark], steps: list[Step], outcome: Outcome
) -> Any:
    """Write the student's work, its output and each verdict into their handout."""
    outputs: dict[str, list[Any]] = {}
    for at, step in enumerate(steps):
        shown = outputs.setdefault(step.question, [])
        shown += [_stream(f"{t}\n") for t in (outcome.printed.get(at), outcome.errors.get(at)) if t]
        shown += [
            NotebookNode(output_type="display_data", metadata={}, data={"image/png": image})
            for image in outcome.figures.get(at, [])
        ]
    for cell in handout.cells:
        place = cells.grade_id(cell)
        mark = marks.get(place.removeprefix("answer-"))
        if mark is None:
            continue
        if place in marks and mark.question.kind != "written":
            cell.outputs = [_stream(f"{mark.reason or 'right'}. {mark.hint}")]
        elif cell.cell_type == "code":
            cell.source, cell.outputs = (
                mark.work or cell.source,
                outputs.get(mark.question.name, []),
            )
        elif mark.work:
            cell.source = _as_block(mark.work)

    ours = {cell.source.strip() for cell in handout.cells}
    added = "\n\n".join(c.source for c in own if not c.id and c.source.strip() not in ours)
    if added.strip():
        text = f"## Cells that the student added\n\n{_as_block(printable(added, 50_000))}"
        handout.cells.append(
            NotebookNode(cell_type="markdown", id="added", metadata={}, source=text)
        )
    return handout
