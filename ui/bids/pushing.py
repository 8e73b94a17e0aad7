"""Whom to push: for each supplier the orders that it is close to, and the price at which it would win them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import streamlit as st

from data.validation.dataset import Dataset
from model import summary
from model.bids import pushing
from model.bids.pushing import Chance, Search
from model.problem import Goal, Problem
from model.result import Checked
from model.wording import counted, number, price, quantity
from ui import jobs, markup, reasons, show
from ui.bids import rounds
from ui.markup import Html, element

_BATCH = 24  # bids that are tried by solving, before more must be asked for
_UNASKED_UP_TO = 600  # offers; above that, a batch takes too long to start without a press
_ROWS_FOR_EACH, _ROWS_FOR_ONE = 5, 300


def view(dataset: Dataset, best: Checked | None) -> None:
    if best is None:
        return
    problem, lead = dataset.problem, st.empty()
    most_to_gain = st.container()
    supplier, percent = _choices(dataset)
    chances = [x for x in pushing.chances(problem, best, percent / 100) if supplier in (None, x.supplier)]
    found = {chance: Search(price) for chance, price in pushing.prices_by_arithmetic(problem, chances).items()}
    waiting = [chance for chance in chances if chance not in found]
    status, tables = st.container(gap=None), st.empty()
    _assumes(problem)
    cheaper = sorted((x for x in chances if x.worse and x.gap < 0), key=lambda x: -x.saving_at(x.price))
    if cheaper:
        with most_to_gain:
            show.note("info", _ask_for_terms(problem, cheaper[0]))

    def draw() -> None:
        lead.html(element("p", "ss-headline", _headline(problem, found, len(chances), percent)))
        tables.html(_tables(problem, found, cheaper, percent, _ROWS_FOR_ONE if supplier else _ROWS_FOR_EACH))

    draw()
    with status:
        for chance, search in _searched(problem, waiting, percent, (problem, supplier, percent)):
            found[chance] = search
            draw()


def _choices(dataset: Dataset) -> tuple[str | None, int]:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bidders = dataset.problem.portfolio.bidders
        supplier = st.selectbox("Supplier", bidders, None, placeholder="All suppliers", width=300, key="push-supplier")
        label = "Largest cut to ask for (%)"
        percent = st.number_input(label, 1, 40, 15, 5, key="largest-cut", width=200, persist_state="session")
        if supplier:
            rounds.feedback_button(dataset, supplier, "Its feedback workbook")
    return supplier, percent


def _searched(
    problem: Problem, waiting: Sequence[Chance], percent: int, question: object
) -> Iterator[tuple[Chance, Search]]:
    """The largest first and one by one, so that each price shows as soon as it is known."""
    asked, wanted = st.session_state.get("prices-wanted", (None, 0))
    if asked != question:
        wanted = _BATCH if problem.portfolio.offer_count <= _UNASKED_UP_TO else 0
    line = st.empty()
    for position, chance in enumerate(waiting[:wanted]):
        line.html(markup.muted(f"Planning again with lower prices: bid {position + 1} of {len(waiting[:wanted])}…"))
        slot = f"price-{position}"
        search = jobs.run(slot, pushing.price_by_solving, problem, chance, percent / 100)
        if search is None or jobs.was_stopped(slot):
            line.empty()
            return
        yield chance, search
    line.empty()
    if left := len(waiting[wanted:]):
        with line.container(horizontal=True, vertical_alignment="center"):
            more = ("prices-wanted", (question, wanted + _BATCH))
            label = f"Work out the {'next ' if wanted else ''}{min(left, _BATCH)} largest"
            st.button(
                label, type="secondary" if wanted else "primary", on_click=st.session_state.__setitem__, args=more
            )
            show.aside(f"{counted(left, 'bid')} may be close too.")


def _by_supplier(found: Mapping[Chance, Search]) -> dict[str, list[Chance]]:
    """Those that can win, the largest stake first."""
    winning = defaultdict(list)
    for chance in sorted(found, key=lambda chance: -chance.at_stake):
        if found[chance].price is not None:
            winning[chance.supplier].append(chance)
    return dict(sorted(winning.items(), key=lambda pair: -sum(chance.at_stake for chance in pair[1])))


def _worth(problem: Problem, chances: Sequence[Chance]) -> str:
    stake = summary.with_unit(Goal.COST, sum(chance.at_stake for chance in chances), problem.currency)
    return f"{problem.noun.counted(len(chances))}, worth {stake}"


def _headline(problem: Problem, found: Mapping[Chance, Search], count: int, percent: int) -> str:
    among = "" if len(found) == count else f" This covers the {len(found):,} largest of {count:,} bids."
    for supplier, chances in _by_supplier(found).items():
        push = "So far, push" if among else "Push"
        text = f"{push} {supplier} first on price: a cut of up to {percent}% can win it {_worth(problem, chances)}."
        return markup.join(text, element("span", "", among))
    if count and not found:
        return f"{counted(count, 'bid')} may be close to an award."
    return markup.join(f"No cut of up to {percent}% would win an award by itself.", element("span", "", among))


def _ask_for_terms(problem: Problem, chance: Chance) -> str:
    saving = summary.with_unit(Goal.COST, chance.saving_at(chance.price), problem.currency)
    return (
        f"The most to gain: {chance.supplier} is already {saving} cheaper on {chance.family.name}, but "
        f"{reasons.drawbacks(problem, chance.worse)}. "
        f"Ask it to close that gap, or ask {chance.holder} to match its price."
    )


def _tables(
    problem: Problem, found: Mapping[Chance, Search], cheaper: Sequence[Chance], percent: int, most: int
) -> Html:
    first = [problem.noun.heading, "Awarded to", "Amount", f"Its price ({problem.currency})"]
    parts = []
    if rows := _winning_rows(problem, found, most):
        money = [f"{name} ({problem.currency})" for name in ("Price to win", "Order cheaper by", "At stake")]
        parts.append(markup.table([*first, money[0], "Cut", *money[1:]], rows, range(2, 8), "ss-chances"))
    if cheaper:
        rows = [
            [x.supplier, *_cells(x), _money(x.saving_at(x.price)), f"It {reasons.drawbacks(problem, x.worse)}."]
            for x in cheaper[: 2 * most]
        ]
        headings = ["Supplier", *first, f"Cheaper by ({problem.currency})", "What holds it back"]
        title = "Already cheaper: ask for better terms, or ask the winner to match"
        parts += [element("p", "ss-headline ss-later", title), markup.table(headings, rows, {3, 4, 5}, "ss-cheaper")]
    if others := [x for x, search in found.items() if search.price is None and x not in cheaper]:
        rows = [[x.supplier, *_cells(x), _obstacle(problem, x, found[x])] for x in others]
        parts += [
            element("p", "ss-headline ss-later", f"Here {percent}% off would not be enough"),
            markup.table(["Supplier", *first, "What holds it back"], rows, {3, 4}, "ss-held-back"),
        ]
    return element("div", "", *parts)


def _money(amount: float) -> str:
    return summary.figure(Goal.COST, amount)


def _winning_rows(problem: Problem, found: Mapping[Chance, Search], most: int) -> list[list[str]]:
    """Each supplier's total, and then its largest orders."""
    rows: list[list[str]] = []
    for supplier, chances in _by_supplier(found).items():
        count = problem.noun.counted(len(chances)) + (f", the {most} largest shown" if len(chances) > most else "")
        stake = element("strong", "", _money(sum(chance.at_stake for chance in chances)))
        rows.append([element("strong", "ss-group", supplier), count, "", "", "", "", "", stake])
        for chance in chances[:most]:
            wins_at = found[chance].price or 0.0
            to_win, cut = element("strong", "", price(wins_at, chance.family.unit)), 1 - wins_at / chance.price
            sums = (_money(chance.saving_at(wins_at)), _money(chance.at_stake))
            rows.append([*_cells(chance), to_win, f"{number(100 * cut, 2)}%", *sums])
    return rows


def _cells(chance: Chance) -> list[str]:
    family, unit = chance.family, chance.family.unit
    name = markup.join(family.name, markup.muted(f" {family.description[:60]}".rstrip()))
    holder = f"{chance.holder} at {price(chance.holder_price, unit)}"
    return [name, holder, quantity(chance.tonnes, unit), price(chance.price, unit)]


def _obstacle(problem: Problem, chance: Chance, search: Search) -> str:
    if not search.settled:
        return "Not settled: no price held firm, or time ran out."
    worse = reasons.drawbacks(problem, chance.worse)
    return f"It {worse}." if worse else "Your rules, capacities or backups."


def _assumes(problem: Problem) -> None:
    solved = ""
    if len(problem.active_aims) > 1:
        solved = " Each was tried by planning again, and makes the order no dearer than now."
    if problem.portfolio.has_charges:
        solved += " Freight and fixed costs are allowed for, so it can be above the winner's price."
    show.aside(
        "A price to win assumes that this one price changes, and that every other bid and term and your priorities and "
        f"rules stay as they are.{solved} At stake is what the order costs you now. "
        "You gain most from a cut beyond the price to win."
    )
