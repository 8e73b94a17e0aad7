"""Pack sizes beside a quantity that counts packs. All data are synthetic."""

import pytest

from data import fields as f
from data.reading.priced_packs import quoted_in, size_in
from tests.support.buying import check_one_question, purchase, upload_of


def matrix(oak, elm):
    return f",,Oak,,Elm,\nItem,Usage (cases),Pack size,Price,Pack size,Price\nJam,10,{oak},{elm}\nTea,5,50,8,50,9"


def test_cases_are_bought_at_the_price_of_a_case():
    costs = {"per-unit": 10 * 24 + 5 * 8, "per-pack": 10 * 0.24 + 5 * 0.16}
    check_one_question(matrix("100,24", "100,26"), "pack-size-C", "per-unit", costs)


def test_cases_of_different_sizes_are_compared_for_the_same_contents():
    costs = {"usual-pack": 10 * 40 / 2 + 5 * 8, "per-unit": 10 * 24 + 5 * 8}
    check_one_question(matrix("100,24", "200,40"), "pack-size-C", "usual-pack", costs)


def test_totals_that_ignore_the_sizes_of_the_cases_do_not_settle_it():
    content = "Item,Qty,Unit,Supplier,Pack size,Price,Total\nJam,10,case,Oak,100,24,240\nJam,10,case,Elm,200,40,400"
    check_one_question(content, "pack-size-E", "per-unit", {"per-unit": 240, "usual-pack": 200})


@pytest.mark.parametrize(("quantity", "cost"), [("Qty (cases)", 10 * 24), ("Qty", 10 * 0.24)])
def test_a_price_beside_that_of_the_whole_case_is_for_one_piece(quantity, cost):
    content = f"Item,{quantity},Supplier,Pack size,Carton,Price\nJam,10,Oak,100,24,0.24\nJam,10,Elm,100,26,0.26"
    assert purchase(upload_of(content)) == (pytest.approx(cost), "Oak")


def test_a_pack_that_all_bidders_share_leaves_the_quantities_as_they_are():
    content = "Pack,Item,Usage,Oak,Elm\n4,Jam,40,24,26\n10,Tea,5,9,8"
    costs = {"per-unit": 40 * 24 + 5 * 8, "per-pack": 40 * 6 + 5 * 0.8, "per-piece": 40 * 96 + 5 * 80}
    check_one_question(content, "pack-size-A", "per-unit", costs)
    assert upload_of(content).questions[0].options.keys() == costs.keys()


def test_a_pack_size_that_plays_no_part_need_not_be_a_number():
    upload = upload_of("Pack,Item,Usage,Oak,Elm\n4,Jam,40,24,26\nTBD,Tea,5,9,8")
    assert [x.id for x in upload.questions] == ["pack-size-A"]
    assert purchase(upload)[0] == 40 * 24 + 5 * 8


def test_a_pack_size_that_is_needed_and_cannot_be_read_is_asked_about_as_such():
    content = "Item,Qty,Supplier,Pack size,Price\nPen,60,Oak,1,1\nPen,60,Elm,12,9\nPen,60,Ash,6/1 LB,0.5"
    assert upload_of(content).questions[0].text.startswith("The pack size of 1 bid is no plain number, such as “6/1")
    assert purchase(upload_of(content, unreadable_packs="as-is")) == (30, "Ash")
    assert purchase(upload_of(content, unreadable_packs="leave-out")) == (45, "Elm")


def test_lines_of_one_name_are_told_apart_by_their_packs():
    upload = upload_of("Item,Pack size,Usage,Oak,Elm\nKale,5 lb bag,50,12,10\nKale,Case of 4,50,43,41")
    assert list(upload.accepted().problem.portfolio.family) == ["Kale (5 lb bag)", "Kale (Case of 4)"]


def test_a_question_that_counts_one_sheets_bids_says_that_it_covers_more():
    def sheet(*items):
        return [["Item", "Pack size", "Qty", "Oak", "Elm"], *([item, "6/1 LB", 5, 3, 4] for item in items)]

    upload = upload_of({"Dry": sheet("Salt", "Rice"), "Cold": sheet("Jam", "Ham", "Cod")})
    question = next(x for x in upload.questions if x.id == "unreadable-packs")
    assert question.text.startswith("The pack size of 4 bids")
    assert question.text.endswith("The answer holds for 10 places on 2 sheets.")


