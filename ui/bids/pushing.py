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
from model.wording import number, price, quantity
from ui import jobs, markup, reasons, show
from ui.bids import rounds

_ROWS_ON_A_PAGE = 6
_UNASKED_UP_TO = 600  # offers; above that, a page of prices takes too long to start without a press


def view(dataset: Dataset, best: Checked | None) -> None:
    if best is None:
        return
    problem = dataset.problem
    lead = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        choice = st.container(width=340)
        within = st.number_input(
            "Close means within (%)", 1, 25, 10, 5, key="close-within", width=190, persist_state="session"
        )
        by_supplier = _by_supplier(pushing.chances(problem, best, within / 100))
        if not by_supplier:
            lead.html(markup.element("p", "ss-headline", f"No other bid is within {within}% of an award."))
            return
        supplier = choice.selectbox("Supplier, largest stake first", list(by_supplier), key="push-supplier")
        rounds.feedback_button(dataset, supplier, "Its feedback workbook")
    with lead:
        first, close = next(iter(by_supplier.items()))
        show.headline(
            f"Push {first} first: it is close on {problem.noun.counted(len(close))}, worth {_stake(problem, close)}."
        )
    page = tuple(show.page_of(by_supplier[supplier], _ROWS_ON_A_PAGE, "chances"))
    prices = {chance: Search(price) for chance, price in pushing.prices_by_arithmetic(problem, page).items()}
    table, progress = st.empty(), st.container(gap=None)
    table.html(_table(problem, supplier, page, prices))
    _assumes(problem)
    _overview(problem, by_supplier)
    with progress:
        for chance, found in _searched(problem, tuple(chance for chance in page if chance not in prices)):
            prices[chance] = found
            table.html(_table(problem, supplier, page, prices))


def _searched(problem: Problem, chances: tuple[Chance, ...]) -> Iterator[tuple[Chance, Search]]:
    """One by one, so that each price shows as soon as it is known."""
    is_large = problem.portfolio.offer_count > _UNASKED_UP_TO
    if chances and is_large and not jobs.asked("prices", "Work out these prices", problem, chances):
        return
    for position, chance in enumerate(chances):
        slot = f"price-{position}"
        found = jobs.run(slot, pushing.price_by_solving, problem, chance)
        if found is None or jobs.was_stopped(slot):
            return
        yield chance, found


def _by_supplier(chances: Sequence[Chance]) -> dict[str, list[Chance]]:
    found = defaultdict(list)
    for chance in chances:
        found[chance.supplier].append(chance)
    return dict(sorted(found.items(), key=lambda pair: -sum(chance.at_stake for chance in pair[1])))


def _stake(problem: Problem, chances: Sequence[Chance]) -> str:
    return summary.with_unit(Goal.COST, sum(chance.at_stake for chance in chances), problem.currency)


def _table(problem: Problem, supplier: str, chances: Sequence[Chance], prices: Mapping[Chance, Search]) -> markup.Html:
    rows = []
    for chance in chances:
        family, unit, found = chance.family, chance.family.unit, prices.get(chance)
        wins_at = found.price if found else None
        if wins_at is not None:
            to_win = markup.element("strong", "", price(wins_at, unit))
        elif found:
            to_win = markup.muted(f"not even at {pushing.DEEPEST_CUT:.0%} off" if found.settled else "not settled")
        else:
            to_win = markup.muted("…")
        worse = reasons.drawbacks(problem, chance.worse)
        rows.append(
            [
                markup.stacked([markup.element("strong", "", family.name), markup.muted(family.description[:60])]),
                markup.stacked(
                    [
                        f"{chance.holder} at {price(chance.holder_price, unit)}",
                        markup.muted(f"{supplier} {worse}." if worse else ""),
                    ]
                ),
                quantity(chance.tonnes, unit),
                price(chance.price, unit),
                to_win,
                "" if wins_at is None else f"{number(100 * (1 - wins_at / chance.price), 2)}%",
                summary.figure(Goal.COST, chance.at_stake),
            ]
        )
    money = (f"{name} ({problem.currency})" for name in ("Its price", "Price to win"))
    headings = [problem.noun.heading, "Awarded to", "Amount", *money, "Cut", f"At stake ({problem.currency})"]
    return markup.table(headings, rows, range(2, 7), "ss-chances")


def _assumes(problem: Problem) -> None:
    solved = ""
    if len(problem.active_aims) > 1:
        solved = (
            " Each was tried by planning again. It makes the order no dearer than now, and allows for the other goals."
        )
    show.aside(
        "A price to win assumes that this one price changes, and that every other bid and term and your priorities and "
        f"rules stay as they are.{solved} At stake is what the order costs you now."
    )


def _overview(problem: Problem, by_supplier: Mapping[str, Sequence[Chance]]) -> None:
    st.subheader("All who are close", anchor=False)
    rows = (
        [name, f"{len(close):,}", summary.figure(Goal.COST, sum(chance.at_stake for chance in close))]
        for name, close in show.page_of(list(by_supplier.items()), 12, "close")
    )
    headings = ["Supplier", f"{problem.noun.heading_of_many} where it is close", f"At stake ({problem.currency})"]
    with st.container(width=620):
        st.html(markup.table(headings, rows, {1, 2}, "ss-close"))
