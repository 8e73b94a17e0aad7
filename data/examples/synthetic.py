"""A synthetic portfolio: an appliance maker in central Mexico. Every company and number is invented."""

import random

from data import fields as f
from data.fields import Field
from data.tables import Row, Tables, row_of
from data.validation.risk import default_criteria

# Name, country, the risk that its ratings are drawn around, mode, km, what it sells, price level, emissions level.
_SUPPLIERS = (
    ("Aceros Altavela", "MX", 3.4, "Truck", 720, "metal", 1.07, 0.85),
    ("Lakemont Metals", "US", 2.3, "Rail", 3100, "metal", 1.06, 0.65),
    ("Haiyun Alloy", "CN", 5.6, "Sea", 12900, "metal", 0.87, 1.30),
    ("Serra Clara Metais", "BR", 4.2, "Sea", 8700, "metal", 0.95, 0.80),
    ("Polímeros Arenal", "MX", 3.8, "Truck", 480, "polymer", 1.05, 1.00),
    ("Bayport Ridge Resins", "US", 2.7, "Rail", 1450, "polymer", 1.01, 0.95),
    ("Daeryun Polymer", "KR", 3.3, "Sea", 12100, "polymer", 0.92, 1.05),
    ("Narmik Plastics", "IN", 6.1, "Sea", 17800, "polymer", 0.85, 1.35),
    ("Empaques Sotavel", "MX", 3.1, "Truck", 160, "packaging", 1.04, 0.95),
    ("Pinehollow Packaging", "US", 2.4, "Truck", 1300, "packaging", 1.00, 0.80),
    ("Papeles Quirama", "CO", 4.5, "Sea", 2900, "packaging", 0.90, 1.05),
    ("Componentes Tesora", "MX", 3.6, "Truck", 350, "part", 1.09, 1.00),
    ("Eichenfeld Technik", "DE", 1.8, "Air", 9500, "part", 1.12, 0.70),
    ("Lianfeng Components", "CN", 5.2, "Sea", 13400, "part", 0.86, 1.25),
    ("Song Lam Precision", "VN", 4.7, "Sea", 15200, "part", 0.90, 1.15),
)
# Name, kind, demand in t, usual price per t, usual kg CO2e per t.
_FAMILIES = (
    ("Cold-rolled steel coil", "metal", 940, 980, 2100),
    ("Galvanised sheet", "metal", 610, 1150, 2400),
    ("Stainless strip", "metal", 180, 3200, 4300),
    ("Aluminium fin stock", "metal", 120, 3600, 8600),
    ("Copper tube", "metal", 75, 10400, 3900),
    ("Steel wire", "metal", 140, 1080, 2000),
    ("ABS resin", "polymer", 260, 2050, 3300),
    ("Polypropylene", "polymer", 420, 1320, 1800),
    ("Impact polystyrene", "polymer", 310, 1640, 2600),
    ("Foam polyol", "polymer", 230, 2300, 3100),
    ("Gasket compound", "polymer", 65, 2750, 2400),
    ("Corrugated boxes", "packaging", 380, 1100, 850),
    ("Moulded pulp inserts", "packaging", 110, 1450, 700),
    ("Stretch film", "packaging", 28, 2400, 2300),
    ("Printed manuals", "packaging", 22, 2900, 1200),
    ("Fan motors", "part", 54, 9800, 5200),
    ("Wire harnesses", "part", 31, 14500, 4600),
    ("Door hinges", "part", 47, 5200, 2900),
    ("Thermostats", "part", 6, 38000, 9500),
    ("Screws and rivets", "part", 36, 3400, 2700),
)
# Days on the way per 1,000 km, and freight per tonne-km.
_MODES = {"Truck": (2.0, 0.07), "Rail": (3.0, 0.03), "Sea": (1.9, 0.007), "Air": (0.2, 0.30)}


