"""Many visitors, and large data."""

from playwright.sync_api import expect

from benchmarks.portfolios import SHAPES, portfolio
from data import fields as f
from data.export.workbook import workbook
from tests.support.sheets import HEADER, xlsx


def test_ten_visitors_dragging_at_once_each_get_their_own_answer(visit, server, tmp_path):
    visitors = [visit(server.url) for _ in range(10)]
    for n, visitor in enumerate(visitors, start=1):
        rows = [HEADER, [f"Part {n}", n, f"Cheap {n}", 100, 30], [f"Part {n}", n, f"Quick {n}", 200, 3]]
        (tmp_path / f"{n}.xlsx").write_bytes(xlsx(rows))
        visitor.page.locator("input[type=file]").set_input_files(tmp_path / f"{n}.xlsx")
    for n, visitor in enumerate(visitors, start=1):
        visitor.expects_primaries(f"Cheap {n}")
    for ranks in ((3, 4), (4, 1)):  # nobody waits for an answer; odd visitors end with cost last
        for n, visitor in enumerate(visitors, start=1):
            visitor.drag("cost", ranks[1 - n % 2], settle=False)
    for n, visitor in enumerate(visitors, start=1):
        name, price = ("Quick", 200) if n % 2 else ("Cheap", 100)
        visitor.sees("Order: lead time, then cost" if n % 2 else "Order: cost, then lead time")
        visitor.expects_primaries(f"{name} {n}")
        visitor.sees(f"You would spend USD {n * price:,}.")


def test_a_long_solve_shows_progress_holds_nobody_up_and_can_be_stopped(buyer, visit, server, tmp_path):
    endless = portfolio(SHAPES["857-shared-capacity"]).with_setting(f.TOLERANCE, 0.0).with_setting(f.TIME_LIMIT, 3600.0)
    (tmp_path / "large.xlsx").write_bytes(workbook(endless))
    buyer.page.locator("input[type=file]").set_input_files(tmp_path / "large.xlsx")
    buyer.sees("Finding the best possible")

    other = visit(server.url)
    other.expects_primaries("S01", "S06", "S10")
    other.drag("cost", 4)
    other.expects_primaries("S02", "S06", "S10")

    buyer.click("Stop", exact=True)
    buyer.sees("Stopped early")
    buyer.sees("best plan found before the solve was stopped")
    buyer.sees("857 orders", ".st-key-awards")
    buyer.sees("Not shown: 849 families")
    buyer.type("Search by family or supplier", "f0857")
    expect(buyer.awards()).to_have_count(1)
