"""Which units are ordered in whole numbers."""

import pytest

from data.export.workbook import workbook
from model.solve import solve
from tests.support.buying import upload_of


def book(demand, unit, weight=None, **more):
    header = ["Family", "Demand", "Unit", "Unit weight (kg)", "Supplier", "Price"]
    return {
        "Offers": [header, ["Pump", demand, unit, weight, "A", 100], ["Pump", demand, unit, weight, "B", 130]],
        "Settings": [["Setting", "Value"], ["Max primaries", 2], *more.items()],
        "Rules": [["Suppliers", "Families", "Measure", "Bound", "Value"], ["each", "each", "share", "at most", 80]],
    }


def amount_from_a(content):
    problem = upload_of(content).accepted().problem
    return solve(problem).best.plan["Pump"].orders[0].quantity_t / problem.portfolio.families[0].unit.tonnes


@pytest.mark.parametrize(
    "unit", ["pieces", "EA", "pumps", "boxes", "box of 12", "25 kg bag", "rolls", "licences", None]
)
def test_what_is_counted_is_whole(unit):
    assert amount_from_a(book(7, unit)) == pytest.approx(5)


@pytest.mark.parametrize(
    "unit", ["t", "kg", "m", "m2", "litres", "hours", "kWh", "sq ft", "CY", "Mtrs", "days", "metric tons"]
)
def test_what_is_measured_may_be_split(unit):
    assert amount_from_a(book(7, unit)) == pytest.approx(5.6)


def test_a_dozen_is_split_into_pieces():
    """80% of 84 pieces is 67.2."""
    assert amount_from_a(book(7, "dozen")) == pytest.approx(67 / 12)


def test_a_piece_with_a_weight_is_whole_also_after_an_export():
    assert amount_from_a(book(7, "pieces", 33.3)) == pytest.approx(5)
    assert amount_from_a(workbook(upload_of(book(7, "pieces", 33.3)).dataset.tables)) == pytest.approx(5)


def test_the_setting_allows_fractions():
    assert amount_from_a(book(7, "pieces", **{"Whole units": "no"})) == pytest.approx(5.6)


def test_a_demand_that_is_not_whole_is_split_as_it_is_with_a_warning():
    assert amount_from_a(book(7.5, "pieces")) == pytest.approx(6)
    assert upload_of(book(7.5, "pieces")).dataset.warnings == (
        "The demand for Pump (7.5 pieces) is not a whole number, so nor are the orders. Round it under Families.",
    )
