"""What every benchmark shares. Each other module here has ``run() -> list[Row]``."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Row:
    """One measurement set against its target."""

    what: str
    measured: str
    target: str
    met: bool


def best_seconds(work: Callable[[], object], repeat: int = 3) -> float:
    """The shortest of several runs, which is the least disturbed by other processes."""
    times = []
    for _ in range(repeat):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def in_new_process(*command: str | Path, cwd: Path | None = None) -> tuple[float, float, str]:
    """Run Python with these arguments: its seconds, peak memory in MB and output (Linux)."""
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *command], cwd=cwd, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        assert process.stdout
        output = process.stdout.read().decode()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(output[-2000:])
    return time.perf_counter() - start, usage.ru_maxrss / 1000, output
