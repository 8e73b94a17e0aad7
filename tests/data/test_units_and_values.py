import pytest

from data.reading.numbers import split_number
from tests.support.buying import purchase, upload_of
from tests.support.sheets import CLEAN, HEADER, ROWS, Styled, errors, facts, read, said, terms, text_file, with_column

PRICE, DAYS = (3, "Price (per t)"), (4, "Lead time (days)")


def one(**columns):
    return [["Family", "Supplier", *columns], ["Steel", "Acme", *columns.values()]]


@pytest.mark.parametrize(
    ("columns", "demand_t", "price_per_t", "unit"),
    [
        ({"Demand (kg)": 500, "Price per kg": 2}, 0.5, 2000, "kg"),
        ({"Demand (t)": 500, "Price (€/kg)": 2}, 500, 2000, "t"),
        ({"Demand (t)": 500, "Price per kg (EUR, 2026)": 2}, 500, 2000, "t"),
        ({"Demand (t)": 500, "Price per t (k$)": 2}, 500, 2000, "t"),
        ({"Demand (lb)": 1000, "Price ($/lb)": 0.45359237}, 0.45359237, 1000, "lb"),
        ({"Demand ('000 kg)": 5, "Price per 100 kg": 20}, 5, 200, "kg"),
        ({"Demand (t/year)": "500 kg", "Price": "$2/kg"}, 0.5, 2000, "kg"),
        ({"Demand": Styled(500, '0 "kg"'), "Price": 2}, 0.5, 2000, "kg"),
        ({"Demand": 500, "UoM": "KG", "Unit price": 2}, 0.5, 2000, "KG"),
        ({"Demand": 500, "Price per kg": 2}, 0.5, 2000, "kg"),
        ({"Demand (pcs)": 4000, "Unit weight (g)": 250, "Price per piece": 3}, 1, 12_000, "pieces"),
        ({"Demand": 4000, "Unit": "EA", "Unit weight": 0.25, "Price": 300, "Price unit": 100}, 1, 12_000, "EA"),
        ({"Demand": 40, "Unit": "drum", "Unit weight (kg)": 200, "Price": 100}, 8, 500, "drum"),
        ({"Demand (pcs)": 4000, "Price each": 3}, 4000, 3, "pieces"),
        ({"Demand (m3)": 5, "Price per m3": 2}, 5, 2, "m3"),
        ({"Demand": 500, "Price": 2}, 500, 2, "units"),
    ],
)
def test_quantities_and_prices(columns, demand_t, price_per_t, unit):
    (family,) = read(one(**columns)).portfolio.families
    assert (family.demand_t, family.offers[0].breaks[0].price, family.unit.name) == (
        pytest.approx(demand_t),
        pytest.approx(price_per_t),
        unit,
    )


@pytest.mark.parametrize(
    ("columns", "field", "value"),
    [
        ({"Lead time (weeks)": 3}, "lead_time_days", 21),
        ({"Lead time": "12 days"}, "lead_time_days", 12),
        ({"Lead time (days)": "2 wks"}, "lead_time_days", 14),
        ({"Lead time": "2-3 weeks"}, "lead_time_days", 21),
        ({"Capacity": 800}, "capacity_t", 0.8),
        ({"Freight": 0.1}, "transport_cost", 100),
        ({"Emissions (t CO2e/t)": 1.7}, "production_kg_per_t", 1700),
        ({"Carbon footprint (kgCO2e/kg)": 1.7}, "production_kg_per_t", 1700),
        ({"Distance (miles)": 100, "Mode": "lorry"}, "transport_kg_per_t", 160.9344 * 3.24 * 0.033),
        ({"Distance": "100 km", "Mode": "Road", "Cargo": "bulk"}, "transport_kg_per_t", 100 * 3.24 * 0.016),
        ({"Distance": 100, "Mode": "train"}, "transport_kg_per_t", 100 * 3.24 * 0.009),
        ({"Distance": 100, "Mode": "OCEAN"}, "transport_kg_per_t", 100 * 3.41 * 0.0123),
        ({"Distance": 100, "Mode": "plane"}, "transport_kg_per_t", 100 * 3.88 * 0.267),
    ],
)
def test_other_units(columns, field, value):
    assert terms(read(one(**{"Demand (kg)": 500, "Price": 2}, **columns)), field) == [pytest.approx(value)]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Demand (per shift)": 5, "Price": 2}, "cell C1 (“Demand (per shift)”): The unit in this header is not"),
        ({"Demand": 5, "Price (cents/kg)": 2}, "unit in this header is not understood"),
        ({"Demand": 5, "Price": 2, "Capacity (t/month)": 1}, "unit in this header is not understood"),
        ({"Demand": 5, "Price": 2, "Lead time": "3 months"}, "“months” is not a unit that is understood"),
        ({"Demand": 5, "Price": "10-12"}, "This is not a number"),
        ({"Demand (pcs)": 5, "Price per kg": 2}, "The weight of one is not given"),
        ({"Demand (pcs)": 5, "Price": 2, "Emissions (kg CO2e/t)": 9}, "the weight of one is not given"),
        ({"Demand": 5, "Price": Styled(0.1, "0%")}, "Price is not a percentage"),
        ({"Demand": Styled(45000, "yyyy-mm-dd"), "Price": 2}, "is a date, not a number"),
    ],
)
def test_an_unclear_unit_is_a_question(columns, message):
    assert message in errors(one(**columns))[0]


