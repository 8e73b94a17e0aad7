"""On which goals scenarios can be ranked, and what a buyer must know before she does."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from data import fields as f
from data.edits import with_defaults
from data.tables import Tables
from data.workspaces.scenarios import Scenario, basis_of, goals_of
from model.problem import AnyGoal, AverageBy, Goal, Scheme
from wording.goals import in_text
from wording.phrases import listing

_DATA = {
    "bids": (f.OFFERS, f.DISCOUNTS),
    "details of what you buy": (f.FAMILIES,),
    "details of the suppliers": (f.SUPPLIERS, f.LEGS),
}


class Likeness(NamedTuple):
    unlike: set[AnyGoal]  # no scenario is called the best on these, and no change is worked out
    cautions: list[str]


def likeness(scenarios: Mapping[str, Scenario], now: Tables) -> Likeness:
    """Today's practice is worked out from the tables as they are `now`."""
    listed = list(scenarios.values())
    inputs = [with_defaults(scenario.tables or now) for scenario in listed]
    goals, found = goals_of(listed), Likeness(set(), [])
    measured = [goal for goal in goals if any(goal.value in x.figures["goals"] for x in listed)]

    def differ(part: Callable[[Tables], object]) -> bool:
        return any(part(tables) != part(inputs[0]) for tables in inputs)

    def set_apart(unlike: list[AnyGoal], why: str, cure: str = "") -> None:
        found.unlike.update(unlike)
        found.cautions.append(
            f"These scenarios {why}, so they are not ranked on {listing(map(in_text, unlike))}.{cure}"
        )

    if counted_apart := [goal for goal in goals if len({basis_of(x.figures, goal) for x in listed}) > 1]:
        cure = " To bring one up to date, restore it and save it again."
        set_apart(counted_apart, "count their figures in different ways", cure)
    if len({scenario.figures["currency"] for scenario in listed}) > 1:
        set_apart([Goal.COST], "are in different currencies")
    if differ(_carbon_terms):
        cure = " Compare the parts of the cost below, or restore one, set the same carbon terms and save it again."
        set_apart([Goal.COST], "have different carbon prices, caps or schemes", cure)
    if differ(lambda tables: _setting(tables, f.FACTOR_SET)):
        set_apart([Goal.EMISSIONS], "use different emission factors")
    if differ(_risk_scale):
        set_apart([Goal.RISK], "have different risk ratings or weights")
    by_value = any(scenario.figures.get("basis") == AverageBy.VALUE for scenario in listed)
    averages = [goal for goal in measured if goal.is_average]
    if averages and not by_value and differ(_unit_weights):
        set_apart(averages, "give different weights for what you buy")
    if differ(_demands) or len({frozenset(scenario.figures["awards"]) for scenario in listed}) > 1:
        set_apart([goal for goal in measured if not goal.is_average], "do not buy the same things or amounts")
    changed = [name for name, own in _DATA.items() if any(_rows_differ(inputs, table) for table in own)]
    if changed:
        found.cautions.append(
            f"These scenarios rest on different {listing(changed)}, so a difference may come from the data and not "
            "from your choice. A saved scenario keeps its own data; today's practice has the data as they are now."
        )
    if unproven := [name for name, scenario in scenarios.items() if not scenario.figures["proven"]]:
        found.cautions.append(f"The solve of {listing(unproven)} ended early, so a better plan may exist.")
    return found


def _rows_differ(inputs: list[Tables], table: f.Table) -> bool:
    return any(tables[table] != inputs[0][table] for tables in inputs)


def _setting(tables: Tables, field: f.Field) -> Any:
    return next((row.get(f.VALUE) for row in tables[f.SETTINGS] if row.get(f.SETTING) == field.name), None)


def _carbon_terms(tables: Tables) -> tuple[object, ...]:
    """What turns emissions into money. A hard cap only limits them."""
    price, scheme = _setting(tables, f.CARBON_PRICE), _setting(tables, f.SCHEME) or Scheme.CAP_AND_TRADE
    if not price or not Scheme(scheme).has_price:
        return ()
    return price, scheme, _setting(tables, f.CARBON_CAP) if Scheme(scheme).has_cap else None


def _risk_scale(tables: Tables) -> tuple[object, ...]:
    return *(tables[table] for table in f.RISK_TABLES), _setting(tables, f.USE_RATINGS)


def _unit_weights(tables: Tables) -> dict[object, object]:
    """An average by weight moves with them."""
    return {row.get(f.FAMILY): row.get(f.UNIT_WEIGHT) for row in tables[f.FAMILIES] if row.get(f.UNIT_WEIGHT)}


def _demands(tables: Tables) -> dict[object, object]:
    return {row.get(f.FAMILY): (row.get(f.DEMAND), row.get(f.UNIT) or "t") for row in tables[f.FAMILIES] if row.values}
