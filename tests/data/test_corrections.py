"""Correcting how a sheet is read. All data are synthetic."""

from data.loading import File
from data.reading import roles as r
from data.reading.stating import with_role_for_all
from data.workspaces.intake import Intake
from tests.support.buying import purchase, upload_of
from tests.support.sheets import xlsx


def intake_of(rows):
    return Intake.of([File("Bids.xlsx", xlsx({"Bids": rows}))], [])


def pointed(intake, index, role):
    (sheet,) = intake.upload.sheets
    return intake.with_layout("Bids", with_role_for_all(sheet, intake.upload.layouts["Bids"], index, role))


def test_an_answer_about_some_cells_does_not_spread_to_others():
    header = ["Item", "Qty", "Supplier", "Price", "Other"]
    rows = [
        ["Pie", 10, "Oak", "ask", 4],
        ["Pie", 10, "Elm", 5, "ask"],
        ["Pie", 10, "Ash", 6, 7],
        ["Pie", 10, "Bay", 7, 8],
    ]
    answered = intake_of([header, *rows]).with_answer("bad-price", "leave-out")
    assert purchase(answered.upload) == (50, "Elm")
    corrected = pointed(answered, 4, "price").upload
    assert [
        place.cell for question in corrected.questions if question.id == "bad-price" for place in question.places
    ] == ["E3"]
    assert purchase(pointed(answered, 4, "").upload) == (50, "Elm")


REBATES = [
    [None, None, "Oak", None, "Elm"],
    ["Item", "Qty", "Price", "Allowance", "Price", "Allowance"],
    ["Pie", 10, 6, 1, 7, 3],
    ["Tart", 10, 5, 1, 3, "list only"],
    ["Bun", 10, 2, 1, 4, 1],
]


def test_words_in_place_of_a_rebate_are_asked_about_by_their_own_cell():
    intake = pointed(intake_of(REBATES), 5, r.AMOUNT_OFF.id)
    question = intake.upload.questions[0]
    assert (question.id, question.assumed, question.places[0].cell) == ("worded-charges", None, "F4")
    assert purchase(intake.with_answer(question.id, "nothing").upload)[0] == 40 + 30 + 10
    assert purchase(intake.with_answer(question.id, "leave-out").upload)[0] == 40 + 40 + 10


def test_a_column_that_every_bidder_has_comes_into_use_for_all():
    rows = [row for row in REBATES if row[0] != "Tart"]
    assert purchase(pointed(intake_of(rows), 3, r.AMOUNT_OFF.id).upload) == (40 + 10, "Elm Oak")
    assert purchase(pointed(intake_of(rows), 5, "price").upload)[0] == 10 + 10


def test_a_price_with_words_is_quoted_among_cells_that_have_only_words():
    content = "Item,Qty,Oak,Elm\nJam,2,Out of production,5\nHam,2,4.25 (on request),5\nCod,2,3,5\nRye,2,3,5\nTea,2,3,5"
    question = next(x for x in upload_of(content).questions if x.id == "bad-price")
    assert question.text.endswith("1 of them holds a number that may count: “4.25 (on request)” in Bids!C3.")
