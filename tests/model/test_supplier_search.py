"""The search over suppliers, held to the Pyomo model and to listings of all sets of suppliers."""

import itertools
import random
from dataclasses import replace

import pytest

from benchmarks.tenders import TENDERS, Tender, tender
from data.validation.dataset import validate
from model.compile import compile_form
from model.problem import Bound, Carbon, Goal, Measure, Pick, Rule, Scheme, Selection, Supplier
from model.solve import solve
from model.solvers import tuning
from model.solvers.decomposition.solver import Decomposition
from model.solvers.protocol import Effort, Start
from model.solvers.selection import solver_for
from model.solvers.supplier_search import solver as searching
from model.solvers.supplier_search.large_families import parts_of
from model.solvers.supplier_search.solver import SupplierSearch
from model.solvers.whole_model import WholeModel
from model.stage import Lock, Score, Stage, Term, relative_gap
from model.verify.check import breaches
from model.verify.evaluate import evaluate
from tests.support.problems import ALL, EACH, family, offer, only
from tests.support.problems import problem as small
from tests.support.seeds import seeds

SHAPES = [
    Tender(12, 8, at_most=3),
    Tender(12, 8, at_most=4, spend_cap=0.45),
    Tender(10, 7, at_most=4, split=True),
    Tender(12, 6, fixed_costs=True, discounts=True),
    Tender(12, 6, at_most=3, discounts=True),
    Tender(12, 8, fixed_costs=True),
]
FIRST_HALF, SECOND_HALF = (only(*(f"F{n:04}" for n in numbers)) for numbers in (range(1, 6), range(6, 11)))
FURTHER_RULES = [
    (),
    (Rule("Enough", ALL, ALL, Measure.COUNT, Bound.AT_LEAST, 3),),
    (Rule("Sites", ALL, Selection(Pick.GROUPS, groups=(FIRST_HALF, SECOND_HALF)), Measure.COUNT, Bound.AT_MOST, 3),),
    (Rule("One of", only("S001", "S002", "S003"), ALL, Measure.COUNT, Bound.AT_MOST, 1),),
    (Rule("Floor", only("S001", "S004"), ALL, Measure.SHARE, Bound.AT_LEAST, 25),),
    (Rule("Cap", EACH, ALL, Measure.SPEND_SHARE, Bound.AT_MOST, 60),),
    (),
]


def generated(shape, seed):
    return validate(tender(shape, seed)).problem


def drawn(seed):
    """A tender, and a stage in which a lock on cost leaves little room."""
    problem = generated(SHAPES[seed % 6], seed)
    problem = replace(problem, rules=problem.rules + FURTHER_RULES[seed % 7])
    if seed % 5 == 4:
        problem = replace(problem, sourcing=replace(problem.sourcing, backup_weight_share=0.05))
    form = compile_form(problem)
    cost, days, risk, kg = form.typical.values()
    carbon = Carbon([Scheme.TAX, Scheme.OFFSETS, Scheme.TAX, Scheme.HARD_CAP][seed % 4], 300, 1.05 * kg / 1000)
    cheapest = WholeModel(form).minimise(Stage(Score((Term(Goal.COST, cost),)), carbon=carbon), None, effort(0))
    lock = Lock(Score((Term(Goal.COST, cost, 1.03 * cost * min(cheapest.bound, 2)),), 1.0), 1.0)
    objective = Score((Term(Goal.LEAD_TIME, days, 0.4 * days), Term(Goal.RISK, risk, 0.95 * risk))[: 1 + seed % 2], 1.0)
    return problem, form, Stage(objective, (lock,), carbon), cheapest.plan


def effort(gap, stopped=lambda: False):
    return Effort(gap, 600, stopped)


def score(problem, stage, plan):
    assert breaches(problem, plan, stage.carbon) == []
    values = evaluate(problem, plan, stage.carbon).values
    assert all(lock.score.of(values) <= lock.at_most + 1e-6 for lock in stage.locks)
    return stage.objective.of(values)


@pytest.mark.parametrize("seed", seeds(42))
def test_its_bound_and_its_plan_enclose_the_pyomo_models_optimum(seed):
    problem, form, stage, cheapest = drawn(seed)
    gap = [0.0, 0.001, 0.02][seed // 6 % 3]
    exact = WholeModel(form).minimise(stage, None, effort(0))
    start = Start(cheapest, score(problem, stage, cheapest)) if cheapest and seed % 4 < 2 else None
    found = SupplierSearch(form).minimise(stage, start, effort(gap))
    if exact.plan is None:
        assert found == exact
        return
    reached = score(problem, stage, found.plan or start.plan)
    assert found.bound - 1e-6 <= exact.bound <= reached + 1e-6
    assert relative_gap(reached, found.bound) <= gap + 1e-6


@pytest.mark.parametrize("seed", seeds(6))
@pytest.mark.parametrize("setting", ["MOST_LINE_UPS", "MOST_SHARED_LIMITS", "MOST_OWN_LIMITS"])
def test_it_finds_the_optimum_with_whole_models_for_leaves_or_with_limits_left_unpriced(seed, setting, monkeypatch):
    monkeypatch.setattr(tuning, setting, 0)
    problem, form, stage, _ = drawn(seed)
    exact, found = (
        WholeModel(form).minimise(stage, None, effort(0)),
        SupplierSearch(form).minimise(stage, None, effort(0)),
    )
    assert found.bound == pytest.approx(exact.bound, rel=1e-6)
    assert exact.plan is None or score(problem, stage, found.plan) == pytest.approx(exact.bound, rel=1e-6)


@pytest.mark.slow
def test_a_search_in_parts_by_large_families_encloses_the_optimum_too(monkeypatch):
    monkeypatch.setattr(tuning, "LEAVES_BEFORE_PARTS", 1)
    counts = []

    def counted_parts(*arguments):
        parts = parts_of(*arguments)
        counts.append(len(parts))
        return parts

    monkeypatch.setattr(searching, "parts_of", counted_parts)
    for seed in range(30):
        problem, form, stage, _ = drawn(seed)
        exact, told = WholeModel(form).minimise(stage, None, effort(0)), []
        found = SupplierSearch(form).minimise(stage, None, replace(effort(0), tell=told.append))
        assert found.bound == pytest.approx(exact.bound, rel=1e-6), seed
        assert all(outcome.bound <= exact.bound + 1e-6 for outcome in told), seed
        assert exact.plan is None or score(problem, stage, found.plan) == pytest.approx(exact.bound, rel=1e-6), seed
    assert sum(count > 1 for count in counts) >= 10


def test_today_is_worked_out_although_a_rule_excludes_its_supplier(use_solver):
    use_solver(Decomposition)
    problem = small(
        family("F", 10, offer("A", 5), offer("B", 6), offer("C", 7), today="A"),
        suppliers=[Supplier("A", fixed_cost=50)],
        backups=1,
        sourcing={"backup_weight_share": 0.05},
        rules=(Rule("No A", only("A"), ALL, Measure.EXCLUDE),),
    )
    result = solve(problem)
    assert (result.best.figures.spent, result.current.figures.spent) == (10 * 6, 10 * 5 + 50)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 6, 7, 9])
