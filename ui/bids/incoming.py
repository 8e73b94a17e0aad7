"""A new round's sheet before it is applied: whose bids they are, and what they would change."""

from dataclasses import replace

import streamlit as st

from data import fields as f
from data.issues import InputError
from data.loading import Upload
from data.reading.account import Question
from data.rounds import merging
from data.rounds.merging import Merge
from data.rounds.moves import price_moves, steep_moves
from data.rounds.rejections import still_rejected
from data.validation.dataset import Dataset, validate
from data.workspaces.intake import Intake
from data.workspaces.work import Work
from ui import markup, session, show
from ui.data.review import review
from ui.shared import results
from wording.phrases import counted

_NEW_BIDDER = "(a new bidder)"
# What the data answer already, since a round changes only bids.
_BESIDE_THE_POINT = ("weights", "buy-extra", "part-packs", "blank-")
_WHOSE = "whose-prices"  # the preview asks that itself


def view(intake: Intake) -> None:
    upload = intake.upload
    doubts = [x.assumption for x in upload.questions if x.assumed and _matters(x) and not x.id.startswith(_WHOSE)]
    with st.container(horizontal=True, vertical_alignment="center"):
        show.headline(f"New bids from “{intake.name}”. Nothing has changed yet.")
        buttons = st.container(horizontal=True, width="content")
    if issues := session.work().issues:  # the update would overwrite those edits
        show.note(
            "error", "Discard this file, and first mend your unfinished edits on the Data page.", [str(issues[0])]
        )
    elif upload.dataset:
        merged = _preview(session.work().dataset, upload, doubts)
        ready = merged is not None and merged.bids > 0
        new = merged, intake.name, doubts
        buttons.button("Update the bids", type="primary", disabled=not ready, on_click=_apply, args=new)
    buttons.button("Discard", on_click=session.discard_waiting)
    with st.expander("How the file was read", upload.dataset is None or bool(doubts)):
        review(intake, _matters)


def _matters(question: Question) -> bool:
    has_no_quantities = (question.id, question.assumed) == ("no-quantity", "one-each")
    return question.assumed is None or not (question.id.startswith(_BESIDE_THE_POINT) or has_no_quantities)


def _preview(dataset: Dataset, upload: Upload, doubts: list[str]) -> Merge | None:
    """None while a rate is lacking."""
    with st.container(horizontal=True):
        same_as = _who_is_who(dataset, upload)
        rate = 1.0
        if currency := merging.foreign_currency(dataset, upload.accepted()):
            label = markup.for_label(f"What is 1 {currency} worth in {dataset.problem.currency}?")
            rate = (
                st.number_input(label, 0.0, 1e9, None, format="%.10g", width=260, key=f"round-rate-{currency}") or 0.0
            )
    if not rate:
        return None
    merged = merging.merge(dataset, upload, same_as, rate)
    if remarks := [*merged.guesses, *merged.notes, *doubts, *upload.cells_set_aside]:
        show.note("warning", "Check this first", remarks)
    try:
        after = validate(merged.tables)
    except InputError as error:
        show.issues(error.issues, "You can update the bids, but the plan will wait for the Data page.", "round-issues")
        return merged
    prices = price_moves(dataset.problem, after.problem)
    if steep := steep_moves(dataset.problem, after.problem):
        show.note("warning", steep)
    if rejected := still_rejected(after, dataset.tables[f.OFFERS]):
        show.note("warning", rejected)
    changes = counted(len(prices.rows), "change") if prices.rows else "no change"
    show.text(f"It has {counted(merged.bids, 'bid')}, and would make {changes}.")
    if prices.rows:
        rows = list(show.page_of(prices.rows, 10, "incoming"))
        st.html(results.table(prices._replace(rows=rows), "ss-price-moves"))
    return merged


def _who_is_who(dataset: Dataset, upload: Upload) -> dict[str, str]:
    options, same_as = [_NEW_BIDDER, *dataset.problem.portfolio.supplier], {}
    for name, likeliest in merging.strangers(dataset, upload).items():
        chosen = st.selectbox(
            f"“{markup.for_label(name)}” is",
            options,
            options.index(likeliest or _NEW_BIDDER),
            width=260,
            key=f"same-as-{name}",
        )
        if chosen != _NEW_BIDDER:
            same_as[name] = chosen
    return same_as


def _apply(merged: Merge, name: str, doubts: list[str]) -> None:
    assumed = [*merged.guesses, *doubts]

    def updated(work: Work) -> Work:
        return replace(work.after_new_bids(merged.onto).noting_round(name, assumed, merged.notes), waiting=None)

    session.step(updated, "the new bids")