def test_the_buyer_can_choose_a_unit():
    assert terms(read(one(**{"Demand (t)": 5, "Price": 2}), units={("Bids", 3): "per kg"}), "price") == [2000]


def test_no_unit_at_all_is_said():
    assert "assumed to share one" in said(one(Demand=5, Price=2))


@pytest.mark.parametrize(
    "prices",
    [
        ["$ 1,234.50", "$1,100", "2,500", "USD 2400"],
        ["1.234,50 €", "1.100 €", "2.500,- €", 2400],
        ["1\u00a0234,5", "1\u202f100", " 2 500 ", "2.4e3"],
        ["１２３４．５", 1100, 2500, 2400],
        ["1'234.50", "1'100", "+2500", "'2400"],
    ],
)
def test_numbers_as_text(prices):
    assert facts(read(with_column(PRICE, *prices))) == facts(read(CLEAN))


@pytest.mark.parametrize(
    "text", ["1,23,4", "1.2.3", "12 34", "1,234.5.6", "1/2", "2026-03-01", "1.234,5,6", "abc", "1,234,56"]
)
def test_what_is_no_number(text):
    assert split_number(text) is None


def test_an_ambiguous_mark_is_one_question_and_takes_either_answer():
    sheet = with_column(PRICE, "1,234", "1,100", 2500, "2400")
    (question,) = errors(sheet)
    assert "cell D2 (“1,234”): Is this 1234 or 1.234?" in question
    assert terms(read(sheet, decimals={("Bids", 3): "."}), "price")[:2] == [1234, 1100]
    assert terms(read(sheet, decimal=","), "price")[:2] == [1.234, 1.1]


def test_the_decimal_mark_is_decided_for_each_column():
    problem = read(with_column(DAYS, "1,500", "2,5", 7, 7, rows=with_column(PRICE, "1,500", "2.5", 1, 1)))
    assert (terms(problem, "price")[0], terms(problem, "lead_time_days")[0]) == (1500, 1.5)


def test_a_text_file_can_show_the_decimal_mark_but_the_thousands_mark_is_always_asked():
    assert terms(read(text_file(one(Demand=5, Price="1.234"))), "price") == [1.234]
    assumed = said(text_file(one(Demand="5.5", Price="1,234")))
    assert "Is this 1234 or 1.234?" in assumed and "Assumed: 1,234 is 1234." in assumed
    assert "Is this 1234 or 1.234?" in errors(text_file(one(Demand=5, Price="1.234"), ";"))[0]


@pytest.mark.parametrize("shares", [(60, 40), ("60%", "40 %"), (Styled(0.6, "0%"), Styled(0.4, "0.0%")), (0.6, 0.4)])
def test_current_shares(shares):
    steel, resin = read(with_column("Current share (%)", *shares, None, None)).portfolio.families
    assert (dict(steel.current), resin.current) == (pytest.approx({"Acme": 0.6, "Müller": 0.4}), ())


