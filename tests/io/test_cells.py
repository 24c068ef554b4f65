import gzip
import zipfile

import openpyxl
import pytest

from demometria import InputError
from demometria.io import files
from demometria.io.cells import read_cells

ROSTER = [["id", "name"], ["007", "Łucja Żółć"], ["012", "Jaś Bąk"]]


def text_of(rows, delimiter=",", end="\n"):
    return "".join(delimiter.join(row) + end for row in rows)


@pytest.fixture
def cells(tmp_path):
    def write_and_read(content, **options):
        path = tmp_path / "file.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_cells(path, **options)

    return write_and_read


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250", "iso8859_2"]
)
@pytest.mark.parametrize(("delimiter", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_encodings_delimiters_and_line_ends(cells, encoding, delimiter, end):
    assert cells(text_of(ROSTER, delimiter, end).encode(encoding)) == ROSTER


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id\n007\n\nJan Kos", [["id"], ["007"], [""], ["Jan Kos"]]),
        ("id;name\n1;Kos, Jan\n", [["id", "name"], ["1", "Kos, Jan"]]),
        ("id,groups\n1,a;b\n2,a;c\n", [["id", "groups"], ["1", "a;b"], ["2", "a;c"]]),
        ('id, name\n="01", "Kos, Jan"\n', [["id", "name"], ["01", "Kos, Jan"]]),
        ("sep=;\na;b\n", [["", ""], ["a", "b"]]),
        ("a,b\r\r\n1\r\r\n", [["a", "b"], ["1", ""]]),
    ],
)
def test_rows_keep_their_places(cells, text, expected):
    assert cells(text) == expected


def test_a_workbook_gives_what_it_shows(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Class")
    sheet.append([123456.0, 7, 0.5, " Ewa "])
    sheet["B1"].number_format = "000"
    book.save(tmp_path / "a.xlsx")
    assert read_cells(tmp_path / "a.xlsx") == [["123456", "007", "0.5", "Ewa"]]
    with pytest.raises(InputError, match="one of: Sheet, Class"):
        read_cells(tmp_path / "a.xlsx", sheet="Other")


def test_archives_are_unpacked(cells, tmp_path):
    assert cells(gzip.compress(text_of(ROSTER).encode())) == ROSTER
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.csv", text_of(ROSTER))
    assert read_cells(tmp_path / "a.zip") == ROSTER


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf\r\n", "is empty"),
        (b'<!DOCTYPE html><form><input type="password">', "login page"),
        (b"<html><body>Not found</body></html>", "web page"),
        (b'{"error": 404}', "JSON"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text nor"),
        (gzip.compress(b"a,b\n" * 100)[:-12], "cut off"),
        (b"PK\x03\x04 and no more", "cut off"),
        (b"\xd0\xcf\x11\xe0 and no more", "cut off"),
        ("a,b\nżółć,ż".encode()[:-1], "cut off"),
        ("a,b\n1,2".encode("utf-16")[:-1], "cut off"),
        (b'a,b\n1,"x\n2,y\n', "Line 2 opens a quotation mark"),
    ],
)
def test_what_is_not_a_table_is_named(cells, content, named):
    with pytest.raises(InputError, match=f"file.csv: .*{named}"):
        cells(content)


def test_the_size_limit_holds_before_and_after_unpacking(cells, monkeypatch):
    monkeypatch.setattr(files, "MOST_BYTES", 1000)
    for content in (b"a,b\n" * 251, gzip.compress(b"a,b\n" * 251)):
        with pytest.raises(InputError, match="over the limit"):
            cells(content)
    assert len(cells(b"a,b\n" * 250)) == 250


def test_a_huge_packed_file_is_refused_from_its_first_part(cells):
    # 4 GB when unpacked, and cut off, which only reading to the end would show.
    part = gzip.compress(b"0,0\n" * 2_500_000)
    with pytest.raises(InputError, match="over the limit of 2 GB"):
        cells((part * 400)[:-5])
