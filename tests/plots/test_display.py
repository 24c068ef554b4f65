import pandas as pd
import pytest

from demometria.plots import display, figure, show_figure, show_table


@pytest.fixture
def shown(monkeypatch):
    markup = []
    monkeypatch.setattr(display, "_display", lambda html, text: markup.append(html))
    return markup


def test_text_stays_text(shown):
    show_table(pd.DataFrame({"<i>": ["<script>"]}), "<b> and l_x")
    show_figure(figure(), "<b>", alt='"><script>')
    assert not any(tag in "".join(shown) for tag in ("<script>", "<b>", "<i>"))
    assert "l<sub>x</sub>" in shown[0]


def test_numbers_keep_their_digits(shown):
    table = pd.DataFrame({"l": [100000.0, 99554.4], "q": [0.00446, -0.5], "year": [2017, 2018]})
    show_table(table, "A table")
    for text in ("100\u202f000", "99\u202f554", "0.00446", "−0.50000", "2017"):
        assert f"<td>{text}</td>" in shown[0]
