"""The HTML report in headless Chromium."""

import shutil

import pytest

from tests.support.specs import EXAMPLES, rendered, write

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed; .ci/run installs it")

BROKEN_LINKS = """[...document.querySelectorAll('a')].map(a => a.getAttribute('href'))
    .filter(href => href[0] != '#' || !document.getElementById(href.slice(1)))"""
REPEATED_IDS = "[...document.querySelectorAll('[id]')].map(e => e.id).filter((id, i, all) => all.indexOf(id) != i)"
PAGE_OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
SCROLLING = """[...document.querySelectorAll('%s')].filter(e => e.scrollWidth > e.clientWidth + 1)
    .map(e => e.getAttribute('aria-label') || e.textContent.slice(0, 60))"""
CLIPPED_TEXT = """[...document.querySelectorAll('svg text')].filter(text => {
    const a = text.getBoundingClientRect(), b = text.ownerSVGElement.getBoundingClientRect();
    return a.width && (a.left < b.left - 2 || a.right > b.right + 2) }).map(text => text.textContent)"""


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.mark.parametrize(
    ("path", "language"),
    [(path, ("en", "ru", "uk")[i % 3]) for i, path in enumerate(EXAMPLES)],
    ids=lambda value: getattr(value, "stem", value),
)
def test_the_page_is_whole_offline_and_fits(browser, tmp_path, path, language):
    address = write(tmp_path / "report.html", rendered(path, "html", language)).as_uri()
    page, requests = browser.new_page(viewport={"width": 1280, "height": 900}, offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address)
    page.evaluate("document.fonts.ready")
    assert [url for url in requests if not url.startswith("data:")] == [address]
    assert page.evaluate("document.fonts.check('1em \"Report Serif\"')")
    for fault in (BROKEN_LINKS, REPEATED_IDS, SCROLLING % ".scroll, .math", CLIPPED_TEXT, PAGE_OVERFLOW):
        assert not page.evaluate(fault)
    # On a phone a wide table, figure or matrix scrolls in its own box. The page and the formulas do not.
    page.set_viewport_size({"width": 375, "height": 800})
    assert not page.evaluate(PAGE_OVERFLOW)
    assert [text for text in page.evaluate(SCROLLING % ".math") if "[[" not in text] == []
    page.close()


def test_a_symbol_leads_to_the_step_that_defines_it(browser, tmp_path):
    page = browser.new_page(offline=True)
    page.goto(write(tmp_path / "report.html", rendered("long-line-330kv.toml", "html")).as_uri())
    page.locator("#case-1-step-16 svg:visible a", has_text="Zc").first.locator("text").first.click()
    assert page.locator(":target > h3").inner_text() == "Step 14. Wave parameters"
