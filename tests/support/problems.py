"""Small problems for tests: written out by the test, or drawn from a seed."""

import math
import random
from dataclasses import replace

from model.problem import (
    Aim,
    BackupQuote,
    Bound,
    BuyExtra,
    Carbon,
    Discount,
    Family,
    Goal,
    Measure,
    Offer,
    OwnGoal,
    Pick,
    Portfolio,
    Problem,
    Rule,
    Scheme,
    Selection,
    Sourcing,
    Supplier,
    Terms,
    Tier,
)
from model.verify.check import breaches
from wording.breaches import breaches_in_words

EACH, ALL, CURRENT = Selection(Pick.EACH), Selection(Pick.ALL), Selection(Pick.CURRENT)


def only(*names):
    return Selection(Pick.LISTED, names)


def offer(supplier, price, **terms):
    return Offer(supplier, (Terms(price, **terms),))


def family(name, demand_t, *offers, today=None, **more):
    return Family(name, demand_t, offers, ((today, 1.0),) if isinstance(today, str) else today or (), **more)


def problem(*families, suppliers=(), measured=(Goal.COST,), primaries=1, backups=0, sourcing=None, **more):
    """By default cost is the only goal and there are no backups, so the cheapest plan is the answer."""
    known = {supplier.id: supplier for supplier in suppliers}
    names = dict.fromkeys(o.supplier for f in families for o in f.offers)
    portfolio = Portfolio(families, tuple(known.get(name, Supplier(name)) for name in names), measured)
    return Problem(portfolio, Sourcing(primaries, backups, **(sourcing or {})), **more)


def aims(*priorities, margin=0.0):
    return tuple(Aim(goal, priority, margin) for goal, priority in zip(Goal, priorities, strict=False))


def orders(result, name):
    return {order.supplier: order.quantity_t for order in result.best.plan[name].orders}


def roles(plan):
    """Such as "S02/S04, S06/S08": primary/backup for each family."""
    return ", ".join(
        "/".join([*(o.supplier for o in award.orders), *award.backups]) for _, award in sorted(plan.items())
    )


def random_problem(seed, *, split=False, commercial=False, rule_count=0, family_count=None, weighed=True, whole=False):
    rng = random.Random(seed)
    suppliers = [
        Supplier(
            f"S{i}",
            country=rng.choice("XYZ"),
            risk_score=rng.uniform(1, 9),
            total_capacity_t=rng.uniform(30, 150) if commercial and rng.random() < 0.3 else math.inf,
        )
        for i in range(5)
    ]
    families = tuple(
        _random_family(rng, f"F{i}", suppliers, split, commercial, whole)
        for i in range(family_count or rng.randint(2, 3))
    )
    sourcing = Sourcing(
        max_primaries=rng.choice([2, 2, 3]) if split else 1,
        backups=rng.choice([0, 1, 1, 2]),
        backup_weight_share=0.05 if weighed else None,
        backup_weight_t=rng.choice([None, None, 1.0 if weighed else None]),
        minimum_share=rng.choice([0, 0, 0.25]) if commercial else 0,
        backup_cover=rng.choice([0, 0, 0.7]) if commercial else 0,
        backup_abroad=commercial and rng.random() < 0.25,
    )
    priorities = rng.sample(range(1, 5), 4) if rng.random() < 0.5 else [rng.randint(1, 3) for _ in Goal]
    total_t = sum(f.demand_t for f in families)
    return Problem(
        Portfolio(families, tuple(suppliers)),
        sourcing,
        tuple(_random_rule(rng, f"R{i}", families) for i in range(rule_count)),
        Carbon(list(Scheme)[seed % 5], rng.uniform(10, 300), rng.choice([None, total_t * rng.uniform(0.9, 2)])),
        tuple(Aim(goal, p, rng.choice([0, 0.03, 0.1, 0.3])) for goal, p in zip(Goal, priorities, strict=True)),
        give=rng.choice([0, 0.005, 0.05]),
    )


def with_goal_count(problem, count, seed):
    """Cost and a draw of others, built in or of the buyer's own: lower or higher, average or total, some below zero."""
    rng = random.Random(seed)
    built_in = rng.sample(list(Goal)[1:], rng.randint(0, min(3, count - 1)))
    own = [
        OwnGoal(f"G{n}", f"G{n}", rng.random() < 0.5, rng.choice([1, -1]), place=n)
        for n in range(count - 1 - len(built_in))
    ]
    spans = [rng.choice([(1, 5), (0.001, 0.02), (200, 9000), (-3, 8)]) for _ in own]

    def rated(offer):
        values = tuple(rng.uniform(*span) for span in spans)
        return offer._replace(breaks=tuple(terms._replace(own=values) for terms in offer.breaks))

    families = tuple(replace(f, offers=tuple(map(rated, f.offers))) for f in problem.portfolio.families)
    measured = (*(goal for goal in Goal if goal is Goal.COST or goal in built_in), *own)
    return replace(
        problem,
        portfolio=replace(problem.portfolio, families=families, measured=measured),
        carbon=problem.carbon if Goal.EMISSIONS in measured else Carbon(),
        aims=tuple(Aim(goal, rng.randint(1, count), rng.choice([0, 0.03, 0.1, 0.3])) for goal in (*Goal, *own)),
    )