def test_no_bound_passes_the_optimum_wherever_it_is_stopped(seed):
    problem, form, stage, _ = drawn(seed)
    optimum, told = WholeModel(form).minimise(stage, None, effort(0)).bound, []
    for patience in (1, 10, 100, 200, 400, 1000):
        asked = itertools.count()
        limited = replace(effort(0.001, lambda: next(asked) >= patience), tell=told.append)  # noqa: B023
        told.append(SupplierSearch(form).minimise(stage, None, limited))
    assert max(outcome.bound for outcome in told) <= optimum + 1e-6
    assert all(score(problem, stage, outcome.plan) >= optimum - 1e-6 for outcome in told if outcome.plan)


def cheapest_by_sets(problem, most):
    """Each family goes to the cheapest bid within a set, and each supplier in the set costs its fixed cost."""
    costs = []
    for some in (x for size in range(1, most + 1) for x in itertools.combinations(problem.portfolio.suppliers, size)):
        names, cost = {supplier.id for supplier in some}, sum(supplier.fixed_cost for supplier in some)
        for item in problem.portfolio.families:
            bids = (bid.breaks[0] for bid in item.offers if bid.supplier in names)
            cost += item.demand_t * min((x.price + x.transport_cost for x in bids), default=float("inf"))
        costs.append(cost)
    return min(costs)


def cost_alone(problem):
    return replace(problem, portfolio=replace(problem.portfolio, measured=(Goal.COST,)), carbon=Carbon())


@pytest.mark.parametrize("seed", range(6))
def test_the_cheapest_plan_is_that_of_the_best_of_all_sets(seed):
    most = 4 + seed % 2
    problem = cost_alone(generated(Tender(40, 12, at_most=most, fixed_costs=seed > 2), seed))
    result, cheapest = solve(problem), cheapest_by_sets(problem, most)
    assert result.status == "optimal"
    assert cheapest - 0.01 <= result.best.figures.spent <= cheapest / (1 - result.gap) + 0.01


def sparse(seed, bound, count):
    rng, names = random.Random(seed), [f"S{n:02}" for n in range(14)]
    families = (family(f"F{n}", 1, *(offer(x, rng.uniform(5, 9)) for x in rng.sample(names, 5))) for n in range(45))
    return small(*families, rules=(Rule("Few", ALL, ALL, Measure.COUNT, bound, count),))


@pytest.mark.parametrize("nodes", [tuning.MOST_COVER_NODES, 0], ids=["depth first", "by HiGHS"])
@pytest.mark.parametrize(("seed", "bound"), [(1, Bound.AT_MOST), (2, Bound.AT_MOST), (3, Bound.EXACTLY)])
def test_too_few_suppliers_are_told_with_the_fewest_that_cover_every_family(seed, bound, nodes, monkeypatch):
    monkeypatch.setattr(tuning, "MOST_COVER_NODES", nodes)
    problem = sparse(seed, bound, 2)
    fewest = next(most for most in itertools.count(1) if cheapest_by_sets(problem, most) < float("inf"))
    result = solve(problem)
    assert result.status == "infeasible" and fewest > 3
    assert [(cure.value, cure.gives_plan) for cure in result.cures] == [(fewest, True)]


@pytest.mark.parametrize("bound", [Bound.AT_LEAST, Bound.EXACTLY])
def test_too_many_suppliers_are_told_with_the_most_that_can_have_an_order(bound):
    """Three families with one order each."""
    problem = sparse(1, bound, 6)
    problem = replace(problem, portfolio=replace(problem.portfolio, families=problem.portfolio.families[:3]))
    assert [cure.value for cure in solve(problem).cures if cure.rule] == [3]


@pytest.mark.parametrize("name", [name for name in TENDERS if "300" in name])
def test_no_tender_goes_to_the_whole_model(name):
    shape = TENDERS[name]._replace(families=40)
    problem = generated(shape, 1)
    has_decisions = shape.at_most or shape.fixed_costs
    solver = solver_for(compile_form(problem), problem.portfolio.offer_count)
    assert type(solver) is (SupplierSearch if has_decisions else Decomposition)
