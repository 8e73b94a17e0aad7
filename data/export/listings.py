"""The award's tables, defined once for the Plan page, the printable report and the workbook."""

import math
from collections.abc import Sequence
from enum import StrEnum, auto
from typing import NamedTuple

from data.export.quoted import AsQuoted
from data.files.sheet import shown
from data.tables import OWN
from data.validation.attributes import as_written
from data.validation.dataset import Dataset
from model.bids.baselines import Baseline, Kind, baselines
from model.bids.ties import Tie, ties
from model.problem import Family, Goal, OwnGoal, Problem, Supplier
from model.result import Result
from model.rounding import HALF_A_CENT, clean
from model.summary import spend
from model.summary.awards import AwardLine, Holding, award_lines
from model.summary.goals import of_one_order, readable
from model.verify.evaluate import Figures
from model.verify.lines import Line
from wording.goals import goal_heading
from wording.phrases import decimals_of, percent
from wording.plans import COST_DETAIL, charges_in_words, todays_suppliers

UNNAMED = "(supplier not given)"
Value = str | float | None


class Shows(StrEnum):
    TEXT = auto()
    AMOUNT = auto()
    PRICE = auto()
    MONEY = auto()
    CHANGE = auto()  # in money, with its sign
    SHARE = auto()
    MEASURE = auto()  # days, points or tonnes


class Column(NamedTuple):
    name: str
    shows: Shows = Shows.TEXT
    short_name: str = ""  # without the currency, for a narrow grid


DESCRIPTION, AS_QUOTED = Column("Description"), Column("As quoted")
_BACKUP, _TIED, _TODAYS_SUPPLIER = Column("Backup"), Column("Tied with"), Column("Today's supplier")
NOT_SEARCHED = (_BACKUP, _TIED, _TODAYS_SUPPLIER, AS_QUOTED)  # a search for a supplier asks what it gets


class Listing(NamedTuple):
    columns: list[Column]
    rows: list[list[Value]]
    totals: list[list[Value]]


def decimals(shows: Shows, value: float) -> int:
    if shows is Shows.PRICE:
        return decimals_of(value, least=2)
    if shows is Shows.AMOUNT:
        return decimals_of(value, least=0)
    return 1 if shows is Shows.SHARE else 2


def money(amount: float) -> float:
    """Without the noise of converting to tonnes and back, but with its cents however large it is."""
    return round(amount, 4) + 0.0


def as_text(shows: Shows, value: Value) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    sign = "+" if shows is Shows.CHANGE and value >= HALF_A_CENT else ""
    return f"{sign}{value:z,.{decimals(shows, value)}{'%' if shows is Shows.SHARE else 'f'}}"


def listing_of(rows: Sequence[dict[Column, Value]], totals: Sequence[dict[Column, Value]] = ()) -> Listing:
    """A column with nothing in it is left out."""
    named = dict.fromkeys(column for row in rows for column in row)
    columns = [column for column in named if any(row.get(column) not in (None, "") for row in rows)]
    body, foot = ([[row.get(column) for column in columns] for row in part] for part in (rows, totals))
    return Listing(columns, body, foot)


def in_money(name: str, problem: Problem, shows: Shows = Shows.MONEY) -> Column:
    return Column(f"{name} ({problem.currency})", shows, name)


def spend_and_saving(problem: Problem) -> tuple[Column, Column]:
    return in_money("Spend", problem), in_money("Saving", problem)


def supplier_name(supplier: Supplier) -> str:
    return f"{supplier.id} ({supplier.name})" if supplier.name not in ("", supplier.id) else supplier.id


