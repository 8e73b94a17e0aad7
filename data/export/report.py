"""The award report as a workbook: the results first, then the inputs, so that it can be uploaded again."""

from collections.abc import Iterable, Sequence

from data.export.sheets import Figure, Heading, Writer
from data.export.workbook import add_inputs
from data.reading.blocks import RESULT_PREFIX
from data.validation.dataset import Dataset
from model import rules, summary
from model.evaluate import Line, lines
from model.problem import Goal, Problem
from model.result import Result
from model.weighting import is_by_value
from model.wording import clean, counted, number

MONEY, AMOUNT, CHANGE = "#,##0", "#,##0.00#", "+0.0%;-0.0%;0.0%"
_FAMILY, _SUPPLIER = Heading("Family", width=28), Heading("Supplier", width=26)


def report(dataset: Dataset, result: Result, source: str = "", notes: Iterable[str] = ()) -> bytes:
    writer, problem = Writer(RESULT_PREFIX), dataset.problem
    _summary(writer, problem, result, source)
    for sheet in (_awards, _orders, _costs, _emissions):
        sheet(writer, problem, result)
    if problem.rules:
        sentences = ([rule.name, rules.sentence(rule, problem)] for rule in problem.rules)
        writer.add("rules", [Heading("Rule", width=28), Heading("What holds", width=90)], sentences)
    if unawarded := dataset.catalogue.unawarded:
        writer.add("unawarded", [_FAMILY, Heading("Why it is not in the plan", width=90)], unawarded.items())
    remarks = [*result.warnings, *dataset.warnings, *assumptions(dataset, result), *notes]
    writer.add("assumptions", [Heading("Warnings and assumptions", width=130)], ([remark] for remark in remarks))
    writer.prefix = ""
    add_inputs(writer, dataset.tables)
    return writer.content()


def source_line(source: str, unanswered: Sequence[str]) -> str:
    if not unanswered:
        return source
    return f"{source}. The plan rests on {counted(len(unanswered), 'assumption')} about it, listed under Assumptions."


def assumptions(dataset: Dataset, result: Result) -> list[str]:
    assert result.yardstick
    problem, carbon = dataset.problem, result.yardstick.carbon
    sourcing = problem.sourcing
    proof = "proven to be the best" if result.gap == 0 else f"proven within {number(100 * result.gap, 2)}% of the best"
    terms = [f"{problem.currency} {number(carbon.price_per_t, 6)} per t CO2e"] * carbon.scheme.has_price
    terms += [f"a cap of {number(carbon.allowance_t, 6)} t CO2e"] if carbon.scheme.has_cap else []
    backups = "Orders are chosen first, and backups after them. A backup costs nothing until it is called."
    if sourcing.weighs_backups:
        weight = f"{number(100 * (sourcing.backup_weight_share or 0))}% of the demand"
        weight = weight if sourcing.backup_weight_t is None else f"{number(sourcing.backup_weight_t)} t"
        backups = f"Each backup counts towards every target as if it shipped {weight}."
    by_value = f"Averages and shares are by value: each {problem.noun.one} counts as its demand times its median bid."
    return [
        f"Priorities: {summary.order_in_words(problem.levels)}.",
        f"Every step is {proof}, and the plan passed an independent check of every constraint.",
        f"Carbon scheme: {', '.join([carbon.scheme.value, *terms])}.",
        f"A goal that misses its target may slip a further {number(100 * problem.give)}% to help those after it.",
        backups,
        *[by_value] * is_by_value(problem),
        *filter(None, [dataset.catalogue.transport_sources]),
        *dataset.defaults,
    ]


def goal_figure(goal: Goal, value: float | None) -> Figure:
    return Figure(value, MONEY if goal is Goal.COST else "#,##0.00")


def _summary(writer: Writer, problem: Problem, result: Result, source: str) -> None:
    assert result.best
    notional = summary.notional_part(result.best.figures)
    rows = [
        [
            x.goal.label,
            x.unit,
            x.priority,
            *(goal_figure(x.goal, value) for value in (x.value, x.today, x.target, x.ideal)),
            x.change,
            x.verdict.value,
            *[goal_figure(x.goal, x.counted)] * bool(notional),
        ]
        for x in summary.goal_lines(problem, result)
    ]
    numbers = (Heading(name, "0", 16) for name in ("Priority", "Plan", "Today", "Target", "Best possible"))
    headings = [Heading("Goal"), Heading("Unit"), *numbers, Heading("Against today", CHANGE), Heading("Result")]
    headings += [Heading("Plan with backups", "0", 16)] * bool(notional)
    intro = [
        "Sourcing plan",
        source,
        summary.headline(problem, result),
        summary.spending(problem, result),
        notional,
        *result.warnings[:3],
    ]
    writer.add("summary", headings, rows, [line for line in intro if line])