def test_a_pack_of_one_is_scaled_like_any_other():
    check_one_question(matrix("1,3", "10,24"), "pack-size-C", "usual-pack", {"usual-pack": 10 * 24 / 10 + 5 * 8})


def test_another_pack_in_a_suppliers_own_words_is_quoted():
    content = """,,,Oak,,Elm,
        Item,UOM,Usage,Brand,Price,Brand,Price
        Cap,1200/cs,6,Acorn 120/BOX,8,Cone,70
        Mitt,500/cs,2,Acorn 500/CS,9,Cone,10"""
    check_one_question(content, "other-packs", "as-is", {"as-is": 6 * 8 + 18, "leave-out": 6 * 70 + 18})
    assert "“120/BOX” for “1200/cs” (Oak)." in upload_of(content).questions[0].text


@pytest.mark.parametrize(
    ("asked", "quoted", "differs"),
    [
        ("PAQUETE X 2000 UN", "1650 UNIDADES", True),
        ("box of 100", "80 ct", True),
        ("paquete x 2.000", "Caja por 2000 unidades", False),
        ("box of 100", "bag of 5 kg", False),
        ("20/4 oz", "Acorn (40/cs)", True),
        ("[Case = 20 each]", "Acorn 40/4oz", True),
        ("(12/cs)", "Acorn 30 pack", True),
        ("6/#10", "12 x 400 g", True),
        ("20/4 oz", "Acorn 20-pk", False),
        ("1/2 gal", "9/cs", False),
        ("72/3 oz", "Acorn 2 ct", False),
        ("72/3 oz", "Acorn 20417/18G", False),
        ("case = 5 lb", "9/cs", False),
    ],
)
def test_a_pack_is_noticed_however_it_is_worded(asked, quoted, differs):
    content = f",,Oak,,Elm,\nItem,Qty,Brand,Price,Brand,Price\nWipes {asked},6,{quoted},8,Cone,9\nMitt,2,Acorn,9,Cone,8"
    assert [x.id for x in upload_of(content).questions] == ["other-packs"] * differs


def test_a_scaled_price_keeps_the_pack_that_was_quoted():
    upload = upload_of(matrix("100,24", "200,40"), pack_size_C="usual-pack")
    assert any("are not as quoted" in note for note in upload.notes)
    tables = upload.accepted().tables
    assert [size_in(row).amount for row in tables[f.FAMILIES]] == [100, 50]
    scaled = [
        (row.get(f.SUPPLIER), row.get(f.PRICE), size.amount) for row in tables[f.OFFERS] if (size := quoted_in(row))
    ]
    assert scaled == [("Elm", 20, 200)]


@pytest.mark.parametrize(("elms_total", "assumed"), [(3600, "total"), (300, "price")])
def test_totals_that_all_hold_an_unstated_pack_size_count(elms_total, assumed):
    """Milk comes in packs of 12. One bidder's total alone may be a slip."""
    sheet = f"""Item,Qty,Supplier,Price,Total
        Milk,100,Oak,2,2400
        Milk,100,Elm,3,{elms_total}
        Eggs,10,Oak,5,50
        Eggs,10,Elm,6,60"""
    check_one_question(sheet, "totals-differ", assumed, {"price": 250, "total": 50 + min(2400, elms_total)})


def test_a_list_of_cases_does_not_divide_the_few_prices_with_a_plain_size():
    sheet = """Item,Pack size,Qty,Supplier,Price
        Beans,6/1 LB,10,Oak,20
        Juice,24/8 oz,10,Oak,30
        Cups,100 ct,10,Oak,40"""
    assert purchase(upload_of(sheet)) == (900, "Oak")


