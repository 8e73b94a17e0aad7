"""A plan in a buyer's units and words. Pages, reports and the command line all read from here."""

import math
from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

from model.inputs.today import price_basis
from model.plan import Award, Plan, without_backups
from model.problem import Family, Goal, Problem
from model.programme.backups import largest_order_t, spare_capacities, stand_in
from model.result import Checked, Result
from model.terms import TOTAL_DIVISORS, policies
from model.verify.evaluate import Figures, Line, family_lines
from model.wording import counted, listing

COST_PARTS = {"purchase": "Purchase", "fixed": "Fixed costs", "transport": "Transport", "carbon": "Carbon"}
_SAME = 0.0005  # a change that would show as 0.0%


class Verdict(StrEnum):
    MET = "met"
    MISSED = "missed"
    TOO_CLOSE = "too close to call"


class GoalLine(NamedTuple):
    """In the unit of the goal's card. The target and the ideal are for what the goal counts."""

    goal: Goal
    priority: int
    unit: str
    value: float  # of the real orders
    counted: float  # with the backups' notional part
    target: float
    ideal: float
    verdict: Verdict
    today: float | None

    @property
    def change(self) -> float | None:
        return relative_change(self.value, self.today)


class Role(NamedTuple):
    supplier: str
    rank: int  # 0 for a primary
    tonnes: float  # 0 for a backup
    price: float  # per t
    spend: float  # before carbon
    lead_time_days: float
    cover: float
    beside_primary: bool  # a backup in the same country as a primary


class AwardLine(NamedTuple):
    family: Family
    primaries: list[Role]
    backups: list[Role]
    changed: bool | None  # None where there is no current supplier

    @property
    def spend(self) -> float:
        return math.fsum(role.spend for role in self.primaries)


def unit_of(goal: Goal, currency: str) -> str:
    return {Goal.COST: currency, Goal.LEAD_TIME: "days", Goal.RISK: "points", Goal.EMISSIONS: "t CO2e"}[goal]


def heading(goal: Goal, currency: str) -> str:
    return f"{goal.label} ({unit_of(goal, currency)})"


def order_in_words(levels: Iterable[Iterable[Goal]]) -> str:
    return ", then ".join(" = ".join(goal.label.lower() for goal in level) for level in levels)


def in_buyer_units(goal: Goal, total: float, figures: Figures) -> float:
    """One of the model's sums, such as a target."""
    return total / TOTAL_DIVISORS.get(goal, figures.weight_t)


def readable(figures: Figures) -> dict[Goal, float]:
    """The real money, days, points and tonnes, where they are known."""
    return {
        x: total / TOTAL_DIVISORS.get(x, figures.demand_t)
        for x, total in figures.real.items()
        if x not in figures.unknown
    }


def figure(goal: Goal, value: float, like: float | None = None) -> str:
    """With as many decimals as suit the goal at this size, or at the size of `like`."""
    size = abs(value if like is None else like)
    whole_from, decimals = {Goal.COST: (100, 2), Goal.LEAD_TIME: (1000, 1), Goal.RISK: (100, 2)}.get(
        goal, (1000, 1 if size >= 10 else 2)
    )
    if goal is Goal.EMISSIONS and 0 < size < 0.1:
        decimals = 1 - math.floor(math.log10(size))
    return f"{value:z,.{0 if size >= whole_from or size == 0 else decimals}f}"


def with_unit(goal: Goal, value: float, currency: str) -> str:
    unit = unit_of(goal, currency)
    return f"{unit} {figure(goal, value)}" if goal is Goal.COST else f"{figure(goal, value)} {unit}"


def relative_change(value: float, before: float | None) -> float | None:
    if not before:
        return 0.0 if before == value else None
    return (value - before) / abs(before)


def percent(fraction: float) -> str:
    return (
        f"{abs(fraction):,.0%}"
        if abs(fraction) >= 0.0995 and not 0.995 <= abs(fraction) < 1
        else f"{abs(fraction):.1%}"
    )


