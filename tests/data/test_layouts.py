"""Each layout that buyers use gives the clean sheet's problem, or a clear question."""

import pytest

from data.reading.layout import NOT_USED
from tests.support.sheets import (
    CLEAN,
    HEADER,
    ROWS,
    errors,
    facts,
    questions,
    read,
    said,
    terms,
    text_file,
    uploaded,
    with_column,
    xlsx,
)

STEEL_1, STEEL_2, RESIN_1, RESIN_2 = ROWS
FAMILIES = [["Item", "Volume (t)", "Stock", "Orders"], ["Steel", 100, 4, 9], ["Resin", 20, 1, 3]]
OFFERS = [[row[0], *row[2:]] for row in CLEAN]
PRICES = [
    ["Family", "Demand (t)", "Acme", "Müller", "Cobalt"],
    ["Steel", 100, 1234.5, 1100, "no bid"],
    ["Resin", 20, 2500, "-", 2400],
]
DAYS = [["Family", "Acme", "Müller", "Cobalt"], ["Steel", 14, 28], ["Resin", 7, None, 21]]
TWO_ROWS = [
    [None, None, "Acme", None, "Müller", None, "Cobalt", None],
    ["Family", "Demand (t)", *["Price (per t)", "Lead time (days)"] * 3],
    ["Steel", 100, 1234.5, 14, 1100, 28, "No bid"],
    ["Resin", 20, 2500, 7, None, None, 2400, 21],
]


def grouped(row):
    return [None, None, *row[2:]]