@pytest.mark.parametrize(("quantity", "cost"), [("Qty (cases)", 10 * 24), ("Qty", 10 * 0.24)])
def test_a_quantity_on_another_sheet_may_count_cases_too(quantity, cost):
    bids = [["Item", "Supplier", "Pack size", "Carton", "Price"], ["Jam", "Oak", 100, 24, 0.24]]
    sheets = {"Bids": [*bids, ["Jam", "Elm", 100, 26, 0.26]], "Usage": [["Item", quantity], ["Jam", 10]]}
    assert purchase(upload_of(sheets)) == (pytest.approx(cost), "Oak")


@pytest.mark.parametrize(
    ("quantity", "header", "price", "reading"),
    [
        ("Qty (cases),10", "Price per piece", "0.24", "per-piece"),
        ("Qty (cases),10", "Price", "0.24/piece", "per-piece"),
        ("Qty (cases),10", "Price,Price unit", "0.24,each", "per-piece"),
        ("Qty (pieces),1000", "Price per case", "24", "per-pack"),
    ],
)
def test_a_price_that_the_pack_size_converts_is_not_converted_again(quantity, header, price, reading):
    """10 cases of 100, at 0.24 a piece."""
    counted, amount = quantity.split(",")
    content = f"Item,{counted},Supplier,Pack size,{header}\nJam,{amount},Oak,100,{price}"
    upload = upload_of(content, pack_size_D=reading)
    assert not upload.questions
    assert purchase(upload) == (pytest.approx(240), "Oak")


def test_a_price_per_piece_without_a_pack_size_still_waits_for_its_conversion():
    content = "Item,Qty (cases),Supplier,Pack size,Price per piece\nJam,10,Oak,100,0.24\nTea,10,Oak,,0.5"
    assert [x.id for x in upload_of(content, pack_size_D="per-piece").questions] == ["units-differ"]


def test_a_count_of_pieces_in_a_case_does_not_convert_its_price_to_a_weight():
    content = "Item,Qty (kg),Supplier,Pack size,Price per case\nJam,10,Oak,12,24"
    assert [x.id for x in upload_of(content, pack_size_D="per-pack").questions] == ["units-differ"]


def worded(header, unit_header, amount, unit, place):
    """The headers and the cells of an amount that names its unit in one of three places."""
    return {
        "header": ([f"{header} per {unit}" if header == "Price" else f"{header} ({unit}s)"], [amount]),
        "column": ([header, unit_header], [amount, unit]),
        "cell": ([header], [f"{amount}/{unit}" if header == "Price" else f"{amount} {unit}s"]),
    }[place]


@pytest.mark.parametrize("own_sheet", [False, True])
@pytest.mark.parametrize("place", ["header", "column", "cell"])
@pytest.mark.parametrize("quantity", [(10, "case"), (1000, "piece")])
@pytest.mark.parametrize("price", [(24, "case"), (0.24, "piece")])
def test_what_the_sheet_says_of_price_and_quantity_is_assumed(price, quantity, place, own_sheet):
    """10 cases of 100, at 0.24 a piece."""
    price_headers, prices = worded("Price", "Price unit", *price, place)
    quantity_headers, quantities = worded("Quantity", "Unit", *quantity, place)
    bids = [["Item", "Supplier", "Pack size", *price_headers], ["Jam", "Oak", 100, *prices]]
    need = [["Item", *quantity_headers], ["Jam", *quantities]]
    together = [bid + more[1:] for bid, more in zip(bids, need, strict=True)]
    upload = upload_of({"Bids": bids, "Need": need} if own_sheet else together)
    assert [x.id for x in upload.questions] == ["pack-size-C"]
    assert purchase(upload) == (pytest.approx(240), "Oak")


def test_a_price_per_kilogram_is_not_divided_by_the_pack_size():
    assert purchase(upload_of("Item,Qty (kg),Supplier,Pack size,Price per kg\nJam,10,Oak,12,3")) == (30, "Oak")


def test_where_some_items_are_counted_in_cases_each_price_is_for_its_rows_unit():
    content = "Item,Qty,Unit,Supplier,Pack size,Price\nJam,10,case,Oak,100,24\nTea,5,each,Oak,20,2"
    assert purchase(upload_of(content)) == (10 * 24 + 5 * 2, "Oak")
    assert upload_of(content.replace(",Price", ",Price per piece")).dataset is None