def goal_lines(problem: Problem, result: Result) -> list[GoalLine]:
    assert result.best and result.yardstick
    figures, yardstick = result.best.figures, result.yardstick
    return [
        GoalLine(
            aim.goal,
            aim.priority,
            unit_of(aim.goal, problem.currency),
            readable(figures)[aim.goal],
            in_buyer_units(aim.goal, figures.values[aim.goal], figures),
            in_buyer_units(aim.goal, yardstick.targets[aim.goal], figures),
            in_buyer_units(aim.goal, yardstick.ideals[aim.goal], figures),
            Verdict.MET if yardstick.met(aim.goal, figures) else _unmet(aim.goal, result),
            readable(result.current.figures).get(aim.goal) if result.current else None,
        )
        for aim in problem.active_aims
    ]


def _unmet(goal: Goal, result: Result) -> Verdict:
    return Verdict.TOO_CLOSE if goal in result.too_close else Verdict.MISSED


def same_orders(one: Award, other: Award) -> bool:
    mine, theirs = ({order.supplier: order.quantity_t for order in award.orders} for award in (one, other))
    return mine.keys() == theirs.keys() and all(abs(mine[s] - theirs[s]) <= 1e-6 * sum(mine.values()) for s in mine)


def same_shares(one: Award, other: Award) -> bool:
    """A surplus, to reach a minimum order, changes no share."""
    if len(one.orders) == len(other.orders) == 1:
        return one.orders[0].supplier == other.orders[0].supplier
    return same_orders(one, other)


def decided(checked: Checked) -> Plan:
    """The part of a plan that the goals depend on: without the backups, unless they have a weight."""
    if checked.figures.values != checked.figures.real:
        return checked.plan
    return without_backups(checked.plan)


def same_award(one: Award, other: Award) -> bool:
    return one.backups == other.backups and same_orders(one, other)


def same_plan(one: Plan, other: Plan) -> bool:
    return all(same_award(award, other[family]) for family, award in one.items())


def award_lines(problem: Problem, plan: Plan, current: Checked | None) -> list[AwardLine]:
    """A backup is shown at the terms on which it would take the family's largest order."""
    suppliers, spare_t, policy = problem.portfolio.supplier, spare_capacities(problem, plan), policies(problem)

    def backup(line: Line, award: Award) -> Role:
        family, name = line.family, line.supplier
        offer, extra = family.offer(name), policy[family.name].may_buy_extra
        assert offer
        for_order, for_all = (
            stand_in(problem, offer, line.rank, wanted_t, spare_t[name], may_buy_extra=extra)
            for wanted_t in (largest_order_t(family, award), family.demand_t)
        )
        terms, cover = (for_order or for_all or line).terms, for_all.taken_t / family.demand_t if for_all else 0.0
        country = suppliers[name].country
        beside = bool(country) and any(suppliers[order.supplier].country == country for order in award.orders)
        return Role(name, line.rank, 0.0, terms.price, 0.0, terms.lead_time_days, cover, beside)

    def primary(line: Line) -> Role:
        return Role(line.supplier, 0, line.tonnes, line.terms.price, line.cost, line.terms.lead_time_days, 1.0, False)

    found = []
    for family in problem.portfolio.families:
        award = plan[family.name]
        is_known = family.current or family.former_supplier
        changed = not same_shares(award, current.plan[family.name]) if current and is_known else None
        own = list(family_lines(problem, family, award))
        primaries, backups = [primary(x) for x in own if not x.rank], [backup(x, award) for x in own if x.rank]
        found.append(AwardLine(family, primaries, backups, changed))
    return found


def todays_suppliers(family: Family) -> str:
    split = len(family.current) > 1
    return ", ".join(name + f" {share:.0%}" * split for name, share in family.current) or family.former_supplier


