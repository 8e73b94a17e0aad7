"""Without a Backup weight: orders first, backups second, and today as a fact."""

import itertools
import math
import random
from dataclasses import replace

import pytest

from model.explore.failure import Drill
from model.explore.priorities import try_rankings
from model.problem import Aim, Bound, Carbon, Goal, Measure, Offer, Rule, Scheme, Supplier, Terms
from model.solve import solve
from model.summary.awards import award_lines
from model.summary.goals import goal_lines, readable
from tests.support.buying import upload_of
from tests.support.problems import ALL, EACH, aims, family, offer, only, orders, problem, roles
from wording.plans import spending, what_to_do

A = offer("A", 100, lead_time_days=2)
COST_AND_TIME = (Goal.COST, Goal.LEAD_TIME)


def lined_up(*others, **more):
    return roles(solve(problem(family("F", 100, A, *others), **{"backups": 1, **more})).best.plan)


def test_a_backup_neither_takes_the_order_nor_counts_in_a_goal():
    dear_as_backup = Offer("B", (Terms(125, fixed_cost=50), Terms(101, lead_time_days=90, minimum_t=50)))
    result = solve(problem(family("F", 100, A, dear_as_backup), backups=1, measured=COST_AND_TIME))
    assert roles(result.best.plan) == "A/B"
    assert (result.best.figures.values[Goal.COST], readable(result.best.figures)[Goal.LEAD_TIME]) == (10_000, 2)


def test_a_backup_does_not_block_a_split():
    result = solve(problem(family("F", 100, offer("A", 60, capacity_t=90), offer("B", 100)), primaries=2, backups=1))
    assert (orders(result, "F"), result.best.plan["F"].backups) == ({"A": 90, "B": 10}, ())
    assert result.warnings == ("Too few suppliers for 1 backup: F gets none.",)


def test_backups_that_could_take_the_order_come_first():
    able = offer("D", 130)
    assert lined_up(offer("B", 80, minimum_t=5000), able, backups=2) == "A/D"
    assert lined_up(offer("B", 101, capacity_t=40), offer("C", 102, capacity_t=60), able, backups=3) == "A/D/C/B"
    assert lined_up(offer("B", 101), able, suppliers=[Supplier("B", total_capacity_t=99)]) == "A/D"


def test_a_backup_is_ranked_and_shown_at_the_break_that_the_order_reaches():
    small_lots = Offer("B", (Terms(105, capacity_t=10), Terms(200, minimum_t=10)))
    large_lots = Offer("C", (Terms(300), Terms(110, minimum_t=100)))
    case = problem(family("F", 100, A, small_lots, large_lots, offer("D", 120)), backups=1)
    result = solve(case)
    (backup,) = award_lines(case, result.best.plan, None)[0].backups
    assert (backup.supplier, backup.terms.price) == ("C", pytest.approx(121))
    assert Drill(case, result).harm({"A"}).extra_cost == pytest.approx(100 * (121 - 100))


def test_the_drill_keeps_to_a_backups_minimum_and_pays_its_fixed_cost():
    split = offer("A", 10, capacity_t=80), offer("B", 11), offer("C", 20, minimum_t=50, fixed_cost=100)
    case = problem(family("F", 100, *split), primaries=2, backups=1)
    drill = Drill(case, solve(case))
    assert (drill.harm({"B"}).uncovered, drill.harm({"B"}).extra_cost) == (20, 0)
    assert (drill.harm({"A"}).uncovered, drill.harm({"A"}).extra_cost) == (0, pytest.approx(80 * (22 - 10) + 90))


def test_a_backup_that_could_take_either_part_of_a_split_comes_first():
    offers = offer("A", 10, capacity_t=70), offer("B", 11), offer("C", 20, minimum_t=60), offer("D", 21)
    assert roles(solve(problem(family("F", 100, *offers), primaries=2, backups=1)).best.plan) == "A/B/D"


