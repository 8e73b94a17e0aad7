"""Each commercial term on two families, by arithmetic, and exactly at its threshold. On every solver.

X: 100 t, from A at 10 or B at 10.50.   Y: 100 t, from A at 21 or B at 20.
So the lowest bids cost 3,000, all from A 3,100, and all from B 3,050.
"""

from dataclasses import replace

import pytest

from model.bids.baselines import Kind, baselines
from model.bids.pushing import chances, price_by_solving, prices_by_arithmetic
from model.explore.duty import sweep_duty
from model.explore.failure import Drill
from model.plan import Award, Order
from model.problem import Bound, BuyExtra, Discount, Goal, Measure, Pick, Rule, Selection, Supplier, Tier
from model.solve import solve
from model.summary.goals import readable
from model.summary.spend import by_supplier
from tests.support.problems import ALL, EACH, aims, broken, family, offer, only, orders, problem, roles
from wording.discounts import next_step
from wording.reasons import why_it_won

pytestmark = pytest.mark.usefixtures("solver")


def tender(*discounts, b=None, x=None, y=None, **more):
    """`b` are further terms of B's offers, and `x` and `y` of the families."""
    b = b or {}
    case = problem(
        family("X", 100, offer("A", 10), offer("B", 10.5, **b), **(x or {})),
        family("Y", 100, offer("A", 21), offer("B", 20, **b), **(y or {})),
        **more,
    )
    return offering(case, *discounts)


def offering(case, *discounts):
    return replace(case, portfolio=replace(case.portfolio, discounts=discounts))


def on_spend(supplier, *tiers, where=ALL):
    return Discount(supplier, where, Measure.SPEND, tiers)


def outcome(case):
    result = solve(case)
    assert result.status == "optimal"
    return roles(result.best.plan), round(result.best.figures.spent, 6)


TERMS = {
    "the best tier reached": (tender(on_spend("A", Tier(2000, 0.02), Tier(3000, 0.05))), "A, A", 3100 * 0.95),
    "a tier not worth reaching": (tender(on_spend("A", Tier(3000, 0.03))), "A, B", 3000),  # 3,100 less 3% is 3,007
    "on the excess": (tender(on_spend("B", Tier(2000, 0.1, on_excess=True))), "B, B", 3050 - 105),
    "on a quantity": (tender(Discount("A", ALL, Measure.QUANTITY, (Tier(150, 0.05),))), "A, A", 3100 * 0.95),
    "on the excess of a quantity, at the lowest price": (
        tender(Discount("A", ALL, Measure.QUANTITY, (Tier(120, 0.2, on_excess=True),))),
        "A, A",
        3100 - 0.2 * 80 * 10,
    ),
    "on a share": (tender(Discount("A", ALL, Measure.SHARE, (Tier(50, 0.1),))), "A, A", 3100 * 0.9),
    "a package": (tender(Discount("B", only("X", "Y"), Measure.SHARE, (Tier(100, amount=80),))), "B, B", 3050 - 80),
    "on some families": (tender(on_spend("A", Tier(0, 0.1), where=only("Y"))), "A, A", 1000 + 2100 * 0.9),
    "two discounts, each on the spend before both": (
        tender(on_spend("A", Tier(3000, 0.02)), on_spend("A", Tier(2100, 0.03), where=only("Y"))),
        "A, A",
        3100 - 62 - 63,
    ),
    "supplier fixed costs": (tender(suppliers=[Supplier(x, fixed_cost=200) for x in "AB"]), "B, B", 3050 + 200),
    "switching costs": (
        tender(x={"today": "B", "switching_cost": 70}, y={"today": "A", "switching_cost": 70}),
        "B, B",
        1050 + 2000 + 70,
    ),
    "duty": (tender(b={"duty": 0.1}), "A, A", 3100),
    "duty on the price before a tier": (tender(on_spend("B", Tier(0, 0.1)), b={"duty": 0.02}), "B, B", 3050 * 0.92),
    "an order multiple": (tender(b={"multiple_t": 60}), "A, A", 3100),  # Y from B would be 120 t, for 2,400
    "an order multiple worth its surplus": (tender(b={"multiple_t": 34}), "A, B", 1000 + 102 * 20),
    "a share of spend": (
        tender(rules=(Rule("R", only("B"), ALL, Measure.SPEND_SHARE, Bound.AT_MOST, 60),)),  # B would have 67%
        "A, A",
        3100,
    ),
}


