"""A second round: feedback goes out, new prices come in, and the page shows what moved."""

from collections.abc import Sequence
from functools import partial

import streamlit as st
from markupsafe import Markup

from data import fields as f
from data.export.listings import Shows, as_text
from data.export.quoted import part_packs
from data.export.sheets import XLSX_MIME
from data.reading.gaps import has_setting
from data.rounds import feedback
from data.rounds.moves import Before, before_round, price_moves, steep_moves, todays_terms_moved
from data.rounds.rejections import still_rejected
from data.validation.dataset import Dataset
from model.explain.misses import answer
from model.plan import Award, same_orders
from model.problem import Family, Goal, Problem
from model.result import Checked
from model.rounding import HALF_A_CENT
from model.summary.goals import readable
from model.verify.evaluate import family_sums
from ui import markup, session, show
from ui.bids import incoming
from ui.frame import header, shell
from ui.shared import comparisons, jobs, results, uploads
from wording.doubts import odd_awards
from wording.goals import changes_in_words, with_unit
from wording.phrases import counted, listing


def view(dataset: Dataset, best: Checked | None) -> None:
    work = session.work()
    if work.waiting and work.waiting_is_round:
        incoming.view(work.waiting)
        return
    out, back = st.columns(2, gap="large")
    with out:
        _sending(dataset)
    with back:
        st.subheader("2. Upload what comes back", anchor=False)
        if uploads.uploader("Returned feedback workbooks, or new sheets in any layout", use=session.Use.ROUND):
            st.rerun()
        show.aside("Only the bids in them change. Your rules, ratings and priorities stay.")
    if (offers := work.kept(f.OFFERS)) is not None:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader("What moved", anchor=False)
            st.button("Start a further round", help="Compare with the bids as they are now", on_click=_close)
        with st.container(key="moved"):
            if rejected := still_rejected(dataset, offers):
                show.note("warning", rejected)
            if best and (loose := part_packs(dataset, best)):
                show.note("warning", loose)
            _moved(dataset.problem, best, before_round(dataset, offers, work.kept(f.DISCOUNTS)))


def feedback_button(dataset: Dataset, supplier: str, label: str) -> None:
    content, name = partial(feedback.feedback_workbook, dataset, supplier), feedback.feedback_name(supplier)
    st.download_button(label, content, name, XLSX_MIME, icon=":material/download:", on_click="ignore")


def _sending(dataset: Dataset) -> None:
    st.subheader("1. Send feedback", anchor=False)
    supplier = st.selectbox("Supplier", dataset.problem.portfolio.bidders, key="feedback-supplier")
    with st.container(horizontal=True):
        feedback_button(dataset, supplier, "Feedback workbook")
        content, name = partial(feedback.all_feedback, dataset), f"{header.file_stem()}-feedback.zip"
        st.download_button(
            "One for each (zip)", content, name, "application/zip", icon=":material/download:", on_click="ignore"
        )
    show.aside(
        "It has that supplier's own bids and rank, and empty columns for new terms. "
        "Other suppliers' names and any sums of money in your descriptions are blanked out."
    )
    if not has_setting(dataset.tables, f.CURRENCY):
        show.note("warning", f"It tells the supplier that prices are in {dataset.problem.currency}, which is a guess.")
        shell.link("Name the currency", "data", f.SETTINGS.name)


def _close() -> None:
    session.step(lambda work: work.keeping(f.OFFERS, None).keeping(f.DISCOUNTS, None), "starting a further round")


def _moved(problem: Problem, best: Checked | None, before: Before | None) -> None:
    if before is None:
        show.note("info", "The other tables have changed too much to compare with the bids from before.")
        return
    if best and (odd := odd_awards(problem, best)):
        show.note("warning", odd)
    if steep := steep_moves(before.problem, problem):
        show.note("warning", steep)
    prices = price_moves(before.problem, problem)
    changed = f"{counted(len(prices.rows), 'bid has', 'bids have')} changed"
    found = jobs.run("before-round", answer, before.problem) if best and before.keeps_rules else None
    was = found.result.best if found else None
    if best and was:
        _awards(problem, best, before.problem, was, changed)
        if (was_odd := odd_awards(before.problem, was)) not in ("", odd_awards(problem, best)):
            show.note("warning", f"The earlier total may be no fair measure. Before the round, {was_odd}")
    else:
        show.headline(f"{changed}.")
        show.aside("The awards cannot be compared: your rules allow no plan with one of the two sets of bids.")
    if names := todays_terms_moved(before.problem, problem):
        show.note(
            "warning",
            f"Today's supplier of {listing(names)} changed more than its price. Today's lead time, freight and duty "
            "are taken from its latest bid, so comparisons with today can have moved too.",
        )
    if prices.rows:
        rows = list(show.page_of(prices.rows, 15, "price-moves"))
        st.html(results.table(prices._replace(rows=rows), "ss-price-moves"))


