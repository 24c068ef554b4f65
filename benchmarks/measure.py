"""What every benchmark shares. Each other module here has ``run() -> list[Row]``."""

import time
from collections.abc import Callable
from dataclasses import dataclass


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
