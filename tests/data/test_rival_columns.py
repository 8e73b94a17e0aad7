"""A supplier has several columns of prices or of lead times. All data are synthetic."""

import pytest

from data.loading import File
from data.reading.layout import Layout
from data.workspaces.intake import Intake
from tests.support.buying import check_one_question, purchase, upload_of
from tests.support.sheets import terms, xlsx


def test_suppliers_with_like_headers_share_one_question_and_nothing_is_assumed():
    """10 hinges and 20 latches. Steel: 10 x 1 + 20 x 2. Finished: 10 x 9 + 20 x 18."""
    sheet = """,,Oak,,Elm,
        Item,Qty,Steel price,Finished price,Steel price,Finished price
        Hinge,10,1,9.5,1.5,9
        Latch,20,2.5,18,2,19"""
    upload = upload_of(sheet)
    assert upload.dataset is None
    assert [x.text for x in upload.questions if not x.assumed] == ["Which column holds the price of Oak and Elm?"]
    assert purchase(upload_of(sheet, price_column_C="C")) == (50, "Elm Oak")
    assert purchase(upload_of(sheet, price_column_C="D")) == (450, "Elm Oak")


def test_a_net_price_is_assumed():
    sheet = """,,Oak,,Elm,
        Item,Qty,Price,Net price,Price,Net price
        Hinge,10,10,9,11,8.5
        Latch,20,20,18,21,19"""
    check_one_question(sheet, "price-column-D", "D", {"D": 10 * 8.5 + 20 * 18, "C": 10 * 10 + 20 * 20})


def test_a_merged_name_claims_all_the_columns_beneath_it():
    """The lead times are all that is plainly repeated, and the last supplier's price stands beyond them."""
    headers = ("Lead time (sample)_{}", "Lead time (series)_{}", "Remark_{}", "Finished price_{}")
    rows = [
        [None, None, "Oak Works", None, None, None, "Elm Forge"],
        ["Item", "Qty", *(header.format(name) for name in ("Oak", "Elm") for header in headers)],
        ["Hinge", 10, 30, 20, "a", 9.5, 31, 21, "b", 9],
        ["Latch", 20, 35, 25, "c", 18, 36, 26, "d", 19],
    ]
    upload = upload_of(xlsx(rows, merged=("C1:F1", "G1:J1")), unit_C="days", unit_G="days")
    bids = {
        (x.name, y.supplier): y.breaks[0].price for x in upload.accepted().problem.portfolio.families for y in x.offers
    }
    assert bids == {
        ("Hinge", "Oak Works"): 9.5,
        ("Hinge", "Elm Forge"): 9,
        ("Latch", "Oak Works"): 18,
        ("Latch", "Elm Forge"): 19,
    }


def test_rounds_above_the_suppliers_are_no_suppliers():
    sheet = """,,Round 1,,Round 2,
        Item,Qty,Oak price,Elm price,Oak price,Elm price
        Hinge,10,10,11,9,8.5
        Latch,20,20,21,18,19"""
    check_one_question(sheet, "price-column-C", None, {"E": 10 * 8.5 + 20 * 18})


TWO_LEAD_TIMES = {
    "lead-time-column": """Item,Qty,Supplier,Price,Sample lead time,Series lead time
        Hinge,10,Oak,9,30,20
        Hinge,10,Elm,8,31,21""",
    "lead-time-column-E": """,,,Oak,,,Elm,,
        Item,Qty,Unit,Price,Sample lead time,Series lead time,Price,Sample lead time,Series lead time
        Hinge,10,pcs,9,30,20,8,31,21""",
}


@pytest.mark.parametrize("question", TWO_LEAD_TIMES)
def test_the_first_lead_time_is_an_assumption(question):
    upload = upload_of(TWO_LEAD_TIMES[question])
    assert {x.id: x.assumed for x in upload.questions}[question] == "E"
    assert sorted(terms(upload.accepted().problem, "lead_time_days")) == [30, 31]
    answered = upload_of(TWO_LEAD_TIMES[question], **{question: "F"})
    assert sorted(terms(answered.accepted().problem, "lead_time_days")) == [20, 21]


def beside_two_bids(header):
    return f"Item,Qty,{header},Oak_Unit_Price,Elm_Unit_Price\nPost,10,4,5,6\nWire,2,7,9,8"


