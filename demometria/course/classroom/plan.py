"""Turn a student's notebook into the steps that the grader runs.

Tags, outputs and the checks in the notebook count for nothing. The student's code runs in its own
order, our setup and data cells are put back, and each answer is read where its check stands, or at
the end if it is not defined there.
"""

from typing import Any

from demometria.course import cells
from demometria.course.classroom.submissions import Cell, Notebook
from demometria.course.questions import ExerciseSet
from demometria.course.sandbox.job import Step


def identified(notebook: Notebook, handout: Any) -> list[Cell]:
    """The student's cells under the handout's ids, even where an editor has dropped them."""
    ours = {cells.grade_id(cell): cell.source for cell in handout.cells if cells.grade_id(cell)}
    by_source = {text.strip(): name for name, text in ours.items() if "YOUR " not in text}
    by_first_line = {
        text.splitlines()[0]: name for name, text in ours.items() if name.startswith("answer-")
    }
    named: list[Cell] = []
    for cell in notebook.cells:
        text = cell.source.strip()
        name = cell.id if cell.id in ours else by_source.get(text)
        name = name or by_first_line.get(text.partition("\n")[0], "")
        # A written answer has no mark of its own, but it follows its question.
        asked = named[-1].id.removeprefix("ask-") if named and "ask-" in named[-1].id else ""
        if not name and asked and f"answer-{asked}" not in ours:
            name = asked
        named.append(Cell(name, cell.is_code, cell.source))
    return named


def plan_steps(own: list[Cell], handout: Any, questions: ExerciseSet) -> list[Step]:
    """The steps for a notebook whose cells have been identified."""
    ours = {cells.grade_id(c): c.source for c in handout.cells if c.cell_type == "code"}
    written = {question.name for _, question in questions if question.kind == "written"}
    data_cell = {q.name: cells.exercise_id("data", exercise.name) for exercise, q in questions}
    present = {cell.id for cell in own if cell.is_code}
    lost = [name for name in ours if name.startswith("data-") and name not in present]

    steps = [Step(ours[name], official=True) for name in ("setup", *lost)]
    for cell in own:
        question = cell.id.removeprefix("answer-")
        question = question if question in data_cell else ""
        if question and data_cell[question] in lost:
            # Exercises may use one name for their data, so it is put back beside its questions.
            lost.remove(data_cell[question])
            steps.append(Step(ours[data_cell[question]], official=True))
        if not cell.is_code:
            continue
        is_check = cell.id in data_cell and cell.id not in written
        is_ours = is_check or cell.id == "setup" or cell.id.startswith(("data-", "figure-"))
        edited = cell.source.strip() != ours.get(cell.id, "").strip()
        if edited or not is_ours:
            steps.append(Step(cell.source, "" if is_ours else question, shown=cell.id in written))
        if is_check:
            steps.append(Step(question=question))
        elif cell.id.startswith("data-") or (cell.id == "setup" and edited):
            steps.append(Step(ours[cell.id], official=True))
    return steps + [Step(question=name, fallback=True) for name in data_cell if name not in written]