def _awards(problem: Problem, best: Checked, before: Problem, was: Checked, changed: str) -> None:
    both = [family for family in problem.portfolio.families if family.name in was.plan]
    moved = [family for family in both if not same_orders(was.plan[family.name], best.plan[family.name])]
    then, now = (with_unit(Goal.COST, x.figures.spent, problem.currency) for x in (was, best))
    awards = counted(len(moved), "award moves", "awards move") if moved else "no award moves"
    show.headline(f"{changed}, and {awards}. You pay {now}{', as before' if now == then else f' instead of {then}'}.")
    added = {x.name: _spend(problem, best, x.name) for x in problem.portfolio.families if x.name not in was.plan}
    lost = {x.name: _spend(before, was, x.name) for x in before.portfolio.families if x.name not in best.plan}
    if added:
        show.note("warning", f"That includes {_sum_for(problem, added)}, which nobody could supply before.")
    if lost:
        show.note("warning", f"The earlier total included {_sum_for(problem, lost)}, which nobody can supply now.")
    like_for_like = best.figures.spent - sum(added.values()) - (was.figures.spent - sum(lost.values()))
    if added or lost:
        change = f"{problem.currency} {as_text(Shows.CHANGE, like_for_like)}"
        show.aside(f"Without that, what you pay changes by {change}.")
    else:
        effect = changes_in_words(problem, readable(best.figures), readable(was.figures))
        show.aside(f"Against the earlier bids under the same priorities and rules, {effect}.")
    if moved:
        st.html(_award_moves(before, problem, was, best, show.page_of(moved, 10, "award-moves")))
        rest = like_for_like - sum(_change(before, problem, was, best, x) for x in moved)
        if abs(rest) >= HALF_A_CENT:
            show.aside(
                f"The rest of the change, {problem.currency} {as_text(Shows.CHANGE, rest)}, is in the awards that "
                "stay, and in any discounts, suppliers' fixed costs and carbon."
            )
    if any(family.offers == before.portfolio.family[family.name].offers for family in moved):
        show.aside(
            "An award can move without a new bid, and the total can even rise: targets and rules hold for the plan as "
            "a whole, so room gained in one place is used in another. Pin an award to hold it."
        )


def _spend(problem: Problem, checked: Checked, family: str) -> float:
    """What the family's orders cost."""
    return family_sums(problem, problem.portfolio.family[family], Award(checked.plan[family].orders))[Goal.COST]


def _change(before: Problem, problem: Problem, was: Checked, best: Checked, family: Family) -> float:
    return _spend(problem, best, family.name) - _spend(before, was, family.name)


def _sum_for(problem: Problem, spends: dict[str, float]) -> str:
    amount = with_unit(Goal.COST, sum(spends.values()), problem.currency)
    return f"{amount} for {problem.noun.counted(len(spends))} ({listing(spends, 4)})"


def _award_moves(before: Problem, problem: Problem, was: Checked, best: Checked, moved: Sequence[Family]) -> Markup:
    rows = []
    for family in moved:
        earlier = before.portfolio.family[family.name]
        change = _change(before, problem, was, best, family)
        awards = (comparisons.award_in_words(family, Award(x.plan[family.name].orders)) for x in (was, best))
        rows.append(
            [family.name, *awards, as_text(Shows.CHANGE, change), "no" if family.offers == earlier.offers else "yes"]
        )
    headings = [problem.noun.heading, "Before", "Now", f"Change in spend ({problem.currency})", "Has a new bid"]
    return markup.table(headings, rows, {3}, "ss-changes")