def with_terms(problem, seed):
    """A draw of every commercial term, each large enough to move an award now and then."""
    rng, portfolio = random.Random(seed), problem.portfolio
    duties = {supplier.id: rng.choice([0, 0, 0.05, 0.25]) for supplier in portfolio.suppliers}

    def quoted(family, offer):
        lot_t = rng.choice([0, family.demand_t * rng.uniform(0.08, 0.45)])
        if family.piece_t:
            lot_t = math.ceil(lot_t / family.piece_t) * family.piece_t
        breaks = (terms._replace(duty=duties[offer.supplier], multiple_t=lot_t) for terms in offer.breaks)
        return offer._replace(breaks=tuple(breaks))

    families = tuple(
        replace(f, offers=tuple(quoted(f, o) for o in f.offers), switching_cost=rng.choice([0, 1500]))
        for f in portfolio.families
    )
    suppliers = tuple(replace(x, fixed_cost=rng.choice([0, 0, rng.uniform(500, 5000)])) for x in portfolio.suppliers)
    discounts = tuple(_random_discount(rng, families) for _ in range(rng.randint(1, 3)))
    names = [f.name for f in families]
    groups = Selection(Pick.GROUPS, groups=(only(*names[:-1]), only(names[-1])))
    rules = [
        Rule("Cap", EACH, ALL, Measure.SPEND_SHARE, Bound.AT_MOST, rng.uniform(55, 90)),
        Rule("Floor", only("S0", "S1"), ALL, Measure.SPEND_SHARE, Bound.AT_LEAST, rng.uniform(10, 50)),
        Rule("Sites", ALL, groups, Measure.COUNT, Bound.AT_MOST, rng.randint(1, 2)),
        Rule("Site cap", only("S2"), groups, rng.choice([Measure.SHARE, Measure.SPEND_SHARE]), Bound.AT_MOST, 60),
    ]
    return replace(
        problem,
        portfolio=replace(portfolio, families=families, suppliers=suppliers, discounts=discounts),
        sourcing=replace(problem.sourcing, buy_extra=rng.choice([BuyExtra.IF_NEEDED] * 4 + [BuyExtra.NEVER])),
        rules=(*problem.rules, *rng.sample(rules, rng.choice([0, 1, 1]))),
    )


def _random_discount(rng, families):
    some = rng.sample(families, rng.randint(1, len(families)))
    measure = rng.choice([Measure.SPEND, Measure.SPEND, Measure.QUANTITY, Measure.SHARE])
    demand_t = sum(f.demand_t for f in some)
    whole = {Measure.SPEND: 650 * demand_t, Measure.QUANTITY: demand_t, Measure.SHARE: 100}[measure]
    starts = sorted(whole * rng.uniform(0.1, 1) for _ in range(rng.randint(1, 3)))
    if measure is Measure.SHARE and rng.random() < 0.5:
        starts = [100]
    tiers = []
    for level, start in enumerate(starts, 1):
        kind = rng.choice(["all", "all", "excess", "amount"])
        rate, amount = (0, 1200 * level) if kind == "amount" else (rng.uniform(0.04, 0.1) * level, 0)
        tiers.append(Tier(start, rate, amount, on_excess=kind == "excess"))
    where = ALL if len(some) == len(families) else only(*(f.name for f in some))
    return Discount(rng.choice(some[0].offers).supplier, where, measure, tuple(tiers))


def _random_family(rng, name, suppliers, split, commercial, whole):
    demand_t = rng.uniform(1, 60)
    piece_t = rng.choice([1.0, 2.5, 0.25]) if whole else None
    if piece_t:
        demand_t = math.ceil(demand_t / piece_t) * piece_t
    offers = []
    for supplier in rng.sample(suppliers, rng.choice([1, 2, 3, 3, 4, 4, 4])):
        capacity_t = demand_t * rng.uniform(0.4 if split else 0.85, 1.6) if offers else math.inf
        terms = Terms(
            rng.uniform(500, 900),
            rng.choice([0, rng.uniform(0, 900)]),
            rng.uniform(0, 80),
            rng.uniform(3, 40),
            rng.uniform(300, 2000),
            rng.uniform(0, 500),
            capacity_t,
        )
        if commercial and offers and rng.random() < 0.3:
            terms = terms._replace(minimum_t=demand_t * rng.uniform(0.1, 0.4))
        breaks = [terms]
        if commercial and rng.random() < 0.3:
            breaks.append(terms._replace(price=terms.price * 0.85, minimum_t=demand_t * rng.uniform(0.5, 1.1)))
        quotes = (BackupQuote(2, (("price", rng.uniform(500, 1200)),)),) if rng.random() < 0.3 else ()
        offers.append(Offer(supplier.id, tuple(breaks), quotes))
    return Family(name, demand_t, tuple(offers), ((rng.choice(offers).supplier, 1.0),), piece_t=piece_t)


def _random_rule(rng, name, families):
    measure = rng.choice([x for x in Measure if x is not Measure.SPEND_SHARE])
    some = rng.sample(families, rng.randint(1, 2))
    quoting = [o.supplier for o in some[0].offers]
    listed = only(*rng.sample(quoting, min(len(quoting), rng.randint(1, 2))))
    if not measure.has_bound:
        return Rule(name, listed, rng.choice([ALL, only(some[0].name)]), measure)
    value = {
        Measure.SHARE: rng.uniform(5, 95),
        Measure.QUANTITY: rng.uniform(1, 70),
        Measure.SPEND: rng.uniform(1e3, 5e4),
        Measure.COUNT: rng.randint(1, 3),
    }[measure]
    bound = rng.choice([Bound.AT_MOST, Bound.AT_MOST, Bound.AT_LEAST, Bound.AT_LEAST, Bound.EXACTLY])
    who = rng.choice([EACH, ALL, CURRENT, listed, listed])
    return Rule(name, who, rng.choice([EACH, ALL, ALL, only(*(f.name for f in some))]), measure, bound, value)


def broken(case, plan):
    """What the check finds, in words."""
    return breaches_in_words(case, breaches(case, plan, Carbon()))
