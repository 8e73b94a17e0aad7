"""What a page suggests is what then happens, once it is entered into the tables. All data are synthetic."""

import random
from dataclasses import replace

import pytest

from benchmarks.portfolios import Shape, portfolio
from data import fields as f
from data.curing import with_cure
from data.edits import changed, with_cheapest_aims, with_goals_and_carbon, with_rule
from data.examples import APPLIANCES
from data.tables import row_of
from data.validation.dataset import validate
from model.explain import what_if
from model.explore.carbon import Dial, sweep, turned_to
from model.explore.frontier import frontier
from model.explore.priorities import in_order, try_rankings
from model.problem import Aim, Goal, Scheme
from model.programme import search as searching
from model.solve import solve
from model.solvers.tuning import EXACT_UP_TO_OFFERS
from tests.support.buying import upload_of
from tests.support.second_statement import Statement

SIZES = {"small": Shape(4, 8), "large": Shape(22, 10)}
CASES = [(size, seed) for size in SIZES for seed in range(2)]


def tender(size, seed, *rules):
    """Odd seeds have a Backup weight."""
    tables = portfolio(SIZES[size], seed).with_setting(f.WEIGHT_SHARE, 5.0 if seed % 2 else None)
    for name, *cells in rules:
        fields = (f.RULE_SUPPLIERS, f.RULE_FAMILIES, f.MEASURE, f.BOUND, f.RULE_VALUE)
        tables = with_rule(tables, row_of({f.RULE_NAME: name, **dict(zip(fields, cells, strict=False))}))
    dataset = validate(tables)
    assert (dataset.problem.portfolio.offer_count > EXACT_UP_TO_OFFERS) == (size == "large")
    return dataset


@pytest.fixture
def entered(monkeypatch):
    """Solves tables as another process would, with nothing remembered."""

    def solved(tables):
        monkeypatch.setattr(searching, "_searches", {})
        return solve(validate(tables).problem)

    return solved


@pytest.mark.parametrize(("size", "seed"), CASES)
@pytest.mark.slow
def test_each_point_of_the_frontier_is_the_plan_that_using_it_gives(size, seed, entered):
    dataset = tender(size, seed)
    gained = (Goal.EMISSIONS, Goal.LEAD_TIME)[seed]
    points = frontier(dataset.problem, Goal.COST, gained).points
    assert len(points) > 1
    for point in points:
        result = entered(with_goals_and_carbon(dataset.tables, replace(dataset.problem, aims=point.aims)))
        assert result.best.plan == point.best.plan
        assert all(result.yardstick.met(goal, result.best.figures) for goal in (Goal.COST, gained))


@pytest.mark.parametrize(("size", "seed"), CASES)
def test_each_ranking_and_carbon_price_gives_the_plan_shown(size, seed, entered):
    dataset = tender(size, seed)
    problem, dial = dataset.problem, Dial(Scheme.TAX, False, 0, 5000, fixed_targets=bool(seed))
    swept = sweep(problem, dial)
    shown = [(in_order(problem, group.rankings[0]), group.result.best) for group in try_rankings(problem).groups[:4]]
    shown += [(turned_to(problem, swept.base, dial, point.at), point.best) for point in swept.points[::5]]
    assert len({str(best.plan) for _, best in shown}) > 1
    for settings, best in shown:
        assert entered(with_goals_and_carbon(dataset.tables, settings)).best.plan == best.plan


@pytest.mark.parametrize(("size", "seed"), CASES)
def test_a_rules_cost_is_what_switching_it_off_gives(size, seed, entered):
    used = [award.orders[0].supplier for award in solve(tender(size, seed).problem).best.plan.values()]
    dataset = tender(size, seed, ("Ban", used[0], "all", "exclude"), ("Keep", used[-1], "all", "share", "at most", 90))
    found = what_if.rule_costs(dataset.problem)
    assert found.cases[0].best.plan != found.base.best.plan
    for row, case in zip(dataset.tables[f.RULES], found.cases, strict=True):
        rows = [changed(x, {f.RULE_ON: "no"}) if x is row else x for x in dataset.tables[f.RULES]]
        assert entered(dataset.tables.with_rows(f.RULES, rows)).best == case.best


