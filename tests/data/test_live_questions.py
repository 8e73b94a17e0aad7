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
