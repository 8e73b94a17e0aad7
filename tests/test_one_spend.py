"""Spend and saving are the same in the text, the JSON and both reports, and are the sum of the award lines."""

import html
import json
import re

import pytest
from openpyxl import load_workbook

import cli
from tests.support.sheets import xlsx

BIDS = [
    [
        "Item",
        "Qty (t)",
        "Current supplier",
        "Current price",
        "Supplier",
        "Price",
        "Fixed cost",
        "Freight per t",
        "CO2e (kg/t)",
    ],
    ["Sand", 100, "Oak", 60, "Oak", 55, 0, 1, 100],
    ["Sand", 100, "Oak", 60, "Elm", 50, 200, 2, 100],
    ["Lime", 10, "Elm", 300, "Oak", 260, 100, 0, 500],
    ["Lime", 10, "Elm", 300, "Elm", 290, 0, 0, 500],
]
LINES = [100 * 52 + 200, 10 * 260 + 100]
CARBON = 15 * 40
SPEND, TODAY = sum(LINES) + CARBON, 100 * 61 + 10 * 300 + CARBON


@pytest.mark.parametrize("weight", [None, 5])
def test_every_output_has_the_same_spend_and_saving(weight, tmp_path, capsys):
    settings = [
        ["Setting", "Value"],
        ["Carbon scheme", "tax"],
        ["Carbon price", 40],
        ["Backup weight (% of demand)", weight],
    ]
    (bids := tmp_path / "bids.xlsx").write_bytes(xlsx({"Bids": BIDS, "Settings": settings}))
    book, page = tmp_path / "award.xlsx", tmp_path / "award.html"
    assert cli.main(["solve", str(bids), "--report", str(book), "--report", str(page)]) == 0
    text = capsys.readouterr().out
    assert cli.main(["solve", str(bids), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)

    assert (result["spend"], result["current"]["spend"], result["saving"]) == (SPEND, TODAY, TODAY - SPEND)
    assert [family["primaries"][0]["spend"] for family in result["families"]] == LINES
    assert [(x["supplier"], x["spend"]) for x in result["suppliers"]] == [("Elm", LINES[0]), ("Oak", LINES[1])]

    sheets = load_workbook(book)
    costs = {row[0]: row[1:] for row in sheets["Result costs"].values}
    assert (costs["Spend"], costs["Saving"][0]) == ((SPEND, TODAY), TODAY - SPEND)
    awards, suppliers = (
        {column[0]: [x for x in column[1:] if x is not None] for column in sheets[name].iter_cols(values_only=True)}
        for name in ("Result awards", "Result suppliers")
    )
    assert awards["Spend (USD)"] == suppliers["Spend (USD)"] == [*LINES, sum(LINES), CARBON, SPEND]
    assert (awards["Price (USD)"], awards["Today's price (USD)"]) == ([50, 260], [60, 300])
    assert awards["Saving (USD)"] == [6100 - LINES[0], 3000 - LINES[1], TODAY - SPEND, 0, TODAY - SPEND]
    assert suppliers["Today (USD)"] == [3000, 6100, 9100, CARBON, TODAY]

    sentence = (
        "You would spend USD 8,700: USD 8,100 on orders, and USD 600 on carbon. "
        "Today, at the Current price, you spend USD 9,700, so you save USD 1,000."
    )
    printed = html.unescape(re.sub("<[^>]+>", " ", page.read_text("utf-8").partition("<body>")[2]))
    assert sentence in [row[0] for row in sheets["Result summary"].values]
    assert sentence in text and "cost falls 10% (USD 1,000)" in text
    assert re.findall(r"\d,\d00\.00", text) == ["5,400.00", "2,700.00"]
    printed = " ".join(printed.split())
    for part in (
        sentence,
        "You pay USD 8,700 and save USD 1,000 (10%) against today.",
        "Sand Elm 100 t 50.00 5,400.00 60.00 700.00",
        "Lime Oak 10 t 260.00 2,700.00 300.00 300.00",
        "Elm 5,400.00 66.7% 1 3,000.00 +2,400.00",
        "Oak 2,700.00 33.3% 1 6,100.00 -3,400.00",
        "Total 8,700.00 9,700.00 -1,000.00",
    ):
        assert part in printed


# Oak: 10,000 + 2,100 = 12,100, less 10%, plus 300.   Elm: 120 t x 30 = 3,600, plus 5% duty and 25 to switch.
WITH_TERMS = {
    "Bids": [
        ["Item", "Site", "Qty (t)", "Current supplier", "Switching cost", "Supplier", "Price", "Order multiple"],
        ["Sand", "North", 100, "Oak", 25, "Oak", 100],
        ["Lime", "North", 100, "Oak", 25, "Oak", 21],
        ["Clay", "South", 100, "Oak", 25, "Oak", 60],
        ["Clay", "South", 100, "Oak", 25, "Elm", 30, 40],
    ],
    "Suppliers": [["Supplier", "Supplier fixed cost", "Duty (%)"], ["Oak", 300], ["Elm", None, 5]],
    "Discounts": [["Supplier", "From", "Discount (%)"], ["Oak", 12_000, 10], ["Oak", 20_000, 11]],
}
PARTS = {"goods": 15_100, "surplus": 600, "discounts": -1210, "duty": 180, "supplier_fixed": 300, "switching": 25}


def test_with_every_term_each_table_adds_up_to_the_spend(tmp_path, capsys):
    (tmp_path / "bids.xlsx").write_bytes(xlsx(WITH_TERMS))
    reports = [argument for name in ("r.xlsx", "r.html") for argument in ("--report", str(tmp_path / name))]
    assert cli.main(["solve", str(tmp_path / "bids.xlsx"), "--json", *reports]) == 0
    result, spend = json.loads(capsys.readouterr().out), sum(PARTS.values())
    assert {part: amount for part, amount in result["cost_detail"].items() if amount} == PARTS
    assert (result["spend"], result["current"]["spend"]) == (spend, 18_100 * 0.9 + 300)
    assert (result["cost"]["purchase"], result["cost"]["fixed"]) == pytest.approx((15_700 - 1210 + 180, 325))
    assert [x["spend"] for x in result["suppliers"]] == [3805, 11_190]
    assert [(x["reached"], x["tier_from"], x["next_from"]) for x in result["discounts"]] == [(12_100, 12_000, 20_000)]

    book = load_workbook(tmp_path / "r.xlsx", data_only=True)
    for name in ("awards", "suppliers", "orders by supplier", "groups", "costs"):
        heading, *rows = (row for row in book[f"Result {name}"].values if any(row))
        column = heading.index("Plan (USD)" if name == "costs" else "Spend (USD)")
        lines = [row[column] for row in rows if row[0] not in ("All orders", "Total", "Spend", "Saving")]
        assert sum(lines) == pytest.approx(spend), name
    assert "USD 7,900 more for 11% off" in (tmp_path / "r.html").read_text("utf-8")