@pytest.mark.parametrize("name", TERMS)
def test_a_term_decides_the_award(name):
    case, winners, spend = TERMS[name]
    assert outcome(case) == (winners, pytest.approx(spend))


def with_spend_cap(percent):
    rule = Rule("R", only("A"), ALL, Measure.SPEND_SHARE, Bound.AT_MOST, percent)
    return problem(family("X", 1, offer("A", 300), offer("B", 400)), family("Y", 1, offer("B", 700)), rules=(rule,))


# The case at some value; the value at its threshold, with the spend; a hair past it, with the spend.
THRESHOLDS = {
    "spend": (lambda x: tender(on_spend("A", Tier(x, 0.05))), (3100, 2945), (3100.01, 3000)),
    "quantity": (lambda x: tender(Discount("A", ALL, Measure.QUANTITY, (Tier(x, 0.05),))), (200, 2945), (200.01, 3000)),
    "share": (lambda x: tender(Discount("B", ALL, Measure.SHARE, (Tier(x, amount=20),))), (50, 2980), (50.01, 3000)),
    "excess": (lambda x: tender(on_spend("B", Tier(x, 0.1, 70, on_excess=True))), (3050, 2980), (3050.01, 3000)),
    "order multiple": (lambda x: tender(b={"multiple_t": x}), (50, 3000), (49.99, 3100)),
    "share of spend": (with_spend_cap, (30, 1000), (29.99, 1100)),
}


@pytest.mark.parametrize("name", THRESHOLDS)
def test_a_threshold_is_met_exactly_and_missed_by_a_hair(name):
    case, *pairs = THRESHOLDS[name]
    assert [outcome(case(value))[1] for value, _ in pairs] == [spend for _, spend in pairs]


# Y is with A today, and B's bid for it is 100 lower. Among equals the incumbent stays.
BREAK_EVEN = {
    "switching cost": lambda cost: tender(y={"today": "A", "switching_cost": cost}),
    "supplier fixed cost": lambda cost: tender(y={"today": "A"}, suppliers=[Supplier("B", fixed_cost=cost)]),
    "duty": lambda cost: tender(y={"today": "A"}, b={"duty": cost / 2000}),
}


@pytest.mark.parametrize("name", BREAK_EVEN)
def test_a_cost_that_eats_exactly_the_saving_keeps_the_incumbent(name):
    assert [outcome(BREAK_EVEN[name](cost)) for cost in (99.99, 100)] == [("A, B", 3099.99), ("A, A", 3100)]


def test_a_cent_short_of_fifty_million_is_short():
    large = family("X", 1, offer("A", 49_999_999.99), offer("B", 49_000_000))
    assert outcome(offering(problem(large), on_spend("A", Tier(5e7, 0.04)))) == ("B", 49_000_000)


def test_a_package_needs_its_smallest_family_too():
    case = problem(family("X", 1e6, offer("A", 10), offer("B", 10)), family("Y", 0.01, offer("A", 9), offer("B", 10)))
    package = Discount("B", ALL, Measure.SHARE, (Tier(100, 0.01),))
    assert outcome(offering(case, package)) == ("B, B", pytest.approx(0.99 * (1e7 + 0.1)))


def test_a_split_gives_just_enough_to_reach_a_tier():
    result = solve(tender(on_spend("A", Tier(1630, amount=60)), primaries=2))
    assert orders(result, "Y") == pytest.approx({"A": 30, "B": 70})  # 1,000 + 30 x 21
    assert result.best.figures.spent == pytest.approx(3000 + 30 - 60)


def in_lots(a, b, **more):
    offers = offer("A", 10, lead_time_days=5, **a), offer("B", 11, lead_time_days=15, **b)
    return problem(family("X", 100, *offers), primaries=2, measured=(Goal.COST, Goal.LEAD_TIME), **more)


def test_a_split_in_lots_may_pass_the_demand_but_its_surplus_is_in_no_average():
    result = solve(in_lots({"multiple_t": 30, "capacity_t": 60}, {"multiple_t": 25, "capacity_t": 50}))
    assert orders(result, "X") == {"A": 60, "B": 50}
    assert result.best.figures.detail[:2] == (600 + 440, 110)  # the surplus is in the smaller lots
    assert readable(result.best.figures)[Goal.LEAD_TIME] == pytest.approx((60 * 5 + 40 * 15) / 100)
    assert result.warnings[0].endswith("an extra 10 t of X.")


