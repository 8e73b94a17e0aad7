"""Remarks, stock and the buyer's own lowest price, in columns beside the bids. All data are synthetic.

The lowest bids are 10 x 4 (Elm) and 20 x 2 (Oak), which is 80. With Oak's 5 for the posts it is 90.
"""

import pytest

from data import fields as f
from model.solve import solve
from tests.support.buying import check_one_question, purchase, upload_of


def in_a_list(header, oak, elm):
    return f"""Item,Qty,Supplier,Price,{header}
        Post,10,Oak,5,{oak}
        Post,10,Elm,4,{elm}
        Wire,20,Oak,2,{oak}
        Wire,20,Elm,3,{oak}"""


def in_a_matrix(header, oak, elm):
    return f""",,Oak,,Elm,
        Item,Qty,Price,{header},Price,{header}
        Post,10,5,{oak},4,{elm}
        Wire,20,2,{oak},3,{oak}"""


both_layouts = pytest.mark.parametrize("sheet", [in_a_list, in_a_matrix])


@both_layouts
def test_a_bid_that_is_marked_as_withdrawn_is_left_out(sheet):
    content = sheet("Remarks", "", "Quote withdrawn")
    check_one_question(content, "marked-bids", "leave-out", {"leave-out": 90, "keep": 80})


@both_layouts
@pytest.mark.parametrize(("remark", "answer"), [("Not zinc", "notzinc"), ("Until withdrawn", "untilwithdrawn")])
def test_any_other_remark_is_quoted(sheet, remark, answer):
    content = sheet("Notes", "ok", remark)
    check_one_question(content, "remarks-bids", "keep", {"keep": 80, f"without-{answer}": 90})
    assert f"“{remark}” (Elm)" in upload_of(content).questions[0].text


@both_layouts
def test_a_stock_below_the_need_may_be_the_capacity(sheet):
    upload = upload_of(sheet("In stock", 500, 6))
    (question,) = upload.questions
    assert (question.id[:5], question.assumed, len(question.places)) == ("stock", "ignore", 1)
    assert purchase(upload)[0] == 80
    assert purchase(upload_of(sheet("In stock", 500, 6), **{question.id: "capacity"}))[0] == 90


@both_layouts
def test_enough_stock_needs_no_question(sheet):
    assert not upload_of(sheet("In stock", 500, 60)).questions


def test_the_buyers_own_stock_is_no_suppliers():
    assert not upload_of(in_a_list("In stock", 3, 3)).questions


def test_the_suppliers_unused_columns_are_named():
    assert any("the suppliers' “Finish”" in note for note in upload_of(in_a_matrix("Finish", "raw", "zinc")).notes)


def beside_the_lowest(name, post=4):
    return f""",,{name},,Oak,,Elm,
        Item,Qty,Price,Total,Price,Total,Price,Total
        Post,10,{post},{10 * post},5,50,4,40
        Wire,20,2,40,2,40,3,60
        Total,,,{10 * post + 40},,90,,100"""


def test_a_column_that_repeats_the_lowest_bid_is_no_bidder():
    check_one_question(beside_the_lowest("Overview"), "lowest-C", "ignore", {"ignore": 80, "supplier": 80})
    assert purchase(upload_of(beside_the_lowest("Overview"))) == (80, "Elm Oak")


@pytest.mark.parametrize(("name", "post"), [("Ash Ltd", 4), ("Ash", 3.5)])
def test_a_firm_or_a_lower_bid_is_a_bidder(name, post):
    upload = upload_of(beside_the_lowest(name, post))
    assert not upload.questions
    assert len(upload.accepted().problem.portfolio.suppliers) == 3


def test_a_discount_beside_a_bare_total_may_be_in_it_already():
    content = "Item,Qty,Supplier,Total,Discount %\nPost,10,Oak,50,50\nPost,10,Elm,40,0"
    check_one_question(content, "discount-E", "percent", {"percent": 25, "in-price": 40})


def test_a_missing_backup_is_put_down_to_a_minimum_order_where_there_is_another_bid():
    problem = upload_of("Item,Qty,Supplier,Price,MOQ\nPost,10,Oak,5,0\nPost,10,Elm,4,50").accepted().problem
    (warning,) = solve(problem).warnings
    assert "Post gets none. There are other bids, but a minimum order" in warning


@both_layouts
@pytest.mark.parametrize(
    ("header", "oak", "elm"),
    [
        ("Incoterm", "DDP", "EXW"),
        ("Meets spec", "Yes", "No"),
        ("Availability", "In stock", "Out of stock"),
        ("Meets spec", "", "No"),
        ("Billing", "", "per month"),
    ],
)
def test_a_condition_that_differs_between_bids_is_quoted(sheet, header, oak, elm):
    (question,) = upload_of(sheet(header, oak, elm)).questions
    assert f"bids: “{header}: {elm}” (Elm). " in question.text
    _, without = question.options
    assert purchase(upload_of(sheet(header, oak, elm), remarks_bids=without))[0] == 90
    assert not upload_of(sheet(header, elm, elm)).questions