@pytest.mark.parametrize("screws_in_a_unit", [1, 1000, 100_000])
def test_backups_weigh_a_shared_priority_alike_in_any_unit(screws_in_a_unit):
    """Each family is worth 11,000 at its median bid, so each is half of the average lead time.

    Of the typical 22,000 and 10 days, C costs 1,100 more than B as a backup, or 5%, and saves 11 / 2 days, or 55%.
    """
    quick = offer("A", 900, lead_time_days=1)
    others = offer("B", 1100, lead_time_days=20), offer("C", 1200, lead_time_days=10)
    pumps = family("Pump", 10, quick, *others, counted_in="pumps")
    screw = offer("S", 0.011 * screws_in_a_unit, lead_time_days=10)
    screws = family("Screw", 1_000_000 / screws_in_a_unit, screw, counted_in="screws")
    case = problem(pumps, screws, backups=1, measured=COST_AND_TIME, aims=aims(1, 1))
    assert roles(solve(case).best.plan) == "A/C, S"


def test_rankings_that_change_only_a_backup_give_one_plan():
    offers = A, offer("B", 110, lead_time_days=9), offer("C", 120, lead_time_days=5)
    assert len(try_rankings(problem(family("F", 100, *offers), backups=1, measured=COST_AND_TIME)).groups) == 1


def test_backups_follow_the_priorities():
    others = offer("B", 110, lead_time_days=9), offer("C", 120, lead_time_days=5)
    assert [lined_up(*others, measured=COST_AND_TIME, aims=aims(*x)) for x in ((1, 2), (2, 1))] == ["A/B", "A/C"]


def test_a_required_backup_shapes_the_orders():
    case = problem(family("F", 100, offer("A", 60, capacity_t=90), offer("B", 100)), primaries=2, backups=1)
    covered = replace(case, sourcing=replace(case.sourcing, backup_cover=0.5))
    named = replace(case, rules=(Rule("R", only("A"), ALL, Measure.BACKUP),))
    assert [roles(solve(x).best.plan) for x in (covered, named)] == ["B/A", "B/A"]


def cheapest(demand, offers):
    """With two suppliers, one of the orders is at a limit of its own or of the other's."""
    rows = [(o.supplier, terms) for o in offers for terms in o.breaks]
    costs = [demand * t.price for _, t in rows if t.minimum_t <= demand <= t.capacity_t]
    for (one, a), (other, b) in itertools.permutations(rows, 2):
        for x in (a.minimum_t, a.capacity_t):
            if one != other and 0 < x < demand and b.minimum_t <= demand - x <= b.capacity_t:
                costs.append(x * a.price + (demand - x) * b.price)
    return min(costs)


def test_each_of_2000_families_gets_its_cheapest_award():
    rng, families = random.Random(1), []
    for number in range(2000):
        demand, price, offers = rng.randint(10, 10 ** rng.randint(2, 5)), rng.uniform(1, 500), []
        for name in rng.sample("ABCDEFGH", rng.randint(2, 5)):
            capacity = round(demand * rng.uniform(0.3, 1.3)) if offers else math.inf
            breaks = [Terms(round(price * rng.uniform(0.9, 1.2), 2), capacity_t=capacity)]
            if rng.random() < 0.5 and (start := round(demand * rng.uniform(0.2, 0.95))) <= capacity:
                breaks.append(breaks[0]._replace(price=breaks[0].price * rng.uniform(0.85, 0.99), minimum_t=start))
            offers.append(Offer(name, tuple(breaks)))
        families.append(family(f"F{number}", demand, *offers))
    plan = solve(problem(*families, primaries=2, backups=1)).best.plan
    for x in families:
        paid = sum(o.quantity_t * x.offer(o.supplier).breaks[o.price_break].price for o in plan[x.name].orders)
        assert paid == pytest.approx(cheapest(x.demand_t, x.offers), rel=1e-9), x.name


@pytest.mark.parametrize("sourcing", [{}, {"backup_weight_share": 0.05}])
@pytest.mark.parametrize("count", [3, 60])
def test_among_equal_plans_the_incumbent_stays(sourcing, count):
    equal = [offer(name, 100) for name in "ABC"]
    families = [family(f"F{n:02}", 10 + n, *equal, today="BCA"[n % 3]) for n in range(count)]
    plan = solve(problem(*families, backups=1, sourcing=sourcing)).best.plan
    assert [plan[x.name].orders[0].supplier for x in families] == [x.current[0][0] for x in families]


