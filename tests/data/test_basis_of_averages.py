"""How entering weights bears on an average across parts. All data are synthetic."""

import pytest

from model.problem import Goal
from model.solve import solve
from model.summary.goals import readable
from tests.support.buying import upload_of
from wording.goals import change_of_basis


def with_weights(bolt_kg="", motor_kg=""):
    sheet = f"""Item,Qty,Unit,Unit weight (kg),Supplier,Price,Lead time (days)
        Bolt,300,pcs,{bolt_kg},Oak,1,10
        Motor,100,pcs,{motor_kg},Oak,50,30"""
    return upload_of(sheet).accepted().problem


def lead_time(problem):
    return readable(solve(problem).best.figures)[Goal.LEAD_TIME]


@pytest.mark.parametrize("weights", [("", ""), (0.5, ""), ("", 6)])
def test_pieces_count_as_pieces_until_all_have_a_weight(weights):
    assert lead_time(with_weights(*weights)) == pytest.approx((300 * 10 + 100 * 30) / 400)
    assert change_of_basis(with_weights(), with_weights(*weights)) == ""


def test_the_last_weight_changes_the_basis_and_that_is_said():
    assert lead_time(with_weights(0.5, 6)) == pytest.approx((150 * 10 + 600 * 30) / 750)
    assert change_of_basis(with_weights(0.5), with_weights(0.5, 6)) == (
        "Averages were by quantity and are now by weight. "
        "That moves the figures and targets for lead time, and may change the awards."
    )
