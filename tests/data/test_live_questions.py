"""A question that an edit has settled is neither asked again nor reported as an assumption. All data are synthetic."""

from functools import partial

import pytest

from data.bid_choices import with_rejection
from data.examples import CASE_STUDY
from data.export.report import assumptions
from data.loading import File
from data.place_edits import with_place, with_weights
from data.workspaces.intake import Intake
from data.workspaces.live_questions import still_matters
from data.workspaces.work import Work
from model.solve import solve
from tests.support.buying import purchase, upload_of

BIDS = b"""Item,Qty,Unit,Deliver to,Supplier,City,Price
Pump,4,pcs,Leipzig,Oak,Zzyzxville,100
Pump,4,pcs,Leipzig,Elm,Warsaw,110
Pump,4,pcs,Leipzig,Ash,Prague,9
"""
EDITS = {
    "place-of-zzyzxville": lambda x: partial(with_place, doubt=x.catalogue.places.doubts[0], place="Lyon, France"),
    "weights": lambda x: partial(with_weights, kg_by_family={"Pump": 30.0}),
    "low-bids": lambda x: partial(with_rejection, catalogue=x.catalogue, family="Pump", supplier="Ash"),
}


@pytest.fixture(scope="module")
def work():
    example = CASE_STUDY.dataset()
    return Work("", True, example, example.tables).uploading(Intake.of([File("bids.csv", BIDS)], ()))


def open_questions(work):
    return {x.id for x in work.intake.upload.questions if still_matters(x, work.dataset)}


@pytest.mark.parametrize("question", EDITS)
def test_an_edit_settles_its_own_question_alone(work, question):
    assert open_questions(work) == set(EDITS)
    assert open_questions(work.after(EDITS[question](work.dataset))) == set(EDITS) - {question}


def test_a_report_names_a_place_in_doubt_once_and_only_while_it_is(work):
    def mentions(work):
        remarks = [*assumptions(work.dataset, solve(work.dataset.problem)), *work.notes]
        return sum("Zzyzxville" in remark for remark in remarks)

    assert (mentions(work), mentions(work.after(EDITS["place-of-zzyzxville"](work.dataset)))) == (1, 0)


def test_several_token_bids_for_one_item_are_all_asked_about_and_the_mildest_case_is_named():
    sheet = """Item,Qty,Oak,Elm,Ash,Fir,Yew
        Post,10,0.01,0.01,50,52,55
        Gate,1,90,80,85,20,95
        Wire,1,7,8,0.01,9,7
        Rail,1,7,8,8,9,7
        Bolt,1,7,8,8,9,7
        Nail,1,7,8,8,9,7"""
    (question,) = upload_of(sheet).questions
    assert question.text.startswith("4 bids are far below the others: at the farthest Oak bids 0.01 for Post")
    assert "at the nearest Fir bids 20 for Gate" in question.text
    assert purchase(upload_of(sheet, low_bids="leave-out"))[0] == 10 * 50 + 80 + 4 * 7
