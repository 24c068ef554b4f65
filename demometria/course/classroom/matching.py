"""Decide whose each file is. What fits no student, or more than one, is left for the instructor.

The name that an LMS or the instructor gave a folder outranks what a student can change: the
file's own name and the id written in the notebook.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from demometria.checks import InputError
from demometria.course.classroom.roster import Student, words
from demometria.course.classroom.submissions import File, Notebook, parse_notebook
from demometria.course.questions import ExerciseSet

_MOODLE = re.compile(r"(?P<name>.+?)_\d+_assignsubmission_")
_CANVAS = re.compile(r"(?P<name>[^\W\d_]+)_(?:(?i:late)_)?(?P<user>\d+)_\d+_")


@dataclass(frozen=True)
class _Claim:
    file: File
    # Lower is surer: 0 by --match, 1 by a folder or an LMS name, 2 by the file itself.
    rank: int
    fault: str
    digest: str
    note: str


@dataclass
class Matching:
    """By student id: their notebook, why they have none, and remarks. Then the files left over."""

    files: dict[str, File] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)
    notes: dict[str, str] = field(default_factory=dict)
    undecided: set[str] = field(default_factory=set)
    canvas_ids: dict[str, str] = field(default_factory=dict)
    unmatched: dict[str, str] = field(default_factory=dict)


class _Directory:
    """Looks students up by id, e-mail address or name."""

    def __init__(self, students: Sequence[Student]) -> None:
        self._exact: dict[str, set[str]] = defaultdict(set)
        self._named: dict[str, set[str]] = defaultdict(set)
        for student in students:
            for label in filter(None, (student.id, student.folder, student.key, student.email)):
                self._exact[label.casefold()].add(student.id)
            parts = words(student.name)
            for turn in range(len(parts)):
                self._named["".join(parts[turn:] + parts[:turn])].add(student.id)

    def exact(self, text: str) -> set[str]:
        return self._exact.get(text.casefold(), set())

    def whole(self, text: str) -> set[str]:
        return self.exact(text) or self._named.get("".join(words(text)), set())

    def mentioned(self, text: str) -> set[str]:
        """Those whose id or name stands in the text between separators."""
        parts = re.split(r"([\s_.,()-]+)", text)[:39]
        spans = range(0, len(parts), 2)
        pieces = [
            "".join(parts[start : end + 1]) for start in spans for end in spans if start <= end
        ]
        # A short number is more likely a copy's "(2)" than an id.
        return self.whole(text) or set().union(*(self.whole(p) for p in pieces if len(p) > 2))


def _by_place(path: str, directory: _Directory) -> tuple[set[str], str]:
    """The students that a folder or an LMS prefix names, and Canvas's id if there is one."""
    parts = path.split("/")
    for depth, part in enumerate(parts, 1):
        if moodle := _MOODLE.match(part):
            return directory.whole(moodle["name"]) or directory.mentioned(moodle["name"]), ""
        if canvas := _CANVAS.match(part):
            found = directory.exact(canvas["user"]) or directory.whole(canvas["name"])
            return found, canvas["user"]
        if depth < len(parts) and (found := directory.whole(part)):
            return found, ""
    return set(), ""


def _fault(parsed: Notebook | str, questions: ExerciseSet) -> str:
    if isinstance(parsed, str):
        return parsed
    if parsed.set_name not in ("", questions.name):
        return f"is a notebook for {parsed.set_name}, not {questions.name}"
    text = "\n".join(f"{cell.id} {cell.source}" for cell in parsed.cells)
    answers_some = any(question.name in text for _, question in questions)
    return "" if parsed.set_name or answers_some else f"answers no question of {questions.name}"


def _owners(path: str, claimed: set[str], directory: _Directory) -> tuple[set[str], int]:
    placed, _ = _by_place(path, directory)
    if placed:
        # Namesakes are told apart by the id in the notebook.
        return (placed if len(placed) == 1 else (placed & claimed or placed)), 1
    parts = path.split("/")
    parts[-1] = re.sub(r"\.ipynb.*|\.\w+$", "", parts[-1], flags=re.I)
    named = set().union(*map(directory.mentioned, parts))
    namesakes = claimed <= named and any(directory.whole(part) == named for part in parts)
    return (claimed if claimed and namesakes else named | claimed), 2


def match_files(
    files: Sequence[File],
    students: Sequence[Student],
    questions: ExerciseSet,
    chosen: Mapping[str, str],
) -> Matching:
    """Give each student at most one notebook. ``chosen`` maps paths to ids, and settles doubts."""
    directory, matching = _Directory(students), Matching()
    for path, student in chosen.items():
        if path not in {file.path for file in files} or not directory.exact(student):
            raise InputError(f"--match {path} {student}: no such file, or no such student id.")

    claims: dict[str, list[_Claim]] = defaultdict(list)
    for file in files:
        content = file.read()
        parsed = content if isinstance(content, str) else parse_notebook(content)
        fault = _fault(parsed, questions)
        if isinstance(parsed, str) and not re.search(r"\.(ipynb|zip)", file.path, re.I):
            fault = "is not a notebook"
        claimed = set() if isinstance(parsed, str) else directory.exact(parsed.student)
        owners, rank = _owners(file.path, claimed, directory)
        if file.path in chosen:
            owners, rank = directory.exact(chosen[file.path]), 0
        if len(owners) != 1:
            who = (
                f"could belong to {' or '.join(sorted(owners))}" if owners else "matches no student"
            )
            matching.unmatched[file.path] = f"{who}, and {fault}" if fault else who
            matching.undecided |= set() if fault else owners
            continue
        (owner,) = owners
        if canvas_id := _by_place(file.path, directory)[1]:
            matching.canvas_ids[owner] = canvas_id
        note = f"the notebook was handed out to {min(claimed)}" if claimed - owners else ""
        digest = (
            ""
            if isinstance(parsed, str)
            else hashlib.sha256(repr(parsed.cells).encode()).hexdigest()
        )
        claims[owner].append(_Claim(file, rank, fault, digest, note))

    for owner, own in claims.items():
        _choose(owner, own, matching)
    matching.undecided -= set(matching.files)
    for owner in matching.undecided:
        matching.faults.setdefault(owner, "a notebook may be theirs; settle it with --match")
    return matching


def _choose(owner: str, claims: list[_Claim], matching: Matching) -> None:
    usable = [claim for claim in claims if not claim.fault]
    if not usable:
        matching.faults[owner] = "; ".join(f"{c.file.path} {c.fault}" for c in claims[:3])
        return
    best = [claim for claim in usable if claim.rank == min(c.rank for c in usable)]
    if len({claim.digest for claim in best}) > 1:
        paths = ", ".join(claim.file.path for claim in best[:5])
        matching.faults[owner] = f"different notebooks ({paths}); choose one with --match"
        matching.undecided.add(owner)
        return
    matching.files[owner], matching.notes[owner] = best[0].file, best[0].note
    for claim in claims:
        if claim.digest != best[0].digest and ".ipynb" in claim.file.path:
            why = claim.fault or f"was set aside for {best[0].file.path}"
            matching.unmatched[claim.file.path] = f"seems to be from {owner}, but {why}"