def test_settings_in_the_buyers_spelling():
    settings = [
        ["give", Styled(0.02, "0%")],
        ["Carbon price per kg", "€0,08"],
        ["Carbon cap (kg CO2e)", 5000],
        ["backup weight (kg)", 500],
        ["MAX PRIMARIES", "2"],
    ]
    goals = [["Goal", "Target (% above ideal)"], ["cost", "5%"], ["Lead-time", Styled(0.1, "0%")]]
    problem = read({"Bids": CLEAN, "Settings": [["Setting", "Value"], *settings], "Goals": goals})
    assert (problem.give, problem.carbon.price_per_t, problem.carbon.cap_t, problem.currency) == (0.02, 80, 5, "EUR")
    assert (problem.sourcing.backup_weight_t, problem.sourcing.max_primaries) == (0.5, 2)
    assert [aim.margin for aim in problem.aims] == [0.05, 0.1, 0.1, 0.3]


MIXED = [
    with_column(PRICE, "$1234.50", "€1000", "$2500", "$2400"),
    with_column(PRICE, Styled(1234.5, '"$"#,##0'), Styled(1000, "[$€-407] #,##0"), 2500, 2400),
    with_column("Currency", "USD", "eur", "USD", "USD", rows=with_column(PRICE, 1234.5, 1000, 2500, 2400)),
]


@pytest.mark.parametrize("sheet", MIXED)
def test_mixed_currencies_need_exchange_rates(sheet):
    (refusal,) = errors(sheet)
    assert "cell D3" in refusal and "Currencies are mixed: this amount is in EUR" in refusal
    assert facts(read({"Bids": sheet, "FX": [["Currency", "Rate"], ["EUR", 1.1]]})) == facts(read(CLEAN))


def test_ids_stay_text_and_match_across_sheets():
    offers = [HEADER, ["007", 1, " na ", 5, 1], [Styled(7, "000"), 1, "NONE", 6, 1], [7, 2, "NA", 6, 1]]
    problem = read({"Offers": offers, "Suppliers": [["Supplier", "Country"], ["NA", "NA"], ["None", "na"]]})
    assert [fact[:3] for fact in facts(problem)] == [("007", 1, "NA"), ("007", 1, "None"), ("7", 2, "NA")]
    assert [supplier.country for supplier in problem.portfolio.suppliers] == ["NA", "NA"]


def test_an_offers_own_mode_does_not_keep_the_suppliers_fuel_figures():
    suppliers = [
        ["Supplier", "Mode", "Distance (km)", "Fuel factor (kg CO2e/unit)", "Fuel use (unit/t-km)"],
        ["Acme", "Air", 1000, 3, 0.2],
    ]
    book = {"Suppliers": suppliers, "Offers": [[*HEADER, "Mode"], ROWS[0], [*ROWS[2], "Sea"]]}
    assert terms(read(book), "transport_kg_per_t") == pytest.approx([600, 1000 * 3.41 * 0.0123])


@pytest.mark.parametrize(
    ("header", "unit"),
    [("Cost to deliver to", "units"), ("Price per item", "units"), ("Delivered price (EUR/to)", "t")],
)
def test_an_english_word_at_the_end_of_a_header_is_no_weight(header, unit):
    upload = upload_of(f"Item,Qty,Supplier,{header}\nTape,10,Oak,3\nTape,10,Elm,4")
    assert purchase(upload) == (30, "Oak")
    assert upload.dataset.problem.portfolio.family["Tape"].unit.name == unit


@pytest.mark.parametrize(
    ("header", "cost"),
    [
        ("Price per 100 FOB Leeds", 6),
        ("Gross price per 100 FOB Long Beach (USD)", 6),
        ("Price per 100 FOB Leeds Cents", None),
        ("Price per 100 FOB Bushels", None),
    ],
)
def test_the_place_after_a_delivery_term_is_no_unit(header, cost):
    upload = upload_of(f"Item,Qty,Supplier,{header}\nJam,200,Oak,3")
    assert (upload.dataset and purchase(upload)[0]) == cost