def test_no_lot_is_wasted_to_meet_a_rule():
    rule = Rule("R", ALL, ALL, Measure.QUANTITY, Bound.AT_LEAST, 125)
    assert solve(in_lots({"multiple_t": 60}, {}, rules=(rule,))).status == "infeasible"
    plan = {"X": Award((Order("A", 60), Order("B", 65)))}
    assert broken(in_lots({"multiple_t": 60}, {}), plan) == ["X gets 125 t, not its demand of 100 t."]


def test_lots_that_cannot_meet_the_demand_are_named_in_the_conflict():
    result = solve(in_lots({"multiple_t": 30}, {"multiple_t": 45}, sourcing={"buy_extra": BuyExtra.NEVER}))
    assert result.conflicts == ("X needs 100 t, and is sold in multiples: A 30 t and B 45 t.",)


def test_a_bidder_whose_lots_cannot_fit_does_not_shut_out_a_needed_surplus():
    offers = offer("A", 9, multiple_t=40, capacity_t=80), offer("B", 10, minimum_t=30, capacity_t=50)
    assert outcome(problem(family("X", 100, *offers, offer("C", 11, minimum_t=150)), primaries=2)) == ("C", 1650)


def test_a_multiple_of_one_piece_changes_nothing_among_millions():
    offers = (offer(name, price, multiple_t=1, capacity_t=2_500_000) for name, price in (("A", 1), ("B", 2)))
    assert outcome(problem(family("X", 5_000_000, *offers, piece_t=1), primaries=2)) == ("A/B", 7_500_000)


def test_a_backup_covers_only_whole_lots():
    offers = offer("A", 10), offer("B", 11, multiple_t=60, capacity_t=100), offer("C", 12)
    assert outcome(problem(family("X", 100, *offers), backups=1, sourcing={"backup_cover": 1}))[0] == "A/C"


def test_a_rivals_last_lot_comes_off_the_other_orders():
    offers = offer("A", 10, capacity_t=60), offer("B", 11), offer("C", 11.2, multiple_t=50)
    case = problem(family("X", 100, *offers), primaries=2)
    (chance,) = chances(case, solve(case).best, 0.1)
    assert chance.level_price == pytest.approx((600 + 440 - 500) / 50)  # with 50 t each from A and C


def test_a_level_price_allows_for_the_bidders_own_discount():
    case = offering(problem(family("X", 100, offer("A", 10), offer("B", 14))), on_spend("B", Tier(0, 0.2)))
    (chance,) = chances(case, solve(case).best, 0.2)
    assert (chance.level_price, chance.saving_at(12)) == pytest.approx((12.5, 40))


def test_a_tier_that_is_too_fine_to_solve_for_is_not_called_proven():
    case = problem(family("X", 1e9, offer("A", 10), offer("B", 10)), family("Y", 1, offer("A", 1), offer("B", 100)))
    result = solve(offering(case, Discount("B", ALL, Measure.QUANTITY, (Tier(1e9 + 1, 0.05),))))
    assert result.status == ("optimal" if roles(result.best.plan) == "B, B" else "feasible")


def test_a_share_of_spend_that_cannot_hold_gets_the_nearest_value_that_can():
    result = solve(tender(rules=(Rule("Spread", EACH, ALL, Measure.SPEND_SHARE, Bound.AT_MOST, 30),)))
    assert any(x.endswith("Spread can go no lower than 66.7%.") for x in result.conflicts)  # 2,000 of 3,000


def test_a_rule_on_groups_holds_in_each_group():
    bids = {"N1": (10, 11), "N2": (12, 10), "S1": (10, 13), "S2": (11, 10)}
    families = (family(name, 1, offer("A", a), offer("B", b)) for name, (a, b) in bids.items())
    sites = Selection(Pick.GROUPS, groups=(only("N1", "N2"), only("S1", "S2")))
    case = problem(*families, rules=(Rule("One a site", ALL, sites, Measure.COUNT, Bound.AT_MOST, 1),))
    assert outcome(case) == ("B, B, A, A", 42)


TIERS = on_spend("A", Tier(1000, 0.01), Tier(3000, 0.05), Tier(3500, 0.06))


def test_each_standing_says_how_far_the_next_tier_is():
    case = tender(TIERS)
    (standing,) = solve(case).best.figures.accounts["A"].standings
    assert (standing.worth, next_step(case, standing)) == (155, "USD 400 more for 6% off")