def awards(dataset: Dataset, result: Result) -> Listing:
    """One row for each order. The first column is the family's name."""
    assert result.best
    problem = dataset.problem
    name = Column(problem.noun.heading)
    spent, saved = spend_and_saving(problem)
    today, timed = spend.today_by_family(problem, result), Goal.LEAD_TIME in problem.portfolio.measured
    tied, quoted = ties(problem, result.best), AsQuoted(dataset)
    rows: list[dict[Column, Value]] = []
    for line in award_lines(problem, result.best.plan, result.current):
        family, unit = line.family, line.family.unit
        before, own = today.get(family.name), _own_cells(dataset, family)
        for role in line.primaries:
            order = role.order
            assert order
            share = order.needed_t / family.demand_t
            row: dict[Column, Value] = {
                name: family.name,
                DESCRIPTION: family.description,
                Column("Supplier"): supplier_name(problem.portfolio.supplier[role.supplier]),
                Column("Amount", Shows.AMOUNT): clean(role.tonnes / unit.tonnes),
                Column("Unit"): unit.name,
                in_money("Price", problem, Shows.PRICE): clean(role.terms.price * unit.tonnes),
                AS_QUOTED: quoted.of(order),
                spent: money(role.spend),
                in_money("Today's price", problem, Shows.PRICE): before and clean(before.price * unit.tonnes),
                saved: before and money(share * before.spend - role.spend),
                Column("Lead time (days)", Shows.AMOUNT, "Days"): role.terms.lead_time_days if timed else None,
                _BACKUP: ", ".join(_backup(problem, x, role) for x in line.backups) or _no_backup(problem, family),
                _TIED: ", ".join(tied.get(Tie(family.name, role.supplier), ())),
                **_own_goal_cells(problem, role),
                _TODAYS_SUPPLIER: _todays_supplier(line) if before else None,
                **_extras(problem, order),
            }
            rows.append(row | {column: value for column, value in own.items() if column not in row})
    totals = [{name: label, spent: now, saved: less(then, now)} for label, now, then in beyond_orders(result)]
    return listing_of(rows, totals)


def _extras(problem: Problem, order: Line) -> dict[Column, Value]:
    """What an order has beside its need at its price."""
    amounts = {
        "Freight and fixed costs in spend": order.freight + order.terms.fixed_cost,
        "Duty in spend": order.duty,
        "Switching cost in spend": order.switching,
    }
    cells: dict[Column, Value] = {in_money(name, problem): money(x) for name, x in amounts.items() if x}
    if order.surplus_t:
        cells[Column("Surplus in amount", Shows.AMOUNT)] = clean(order.surplus_t / order.family.unit.tonnes)
    return cells


def _own_goal_cells(problem: Problem, role: Holding) -> dict[Column, Value]:
    values = of_one_order(problem, role.supplier, role.terms, role.tonnes) if problem.portfolio.own_goals else {}
    return {
        Column(goal_heading(x, problem.currency), Shows.AMOUNT): None if role.terms.lacks(x) else clean(values[x])
        for x in problem.portfolio.own_goals
    }


def _own_cells(dataset: Dataset, family: Family) -> dict[Column, Value]:
    values = dataset.catalogue.families.entries[family.name].row.values
    own = {as_written(key.removeprefix(OWN)): shown(value) for key, value in values.items() if key.startswith(OWN)}
    own |= {column: dataset.catalogue.family_attributes[column].get(family.name, "") for column in dataset.groupings}
    return {Column(column): value for column, value in own.items()}


def _backup(problem: Problem, role: Holding, primary: Holding) -> str:
    own, other = (problem.portfolio.supplier[x.supplier].country for x in (role, primary))
    name = f"{role.supplier} (same country)" if own and own == other else role.supplier
    if role.cover >= 1 - 1e-9:
        return name
    return f"covers {percent(role.cover) if role.cover else '0%'}: {name}"  # first, as a narrow column cuts the end off


def _no_backup(problem: Problem, family: Family) -> str:
    return "none" if (problem.sourcing.backups_for(family)) else ""


def _todays_supplier(line: AwardLine) -> str:
    family = line.family
    return todays_suppliers(family) or ("" if family.current_price else "new: at the lowest bid")


def less(one: float | None, other: float | None) -> float | None:
    """Of the two as they are shown, in cents, so that a reader's own subtraction agrees."""
    return None if one is None or other is None else money(round(one, 2) - round(other, 2))


def beyond_orders(result: Result) -> list[tuple[str, float, float | None]]:
    """The totals under a table of orders, with the costs that belong to no one order."""
    return _totals(result, {part: COST_DETAIL[part] for part in ("discounts", "supplier_fixed")})


def _totals(result: Result, apart: dict[str, str]) -> list[tuple[str, float, float | None]]:
    """Each as a label, the plan's sum and today's. Carbon and the parts named stand apart from the orders."""
    assert result.best
    plans = result.figures.values()
    parts = {x: label for x, label in {**apart, "carbon": "Carbon"}.items() if any(getattr(y.detail, x) for y in plans)}

    def sums(figures: Figures) -> list[float]:
        amounts = [getattr(figures.detail, part) for part in parts]
        return [money(amount) for amount in (figures.spent - sum(amounts), *amounts, figures.spent)]

    labels = ["All orders", *parts.values(), "Total"]
    today = sums(result.current.figures) if result.current else [None] * len(labels)
    rows = list(zip(labels, sums(result.best.figures), today, strict=True))
    return rows if parts else rows[-1:]


