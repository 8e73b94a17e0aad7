"""A plan at once, while a long solve goes on. The solves wait for the test, so nothing depends on their speed."""

import re
import sys

import pytest
from playwright.sync_api import expect

from data.examples import CASE_STUDY
from model.explore.priorities import in_order
from model.problem import Goal
from tests.support import listing
from tests.support.app_server import ROOT, Server

CASE = CASE_STUDY.dataset().problem
COST, LEAD_TIME, RISK, EMISSIONS = Goal


def primaries(*order):
    return [award.partition("/")[0] for award in listing.referee(in_order(CASE, order)).best[0].split(", ")]


@pytest.fixture
def held(browser, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    (tmp_path / "hold").touch()
    (tmp_path / "draft").touch()
    with Server(tmp_path, (sys.executable, "-m", "tests.support.held_app")) as server:
        yield server
        assert "Traceback" not in server.log


def test_a_draft_is_marked_gives_no_verdict_and_makes_way_for_the_final_plan(held, visit):
    (held.home / "draft").write_text("1.0")
    buyer = visit(held.url)
    page = buyer.page
    buyer.sees("Not final", ".ss-headline")
    buyer.sees("How close it is to the best is not known yet")
    buyer.expects_primaries(*primaries(EMISSIONS, RISK, LEAD_TIME, COST))
    expect(page.locator(".ss-card .ss-tag")).to_have_text(["not final"] * 4)
    expect(page.locator(".ss-cards")).not_to_contain_text("Best possible")
    expect(page.get_by_role("button", name="Report")).to_be_disabled()
    expect(buyer.awards().first).not_to_contain_text("Why?")

    clock = page.get_by_test_id("stProgress")
    expect(clock).to_contain_text(re.compile(r"… \d+ s"))
    expect(clock).not_to_have_text(clock.text_content())

    page.evaluate("window.drawn = [...document.querySelectorAll('.stHtml:has(.ss-headline, .ss-cards), .stDataFrame')]")
    (held.home / "draft").write_text("0.04")
    buyer.sees("proven within 4% of the best")
    (held.home / "hold").unlink()
    buyer.settle()
    buyer.expects_primaries(*primaries(*Goal))
    buyer.sees("✓ met", ".ss-cost")
    expect(page.locator("body")).not_to_contain_text(re.compile("not final|still improving", re.IGNORECASE))
    expect(page.get_by_role("button", name="Report")).to_be_enabled()
    assert page.evaluate("drawn.map(x => x.isConnected)") == [True] * 3, "changed in place, and so without flicker"


def test_sliders_stay_live_before_and_beside_a_draft_and_stop_keeps_it(held, visit):
    buyer = visit(held.url)
    stop = buyer.page.get_by_role("button", name="Stop", exact=True).and_(buyer.page.locator(".stButton button"))
    expect(stop).to_be_visible()
    buyer.drag("cost", 4, settle=False)
    buyer.sees("Order: lead time, then risk, then cost = emissions.")

    (held.home / "draft").write_text("0.25")
    buyer.sees("proven within 25% of the best")
    (held.home / "draft").write_text("0.1")
    buyer.drag("cost", 1, settle=False)
    buyer.sees("Order: cost, then lead time, then risk, then emissions.")
    buyer.sees("proven within 10% of the best")
    buyer.expects_primaries(*primaries(EMISSIONS, RISK, LEAD_TIME, COST))

    stop.click()
    buyer.sees("Stopped early")
    buyer.settle()
    buyer.expects_primaries(*primaries(EMISSIONS, RISK, LEAD_TIME, COST))
    expect(buyer.page.locator(".ss-headline")).not_to_contain_text("Not final")