@pytest.mark.parametrize("header", ["Eng_Unit_Price", "Eng. Est. Unit Price", "Engr Unit Price", "OPCC Unit Price"])
def test_an_abbreviated_estimate_is_no_bidder(header):
    assert purchase(upload_of(beside_two_bids(header))) == (10 * 5 + 2 * 8, "Elm Oak")


@pytest.mark.parametrize("header", ["Owner_Unit_Price", "Market_Unit_Price"])
def test_a_price_under_a_name_that_is_no_firms_never_wins_unasked(header):
    check_one_question(beside_two_bids(header), "bidder-C", None, {"ignore": 66, "supplier": 54})


@pytest.mark.parametrize(
    "pair", ["Plant,Haul", "Picked up,Delivered", "Origin,Destination", "Parts,Labor", "2021,2022", "Plant,Delivery"]
)
def test_two_unknown_headers_over_each_bidders_money_need_an_answer(pair):
    content = f""",,Oak Paving,,Elm Roads,
        Item,Qty,{pair},{pair}
        Grit,100,$70.50,$7,$72,$5
        Sand,20,$90,$7,$95.50,$6"""
    costs = {"C": 7050 + 1800, "D": 500 + 120, "all": 100 * (72 + 5) + 20 * (90 + 7)}
    check_one_question(content, "price-column-C", None, costs)


@pytest.mark.parametrize("above", ["Round 1,,Round 2", "Price,,Lead time (days)"])
def test_bidders_under_two_headings_stay_the_bidders(above):
    upload = upload_of(f",,{above},\nItem,Qty,Oak,Elm,Oak,Elm\nGrit,100,7,8,6,9\nSand,20,9,8,7,6")
    assert "suppliers Oak and Elm" in upload.notes[0]


def test_prices_for_one_site_and_for_four_are_not_two_suppliers():
    content = "Item,Qty,Cost for 1 delivery site,Cost for four delivery sites\nPost,10,5,6\nWire,2,7,9"
    assert purchase(upload_of((("Oak.csv", content),), price_column="D")) == (60 + 18, "Oak")


def test_a_cost_with_delivery_is_no_lead_time():
    content = "Item,Qty,Supplier,Price,Cost with delivery\nPost,10,Oak,5,9\nPost,10,Elm,6,7"
    check_one_question(content, "column-E", "ignore", {"ignore": 50, "price": 70})


def test_kinds_of_price_are_not_suppliers_without_a_word():
    content = ",,Off invoice,Fee for service\nItem,Qty,Price,Price\nPost,10,5,6\nWire,2,9,7"
    check_one_question(content, "price-names", "supplier", {"supplier": 50 + 14})


def test_the_other_questions_name_the_price_that_an_answer_has_chosen():
    sheet = "Item,Qty,Supplier,Price,Fee collected,Fee delivered\nTape,10,Oak,3,2,4\nTape,10,Elm,4,3,5"
    upload = upload_of(sheet, column_F="price")
    assert purchase(upload) == (40, "Oak")
    assert "The price is read from column F (“Fee delivered”)." in upload.assumptions[0]


def test_a_remark_after_a_bidders_price_header_does_not_hide_the_bidder():
    upload = upload_of(
        [["Item", "Qty", "Oak price (large tray)", "Elm price (small tray)"], ["Pie", 10, 4, 3], ["Tart", 10, 5, 6]]
    )
    assert purchase(upload) == (80, "Elm Oak")
    assert "large tray" in upload.assumptions[0]


def test_prices_for_so_many_locations_are_not_suppliers():
    header = ["Item", "Qty", "Cost to deliver to one location", "Cost to deliver to six locations"]
    upload = upload_of([header, ["Pie", 10, 4, 5], ["Tart", 10, 5, 6]], price_column="D")
    assert purchase(upload) == (110, "Bids")


def test_a_second_price_with_a_few_words_in_it_is_no_column_of_remarks():
    sheet = "Item,Qty,Supplier,Price,Delivery site cost\nPie,10,Oak,4,5\nPie,10,Elm,5,on hold\nPie,10,Ash,6,7"
    assert "remarks-bids" not in [question.id for question in upload_of(sheet).questions]


@pytest.mark.parametrize("name", ["Elm/Ash", "Case Foods"])
def test_a_name_that_shares_a_word_with_a_header_gets_no_question_of_its_own(name):
    sheet = f""",,Oak,,{name},
        Item,Qty,Unit price,Price per case,Unit price,Price per case
        Bun,10,1,12,2,20
        Roll,10,3,30,2,26"""
    asked = [x.text for x in upload_of(sheet).questions if x.id.startswith("price-column")]
    assert asked == [f"Which column holds the price of Oak and {name}?"]