def suppliers(problem: Problem, result: Result) -> Listing:
    name, spent = Column("Supplier"), in_money("Spend", problem)
    today, change = in_money("Today", problem), in_money("Change", problem, Shows.CHANGE)
    lines = spend.by_supplier(problem, result)
    has_terms = any(x.duty or x.switching or x.fixed or x.discount for x in lines)
    rows: list[dict[Column, Value]] = []
    for line in lines:
        known = problem.portfolio.supplier.get(line.supplier or "")
        rows.append(
            {
                name: supplier_name(known) if known else line.supplier or UNNAMED,
                Column("Country"): known.country if known else None,
                **(_parts_of_spend(problem, line) if has_terms else {}),
                spent: money(line.spend),
                Column("Share", Shows.SHARE): line.share,
                Column(problem.noun.heading_of_many, Shows.AMOUNT): line.families,
                today: line.today and money(line.today),
                change: less(line.spend, line.today),
            }
        )
    totals: list[dict[Column, Value]] = [
        {name: label, spent: now, today: then, change: less(now, then)} for label, now, then in _totals(result, {})
    ]
    for column in _parts_of_spend(problem, lines[0]) if has_terms else ():
        totals[0][column] = money(sum(x for row in rows if isinstance(x := row[column], float)))
    return listing_of(rows, totals)


def _parts_of_spend(problem: Problem, line: spend.SupplierSpend) -> dict[Column, Value]:
    parts = {"discounts": -line.discount, "duty": line.duty, "supplier_fixed": line.fixed, "switching": line.switching}
    cells = {"Orders": line.spend - sum(parts.values()), **{COST_DETAIL[part]: x for part, x in parts.items()}}
    return {in_money(label, problem): money(amount) or None for label, amount in cells.items()}


def alternatives(problem: Problem, result: Result) -> Listing:
    """The plan beside today and the simple awards."""
    assert result.best
    plan = result.best.figures
    against = in_money("Against your plan", problem, Shows.CHANGE)
    cases = [("Your plan", plan), *((_baseline(problem, x), x.figures) for x in baselines(problem, result))]
    rows: list[dict[Column, Value]] = []
    for label, figures in cases:
        values = readable(figures)
        row: dict[Column, Value] = {
            Column("Award"): label,
            in_money("Spend", problem): money(figures.spent),
            against: None if figures is plan else less(figures.spent, plan.spent),
        }
        for goal in (goal for goal in problem.portfolio.measured if goal is not Goal.COST):
            heading, value = goal_heading(goal, problem.currency), values.get(goal)
            if isinstance(goal, OwnGoal):  # of any size, so by significant digits
                row[Column(heading, Shows.AMOUNT)] = value and (
                    round(value) if abs(value) > 1000 else float(f"{value:.4g}")
                )
            else:
                row[Column(heading, Shows.MEASURE)] = value
        rows.append(row)
    return listing_of(rows)


def _baseline(problem: Problem, baseline: Baseline) -> str:
    noun, gaps = problem.noun, baseline.gaps
    match baseline.kind:
        case Kind.TODAY if any(family.current_price for family in problem.portfolio.families):
            return "Today"
        case Kind.TODAY:
            return "Today's suppliers, at their bids"
        case Kind.LOWEST_BIDS:
            return f"The lowest bid on every {noun.one}"
        case Kind.INCUMBENTS:
            unbid = f" (no new bid for {noun.counted(gaps)}: unchanged there)" if gaps else ""
            return f"Today's suppliers, at their new prices{unbid}"
        case Kind.SINGLE_SUPPLIER:
            rest = f" (it has no usable bid for {noun.counted(gaps)}: lowest bids there)" if gaps else ""
            return f"The best single supplier: {baseline.supplier}{rest}"


def about_alternatives(problem: Problem) -> str:
    remarks = []
    if problem.portfolio.has_charges or problem.carbon.scheme.has_price:
        remarks.append(f"Lowest means with {charges_in_words(problem.portfolio)}, before carbon.")
    if problem.portfolio.has_supplier_terms:
        remarks.append("Each award's spend has the discounts that it earns, and its suppliers' fixed costs.")
    if problem.rules or any(x.total_capacity_t < math.inf for x in problem.portfolio.suppliers):
        remarks.append("The other awards leave out rejected bids, but may break your other rules and total capacities.")
    if problem.sourcing.weighs_backups:
        remarks.append("They have no backups, so they can cost less than the cheapest plan.")
    return " ".join(remarks)
