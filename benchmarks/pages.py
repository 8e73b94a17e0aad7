"""Times the app in Chromium, beside a bare Streamlit page: cold starts, slider moves, and first plans after uploads.

The two take turns, so that any other load on the machine falls on both. Each figure is a median.
"""

import itertools
import os
import random
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks.portfolios import SHAPES, portfolio
from data.export.workbook import workbook
from tests.support.app_server import ROOT, Server
from tests.support.visitor import Visitor, launch

_STARTS, _MOVES, _MOVES_ON_UPLOADS, _MOST_TRIES = 7, 15, 4, 200
_GOALS = ("cost", "lead_time", "risk", "emissions")

# By the page's own clock: the latest mouse release, and the frame in which the sentence or the cards last changed.
_STOPWATCH = """
const now = () => (performance.timeOrigin + performance.now()) / 1000;
window.stopwatch = {text: "", released: 0, changed: 0};
document.addEventListener("pointerup", () => { stopwatch.released = now() }, true);
new MutationObserver(() => {
    const text = [...document.querySelectorAll(".ss-headline, .ss-cards")].map(x => x.textContent).join();
    if (text == stopwatch.text) return;
    stopwatch.text = text;
    requestAnimationFrame(() => { stopwatch.changed = now() });
}).observe(document, {childList: true, characterData: true, subtree: true});
"""


def _ours(folder: str) -> Server:
    return Server(tempfile.mkdtemp(dir=folder))


def _bare(folder: str) -> Server:
    """With the app's own Streamlit settings, some of which make any page faster."""
    home = Path(tempfile.mkdtemp(dir=folder))
    shutil.copytree(ROOT / ".streamlit", home / ".streamlit")
    page = shutil.copy(Path(__file__).with_name("bare_page.py"), home)
    return Server(home, (sys.executable, "-m", "streamlit", "run", str(page)))


def _visitor(browser: Browser) -> Visitor:
    visitor = Visitor(browser, "about:blank")
    visitor.page.add_init_script(_STOPWATCH)
    return visitor


def _rest(visitor: Visitor) -> None:
    visitor.settle()
    visitor.page.wait_for_timeout(700)


def _open(visitor: Visitor, server: Server) -> None:
    visitor.page.goto(server.url)
    visitor.page.wait_for_function("stopwatch.changed", polling=200)
    _rest(visitor)


def _cold_start(browser: Browser, server: Server) -> float:
    """From starting the server's process, in a browser that has nothing cached."""
    visitor = _visitor(browser)
    started = time.time()
    with server:
        _open(visitor, server)
        shown: float = visitor.page.evaluate("stopwatch.changed")
        visitor.context.close()
    return shown - started


def _move(visitor: Visitor, goal: str, rank: int) -> float | None:
    """None where neither the sentence nor the cards changed."""
    before = visitor.page.evaluate("stopwatch.text")
    visitor.drag(goal, rank, settle=False)
    visitor.page.wait_for_timeout(1000)  # asking the page how far it is would slow it down
    _rest(visitor)
    watch = visitor.page.evaluate("stopwatch")
    return None if watch["text"] == before else watch["changed"] - watch["released"]


def _new_moves(visitor: Visitor) -> Iterator[float]:
    """The times of moves that change the sentence or the cards, each to an order of priorities never seen before."""
    chance, ranks = random.Random(0), dict(zip(_GOALS, itertools.count(1)))
    seen = {_order(ranks)}
    for _ in range(_MOST_TRIES):
        goal, rank = chance.choice(_GOALS), chance.randint(1, len(_GOALS))
        if _order({**ranks, goal: rank}) not in seen:
            ranks[goal] = rank
            seen.add(_order(ranks))
            if seconds := _move(visitor, goal, rank):
                yield seconds


def _order(ranks: dict[str, int]) -> tuple[int, ...]:
    places = sorted(set(ranks.values()))
    return tuple(places.index(rank) for rank in ranks.values())


def _compare(what: str, pairs: list[tuple[float, float]]) -> None:
    bare, ours = zip(*pairs, strict=True)
    cells = (f"{statistics.median(x):.3f} ({min(x):.3f} to {max(x):.3f})" for x in (bare, ours))
    print(f"| {what} | {len(pairs)} | {' | '.join(cells)} | {statistics.median(ours) / statistics.median(bare):.2f} |")


def cold_starts(browser: Browser, folder: str) -> None:
    pairs = [(_cold_start(browser, _bare(folder)), _cold_start(browser, _ours(folder))) for _ in range(1 + _STARTS)]
    _compare("Server start to sentence and cards", pairs[1:])  # the first compiles the modules


def slider_moves(browser: Browser, folder: str) -> None:
    with _bare(folder) as bare_server, _ours(folder) as server:
        bare, ours = _visitor(browser), _visitor(browser)
        _open(bare, bare_server)
        _open(ours, server)
        pairs = []
        for rank, seconds in zip(itertools.cycle((4, 2, 3, 1)), itertools.islice(_new_moves(ours), _MOVES)):
            bare_seconds = _move(bare, "cost", rank)
            assert bare_seconds
            pairs.append((bare_seconds, seconds))
        _compare("Slider release to sentence and cards", pairs)
        bare.context.close()
        ours.context.close()


def uploads(browser: Browser, folder: str) -> None:
    with _ours(folder) as server:
        for name in ("100-single", "100-dual", "857-single", "857-dual"):
            file = Path(folder, f"{name}.xlsx")
            file.write_bytes(workbook(portfolio(SHAPES[name])))
            visitor = _visitor(browser)
            _open(visitor, server)
            started = time.time()
            visitor.page.locator("input[type=file]").set_input_files(file)
            visitor.page.wait_for_function("stopwatch.text.includes('Buy your')", polling=200)
            _rest(visitor)
            first = visitor.page.evaluate("stopwatch.changed") - started
            moves = statistics.median(itertools.islice(_new_moves(visitor), _MOVES_ON_UPLOADS))
            print(f"| {name} | {first:.1f} | {moves:.2f} |")
            visitor.context.close()


def main() -> None:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Streamlit is installed compiled, and so is the app
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = launch(playwright)
        print("| On the case study | Times taken | Bare page (s) | Second Source (s) | Ratio |\n" + "| --- " * 5 + "|")
        cold_starts(browser, folder)
        slider_moves(browser, folder)
        print("\n| Data | Upload to final plan (s) | Slider release to sentence and cards (s) |\n" + "| --- " * 3 + "|")
        uploads(browser, folder)


if __name__ == "__main__":
    main()
