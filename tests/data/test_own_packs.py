"""The buyer's own pack size beside the suppliers'. All data are synthetic."""

import pytest

from tests.support.buying import purchase, upload_of

# Item, cases needed, their size, and the size and price of Oak's case and of Elm's.
_LINES = [("Jam", 10, 100, (100, 24), (50, 13)), ("Tea", 5, 1000, (1000, 30), (500, 14))]
_COST = 10 * 24 + 5 * 2 * 14


def tender(layout, own, theirs, price="Price"):
    def quoted(size, amount):
        return [size, amount / size if price == "Price per piece" else amount]

    bids = [(line, name, quoted(*bid)) for line in _LINES for name, bid in zip(("Oak", "Elm"), line[3:], strict=True)]
    return {
        "matrix": [
            [None, None, None, "Oak", None, "Elm"],
            ["Item", "Usage", own, *[theirs, price] * 2],
            *([*line[:3], *quoted(*line[3]), *quoted(*line[4])] for line in _LINES),
        ],
        "list": [["Item", "Usage", own, "Supplier", theirs, price], *([*x[:3], name, *bid] for x, name, bid in bids)],
        "two sheets": {
            "Bids": [["Item", "Supplier", theirs, price], *([x[0], name, *bid] for x, name, bid in bids)],
            "Need": [["Item", "Usage", own], *(line[:3] for line in _LINES)],
        },
    }[layout]


@pytest.mark.parametrize("price", ["Price", "Price per piece"])
@pytest.mark.parametrize(
    ("own", "theirs"),
    [("Pack", "Pack"), ("Spec pack size", "Pack"), ("Pack", "Quoted pack"), ("Our case pack", "Vendor case pack")],
)
@pytest.mark.parametrize("layout", ["matrix", "list", "two sheets"])
def test_bids_are_priced_for_the_buyers_own_pack(layout, own, theirs, price):
    upload = upload_of(tender(layout, own, theirs, price))
    assert [x.id[:-2] for x in upload.questions] == ["pack-size"]
    assert purchase(upload) == (pytest.approx(_COST), "Elm Oak")
    assert not [note for note in upload.notes if "no part in the plan" in note]


def test_the_assumption_names_the_column_of_the_buyers_size():
    (assumption,) = upload_of(tender("two sheets", "Our pack", "Pack")).assumptions
    assert assumption.endswith("scale each price to my own size, in column C (“Our pack”) of sheet “Need”.")


@pytest.mark.parametrize("headers", ["Pack size,Vendor pack size", "Our pack,Pack size"])
def test_a_lone_bid_is_scaled_to_the_buyers_pack_and_not_the_other_way(headers):
    content = f"Item,Qty (cases),{headers},Supplier,Price\nJam,10,100,50,Oak,13\nTea,5,20,20,Oak,8"
    assert purchase(upload_of(content))[0] == 10 * 2 * 13 + 5 * 8


def test_a_second_size_that_no_bid_has_is_not_assumed_to_be_the_buyers():
    """A case of 6 tins holds 72 portions."""
    content = "Item,Qty (cases),Pack size,Units per case,Supplier,Price\nJam,10,6,72,Oak,13\nTea,5,4,48,Oak,8"
    assert purchase(upload_of(content))[0] == 10 * 13 + 5 * 8


def test_without_the_buyers_size_a_smaller_pack_does_not_win_on_a_price_per_piece():
    """Oak's 0.24 beats Elm's 0.26, for 10 cases of the smaller size."""
    content = "Item,Qty (cases),Supplier,Pack size,Price per piece\nJam,10,Oak,100,0.24\nJam,10,Elm,50,0.26"
    assert purchase(upload_of(content)) == (pytest.approx(10 * 50 * 0.24), "Oak")


@pytest.mark.parametrize(
    ("size", "price"), [("1000.0", "24.5"), ("1,000/case", "24.5"), ("1.000", "24,5"), ("1 000", "24,5")]
)
def test_both_sizes_are_read_with_the_sheets_separators(size, price):
    """The bid for jam is for a quarter of the buyer's pack."""
    header = ["Item", "Qty (cases)", "Our pack", "Supplier", "Pack size", "Price"]
    upload = upload_of([header, ["Jam", 10, size, "Oak", "250", price], ["Tea", 2, size, "Oak", size, price]])
    assert purchase(upload)[0] == (10 * 4 + 2) * 24.5


def test_a_count_and_a_portion_under_one_header_are_one_pack_size():
    content = """Item,Qty (cases),Supplier,Pack size,Pack size,Price
        Jam,10,Oak,60,4 oz,24
        Jam,10,Elm,60,2 oz,26
        Tea,5,Oak,40,3 oz,8"""
    assert purchase(upload_of(content)) == (10 * 24 + 5 * 8, "Oak")
    assert "my own size" not in str(upload_of(content.replace("2 oz", "4 oz")).questions)


def test_the_buyers_size_is_no_unused_column_once_the_suppliers_has_been_pointed_out():
    content = "Item,Qty (cases),Our case pack,Supplier,Holds,Price\nJam,10,100,Oak,100,24\nJam,10,100,Elm,50,11"
    upload = upload_of(content, column_E="pack")
    assert [x.id for x in upload.questions] == ["pack-size-E"]
    assert purchase(upload) == (20 * 11, "Elm")
