"""Terms, rules and their explanations, on cases that can be checked by reading."""

import itertools
from dataclasses import replace

import pytest

from data.bid_choices import rule_to_use
from model.conflicts.requirements import requirements, without
from model.explain import what_if
from model.problem import Bound, Carbon, Goal, Measure, Offer, Pick, Rule, Scheme, Selection, Supplier, Terms
from model.solve import solve
from model.summary.awards import award_lines
from tests.support.problems import (
    ALL,
    CURRENT,
    EACH,
    aims,
    broken,
    family,
    offer,
    only,
    orders,
    problem,
    random_problem,
    roles,
)
from tests.support.second_statement import Statement
from wording.rules import rule_in_words

AT_MOST, AT_LEAST, EXACTLY = Bound
SHARE, QUANTITY, SPEND, COUNT, EXCLUDE, BACKUP, _ = Measure
MEXICAN = Selection(Pick.LISTED, ("B", "C"), "Country = MX")
# Without rules A gets everything. Moving a tonne to B costs 1 in F and 2 in G; to C it costs 5.
F = family("F", 100, offer("A", 10), offer("B", 11), offer("C", 15), today="C")
G = family("G", 100, offer("A", 10), offer("B", 12), offer("C", 15), today="B")
ALL_A = {"A": 100}


def ruled(*specs, **more):
    return problem(
        F, G, **{"primaries": 3, **more}, rules=tuple(Rule(f"R{i}", *spec) for i, spec in enumerate(specs, 1))
    )


@pytest.mark.parametrize(
    ("spec", "sentence", "in_f", "in_g"),
    [
        ((EACH, ALL, SHARE, AT_MOST, 60), "Each supplier gets at most 60% of all tonnes", {"A": 20, "B": 80}, ALL_A),
        (
            (EACH, EACH, SHARE, AT_MOST, 60),
            "Each supplier gets at most 60% of each family",
            {"A": 60, "B": 40},
            {"A": 60, "B": 40},
        ),
        (
            (MEXICAN, ALL, SHARE, AT_LEAST, 40),
            "Suppliers with Country = MX get at least 40% of all tonnes",
            {"A": 20, "B": 80},
            ALL_A,
        ),
        (
            (CURRENT, EACH, SHARE, AT_LEAST, 30),
            "Today's suppliers get at least 30% of each family",
            {"A": 70, "C": 30},
            {"A": 70, "B": 30},
        ),
        ((only("C"), only("G"), QUANTITY, EXACTLY, 25), "C gets exactly 25 t of G", ALL_A, {"A": 75, "C": 25}),
        (
            (only("A", "B"), only("F"), QUANTITY, AT_MOST, 90),
            "A and B together get at most 90 t of F",
            {"A": 90, "C": 10},
            ALL_A,
        ),
        (
            (only("A"), only("F", "G"), SPEND, AT_MOST, 1500),
            "A gets at most USD 1,500 of spend on F and G together",
            {"A": 50, "B": 50},
            ALL_A,
        ),
        (
            (ALL, ALL, COUNT, AT_LEAST, 2),
            "Orders for all families together go to at least 2 suppliers",
            {"A": 99, "B": 1},
            ALL_A,
        ),
        (
            (ALL, only("G"), COUNT, EXACTLY, 3),
            "Orders for G go to exactly 3 suppliers",
            ALL_A,
            {"A": 98, "B": 1, "C": 1},
        ),
        ((only("A"), only("F"), EXCLUDE), "A is neither supplier nor backup for F", {"B": 100}, ALL_A),
    ],
)
def test_rule(spec, sentence, in_f, in_g):
    case = ruled(spec)
    result = solve(case)
    assert rule_in_words(case.rules[0], case) == sentence
    assert (orders(result, "F"), orders(result, "G")) == (pytest.approx(in_f), pytest.approx(in_g))
    (breach,) = broken(case, solve(ruled()).best.plan)
    assert "The rule “R1” does not hold" in breach


def test_at_most_n_suppliers_counts_a_supplier_once_and_no_backups():
    cheap_b = family("G", 100, offer("A", 10), offer("B", 9.5))
    case = problem(F, cheap_b, backups=1, rules=(Rule("R", ALL, ALL, COUNT, AT_MOST, 1),))
    assert roles(solve(case).best.plan) == "A/B, A/B"
    assert broken(case, solve(replace(case, rules=())).best.plan) == ["The rule “R” does not hold (it is 2 suppliers)."]


def test_a_named_backup_and_an_excluded_one():
    for spec in ((only("C"), only("F"), BACKUP), (only("B"), only("F"), EXCLUDE)):
        case = ruled(spec, backups=1)
        assert roles(solve(case).best.plan) == "A/C, A/B"
        assert len(broken(case, solve(ruled(backups=1)).best.plan)) == 1


@pytest.mark.parametrize(("demand_t", "cost"), [(40, 40 * 11), (50, 50 * 9)])
def test_a_price_break_applies_to_the_whole_order(demand_t, cost):
    breaks = Offer("A", (Terms(12), Terms(9, minimum_t=50)))
    assert solve(problem(family("F", demand_t, breaks, offer("B", 11)), primaries=2)).best.figures.cost.purchase == cost


