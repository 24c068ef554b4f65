"""Find the files in a folder or zip, and read notebooks that nobody has vouched for.

Nothing is ever unpacked to disk, so no entry's name can lead outside a folder.
"""

import io
import json
import os
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any

from demometria.checks import InputError
from demometria.course.sandbox.job import MEGABYTE
from demometria.course.sandbox.runner import printable

MOST_NOTEBOOK_BYTES = 20 * MEGABYTE
MOST_CELLS = 1_000
MOST_ZIP_BYTES = 2_000 * MEGABYTE
MOST_ZIP_ENTRIES = 10_000

_LITTER = re.compile(r"(^|/)(\.ipynb_checkpoints/|__MACOSX/|\.git/|\._|\.DS_Store$|Thumbs\.db$)")
_UNREADABLE = (OSError, zipfile.BadZipFile, zlib.error, ValueError, RuntimeError, EOFError)


@dataclass(frozen=True)
class Cell:
    """A cell, without its outputs and tags."""

    id: str
    is_code: bool
    source: str
    is_answer: bool = False


@dataclass(frozen=True)
class Notebook:
    """What the grader takes from a notebook. ``student`` and ``set_name`` are its own claims."""

    cells: list[Cell]
    student: str
    set_name: str


@dataclass(frozen=True)
class File:
    """A handed-in file. ``read`` returns its bytes, or the reason why it cannot."""

    path: str
    read: Callable[[], bytes | str]


def _mapping(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _text(value: Any) -> str:
    """A string, or a list of them joined; anything else counts as empty."""
    parts = value if isinstance(value, list) else [value]
    return (
        "".join(part for part in parts if isinstance(part, str)).encode(errors="replace").decode()
    )


def parse_notebook(content: bytes) -> Notebook | str:
    """A notebook, or the reason why the content is none."""
    try:
        document = json.loads(content)
    except (ValueError, RecursionError):
        return "is not valid JSON, so it cannot be opened as a notebook"
    found = _mapping(document).get("cells")
    if not isinstance(found, list):
        return "has no cells, so it is not a Jupyter notebook"
    if len(found) > MOST_CELLS:
        return f"has over {MOST_CELLS:,} cells"
    parsed = []
    for cell in map(_mapping, found):
        marks = _mapping(_mapping(cell.get("metadata")).get("nbgrader"))
        # Some editors drop metadata, but keep the cell's id, which is the same.
        name = _text(marks.get("grade_id") or cell.get("id"))
        is_code, is_answer = cell.get("cell_type") == "code", marks.get("solution") is True
        parsed.append(Cell(name, is_code, _text(cell.get("source")), is_answer))
    claims = _mapping(_mapping(document.get("metadata")).get("demometria"))
    return Notebook(parsed, *(printable(_text(claims.get(key)), 200) for key in ("student", "set")))


def _read(size: int, opener: Callable[[], IO[bytes]]) -> bytes | str:
    if size > MOST_NOTEBOOK_BYTES:
        return f"is larger than {MOST_NOTEBOOK_BYTES // MEGABYTE} MB"
    try:
        with opener() as stream:
            return stream.read(size)
    except _UNREADABLE as error:
        return f"cannot be read ({error})"


def _on_disk(name: str, path: Path) -> File:
    return File(name, lambda: _read(path.stat().st_size, lambda: path.open("rb")))


def _refused(path: str, reason: str) -> File:
    return File(path, lambda: reason)


def _open_zip(stream: IO[bytes], name: str) -> zipfile.ZipFile:
    too_many = InputError(f"{name} has over {MOST_ZIP_ENTRIES:,} entries. Split it up.")
    # The end record gives the size of the list of entries, so a huge list need not be read.
    stream.seek(max(0, stream.seek(0, os.SEEK_END) - 66_000))
    tail = stream.read().rpartition(b"PK\x05\x06")[2]
    if len(tail) >= 12 and struct.unpack_from("<I", tail, 8)[0] > 500 * MOST_ZIP_ENTRIES:
        raise too_many
    try:
        archive = zipfile.ZipFile(stream)
    except _UNREADABLE:
        raise InputError(f"{name} is not a zip file, or is cut off.") from None
    if len(archive.infolist()) > MOST_ZIP_ENTRIES:
        raise too_many
    if sum(entry.file_size for entry in archive.infolist()) > MOST_ZIP_BYTES:
        raise InputError(f"{name} unpacks to over {MOST_ZIP_BYTES // MEGABYTE:,} MB. Split it up.")
    return archive


def _entries(archive: zipfile.ZipFile, prefix: str = "") -> Iterator[File]:
    for entry in archive.infolist():
        name = entry.filename
        # Many tools write UTF-8 names without saying so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
        path = prefix + printable(name.replace("\\", "/"), 1_000)
        if path.endswith("/") or _LITTER.search(path):
            continue
        # Python inflates the other methods without a bound.
        if entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            yield File(path, partial(_read, entry.file_size, partial(archive.open, entry)))
        else:
            yield _refused(path, "is compressed in an unusual way; make an ordinary zip")


def _in_folder(root: Path, skipped: Path) -> Iterator[File]:
    for folder, folders, names in os.walk(root):
        folders[:] = sorted(name for name in folders if Path(folder, name).resolve() != skipped)
        for path in (Path(folder, name) for name in sorted(names)):
            name = printable(path.relative_to(root).as_posix(), 1_000)
            if _LITTER.search(name):
                continue
            if path.is_symlink() or not path.is_file():
                yield _refused(name, "is a link or a device, not a file")
            else:
                yield _on_disk(name, path)


def _within(file: File) -> list[File]:
    """The notebooks in a zip that a student handed in."""
    content = file.read()
    if isinstance(content, str):
        return [file]
    try:
        inside = list(_entries(_open_zip(io.BytesIO(content), "it"), f"{file.path}/"))
    except InputError as error:
        return [_refused(file.path, f"was refused: {error}")]
    notebooks = [entry for entry in inside if ".ipynb" in entry.path.lower()]
    return (
        notebooks if 0 < len(notebooks) <= 20 else [_refused(file.path, "must hold 1-20 notebooks")]
    )


def find_files(source: Path, *, course: Path) -> list[File]:
    """Every file in a folder or zip, looking one level into the zips that it holds."""
    if source.is_dir():
        files = list(_in_folder(source, course.resolve()))
    elif not source.exists():
        raise InputError(f"{source} does not exist. Give the folder or zip of submissions.")
    elif source.suffix == ".ipynb":
        files = [_on_disk(source.name, source)]
    else:
        files = list(_entries(_open_zip(source.open("rb"), str(source))))
    return [
        found
        for file in files
        for found in (_within(file) if file.path.lower().endswith(".zip") else [file])
    ]
