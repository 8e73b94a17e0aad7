"""Goals of the buyer's own, from the sheet to the reports. All data are synthetic."""

import io
import json
from dataclasses import replace

import openpyxl
import pytest

from data import fields as f
from data.edits import with_cheapest_aims, with_goals_and_carbon, with_own_goal
from data.export.json_result import json_result
from data.export.report import report
from data.export.workbook import workbook
from data.tables import Row
from data.validation.dataset import validate
from data.validation.goal_columns import suggested_columns
from data.workspaces.scenarios import Scenario, figure_lines, snapshot
from model.explain.misses import answer
from model.explore.frontier import frontier
from model.explore.priorities import try_rankings
from model.problem import Goal
from model.solve import solve
from model.summary.goals import goal_lines, readable
from tests.support.buying import upload_of
from tests.support.problems import roles
from ui.html_report import html_report
from wording.reasons import why_it_won

GOALS = ["Goal", "Priority", "Target (% above ideal)", "Better", "Counts as", "Fixed target"]


def book(cells=(3, 5, 4, 4.4), header="Quality", goal=None, **more):
    bids = [["X", 30, "A", 100], ["X", 30, "B", 104], ["Y", 10, "A", 50], ["Y", 10, "B", 90]]
    return {
        "Offers": [
            ["Family", "Demand (t)", "Supplier", "Price (per t)", header],
            *([*bid, cell] for bid, cell in zip(bids, cells, strict=True)),
        ],
        "Goals": [GOALS, goal or [header, 1, 5, "higher"], ["Cost", 2, 0]],
        **more,
    }


def solved(content):
    upload = upload_of(content)
    result = solve(upload.accepted().problem)
    return roles(result.best.plan).replace("/A", "").replace("/B", ""), json_result(upload, result, ())


def first_issue(content):
    return str(upload_of(content).issues[0])


def test_a_higher_average_is_bought_as_far_as_its_target():
    """The best is (30x5 + 10x4.4)/40 = 4.85. X from B and Y from A reach 4.75, within 5% of that."""
    winners, found = solved(book())
    assert (winners, found["spend"]) == ("B, A", 30 * 104 + 10 * 50)
    assert found["goals"]["Quality"] == {"priority": 1, "ideal": 4.85, "target": 4.6075, "value": 4.75, "met": True}


def test_lower_is_better_unless_the_sheet_says_otherwise():
    winners, found = solved(book((5, 3, 4, 4.4), goal=["quality", 1, 0]))
    assert (winners, found["goals"]["Quality"]["value"]) == ("B, A", (30 * 3 + 10 * 4) / 40)


def test_a_total_multiplies_by_the_amount_bought():
    _, found = solved(book((5, 3, 4, 4.4), goal=["Quality", 1, 0, None, "total"]))
    assert found["goals"]["Quality"]["value"] == 30 * 3 + 10 * 4


@pytest.mark.parametrize(
    ("header", "total"), [("Water", 3000), ("Water (l/t)", 3), ("Water per 100 kg", 30), ("Water (l/unit)", 3000)]
)
def test_a_total_is_per_the_unit_in_its_header_or_else_the_familys(header, total):
    offers = [["Family", "Demand", "Unit", "Supplier", "Price", header], ["Resin", 1500, "kg", "A", 1, 2]]
    _, found = solved({"Offers": offers, "Goals": [GOALS, [header, 1, 0, None, "total"]]})
    assert found["goals"][header]["value"] == total


def test_a_total_per_tonne_of_something_without_a_weight_is_refused():
    offers = [["Family", "Demand", "Unit", "Supplier", "Price", "Water (l/t)"], ["Pump", 7, "pieces", "A", 1, 2]]
    issue = first_issue({"Offers": offers, "Goals": [GOALS, ["Water (l/t)", 1, 0, None, "total"]]})
    assert "F2" in issue and "per t, but Pump is counted in pieces" in issue


@pytest.mark.parametrize(("fixed", "winners"), [(3.2, "A, A"), (4.8, "B, B")])
def test_a_fixed_target_is_in_the_columns_unit(fixed, winners):
    assert solved(book(goal=["Quality", 1, None, "higher", None, fixed]))[0] == winners


def test_a_target_beyond_reach_is_called_above_the_best():
    _, found = solved(book(goal=["Quality", 1, None, "higher", None, 5]))
    assert "The fixed target for Quality, 5, is above the best possible, 4.85." in found["warnings"]


@pytest.mark.parametrize("best", [99.1, 4.7, 0.3, 97.3, 1.1])
def test_a_target_at_the_best_possible_is_not_called_out_of_reach(best):
    _, found = solved(book((0.1, best, best, 0.1), goal=["Quality", 1, None, "higher", None, best]))
    assert found["goals"]["Quality"]["met"] and not any("fixed target" in text for text in found["warnings"])