def test_the_incumbent_stays_only_as_far_as_the_rules_allow():
    equal = [offer(name, 100) for name in "AB"]
    families = [family(f"F{n}", 10, *equal, today="B") for n in range(8)]
    plan = solve(problem(*families, suppliers=[Supplier("B", total_capacity_t=50)])).best.plan
    assert sum(award.orders[0].supplier == "B" for award in plan.values()) == 5


TENDER = """Item,Qty,Current supplier,Current price,Supplier,Price,Lead time,Production emissions (kg CO2e/unit)
Tray,1000,Oak,2,Oak,1.8,4,1
Tray,1000,Oak,2,Elm,1.7,9,3
Lid,5000,Ash,0.3,Oak,0.25,8,1
Lid,5000,Ash,0.3,Elm,0.28,3,2
Cup,100,,,Oak,1,9,1
Cup,100,,,Elm,2,1,2"""


def test_today_is_at_the_current_price_even_where_the_incumbent_did_not_bid():
    case = replace(upload_of(TENDER).accepted().problem, aims=aims(1, 2, 3, 4))
    result = solve(case)
    assert (result.current.figures.spent, result.saving) == pytest.approx((2000 + 1500 + 100, 300 + 250))
    assert spending(case, result) == (
        "You would spend USD 3,050. "
        "Today, at the Current price or else the lowest bid, you spend USD 3,600, so you save USD 550."
    )
    assert [line.changed for line in award_lines(case, result.best.plan, result.current)] == [True, True, None]


@pytest.mark.parametrize(
    ("carbon", "weight"), [(Carbon(), None), (Carbon(Scheme.CAP_AND_TRADE, 80), None), (Carbon(Scheme.TAX, 80), 0.05)]
)
def test_no_slider_or_rule_moves_today(carbon, weight):
    case = upload_of(TENDER).accepted().problem
    case = replace(case, carbon=carbon, sourcing=replace(case.sourcing, backup_weight_share=weight))
    changes = [{"aims": aims(2, 1, 3, 4)}, {"rules": (Rule("R", only("Oak"), ALL, Measure.EXCLUDE),)}]
    before = solve(case)
    for after in (solve(replace(case, **change)) for change in changes):
        assert after.best.plan != before.best.plan
        assert readable(after.current.figures) == readable(before.current.figures)


def test_a_current_price_alone_compares_only_the_money():
    case = upload_of("Item,Qty,Current price,Supplier,Price,Lead time\nTray,10,3,Oak,2,4").accepted().problem
    assert [line.today for line in goal_lines(case, solve(case))] == [30, None]


def test_a_dirty_low_bid_does_not_swell_the_saving():
    offers = offer("Air", 100, production_kg_per_t=9000), offer("Road", 110, production_kg_per_t=100)
    bought = family("F", 50, *offers, current_price=120, former_supplier="Old")
    result = solve(problem(bought, measured=(Goal.COST, Goal.EMISSIONS), carbon=Carbon(Scheme.TAX, 100)))
    assert (result.saving, list(readable(result.current.figures))) == (pytest.approx(50 * (120 - 110)), [Goal.COST])
    assert "today's carbon cost is that of the cleanest bid and only cost is compared with today" in result.warnings[0]


def test_today_is_held_against_the_rules_with_its_own_suppliers_and_prices():
    offers = offer("A", 100), offer("B", 101)
    families = (
        family("F", 50, *offers, today="A", current_price=120),
        family("G", 50, *offers, current_price=120, former_supplier="Old"),
    )
    rules = (
        Rule("Spread", EACH, ALL, Measure.SHARE, Bound.AT_MOST, 60),
        Rule("Cap", only("A"), ALL, Measure.SPEND, Bound.AT_MOST, 5500),
    )
    assert solve(problem(*families, rules=rules)).warnings == (
        "Current practice: The rule “Cap” does not hold (it is USD 6,000).",
    )


