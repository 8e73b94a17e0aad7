"""Sheets that look fine and would award the wrong supplier if they were read naively."""

import pytest

from data import fields as f
from model.solve import solve
from tests.support.buying import purchase, upload_of
from tests.support.sheets import Styled, errors, facts, read, said, terms

HEAD = ["Item", "Demand (t)", "Supplier"]


def bids(header, *cells, head=HEAD, demand=100):
    """One family, offered by A and B; `cells` are their values for each further column."""
    return [[*head, *header], ["Steel", demand, "A", *cells[::2]], ["Steel", demand, "B", *cells[1::2]]]


def matrix(*columns):
    return [["Item", "Demand (t)", *columns[::2]], ["Steel", 100, *columns[1::2]]]


def ruled(condition):
    sheet = bids(["Price", "Country", "Risk score"], 1, 2, "MX", "US", 8, 5)
    return {"Bids": sheet, "Rules": [["Suppliers", "Measure"], [condition, "exclude"]]}


@pytest.mark.parametrize(
    ("condition", "names"),
    [("Country != MX", ("B",)), ("Country <> US", ("A",)), ("Risk score >= 5", ("A", "B")), ("Risk < 8", ("B",))],
)
def test_a_rules_comparison_is_not_read_as_equality(condition, names):
    assert read(ruled(condition)).rules[0].suppliers.names == names


RATES = [["Currency", "Rate"], ["MXN", 0.05]]
TWO_ROWS = [
    [None, None, "Acme (MXN)", None, None, "Bolt (USD)"],
    ["Item", "Demand (t)", *["Qty", "Price", "Lead time"] * 2],
]
TWO_ROWS.append(["Steel", 100, 100, 2000, 5, 100, 90, 5])


@pytest.mark.parametrize(
    ("book", "field", "values"),
    [
        (
            {
                "Families": [["Family", "Demand (t)", "Price unit"], ["Steel", 1, "kg"]],
                "Offers": [["Family", "Supplier", "Price"], ["Steel", "A", 1.2]],
            },
            "price",
            [1200],
        ),
        (
            {
                "Bids": bids(["Price"], 100, 2000),
                "Suppliers": [["Supplier", "Currency"], ["A", "USD"], ["B", "MXN"]],
                "FX": RATES,
            },
            "price",
            [100, 100],
        ),
        (
            {"Bids": bids(["Price", "Currency", "Freight (USD/t)"], 1, 1, "MXN", "USD", 30, 40), "FX": RATES},
            "transport_cost",
            [30, 40],
        ),
        ({"Bids": TWO_ROWS, "FX": RATES}, "price", [100, 90]),
        (
            [["Price comparison, 500 t tender"], *bids(["Price"], 1.2, 1.1, head=["Item", "Volume (kg)", "Supplier"])],
            "price",
            [1200, 1100],
        ),
        ([["Price comparison Plant 1000"], *bids(["Price (EUR/t)"], 1200, 1100)], "price", [1200, 1100]),
        (
            bids(["Price", "Price unit", "Freight (per t)"], 120, 110, "100 kg", "100 kg", 50, 300),
            "transport_cost",
            [50, 300],
        ),
        (bids(["Price (EUR/t)", "Price unit"], 120, 110, "1000 kg", "t"), "price", [120, 110]),
        (matrix("Acme EUR/kg", 1.2, "Müller KG", "1100 EUR"), "price", [1200, 1100]),
        (
            matrix("Acme", 1000, "Bolt", 1100, "Differenz", 100, "Lowest offer", 1000, "Last year paid", 900),
            "price",
            [1000, 1100],
        ),
        ([["Freight included, EUR/t"], *matrix("Acme", 10, "Bolt", 11)], "price", [10, 11]),
        (
            [["Item", "Demand", "Acme", "Bolt"], [None, "t", "EUR/kg", "EUR/kg"], ["Steel", 5, 1, 2]],
            "price",
            [1000, 2000],
        ),
        (
            [*bids(["Price"], 1000, 1100), ["Steel", 100, "Best price", 1000], ["Steel", 100, "Target", 900]],
            "price",
            [1000, 1100],
        ),
    ],
)
def test_read_rightly(book, field, values):
    assert terms(read(book), field) == pytest.approx(values)


def test_a_title_can_give_two_units():
    sheet = [["Prices in EUR/kg, volumes in t"], *bids(["Price"], 1, 2, head=["Item", "Volume", "Supplier"])]
    assert (facts(read(sheet))[0][1], terms(read(sheet), "price")) == (100, [1000, 2000])
    assert "takes its unit from the title: EUR per kg" in said(sheet)