def lead(problem: Problem, result: Result) -> str:
    """What the buyer pays, and what she saves."""
    assert result.best
    pays = f"You pay {with_unit(Goal.COST, result.best.figures.spent, problem.currency)}"
    if result.current is None or result.saving is None:
        return f"{pays}."
    if abs(result.saving) < 0.005:
        return f"{pays}, the same as today."
    size = with_unit(Goal.COST, abs(result.saving), problem.currency)
    change = relative_change(result.best.figures.spent, result.current.figures.spent)
    size += f" ({percent(change)})" if change and abs(change) >= _SAME else ""
    return (
        f"{pays} and save {size} against today." if result.saving > 0 else f"{pays}, which is {size} more than today."
    )


def action(problem: Problem, result: Result) -> str:
    """What to do, without a full stop."""
    assert result.best
    plan, families = result.best.plan, problem.portfolio.families
    moves = families
    if result.current:
        today = result.current.plan
        moves = tuple(x for x in families if not x.current or not same_shares(plan[x.name], today[x.name]))
    if not moves:
        return "Keep today's suppliers" + (", with the backups below" if any(a.backups for a in plan.values()) else "")
    if len(moves) <= 3:
        awards = (f"{x.name} from {listing((o.supplier for o in plan[x.name].orders), 3)}" for x in moves)
        text = f"Buy {listing(awards)}"
        if kept := [family.name for family in families if family not in moves]:
            text += f"; keep {listing(kept) if len(kept) <= 2 else 'the rest'} as today"
        return text
    used = counted(len({order.supplier for award in plan.values() for order in award.orders}), "supplier")
    changing = f"; {len(moves):,} of the awards differ from today" if result.current else ""
    return f"Buy your {problem.noun.counted(len(families))} from {used}{changing}"


def headline(problem: Problem, result: Result) -> str:
    """What to do, and what it gains or costs against today."""
    assert result.best
    if not result.current:
        cost = with_unit(Goal.COST, result.best.figures.spent, problem.currency)
        return f"{action(problem, result)}, at a cost of {cost}."
    effect = changes(problem, readable(result.best.figures), readable(result.current.figures))
    return f"{action(problem, result)}. Against today, {effect}."


def changes(problem: Problem, after: Mapping[Goal, float], before: Mapping[Goal, float]) -> str:
    """For example "cost rises 1.3% (USD 10,054) and lead time falls 13%"."""
    parts = []
    for goal in (goal for goal in problem.portfolio.measured if goal in after and goal in before):
        difference, change = after[goal] - before[goal], relative_change(after[goal], before[goal])
        size = with_unit(goal, abs(difference), problem.currency)
        if change is not None and abs(change) < _SAME:
            if goal is not Goal.COST or abs(difference) < 0.5:
                continue
        elif change is not None:
            size = f"{percent(change)} ({size})" if goal is Goal.COST else percent(change)
        verb = ("rise" if difference > 0 else "fall") + ("" if goal is Goal.EMISSIONS else "s")
        parts.append(f"{goal.label.lower()} {verb} {size}")
    return listing(parts) or "no goal changes"


def spending(problem: Problem, result: Result) -> str:
    """The spend and the saving, in the same words wherever they are shown."""
    assert result.best
    spent, carbon = round(result.best.figures.spent, 2), round(result.best.figures.paid.carbon, 2)

    def money(amount: float) -> str:
        return f"{problem.currency} {amount:z,.2f}".removesuffix(".00")

    text = f"You would spend {money(spent)}"
    if carbon:
        part = f"and {money(carbon)} on carbon" if carbon > 0 else f"less {money(-carbon)} from selling allowances"
        text += f": {money(spent - carbon)} on orders, {part}"
    if result.current is None:
        return f"{text}."
    before = round(result.current.figures.spent, 2)
    today = f"Today, {price_basis(problem.portfolio)}, you spend {money(before)}"
    if before == spent:
        return f"{text}. {today} too."
    return f"{text}. {today}, so you {'save' if before > spent else 'pay an extra'} {money(abs(before - spent))}."


def notional_part(figures: Figures) -> str:
    if figures.values == figures.real:
        return ""
    return (
        "Targets and best possible values count each backup as if it shipped the Backup weight. "
        "Results are of real orders."
    )
