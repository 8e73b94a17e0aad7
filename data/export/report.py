"""The award report as a workbook: the results first, then the inputs, so that it can be uploaded again."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from data.export import listings, subtotals
from data.export.listings import Column, Listing, Shows, Value, money
from data.export.quoted import AsQuoted, part_packs
from data.export.routes import route_in_words
from data.export.sheets import Figure, Heading, new_writer, with_decimals
from data.export.workbook import add_inputs
from data.issues import column_letter
from data.place_questions import open_doubts
from data.reading.blocks import RESULT_PREFIX
from data.validation.dataset import Dataset, about_unawarded
from model.inputs.weighting import is_by_value
from model.problem import AnyGoal, Goal, OwnGoal, Problem
from model.result import Result
from model.rounding import clean
from model.summary.awards import award_lines
from model.summary.goals import goal_lines
from model.verify.lines import lines
from wording.doubts import odd_awards, tied_awards
from wording.emissions import emissions_basis
from wording.findings import warnings_by_weight
from wording.goals import goal_name, how_averaged, ideal_heading, order_in_words, unit_of
from wording.phrases import counted, number
from wording.plans import COST_DETAIL, COST_PARTS, backup_steps, notional_part, pay_and_saving, spending, what_to_do
from wording.rules import rule_in_words

if TYPE_CHECKING:
    from data.export.writer import Writer

MONEY, TONNES, CHANGE = "#,##0.00", "#,##0.000", "+0.0%;-0.0%;0.0%"
_AWARD_COLUMNS_PRINTED = 11  # up to the backups; more would print too small to read


def report(dataset: Dataset, result: Result, source: str = "", notes: Iterable[str] = ()) -> bytes:
    writer, problem = new_writer(RESULT_PREFIX), dataset.problem
    _summary(writer, dataset, result, source)
    awards = listings.awards(dataset, result)
    _add(writer, "awards", awards, printed=_AWARD_COLUMNS_PRINTED + (listings.AS_QUOTED in awards.columns))
    _add(writer, "suppliers", listings.suppliers(problem, result))
    if problem.portfolio.discounts:
        _add(writer, "discounts", subtotals.discounts(problem, result))
    for place, column in enumerate(dataset.groupings[: subtotals.MOST_REPORTED], start=1):
        _add(writer, f"groups {place}".removesuffix(" 1"), subtotals.by_group(dataset, result, column))
    intro = ["Beside your plan", *filter(None, [listings.about_alternatives(problem)])]
    _add(writer, "alternatives", listings.alternatives(problem, result), intro)
    _add(writer, "orders by supplier", _orders(dataset, result))
    if (backups := _backups(problem, result)).rows:
        _add(writer, "backups", backups, ["Backups", steps] if (steps := backup_steps(problem)) else [])
    _costs(writer, problem, result)
    _emissions(writer, problem, result)
    if problem.rules:
        sentences = ([rule.name, rule_in_words(rule, problem)] for rule in problem.rules)
        writer.add("rules", [Heading("Rule"), Heading("What holds", width=90)], sentences)
    if unawarded := dataset.catalogue.unawarded:
        headings = [Heading(problem.noun.heading), Heading("Why it is not in the plan", width=90)]
        writer.add("unawarded", headings, unawarded.items())
    remarks = [*result.warnings, *dataset.warnings, *assumptions(dataset, result), *notes]
    writer.add("assumptions", [Heading("Warnings and assumptions", width=130)], ([remark] for remark in remarks))
    writer.prefix = ""
    add_inputs(writer, dataset.tables, empty_too=False)
    return writer.content()


def _add(writer: "Writer", name: str, listing: Listing, intro: Sequence[str] = (), printed: int | None = None) -> None:
    def cell(column: Column, value: Value) -> Value | Figure:
        if value is None or isinstance(value, str):
            return value
        if column.shows is Shows.SHARE:
            return Figure(value, "0.0%")
        if column.shows is Shows.CHANGE:
            return Figure(value, f"+{MONEY};-{MONEY};{MONEY}")
        return with_decimals(value, listings.decimals(column.shows, value))

    headings = [Heading(x.name, "" if x.shows is Shows.TEXT else "0") for x in listing.columns]
    rows, totals = ([list(map(cell, listing.columns, row)) for row in part] for part in (listing.rows, listing.totals))
    sheet = writer.add(name, headings, rows, intro, totals, filtered=not intro)
    if printed and printed < len(headings):
        sheet.print_area = f"A1:{column_letter(printed - 1)}{len(rows) + len(totals) + 2}"


def source_line(source: str, unanswered: Sequence[str]) -> str:
    if not unanswered:
        return source
    return f"{source}. The plan rests on {counted(len(unanswered), 'assumption')} about it, listed under Assumptions."


def assumptions(dataset: Dataset, result: Result) -> list[str]:
    assert result.yardstick
    problem, carbon = dataset.problem, result.yardstick.carbon
    sourcing = problem.sourcing
    proof = "proven to be the best" if result.gap == 0 else f"proven within {number(100 * result.gap, 2)}% of the best"
    proof = f"Every step is {proof}, and" if result.gap < 1 else "How close it is to the best is not known, but"
    terms = [f"{problem.currency} {number(carbon.price_per_t, 6)} per t CO2e"] if carbon.scheme.has_price else []
    terms += [f"a cap of {number(carbon.allowance_t, 6)} t CO2e"] if carbon.scheme.has_cap else []
    backups = "Orders are chosen first, and backups after them. A backup costs nothing until it is called."
    if sourcing.weighs_backups:
        weight = f"{number(100 * (sourcing.backup_weight_share or 0))}% of the demand"
        weight = weight if sourcing.backup_weight_t is None else f"{number(sourcing.backup_weight_t)} t"
        backups = f"Each backup counts towards every target as if it shipped {weight}."
    by_value = f"Averages and shares are by value: each {problem.noun.one} counts as its demand times its median bid."
    has_averages = len(problem.portfolio.families) > 1 and any(x.is_average for x in problem.portfolio.measured)
    return [
        f"Priorities: {order_in_words(problem.levels)}.",
        *(f"{goal_name(x)}: {'lower' if x.sign > 0 else 'higher'} is better." for x in problem.portfolio.own_goals),
        f"{proof} the plan passed an independent check of every constraint.",
        f"Carbon scheme: {', '.join([carbon.scheme.value, *terms])}.",
        f"A goal that misses its target may slip a further {number(100 * problem.give)}% to help those after it.",
        backups,
        *([by_value] if is_by_value(problem) else []),
        *([how_averaged(problem)] if has_averages and not is_by_value(problem) else []),
        *filter(None, [dataset.catalogue.transport_sources]),
        *map(route_in_words, dataset.catalogue.places.estimated),
        *open_doubts(dataset),
        *dataset.defaults,
    ]


def goal_cell(goal: AnyGoal, value: float | None) -> Figure:
    return Figure(value, MONEY if goal is Goal.COST or value is None or abs(value) >= 1 else "0.0000")


def _summary(writer: "Writer", dataset: Dataset, result: Result, source: str) -> None:
    assert result.best
    problem = dataset.problem
    notional = notional_part(result.best.figures)
    rows = [
        [
            goal_name(x.goal) if isinstance(x.goal, OwnGoal) else x.goal.label,
            unit_of(x.goal, problem.currency),
            x.priority,
            *(goal_cell(x.goal, value) for value in (x.value, x.today, x.target, x.ideal)),
            x.change,
            x.verdict.value,
            *([goal_cell(x.goal, x.counted)] if notional else []),
        ]
        for x in goal_lines(problem, result)
    ]
    numbers = (Heading(name, "0", 16) for name in ("Priority", "Plan", "Today", "Target", ideal_heading(result)))
    headings = [Heading("Goal"), Heading("Unit"), *numbers, Heading("Against today", CHANGE), Heading("Result")]
    if notional:
        headings.append(Heading("Plan with backups", "0", 16))
    intro = [
        "Sourcing plan",
        source,
        pay_and_saving(problem, result),
        f"{what_to_do(problem, result)}.",
        spending(problem, result),
        *about_unawarded(dataset.catalogue),
        odd_awards(problem, result.best),
        part_packs(dataset, result.best),
        tied_awards(problem, result.best),
        notional,
        emissions_basis(problem, result.best),
        *warnings_by_weight(result)[:3],
    ]
    writer.add("summary", headings, rows, [line for line in intro if line])


def _backups(problem: Problem, result: Result) -> Listing:
    assert result.best
    timed = Goal.LEAD_TIME in problem.portfolio.measured
    rows: list[dict[Column, Value]] = [
        {
            Column(problem.noun.heading): line.family.name,
            Column("Description"): line.family.description,
            Column("Backup number", Shows.AMOUNT): role.rank,
            Column("Supplier"): role.supplier,
            Column(f"Price if called ({problem.currency})", Shows.PRICE): clean(
                role.terms.price * line.family.unit.tonnes
            ),
            Column("Unit"): line.family.unit.name,
            Column("Lead time (days)", Shows.MEASURE): role.terms.lead_time_days if timed else None,
            Column("Cover", Shows.SHARE): role.cover,
            Column("Same country as an order"): "yes" if role.beside_primary else None,
        }
        for line in award_lines(problem, result.best.plan, result.current)
        for role in line.backups
    ]
    return listings.listing_of(rows)


def _orders(dataset: Dataset, result: Result) -> Listing:
    assert result.best
    problem, quoted = dataset.problem, AsQuoted(dataset)
    name, labels = Column("Supplier"), ("Purchase", "Duty", "Transport", "Fixed cost", "Switching cost", "Spend")
    columns = [listings.in_money(label, problem) for label in labels]
    sums = dict.fromkeys(columns, 0.0)
    rows: list[dict[Column, Value]] = []
    for line in sorted((x for x in lines(problem, result.best.plan) if not x.rank), key=lambda x: x.supplier):
        terms, unit = line.terms, line.family.unit
        amounts = (line.goods, line.duty, line.freight, terms.fixed_cost, line.switching, line.cost)
        parts = dict(zip(columns, amounts, strict=True))
        sums = {column: sums[column] + amount for column, amount in parts.items()}
        rows.append(
            {
                name: line.supplier,
                Column(problem.noun.heading): line.family.name,
                Column("Description"): line.family.description,
                Column("Amount", Shows.AMOUNT): clean(line.tonnes / unit.tonnes),
                Column("Unit"): unit.name,
                Column(f"Price ({problem.currency})", Shows.PRICE): clean(terms.price * unit.tonnes),
                listings.AS_QUOTED: quoted.of(line),
                **{column: money(amount) or None for column, amount in parts.items()},
            }
        )
    totals: list[dict[Column, Value]] = [{name: "All orders", **{column: money(x) for column, x in sums.items()}}]
    if result.best.figures.accounts:
        totals += [{name: label, columns[-1]: amount} for label, amount, _ in listings.beyond_orders(result)[1:]]
    return listings.listing_of(rows, totals)


def _costs(writer: "Writer", problem: Problem, result: Result) -> None:
    plans = result.figures
    amounts = {label: [getattr(x.detail, part) for x in plans.values()] for part, label in COST_DETAIL.items()}
    rows = [[label, *own] for label, own in amounts.items() if any(own) or label in COST_PARTS.values()]
    totals: list[list[Value]] = [["Spend", *(x.spent for x in plans.values())]]
    if result.saving is not None:
        totals.append(["Saving", result.saving, None])
    headings = [Heading("Cost part", width=24), *(Heading(f"{x} ({problem.currency})", MONEY, 18) for x in plans)]
    writer.add("costs", headings, rows, totals=totals)


def _emissions(writer: "Writer", problem: Problem, result: Result) -> None:
    if Goal.EMISSIONS not in problem.portfolio.measured:
        return
    plans = result.figures_with(Goal.EMISSIONS)
    parts = ("production, Scope 3 category 1", "transport, Scope 3 category 4")
    headings = [Heading(f"{name}: {part} (t CO2e)", TONNES, 26) for name in plans for part in parts]
    tonnes = {
        name: [kg / 1000 for x in plans.values() for kg in x.footprints[name][:2]] for name in problem.portfolio.family
    }
    sums = list(map(sum, zip(*tonnes.values(), strict=True)))
    # What is not known stays blank: a whole part without data, and the transport of what has no weight.
    rows: list[list[Value]] = []
    for name, values in tonnes.items():
        is_known = [any(sums[::2]), any(sums[1::2]) and problem.portfolio.family[name].unit.weighed] * len(plans)
        rows.append([name, *(value if known else None for value, known in zip(values, is_known, strict=True))])
    total = ["All orders", *(value or None for value in sums)]
    basis = [*filter(None, [result.best and emissions_basis(problem, result.best)])]
    writer.add("emissions", [Heading(problem.noun.heading), *headings], rows, basis, [total], filtered=not basis)
    if modes := sorted({mode for x in plans.values() for mode in x.transport_by_mode}):
        rows = [[mode, *(x.transport_by_mode.get(mode, 0.0) / 1000 for x in plans.values())] for mode in modes]
        headings = [Heading("Mode"), *(Heading(f"{name} (t CO2e)", TONNES) for name in plans)]
        writer.add("transport by mode", headings, rows, basis)