LAYOUTS = {
    "cover and notes sheets": {
        "Cover": [["RFQ 2026"], ["Supplier:", "see bids"]],
        "Suppliers": CLEAN,
        "Notes": [["Call Acme about price"]],
    },
    "title rows": [["Tender 2026"], ["Prepared by purchasing", "March"], [], *CLEAN],
    "empty rows and columns": [
        [None, *row[:2], None, *row[2:]] if row else [] for row in [HEADER, [], STEEL_1, STEEL_2, [], RESIN_1, RESIN_2]
    ],
    "total rows": [
        HEADER,
        STEEL_1,
        STEEL_2,
        ["Steel total", 200, None, 2334.5],
        RESIN_1,
        RESIN_2,
        [None, None, "Total", 4900],
        ["Grand Total", 240, None, 7234.5],
    ],
    "footnotes": [*CLEAN, [], ["Prices exclude VAT"], ["* valid until June"]],
    "a repeated header": [HEADER, STEEL_1, STEEL_2, HEADER, RESIN_1, RESIN_2],
    "family once per group": [HEADER, STEEL_1, grouped(STEEL_2), RESIN_1, grouped(RESIN_2)],
    "family on a row of its own": [
        HEADER,
        STEEL_1[:2],
        grouped(STEEL_1),
        grouped(STEEL_2),
        RESIN_1[:2],
        grouped(RESIN_1),
        grouped(RESIN_2),
    ],
    "no bid in a list": [*CLEAN, ["Resin", 20, "Müller", "no bid"]],
    "merged cells": xlsx(
        [HEADER, STEEL_1, grouped(STEEL_2), RESIN_1, grouped(RESIN_2)], merged=["A2:A3", "B2:B3", "A4:A5", "B4:B5"]
    ),
    "a merged title": xlsx([["Bids for the new plant"], *CLEAN], merged=["A1:E1"]),
    "a row of units": [
        ["Family", "Demand", "Supplier", "Price", "Lead time"],
        [None, "t", None, "USD/t", "days"],
        *ROWS,
    ],
    "a row of units and dashes": [HEADER, [None, "-", None, "$", "-"], *ROWS],
    "a code fence and padding": b"```\n" + text_file(CLEAN).replace(b"Acme", b"Acme\0") + b"```\n",
    "extra columns": with_column("Price validity", "June", "May", "June", "July"),
    "a category beside the item": with_column("Category", "Raw", "Raw", "Raw", "Raw"),
    "demand on its own sheet": {"Needs": FAMILIES, "Quotes": OFFERS},
    "a sheet for each family": {"Metals": [HEADER, STEEL_1, STEEL_2], "Plastics": [HEADER, RESIN_1, RESIN_2]},
    "an old round on a hidden sheet": xlsx({"Now": CLEAN, "Old": CLEAN}, hidden=["Old"]),
    "a matrix for each measure": {"Prices": PRICES, "Lead times": DAYS},
    "a matrix beside a list": {"Bids": [row[:4] for row in CLEAN], "Sheet2": [["Lead time in days"], *DAYS]},
    "a matrix with two header rows": TWO_ROWS,
    "the same, merged": xlsx(
        [["Family", "Demand (t)", *TWO_ROWS[0][2:]], *TWO_ROWS[1:]],
        merged=["A1:A2", "B1:B2", "C1:D1", "E1:F1", "G1:H1"],
    ),
    "measures above suppliers": [
        [None, None, "Price (per t)", None, None, "Lead time (days)"],
        *([*prices, *days[1:]] for prices, days in zip(PRICES, DAYS, strict=True)),
    ],
    "supplier and measure in one header": [
        ["Family", "Demand (t)", *(f"{s} {m}" for s in ("Acme", "Müller", "Cobalt") for m in ("price", "lead time"))],
        *TWO_ROWS[2:],
    ],
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout_reads_as_the_clean_sheet(name):
    assert facts(read(LAYOUTS[name])) == facts(read(CLEAN))


def test_the_clean_sheet():
    assert [(*fact[:3], fact[3][0].price, fact[3][0].lead_time_days) for fact in facts(read(CLEAN))] == [
        tuple(row) for row in ROWS
    ]


@pytest.mark.parametrize(
    "header",
    [
        ["FAMILY ", " demand\n(t)", "supplier", "PRICE  (PER T)", "Lead-time\n(days)"],
        ["SKU", "Annual volume", "Vendor name", "Unit price", "Delivery time"],
        ["material", "qty", "bidder", "unit_price", "LeadTime"],
        ["Category", "Quantity", "Vendor", "USD/t", "Lead tine (days)"],
        ["Artículo", "Demanda (toneladas)", "Proveedor", "Precio por tonelada", "Plazo de entrega (días)"],
        ["Artikel", "Bedarf [t]", "Lieferant", "Preis in EUR je Tonne", "Lieferzeit (Tage)"],
    ],
)
def test_buyers_headers(header):
    assert facts(read([header, *ROWS])) == facts(read(CLEAN))


def test_freight_moq_and_an_incumbent_flag():
    sheet = with_column("Freight", 5, "incl.", "-", 7, rows=with_column("MOQ", 10, None, 2, None))
    problem = read(with_column("Incumbent", "no", "Yes", "x", None, rows=sheet))
    assert (terms(problem, "transport_cost"), terms(problem, "minimum_t")) == ([5, 0, 0, 7], [10, 0, 2, 0])
    assert [family.current for family in problem.portfolio.families] == [(("Müller", 1),), (("Acme", 1),)]


def test_a_matrix_of_prices_leaves_out_the_buyers_own_sums_and_names_its_suppliers():
    sheet = [
        ["Prices in EUR per kg"],
        *with_column("Best price", 1100, 2400, rows=with_column("Target", 1000, 2000, rows=PRICES)),
        ["Total", 120, 3734.5],
    ]
    assert terms(read(sheet), "price") == [1_234_500, 1_100_000, 2_500_000, 2_400_000]
    assert "with the suppliers Acme, Müller and Cobalt." in said(sheet)


def test_a_supplier_called_total_is_no_total_row():
    assert [
        fact[2] for fact in facts(read(with_column((2, "Supplier"), "Acme", "Total", "Acme", "Total Energies")))
    ] == ["Acme", "Total", "Acme", "Total Energies"]


def test_one_blank_family_among_filled_ones_is_not_guessed():
    sheet = [HEADER, STEEL_1, STEEL_2, [None, None, "Cobalt", 2400, 21], RESIN_1]
    assert "cell A4: Family is blank" in errors(sheet)[0]
    assert facts(read(sheet, answers={"blank-family": "above"}))[2][:3] == ("Steel", 100, "Cobalt")


def test_two_price_columns_ask_which_and_take_the_answer():
    sheet = with_column("Unit price", 1, 2, 3, 4)
    assert "Which column holds the price?" in errors(sheet)[0]
    assert terms(read(sheet, answers={"price-column": "F"}), "price") == [1, 2, 3, 4]
    assert terms(read(sheet, fields={("Bids", 5): "Price (per t)"}), "price") == [1, 2, 3, 4]
    assert facts(read(sheet, fields={("Bids", 5): NOT_USED})) == facts(read(CLEAN))


def test_a_line_number_called_item_is_not_taken_for_the_family():
    sheet = with_column("Item", 1, 2, 3, 4, rows=[["Material", *HEADER[1:]], *ROWS])
    assert facts(read(sheet)) == facts(read(CLEAN)) and list(questions(sheet)) == ["lines"]


def test_two_rounds_of_the_same_bids_ask_which_and_take_the_answer():
    book = {"Round 1": with_column((3, HEADER[3]), 1300, 1200, 2600, 2500), "Round 2": CLEAN}
    assert "Acme has an offer for Steel on several sheets: “Round 1” and “Round 2”" in errors(book)[0]
    for choices in (
        {"roles": {"Round 1": NOT_USED}},
        {"answers": {"sheets": "only-2"}},
        {"answers": {"sheets": "latest"}},
    ):
        assert facts(read(book, **choices)) == facts(read(CLEAN))


def test_unknown_headers_are_asked_for():
    sheet = [["Wat", "Hoeveel", "Wie", "Prijs"], *(row[:4] for row in ROWS)]
    assert uploaded(sheet).dataset is None and list(questions(sheet)["price-column"].options) == ["B", "D"]
    matched = {("Bids", index): name for index, name in enumerate(HEADER[:4])}
    answers = {"price-column": "D", "quantity-column": "B"}
    for choices in ({"fields": matched}, {"answers": answers}):
        assert [(*x[:3], x[3][0].price) for x in facts(read(sheet, **choices))] == [tuple(row[:4]) for row in ROWS]


def test_what_was_understood_is_said():
    notes = said([["Bids"], ["Item", "Volume (kg)", "Vendor", "Price", "Colour"], *ROWS, ["Total", 240]])
    for part in (
        "column A (“Item”) was read as Family",
        "column B (“Volume (kg)”) was read as kg",
        "no part in the plan for column E (“Colour”)",
        "Set aside: Bids!A7. It is a total",
        "no data for lead time, so that goal is off",
        "Backups = 1",
    ):
        assert part in notes


def test_a_sheet_called_families_must_name_its_families():
    assert (
        "Sheet “Families”, row 1: No column was recognised as Family"
        in errors({"Families": [["Demand"], [5]], "Offers": OFFERS})[0]
    )
