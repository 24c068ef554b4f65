"""The students of a class, from the rows of a roster."""

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from demometria.checks import InputError

# Headers as Moodle, Canvas, USOS and people write them, folded; the earlier one wins.
_HEADERS = {
    "id": "id studentid idnumber numerid numeralbumu nralbumu album numerindeksu nrindeksu indeks "
    "identyfikator login username",
    "first_name": "firstname givenname imie imiona",
    "last_name": "lastname surname familyname nazwisko",
    "name": "name fullname student imieinazwisko nazwiskoiimie",
    "email": "email emailaddress adresemail mail",
}
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.I)


def words(text: str) -> list[str]:
    """The words of a text in plain lower-case letters.

    >>> words("Żółć, Łucja")
    ['zolc', 'lucja']
    """
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def _safe(text: str, unsafe: str) -> str:
    """The text itself if it can name a folder; otherwise a likeness that no other text shares."""
    cleaned = re.sub(unsafe + r"|^\.|[. ]$", "_", text)[:60]
    if cleaned == text and not _RESERVED_ON_WINDOWS.fullmatch(text):
        return text
    return f"{cleaned.replace('.', '_')}-{hashlib.sha256(text.encode()).hexdigest()[:8]}"


@dataclass(frozen=True)
class Student:
    """One row of a roster."""

    id: str
    first_name: str = ""
    last_name: str = ""
    email: str = ""

    @property
    def name(self) -> str:
        """The full name, or nothing."""
        return f"{self.first_name} {self.last_name}".strip()

    @property
    def folder(self) -> str:
        """The id as a file name on any system."""
        return _safe(self.id, r'[\x00-\x1f/\\:*?"<>|]')

    @property
    def key(self) -> str:
        """The id in nbgrader's gradebook, which puts it into globs, URLs and CSV unescaped."""
        return _safe(self.id, r"[^\w.@-]|^[-@]")


def _columns(row: Sequence[str]) -> dict[str, int]:
    folded = ["".join(words(cell)) for cell in row]
    found = {
        field: [folded.index(header) for header in headers.split() if header in folded]
        for field, headers in _HEADERS.items()
    }
    return {field: places[0] for field, places in found.items() if places}


def parse_roster(rows: Sequence[Sequence[str]]) -> list[Student]:
    """Students from rows of text. The header is the first row that has an id column."""
    top = next((at for at, row in enumerate(rows[:20]) if "id" in _columns(row)), None)
    if top is None:
        raise InputError("The roster has no id column. Head the students' identifiers with 'id'.")
    columns = _columns(rows[top])
    students: dict[str, Student] = {}
    for row in rows[top + 1 :]:
        cell = {f: " ".join(row[at].split()) for f, at in columns.items() if at < len(row)}
        # Canvas puts this under its header.
        if not words("".join(row)) or cell.get("name") == "Points Possible" or row == rows[top]:
            continue
        identifier = unicodedata.normalize("NFC", cell.get("id", ""))
        if not identifier:
            shown = ", ".join(filter(None, row))
            raise InputError(f"The roster's row '{shown}' has no id. Give it one, or delete it.")
        if identifier.casefold() in students:
            raise InputError(f"The roster has the id '{identifier}' twice. Give each student one.")
        first, last = cell.get("first_name", ""), cell.get("last_name", "")
        if not last:
            last = cell.get("name", "")
        elif not first:
            first = cell.get("name", "")
        students[identifier.casefold()] = Student(identifier, first, last, cell.get("email", ""))
    if not students:
        raise InputError("The roster has a header but no students.")
    return list(students.values())
