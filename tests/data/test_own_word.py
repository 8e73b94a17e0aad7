import pytest

from data.export.workbook import workbook
from data.reading.marks import Mark
from tests.support.buying import upload_of
from tests.support.sheets import read
from wording.rules import rule_in_words


@pytest.mark.parametrize(
    ("header", "one", "many"),
    [
        ("Part No.", "part", "parts"),
        ("Materialnummer", "material", "materials"),
        ("SKU", "SKU", "SKUs"),
        ("Product family", "family", "families"),
        ("Description", "item", "items"),
    ],
)
def test_the_sheets_word_is_used_and_survives_the_workbook(header, one, many):
    dataset = upload_of(f"{header},Qty,Supplier,Price\nBolt,5,Oak,2\nNut,5,Oak,1").accepted()
    noun = read(workbook(dataset.tables)).noun
    assert (noun.one, noun.many) == (one, many)


def test_a_word_in_settings_wins_and_stands_in_rules():
    book = {
        "Bids": [["Item", "Qty", "Supplier", "Price"], ["Lima", 5, "Oak", 2]],
        "Settings": [["Setting", "Value"], ["Word for a family", "lane"]],
        "Rules": [["Suppliers", "Families", "Measure", "Bound", "Value"], ["all", "all", "count", "at most", 2]],
    }
    problem = upload_of(book).accepted().problem
    assert rule_in_words(problem.rules[0], problem) == "Orders for all lanes together go to at most 2 suppliers"


def test_a_price_is_per_piece_but_per_100_pieces():
    assert str(Mark("EUR", per="pieces")) == "EUR per piece"
    assert str(Mark("EUR", per="pieces", per_scale=100)) == "EUR per 100 pieces"
