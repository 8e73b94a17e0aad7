"""A synthetic portfolio: an appliance maker in central Mexico. Every company and number is invented."""

import random

from data import fields as f
from data.fields import Field
from data.tables import Row, Tables

# Name, country, risk score, mode, km, what it sells, price level, production emissions level.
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


def row(cells: dict[Field, float | str]) -> Row:
    return Row({field.name: value if isinstance(value, str) else float(value) for field, value in cells.items()})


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
                offers.append(row({f.FAMILY: family, f.SUPPLIER: supplier, **terms}))
                candidates.append((float(terms[f.CAPACITY]) < demand_t, draw(0, 1), supplier))
        families.append(row({f.FAMILY: family, f.DEMAND: demand_t, f.CURRENT: min(candidates)[2]}))
    columns = (f.SUPPLIER, f.COUNTRY, f.RISK, f.MODE, f.DISTANCE)
    suppliers = [row(dict(zip(columns, supplier[:5], strict=True))) for supplier in _SUPPLIERS]
    tables = Tables({f.FAMILIES.name: families, f.SUPPLIERS.name: suppliers, f.OFFERS.name: offers})
    goals = (("Cost", 7.0), ("Lead time", 25.0), ("Risk", 20.0), ("Emissions", 20.0))
    for priority, (goal, margin) in enumerate(goals, start=1):
        tables = tables.with_goal(goal, f.PRIORITY, float(priority)).with_goal(goal, f.MARGIN, margin)
    settings: dict[Field, float | str] = {f.CURRENCY: "USD", f.MAX_PRIMARIES: 2.0, f.BACKUPS: 1.0}
    settings.update({f.MINIMUM_SHARE: 20.0, f.SCHEME: "tax", f.CARBON_PRICE: 30.0})
    for setting, value in settings.items():
        tables = tables.with_setting(setting, value)
    return tables
