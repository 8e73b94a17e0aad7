"""Pack sizes after the reading: whole packs, feedback and later rounds. All data are synthetic."""

import io

import pytest
from openpyxl import load_workbook

from data.export.quoted import part_packs
from data.export.report import report
from data.export.workbook import workbook
from data.files.opening import open_sheets
from data.issues import InputError
from data.rounds import merging, returned
from data.rounds.feedback import feedback_workbook
from data.validation.dataset import validate
from model.solve import solve
from tests.support.buying import check_one_question, purchase, upload_of

CASES = """Item,Qty (cases),Our pack,Supplier,Pack size,Price
    Jam,10,1000,Oak,1000,28
    Jam,10,1000,Elm,500,15.5"""
PIECES = """Item,Qty (pieces),Supplier,Pack size,Price per case
    Mop,130,Oak,12,54
    Mop,130,Elm,24,106
    Mop,130,Ash,1,4.6"""


def elms_price(dataset):
    return dataset.problem.portfolio.family["Jam"].offer("Elm").breaks[0].price


def test_part_packs_are_asked_about():
    """Elm's 130 pieces at 106 / 24, or Oak's 11 whole cases against Elm's 6."""
    upload = upload_of(PIECES, pack_size_D="per-pack")
    assert [(x.id, x.assumed) for x in upload.questions] == [("part-packs", "part")]
    assert purchase(upload) == (pytest.approx(130 * 106 / 24), "Elm")
    assert purchase(upload_of(PIECES, part_packs="whole")) == (11 * 54, "Oak")


def test_packs_that_the_quantity_fills_raise_no_further_question():
    check_one_question(PIECES.replace("130", "120"), "pack-size-D", "per-pack", {"per-pack": 5 * 106})


def test_sizes_that_differ_in_their_count_alone_are_scaled():
    content = "Item,Qty (cases),Our pack,Supplier,Pack,Price\nJam,3,96/4 oz,Oak,96/4 oz,33\nJam,3,96/4 oz,Elm,72/4oz,27"
    assert purchase(upload_of(content)) == (3 * 33, "Oak")
    assert [x.id for x in upload_of(content.replace("72/4oz", "72/6 oz")).questions] == ["unreadable-packs"]


def elms_feedback():
    return load_workbook(io.BytesIO(feedback_workbook(upload_of(CASES).accepted(), "Elm")))


def test_feedback_says_which_pack_its_price_is_for():
    *intro, header, row = elms_feedback().active.values
    assert "scale your new price" in str(intro)
    cells = dict(zip(header, row, strict=True))
    assert (cells["Price is for a pack of"], cells["Your price (USD)"]) == ("1000", 31)


def test_feedback_that_comes_back_for_another_pack_is_refused():
    book = elms_feedback()
    sheet = book.active
    columns = {cell.value: cell.column for cell in sheet[sheet.max_row - 1]}
    sheet.cell(sheet.max_row, columns["Price is for a pack of"]).value = 500
    sheet.cell(sheet.max_row, columns["New price (USD)"]).value = 15
    book.save(saved := io.BytesIO())
    with pytest.raises(InputError, match="for a pack of 1000"):
        returned.new_terms(open_sheets(saved.getvalue(), "back.xlsx"), upload_of(CASES).accepted())


@pytest.mark.parametrize(
    "sheet",
    [
        "Item,Supplier,Pack size,Price\nJam,Elm,500/cs,15",
        "Item,Supplier,Pack size,Price per case\nJam,Elm,250,7.5",
        "Item,Qty (cases),Supplier,Pack size,Price\nJam,10,Elm,500,15",
        "Item,Qty (cases),Our pack,Supplier,Pack size,Price\nJam,10,1000,Elm,500,15",
    ],
)
def test_a_later_round_is_scaled_to_the_same_pack(sheet):
    merged = merging.merge(upload_of(CASES).accepted(), upload_of(sheet), {})
    assert elms_price(validate(merged.tables)) == pytest.approx(30)


def test_a_round_for_cases_of_unknown_size_keeps_its_price_per_case():
    dataset = upload_of("Item,Qty (cases),Supplier,Price\nJam,10,Elm,16").accepted()
    merged = merging.merge(dataset, upload_of("Item,Supplier,Pack size,Price\nJam,Elm,500,15"), {})
    assert elms_price(validate(merged.tables)) == pytest.approx(15)


def test_the_pack_that_is_priced_survives_the_workbook():
    again = upload_of(workbook(upload_of(CASES).accepted().tables))
    assert not again.questions
    merged = merging.merge(again.accepted(), upload_of("Item,Supplier,Pack size,Price\nJam,Elm,500,15"), {})
    assert elms_price(validate(merged.tables)) == pytest.approx(30)