def appliance_maker() -> Tables:
    draw = random.Random(2018).uniform
    families, offers = [], []
    for family, kind, demand_t, price, production in _FAMILIES:
        candidates: list[tuple[bool, float, str]] = []
        for supplier, _, _, mode, km, sells, price_level, emissions_level in _SUPPLIERS:
            if sells == kind:
                days_per_1000_km, freight = _MODES[mode]
                terms: dict[Field, float | str] = {
                    f.PRICE: round(price * price_level * draw(0.95, 1.05)),
                    f.FIXED_COST: round(draw(6, 18)) * 100,
                    f.TRANSPORT_COST: round(km * freight),
                    f.LEAD_TIME: round(draw(5, 14) + km / 1000 * days_per_1000_km),
                    f.CAPACITY: round(demand_t * draw(0.55, 1.5)),
                    f.PRODUCTION: round(production * emissions_level * draw(0.92, 1.08), -1),
                }
                if not candidates:  # the local supplier can always take the whole demand
                    terms[f.CAPACITY] = max(float(terms[f.CAPACITY]), demand_t)
                offers.append(row_of({f.FAMILY: family, f.SUPPLIER: supplier, **terms}))
                candidates.append((float(terms[f.CAPACITY]) < demand_t, draw(0, 1), supplier))
        families.append(row_of({f.FAMILY: family, f.DEMAND: demand_t, f.CURRENT: min(candidates)[2]}))
    suppliers, legs = [], []
    for supplier, country, _, mode, km, *_ in _SUPPLIERS:
        route = {} if mode == "Sea" else {f.MODE: mode, f.DISTANCE: km}
        suppliers.append(row_of({f.SUPPLIER: supplier, f.COUNTRY: country, **route}))
        stages = [] if route else [("Truck", 150), ("Sea", km - 850), ("Rail", 700)]
        legs += [row_of({f.SUPPLIER: supplier, f.MODE: by, f.DISTANCE: length}) for by, length in stages]
    rows = {f.FAMILIES: families, f.SUPPLIERS: suppliers, f.OFFERS: offers, f.LEGS: legs, **_risk_tables()}
    tables = Tables({table.name: found for table, found in rows.items()})
    goals = (("Cost", 7.0), ("Lead time", 25.0), ("Risk", 20.0), ("Emissions", 20.0))
    for priority, (goal, margin) in enumerate(goals, start=1):
        tables = tables.with_goal(goal, f.PRIORITY, float(priority)).with_goal(goal, f.MARGIN, margin)
    settings: dict[Field, float | str] = {f.CURRENCY: "USD", f.MAX_PRIMARIES: 2.0, f.BACKUPS: 1.0}
    settings.update({f.MINIMUM_SHARE: 20.0, f.SCHEME: "tax", f.CARBON_PRICE: 30.0})
    for setting, value in settings.items():
        tables = tables.with_setting(setting, value)
    return tables


def _risk_tables() -> dict[f.Table, list[Row]]:
    """Drawn at random. The country ratings are no statement about any real country."""
    draw = random.Random(33).uniform
    ratings: dict[tuple[Field, str, str], int] = {}
    for supplier, country, risk, *_ in _SUPPLIERS:
        for criterion in (row for row in default_criteria() if row.get(f.HORIZON)):
            name = criterion.get(f.CRITERION)
            if criterion.get(f.RATED_FOR) == "Country":
                ratings.setdefault((f.RATED_COUNTRY, country, name), round(draw(1, 3)))
            else:
                ratings[f.RATED_SUPPLIER, supplier, name] = min(3, max(1, round(risk**0.5 + draw(-0.8, 0.8))))
    judgements = (
        ("Purchasing", "Supplier hazards", "Country hazards", 3),
        ("Purchasing", "Supplier economic", "Supplier environmental", 3),
        ("Purchasing", "Supplier economic", "Supplier social", 2),
        ("Sustainability", "Supplier hazards", "Country hazards", 2),
        ("Sustainability", "Supplier environmental", "Supplier economic", 2),
        ("Sustainability", "Supplier social", "Supplier economic", 3),
    )
    return {
        f.CRITERIA: default_criteria(),
        f.COMPARISONS: [row_of(dict(zip(f.COMPARISONS.fields, cells, strict=True))) for cells in judgements],
        f.RATINGS: [row_of({kind: who, f.CRITERION: name, f.RATING: x}) for (kind, who, name), x in ratings.items()],
    }
