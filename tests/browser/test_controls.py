"""Controls are read as the browser shows them, because the server can hold one value while the screen has another."""

import pytest
from playwright.sync_api import expect

from tests.support.screen import saved, shows
from tests.support.sheets import HEADER, xlsx
from tests.support.visitor import KeyboardVisitor

# No value here is a control's lowest, first or blank one, which is what a control shows when it has been told nothing.
SHEETS = {
    "Offers": [
        [*HEADER, "Production emissions (kg CO2e/t)"],
        ["Steel", 100, "Acme", 1200, 14, 900],
        ["Steel", 100, "Birch", 1100, 28, 800],
        ["Steel", 100, "Cobalt", 1300, 7, 700],
        ["Steel", 100, "Delta", 1250, 21, 600],
    ],
    "Suppliers": [
        ["Supplier", "Country", "Mode", "Distance (km)"],
        ["Acme", "MX", "Truck", 100],
        ["Birch", "US", "Rail", 900],
        ["Cobalt", "BR", "Sea", 7000],
        ["Delta", "DE", "Sea", 9000],
    ],
    "Goals": [
        ["Goal", "Priority", "Target (% above ideal)", "Target (absolute)"],
        ["Cost", 3, 12],
        ["Lead time", 1, 17],
        ["Risk", 2, None, 500],
        ["Emissions", 1, 23],
    ],
    "Settings": [
        ["Setting", "Value"],
        ["Max primaries", 3],
        ["Backups", 2],
        ["Carbon scheme", "offsets"],
        ["Carbon price (per t CO2e)", 45],
        ["Carbon cap (t CO2e)", 80],
        ["Minimum share (%)", 15],
        ["Backup cover (% of demand)", 35],
        ["Backup in another country", "yes"],
        ["Emission factors", "UK DESNZ 2025"],
    ],
    "Rules": [
        ["Name", "Suppliers", "Families", "Measure", "Bound", "Value"],
        ["Spread", "each", "all", "share", "at most", 70],
    ],
    "Risk criteria": [["Criterion", "Parent"], ["Hazard"], ["Debt", "Hazard"], ["Floods", "Hazard"]],
    "Risk comparisons": [["Criterion", "Versus", "Ratio"], ["Debt", "Floods", 3]],
    "Risk ratings": [["Supplier", "Criterion", "Rating"], ["Acme", "Debt", 2], ["Birch", "Debt", 3]],
}
PRICE = "Carbon price (USD per t CO2e)"
UPLOADED = {
    "sidebar": {
        "Cost": "3rd",
        "Lead time": "1st",
        "Risk": "2nd",
        "Emissions": "1st",
        "Cost target": "12",
        "Lead time target": "17",
        "Fixed (points)": "5",  # 500 tonne-points over 100 t
        "Emissions target": "23",
        "Suppliers per family": "3",
        "Backups": "2",
        PRICE: "45",
        "Carbon scheme": "offsets",
        "Cap (t)": "80",
    },
    "Plan": {"Emission factors": "UK DESNZ 2025"},
    "Rules": {
        "Rule 1 is on": True,
        "Minimum share (%)": "15",
        "Backup cover (% of demand)": "35",
        "Backup in another country": True,
    },
}
CASE_STUDY = {
    "sidebar": {
        "Cost": "1st",
        "Lead time": "2nd",
        "Risk": "3rd",
        "Emissions": "4th",
        "Cost target": "10",
        "Lead time target": "10",
        "Risk target": "10",
        "Emissions target": "30",
        "Suppliers per family": "1",
        "Backups": "1",
        PRICE: "8.85",
        "Carbon scheme": "cap and trade",
        "Cap (t)": "",
    },
    "Plan": {"Emission factors": "EN 16258"},
    "Rules": {"Minimum share (%)": "0", "Backup cover (% of demand)": "0", "Backup in another country": False},
}
SIDEBAR_PAGES = ("Rules", "Explore", "Compare", "Plan")
RATING = {"Debt": "2 Middling", "Floods": ""}
COMPARISON = {"Debt or Floods": "Debt, moderately (3 times)"}


def shows_on(buyer, page, controls):
    shows(buyer, controls["sidebar"] | controls.get(page, {}))


def shows_on_every_page(buyer, controls):
    for page in SIDEBAR_PAGES:
        buyer.go(page)
        shows_on(buyer, page, controls)


def but(controls, sidebar):
    return controls | {"sidebar": controls["sidebar"] | sidebar}


def plus(buyer, label):
    box = buyer.page.get_by_test_id("stNumberInput").filter(has=buyer.page.get_by_label(label, exact=True))
    return box.get_by_test_id("stNumberInputStepUp")


@pytest.fixture
def owner(buyer, tmp_path):
    """A buyer on the Plan page, who has uploaded SHEETS."""
    (tmp_path / "steel.xlsx").write_bytes(xlsx(SHEETS))
    buyer.upload(tmp_path / "steel.xlsx")
    return buyer


@pytest.mark.smoke
def test_after_a_page_change_the_controls_are_right_and_plus_saves_the_next_number(buyer, server):
    shows_on(buyer, "Plan", CASE_STUDY)
    shows_on_every_page(buyer, CASE_STUDY)
    buyer.go("Rules")
    plus(buyer, PRICE).click()
    shows_on(buyer, "Rules", but(CASE_STUDY, {PRICE: "18.85"}))
    problem = saved(buyer, server).work.dataset.problem
    assert problem.carbon.price_per_t == pytest.approx(18.85)
    assert [aim.priority for aim in problem.aims] == [1, 2, 3, 4]


