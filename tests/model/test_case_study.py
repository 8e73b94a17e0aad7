"""The case of Torres-Ruiz and Ravindran (2018). Figures come from the paper and from listing all 864 plans."""

from dataclasses import replace

import pytest

from data.examples import AS_PUBLISHED, CASE_STUDY
from model.problem import Aim, Goal
from model.solve import solve
from tests.support import listing
from tests.support.problems import roles


def values(mapping):
    return pytest.approx([mapping[goal] for goal in Goal], abs=0.0051)


def ranked(problem, *order):
    return replace(problem, aims=tuple(replace(aim, priority=order.index(aim.goal) + 1) for aim in problem.aims))


@pytest.fixture
def published():
    return AS_PUBLISHED.dataset().problem


@pytest.fixture
def consistent():
    return CASE_STUDY.dataset().problem


def test_there_are_864_plans(consistent):
    assert len(listing.all_plans(consistent)) == 864


def test_ideals(published, consistent):
    assert values(solve(published).yardstick.ideals) == [869_467.20, 595.22, 296.36, 2_139.86]
    assert values(solve(consistent).yardstick.ideals) == [751_192.91, 595.22, 296.36, 102_533.11]


@pytest.mark.parametrize(
    ("give", "which", "plan", "expected"),
    [
        (0.005, "best", "S02/S04, S06/S08, S10/S11", [880_490.13, 595.22, 367.24, 2_139.86]),  # Table 16
        (0.005, "current", "S01/S02, S05/S06, S09/S10", [1_179_968.01, 2_159.18, 413.68, 51_205.59]),  # Table 18
        (0, "best", "S02/S04, S06/S07, S10/S11", [886_185.07, 599.22, 366.87, 2_155.89]),
        (0, "current", "S01/S04, S05/S06, S09/S10", [1_179_730.72, 2_161.18, 412.72, 51_228.04]),
    ],
)
def test_as_published(published, give, which, plan, expected):
    result = solve(replace(published, give=give))
    found = getattr(result, which)
    assert (result.status, result.gap, roles(found.plan)) == ("optimal", 0, plan)
    assert values(found.figures.values) == expected


@pytest.mark.parametrize(
    ("goal", "plan"),
    [
        (Goal.COST, "S04/S02, S06/S05, S10/S11"),
        (Goal.LEAD_TIME, "S02/S04, S06/S08, S10/S11"),
        (Goal.RISK, "S04/S02, S07/S05, S10/S11"),
        (Goal.EMISSIONS, "S02/S04, S06/S08, S10/S11"),
    ],
)
def test_single_goal_plans_are_table_14(published, goal, plan):
    aims = tuple(Aim(other, 1 if other is goal else 2, 0.0) for other in Goal)
    assert roles(solve(replace(published, aims=aims)).best.plan) == plan


def test_current_emissions_per_tonne_are_figure_4(published):
    footprints = solve(published).current.figures.footprints
    per_t = [sum(footprints[family.name]) / family.demand_t for family in published.portfolio.families]
    assert per_t == pytest.approx([427.00, 128.22, 8_359.79], abs=0.0051)


def test_the_papers_printed_figures(published):
    result = solve(published)
    rows = [result.yardstick.ideals, result.best.figures.values, result.current.figures.values]
    for ours, printed in zip(rows, [(595, 296, 2_140), (595, 367, 2_140), (2_160, 414, 51_206)], strict=True):
        assert [ours[goal] for goal in list(Goal)[1:]] == pytest.approx(printed, abs=1)
    for ours, printed in zip(rows, [897_081, 907_464, 1_208_904], strict=True):
        assert 1.02 < printed / ours[Goal.COST] < 1.035


def test_the_papers_costs_are_27000_above_ours_at_a_price_of_8_89(published):
    result = solve(replace(published, carbon=replace(published.carbon, price_per_t=8_890)))
    assert result.best.figures.values[Goal.COST] + 27_000 == pytest.approx(907_464, abs=1)
    assert result.current.figures.values[Goal.COST] + 27_000 == pytest.approx(1_208_904, abs=1)


@pytest.mark.parametrize(
    ("order", "plan", "expected"),
    [
        ("cost lead_time risk emissions", "S01/S04, S06/S08, S10/S11", [761_246.95, 1_886.42, 423.19, 129_931.52]),
        ("lead_time cost risk emissions", "S02/S04, S06/S08, S10/S11", [885_900.87, 595.22, 367.24, 102_533.11]),
        ("risk cost lead_time emissions", "S04/S02, S05/S06, S10/S11", [855_148.83, 917.76, 305.79, 107_384.43]),
    ],
)
def test_consistent_units(consistent, order, plan, expected):
    best = solve(ranked(consistent, *order.split())).best
    assert roles(best.plan) == plan
    assert values(best.figures.values) == expected


def test_consistent_units_current_practice(consistent):
    current = solve(consistent).current
    assert roles(current.plan) == "S01/S04, S05/S06, S09/S10"
    assert values(current.figures.values) == [751_192.91, 2_161.18, 412.72, 156_985.93]
