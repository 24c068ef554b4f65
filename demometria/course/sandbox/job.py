"""What the grader hands to a student's process. It holds no answer and no secret."""

from dataclasses import dataclass, field
from typing import Any

MEGABYTE = 1_000_000


@dataclass(frozen=True)
class Limits:
    """What one notebook may use."""

    cell_seconds: float = 20
    memory: int = 1000 * MEGABYTE
    file_size: int = 20 * MEGABYTE
    all_files: int = 100 * MEGABYTE

    @property
    def notebook_seconds(self) -> float:
        """Room for an endless loop in every question of a long set."""
        return 40 * self.cell_seconds


@dataclass(frozen=True)
class Step:
    """Run ``code``, or, if there is none, report the value of the variable ``question``."""

    code: str | None = None
    question: str = ""
    # The cell is ours, so `work` is put back before it runs.
    official: bool = False
    # A person will look at what the cell shows, so its figures are drawn.
    shown: bool = False
    # Report the value only if no earlier step has.
    fallback: bool = False


@dataclass(frozen=True)
class Job:
    """One attempt at one notebook."""

    steps: list[Step]
    # Pickled ({exercise: data}, {function question: cases}); opened only once confined.
    givens: bytes
    limits: Limits
    # The paths that the process may read, or None to run unconfined.
    readable: list[str] | None
    skip: frozenset[int] = frozenset()


@dataclass
class Outcome:
    """What came back: answers by question; errors, printed text and PNG figures by step."""

    answers: dict[str, Any] = field(default_factory=dict)
    errors: dict[int, str] = field(default_factory=dict)
    printed: dict[int, str] = field(default_factory=dict)
    figures: dict[int, list[str]] = field(default_factory=dict)
