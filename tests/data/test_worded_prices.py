"""Words in place of a price are never taken for no bid in silence. All data are synthetic."""

import pytest

from tests.support.buying import check_one_question, upload_of

LAYOUTS = {
    "a list": "Item,Qty,Supplier,Price\nPost,2,Oak,10\nPost,2,Elm,11\nWire,3,Oak,5\nWire,3,Elm,{}",
    "a matrix": "Item,Qty,Oak,Elm\nPost,1,10,11\nRail,1,10,11\nWire,3,5,{}",
    "totals alone": "Item,Qty,Supplier,Total\nPost,2,Oak,20\nPost,2,Elm,22\nWire,3,Oak,15\nWire,3,Elm,{}",
    "prices and totals": (
        "Item,Qty,Supplier,Price,Total\nPost,2,Oak,10,20\nPost,2,Elm,11,22\nWire,3,Oak,5,15\nWire,3,Elm,,{}"
    ),
}


@pytest.mark.parametrize("words", ["Included", "incl.", "No charge", "N/C"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_charge_is_asked_about(layout, words):
    """The rest costs 20, and Oak's wire 15."""
    check_one_question(LAYOUTS[layout].format(words), "no-charge", None, {"free": 20, "leave-out": 35})


@pytest.mark.parametrize("layout", ["totals alone", "prices and totals"])
def test_other_words_in_a_total_are_left_out_as_an_assumption(layout):
    sheet = LAYOUTS[layout].format("ADD 12")
    check_one_question(sheet, "worded-total", "leave-out", {"leave-out": 35})
    assert [x.reason for x in upload_of(sheet).set_aside] == ["“ADD 12” is not a price."]
    assert upload_of(LAYOUTS[layout].format("no bid")).questions == []