def test_after_an_upload_and_a_reload(owner):
    shows_on(owner, "Plan", UPLOADED)
    for page in SIDEBAR_PAGES:
        owner.go(page)
        shows_on(owner, page, UPLOADED)
        owner.page.reload()
        owner.sees("steel.xlsx")
        shows_on(owner, page, UPLOADED)


def test_after_undo_and_redo_on_each_page(owner):
    for page in SIDEBAR_PAGES:
        owner.go(page)
        owner.click("Undo")
        shows_on(owner, page, CASE_STUDY)
        owner.click("Redo")
        shows_on(owner, page, UPLOADED)


def test_after_undo_and_redo_on_a_page_without_the_controls(owner):
    owner.drag("cost", 2)
    owner.go("Risk")
    owner.click("Undo")
    owner.go("Plan")
    shows_on(owner, "Plan", UPLOADED)
    owner.go("Risk")
    owner.click("Redo")
    shows_on_every_page(owner, but(UPLOADED, {"Cost": "2nd"}))


def test_undo_pressed_again_before_the_screen_has_caught_up_saves_nothing(visit, server):
    buyer = visit("about:blank")
    held, holding = [], False

    def relay(page_end):
        server_end = page_end.connect_to_server()
        server_end.on_message(lambda message: held.append((page_end, message)) if holding else page_end.send(message))

    buyer.page.route_web_socket("**/_stcore/stream", relay)
    buyer.page.goto(server.url)
    buyer.expects_primaries("S01", "S06", "S10")
    for target in ("11", "12", "13"):
        buyer.type("Cost target", target)

    holding = True  # as on a slow line: the server answers, but the browser has yet to hear it
    for _ in range(2):
        buyer.page.get_by_role("button", name="Undo").last.click()
        buyer.page.wait_for_timeout(1000)
    while held:
        page_end, message = held.pop(0)
        page_end.send(message)
    holding = False

    shows(buyer, {"Cost target": "11"})
    assert saved(buyer, server).work.dataset.problem.aims[0].margin == pytest.approx(0.11)


def test_after_loading_an_example(owner):
    owner.go("Rules")
    owner.go("Data")
    owner.click("Load", exact=True)
    shows_on_every_page(owner, CASE_STUDY)


def test_after_restoring_a_scenario(owner):
    owner.go("Compare")
    owner.type("Save the plan now, with its inputs, as", "First")
    owner.drag("cost", 1)
    owner.type("Backups", "1")
    owner.type("Cap (t)", "90")
    owner.choose("Carbon scheme", "tax")
    shows_on(owner, "Compare", but(UPLOADED, {"Cost": "1st", "Backups": "1", "Cap (t)": "90", "Carbon scheme": "tax"}))
    owner.press("Rename, restore or delete scenarios")
    owner.click("Restore")
    shows_on(owner, "Compare", UPLOADED)
    shows_on_every_page(owner, UPLOADED)


def test_ratings_and_comparisons_after_undo_redo_a_page_change_and_a_reload(owner):
    owner.go("Risk")
    for view, before, label, answer in (
        ("Full assessment", RATING, "Debt", "1 Good"),
        ("Weigh the criteria", COMPARISON, "Debt or Floods", "Equally"),
    ):
        after = before | {label: answer}
        owner.press(view)
        shows(owner, before)
        owner.choose(label, answer)
        owner.click("Undo")
        shows(owner, before)
        owner.go("Plan")
        owner.click("Redo")
        owner.go("Risk")
        shows(owner, after)
        owner.press("Scores")
        owner.press(view)
        shows(owner, after)
        owner.page.reload()
        owner.press(view)
        shows(owner, after)


def test_a_cap_and_a_fixed_target_can_be_cleared(owner, server):
    owner.go("Rules")
    for label in ("Cap (t)", "Fixed (points)"):
        owner.page.get_by_label(label, exact=True).and_(owner.page.locator("input")).fill("")
        owner.keys("Enter")
        owner.settle()
    shows(owner, {"Cap (t)": "", "Fixed (points)": None, "Risk target": "10"})
    assert saved(owner, server).work.dataset.problem.carbon.cap_t is None


def test_a_refused_name_does_not_stay_on_the_screen(buyer):
    buyer.go("Compare")
    for name in ("First", "Second"):
        buyer.type("Save the plan now, with its inputs, as", name)
    buyer.press("Rename, restore or delete scenarios")
    buyer.type("Scenario name", "First")
    buyer.sees("“First” is taken")
    expect(buyer.page.get_by_label("Scenario name").last).to_have_value("Second")


def test_a_slider_keeps_the_keyboard_while_its_moves_are_saved(visit, server):
    buyer = visit(server.url, KeyboardVisitor)
    buyer.expects_primaries("S01", "S06", "S10")
    buyer.go("Rules")
    buyer.reach(buyer.page.get_by_role("slider", name="Cost"))
    for order in ("cost = lead time, then risk", "lead time, then cost = risk", "lead time, then risk, then cost ="):
        buyer.keys("ArrowLeft")
        buyer.sees(f"Order: {order}")
        buyer.settle()
    shows(buyer, {"Cost": "4th"})
