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