UNKNOWN_UNIT = "The unit in this header is not understood"
PLAIN = bids(["Price"], 1, 2)


@pytest.mark.parametrize(
    ("book", "message"),
    [
        (bids(["Price", "Fuel use (l/km)"], 1, 2, 3, 3), UNKNOWN_UNIT),
        (bids(["Price", "Risk rating (5 = best)"], 1, 2, 3, 3), UNKNOWN_UNIT),
        (bids(["Price", "Freight (USD/year)"], 1, 2, 3, 3), UNKNOWN_UNIT),
        (bids(["Annual cost (USD)"], 1, 2), UNKNOWN_UNIT),
        ({"Bids": PLAIN, "FX": [["Currency", "Rate (per USD)"], ["EUR", 0.9]]}, UNKNOWN_UNIT),
        ({"Bids": PLAIN, "Goals": [["Goal", "Absolute target (t CO2e)"], ["Emissions", 5]]}, UNKNOWN_UNIT),
        (
            {
                "Bids": PLAIN,
                "Rules": [
                    ["Suppliers", "Families", "Measure", "Bound", "Value (kg)"],
                    ["A", "all", "quantity", "at most", 5],
                ],
            },
            UNKNOWN_UNIT,
        ),
        (bids(["Price", "Lead time"], 1, 2, Styled(2, '0 "months"'), 3), "format shows “months”"),
        (bids(["Price"], Styled(1, "[$€-407] 0"), Styled(2400, "0 [$Kč-405]")), "Currencies are mixed"),
        (bids(["Price"], "$ 1000", "17000 MXN"), "“$” could be MXN or USD"),
        (matrix("Acme [USD]", 1, "Bolt [MXN]", 17), "Currencies are mixed"),
        (matrix("Acme", 1000, "Bolt", 1100, "Gap", 100), "(“Gap”) are unlike the other bids"),
        (ruled("Country > MX"), "needs numbers on both sides"),
    ],
)
def test_asked_about(book, message):
    assert message in errors(book)[0]


@pytest.mark.parametrize(
    ("book", "message"),
    [
        (bids(["Price", "Plant"], 1, 2, "North", "South"), "Is it to be bought for each site? Assumed: No"),
        ({"Bids": PLAIN, "Settings": [["Setting", "Value"], ["Minimum share", 0.2]]}, "read as 0.2%, not as 20%"),
        ({"Bids": PLAIN, "Settings": [["Setting", "Value"], ["Carbon price", "50 EUR/t"]]}, "taken to be in EUR"),
    ],
)
def test_said(book, message):
    assert message in said(book)


def test_todays_price_break_is_the_cheapest_in_all():
    sheet = [
        [*HEAD, "Price", "MOQ", "Fixed cost", "Incumbent"],
        ["Steel", 100, "A", 1000, 0, 0, "A"],
        ["Steel", 100, "A", 990, 50, 9000],
    ]
    result = solve(read(sheet))
    assert sum(result.current.figures.cost) == sum(result.best.figures.cost) == 100_000


def test_pieces_without_a_weight_are_not_called_tonnes():
    sheet = [["Item", "Demand (pcs)", "Supplier", "Price", "Total capacity"], ["Bolts", 1000, "A", 1, 300]]
    assert solve(read(sheet)).conflicts == ("A can deliver 300 pieces in all. It works with 1,000 pieces.",)


@pytest.mark.parametrize(
    ("quantity_header", "quantity", "breaks", "expected"),
    [
        ("Qty", 2000, "Price from 1k,Price from 5k", (2000 * 7, "B")),
        ("Qty", 5000, "Price from 1k,Price from 5k", (5000 * 6, "A")),
        ("Qty", 2000, "Price 1-5k,Price 5-10k", (2000 * 7, "B")),
        ("Qty", 600, "Price 100-499,Price 500-1k", (600 * 6, "A")),
        ("Demand (t)", 2.2, "Price from 1.5 t,Price from 2.5 t", (15.4, "B")),
        ("Demand (t)", 0.8, "Price from 0.5 t,Price from 1 t", (5.6, "B")),
        ("Demand (kg)", 3000, "Price from 2 t,Price from 5 t", (3000 * 7, "B")),
        ("Demand (t)", 3, "Price 1-499 kg,Price 500+ kg", (3 * 6, "A")),
    ],
)
def test_a_price_break_starts_at_the_quantity_that_its_header_names(quantity_header, quantity, breaks, expected):
    sheet = f"Item,{quantity_header},Supplier,{breaks}\nSteel,{quantity},A,8,6\nSteel,{quantity},B,7,7"
    assert purchase(upload_of(sheet)) == expected