MIXED = [
    ["Item", "Qty", "Unit", "Vendor", "Price", "Lead time"],
    *(["Box", 5000, "EA", name, price, 3] for name, price in (("Oak", 0.1), ("Elm", 0.2), ("Ash", 0.9))),
    *(["Setup", 1, "LS", name, price, 30] for name, price in (("Oak", 2900), ("Elm", 3100))),
]


def test_mixed_units_are_averaged_by_value_unless_the_buyer_says_otherwise():
    def days(**settings):
        book = {"Bids": MIXED, "Settings": [["Setting", "Value"], *map(list, settings.items())]}
        return readable(solve(upload_of(book).accepted().problem).best.figures)[Goal.LEAD_TIME]

    assert days() == pytest.approx((1000 * 3 + 3000 * 30) / 4000)
    assert days(**{"Average by": "quantity"}) == pytest.approx((5000 * 3 + 30) / 5001)


def test_a_share_across_mixed_units_is_by_value():
    """The setup is three quarters of the value, and one unit in 5,001."""
    rule = Rule("R", only("Elm"), ALL, Measure.SHARE, Bound.AT_LEAST, 70)
    case = replace(upload_of(MIXED).accepted().problem, rules=(rule,), aims=aims(1, 2))
    assert [award.orders[0].supplier for _, award in sorted(solve(case).best.plan.items())] == ["Oak", "Elm"]


@pytest.mark.parametrize("sourcing", [{}, {"backup_weight_share": 0.05}])
def test_a_fixed_target_is_in_the_unit_of_its_card(sourcing):
    offers = [offer(name, price, lead_time_days=days) for name, price, days in (("A", 1, 9), ("B", 2, 6), ("C", 3, 1))]
    targets = (Aim(Goal.COST, 2, 0), Aim(Goal.LEAD_TIME, 1, 0, fixed=7))
    case = problem(family("F", 50, *offers), measured=COST_AND_TIME, aims=targets, backups=1, sourcing=sourcing)
    result = solve(case)
    assert (orders(result, "F"), goal_lines(case, result)[1].target) == ({"B": 50}, pytest.approx(7))


def test_a_target_with_a_hair_of_room_leaves_no_tail_of_digits():
    """The rule allows A 64.1 t, which costs 641 + 55.9 x 20 = 1,759."""
    offers = offer("A", 10, lead_time_days=30), offer("B", 20, lead_time_days=5)
    rule = Rule("R", only("A"), ALL, Measure.QUANTITY, Bound.AT_MOST, 64.1)
    targets = (Aim(Goal.COST, 1, 0, fixed=1759.0001), Aim(Goal.LEAD_TIME, 2, 0))
    case = problem(family("F", 120, *offers), primaries=2, measured=COST_AND_TIME, aims=targets, rules=(rule,), give=0)
    assert orders(solve(case), "F") == {"A": 64.1, "B": 55.9}


@pytest.mark.parametrize("seed", range(20))
def test_round_limits_give_round_orders(seed):
    """With no room in the first goal, a split is settled by a capacity or by the rule, both in whole tonnes."""
    rng = random.Random(seed)

    def bid(name):
        return offer(name, rng.uniform(90, 110), lead_time_days=rng.randint(2, 40), capacity_t=rng.randint(60, 130))

    families = [family(f"F{n}", rng.choice([100, 120, 140]), *map(bid, "ABCD")) for n in range(3 + seed)]
    rule = Rule("R", EACH, EACH, Measure.SHARE, Bound.AT_MOST, 70)
    case = problem(*families, primaries=3, measured=COST_AND_TIME, aims=aims(1, 2), rules=(rule,))
    sizes = [order.quantity_t for award in solve(case).best.plan.values() for order in award.orders]
    assert [size for size in sizes if size != round(size)] == []


@pytest.mark.parametrize(
    ("todays", "ending"),
    [([None] * 4, "from A"), (["B", None, None, None], "from A; 1 of the awards differs from today")],
)
def test_an_award_differs_from_today_only_where_todays_supplier_is_named(todays, ending):
    bids = (offer("A", 5), offer("B", 6))
    case = problem(*(family(f"F{n}", 1, *bids, today=today, current_price=7) for n, today in enumerate(todays)))
    assert what_to_do(case, solve(case)).endswith(ending)