@pytest.mark.parametrize(
    ("header", "oak", "elm", "cost"),
    [
        ("Qty (cases),Our pack", "10,1 kg,Oak,1 kg,20", "10,1 kg,Elm,500 g,11", 10 * 20),
        ("Qty (cases),Our pack", "10,25 kg,Oak,25 kg,20", "10,25 kg,Elm,50 lb,19", 10 * 20),
        ("Qty (l)", "150,Oak,5 l,20", "150,Elm,750 ml,3.3", 30 * 20),
    ],
)
def test_packs_in_different_measures_are_compared_by_their_contents(header, oak, elm, cost):
    """Elm's pack is cheaper, but holds less for the money."""
    upload = upload_of(f"Item,{header},Supplier,Pack size,Price\nSoap,{oak}\nSoap,{elm}")
    assert purchase(upload) == (pytest.approx(cost), "Oak")


def test_packs_in_measures_that_do_not_convert_are_asked_about():
    upload = upload_of("Item,Qty (cases),Supplier,Pack size,Price\nSoap,10,Oak,5 kg,20\nSoap,10,Elm,4 l,19")
    assert not any(x.assumed == "usual-pack" for x in upload.questions)


@pytest.mark.parametrize("freight", ["Freight per case", "Freight"])
@pytest.mark.parametrize(("header", "need"), [("Qty (cases),Our pack", "10,100"), ("Qty (pieces)", "1000")])
def test_freight_for_a_case_is_scaled_with_its_price(header, need, freight):
    """Oak's 10 cases at 28 + 2, against Elm's 20 at 13.50 + 2."""
    bids = f"Jam,{need},Oak,100,28,2\nJam,{need},Elm,50,13.5,2"
    upload = upload_of(f"Item,{header},Supplier,Pack size,Price per case,{freight}\n{bids}")
    assert purchase(upload) == (pytest.approx(280), "Oak")
    assert solve(upload.accepted().problem).best.figures.spent == pytest.approx(300)


def test_freight_per_unit_beside_a_price_per_case_is_for_a_piece():
    upload = upload_of("Item,Qty (pieces),Supplier,Pack size,Price per case,Freight per unit\nJam,1000,Oak,100,28,0.02")
    assert solve(upload.accepted().problem).best.figures.spent == pytest.approx(280 + 20)


def test_a_rebate_for_a_case_is_scaled_with_its_price():
    content = "Item,Qty (cases),Our pack,Supplier,Pack size,Price,Rebate per case\nJam,10,100,Elm,50,15,1"
    assert purchase(upload_of(content, column_G="off-each"))[0] == 20 * 14


@pytest.mark.parametrize(("header", "oaks", "winner"), [("MOQ", 20, "Elm"), ("MOQ", 10, "Oak"), ("Capacity", 9, "Elm")])
def test_limits_in_cases_are_counted_in_pieces_like_the_quantity(header, oaks, winner):
    """The need is 10 of Oak's cases, or 20 of Elm's dearer ones."""
    bids = f"Jam,1000,Oak,100,28,{oaks}\nJam,1000,Elm,50,15,20"
    assert purchase(upload_of(f"Item,Qty (pieces),Supplier,Pack size,Price,{header} (cases)\n{bids}"))[1] == winner


@pytest.mark.parametrize(("today", "is_far"), [(30, True), (0.003, True), (0.5, False)])
def test_a_current_price_for_another_pack_is_warned_of(today, is_far):
    content = f"Item,Qty (pieces),Supplier,Pack size,Price,Current price\nJam,1000,Oak,100,28,{today}"
    said = f"The Current price is far from every bid for Jam ({today}, and bids from 0.28)."
    assert (said in " ".join(upload_of(content).accepted().warnings)) == is_far


@pytest.mark.parametrize("header", ["Price", "Price per case"])
def test_a_round_without_pack_sizes_is_for_each_suppliers_pack_as_last_quoted(header):
    """Elm's case held 500 at first, and then 250. The buyer's holds 1,000."""
    plain_round = upload_of(f"Item,Supplier,{header}\nJam,Elm,14")
    first = upload_of(CASES).accepted()
    merged = merging.merge(first, plain_round, {})
    assert elms_price(validate(merged.tables)) == pytest.approx(28)
    assert "the supplier's pack as quoted before" in merged.guesses[0]
    second = validate(merging.merge(first, upload_of("Item,Supplier,Pack size,Price\nJam,Elm,250,8"), {}).tables)
    assert elms_price(validate(merging.merge(second, plain_round, {}).tables)) == pytest.approx(56)


def test_a_round_by_the_case_reaches_data_that_count_pieces():
    first = upload_of(PIECES.replace("Mop", "Jam")).accepted()
    merged = merging.merge(first, upload_of("Item,Supplier,Price per case\nJam,Elm,96"), {})
    assert elms_price(validate(merged.tables)) == pytest.approx(96 / 24)


def test_a_sheet_without_quantities_is_not_asked_about_part_packs():
    questions = upload_of("Item,Supplier,Pack size,Price\nJam,Elm,500,15").questions
    assert sorted(x.id for x in questions) == ["no-quantity", "pack-size-C"]


