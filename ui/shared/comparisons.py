"""Two plans side by side, as HTML."""

from collections.abc import Sequence

from markupsafe import Markup

from model.plan import Award, Plan, same_award
from model.problem import AnyGoal, Family, Noun, Problem
from model.summary.goals import readable, relative_change
from model.verify.evaluate import Figures
from ui import markup
from wording.goals import goal_figure, goal_heading
from wording.phrases import percent


def goal_headings(problem: Problem) -> list[str]:
    return [goal_heading(goal, problem.currency) for goal in problem.portfolio.measured]


def goal_cells(problem: Problem, figures: Figures, base: Figures | None = None) -> list[str]:
    """Each goal's value and, beneath it, the change from `base`."""
    values, before = readable(figures), base and readable(base)
    return [
        markup.stacked([goal_figure(goal, values[goal]), markup.muted(difference(goal, values[goal], before[goal]))])
        if before
        else goal_figure(goal, values[goal])
        for goal in problem.portfolio.measured
    ]


def difference(goal: AnyGoal, value: float, before: float) -> str:
    if abs(value - before) <= 1e-9 * abs(before):
        return "no change"
    sign, change = "+" if value > before else "−", relative_change(value, before)
    size = goal_figure(goal, abs(value - before), like=before)
    if not size.strip("0."):
        return f"slightly {'more' if value > before else 'less'}"
    return f"{sign}{size}" + (f" ({sign}{percent(change)})" if change and abs(change) >= 0.0005 else "")


def award_in_words(family: Family, award: Award) -> Markup:
    orders = " + ".join(f"{x.supplier} {percent(x.quantity_t / family.demand_t)}" for x in award.orders)
    if len(award.orders) == 1:
        orders = award.orders[0].supplier
    return markup.join(orders, markup.muted(f" · backup {', '.join(award.backups)}") if award.backups else "")


def differing(problem: Problem, plans: Sequence[Plan]) -> list[Family]:
    first, *others = plans
    return [x for x in problem.portfolio.families if any(not same_award(first[x.name], o[x.name]) for o in others)]


def award_changes(families: Sequence[Family], plans: dict[str, Plan], noun: Noun) -> Markup:
    rows = (
        [family.name, *(award_in_words(family, plan[family.name]) for plan in plans.values())] for family in families
    )
    return markup.table([noun.heading, *plans], rows, name="ss-changes")
