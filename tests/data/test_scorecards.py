"""Scores beside the bids reach the goals, and never the prices. All data are synthetic."""

import pytest

from data.edits import with_own_goal
from data.export.workbook import workbook
from data.validation.dataset import validate
from data.validation.goal_columns import suggested_columns
from model.problem import Goal
from tests.support.buying import purchase, upload_of

LIST = [["Item", "Qty", "Supplier", "Price"], ["Hinge", 10, "Oak", 5], ["Hinge", 10, "Elm", 6], ["Hinge", 10, "Ash", 7]]
MATRIX = [["Part", "Qty", "Oak", "Elm", "Ash"], ["Hinge", 10, 5, 6, 7], ["Latch", 20, 3, 2.5, 2.8]]
DOWN = [["Supplier", "Quality", "On-time %"], ["Oak", 72, 88], ["Elm", 91, 97], ["Ash", 60, 81]]
ACROSS = [["KPI", "Oak", "Elm", "Ash"], ["Quality", 72, 91, 60], ["On-time %", 88, 97, 81]]
WITH_PRICE = [
    ["Supplier", "Country", "Quality", "Price", "Service"],
    ["Oak", "DE", 72, 4, 3],
    ["Elm", "SE", 91, 3, 5],
    ["Ash", "SE", 60, 5, 2],
]


def scores(tables, header):
    family = validate(with_own_goal(tables, header, "higher")).problem.portfolio.family["Hinge"]
    return {offer.supplier: offer.breaks[0].own[0] for offer in family.offers}


@pytest.mark.parametrize("name", ["Scorecard", "Sheet2"])
@pytest.mark.parametrize("scorecard", [DOWN, ACROSS, WITH_PRICE], ids=["down", "across", "with a price score"])
@pytest.mark.parametrize(("bids", "cost"), [(LIST, 50), (MATRIX, 100)], ids=["list", "matrix"])
def test_a_scorecard_joins_the_suppliers(bids, cost, scorecard, name):
    upload = upload_of({name: scorecard, "Bids": bids})
    assert purchase(upload)[0] == cost
    assert "Quality" in suggested_columns(upload.dataset.tables)
    assert scores(upload.dataset.tables, "Quality") == {"Oak": 72, "Elm": 91, "Ash": 60}
    assert upload_of(workbook(upload.dataset.tables)).accepted().problem == upload.dataset.problem


def test_a_scorecard_may_spell_a_supplier_with_its_legal_form():
    upload = upload_of({"Scorecard": [*DOWN[:2], ["Elm Ltd", 91, 97], DOWN[3]], "Bids": LIST})
    assert [(x.id, x.assumed) for x in upload.questions] == [("same-supplier", "one")]
    assert scores(upload.dataset.tables, "Quality") == {"Oak": 72, "Elm": 91, "Ash": 60}


def test_a_second_matrix_of_other_items_is_still_bids():
    more = [["Part", "Oak", "Elm", "Ash"], ["Service kit", 40, 42, 45], ["Quality seal", 9, 8, 10]]
    upload = upload_of({"Lot 1": [[x[0], *x[2:]] for x in MATRIX], "Lot 2": more})
    assert [layout.table.name for layout in upload.layouts.values()] == ["Offers", "Offers"]


def with_columns(**columns):
    return [
        [*row, *more] for row, *more in zip(LIST, *([name, *cells] for name, cells in columns.items()), strict=True)
    ]


@pytest.mark.parametrize("columns", [{"Quality": (4, 5, 2), "Delivery": (3, 5, 1)}, {"Delivery (1-5)": (3, 5, 1)}])
def test_a_delivery_score_is_not_taken_for_days(columns):
    upload, header = upload_of(with_columns(**columns)), list(columns)[-1]
    (question,) = upload.questions
    assert question.assumed == "score" and upload.dataset.problem.portfolio.measured == (Goal.COST,)
    assert scores(upload.dataset.tables, header) == {"Oak": 3, "Elm": 5, "Ash": 1}
    exported = workbook(with_own_goal(upload.dataset.tables, header, "higher"))
    assert [goal.value for goal in upload_of(exported).accepted().problem.portfolio.measured] == ["cost", header]


def test_delivery_is_days_where_the_buyer_says_so_or_its_numbers_are_unlike_the_scores():
    sheet = with_columns(Quality=(4, 5, 2), Delivery=(3, 5, 1))
    answered = upload_of(sheet, **{upload_of(sheet).questions[0].id: "days"})
    plain = upload_of(with_columns(Quality=(4, 5, 2), Delivery=(14, 30, 7)))
    for upload in (answered, plain):
        assert upload.questions == [] and Goal.LEAD_TIME in upload.dataset.problem.portfolio.measured