def clashing(size, seed):
    rng = random.Random(seed)
    rules = [
        ("Spread", "each", "each", "share", "at most", rng.choice([20, 30, 45])),
        ("Favour", "S001", "all", "share", "at least", rng.choice([90, 100])),
        ("Few", "all", "each", "count", "at least", 3),
        ("Budget", "all", "all", "spend", "at most", 100),
    ]
    tables = tender(size, seed, *rng.sample(rules, 1 + seed % 3 // 2)).tables
    settings = [(f.MAX_PRIMARIES, 2.0), (f.MINIMUM_SHARE, 40.0), (f.BACKUP_COVER, 100.0), (f.BACKUPS, 3.0)]
    for setting, value in rng.sample(settings, 2):
        tables = tables.with_setting(setting, value)
    return validate(tables)


@pytest.mark.parametrize(("size", "seeds"), [("small", range(30)), ("large", range(1, 13))])
@pytest.mark.slow
def test_a_suggested_value_gives_a_plan_or_says_that_it_cures_only_this_clash(size, seeds):
    outcomes = set()
    for dataset in (clashing(size, seed) for seed in seeds):
        result = solve(dataset.problem)
        members = result.findings[0].members if result.conflicts else ()
        cures = [(member.cure, text) for member, text in zip(members, result.conflicts, strict=True) if member.cure]
        assert [cure for cure, _ in cures] == result.cures
        for cure, sentence in cures:
            statement = Statement(validate(with_cure(dataset.tables, dataset, cure)).problem)
            has_plan = statement.least(1.0 * statement.zero) is not None
            assert cure.gives_plan in (has_plan, None)
            assert ("only this clash" not in sentence) == (cure.gives_plan is True)
            outcomes.add(cure.gives_plan)
    assert outcomes >= {True, False}


BIDS = [["Item", "Qty", "Supplier", "Price"], *(["X", 100, s, 1] for s in "ABC"), *(["Y", 100, s, 1] for s in "AB")]


def test_the_value_suggested_suits_every_family_and_not_only_the_one_named():
    book = {
        "Bids": BIDS,
        "Settings": [["Setting", "Value"], ["Max primaries", 3]],
        "Rules": [["Suppliers", "Families", "Measure", "Bound", "Value"], ["each", "each", "share", "at most", 30]],
    }
    (cure,) = solve(upload_of(book).accepted().problem).cures
    assert (cure.value, cure.gives_plan) == (50, True)


@pytest.mark.parametrize(
    ("more", "table", "field", "value"),
    [
        (
            {"Suppliers": [["Supplier", "Total capacity"], ["A", 50], ["B", 50], ["C", 100]]},
            f.SUPPLIERS,
            f.TOTAL_CAPACITY,
            100,
        ),
        (
            {
                "Families": [["Family", "Max primaries"], ["X", 1], ["Y", 2]],
                "Rules": [["Suppliers", "Families", "Measure", "Bound", "Value"], ["all", "X", "count", "at least", 2]],
            },
            f.FAMILIES,
            f.MAX_PRIMARIES,
            2,
        ),
    ],
)
def test_a_cure_goes_into_the_row_that_holds_the_limit(more, table, field, value, entered):
    dataset = upload_of({"Bids": BIDS, **more}).accepted()
    cure = next(x for x in solve(dataset.problem).cures if x.whose in ("A", "X"))
    cured = with_cure(dataset.tables, dataset, cure)
    assert (cured[table][0].get(field), cured[f.SETTINGS]) == (value, dataset.tables[f.SETTINGS])
    assert entered(cured).best


def test_going_to_the_cheapest_leaves_the_other_goals_their_order_and_targets():
    tables = APPLIANCES.dataset().tables
    for goal, priority in (("Risk", 1.0), ("Cost", 2.0), ("Lead time", 3.0), ("Emissions", 3.0)):
        tables = tables.with_goal(goal, f.PRIORITY, priority)
    before = validate(tables.with_goal("Risk", f.FIXED_TARGET, 3.0))
    cost, *others = validate(with_cheapest_aims(before.tables, before.problem)).problem.aims
    assert cost == Aim(Goal.COST, 1, 0.0)
    assert others == [replace(aim, priority=2 if aim.goal is Goal.RISK else 3) for aim in before.problem.aims[1:]]
