"""Grade a set: match the files, run each notebook confined, judge outside, and report."""

import hashlib
import json
import os
import pickle
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import asdict, dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any

import nbformat
from tqdm import tqdm

from demometria.checks import InputError
from demometria.course.classroom import graded_notebook, marking, plan
from demometria.course.classroom.folder import Assignment, Course, write_whole
from demometria.course.classroom.marking import Script
from demometria.course.classroom.matching import Matching, match_files
from demometria.course.classroom.paper import Paper
from demometria.course.classroom.roster import Student
from demometria.course.classroom.submissions import Notebook, find_files, parse_notebook
from demometria.course.sandbox import confinement
from demometria.course.sandbox.job import Job, Limits, Outcome
from demometria.course.sandbox.runner import Runner


@dataclass(frozen=True)
class Settings:
    """How to grade.

    ``matches`` maps a file's path within the submissions to a student id. ``rerun`` runs notebooks
    again even where an earlier run's results would do.
    """

    limits: Limits = field(default_factory=Limits)
    confined: bool = True
    rerun: bool = False
    matches: Mapping[str, str] = field(default_factory=dict)
    jobs: int | None = None


@dataclass(frozen=True)
class Results:
    """Every student's script, the files that belong to none, and how many notebooks were run."""

    scripts: list[Script]
    unmatched: dict[str, str]
    executed: int


@dataclass
class _Marker:
    """Marks one student at a time; several threads may share it."""

    paper: Paper
    assignment: Assignment
    matching: Matching
    settings: Settings
    runner: Runner
    readable: list[str] | None
    executed: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.course, self.name = self.paper.course, self.paper.name
        self.release = nbformat.read(self.course.notebook("exercises", self.name), as_version=4)
        self.paper.check_matches(self.release)
        self.version = version("demometria")

    def _handed_in(self, student: Student) -> tuple[Notebook | str, list[str]]:
        """The student's notebook or why there is none, with remarks for the instructor."""
        kept = self.course.root / "handed-in" / self.name / f"{student.key}.ipynb"
        fault = self.matching.faults.get(student.id, "")
        if file := self.matching.files.get(student.id):
            content, notes = file.read(), [self.matching.notes[student.id]]
            if isinstance(content, str):
                return f"{file.path} {content}", []
            if kept.exists() and kept.read_bytes() != content:
                notes.append("the notebook has changed since the last run; check any manual marks")
            write_whole(kept, content)
            return parse_notebook(content), notes
        if kept.exists():
            return parse_notebook(kept.read_bytes()), [fault, "marked from an earlier batch"]
        return fault or "nothing handed in", []

    def _outcome(self, student: Student, job: Job, inputs: object) -> Outcome:
        """Run the job, unless the result of this very job is on record."""
        record = self.course.root / "runs" / self.name / f"{student.key}.json"
        described = repr([job.steps, job.limits, job.readable is None, inputs, self.version])
        digest = hashlib.sha256(described.encode()).hexdigest()
        with suppress(OSError, ValueError, KeyError):
            stored = json.loads(record.read_text(encoding="utf-8"))
            if stored["job"] == digest and not self.settings.rerun:
                by_step = ("errors", "printed", "figures")
                parts = [{int(at): v for at, v in stored[part].items()} for part in by_step]
                return Outcome(stored["answers"], *parts)
        outcome = self.runner.run(job)
        write_whole(record, json.dumps({"job": digest, **asdict(outcome)}))
        self.executed.append(student.id)
        return outcome

    def mark(self, student: Student) -> Script:
        notebook, notes = self._handed_in(student)
        if isinstance(notebook, str):
            script = marking.unmarked(student, self.paper.questions, notebook)
            script.undecided = student.id in self.matching.undecided
        else:
            script = Script(
                student, self._marks(student, notebook), notes=list(filter(None, notes))
            )
        script.canvas_id = self.matching.canvas_ids.get(student.id, "")
        return script

    def _marks(self, student: Student, notebook: Notebook) -> dict[str, marking.Mark]:
        questions, own_copy = self.paper.questions, self.paper.copy_for(student, self.assignment)
        keys = {n: key for variant in own_copy.variants.values() for n, key in variant.keys.items()}
        # Not the cases of the notebook's own check, which a function could know by heart.
        hidden_seed = self.course.seed(self.name, student.id, "cases")
        cases: dict[str, Any] = {}
        for _, question in questions:
            if question.kind == "function":
                cases[question.name] = question.cases(hidden_seed)
                keys[question.name] = question.key(None, cases[question.name])
        data = {name: pickle.dumps(v.given()) for name, v in own_copy.variants.items()}

        handout = self.paper.handout(self.release, own_copy)
        own = plan.identified(notebook, handout)
        steps = plan.plan_steps(own, handout, questions)
        job = Job(steps, pickle.dumps((data, cases)), self.settings.limits, self.readable)
        outcome = self._outcome(student, job, [key.right for key in keys.values()])
        marks = marking.mark_questions(questions, keys, own, handout, steps, outcome)
        shown = graded_notebook.fill_in(handout, own, marks, steps, outcome)
        write_whole(self.course.notebook("autograded", self.name, student), json.dumps(shown))
        return marks


def grade(
    name: str,
    submissions: Path,
    out: Path,
    *,
    course: Path,
    students: Sequence[Student] | None = None,
    settings: Settings | None = None,
) -> Results:
    """Mark a folder or zip of notebooks, and write the marks and the feedback to ``out``.

    ``students`` defaults to those who were assigned the set.
    """
    settings, folder = settings or Settings(), Course(course)
    paper, assignment = Paper(folder, name), folder.assignment(name)
    if assignment is None:
        raise InputError(
            f"{name} was never handed out from {course}. Run 'demometria assign' first."
        )
    if out.resolve().is_relative_to(submissions.resolve()):
        raise InputError(
            f"--out is inside {submissions}, which must stay as it is. Choose another."
        )
    if settings.confined and (lack := confinement.why_unavailable()):
        raise InputError(
            f"Students' code cannot be confined here: {lack}. To run it anyway, with all your "
            "files and your network open to it, add --unconfined."
        )
    readable = confinement.readable_paths([course, submissions, out]) if settings.confined else None
    students = students or list(assignment.students.values())
    files = find_files(submissions, course=course)

    with closing(Runner()) as runner:
        # These are slow to import; meanwhile the runner loads its own libraries.
        from demometria.course.classroom import gradebook, reports

        matching = match_files(files, students, paper.questions, settings.matches)
        marker = _Marker(paper, assignment, matching, settings, runner, readable)
        pool = ThreadPoolExecutor(settings.jobs or min(os.cpu_count() or 1, 8))
        try:
            marked = pool.map(marker.mark, students)
            scripts = list(tqdm(marked, f"Grading {name}", len(students), unit="student"))
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
    gradebook.exchange_marks(folder, name, [script for script in scripts if not script.fault])
    reports.write_all(out, name, scripts, matching.unmatched, marker.release)
    return Results(scripts, matching.unmatched, len(marker.executed))