def test_a_backups_terms_follow_from_the_lowest_break():
    breaks = Offer("A", (Terms(20), Terms(15, minimum_t=50)))
    case = problem(family("F", 100, breaks, offer("B", 1)), backups=1, sourcing={"backup_weight_share": 0.05})
    assert solve(case).best.figures.cost.backup == pytest.approx(5 * 22)


def test_minimum_share():
    case = problem(
        family("F", 100, offer("A", 10, capacity_t=95), offer("B", 11)), primaries=2, sourcing={"minimum_share": 0.2}
    )
    assert orders(solve(case), "F") == {"A": 80, "B": 20}


def test_backup_cover_is_shown_and_can_be_required():
    mexican = [Supplier("A", country="MX"), Supplier("B", country="MX")]
    case = problem(
        family("F", 100, offer("A", 10), offer("B", 11, capacity_t=30), offer("C", 12, capacity_t=80)),
        backups=1,
        sourcing={"backup_weight_share": 0.05},
        suppliers=mexican,
    )
    plan = solve(case).best.plan
    (backup,) = award_lines(case, plan, None)[0].backups
    assert (backup.supplier, backup.cover, backup.beside_primary) == ("B", 0.3, True)
    strict = replace(case, sourcing=replace(case.sourcing, backup_cover=0.5))
    assert roles(solve(strict).best.plan) == "A/C"
    assert broken(strict, plan) == ["The backup B covers 30% of F, not the 50% asked."]
    impossible = replace(case, sourcing=replace(case.sourcing, backup_cover=0.9, backups=2))
    assert "It works with 30%." in solve(impossible).conflicts[0]


def test_a_conflict_names_only_what_clashes_and_the_nearest_values():
    case = ruled(
        (MEXICAN, ALL, SHARE, AT_LEAST, 60),
        (only("C"), ALL, QUANTITY, AT_MOST, 150),
        (only("A"), ALL, QUANTITY, AT_LEAST, 116),
    )
    assert solve(case).conflicts == (
        "Rule “R3”: A gets at least 116 t of all families together. R3 can reach 80 t at most.",
        "Rule “R1”: Suppliers with Country = MX get at least 60% of all tonnes. R1 can reach 42% at most.",
    )


def test_a_conflict_between_a_rule_and_a_total_capacity():
    case = ruled((only("B"), ALL, SHARE, EXACTLY, 50), suppliers=[Supplier("B", total_capacity_t=70)])
    assert solve(case).conflicts == (
        "Rule “R1”: B gets exactly 50% of all tonnes. The nearest value that works is 35%.",
        "B can deliver 70 t in all. It works with 100 t.",
    )


def test_a_hard_cap_out_of_reach():
    case = problem(
        family("F", 10, offer("A", 1, production_kg_per_t=1234.51)),
        measured=(Goal.COST, Goal.EMISSIONS),
        carbon=Carbon(Scheme.HARD_CAP, cap_t=10),
    )
    assert solve(case).conflicts == (
        "Emissions must stay within the hard cap of 10 t CO2e. The lowest cap that works is 12.35 t CO2e.",
    )


def infeasible_problems(count):
    candidates = (random_problem(seed, split=seed % 2, commercial=True, rule_count=3) for seed in range(3000, 4000))
    return itertools.islice((case for case in candidates if Statement(case).ideals() is None), count)


def test_each_conflict_has_no_plan_until_any_one_member_is_dropped():
    sizes = set()
    for case in infeasible_problems(60):
        (conflict,) = solve(case).findings
        named = [(member.limit, member.supplier, member.rule) for member in conflict.members]
        members = [x for x in requirements(conflict.part) if (x.limit, x.supplier, x.rule) in named]
        others = [x for x in requirements(conflict.part) if (x.limit, x.supplier, x.rule) not in named]
        core = without(conflict.part, others)
        assert members and len(members) == len(named) and Statement(core).ideals() is None
        for member in members:
            assert Statement(member.drop(core)).ideals() is not None
        sizes.add(len(conflict.members))
    assert {1, 2, 3} <= sizes


def test_what_each_rule_costs():
    found = what_if.rule_costs(
        ruled((only("B"), only("F"), SHARE, AT_LEAST, 30), (only("C"), ALL, SHARE, AT_MOST, 50), aims=aims(1))
    )
    costs = [result.best.figures.values[Goal.COST] for result in (found.base, *found.cases)]
    assert costs == pytest.approx([2030, 2000, 2030])


def test_why_not_this_supplier():
    case = ruled((only("B"), ALL, EXCLUDE))
    (forced,) = what_if.with_rule(case, rule_to_use("G", "C", 40)).cases
    assert forced.best.figures.values[Goal.COST] == pytest.approx(2000 + 40 * 5)
    (refused,) = what_if.with_rule(case, rule_to_use("G", "B", 40)).cases
    assert any("B is neither supplier nor backup" in sentence for sentence in refused.conflicts)


def test_a_conflict_in_one_family_names_it_even_where_its_name_is_part_of_another_word():
    rule = Rule("Rule", only("A"), EACH, SHARE, AT_LEAST, 50)
    case = problem(family("F", 100, offer("A", 10)), family("R", 100, offer("B", 10)), rules=(rule,))
    assert solve(case).conflicts[0].startswith("For R: Rule “Rule”")
