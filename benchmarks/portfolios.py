"""Synthetic portfolios: eight offers a family, cheaper from afar, with demands of very different sizes."""

import random
from typing import NamedTuple

from data import fields as f
from data.tables import Tables, row_of


class Shape(NamedTuple):
    families: int
    suppliers: int = 38
    primaries: int = 1  # and as many backups
    shared_capacity: bool = False


SHAPES = {
    "100-single": Shape(100),
    "100-dual": Shape(100, primaries=2),
    "857-single": Shape(857),
    "857-dual": Shape(857, primaries=2),
    "857-shared-capacity": Shape(857, shared_capacity=True),
    "8570-single": Shape(8570, suppliers=200),
}
REGIONS = (("MX", 100, 900), ("US", 700, 2600), ("BR", 3000, 7000), ("CN", 5500, 9100))


def portfolio(shape: Shape, seed: int = 1) -> Tables:
    rng = random.Random(seed)
    demands = [round(rng.lognormvariate(3, 0.93), 2) for _ in range(shape.families)]
    suppliers, distances = [], {}
    for number in range(1, shape.suppliers + 1):
        name, (country, nearest, farthest) = f"S{number:03}", rng.choice(REGIONS)
        distances[name] = km = rng.randint(nearest, farthest)
        mode = rng.choice(["Rail", "Sea" if km >= 3000 else "Truck"])
        cells = {
            f.SUPPLIER: name,
            f.COUNTRY: country,
            f.RISK: round(rng.uniform(2.2, 5), 2),
            f.MODE: mode,
            f.DISTANCE: km,
        }
        if shape.shared_capacity:
            cells[f.TOTAL_CAPACITY] = round(2 * sum(demands) / shape.suppliers)
        suppliers.append(row_of(cells))
    families, offers = [], []
    for number, demand_t in enumerate(demands, start=1):
        family, price, production = f"F{number:04}", rng.lognormvariate(8, 0.8), rng.uniform(100, 2000)
        families.append(row_of({f.FAMILY: family, f.DEMAND: demand_t}))
        for index, supplier in enumerate(rng.sample(sorted(distances), 8)):
            km = distances[supplier]
            reach = 1.2 if index == 0 else rng.uniform(0.55, 1.5) * (1.5 if shape.primaries == 1 else 1)
            offers.append(
                row_of(
                    {
                        f.FAMILY: family,
                        f.SUPPLIER: supplier,
                        f.PRICE: round(price * (1.1 - 0.03 * km / 1000) * rng.uniform(0.85, 1.15), 2),
                        f.FIXED_COST: rng.choice([550, 700, 900]),
                        f.TRANSPORT_COST: round(0.012 * km + rng.uniform(0, 35)),
                        f.LEAD_TIME: round(0.003 * km + rng.uniform(3, 16)),
                        f.CAPACITY: round(demand_t * reach, 2),
                        f.PRODUCTION: round(production * rng.uniform(0.8, 1.2)),
                    }
                )
            )
    tables = Tables({f.FAMILIES.name: families, f.SUPPLIERS.name: suppliers, f.OFFERS.name: offers})
    for setting in (f.MAX_PRIMARIES, f.BACKUPS):
        tables = tables.with_setting(setting, float(shape.primaries))
    tables = tables.with_setting(f.WEIGHT_SHARE, 5.0)
    return tables.with_setting(f.SCHEME, "tax").with_setting(f.CARBON_PRICE, 80.0)
