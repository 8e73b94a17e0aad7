"""Errors name the cell and the cure; doubtful values warn."""

import pytest

from data import fields as f
from data.edits import changed
from data.issues import InputError
from data.validation.dataset import validate
from tests.support.sheets import CLEAN, HEADER, ROWS, errors, read, said, uploaded, with_column

PRICE = (3, "Price (per t)")
SUPPLIERS = [["Supplier", "Risk score"], ["Acme", 2], ["Müller", 3], ["Cobalt", 4]]


def with_settings(*rows, sheet=CLEAN):
    return {"Bids": sheet, "Settings": [["Setting", "Value"], *rows]}


def with_rule(*cells):
    rules = [["Suppliers", "Families", "Measure", "Bound", "Value", "On"], cells]
    return {"Bids": with_column("Region", "East", "West", "East", "West"), "Rules": rules}


@pytest.mark.parametrize(
    ("book", "message"),
    [
        (with_column(PRICE, 1, -2, 3, 4), "cell D3 (“-2”): Price cannot be negative"),
        (with_column(PRICE, 1, "(2.50)", 3, 4), "cell D3 (“(2.50)”): Price cannot be negative"),
        (with_column(PRICE, 1, 1e15, 3, 4), "cell D3 (“1000000000000000”): Price is too large"),
        (with_column(PRICE, 1, "tbd", 3, 4), "cell D3 (“tbd”): This is not a number"),
        (with_column(PRICE, 1, True, 3, 4), "cell D3 (“TRUE”): This is not a number"),
        (with_column("Capacity", 200, "#REF!", 30, 40), "cell F3 (“#REF!”): This cell holds an error"),
        (with_column("Capacity", 200, "=B3*2", 30, 40), "cell F3 (“a formula”): This formula has no stored result"),
        (with_column("Capacity", 200, "-", 30, 40), "cell F3 (“-”): This is not a number"),
        (
            with_column("Capacity", 40, 50, 30, 40)[:3],
            "cell B2 (“100”): Steel needs 100 t, but all its capacities add up to 90 t",
        ),
        (with_column((1, "Demand"), 100, 90, 20, 20), "cell B3 (“90”): The rows of Steel give different quantities"),
        (
            with_column("Level", 1, 1, 1, 2),
            "cell F5 (“2”): Cobalt has backup terms for this family, but no level 1 row",
        ),
        (with_column("Mode", "Sea", "mule", "Sea", "Sea"), "cell F3 (“mule”): This is not a known value for Mode"),
        (with_column("Current share", 60, 30, None, None), "cell F3 (“30”): The current shares of Steel add up to 90%"),
        ([*CLEAN, ["steel ", 100, "ACME", 1, 1]], "cell D6 (“1”): Acme has more than one offer for Steel"),
        (
            {"Bids": with_column((2, "Supplier"), "Acme", "Muller", "Acme", "Cobalt"), "Suppliers": SUPPLIERS},
            "cell C3 (“Muller”): “Muller” is not a known supplier. Did you mean “Müller”?",
        ),
        ({"Bids": CLEAN, "Suppliers": [*SUPPLIERS, ["acme", 2]]}, "cell A5 (“acme”): This supplier is listed twice"),
        (with_settings(["Backup", 1]), "cell A2 (“Backup”): This is not a known setting. Did you mean “Backups”?"),
        (with_settings(["Backups", 1.5]), "cell B2 (“1.5”): Backups must be a whole number"),
        (with_settings(["Backup weight (t)", 1], ["Backup weight (% of demand)", 5]), "given twice"),
        (
            with_rule("Region = North", "all", "share", "at least", 10),
            "This rule matches no supplier: no Region is “North”",
        ),
        (with_rule("Size = L", "all", "exclude"), "Suppliers has no column “Size”"),
        (with_rule("Müller", "Resin", "exclude"), "matches no supplier: none of them has an offer for Resin"),
        (with_rule("current", "all", "share", "at least", 10), "matches no supplier: there is no current supplier"),
        (with_rule("each", "Steal", "share", "at most", 10), "Did you mean “Steel”?"),
        (with_rule("each", "all", "share", "at most", 150), "cell E2 (“150”): A share cannot be above 100%"),
        (with_rule("each", "all", "count", None, 2), "cell D2: Bound is blank"),
    ],
)
def test_error(book, message):
    (error,) = errors(book)
    assert message in error


