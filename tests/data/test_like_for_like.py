"""Scenarios are ranked only where their figures mean the same."""

import pytest

from data import fields as f
from data.edits import changed
from data.examples import APPLIANCES, CASE_STUDY
from data.validation.dataset import validate
from data.workspaces.like_for_like import likeness
from data.workspaces.scenarios import Scenario, differing_awards, snapshot
from model.plan import without_backups
from model.problem import Goal
from model.solve import solve

BEFORE = CASE_STUDY.dataset().tables


def scenario(tables):
    problem = validate(tables).problem
    return Scenario(snapshot(problem, solve(problem).best), tables)


def today(tables):
    problem = validate(tables).problem
    current = solve(problem).current
    return Scenario(snapshot(problem, current._replace(plan=without_backups(current.plan))), None)


def with_first(table, field, value):
    return BEFORE.with_rows(table, [changed(BEFORE[table][0], {field: value}), *BEFORE[table][1:]])


@pytest.mark.parametrize(
    ("now", "unlike", "cautions"),
    [
        (BEFORE.with_goal("Cost", f.PRIORITY, 4.0).with_setting(f.BACKUPS, 0.0), set(), []),
        (BEFORE.with_setting(f.CARBON_PRICE, 100.0), {Goal.COST}, ["different carbon prices"]),
        (BEFORE.with_setting(f.SCHEME, "tax"), {Goal.COST}, ["different carbon prices"]),
        (BEFORE.with_setting(f.FACTOR_SET, "UK DESNZ 2025"), {Goal.EMISSIONS}, ["different emission factors"]),
        (BEFORE.with_setting(f.USE_RATINGS, "no"), {Goal.RISK}, ["different risk ratings or weights"]),
        (with_first(f.OFFERS, f.PRICE, 7000.0), set(), ["different bids"]),
        (with_first(f.FAMILIES, f.DEMAND, 40.0), {Goal.COST, Goal.EMISSIONS}, ["same things", "what you buy"]),
    ],
)
@pytest.mark.parametrize("other", [scenario, today])
def test_what_has_changed_since_a_scenario_was_saved(other, now, unlike, cautions):
    found = likeness({"Saved": scenario(BEFORE), "Other": other(now)}, now)
    assert found.unlike == unlike
    assert all(words in caution for words, caution in zip(cautions, found.cautions, strict=True))


def test_an_award_does_not_differ_from_today_by_its_backup_alone():
    def awarding(award, tables):
        return Scenario({"awards": {"Sand": award}}, tables)

    as_today, plan = awarding("Oak (5 t)", None), awarding("Oak (5 t); backup Elm", BEFORE)
    assert differing_awards([as_today, plan]) == []
    assert len(differing_awards([as_today, plan, awarding("Oak (5 t); backup Ash", BEFORE)])) == 1


def test_one_plan_on_two_scales_is_not_ranked():
    tables = APPLIANCES.dataset().tables
    figures = {"currency": "USD", "proven": True, "goals": {"risk": 3.0}, "awards": {}, "basis": "quantity"}

    def unlike(table, field, value):
        now = tables.with_rows(table, [changed(tables[table][0], {field: value}), *tables[table][1:]])
        return likeness({"Saved": Scenario(figures, tables), "Now": Scenario(figures, now)}, now).unlike

    assert unlike(f.COMPARISONS, f.RATIO, 8.0) == unlike(f.FAMILIES, f.UNIT_WEIGHT, 77.0) == {Goal.RISK}
    assert unlike(f.OFFERS, f.PRICE, 77.0) == set()
