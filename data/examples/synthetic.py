"""A synthetic tender: an appliance maker in central Mexico. Every company and number is invented."""

import csv
import random
from pathlib import Path
from typing import NamedTuple

from data import fields as f
from data.fields import Field
from data.tables import OWN, Row, Tables, row_of
from data.validation.risk import default_criteria


class _Supplier(NamedTuple):
    name: str
    country: str
    risk: float  # that its ratings are drawn around
    mode: str
    km: int
    sells: str
    price_level: float
    emissions_level: float


_SUPPLIERS = (
    _Supplier("Abastos Tesora", "MX", 3.6, "Truck", 90, "Metals Plastics Electrical Fasteners Packaging", 1.11, 1.0),
    _Supplier("Aceros Altavela", "MX", 3.4, "Truck", 720, "Metals Fasteners", 1.02, 0.85),
    _Supplier("Lakemont Metals", "US", 2.3, "Rail", 3100, "Metals Fasteners", 1.0, 0.65),
    _Supplier("Haiyun Alloy", "CN", 5.6, "Sea", 12900, "Metals Fasteners", 0.88, 1.3),
    _Supplier("Polímeros Arenal", "MX", 3.8, "Truck", 480, "Plastics Packaging", 1.02, 1.0),
    _Supplier("Bayport Ridge", "US", 2.7, "Rail", 1450, "Plastics Packaging", 0.99, 0.9),
    _Supplier("Daeryun Industrial", "KR", 3.3, "Sea", 12100, "Plastics Electrical", 0.93, 1.05),
    _Supplier("Empaques Sotavel", "MX", 3.1, "Truck", 160, "Packaging", 1.0, 0.9),
    _Supplier("Eichenfeld Technik", "DE", 1.8, "Air", 9500, "Electrical", 1.0, 0.7),
    _Supplier("Lianfeng Components", "CN", 5.2, "Sea", 13400, "Electrical Fasteners Plastics", 0.89, 1.25),
)
# Days on the way per 1,000 km, and freight per tonne-km.
_MODES = {"Truck": (2.0, 0.07), "Rail": (3.0, 0.02), "Sea": (1.9, 0.007), "Air": (0.2, 0.20)}
_ON_TIME_PERCENT = (97.0, 88.0, 96.5, 84.0, 90.5, 95.0, 93.0, 86.0, 98.5, 81.5)  # in the order of the suppliers
# One of today's suppliers offers a rebate to keep its business, and another bids for more.
_TIERS: tuple[tuple[str | float, ...], ...] = (
    ("Polímeros Arenal", "all", "spend", 750_000, 4),
    ("Polímeros Arenal", "all", "spend", 2_000_000, 6),
    ("Aceros Altavela", "Category = Metals", "spend", 2_000_000, 3),
)
_LARGE_KG = 200_000  # a material bought in such amounts may be split, as few suppliers can make it all
_SLIPPED = ("FS-4040", "Lakemont Metals")  # as in most tenders, one bid has its decimal mark in the wrong place


