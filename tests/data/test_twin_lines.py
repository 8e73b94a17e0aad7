"""Two lines or two prices for what may be one need. All data are synthetic."""

import pytest

from tests.support.buying import check_one_question, purchase, upload_of
from tests.support.sheets import xlsx

HEADER = ["Line", "Description", "Qty", "Oak Ltd", "Elm Ltd"]
LINES = [["1", "Post", 10, 5, 6], ["2", "Rail", 20, 3, 2], ["3", "Gate", 4, 50, 60]]  # 50 + 40 + 200


@pytest.mark.parametrize("line", ["1.1", "1a", "1 alt"])
def test_an_item_under_a_number_that_extends_its_own_is_asked_about(line):
    check_one_question([HEADER, *LINES, [line, "Post", 10, 4]], "twin-lines", "once", {"once": 280, "separate": 330})


def test_so_it_is_in_a_list():
    lines = [*LINES, ["1a", "Post", 10, 4, 7]]
    rows = [[*line[:3], name, price] for line in lines for name, price in zip(HEADER[3:], line[3:], strict=True)]
    sheet = [[*HEADER[:3], "Supplier", "Price"], *rows]
    check_one_question(sheet, "twin-lines", "once", {"once": 280, "separate": 330})


@pytest.mark.parametrize(("line", "quantity"), [("1.1", 7), ("11", 10)])
def test_another_quantity_or_another_number_is_another_need(line, quantity):
    upload = upload_of([HEADER, *LINES, [line, "Post", quantity, 4, 5]])
    assert upload.questions == [] and purchase(upload)[0] == 290 + 4 * quantity


def test_a_price_that_stands_only_in_the_column_not_chosen_is_told():
    names = [None, None, *["Oak Ltd"] * 3, *["Elm Ltd"] * 3]
    header = ["Item", "Qty", *["Price", "Other product", "Price"] * 2]
    rows = [
        ["Post", 10, 5, "Pole", 4, 6, "Stake", 5],
        ["Rail", 20, 3, None, None, None, "Bar", 1],
        ["Gate", 4, 50, None, None, 60],
    ]
    upload = upload_of([names, header, *rows], price_column_C="C")
    assert purchase(upload)[0] == 50 + 60 + 200
    assert any("leaves out 1 price of Elm Ltd, such as in cell H4 under" in text for text in upload.assumptions)


def tall_lines(lower):
    rows = [["Item", "Qty", "Oak price", "Elm price"], ["Jam", 10, 5, 6], lower, ["Tea", 10, 8, 7]]
    return upload_of(xlsx(rows, merged=("A2:A3", "B2:B3", "C2:C3")))


def test_a_line_of_cells_merged_over_two_rows_is_one_line():
    upload = tall_lines([])
    assert purchase(upload) == (10 * 5 + 10 * 7, "Elm Oak") and not upload.questions


def test_a_second_price_beside_a_merged_quantity_is_bought_once():
    assert purchase(tall_lines([None, None, None, 4])) == (10 * 4 + 10 * 7, "Elm")


def test_prices_merged_into_an_items_row_are_not_called_unread():
    rows = [[None, None, "Oak", "Elm"], ["Item", "Qty", "Price", "Price"], ["Jam", 10, 5, 6], ["Ham", 10, 2, 3]]
    upload = upload_of(xlsx([*rows, [None, None, 8, 7], ["Tea", 10]], merged=("C5:C6", "D5:D6")))
    assert purchase(upload) == (10 * 5 + 10 * 2 + 10 * 7, "Elm Oak") and not upload.questions


@pytest.mark.parametrize(("price", "assumed"), [(40, "leave-out"), (45, None)])
def test_a_row_with_a_description_but_no_name_may_continue_the_one_above(price, assumed):
    sheet = f"""Item,Description,Qty,Supplier,Price
        Bean pie,Cheese,10,Oak,40
        ,Beans,10,Oak,{price}
        Ham roll,Pork,10,Oak,30
        Jam bun,Flour,10,Oak,20"""
    check_one_question(sheet, "described-only", assumed, {"leave-out": 900, "keep": 900 + 10 * price})


def test_suppliers_own_line_numbers_split_no_item_that_they_compete_for():
    """Both happen to have the pie on line 1. Only Oak has jam, in two lines of its own."""
    oak = [("Pie", 5), ("Pie", 6), ("Ham", 9), ("Ham", 8), ("Bun", 3), ("Bun", 4), ("Jam", 1), ("Jam", 2)]
    elm = [("Pie", 7), ("Ham", 7), ("Bun", 2)]
    bids = [[name, n, item, 10, x] for name, own in (("Oak", oak), ("Elm", elm)) for n, (item, x) in enumerate(own, 1)]
    upload = upload_of([["Supplier", "Line no", "Item", "Qty", "Price"], *bids], repeated_bids="lowest")
    assert purchase(upload) == (10 * (5 + 7 + 2 + 1 + 2), "Elm Oak")