def test_a_long_header_is_quoted_whole_or_shown_to_be_cut():
    long = "Price for delivery to any of the four sites, with all fees and before tax"
    header = ["Item", "Qty", "Supplier", "Final landed price to the buyer (less tax)", long]
    question = upload_of([header, ["Pie", 10, "Oak", 4, 5], ["Tart", 10, "Oak", 5, 6]]).questions[0]
    assert list(question.options.values()) == [
        "Column D (“Final landed price to the buyer (less tax)”)",
        "Column E (“Price for delivery to any of the four sites,… and before tax”)",
    ]


def test_a_net_price_that_most_rows_lack_is_not_assumed():
    """By list price 10 x (4 + 5 + 6). By net price only the pie, at 10 x 3."""
    sheet = "Item,Qty,Supplier,Price,Net price\nPie,10,Oak,4,3\nTart,10,Oak,5,\nBun,10,Oak,6,"
    check_one_question(sheet, "price-column", None, {"D": 150, "E": 30})
    assert "Column E (“Net price”) has a price in only 1 of 3 rows." in upload_of(sheet).questions[0].text


def test_the_only_header_that_speaks_of_a_price_is_not_assumed_where_most_rows_lack_it():
    header = "Item,Qty,Supplier,One site,Final landed price to us"
    question = upload_of(f"{header}\nPie,10,Oak,4.5,3\nTart,10,Oak,5.5,\nBun,10,Oak,6.5,").questions[0]
    assert (question.id, question.assumed) == ("price-column", None)
    assert "has a price in only 1 of 3 rows." in question.text


_TWO_PRICES_WITH_TOTALS = [
    [None, None, "Oak", None, None, None, "Elm"],
    ["Item", "Qty", *["Price", "Total", "Split price", "Total"] * 2],
    ["Pie", 10, 4, 40, 7, 70, 5, 50, 6, 60],
    ["Tart", 20, 3, 60, 4, 80, 2, 40, 5, 100],
]


def test_two_prices_that_each_have_a_total_are_asked_about():
    """Price: 10 x 4 + 20 x 2. Split price: 10 x 6 + 20 x 4. Added up: 10 x 11 + 20 x 7."""
    check_one_question(_TWO_PRICES_WITH_TOTALS, "price-column-C", "C", {"C": 80, "E": 140, "all": 250})


@pytest.mark.parametrize("answer", ["E", "all"])
def test_the_chosen_price_is_not_checked_against_the_others_total(answer):
    assert not upload_of(_TWO_PRICES_WITH_TOTALS, price_column_C=answer).questions


def test_the_total_of_the_price_that_was_not_chosen_is_no_unused_cost():
    names, _, *bids = _TWO_PRICES_WITH_TOTALS
    header = ["Item", "Qty", *["Collected price", "Collected total", "Delivered price", "Delivered total"] * 2]
    upload = upload_of([names, header, *bids], price_column_C="E")
    assert not upload.questions
    assert purchase(upload)[0] == 10 * 6 + 20 * 4


def two_ways(names):
    """Each bidder has a case price and a price for each, delivered and then collected."""
    group = ["Brand", "Delivered price", "Price each", "Collected price", "Price each"]
    return [
        [None, None, *(cell for name in names for cell in (name, *[None] * 4))],
        ["Item", "Qty", *group * 3],
        ["Jam", 10, "a", 20, 2, 18, 1.8, "b", "no bid", None, None, None, "c", 22, 2.2, 17, 1.7],
        ["Tea", 10, "a", 30, 3, 28, 2.8, "b", 25, 2.5, None, None, "c", 32, 3.2, 27, 2.7],
        ["Notes", None, "Net 10 days", *[None] * 4, "Net 20 days", *[None] * 4, "Net 30 days"],
    ]


@pytest.mark.parametrize("merged", [("C1:G1", "H1:L1", "M1:Q1"), ()])
def test_a_header_that_each_bidder_has_twice_does_not_cut_its_group(merged):
    upload = upload_of(xlsx(two_ways(["Oak", "Elm", "Ash"]), merged=merged))
    owners = [column.supplier for column in upload.blocks[0].columns[2:]]
    assert owners == ["Oak"] * 5 + ["Elm"] * 5 + ["Ash"] * 5


