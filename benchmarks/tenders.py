"""Synthetic tenders: each supplier bids on two thirds of the families, and there is always a rule or a term."""

import random
import statistics
from typing import NamedTuple

from benchmarks.portfolios import REGIONS
from data import fields as f
from data.tables import Row, Tables, row_of


class Tender(NamedTuple):
    families: int
    suppliers: int
    at_most: int = 0  # suppliers with an order
    spend_cap: float = 0.0  # on each supplier, as a share of the spend at middling prices
    split: bool = False  # no supplier has over 70% of a family
    fixed_costs: bool = False
    discounts: bool = False  # two tiers from each supplier


TENDERS = {
    "tender-60-count": Tender(60, 15, at_most=4),
    "tender-300-count": Tender(300, 30, at_most=6),
    "tender-857-count": Tender(857, 38, at_most=7),
    "tender-300-spend": Tender(300, 30, spend_cap=0.25),
    "tender-300-split": Tender(300, 30, split=True),
    "tender-300-terms": Tender(300, 30, fixed_costs=True, discounts=True),
    "tender-300-count-spend": Tender(300, 30, at_most=6, spend_cap=0.25),
    "tender-300-count-discounts": Tender(300, 30, at_most=6, discounts=True),
    "tender-300-count-split": Tender(300, 30, at_most=8, split=True),
}


def tender(shape: Tender, seed: int = 1) -> Tables:
    rng = random.Random(seed)
    suppliers = [_supplier(rng, f"S{number:03}") for number in range(1, shape.suppliers + 1)]
    price_levels = [1.1 - 0.025 * x.get(f.DISTANCE) / 1000 + rng.gauss(0, 0.02) for x in suppliers]
    families, offers, spend = [], [], 0.0
    for number in range(1, shape.families + 1):
        family, demand_t = f"F{number:04}", round(rng.lognormvariate(3, 1.1), 2)
        price, production = rng.lognormvariate(7.5, 0.7), rng.uniform(100, 2000)
        bidders = rng.sample(range(shape.suppliers), round(shape.suppliers * rng.uniform(0.5, 0.8)))
        bids = [_bid(rng, family, suppliers[n], price * price_levels[n], production) for n in sorted(bidders)]
        families.append(row_of({f.FAMILY: family, f.DEMAND: demand_t}))
        offers += bids
        spend += demand_t * statistics.median(bid.get(f.PRICE) for bid in bids)
    tiers = [tier for supplier in suppliers for tier in _tiers(rng, supplier, spend)]
    for supplier in suppliers if shape.fixed_costs else ():
        supplier.values[f.SUPPLIER_FIXED_COST.id] = float(round(spend * rng.uniform(0.002, 0.0055)))

    tables = Tables({f.FAMILIES.name: families, f.SUPPLIERS.name: suppliers, f.OFFERS.name: offers})
    tables = tables.with_rows(f.RULES, _rules(shape, spend)).with_rows(f.DISCOUNTS, tiers if shape.discounts else [])
    tables = tables.with_setting(f.MAX_PRIMARIES, 2.0 if shape.split else 1.0)
    for priority, (goal, margin) in enumerate({"Cost": 3, "Lead time": 10, "Risk": 10, "Emissions": 30}.items(), 1):
        tables = tables.with_goal(goal, f.PRIORITY, float(priority)).with_goal(goal, f.MARGIN, float(margin))
    return tables.with_setting(f.SCHEME, "tax").with_setting(f.CARBON_PRICE, 80.0)


def _supplier(rng: random.Random, name: str) -> Row:
    country, nearest, farthest = rng.choice(REGIONS)
    km = rng.randint(nearest, farthest)
    mode = rng.choice(["Rail", "Sea" if km >= 3000 else "Truck"])
    risk = round(rng.uniform(2.2, 5), 2)
    return row_of({f.SUPPLIER: name, f.COUNTRY: country, f.RISK: risk, f.MODE: mode, f.DISTANCE: km})


def _bid(rng: random.Random, family: str, supplier: Row, price: float, production: float) -> Row:
    km = supplier.get(f.DISTANCE)
    return row_of(
        {
            f.FAMILY: family,
            f.SUPPLIER: supplier.get(f.SUPPLIER),
            f.PRICE: round(price * rng.lognormvariate(0, 0.09), 2),
            f.TRANSPORT_COST: round(10 + 0.012 * km * rng.uniform(0.8, 1.2)),
            f.LEAD_TIME: round(3 + 0.32 * km**0.5 * rng.uniform(0.75, 1.25)),
            f.PRODUCTION: round(production * rng.uniform(0.8, 1.2)),
        }
    )


def _tiers(rng: random.Random, supplier: Row, spend: float) -> list[Row]:
    tiers = ((rng.uniform(0.045, 0.07), rng.uniform(1.6, 2.3)), (rng.uniform(0.115, 0.175), rng.uniform(3.5, 4.8)))
    return [
        row_of({f.SUPPLIER: supplier.get(f.SUPPLIER), f.TIER_FROM: round(share * spend), f.TIER_RATE: round(rate, 1)})
        for share, rate in tiers
    ]


def _rules(shape: Tender, spend: float) -> list[Row]:
    limits = (
        ("Few suppliers", "all", "all", "count", shape.at_most),
        ("Spread the spend", "each", "all", "spend", round(shape.spend_cap * spend)),
        ("Dual source", "each", "each", "share", 70 * shape.split),
    )
    columns = (f.RULE_NAME, f.RULE_SUPPLIERS, f.RULE_FAMILIES, f.MEASURE, f.RULE_VALUE)
    return [row_of({**dict(zip(columns, limit, strict=True)), f.BOUND: "at most"}) for limit in limits if limit[-1]]
