"""How risky is each supplier, and why? And which families are critical?"""

import streamlit as st

from data import fields as f
from data.edits import changed
from data.tables import Tables
from data.validation.dataset import Dataset
from model.problem import Goal
from model.risk.assessment import RiskScore
from model.risk.critical import exposures
from ui import markup, session, show
from ui.figures import risk as figures
from ui.shared import solving
from wording.goals import goal_figure
from wording.phrases import listing


def typed_scores_notice(dataset: Dataset) -> None:
    typed = [name for name, entry in dataset.catalogue.suppliers.entries.items() if not entry.blank(f.RISK)]
    if typed:
        with st.container(horizontal=True, vertical_alignment="center"):
            show.note("info", f"A typed Risk score wins over ratings. These have one: {listing(typed)}.")
            if dataset.catalogue.assessment.in_plan.rated:
                st.button("Use the ratings instead", on_click=session.change, args=(_without_typed_scores,))


def _without_typed_scores(tables: Tables) -> Tables:
    return tables.with_rows(f.SUPPLIERS, (changed(row, {f.RISK: None}) for row in tables[f.SUPPLIERS]))


def scores(dataset: Dataset) -> None:
    assessment, portfolio = dataset.catalogue.assessment, dataset.problem.portfolio
    typed_scores_notice(dataset)
    if not assessment.has_answers:
        _without_answers(dataset)
        return
    if not assessment.uses_ratings:
        show.note("warning", "These scores are not in the plan yet. Switch them on under “Full assessment” above.")
    ranking = sorted(
        ((x.id, assessment.score(x.id, x.country)) for x in portfolio.suppliers), key=lambda x: -x[1].value
    )
    (worst, high), (safest, low) = ranking[0], ranking[-1]
    show.headline(
        f"By their ratings, {worst} is the riskiest supplier, at {high.value:.2f} points, "
        f"and {safest} the safest, at {low.value:.2f}."
    )
    shown = dict(show.page_of(ranking, 20, "scores"))
    left, right = st.columns(2, gap="large")
    with left:
        show.chart(
            figures.score_parts(assessment, shown), "score-chart", "Each supplier's score, by short and long term"
        )
    with right:
        score = dict(ranking)[st.selectbox("What drives the score of", list(dict(ranking)), key="drivers")]
        drivers = sorted(
            (x for x in assessment.indicators if score.points[x.name]), key=lambda x: -score.points[x.name]
        )
        rows = (
            [
                x.name,
                f"{rating}: {x.wording[rating - 1]}".rstrip(": ")
                if (rating := score.ratings[x.name])
                else _in_place_of(score, x.name),
                f"+{score.points[x.name]:.2f}",
            ]
            for x in drivers[:8]
        )
        st.html(markup.table(["Largest drivers", "Rating", "Points"], rows, {2}, "ss-drivers"))
    st.subheader("All ratings", anchor=False)
    show.aside("1 is good, 2 middling and 3 bad. Where a rating is missing (?), the quick rating counts, or else 3.")
    show.chart(figures.heat_map(assessment, shown), "heat-chart", "Ratings by supplier and criterion")


def _in_place_of(score: RiskScore, indicator: str) -> str:
    quick = score.stand_ins.get(indicator)
    return markup.tag(f"quick rating: {quick:.3g}") if quick else markup.tag("not rated", "warning")


def _without_answers(dataset: Dataset) -> None:
    portfolio = dataset.problem.portfolio
    if Goal.RISK not in portfolio.measured:
        show.note("info", "Nobody is rated yet. Open “Quick ratings” above to start.")
        return
    ranked = sorted(map(portfolio.supplier.__getitem__, portfolio.bidders), key=lambda supplier: -supplier.risk_score)
    rows = ([x.id, x.country, goal_figure(Goal.RISK, x.risk_score)] for x in show.page_of(ranked, 20, "typed"))
    st.html(markup.table(["Supplier", "Country", "Risk score (points)"], rows, {2}))


def critical(dataset: Dataset) -> None:
    problem = dataset.problem
    if Goal.RISK not in problem.portfolio.measured:
        show.note("info", "Rate your suppliers first, under “Quick ratings” above.")
        return
    answer = solving.solved(problem)
    if not answer or not answer.result.best:
        return
    found = exposures(problem, answer.result.best.plan)
    worst = sorted((x for x in found if x.critical), key=lambda x: (x.backups, -x.risk))
    names = listing((x.family for x in worst), 4)
    show.headline(
        f"A backup matters most for {names}: low spend, high risk and few sources."
        if worst
        else f"No {problem.noun.one} combines low spend, high risk and few sources."
    )
    show.chart(figures.critical_families(found, problem.currency), "critical-chart", "What you buy, by spend and risk")
    show.aside(
        "Larger marks have fewer sources. Low spend counts because a small customer is served last in a shortage. "
        f"Critical means no better off than your median {problem.noun.one} on all three counts."
    )
    if worst:
        rows = (
            [
                x.family,
                goal_figure(Goal.COST, x.spend),
                goal_figure(Goal.RISK, x.risk),
                str(x.sources),
                str(x.backups) if x.backups else markup.tag("none", "error"),
            ]
            for x in show.page_of(worst, 15, "critical")
        )
        st.html(
            markup.table(
                [f"Critical {problem.noun.one}", f"Spend ({problem.currency})", "Risk (points)", "Sources", "Backups"],
                rows,
                range(1, 5),
            )
        )
