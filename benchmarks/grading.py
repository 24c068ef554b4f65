"""A simulated class on set ch01: demometria grade against nbgrader's own two commands."""

import os
import shutil
import sysconfig
import tempfile
from pathlib import Path

from benchmarks.measure import Row, in_new_process
from demometria.course.classroom.demo import simulate_class


def _grade(root: Path, size: int) -> tuple[float, float]:
    simulate_class("ch01", root, size, mishaps=False)
    shutil.copytree(root / "demometria-course", root / "stock")
    command = ["-m", "demometria", "grade", "ch01", "submissions", "--out", "results"]
    return in_new_process(*command, cwd=root)[:2]


def _stock(root: Path) -> float:
    os.environ["PATH"] = f"{sysconfig.get_path('scripts')}{os.pathsep}{os.environ['PATH']}"
    for student in (root / "submissions").iterdir():
        shutil.copytree(student, root / "stock" / "submitted" / student.name / "ch01")
    commands = ("autograde", "generate_feedback")
    return sum(in_new_process("-m", "nbgrader", c, "ch01", cwd=root / "stock")[0] for c in commands)


def run() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        ours = {size: _grade(Path(folder, str(size)), size) for size in (30, 100, 300)}
        stock = _stock(Path(folder, "100"))
    (few, few_memory), (many, many_memory), seconds = ours[30], ours[300], ours[100][0]
    return [
        Row(
            "100 submissions graded with feedback, confined, against stock nbgrader",
            f"{seconds:.1f} s against {stock:.0f} s: {stock / seconds:.0f} times faster",
            "at least 3 times, toward 10",
            stock / seconds >= 3,
        ),
        Row(
            "300 submissions against 30",
            f"{many:.1f} s against {few:.1f} s; {many_memory:.0f} MB against {few_memory:.0f} MB",
            "at most 10 times either",
            many <= 10 * few and many_memory <= 10 * few_memory,
        ),
    ]
