import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from oracle.reporting.formats import html
from oracle.reporting.model import Comparison, Figure
from oracle.reporting.saved import load
from tests.reporting.samples import MARKED_UP, STORED

pytestmark = pytest.mark.needs("chromium")

REPORTS = Path(__file__).parents[2] / "reports"
WIDE_PNG = (REPORTS.parent / "docs" / "images" / "coupling.png").read_bytes()


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=chromium, args=["--disable-gpu", "--disable-quic"]
        )


def faults(browser, path):
    found, page = [], browser.new_page()
    page.on("request", lambda r: r.url == path.as_uri() or found.append(f"request {r.url}"))
    page.on("console", lambda message: found.append(f"console {message.text}"))
    page.on("pageerror", lambda error: found.append(f"error {error}"))
    page.goto(path.as_uri())
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    for media, width in (("screen", 320), ("screen", 1280), ("print", 680)):
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 800})
        if page.evaluate("document.documentElement.scrollWidth") > width:
            found.append(f"overflow {media} {width}")
    if page.locator("script, math [href]").count():
        found.append("markup")
    page.close()
    return found


def test_pages_are_self_contained_and_fit(browser, tmp_path):
    results = {name: load(STORED / f"{name}.json") for name in ("verify", "prove", "check")}
    results["paper"] = replace(load(REPORTS / "paper.json"), figures=(Figure("wide", WIDE_PNG),))
    results |= {"markup": MARKED_UP, "both": Comparison((results["check"], MARKED_UP))}
    pages = {name: html.render(result) for name, result in results.items()}
    for name, text in (pages | {"index": html.render_index(results)}).items():
        path = tmp_path / f"{name}.html"
        path.write_text(text, encoding="utf-8")
        assert faults(browser, path) == [], name


def test_each_kind_of_fault_would_be_seen(browser, tmp_path):
    path = tmp_path / "bad.html"
    path.write_text('<img src="x.png"><script>a()</script><p style="width: 2000px">wide')
    kinds = {fault.split()[0] for fault in faults(browser, path)}
    assert kinds == {"request", "console", "error", "overflow", "markup"}