@pytest.mark.parametrize(
    ("case", "reason"),
    [
        (  # 100 saved on Y, but 10 of discount in the place of 155
            tender(TIERS),
            "B bids less than A, but would cost USD 45.00 more with discounts. You would lose the discount of A, "
            "5% off from USD 3,000, and drop to 1% off: that costs USD 145.",
        ),
        (
            tender(suppliers=[Supplier("B", fixed_cost=130)]),
            "B bids less than A, but would cost USD 30.00 more with suppliers' fixed costs. "
            "B has no order now, and taking it on costs USD 130.",
        ),
        (tender(y={"today": "A", "switching_cost": 120}), "would cost USD 20.00 more with the switching cost."),
        (tender(b={"duty": 0.1}), "would cost USD 100 more with duty."),
        (tender(b={"multiple_t": 60}), "would cost USD 300 more with order multiples."),
    ],
)
def test_why_not_the_lowest_bid_names_the_term(case, reason):
    assert why_it_won(case, solve(case).best, case.portfolio.family["Y"])[-1].endswith(reason)


def test_a_price_to_win_has_to_make_up_for_the_rivals_discount():
    case = tender(on_spend("A", Tier(3000, 0.05)))
    chance = next(x for x in chances(case, solve(case).best, 0.2) if x.family.name == "Y")
    assert prices_by_arithmetic(case, [chance]) == {}
    assert price_by_solving(case, chance, 0.2).price == pytest.approx(19.44)  # 1,000 + 1,945 would only draw level


def test_today_has_its_suppliers_terms_but_no_discount_off_a_current_price():
    more = {"suppliers": [Supplier("A", fixed_cost=40)], "x": {"today": "A", "switching_cost": 500}}
    at_bids = tender(TIERS, y={"today": "A"}, **more)
    result = solve(at_bids)
    assert result.current.figures.spent == 3100 - 155 + 40
    assert [(x.supplier, x.spend, x.today) for x in by_supplier(at_bids, result)] == [("A", 2985, pytest.approx(2985))]
    assert solve(tender(TIERS, y={"today": "A", "current_price": 22}, **more)).current.figures.spent == 3200 + 40


def test_a_stand_ins_fixed_cost_does_not_swell_the_saving():
    case = tender(x={"today": "A"}, suppliers=[Supplier("B", fixed_cost=900)])
    assert solve(case).current.figures.spent == 3000


def test_the_best_single_supplier_is_the_best_with_its_discount():
    case = tender(TIERS)
    spends = {x.kind: (x.supplier, x.figures.spent) for x in baselines(case, solve(case))}
    assert spends == {Kind.LOWEST_BIDS: ("", 3000 - 10), Kind.SINGLE_SUPPLIER: ("A", 2945)}


def test_losing_an_order_loses_the_tier_on_the_others():
    case = tender(on_spend("A", Tier(3000, 0.05)), backups=1, suppliers=[Supplier("B", fixed_cost=7)])
    drill = Drill(case, solve(case))
    one, everything = drill.single_orders()["X", "A"], drill.harm({"A"})
    # B steps in at 10% above its bids.
    assert (one.extra_cost, one.lost_discount, one.taking_on) == pytest.approx((1155 - 1000 + 155 + 7, 155, 7))
    assert everything.extra_cost == pytest.approx(1155 + 2200 + 7 - 2945)


def test_the_duty_at_which_an_award_switches():
    case = tender(suppliers=[Supplier("B", country="CN")])
    ((before, after),) = sweep_duty(case, "CN", 20).switches
    assert before.at <= 5 <= after.at < before.at + 0.01  # 20 and 5% is 21
    assert (roles(before.best.plan), roles(after.best.plan)) == ("A, B", "A, A")


def test_a_change_among_other_countries_alone_is_no_switch_of_the_duty():
    """The cost target is 10% above the cheapest bid. That is C's 100 and its duty, so from 4.5% it admits B's 115."""
    offers = offer("A", 109, lead_time_days=9), offer("B", 115, lead_time_days=5), offer("C", 100, lead_time_days=30)
    case = problem(
        family("F", 100, *offers),
        suppliers=[Supplier("C", country="CN")],
        measured=(Goal.COST, Goal.LEAD_TIME),
        aims=aims(1, 2, margin=0.1),
    )
    found = sweep_duty(case, "CN", 20)
    assert [roles(found.points[index].best.plan) for index in (0, -1)] == ["A", "B"]
    assert (found.switches, found.has_other_switches) == ([], True)