@pytest.mark.parametrize(
    ("table", "row", "field", "value", "message"),
    [
        (f.OFFERS, 1, f.PRICE, None, "row 3, Price: Price is blank"),
        (f.OFFERS, 1, f.LEAD_TIME, None, "row 3, Lead time: Lead time is blank, though other offers have it"),
        (f.OFFERS, 1, f.SUPPLIER, "acme", "Acme already has an offer for Steel"),
        (f.SUPPLIERS, 2, f.RISK, None, "row 4, Risk score: Risk score is blank"),
        (f.FAMILIES, 0, f.DEMAND, None, "row 2, Demand: Demand is blank"),
    ],
)
def test_what_an_upload_asks_about_is_an_error_in_the_editors(table, row, field, value, message):
    tables = uploaded({"Bids": CLEAN, "Suppliers": SUPPLIERS}).accepted().tables
    rows = [changed(x, {field: value}) if position == row else x for position, x in enumerate(tables[table])]
    with pytest.raises(InputError, match=message):
        validate(tables.with_rows(table, rows))


def test_every_problem_is_reported_at_once():
    sheet = with_column((4, "Lead time"), "#REF!", 2, -1, 4, rows=with_column(PRICE, 1, -2, 3, "#N/A"))
    upload = uploaded(with_settings(["Carbon scheme", "levy"], sheet=sheet))
    assert {issue.place[:2] for issue in upload.issues} == {("Bids", c) for c in ("E2", "D3", "E4", "D5")} | {
        ("Settings", "B2")
    }
    assert all(issue.cure for issue in upload.issues)


@pytest.mark.parametrize(
    ("book", "message"),
    [
        (
            [*CLEAN, ["Steel", 100, "Cobalt", 1.2, 1]],
            "cell D6: this is about 920 times lower than other offers for Steel",
        ),
        ([*CLEAN, ["Steel", 100, "Cobalt", 1.2e6, 1]], "cell D6: this is about 970 times higher"),
        (with_column("Production emissions", 1.7, 1.6, 3, 2), "they count 1,000 times too little"),
        (with_settings(["Carbon price", 0.08]), "cell B2: the carbon price looks like a price per kg"),
        ([*CLEAN, ["Resin", 20, "Acme.", 2600, 1]], "“Acme” and “Acme.” differ only in punctuation"),
        (with_column((0, "Family"), "Steel", "Stell", "Resin", "Resin"), "its demand is bought twice"),
        (with_column("Incumbent", "Cobalt", None, None, None), "Cobalt has no offer for Steel"),
        (with_column("Incumbent", "Acne", None, None, None), "to compare with today there. Did you mean “Acme”?"),
        ([*CLEAN, ["Glue", 5]], "Not in the plan or its cost: Glue. Your data has no usable offer for Glue."),
        (with_column("Capacity", 40, 50, 30, 40), "Steel needs 100 t, but all its capacities add up to 90 t"),
        (
            {"Families": [["Family", "Demand"], ["X", 1]], "Offers": [["Family", "Supplier", "Price"], ["X", "A", 0]]},
            "cell C2: the price for X is 0",
        ),
    ],
)
def test_warning(book, message):
    assert message in said(book)


def test_a_clean_sheet_has_no_warnings():
    assert uploaded(CLEAN).accepted().warnings == ()


def test_a_rule_can_select_by_an_extra_column():
    assert read(with_rule("region=west", "all", "exclude")).rules[0].suppliers.names == ("Müller", "Cobalt")


def test_a_rule_that_is_off_is_ignored_whatever_it_names():
    assert read(with_rule("Gone", "all", "exclude", None, None, "no")).rules == ()


def test_a_list_may_hold_names_with_commas():
    bids = [HEADER, ROWS[0], ["Steel", 100, "Bolt, Inc.", 1, 1]]
    rules = [["Suppliers", "Measure"], ["bolt, inc., Acme", "exclude"]]
    assert read({"Bids": bids, "Rules": rules}).rules[0].suppliers.names == ("Bolt, Inc.", "Acme")
