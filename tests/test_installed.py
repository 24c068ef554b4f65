"""The package works away from the checkout, with only the dependencies that it declares."""

import csv
import subprocess
import sys
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
USE_IT = """
import sys
import demometria as dm
from demometria.widgets.life_lines import LifeLines

assert dm.__file__.startswith(sys.prefix)
assert round(dm.life_table(qx=dm.datasets.poland_qx("male")[2012]).ex[0], 1) == 72.7
shown, _ = LifeLines()._repr_mimebundle_()
assert "application/vnd.jupyter.widget-view+json" in shown and "mount(" in shown["text/html"]
"""


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr[-3000:]


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder)
    return folder / ("Scripts" if sys.platform == "win32" else "bin")


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_life_table_widget_and_grading(scripts, tmp_path, origin):
    pip = [sys.executable, "-m", "pip"]
    if origin == "wheel":
        run(*pip, "wheel", "--no-deps", ROOT, cwd=tmp_path)
        source = next(tmp_path.glob("*.whl")).as_uri()
    elif (ROOT / ".git").exists():
        source = f"git+{ROOT.as_uri()}".replace("file:///", "file://localhost/")
    else:
        pytest.skip("this copy is not a git repository")
    pins = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if "==" in line]
    (tmp_path / "pins.txt").write_text("\n".join(pins))
    pip += ["--python", scripts.parent]
    run(*pip, "uninstall", "-y", "demometria", cwd=tmp_path)
    wanted = f"demometria[widgets,course] @ {source}"
    run(*pip, "install", "--no-compile", "-c", "pins.txt", wanted, cwd=tmp_path)

    run(scripts / "python", "-c", USE_IT, cwd=tmp_path)
    (tmp_path / "roster.csv").write_text("id\na\n")
    command = scripts / "demometria"
    run(command, "assign", "ch01", "--roster", "roster.csv", "--out", "sent", cwd=tmp_path)
    notebook = tmp_path / "sent" / "a" / "ch01.ipynb"
    # A right answer, given only if the installed solutions are out of reach.
    answer = (
        "import demometria, os; print(open(os.path.dirname(demometria.__file__) + "
        "'/course/notebooks/ch01/ch01.ipynb').read()); upper_triangle_cohort = 'A'"
    )
    text = notebook.read_text(encoding="utf-8").replace(
        "# Store your answer in upper_triangle_cohort.", f"upper_triangle_cohort = 'B'; {answer}"
    )
    notebook.write_text(text, encoding="utf-8")
    flags = [] if sys.platform == "linux" else ["--unconfined"]
    run(command, "grade", "ch01", "sent", "--out", "marks", *flags, cwd=tmp_path)
    (row,) = csv.DictReader((tmp_path / "marks" / "grades.csv").read_text().splitlines())
    assert row["score"] == ("0" if flags else "1")