def test_a_conversion_says_that_it_holds_for_several_items():
    content = "Item,Qty (cases),Supplier,Price per piece\nJam,10,Oak,0.24\nJam,10,Elm,0.3\nTea,10,Oak,0.5"
    (question,) = upload_of(content, units_differ="convert").questions
    assert question.text.startswith("How many cases is one piece? The answer holds for all 2 items.")


def test_terms_of_delivery_in_a_header_do_not_hide_that_the_price_is_for_a_case():
    """10 cases of 100, at 24 a case."""
    header = "Item,Qty (pieces),Supplier,Price per case FOB destination"
    assert [x.id for x in upload_of(f"{header}\nJam,1000,Oak,24").questions] == ["units-differ"]
    assert purchase(upload_of(f"{header},Pack size\nJam,1000,Oak,24,100")) == (240, "Oak")


@pytest.mark.parametrize("elms_unit", ["ea", "carton"])
def test_totals_that_hold_a_pack_size_count_for_both_bidders_whatever_they_call_the_unit(elms_unit):
    """Milk comes in packs of 15, and is priced by the carton."""
    sheet = f""",,Oak,,,Elm,,
        Item,Qty,Price,Unit,Total,Price,Unit,Total
        Milk,100,2,unit,3000,3,{elms_unit},4500
        Eggs,10,5,case,50,6,cs,60
        Jam,10,4,case,40,7,cs,70
        Tea,10,1,case,10,2,cs,20
        Oil,10,1,case,10,2,cs,20"""
    check_one_question(sheet, "totals-differ", "total", {"total": 3000 + 50 + 40 + 10 + 10})


def test_a_count_per_case_has_no_decimals():
    content = [["Item", "Qty (pieces)", "Supplier", "Pack size", "Price"], ["Jam", 2000, "Oak", "1,000/CS", 24]]
    check_one_question(content, "pack-size-D", "per-pack", {"per-pack": 48})


@pytest.mark.parametrize(("total", "agrees"), [(48 + 18, True), (18, True), (60, False)])
def test_a_bid_that_is_left_out_does_not_make_the_sums_disagree(total, agrees):
    content = f""",,,Oak,,,Elm,,
        Item,UOM,Usage,Brand,Price,Total,Brand,Price,Total
        Cap,1200/cs,6,Acorn 120/BOX,8,48,Cone,70,420
        Mitt,500/cs,2,Acorn 500/CS,9,18,Cone,10,20
        Total,,,,,{total},,,440"""
    (proof,) = upload_of(content, other_packs="leave-out").proofs
    assert proof.holds is agrees
    assert ("all its lines come to 66.00" in proof.text) is not agrees


@pytest.mark.parametrize("header", ["Pack price", "Case Price", "Box price (EUR)"])
def test_a_pack_price_is_a_price_per_pack(header):
    content = f""",,,Oak,,Elm,
        Item,Qty,Unit,Pack size,{header},Pack size,{header}
        Swab,600,each,100,6,200,11
        Mask,400,each,100,9,50,5"""
    check_one_question(content, "pack-size-D", "per-pack", {"per-pack": 3 * 11 + 4 * 9})


def test_what_is_likely_of_one_sheet_is_not_assumed_of_another():
    def sheet(item, price, amount):
        return [["Item", "Qty (cases)", "Supplier", "Pack size", price], [item, 10, "Oak", 100, amount]]

    upload = upload_of({"Dry": sheet("Salt", "Price per piece", 0.2), "Cold": sheet("Jam", "Price", 30)})
    assert [x.assumed for x in upload.questions] == ["per-piece", "per-unit"]
    assert purchase(upload) == (10 * 100 * 0.2 + 10 * 30, "Oak")
    alike = upload_of({"Dry": sheet("Salt", "Price", 20), "Cold": sheet("Jam", "Price", 30)})
    assert [x.id for x in alike.questions] == ["pack-size-D"]


def test_an_assumption_about_every_price_is_told_first():
    upload = upload_of("Item,Qty,Supplier,Pack size,Price,Notes\nJam,200,Oak,100,30,only in May")
    assert upload.questions[0].id.startswith("remarks")
    assert upload.assumptions[0].startswith("There is a pack size")