def test_a_suppliers_number_stands_for_all_its_offers_that_have_none():
    suppliers = [["Supplier", "Quality"], ["A", 1], ["B", 2]]
    _, found = solved(book((None, None, 9, None), goal=["Quality", 1, 0, "higher"], Suppliers=suppliers))
    assert found["goals"]["Quality"]["value"] == (30 * 2 + 10 * 9) / 40


def test_a_column_that_the_plan_uses_already_can_be_a_goal_too():
    suppliers = [["Supplier", "Mode", "Distance (km)"], ["A", "Truck", 900], ["B", "Truck", 100]]
    winners, found = solved(book(goal=["Distance (km)", 1, 0], Suppliers=suppliers))
    assert (winners, found["goals"]["Distance (km)"]["value"]) == ("B, B", 100)


@pytest.mark.parametrize(
    ("cells", "value", "unit"),
    [
        (("90%", "98 %", "95%", "91%"), 97.25, "%"),
        (("3,5", "4,5", "1,250", "1"), 3.6875, ""),
        ((-3, -1, -2, -6), -1.25, ""),
        (("3/5", "5/5", "4/5", "1 / 5"), 4.75, "/5"),
    ],
)
def test_numbers_are_read_as_they_are_written(cells, value, unit):
    content = book(cells, goal=["Quality", 1, 0, "higher"])
    assert solved(content)[1]["goals"]["Quality"]["value"] == value
    assert upload_of(content).dataset.problem.portfolio.own_goals[0].unit == unit


@pytest.mark.parametrize(
    ("header", "cells", "label", "unit"),
    [
        ("Defects (ppm)", (9, 8, 7, 6), "Defects", "ppm"),
        ("OTD %", (90, 98, 95, 91), "OTD", "%"),
        ("OTD (%)", (0.9, 0.98, 0.95, 0.91), "OTD (%)", ""),
        ("Quality (1-5)", (3, 5, 4, 4), "Quality (1-5)", ""),
    ],
)
def test_a_unit_in_the_header_stands_beside_the_figures(header, cells, label, unit):
    (goal,) = upload_of(book(cells, header)).dataset.problem.portfolio.own_goals
    assert (goal.value, goal.label, goal.unit) == (header, label, unit)


@pytest.mark.parametrize(("cell", "says"), [("good", "not a number"), (0.95, "in “%”"), ("95 ppm", "in “%”")])
def test_a_cell_that_does_not_fit_its_column_is_named(cell, says):
    issue = first_issue(book(("90%", cell, "95%", "91%")))
    assert "E3" in issue and says in issue


def test_a_mark_that_could_be_either_is_not_guessed_silently():
    (warning,) = upload_of(book(("1,200", "900", "800", "700"))).dataset.warnings
    assert "E2" in warning and "read as 1,200" in warning


@pytest.mark.parametrize(("better", "worst"), [("higher", 3), ("lower", 4.4)])
@pytest.mark.parametrize("blank", [None, "n/a"])
def test_a_blank_counts_as_the_worst_and_the_buyer_is_told(blank, better, worst):
    dataset = upload_of(book((3, blank, 4, 4.4), goal=["Quality", 1, 0, better])).dataset
    assert dataset.problem.portfolio.family["X"].offer("B").breaks[0].own == (worst,)
    assert dataset.warnings[0].startswith(
        f"Quality is blank for 1 of 4 bids (B). They count as the worst in the column, {worst}."
    )


def test_a_number_that_was_not_given_is_not_quoted_as_if_it_had_been():
    problem = upload_of(book((None, 5, 4, 3))).accepted().problem
    (reason,) = why_it_won(problem, solve(problem).best, problem.portfolio.family["X"])
    assert "A would cost USD 120 less than B, but it has no figure for Quality." in reason


def test_fractions_among_percentages_get_a_warning():
    (warning,) = upload_of(book((88, 0.97, 81, 90))).dataset.warnings
    assert "E3" in warning and "both fractions and percentages" in warning


def test_the_reports_number_the_priorities_as_the_sliders_do():
    tables = upload_of(book()).dataset.tables.with_rows(f.GOALS, [])
    problem = validate(with_own_goal(tables, "Quality", "higher")).problem
    assert [line.priority for line in goal_lines(problem, solve(problem))] == [1, 2]


def test_a_misspelt_goal_and_a_built_in_one_turned_round_are_refused():
    assert "Did you mean “Quality”?" in first_issue(book(goal=["Qualty", 1]))
    assert "Better is always “lower”" in first_issue(book(goal=["Risk", 1, 0, "higher"]))


