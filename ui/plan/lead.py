"""The top of the Plan page: what she pays and saves, the goals, and what to check."""

from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from data import fields as f
from data.export.quoted import part_packs
from data.places.finding import find_place
from data.reading.gaps import has_setting
from data.rounds.rejections import still_rejected
from data.validation.dataset import Dataset
from data.workspaces.work import Work
from model.explain.misses import Answer
from model.inputs.today import has_today
from model.problem import Goal, Problem
from model.rounding import HALF_A_CENT
from ui import markup, show
from ui.frame import controls, shell
from ui.plan import routes
from ui.shared import results
from wording.doubts import odd_awards, tied_awards
from wording.emissions import emissions_basis
from wording.findings import warnings_by_weight
from wording.goals import how_averaged
from wording.phrases import counted, listing
from wording.plans import notional_part, pay_and_saving, what_to_do

_WITHIN = "Within them, 1% on any goal counts as much as 1% on cost. "


class Places(NamedTuple):
    sentence: DeltaGenerator
    cheapest: DeltaGenerator
    cards: DeltaGenerator


def places(box: DeltaGenerator) -> Places:
    return Places(box.container(), box.container(key="cheapest"), box.container())


def sentence_and_cards(problem: Problem, found: Answer, where: Places) -> None:
    """Both are worked out before either is sent, so that the browser draws them in one go."""
    action = markup.element("span", "", f" {what_to_do(problem, found.result)}.")
    sentence = markup.join(pay_and_saving(problem, found.result), action)
    if found.is_draft:
        sentence = markup.join(markup.tag("Not final", "warning"), " ", sentence)
    cards = results.goal_cards(problem, found.result, found.misses, is_draft=found.is_draft)
    with where.sentence:
        show.headline(sentence)
    if controls.has_targets(problem):
        where.cards.html(cards)


def under_the_cards(dataset: Dataset, found: Answer) -> None:
    assert found.result.best
    problem = dataset.problem
    remarks = [notional_part(found.result.best.figures)]
    if found.meets_all_targets and len(problem.active_aims) > 1:
        has_backups = any(award.backups for award in found.result.best.plan.values())
        by_priority = has_backups and not problem.sourcing.weighs_backups
        effect = "only decides the backups" if by_priority else "no longer matters"
        remarks.insert(0, f"All targets are met, so the order of the priorities {effect}. {_WITHIN}")
        yardstick, cost = found.result.yardstick, found.result.best.figures.values[Goal.COST]
        if yardstick and cost - yardstick.ideals[Goal.COST] >= HALF_A_CENT:
            remarks.insert(1, "To pay less, lower the cost target. ")
    if len(problem.portfolio.families) > 1 and any(goal.is_average for goal in problem.portfolio.own_goals):
        remarks.append(f" {how_averaged(problem)}")
    if any(remarks):
        show.aside(*remarks)
    if basis := emissions_basis(problem, found.result.best):
        show.aside(basis, _destinations(dataset))
    _lacking(dataset)


def _destinations(dataset: Dataset) -> str:
    """In full, since a town's name may have been meant for a smaller one."""
    spots = (find_place(route.to).spot for route in dataset.catalogue.places.estimated)
    names = list(dict.fromkeys(f"“{spot.name}”" for spot in spots if spot))
    return f" Delivery is taken to be at {listing(names, 3)}." if names else ""


def _lacking(dataset: Dataset) -> None:
    """One line, with a way to each table that would fill a gap."""
    problem, has_routes = dataset.problem, dataset.catalogue.places.has_routes
    off = [goal for goal in (Goal.LEAD_TIME, Goal.RISK) if goal not in problem.portfolio.measured]
    has_currency = has_setting(dataset.tables, f.CURRENCY)
    has_quantities = not problem.portfolio.is_one_of_each
    if not off and has_routes and has_currency and has_quantities and has_today(problem.portfolio):
        return
    with st.container(horizontal=True, vertical_alignment="center", key="lacking"):
        st.caption("Not in your data yet:", width="content")
        if not has_quantities:
            shell.link("Add quantities (1 of each is bought)", "data", f.FAMILIES.name)
        if not has_currency:
            shell.link(f"Name the currency ({problem.currency} is a guess)", "data", f.SETTINGS.name)
        if not has_today(problem.portfolio):
            shell.link("Add today's prices", "data", f.FAMILIES.name)
        if Goal.LEAD_TIME in off:
            shell.link("Add lead times", "data", f.OFFERS.name)
        if Goal.RISK in off:
            shell.link("Rate the suppliers' risk", "risk", "Quick ratings")
        if not has_routes:
            routes.starter(dataset)


def cautions(work: Work, found: Answer) -> None:
    """What could make the plan wrong comes first. Only a few stand in the open, to leave room for the charts."""
    result = found.result
    assert result.best
    if result.current and work.kept(f.OFFERS) is not None:
        show.aside("Today's prices are from before the round. Today's lead time, freight and duty follow the new bids.")
    if (earlier := work.kept(f.OFFERS)) is not None and (rejected := still_rejected(work.dataset, earlier)):
        show.note("warning", rejected)
    if work.assumptions:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="assumptions"):
            count = counted(len(work.assumptions), "assumption")
            first = f"This plan rests on {count} about your file{', such as' if len(work.assumptions) > 1 else ''}: "
            st.html(markup.note("warning", markup.element("strong", "", first), work.assumptions[0]))
            if others := work.assumptions[1:]:
                with st.popover(f"{len(others)} more"):
                    show.bullets(others)
            st.page_link(shell.page_file("data"), label="Answer", icon=":material/arrow_forward:")
    if odd := odd_awards(work.dataset.problem, result.best):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="odd-awards"):
            show.note("warning", odd)
            shell.link("Check", "bids", "Which look wrong?")
    asked = routes.warnings_shown(work.dataset)
    on_data = [warning for warning in work.dataset.warnings if warning not in asked]
    warnings = list(on_data) if found.is_draft else warnings_by_weight(result, *on_data)  # a draft's read as settled
    if not found.is_draft:
        warnings += filter(
            None, [part_packs(work.dataset, result.best), tied_awards(work.dataset.problem, result.best)]
        )
    in_the_open = 1 if work.assumptions or odd else 2
    for position, warning in enumerate(warnings[:in_the_open], start=1):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            show.note("warning", warning)
            if position == in_the_open and (rest := warnings[in_the_open:]):
                with st.popover(f"{len(rest)} more to check"):
                    show.bullets(rest)