def appliance_maker() -> Tables:
    draw = random.Random(2018)
    families, offers = [], []
    with Path(__file__).with_name("synthetic_parts.csv").open(encoding="utf-8") as file:
        for part in csv.DictReader(file):
            distributor, *makers = (x for x in _SUPPLIERS if part["category"] in x.sells)
            bidders = [distributor, *makers[:2], *(x for x in makers[2:] if draw.random() < 0.85)]
            bids = [_bid(part, supplier, draw) for supplier in bidders]
            families.append(_family(part, draw.choice([x for x in bids[:3] if not x.get(f.CAPACITY)]), draw))
            offers += bids
    suppliers, legs = [], []
    for (name, country, _, mode, km, *_), on_time in zip(_SUPPLIERS, _ON_TIME_PERCENT, strict=True):
        route = {} if mode == "Sea" else {f.MODE: mode, f.DISTANCE: km}
        known = row_of({f.SUPPLIER: name, f.COUNTRY: country, **route})
        suppliers.append(Row({**known.values, f"{OWN}On-time delivery (%)": on_time}))
        stages = [] if route else [("Truck", 150), ("Sea", km - 850), ("Rail", 700)]
        legs += [row_of({f.SUPPLIER: name, f.MODE: by, f.DISTANCE: length}) for by, length in stages]
    rows = {f.FAMILIES: families, f.SUPPLIERS: suppliers, f.OFFERS: offers, f.LEGS: legs, **_risk_tables()}
    rows[f.DISCOUNTS] = [row_of(dict(zip(f.DISCOUNTS.fields, tier, strict=False))) for tier in _TIERS]
    tables = Tables({table.name: found for table, found in rows.items()})
    goals = (("Cost", 4.0), ("Lead time", 40.0), ("Risk", 20.0), ("Emissions", 20.0))
    for priority, (goal, margin) in enumerate(goals, start=1):
        tables = tables.with_goal(goal, f.PRIORITY, float(priority)).with_goal(goal, f.MARGIN, margin)
    settings: dict[Field, float | str] = {f.CURRENCY: "USD", f.FAMILY_WORD: "part", f.AVERAGE_BY: "value"}
    settings.update({f.MINIMUM_SHARE: 20.0, f.SCHEME: "tax", f.CARBON_PRICE: 30.0})
    for setting, value in settings.items():
        tables = tables.with_setting(setting, value)
    return tables


def _is_large(part: dict[str, str]) -> bool:
    return part["unit"] == "kg" and float(part["demand"]) >= _LARGE_KG


def _quoted(amount: float) -> float:
    """In cents, or with three digits where that is finer."""
    return round(amount, 2) if amount >= 1 else float(f"{amount:.3g}")


def _bid(part: dict[str, str], supplier: _Supplier, draw: random.Random) -> Row:
    days_per_1000_km, freight = _MODES[supplier.mode]
    unit_kg = float(part["unit_kg"] or 1)
    price = float(part["usual_price"]) * supplier.price_level * draw.uniform(0.94, 1.06)
    emitted_kg = float(part["kg_co2e_per_kg"]) * unit_kg * supplier.emissions_level * draw.uniform(0.92, 1.08)
    terms: dict[Field, float | str] = {
        f.PRICE: _quoted(price * (10 if (part["part"], supplier.name) == _SLIPPED else 1)),
        f.TRANSPORT_COST: float(f"{supplier.km * freight * unit_kg / 1000:.2g}"),
        f.LEAD_TIME: round(draw.uniform(7, 16) + supplier.km / 1000 * days_per_1000_km),
        f.PRODUCTION: _quoted(emitted_kg),
    }
    if _is_large(part) and supplier.country != "MX":
        terms[f.CAPACITY] = round(float(part["demand"]) * draw.uniform(0.5, 0.8), -4)
    return row_of({f.FAMILY: part["part"], f.SUPPLIER: supplier.name, **terms})


def _family(part: dict[str, str], incumbent: Row, draw: random.Random) -> Row:
    cells: dict[Field, float | str] = {
        f.FAMILY: part["part"],
        f.DESCRIPTION: part["description"],
        f.DEMAND: float(part["demand"]),
        f.UNIT: part["unit"],
        f.CURRENT: incumbent.get(f.SUPPLIER),
        f.CURRENT_PRICE: _quoted(
            min(incumbent.get(f.PRICE), 1.2 * float(part["usual_price"])) * draw.uniform(0.98, 1.07)
        ),
    }
    if part["unit_kg"]:
        cells[f.UNIT_WEIGHT] = float(part["unit_kg"])
    if _is_large(part):
        cells[f.MAX_PRIMARIES] = 2
    return Row({**row_of(cells).values, f"{OWN}Category": part["category"]})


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
