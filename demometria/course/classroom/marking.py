"""Marks, and the reason for each, decided outside the student's process."""

from dataclasses import dataclass, field
from typing import Any

from demometria.course import cells
from demometria.course.answers import Key, Plain
from demometria.course.classroom.roster import Student
from demometria.course.classroom.submissions import Cell
from demometria.course.questions import ExerciseSet, Question
from demometria.course.sandbox.job import Outcome, Step
from demometria.course.sandbox.runner import printable

NOT_ANSWERED = "not answered"


@dataclass
class Mark:
    """One student's result on one question. ``auto`` is None where a person must mark."""

    question: Question
    auto: float | None
    reason: str = ""
    hint: str = ""
    known_mistake: bool = False
    given: Plain = None
    key: Key | None = None
    work: str = ""
    # From the Formgrader.
    manual: float | None = None
    extra: float = 0
    comment: str = ""

    @property
    def pending(self) -> bool:
        """Whether it still waits for a person."""
        return self.auto is None and self.manual is None

    @property
    def score(self) -> float:
        """The points, as nbgrader totals them: a manual mark overrides the automatic one."""
        return (self.manual if self.manual is not None else self.auto or 0) + self.extra

    @property
    def verdict(self) -> str:
        """Why the score is what it is."""
        if self.manual is not None:
            return "marked by the instructor"
        return "waits for a manual mark" if self.pending else self.reason or "right"


@dataclass
class Script:
    """One student's marks. ``fault`` says why there is no notebook behind them."""

    student: Student
    marks: dict[str, Mark]
    fault: str = ""
    undecided: bool = False
    canvas_id: str = ""
    notes: list[str] = field(default_factory=list)

    @property
    def score(self) -> float:
        """The total."""
        return sum(mark.score for mark in self.marks.values())

    @property
    def max_score(self) -> float:
        """The total that can be had."""
        return sum(mark.question.points for mark in self.marks.values())

    @property
    def status(self) -> str:
        """The reason for every zero, or "ok"."""
        zeros: dict[str, list[str]] = {}
        for name, mark in self.marks.items():
            if mark.score == 0 and not self.fault:
                zeros.setdefault(mark.verdict, []).append(name)
        reasons = [f"{verdict}: {', '.join(names)}" for verdict, names in zeros.items()]
        return "; ".join(filter(None, [self.fault, *self.notes, *reasons])) or "ok"


def unmarked(student: Student, questions: ExerciseSet, fault: str) -> Script:
    """The script of a student with no notebook to run."""
    return Script(student, {q.name: Mark(q, 0, fault) for _, q in questions}, fault)


def _why_no_answer(name: str, steps: list[Step], outcome: Outcome) -> str:
    errors = [text for at, text in sorted(outcome.errors.items()) if steps[at].question == name]
    real = [text for text in errors if not text.startswith("NotImplementedError")]
    if not real:
        return NOT_ANSWERED if errors else f"{NOT_ANSWERED} (the variable was never set)"
    return f"the code failed ({' '.join(real[0].split())[:120]})"


def mark_questions(
    questions: ExerciseSet,
    keys: dict[str, Key],
    own: list[Cell],
    handout: Any,
    steps: list[Step],
    outcome: Outcome,
) -> dict[str, Mark]:
    """Judge each reported value against this student's key."""
    stubs = {cells.grade_id(cell): cell.source.strip() for cell in handout.cells}
    marks = {}
    for _, question in questions:
        name = question.name
        place = name if question.kind == "written" else f"answer-{name}"
        texts = [c.source.strip() for c in own if c.id == place]
        work = printable("\n\n".join(t for t in dict.fromkeys(texts) if t != stubs[place]), 20_000)
        if question.kind == "written":
            mark = Mark(question, None) if work.strip() else Mark(question, 0, NOT_ANSWERED)
        elif name not in outcome.answers:
            mark = Mark(question, 0, _why_no_answer(name, steps, outcome), key=keys[name])
        else:
            given = outcome.answers[name]
            verdict = keys[name].judge(given)
            points, reason = (question.points, "") if verdict.right else (0, "wrong answer")
            mark = Mark(
                question, points, reason, verdict.hint, verdict.known_mistake, given, keys[name]
            )
        mark.work = work
        marks[name] = mark
    return marks