def test_the_header_that_is_chosen_for_some_bidders_is_assumed_for_the_others():
    """Elm has no collected prices, so its question is another. By the case: Oak's jam at 20, and Elm's tea at 25."""
    sheet = xlsx(two_ways(["Oak", "Elm", "Ash"]))
    [first] = [x for x in upload_of(sheet).questions if "Oak and Ash" in x.text]
    assert purchase(upload_of(sheet, **{first.id: "D"})) == (10 * 20 + 10 * 25, "Elm Oak")
    assert purchase(upload_of(sheet, **{first.id: "E"})) == (10 * 2 + 10 * 2.5, "Elm Oak")


def test_a_bidder_whose_case_price_is_in_words_is_not_compared_by_its_price_for_each():
    rows = two_ways(["Oak", "Elm", "Ash"])
    rows[3][8] = "25 by the truck, 26 for less"
    [first] = [x for x in upload_of(rows).questions if "Oak and Ash" in x.text]
    upload = upload_of(rows, **{first.id: "D"})
    assert [x.assumed for x in upload.questions if x.text.endswith("the price of Elm?")] == ["I"]


def test_a_column_of_pricing_is_the_price_beside_an_empty_one():
    sheet = ",,Oak,,Elm,\nItem,Qty,Pricing to one site,Price each,Pricing to one site,Price each\nJam,10,20,,22,"
    assert purchase(upload_of(sheet + "\nTea,10,30,,25,")) == (10 * 20 + 10 * 25, "Elm Oak")


@pytest.mark.parametrize("elm", [",,20,", ",,20,2"])
def test_a_bidder_with_nothing_under_the_chosen_header_does_not_compete_by_another(elm):
    """Elm's collected prices are the lowest, but delivered ones are wanted."""
    headers = "Delivered price,Delivered price each,Collected price,Collected price each"
    sheet = f",,Oak,,,,Elm\nItem,Qty,{headers},{headers}\nJam,10,30,3,28,2.8,{elm}\nTea,10,40,4,38,3.8,{elm}"
    [first] = [x for x in upload_of(sheet).questions if x.text.endswith("price of Oak?")]
    upload = upload_of(sheet, **{first.id: "C"})
    assert purchase(upload) == (10 * 30 + 10 * 40, "Oak")
    assert any("2 prices of Elm" in x and "under “Collected price" in x for x in upload.assumptions)


def test_of_two_columns_with_one_header_the_same_one_is_assumed_for_the_others():
    """Elm leaves out its collected case price, so its question is another. Collected, each: Ash, and Elm's tea."""
    rows = two_ways(["Oak", "Elm", "Ash"])
    rows[3][9], rows[3][11] = 1.5, 2.6
    [first] = [x for x in upload_of(rows).questions if "Oak and Ash" in x.text]
    assert purchase(upload_of(rows, **{first.id: "G"})) == (10 * 1.7 + 10 * 2.6, "Ash Elm")


def test_an_answer_about_a_sheet_that_is_left_out_does_not_pass_to_another():
    def sheet(item, one, other):
        return [[None, None, "Oak", None, "Elm"], ["Item", "Qty", *[one, other] * 2], [item, 10, 1, 9, 2, 8]]

    book = xlsx({"Wood": sheet("Post", "Raw price", "Sawn price"), "Tin": sheet("Can", "Bare price", "Lined price")})
    intake = Intake.of([File("Bids.xlsx", book)], []).with_answer("price-column-C", "D")
    assert [x.answer for x in intake.upload.asked if x.id.startswith("price-column")] == ["D", None]
    left = intake.with_layout("Wood", Layout()).upload
    assert left.dataset is None and [x.places[0].sheet for x in left.questions if not x.assumed] == ["Tin"]


@pytest.mark.parametrize("blank", ["", "-"])
def test_a_missing_part_of_prices_that_add_up_is_not_taken_for_nothing(blank):
    """Nobody charges for fitting the mat."""
    sheet = f""",,Oak,,Elm,
        Item,Qty,Material price,Fitting price,Material price,Fitting price
        Door,10,60,{blank},62,20
        Lamp,10,5,1,6,2
        Mat,10,3,,4,"""
    assert [(x.id, x.assumed) for x in upload_of(sheet, price_column_C="all").questions] == [("missing-parts", None)]
    for answer, door in (("nothing", 60), ("leave-out", 82)):
        assert purchase(upload_of(sheet, price_column_C="all", missing_parts=answer))[0] == 10 * (door + 6 + 3)
