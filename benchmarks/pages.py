"""Times the app in Chromium: a cold start, a first plan after an upload, and slider moves."""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.portfolios import SHAPES, portfolio
from data.export.workbook import workbook
from tests.support.app_server import Server
from tests.support.visitor import Visitor, launch

# Milliseconds from the next mouse release until the page has run and been drawn, by the page's own clock.
_REDRAWN = """() => { window.redrawn = new Promise(done => document.addEventListener("pointerup", () => {
    const start = performance.now(), app = document.querySelector("[data-testid=stApp]");
    new MutationObserver(() => app.dataset.testScriptState == "notRunning"
        && requestAnimationFrame(() => done(performance.now() - start))
    ).observe(app, {attributeFilter: ["data-test-script-state"]});
}, {once: true, capture: true})) }"""


def _drags(visitor: Visitor) -> float:
    """The median of four moves, none of which has been seen before."""
    times = []
    for goal, rank in (("cost", 4), ("risk", 1), ("risk", 4), ("emissions", 1)):
        visitor.settle()
        visitor.page.wait_for_timeout(1000)
        visitor.page.evaluate(_REDRAWN)
        visitor.drag(goal, rank, settle=False)
        times.append(visitor.page.evaluate("window.redrawn") / 1000)
    return statistics.median(times)


def main() -> None:
    print("| Data | First plan on screen (s) | Slider release to redrawn page (s) |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = launch(playwright)
        started = time.perf_counter()
        with Server(folder) as server:
            visitor = Visitor(browser, server.url)
            visitor.page.wait_for_function("document.querySelector('.ss-cards')")
            print(f"| case study, from a cold start | {time.perf_counter() - started:.1f} | {_drags(visitor):.2f} |")
            for name in ("100-single", "100-dual", "857-single", "857-dual"):
                file = Path(folder, f"{name}.xlsx")
                file.write_bytes(workbook(portfolio(SHAPES[name])))
                visitor.context.close()
                visitor = Visitor(browser, server.url)
                visitor.sees("Whom to buy from")
                visitor.settle()
                visitor.page.wait_for_timeout(1000)
                started = time.perf_counter()
                visitor.page.locator("input[type=file]").set_input_files(file)
                visitor.page.wait_for_function("document.querySelector('.ss-headline')?.innerText.includes('Buy your')")
                print(f"| {name}, from the upload | {time.perf_counter() - started:.1f} | {_drags(visitor):.2f} |")


if __name__ == "__main__":
    main()
