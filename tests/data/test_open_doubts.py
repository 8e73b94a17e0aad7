"""Correcting one column of a sheet answers no question about another. All data are synthetic."""

from data.loading import File
from data.reading import stating
from data.workspaces.intake import Intake
from tests.support.buying import purchase
from tests.support.sheets import xlsx

TWO_QUANTITIES = [
    ["Item", "Spring demand", "Autumn demand", "Supplier", "Price", "Wait", "Ours"],
    ["Hinge", 10, 30, "Oak", 2, 5, 50],
    ["Hinge", 10, 30, "Elm", 3, 5, 50],
]
TWO_PRICES = [
    ["Item", "Qty", "Supplier", "Price", "Unit price", "Wait"],
    ["Hinge", 10, "Oak", 2, 4, 5],
    ["Hinge", 10, "Elm", 3, 6, 5],
]


def intake_of(rows):
    return Intake.of([File("bids.xlsx", xlsx(rows))], [])


def pointed(intake, index, role):
    upload = intake.upload
    return intake.with_layout("Bids", stating.with_role(upload.sheets[0], upload.layouts["Bids"], index, role))


def open_questions(intake):
    return {question.id: question.assumed for question in intake.upload.questions}


def test_an_assumption_stays_open_and_can_still_be_answered():
    intake = pointed(intake_of(TWO_QUANTITIES), 5, "lead_time")
    assert (open_questions(intake)["quantity-column"], purchase(intake.upload)) == ("B", (20, "Oak"))
    answered = intake.with_answer("quantity-column", "C")
    assert ("quantity-column" in open_questions(answered), purchase(answered.upload)) == (False, (60, "Oak"))
    assert answered.upload.layouts["Bids"].column(5).role == "lead_time"
    again = pointed(answered, 5, "").with_answer("quantity-column", "all")
    assert purchase(again.upload) == (80, "Oak")


def test_a_file_that_waits_goes_on_waiting():
    intake = pointed(intake_of(TWO_PRICES), 5, "lead_time")
    assert (open_questions(intake), intake.upload.dataset) == ({"price-column": None}, None)
    assert purchase(intake.with_answer("price-column", "E").upload) == (40, "Oak")


def test_pointing_at_any_column_for_that_role_settles_the_question_and_overrules_an_answer():
    for index, cost in ((1, 20), (2, 60), (6, 100)):
        intake = pointed(intake_of(TWO_QUANTITIES).with_answer("quantity-column", "all"), index, "demand")
        for other in {1, 2} - {index}:
            intake = pointed(intake, other, "")
        assert ("quantity-column" in open_questions(intake), purchase(intake.upload)) == (False, (cost, "Oak"))


def test_in_a_matrix_it_settles_that_supplier_alone():
    rows = [
        [None, None, "Oak", None, "Elm"],
        ["Item", "Qty", "Steel price", "Finished price", "Steel price", "Finished price"],
        ["Hinge", 10, 1, 9.5, 1.5, 9],
        ["Latch", 20, 2.5, 18, 2, 19],
    ]
    intake = pointed(intake_of(rows), 3, "price")
    assert intake.upload.dataset is None
    assert purchase(pointed(intake, 5, "price").upload) == (10 * 9 + 20 * 18, "Elm Oak")