@pytest.mark.parametrize(
    ("quantity", "packs", "prices", "expected"),
    [
        ("Demand (t)", ("25 kg", "50 kg"), (50, 95), (10 * 20 * 95, "B")),
        ("Demand (kg)", ("500 g", "1 kg"), (5, 9), (10 * 9, "B")),
        ("Demand (kg)", ("2 kg", "5 kg"), (5, 15), (5 * 5, "A")),
    ],
)
def test_a_pack_size_by_weight_counts_in_the_unit_of_the_quantity(quantity, packs, prices, expected):
    sheet = [["Item", quantity, "Supplier", "Price", "Pack size"]]
    sheet += [["Resin", 10, *bid] for bid in zip("AB", prices, packs, strict=True)]
    assert purchase(upload_of(sheet)) == expected


@pytest.mark.parametrize("own_price", ["", 3], ids=["no price", "the total holds"])
@pytest.mark.parametrize(
    ("header", "term", "total_at_5", "total_at_4", "cost_at_5", "cost_at_4"),
    [
        ("Discount %", 10, 45, 36, 45, 36),
        ("Pack size", 2, 25, 20, 25, 20),
        ("Freight", 1, 60, 50, 50, 40),
        ("VAT %", 20, 60, 48, 50, 40),
    ],
)
def test_a_price_taken_from_a_total_counts_no_term_twice(
    own_price, header, term, total_at_5, total_at_4, cost_at_5, cost_at_4
):
    """Four lines of 10 at a price of 5 show what the totals include. The last total is that of 10 at 4."""
    lines = [f"{item},10,A,5,{term},{total_at_5}" for item in ("Nut", "Bolt", "Pin", "Cap")]
    sheet = "\n".join([f"Item,Qty,Supplier,Price,{header},Total", *lines, f"Peg,10,B,{own_price},{term},{total_at_4}"])
    assert purchase(upload_of(sheet, totals_differ="total"))[0] == 4 * cost_at_5 + cost_at_4


@pytest.mark.parametrize(
    ("basis", "in_a_tonne"), [("(EUR/kg)", 1000), ("per 100 kg", 10), ("per 100", 0.01), ("(EUR)", 1)]
)
def test_a_price_break_is_per_the_unit_in_its_header(basis, in_a_tonne):
    sheet = f"Item,Demand (t),Supplier,Price from 2 {basis},Price from 5 {basis}\nSteel,3,A,8,6\nSteel,3,B,7,7"
    assert purchase(upload_of(sheet)) == (3 * 7 * in_a_tonne, "B")


def test_one_bidders_comment_is_not_shown_as_the_items():
    rows = [
        ["Item", "Qty", "Supplier", "Price", "Category", "Comment"],
        ["Post", 2, "Oak", 12, "Wood", "Bundles of 50"],
        ["Post", 2, "Elm", 10],
        ["Rail", 2, "Oak", 12, "Wood", "Bundles of 50"],
        ["Rail", 2, "Elm", 10],
        ["Wire", 2, "Oak", 12, "Metal"],
        ["Wire", 2, "Elm", 10],
    ]
    assert list(upload_of(rows).accepted().groupings) == ["Category"]


def test_the_items_of_a_copy_are_not_left_as_items_without_bids():
    """The summary has one more bidder than the export, so it counts; but only the export goes by item number."""
    items = [("Post", 2, 10), ("Rail", 3, 20), ("Wire", 4, 30), ("Gate", 5, 40)]
    summary = [["Description", "Qty", "Oak price", "Elm price", "Ash price"]]
    summary += [[name, amount, price, price + 1, price + 2] for name, amount, price in items]
    listed, export = [["Item Number", "Quantity"]], [["Item No", "Supplier", "Quantity", "Price"]]
    for number, (_, amount, price) in enumerate(items, start=101):
        listed.append([number, amount])
        export += [[number, "Oak", amount, price], [number, "Elm", amount, price + 1]]
    upload = upload_of({"Comparison": summary, "Items": listed, "Bids": export})
    assert [row.get(f.FAMILY) for row in upload.accepted().tables[f.FAMILIES]] == ["Post", "Rail", "Wire", "Gate"]
    assert purchase(upload) == (2 * 10 + 3 * 20 + 4 * 30 + 5 * 40, "Oak")


