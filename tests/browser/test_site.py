"""The book as a whole: served over HTTP, searched, linked and printed."""

import functools
import http.server
import re
import subprocess
import sys
import threading
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

from tests.browser.pages import (
    ALL_PAGES,
    BOOK,
    ROOT,
    WIDGET_PAGES,
    assert_agrees_with_python,
    every_widget_class,
)


@pytest.fixture(scope="module")
def served():
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=BOOK)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@functools.cache
def soup(path):
    if not (BOOK / "index.html").exists():
        pytest.skip("the book is not built: run make book")
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def test_it_works_from_a_server(open_page, served):
    page = open_page("chapters/01-lexis/2-life-lines", base=served)
    assert_agrees_with_python(page.locator("[data-widget]"))
    assert page.locator("mjx-container").count() > 0


@pytest.mark.parametrize(
    "term", ["censoring", "cenzurowanie", "osobolata życia", "trójkąt Lexisa", "trojkat Lexisa"]
)
def test_search_finds_a_term_in_either_language(open_page, served, term):
    page = open_page("search", base=served)
    page.goto(f"{served}/search.html?q={term}")
    page.locator("#search-results a[href*='glossary.html']").first.wait_for()


def test_the_menu_opens_on_a_phone(open_page):
    page = open_page("book/welcome", width=360)
    page.locator("button.primary-toggle:visible").click()
    page.locator(".bd-sidenav").get_by_role("link", name="Glossary").click()
    page.wait_for_url("**/glossary.html")


def test_printing_keeps_the_figures_and_drops_the_controls(open_page):
    page = open_page("chapters/01-lexis/2-life-lines", width=720)
    page.emulate_media(media="print")
    assert page.locator(".dm-figure img").first.is_visible()
    assert page.locator("[data-widget] svg").first.is_visible()
    assert not page.get_by_role("button", name="Reset").is_visible()


def test_no_link_is_dead():
    for page in (BOOK / f"{name}.html" for name in ALL_PAGES):
        for link in soup(page).select("a[href]"):
            address = urlsplit(link["href"])
            if address.scheme:
                continue
            target = (page.parent / unquote(address.path)).resolve() if address.path else page
            assert target.exists(), f"{page} links to {link['href']}"
            if address.fragment:
                assert unquote(address.fragment) in ids_in(target), f"{page}: {link['href']}"


@functools.cache
def ids_in(path):
    return {element["id"] for element in soup(path).select("[id]")}


def test_every_widget_is_in_the_book():
    text = "".join((ROOT / f"{name}.ipynb").read_text(encoding="utf-8") for name in WIDGET_PAGES)
    assert [name for name, kind in every_widget_class().items() if kind.__name__ not in text] == []


def test_the_table_of_rossas_places_is_complete():
    sections = {1: 7, 2: 10, 3: 7, 4: 5, 5: 4, 6: 5, 2.6: 6, 3.5: 2, 6.3: 2, 6.5: 6}
    exercises = {2: 4, 3: 4, 4: 2, 6: 4}

    def numbered(counts):
        return {f"{stem}.{n}" for stem, count in counts.items() for n in range(1, count + 1)}

    expected = {
        "sections": numbered(sections),
        "examples": {str(number) for number in range(1, 23)},
        "exercises": numbered(exercises) | {"1", "5"},
    }
    for kind, numbers in expected.items():
        rows = soup(BOOK / "book" / "rossa.html").select(f"#{kind} tbody tr:has(a)")
        assert {row.td.get_text() for row in rows} == numbers


def test_launch_buttons_appear_only_with_a_repository(tmp_path):
    page = "chapters/01-lexis/1-populations.html"
    configured = re.search(r'url: "(.*)"', (ROOT / "_config.yml").read_text())[1]
    assert bool(soup(BOOK / page).select("a[href*=mybinder]")) == bool(configured)
    assert not soup(BOOK / page).select("a[href*='github.com/executablebooks']")

    command = [sys.executable, ROOT / "scripts" / "build_book.py", "--chapter", "01"]
    command += ["--out", tmp_path, "--repository", "https://github.com/example/book"]
    subprocess.run(command, check=True)
    (button,) = soup(tmp_path / "html" / page).select("a[href*=mybinder]")
    assert unquote(button["href"]) == (
        "https://mybinder.org/v2/gh/example/book/main"
        "?urlpath=lab/tree/chapters/01-lexis/1-populations.ipynb"
    )