def test_bids_in_different_sizes_may_be_for_different_items():
    content = in_a_list("Length", "2 m", "1 m")
    check_one_question(content, "size-E", "one", {"one": 80, "separate": 50 + 40 + 40})


SIZES = """Item,Qty,Supplier,Price,Description
    Post,1,Oak,5,short
    Post,1,Oak,7,long
    Post,1,Elm,6,medium
    Rail,1,Oak,2,short
    Rail,1,Elm,3,long
    Stay,1,Elm,1,short"""


def test_a_description_that_a_supplier_gives_to_two_items_does_not_name_the_item():
    upload = upload_of(SIZES, repeated_bids="lowest")
    assert list(upload.accepted().problem.portfolio.family) == ["Post", "Rail", "Stay"]


def test_buying_for_each_description_holds_for_every_item():
    assert purchase(upload_of(SIZES, descriptions="separate"))[0] == 5 + 7 + 6 + 2 + 3 + 1


@pytest.mark.parametrize(("oak", "elm", "cost"), [(1.25, 1, 10 * 4 + 20 * 1.6), (25, 1, 10 * 4 / 1.01 + 20 * 1.6)])
def test_a_tax_may_be_written_as_a_factor(oak, elm, cost):
    assert purchase(upload_of(in_a_list("VAT", oak, elm), tax_E="included"))[0] == pytest.approx(cost)


@pytest.mark.parametrize(("answers", "bought"), [({}, (50, "Oak")), ({"larger_runs": "holds"}, (20, "Elm"))])
def test_a_price_for_a_larger_run_may_not_hold_for_less(answers, bought):
    content = "Item,Qty,Supplier,Price\nPost,10,Oak,5\nPost,500,Elm,2"
    assert purchase(upload_of(content, quantities_differ="smallest", **answers)) == bought


def test_a_suppliers_own_quantity_in_a_matrix_is_asked_about_where_it_differs():
    content = ",,Oak,,Elm,\nItem,Need,Qty,Price,Qty,Price\nPost,10,10,5,20,4\nWire,10,10,3,10,2"
    check_one_question(content, "own-quantity-C", "ignore", {"ignore": 40 + 20, "minimum": 50 + 20})
    assert not upload_of(content.replace(",20,", ",10,")).questions


def test_a_quantity_offered_in_a_matrix_is_the_most_that_the_supplier_delivers():
    content = """,,Oak,,,Elm,,
        Item,Qty,Price,Qty offered,Total,Price,Qty offered,Total
        Post,10,5,10,50,4,3,12
        Wire,10,3,10,30,2,10,20"""
    assert [(x.id, x.assumed) for x in upload_of(content).questions] == [("own-quantity-D", "capacity")]
    assert purchase(upload_of(content))[0] == 50 + 20


@both_layouts
@pytest.mark.parametrize("words", ["No bid", "LAMENTAMOS NO COTIZAR", "Not quoted"])
def test_a_price_beside_words_that_decline_to_bid_does_not_win(sheet, words):
    check_one_question(sheet("Brand", "Acorn", words), "marked-bids", "leave-out", {"leave-out": 90})


def test_a_suppliers_own_part_number_is_not_reported_as_the_items():
    content = """,,,Oak,Oak,Oak,Elm,Elm
        Part name,Qty,Shelf,Stock ref,Maker,Price,Maker,Price
        Post,10,A,OK-1,Acorn,5,Cone,4
        Wire,10,B,OK-2,Acorn,3,Cone,2"""
    tables = upload_of(content).accepted().tables
    assert list(tables.own_columns(f.FAMILIES).values()) == ["Shelf"]


@both_layouts
def test_no_bid_for_another_charge_leaves_the_price_standing(sheet):
    assert "marked-bids" not in [x.id for x in upload_of(sheet("Installation cost", "", "No bid")).questions]


def test_the_question_about_a_size_names_the_lines_on_which_it_differs():
    sheet = """,,Oak,,Elm,
        Item,Qty,Serving size,Price,Serving size,Price
        Bun,10,1,3,1,4
        Pouch,10,2,4,1,3
        Roll,10,2,5,,"""
    assert "1 line differ in “Serving size”: row 4 has “2” and “1”." in upload_of(sheet).assumptions[0]


def test_sizes_that_differ_between_the_bidders_of_a_matrix_are_quoted():
    upload = upload_of(""",,Oak,,Elm,
        Item,Qty,Item size,Price,Item size,Price
        Milk,10,200 ml,5,6.75 oz,6
        Juice,10,4 oz,5,6 oz,6
        Jam,10,9 GM,5,9g,6
        Tea,10,2 oz,5,3 oz,""")
    [assumption] = upload.assumptions
    assert "2 lines differ in “Item size”: row 4 has “4 oz” and “6 oz”" in assumption


def test_a_size_beside_a_pack_size_is_asked_about_once():
    headers = "Serving size,Pack size,Price"
    upload = upload_of(f",,Oak,,,Elm\nItem,Qty (cases),{headers},{headers}\nBun,10,1,50,3,2,50,4\nPie,5,2,9,3,2,9,4")
    assert [x.id for x in upload.questions] == ["sizes-C", "pack-size-D"]
