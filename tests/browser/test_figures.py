"""What a page shows is what the buyer then gets. All data are synthetic."""

import pytest
from playwright.sync_api import expect

from data.workspaces.store import Store
from data.workspaces.work import Work
from data.workspaces.workspace import Workspace
from tests.support.app_server import Server
from tests.support.buying import upload_of
from tests.support.sheets import xlsx

TENDER = [
    ["Item", "Qty", "Current supplier", "Current price", "Supplier", "Price", "Lead time"],
    ["Tray", 1000, "Oak", 2, "Oak", 1.8, 4],
    ["Tray", 1000, "Oak", 2, "Elm", 1.7, 10],
    ["Lid", 5000, "Ash", 0.3, "Oak", 0.25, 10],
    ["Lid", 5000, "Ash", 0.3, "Elm", 0.4, 4],
]


@pytest.mark.smoke
def test_spend_saving_and_a_point_of_the_frontier(buyer, tmp_path):
    (tmp_path / "tender.xlsx").write_bytes(xlsx(TENDER))
    buyer.upload(tmp_path / "tender.xlsx")
    buyer.sees("You would spend USD 3,050. Today, at the Current price, you spend USD 3,500, so you save USD 450.")
    buyer.expects_awards("Spend", "1800", "1250")
    buyer.go("Explore")
    buyer.press("What does improvement cost?")
    buyer.sees("Bringing lead time from 10.0 to 4.0 days takes cost from 2,950 to 3,800 USD.")
    buyer.choose("Look at point", "4")
    buyer.click("Use this plan")
    buyer.sees(
        "You would spend USD 3,800. Today, at the Current price, you spend USD 3,500, so you pay an extra USD 300."
    )
    expect(buyer.page.get_by_role("spinbutton", name="Fixed (days)")).to_have_value("4")
    expect(buyer.page.locator(".ss-cards")).not_to_contain_text("missed")
    buyer.type("Fixed (USD)", "3100")
    buyer.type("Fixed (days)", "9")
    buyer.expects_primaries("Oak", "Oak")


def test_one_button_enters_a_suggested_value(buyer, tmp_path):
    rules = [
        ["Name", "Suppliers", "Families", "Measure", "Bound", "Value"],
        ["Spread", "each", "each", "share", "at most", 30],
    ]
    book = {"Bids": TENDER, "Rules": rules, "Settings": [["Setting", "Value"], ["Max primaries", 2]]}
    (tmp_path / "clash.xlsx").write_bytes(xlsx(book))
    buyer.upload(tmp_path / "clash.xlsx")
    buyer.click("Set “Spread” to 50%")
    buyer.sees(f"You would spend USD {500 * (1.8 + 1.7) + 2500 * (0.25 + 0.4):,.0f}")


def test_a_workspace_whose_plan_has_changed_says_so_once(visit, tmp_path):
    dataset = upload_of("Item,Qty,Supplier,Price,MOQ\nX,100,Oak,100,\nX,100,Elm,125,\nX,100,Elm,101,50").accepted()
    work = Work("Old bids", False, dataset, dataset.tables, from_earlier_model=True)
    links = []
    for _ in range(2):
        space = Workspace(Store(tmp_path / "workspaces.sqlite"), work)
        space.rename("Old bids")
        links.append(space.id)
    with Server(tmp_path) as server:
        for link, button, winner in zip(
            links, ("Use the new plan", "Go back to the earlier plan"), ("Oak", "Elm"), strict=True
        ):
            buyer = visit(f"{server.url}/?w={link}")
            buyer.sees("The plan has changed for 1 item")
            buyer.sees("cost falls 1.0% (USD 100)")
            buyer.click(button)
            expect(buyer.page.locator(".st-key-earlier-model")).to_have_count(0)
            buyer.page.reload()
            buyer.expects_primaries(winner)
            buyer.settle()
            expect(buyer.page.locator(".st-key-earlier-model")).to_have_count(0)


def test_todays_practice_has_no_backups_under_a_backup_weight(buyer):
    buyer.go("Compare")
    row = buyer.page.get_by_role("row").filter(has_text="FP2")
    expect(row).to_contain_text("S05 (36.49 t)")
    expect(row).not_to_contain_text("S05 (36.49 t); backup")
    expect(row).to_contain_text("S06 (36.49 t); backup S08")


def test_a_fixed_target_of_millions_fits_its_box(buyer):
    buyer.go("Explore")
    buyer.press("What does improvement cost?")
    buyer.click("Use this plan")
    buyer.type("Fixed (USD)", "12500000.25")
    assert buyer.page.get_by_role("spinbutton", name="Fixed (USD)").evaluate("x => x.scrollWidth <= x.clientWidth")


def test_the_cost_of_a_failure_is_given_at_the_backups_own_bids_too(buyer, tmp_path):
    (tmp_path / "tender.xlsx").write_bytes(xlsx([row[:-1] for row in TENDER]))
    buyer.upload(tmp_path / "tender.xlsx")
    buyer.go("Explore")
    buyer.sees(f"Backups cover all of it, for USD {5000 * (1.1 * 0.4 - 0.25):.0f} more")
    buyer.sees(f"price +10%. If backups keep to their bids, you pay USD {5000 * (0.4 - 0.25):.0f} more instead.")
    expect(buyer.page.get_by_role("radio")).to_have_text(["A supplier fails?", "How many suppliers do we need?"])
