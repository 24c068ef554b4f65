"""Every widget on every page: mouse, touch and keyboard, each checked against Python."""

import pytest

from tests.browser.pages import (
    WIDGET_PAGES,
    assert_agrees_with_python,
    drag,
    drag_by_touch,
    state_of,
)

HANDLES = "g[role=slider]"


def some_handles(widget):
    count = widget.locator(HANDLES).count()
    assert count > 0
    return [widget.locator(HANDLES).nth(at) for at in sorted({0, count // 2, count - 1})]


def reset(widget):
    widget.get_by_role("button", name="Reset", exact=True).click()


def moves(widget, attempts):
    """Whether one of the attempts changes the state; a handle at its limit goes only one way."""
    before = state_of(widget)
    for attempt in attempts:
        attempt()
        if state_of(widget) != before:
            return True
    return False


def drags(how, handle, far):
    return [lambda way=way: how(handle, way * far, -way * far * 0.7) for way in (1, -1)]


@pytest.mark.parametrize("name", WIDGET_PAGES)
def test_mouse_keys_and_controls_agree_with_python(open_page, name):
    page = open_page(name)
    address, widgets = page.url, page.locator("[data-widget]").all()
    assert widgets
    for widget in widgets:
        initial = state_of(widget)
        assert widget.locator("output").count() > 0
        assert_agrees_with_python(widget)
        for handle in some_handles(widget):
            assert handle.get_attribute("aria-label")
            assert moves(widget, drags(drag, handle, 75))
            assert_agrees_with_python(widget)
            reset(widget)
            keys = ["ArrowRight", "ArrowLeft", "ArrowUp", "ArrowDown"]
            assert moves(widget, [lambda key=key, handle=handle: handle.press(key) for key in keys])
            for limit in ("Home", "End"):
                handle.press(limit)
                assert_agrees_with_python(widget)
                assert "NaN" not in widget.inner_html()
            reset(widget)
        for menu in widget.locator("select").all():
            for index in range(menu.locator("option").count()):
                menu.select_option(index=index)
                assert_agrees_with_python(widget)
        for control in widget.locator("input").all():
            control.press("Space" if control.get_attribute("type") == "checkbox" else "End")
            assert_agrees_with_python(widget)
        reset(widget)
        assert state_of(widget) == initial
    assert page.url == address


@pytest.mark.parametrize("name", WIDGET_PAGES)
def test_touch_on_a_phone(open_page, name):
    page = open_page(name, width=360, has_touch=True)
    for widget in page.locator("[data-widget]").all():
        assert widget.evaluate("(root) => root.scrollWidth <= root.clientWidth")
        assert moves(widget, drags(drag_by_touch, some_handles(widget)[0], 45))
        assert_agrees_with_python(widget)
