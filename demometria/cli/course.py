"""The instructor's commands: assign, grade and demo."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from demometria import checks
from demometria.checks import InputError

if TYPE_CHECKING:
    from demometria.course.classroom.grade import Results
    from demometria.course.classroom.roster import Student

_MOST_LISTED = 15


def add_commands(commands: Any) -> None:
    """Add the three commands to the parser."""
    assign = commands.add_parser("assign", help="write each student's copy of an exercise set")
    grade = commands.add_parser("grade", help="mark a folder or zip of notebooks")
    demo = commands.add_parser("demo", help="make a simulated class, and grade it")
    for parser in (assign, grade):
        parser.add_argument("set", metavar="SET", help="ch01, ch02, ...")
        parser.add_argument("--out", type=Path, required=True, metavar="DIR")
        parser.add_argument(
            "--roster",
            type=Path,
            required=parser is assign,
            metavar="FILE",
            help="CSV or xlsx with an id column",
        )
        parser.add_argument("--encoding", help="of the roster, if it is not recognised")
        parser.add_argument(
            "--course",
            type=Path,
            default=Path("demometria-course"),
            metavar="DIR",
            help="your private folder for the secret and the gradebook (default: %(default)s)",
        )
    assign.add_argument(
        "--book-numbers", action="store_true", help="give everyone the numbers in the book"
    )
    grade.add_argument("submissions", type=Path, metavar="SUBMISSIONS", help="a folder or a zip")
    grade.add_argument(
        "--match",
        nargs=2,
        action="append",
        default=[],
        metavar=("FILE", "STUDENT"),
        help="say whose a file is, by its path in the report",
    )
    grade.add_argument("--timeout", type=float, default=20, help="seconds for a cell (default: 20)")
    grade.add_argument("--memory", type=int, default=1000, help="MB for a notebook (default: 1000)")
    grade.add_argument(
        "--jobs", type=int, help="notebooks at a time (default: one a core, up to 8)"
    )
    grade.add_argument("--rerun", action="store_true", help="run unchanged notebooks again too")
    demo.add_argument("folder", type=Path, metavar="DIR", help="a new folder")
    demo.add_argument("--set", default="ch01", help="default: %(default)s")
    demo.add_argument("--students", type=int, default=12, help="default: %(default)s")
    for parser in (grade, demo):
        parser.add_argument(
            "--unconfined",
            action="store_true",
            help="run students' code with access to all your files and your network",
        )
    for parser, command in ((assign, _assign), (grade, _grade), (demo, _demo)):
        parser.set_defaults(run=_needing_extra(command))


def _needing_extra(command: Any) -> Any:
    def run(options: argparse.Namespace) -> None:
        try:
            command(options)
        except ModuleNotFoundError as error:
            raise InputError(
                f"This command needs {error.name}. Install demometria with its [course] extra."
            ) from None

    return run


def _students(options: argparse.Namespace) -> "list[Student]":
    from demometria.course.classroom.roster import parse_roster
    from demometria.io.cells import read_cells

    return parse_roster(read_cells(options.roster, encoding=options.encoding))


def _assign(options: argparse.Namespace) -> None:
    from demometria.course.classroom.assign import assign

    students = _students(options)
    kept = assign(
        options.set, students, options.out, course=options.course, book_numbers=options.book_numbers
    )
    print(f"Wrote {len(students) - len(kept)} notebooks to {options.out}.")
    for path in kept:
        print(f"Left {path} as it is: someone has worked in it.")
    print(f"Keep {options.course} private and backed up: grading needs it.")


def _grade(options: argparse.Namespace) -> None:
    from demometria.course.classroom.grade import Settings, grade
    from demometria.course.sandbox.job import MEGABYTE, Limits

    seconds = checks.as_number(options.timeout, "--timeout", above=0)
    memory = int(checks.as_number(options.memory, "--memory", at_least=100)) * MEGABYTE
    if options.jobs is not None:
        checks.as_number(options.jobs, "--jobs", at_least=1)
    settings = Settings(
        Limits(seconds, memory),
        not options.unconfined,
        options.rerun,
        dict(options.match),
        options.jobs,
    )
    results = grade(
        options.set,
        options.submissions,
        options.out,
        course=options.course,
        students=_students(options) if options.roster else None,
        settings=settings,
    )
    _summarise(results, options.out, options.course)


def _demo(options: argparse.Namespace) -> None:
    from demometria.course.classroom.demo import simulate_class
    from demometria.course.classroom.grade import Settings, grade

    root = options.folder
    simulate_class(
        options.set, root, int(checks.as_number(options.students, "--students", at_least=4))
    )
    print(f"Made a simulated class in {root}.")
    course, settings = root / "demometria-course", Settings(confined=not options.unconfined)
    results = grade(
        options.set, root / "submissions", root / "results", course=course, settings=settings
    )
    _summarise(results, root / "results", course)


def _summarise(results: "Results", out: Path, course: Path) -> None:
    from demometria.course.classroom.reports import attention

    marked = [script for script in results.scripts if not script.fault]
    reused = len(marked) - results.executed
    print(
        f"Marked {len(marked)} of {len(results.scripts)} students"
        + f" ({reused} unchanged since the last run)" * bool(reused)
        + f". See {out / 'grades.csv'} and {out / 'report.html'}."
    )
    if pending := sum(mark.pending for script in marked for mark in script.marks.values()):
        print(
            f"{pending} written answers wait for you. Start JupyterLab in {course}, mark them in "
            "the Formgrader, and run this command again."
        )
    lines = [
        f"{script.student.id}: {found[0]}" + f" (and {len(found) - 1} more)" * (len(found) > 1)
        for script in results.scripts
        if (found := attention(script))
    ]
    lines = [f"{path} {reason}" for path, reason in results.unmatched.items()] + lines
    if lines:
        print("Needs attention:", *lines[:_MOST_LISTED], sep="\n  ")
    if len(lines) > _MOST_LISTED:
        print(f"  and {len(lines) - _MOST_LISTED} more in the report.")