def test_brands_are_not_taken_for_suppliers_because_one_item_is_on_two_lines():
    lines = [[number, f"Juice {min(number, 11)}", f"Brand {chr(64 + number)}", 10, 2] for number in range(1, 13)]
    upload = upload_of([["Line", "Description", "Make or equal", "Usage", "Price"], *lines])
    assert "whose-prices" in [question.id for question in upload.questions]
    assert purchase(upload) == (12 * 10 * 2, "Bids")


def test_a_makers_item_numbers_are_no_bids():
    upload = upload_of("Item,MFR ID #,Qty,Oak,Elm\nJam,4,10,5,6\nTea,7,10,9,8")
    assert purchase(upload) == (130, "Elm Oak")


PERIODS = ["2020/21", "2025/2026", "(2020/21)", "FY20/21", "Q1/25", "11/20-21", "1/3/2020", "2025 / 26", "7/100"]


@pytest.mark.parametrize("period", PERIODS)
@pytest.mark.parametrize(
    "sheet",
    [
        "Item,Qty,Supplier,Price {0}\nEgg,100,Oak,50\nEgg,100,Elm,55",
        "Item,Qty,Oak price {0},Elm price {0}\nEgg,100,50,55",
        "Item,Qty,Oak {0},Elm {0}\nEgg,100,50,55",
        ",,Oak,Elm\nItem,Qty,Price {0},Price {0}\nEgg,100,50,55",
        "Bid {0}\nItem,Qty,Oak price,Elm price\nEgg,100,50,55",
        "Prices {0}\nItem,Qty,Oak,Elm\nEgg,100,50,55",
        "Bid A/20\nItem,Qty,Oak,Elm\nEgg,100,50,55",
    ],
)
def test_the_slash_of_a_period_or_a_reference_divides_no_price(sheet, period):
    assert purchase(upload_of(sheet.format(period)))[0] == 100 * 50


@pytest.mark.parametrize("header", ["Price/100", "Price 2020/21 per 100", "Price 2025/100 pcs", "Price (USD/100)"])
def test_a_price_for_a_hundred_is_still_divided(header):
    assert purchase(upload_of(f"Item,Qty,Supplier,{header}\nEgg,200,Oak,50"))[0] == 2 * 50


@pytest.mark.parametrize("header", ["Price /", "Price per", "Price unit"])
def test_prices_under_a_header_for_price_units_divide_nothing(header):
    sheet = f"Item,Qty,Supplier,{header},Price\nEgg,100,Oak,39.98,0.11\nEgg,100,Elm,60,0.14"
    assert purchase(upload_of(sheet)) == (11, "Oak")


@pytest.mark.parametrize("title", ["Prices/25", "Prices in EUR/25", "Prices per 25"])
def test_a_title_may_still_say_how_many_a_price_is_for(title):
    assert purchase(upload_of(f"{title}\nItem,Qty,Oak,Elm\nEgg,100,50,55"))[0] == 4 * 50


def test_sheets_without_readable_prices_are_no_copies_of_each_other():
    def form(*items):
        return [["Item", "Qty", "Supplier", "Price"], *([item, 5, "Oak", "ask us"] for item in items)]

    first = [*form("Jam", "Ham", "Cod"), *([item, 5, "Oak", 2] for item in ("Tea", "Rye", "Oat"))]
    second = [*form("Nut", "Fig", "Pea"), *([item, 5, "Oak", 2] for item in ("Soy",))]
    upload = upload_of({"Dry": first, "Cold": second}, bad_price="leave-out")
    assert purchase(upload)[0] == 4 * 5 * 2


def test_an_item_without_a_bid_is_named_in_a_file_without_quantities():
    upload = upload_of("Line,Item,Oak,Elm\n1,Jam,3,4\n,Drinks,,\n2,Tea,,\n3,Soda,6,5")
    assert purchase(upload)[0] == 3 + 5
    assert list(upload.accepted().catalogue.unawarded) == ["Tea"]


def test_sums_of_money_and_comments_make_no_groups():
    lines = [f"Item {n},2,5,6,-{n * 2 // 3}.5 $,{'ab'[n % 2]},{'Wood' if n < 9 else 'Metal'}" for n in range(30)]
    upload = upload_of("\n".join(["Item,Qty,Oak price,Elm price,Difference,Comments,Category", *lines]))
    assert "Difference" in upload.accepted().catalogue.family_attributes
    assert upload.accepted().groupings == ["Category"]