def many(count):
    names = [f"Score {letter}" for letter in "abcdefgh"[:count]]
    offers = [["Family", "Demand", "Supplier", "Price", *names]]
    offers += [["X", 1, f"S{n}", 10 + n, *(2 - (n == m + 1) for m in range(count))] for n in range(count + 1)]
    return {"Offers": offers, "Goals": [["Goal"], *([name] for name in names)]}


def test_there_are_eight_goals_at_most():
    assert len(upload_of(many(7)).accepted().problem.active_aims) == 8
    assert "8 goals at most" in first_issue(many(8))


def test_with_five_goals_each_pair_is_tried_in_the_first_two_places():
    """Each supplier but the cheapest is alone best on one score, so the first goal decides."""
    problem = validate(upload_of(many(4)).dataset.tables.with_goal("Cost", f.MARGIN, 0.0)).problem
    found = try_rankings(problem)
    assert found.tried == 5 * 4 and len(found.groups) == 5
    assert all(len({order[0] for order in group.rankings}) == 1 for group in found.groups)


def test_one_press_makes_a_goal_which_survives_an_export_and_can_be_removed():
    sheet = """
        Item,Qty,Supplier,Price,On-time rate,Defects (ppm),Water use (l/unit),Remark
        Bolt,100,A,1.00,80%,120,3.2,ok
        Bolt,100,B,1.05,99%,80,2.2,fine
    """
    upload = upload_of(sheet)
    tables = upload.dataset.tables
    assert (upload.questions, suggested_columns(tables)) == (
        [],
        ["On-time rate", "Defects (ppm)", "Water use (l/unit)"],
    )
    with_goal = validate(with_own_goal(tables, "On-time rate", "higher"), upload.dataset)
    assert roles(solve(with_goal.problem).best.plan) == "B/A"
    assert upload_of(workbook(with_goal.tables)).accepted().problem == with_goal.problem
    assert validate(with_own_goal(with_goal.tables, "On-time rate", None), with_goal).problem == upload.dataset.problem


def test_the_cheapest_plan_and_each_point_of_the_frontier_can_be_used():
    dataset = upload_of(book()).dataset
    problem, (quality,) = dataset.problem, dataset.problem.portfolio.own_goals
    assert solve(validate(with_cheapest_aims(dataset.tables, problem)).problem).best.figures.spent == 3500
    points = frontier(problem, Goal.COST, quality).points
    assert [(x.figures.spent, readable(x.figures)[quality]) for x in points] == [
        (3500, 3.25),
        (3620, 4.75),
        (4020, 4.85),
    ]
    for point in points:
        used = validate(with_goals_and_carbon(dataset.tables, replace(problem, aims=point.aims))).problem
        assert solve(used).best.plan == point.best.plan


def test_it_explains_an_award_and_ranks_the_backups():
    offers = [
        ["Family", "Demand", "Supplier", "Price", "Quality"],
        *(["X", 1, *bid] for bid in (("A", 10, 3), ("B", 12, 5), ("C", 11, 4))),
    ]
    problem = upload_of({"Offers": offers, "Goals": [GOALS, ["Quality", 1, 0, "higher"]]}).accepted().problem
    best = solve(problem).best
    assert roles(best.plan) == "B/C"
    assert (
        "A would cost USD 2.00 less than B, but it is 2 worse on Quality."
        in why_it_won(problem, best, problem.portfolio.family["X"])[0]
    )


def test_it_is_in_both_reports_and_in_a_saved_scenario_with_its_name_as_text():
    name = "=<b>Q</b>"
    dataset = upload_of(book()).dataset
    renamed = [
        Row({key.replace("Quality", name): value for key, value in row.values.items()})
        for row in dataset.tables[f.OFFERS]
    ]
    dataset = validate(
        with_own_goal(dataset.tables.with_rows(f.OFFERS, renamed).with_rows(f.GOALS, []), name, "higher")
    )
    found = answer(dataset.problem)
    sheets = openpyxl.load_workbook(io.BytesIO(report(dataset, found.result, "")))
    assert next(row[3] for row in sheets.worksheets[0].values if row[0] == f"Average {name}") == 4.75
    assert all(cell.data_type != "f" for sheet in sheets for row in sheet for cell in row)
    page = html_report(dataset, found, "").decode()
    assert "Average =&lt;b&gt;Q&lt;/b&gt;" in page and name not in page
    saved = json.loads(json.dumps(snapshot(dataset.problem, found.result.best)))
    assert [line.values for line in figure_lines([Scenario(saved, None)]) if line.label == name] == [[4.75]]