@pytest.mark.parametrize(
    ("content", "order"),
    [
        (CASES.replace("15.5", "13.5"), "20 packs of 500 at 13.5"),
        (PIECES.replace("130", "120"), "5 packs of 24 at 106"),
    ],
)
def test_the_report_gives_an_order_in_the_suppliers_own_packs(content, order):
    dataset = upload_of(content).accepted()
    book = load_workbook(io.BytesIO(report(dataset, solve(dataset.problem))))
    for name in ("Result awards", "Result orders by supplier"):
        assert any(order in row for row in book[name].values)


def test_spend_is_not_grouped_by_the_size_of_a_pack():
    lines = (f"Jam {n},10,Oak,{100 * (1 + n % 2)},24,{'Sweet' if n < 4 else 'Sour'}" for n in range(8))
    dataset = upload_of("\n".join(["Item,Qty (cases),Supplier,Pack size,Price,Category", *lines])).accepted()
    assert dataset.groupings == ["Category"]


def after_round(first, sheet):
    merged = merging.merge(first.accepted(), upload_of(sheet), {})
    return solve(validate(merged.tables).problem).best.figures.cost.purchase, merged.notes


@pytest.mark.parametrize(
    ("bid", "cost"),
    [
        ("Elm,10,44", 13 * 44),  # in its old cases of 24, Elm would lose to Oak's 11 * 54
        ("Elm,1,4.4", 130 * 4.4),
        ("Elm,1000,2000", 11 * 54),  # the lowest price for a piece, but a pack costs more than all of Oak's
        ("Ash,100,290", 2 * 290),  # it sold single pieces before
        ("Fir,100,280", 2 * 280),  # a new bidder
    ],
)
def test_whole_packs_follow_a_rounds_new_sizes(bid, cost):
    sheet = f"Item,Qty (pieces),Supplier,Pack size,Price per case\nMop,130,Oak,12,54\nMop,130,{bid}"
    assert after_round(upload_of(PIECES, part_packs="whole"), sheet)[0] == pytest.approx(cost)


def test_a_round_names_a_new_pack_and_keeps_a_multiple_of_another_kind():
    first = upload_of(
        "Item,Qty (pieces),Supplier,Pack size,Price per case,Order multiple (pieces)\nMop,130,Elm,24,96,240"
    )
    cost, notes = after_round(first, "Item,Qty (pieces),Supplier,Pack size,Price per case\nMop,130,Elm,10,30")
    assert cost == pytest.approx(240 * 3)
    assert notes == ["The pack size changes, so check any minimum order: Elm on Mop (24 to 10)."]


@pytest.mark.parametrize(
    "sheet",
    [
        ",Oak,,Elm,\nItem,Pack size,Price,Pack size,Price\nMop,10,50,10,40",
        "Item,Qty (cases),Supplier,Pack size,Price\nMop,13,Elm,10,40",
        "Item,Supplier,Pack size,Price per piece\nMop,Elm,10,4",
    ],
)
def test_a_rounds_packs_reach_data_that_count_pieces_in_any_layout(sheet):
    assert after_round(upload_of(PIECES, part_packs="whole"), sheet)[0] == pytest.approx(13 * 40)


def test_a_rounds_bags_are_counted_in_the_datas_unit_of_weight():
    first = upload_of("Item,Qty (t),Supplier,Pack size,Price\nSalt,1.01,Elm,50 kg,19", part_packs="whole")
    cost, _ = after_round(first, "Item,Qty (kg),Supplier,Pack size,Price\nSalt,1010,Elm,20 kg,7")
    assert cost == pytest.approx(51 * 7)


def test_an_order_for_part_of_a_pack_is_warned_of_after_a_round():
    """The need of 120 fills the first packs, so nothing was asked. Then Elm offers 1,000 for 2,000."""
    first = upload_of(PIECES.replace("130", "120")).accepted()
    assert part_packs(first, solve(first.problem).best) == ""
    merged = merging.merge(first, upload_of("Item,Supplier,Pack size,Price\nMop,Elm,1000,2000"), {})
    dataset = validate(merged.tables)
    result = solve(dataset.problem)
    warning = part_packs(dataset, result.best)
    assert f"Mop from Elm: 0.12 packs of 1000 at 2,000. Whole packs would cost USD {2000 - 120 * 2:,} more" in warning
    assert any(warning in row for row in load_workbook(io.BytesIO(report(dataset, result))).worksheets[0].values)


def test_sizes_that_played_no_part_play_none_after_two_rounds():
    sheet = ",,Oak,,Elm,\nItem,Qty,Pack size,Price,Pack size,Price\nJam,5,24,50,24,{}\nTea,5,1,50,1,60"
    dataset = upload_of(sheet.format(48)).accepted()
    for price in (47, 46):
        merged = merging.merge(dataset, upload_of(sheet.format(price)), {})
        dataset = validate(merged.tables)
        assert (elms_price(dataset), merged.notes, merged.guesses) == (price, [], [])


def test_a_downloaded_workbook_is_not_scaled_again_as_a_round():
    first = upload_of(CASES).accepted()
    merged = merging.merge(first, upload_of(workbook(first.tables)), {})
    assert elms_price(validate(merged.tables)) == pytest.approx(2 * 15.5)
