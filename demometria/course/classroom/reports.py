"""What a grading run writes: tables of marks, files for an LMS, feedback and a class report."""

import csv
import io
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias

import jinja2
import openpyxl
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from demometria.checks import as_text
from demometria.course import cells
from demometria.course.answers import Plain
from demometria.course.classroom.folder import write_whole
from demometria.course.classroom.marking import NOT_ANSWERED, Mark, Script
from demometria.course.sandbox.runner import printable

Rows: TypeAlias = list[list[str | float]]

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"), autoescape=True
)
# Browsers draw MathML themselves, so the feedback needs no script and no network.
_MARKDOWN = MarkdownIt("commonmark").enable("table")
_MARKDOWN.use(dollarmath_plugin, renderer=lambda tex, _: convert(tex))


def _shown(value: Plain) -> str:
    if isinstance(value, list):
        return ", ".join(f"{number:.8g}" for number in value[:12]) + ", ..." * (len(value) > 12)
    return value or ""


_TEMPLATES.filters.update(shown=_shown, points=lambda value: f"{value:g}")


def _write_csv(path: Path, rows: Rows, encoding: str = "utf-8") -> None:
    text = io.StringIO()
    csv.writer(text).writerows(
        [as_text(cell) if isinstance(cell, str) else f"{cell:g}" for cell in row] for row in rows
    )
    write_whole(path, text.getvalue().encode(encoding))


def _write_xlsx(path: Path, sheets: dict[str, Rows]) -> None:
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        sheet.freeze_panes = "B2"
        for down, row in enumerate(rows, 1):
            for across, value in enumerate(row, 1):
                is_text = isinstance(value, str)
                cell = sheet.cell(down, across, printable(value, 30_000) if is_text else value)
                if is_text:
                    # openpyxl would take a leading = for a formula.
                    cell.data_type = "s"
    content = io.BytesIO()
    workbook.save(content)
    write_whole(path, content.getvalue())


def _grades(scripts: Sequence[Script]) -> Rows:
    header: list[str | float] = ["student", "score", "max_score", "status", *scripts[0].marks]
    return [header] + [
        [s.student.id, s.score, s.max_score, s.status, *(m.score for m in s.marks.values())]
        for s in scripts
    ]


def _evidence(script: Script, mark: Mark) -> list[str | float]:
    right = mark.key.right if mark.key else None
    margins = mark.key.tolerance.margins(right) if mark.key and isinstance(right, list) else []
    within = _shown([float(f"{margin:.3g}") for margin in margins])
    found = [_shown(mark.given), _shown(right), within, mark.verdict, mark.hint, mark.comment]
    return [script.student.id, mark.question.name, mark.score, *found]


def _answers(scripts: Sequence[Script]) -> Rows:
    header: list[str | float] = ["student", "question", "score", "given", "expected"]
    header += ["tolerance", "verdict", "hint", "comment"]
    return [header, *(_evidence(s, mark) for s in scripts for mark in s.marks.values())]


def _write_for_lms(out: Path, name: str, scripts: Sequence[Script]) -> None:
    # A mark that waits on the instructor's decision stays empty rather than zero.
    scores: list[str | float] = ["" if script.undecided else script.score for script in scripts]
    moodle: Rows = [["ID number", "Email address", "Full name", name]]
    canvas: Rows = [["Student", "ID", "SIS User ID", "SIS Login ID", "Section", name]]
    canvas.append(["Points Possible", "", "", "", "", scripts[0].max_score])
    for script, score in zip(scripts, scores, strict=True):
        who = script.student
        moodle.append([who.id, who.email, who.name, score])
        canvas.append(
            [who.name or who.id, script.canvas_id or who.id, who.id, who.email, "", score]
        )
    _write_csv(out / "moodle.csv", moodle)
    _write_csv(out / "canvas.csv", canvas)


def attention(script: Script) -> list[str]:
    """What the instructor should look at; wrong answers alone are no such thing."""
    marks = script.marks.items()
    failed = [f"{name}: {m.reason}" for name, m in marks if m.reason.startswith("the code failed")]
    blank = all(mark.reason.startswith(NOT_ANSWERED) for _, mark in marks)
    return list(filter(None, [script.fault, *script.notes, "nothing answered" * blank, *failed]))


def _question_summary(marks: list[Mark]) -> dict[str, Any]:
    scored = [mark for mark in marks if not mark.pending]
    possible = sum(mark.question.points for mark in scored)
    return {
        "name": marks[0].question.name,
        "share": sum(mark.score for mark in scored) / possible if possible else None,
        "pending": len(marks) - len(scored),
        "blank": sum(mark.reason.startswith(NOT_ANSWERED) for mark in marks),
        "mistakes": Counter(mark.hint for mark in marks if mark.known_mistake).most_common(),
    }


def _wording(release: Any) -> dict[str, tuple[str, Markup]]:
    """Each question's exercise and text."""
    wording, heading = {}, ""
    for cell in release.cells:
        if cell.cell_type == "markdown" and cell.source.startswith("## "):
            heading = cell.source.splitlines()[0].removeprefix("## ")
        if (place := cells.grade_id(cell)).startswith("ask-"):
            wording[place.removeprefix("ask-")] = heading, Markup(_MARKDOWN.render(cell.source))
    return wording


def write_all(
    out: Path, name: str, scripts: Sequence[Script], unmatched: dict[str, str], release: Any
) -> None:
    """Write every report of a run into ``out``."""
    grades = _grades(scripts)
    _write_csv(out / "grades.csv", grades)
    _write_xlsx(out / "grades.xlsx", {"grades": grades, "answers": _answers(scripts)})
    _write_for_lms(out, name, scripts)

    wording, feedback = _wording(release), _TEMPLATES.get_template("feedback.html")
    for script in scripts:
        page = feedback.render(name=name, script=script, wording=wording)
        write_whole(out / "feedback" / f"{script.student.folder}.html", page)

    marked = [script for script in scripts if not script.fault]
    questions = [_question_summary([s.marks[q] for s in marked]) for q in wording if marked]
    report = _TEMPLATES.get_template("report.html").render(
        name=name,
        scripts=scripts,
        marked=marked,
        questions=sorted(questions, key=lambda q: 2 if q["share"] is None else q["share"]),
        wording=wording,
        attention=[(script, found) for script in scripts if (found := attention(script))],
        unmatched=unmatched,
    )
    write_whole(out / "report.html", report)
