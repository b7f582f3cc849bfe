"""Drives setbve's pages in the browser."""

from pathlib import Path

import pytest

PHONE = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": True}


class Page:
    def __init__(self, browser, wait_for):
        self.browser = browser
        self.wait_for = wait_for
        self.run = browser.execute_script

    def open(self, place, phone=False):
        if phone:
            self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", PHONE)
        else:
            self.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
        is_url = place.startswith(("http:", "about:"))
        self.browser.get(place if is_url else Path(place).absolute().as_uri())

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        """Read in one step, since a live page may change between two."""
        return self.run("return [...document.querySelectorAll(arguments[0])]"
                        ".map(view => view.innerText ?? view.textContent)", selector)

    def text(self):
        return self.texts("main")[0]

    def focused(self):
        return self.browser.switch_to.active_element

    def arrive(self, place):
        """Waits until a link has led to a kind in this place, and returns its view."""
        self.wait_for(lambda: self.focused().get_attribute("data-place") == place, 20)
        assert self.run("const box = document.activeElement.getBoundingClientRect();"
                        "return box.top >= 0 && box.bottom <= innerHeight")
        return self.focused()

    def assert_fits(self):
        """On a phone, nothing lies beyond the edge, and no text is tiny or squeezed."""
        assert self.run("return document.documentElement.scrollWidth") == PHONE["width"]
        assert self.run("""return [...document.querySelectorAll('svg')].filter(svg =>
            svg.checkVisibility() && svg.getScreenCTM().a < 0.95).length""") == 0
        assert self.run("""return [...document.querySelectorAll('td, .reason, .pair > *, .row > *')]
            .filter(view => view.checkVisibility() && view.textContent.length > 20 &&
                            view.getBoundingClientRect().width < 100)
            .map(view => view.textContent)""") == []


@pytest.fixture
def page(setbve, browser):
    """Fails the test if a script has failed, and leaves the browser as it was."""
    driven = Page(browser, setbve.wait_for)
    yield driven
    driven.open("about:blank")
    assert [entry for entry in browser.get_log("browser") if entry["source"] != "network"] == []
