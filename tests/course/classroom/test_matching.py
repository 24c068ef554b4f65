import io
import json
import zipfile

import pytest

from demometria import InputError
from demometria.course.catalogue import load_set
from demometria.course.classroom import submissions
from demometria.course.classroom.matching import match_files
from demometria.course.classroom.roster import Student

STUDENTS = [
    Student("101", "Łucja", "Żółta"),
    Student("102", "Jan", "Testowy"),
    Student("103", "Jan", "Testowy"),
    Student("ewa", "Ewa Maria", "Próbna-Druga", "e@example.org"),
]


def notebook(student="", code="exposure = 1", set_name="ch01"):
    metadata = {"demometria": {"student": student, "set": set_name}} if student else {}
    return json.dumps({"cells": [{"cell_type": "code", "source": code}], "metadata": metadata})


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.fixture
def match(tmp_path):
    def run(files, chosen=None):
        (tmp_path / "all.zip").write_bytes(zipped(files))
        found = submissions.find_files(tmp_path / "all.zip", course=tmp_path / "course")
        return match_files(found, STUDENTS, load_set("ch01"), chosen or {})

    return run


@pytest.mark.parametrize(
    ("path", "claims", "owner"),
    [
        ("Łucja Żółta_5501_assignsubmission_file_/praca.ipynb", "", "101"),
        ("Zolta Lucja_5501_assignsubmission_file/a/b/102.ipynb", "", "101"),
        ("Łucja Żółta_5501_assignsubmission_file_ch01.ipynb", "ewa", "101"),
        ("Jan Testowy_101_assignsubmission_file_/ch01.ipynb", "103", "103"),
        ("probnadrugaewamaria_77_880_ch01-1.ipynb", "", "ewa"),
        ("testowyjan_LATE_102_881_ch01.ipynb", "", "102"),
        ("export/101/ch01/ch01.ipynb", "", "101"),
        ("EWA\\ch01.ipynb", "", "ewa"),
        ("ch01_102.ipynb", "", "102"),
        ("Untitled.ipynb", "103", "103"),
        ("Jan Testowy.ipynb", "103", "103"),
        ("../../outside.ipynb", "101", "101"),
    ],
)
def test_finds_the_owner(match, tmp_path, path, claims, owner):
    found = match(
        {path: notebook(claims), "__MACOSX/._x.ipynb": "", "101/.ipynb_checkpoints/a": ""}
    )
    assert (list(found.files), found.unmatched) == ([owner], {})
    assert [path.name for path in tmp_path.iterdir()] == ["all.zip"]


@pytest.mark.parametrize(
    ("path", "claims", "reason"),
    [
        ("Untitled.ipynb", "", "matches no student"),
        ("1011.ipynb", "nobody", "matches no student"),
        ("Jan Testowy_1_assignsubmission_file_/ch01.ipynb", "", "could belong to 102 or 103"),
        ("101.ipynb", "ewa", "could belong to 101 or ewa"),
        ("101_and_102.ipynb", "101", "could belong to 101 or 102"),
    ],
)
def test_never_guesses(match, path, claims, reason):
    found = match({path: notebook(claims)})
    assert (found.files, found.unmatched) == ({}, {path: reason})


def test_two_notebooks_wait_for_the_instructor(match):
    files = {"101/a.ipynb": notebook("101"), "101/b.ipynb": notebook("101", "exposure = 2")}
    assert match(files).undecided == {"101"}
    assert match(files, {"101/b.ipynb": "101"}).files["101"].path == "101/b.ipynb"
    assert "101" in match(dict.fromkeys(files, notebook("101"))).files


def test_a_stray_copy_cannot_displace_the_owners_notebook(match):
    found = match({"101/a.ipynb": notebook("101"), "x.ipynb": notebook("101", "exposure = 2")})
    assert found.files["101"].path == "101/a.ipynb"
    assert list(found.unmatched) == ["x.ipynb"]


def test_a_zip_within_the_zip(match):
    assert "101" in match({"101/work.zip": zipped({"w/ch01.ipynb": notebook()})}).files


@pytest.mark.parametrize(
    ("name", "content", "reason"),
    [
        ("a.pdf", "%PDF", "is not a notebook"),
        ("a.ipynb", "", "not valid JSON"),
        ("a.ipynb", "[" * 100_000, "not valid JSON"),
        ("a.ipynb", "[1]", "has no cells"),
        ("a.ipynb", json.dumps({"cells": [{}] * 1001}), "over 1,000 cells"),
        ("a.ipynb", " " * 20_000_001, "larger than 20 MB"),
        ("a.ipynb", notebook("101", set_name="ch02"), "for ch02, not ch01"),
        ("a.zip", "PK", "not a zip file"),
    ],
    ids=range(8),
)
def test_an_unusable_file_is_named(match, name, content, reason):
    assert reason in match({f"101/{name}": content}).faults["101"]


def test_limits_on_the_zip(match, monkeypatch):
    with pytest.raises(InputError, match="over 10,000 entries"):
        match({f"{number}": "" for number in range(10_001)})
    monkeypatch.setattr(submissions, "MOST_ZIP_BYTES", 1_000_000)
    with pytest.raises(InputError, match="unpacks to over 1 MB"):
        match({"a": " " * 1_000_001})


def test_a_link_is_not_followed(tmp_path):
    (tmp_path / "private").write_text("secret")
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "101.ipynb").symlink_to(tmp_path / "private")
    (file,) = submissions.find_files(tmp_path / "in", course=tmp_path / "course")
    assert "is a link" in file.read()