def _awards(writer: Writer, problem: Problem, result: Result) -> None:
    assert result.best
    awards: list[list[object]] = []
    backups: list[list[object]] = []
    timed = Goal.LEAD_TIME in problem.portfolio.measured
    for family, primaries, standing_by, changed in summary.award_lines(problem, result.best.plan, result.current):
        unit, today = family.unit, summary.todays_suppliers(family)
        state = {True: "changed", False: "kept", None: None}[changed]
        awards += (
            [
                family.name,
                x.supplier,
                clean(x.tonnes / unit.tonnes),
                unit.name,
                min(1.0, x.tonnes / family.demand_t),
                clean(x.price * unit.tonnes),
                today,
                state,
                family.description,
                clean(x.spend),
            ]
            for x in primaries
        )
        backups += (
            [
                family.name,
                x.rank,
                x.supplier,
                clean(x.price * unit.tonnes),
                unit.name,
                x.lead_time_days if timed else None,
                x.cover,
                "yes" * x.beside_primary,
            ]
            for x in standing_by
        )
    price = Heading(f"Price ({problem.currency} per unit)", AMOUNT)
    headings = [
        Heading("Quantity", AMOUNT),
        Heading("Unit"),
        Heading("Share", "0.0%"),
        price,
        Heading("Today", width=26),
        Heading("Against today"),
        Heading("Description", width=40),
        Heading(f"Spend ({problem.currency})", AMOUNT),
    ]
    writer.add("awards", [_FAMILY, _SUPPLIER, *headings], awards)
    headings = [
        price,
        Heading("Unit"),
        Heading("Lead time (days)", "0.0"),
        Heading("Cover", "0%"),
        Heading("In a primary's country"),
    ]
    writer.add("backups", [_FAMILY, Heading("Backup number", "0"), _SUPPLIER, *headings], backups)


def _orders(writer: Writer, problem: Problem, result: Result) -> None:
    assert result.best

    def row(line: Line) -> list[object]:
        transport = line.tonnes * line.terms.transport_cost + line.terms.order_freight
        money = [line.tonnes * line.terms.price, transport, line.terms.fixed_cost]
        return [
            line.supplier,
            line.family.name,
            line.tonnes / line.family.unit.tonnes,
            line.family.unit.name,
            *money,
            sum(money),
        ]

    orders = sorted(
        (line for line in lines(problem, result.best.plan) if not line.rank), key=lambda line: line.supplier
    )
    money = (
        Heading(f"{name} ({problem.currency})", MONEY) for name in ("Purchase", "Transport", "Fixed cost", "Total")
    )
    writer.add(
        "orders by supplier",
        [_SUPPLIER, _FAMILY, Heading("Quantity", AMOUNT), Heading("Unit"), *money],
        map(row, orders),
    )


def _costs(writer: Writer, problem: Problem, result: Result) -> None:
    plans = result.figures
    rows = [[label, *(getattr(x.paid, part) for x in plans.values())] for part, label in summary.COST_PARTS.items()]
    rows.append(["Spend", *(x.spent for x in plans.values())])
    if result.saving is not None:
        rows.append(["Saving", result.saving, None])
    writer.add(
        "costs",
        [Heading("Cost part", width=24), *(Heading(f"{name} ({problem.currency})", MONEY, 18) for name in plans)],
        rows,
    )


def _emissions(writer: Writer, problem: Problem, result: Result) -> None:
    if Goal.EMISSIONS not in problem.portfolio.measured:
        return
    plans = result.figures_with(Goal.EMISSIONS)
    parts = ("production, Scope 3 category 1", "transport, Scope 3 category 4")
    headings = [Heading(f"{name}: {part} (t CO2e)", AMOUNT, 26) for name in plans for part in parts]
    tonnes = {
        name: [kg / 1000 for x in plans.values() for kg in x.footprints[name][:2]] for name in problem.portfolio.family
    }
    tonnes_in_all = list(map(sum, zip(*tonnes.values(), strict=True)))
    rows = [*([name, *values] for name, values in tonnes.items()), ["All real orders", *tonnes_in_all]]
    writer.add("emissions", [_FAMILY, *headings], rows)
    if modes := sorted({mode for x in plans.values() for mode in x.transport_by_mode}):
        rows = [[mode, *(x.transport_by_mode.get(mode, 0.0) / 1000 for x in plans.values())] for mode in modes]
        writer.add(
            "transport by mode", [Heading("Mode"), *(Heading(f"{name} (t CO2e)", AMOUNT) for name in plans)], rows
        )
