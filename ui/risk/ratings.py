"""Rating one supplier or country, indicator by indicator."""

from functools import partial

import streamlit as st

from data import fields as f
from data.edits import with_rating
from data.validation.dataset import Dataset
from model.risk.assessment import Criterion
from ui import markup, show
from ui.frame import controls
from ui.risk.scores import typed_scores_notice
from wording.phrases import counted

_NAMES = ("Good", "Middling", "Bad")


def ratings(dataset: Dataset) -> None:
    assessment, portfolio = dataset.catalogue.assessment, dataset.problem.portfolio
    typed_scores_notice(dataset)
    _in_the_plan(dataset)
    countries = sorted({supplier.country for supplier in portfolio.suppliers} - {""})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kinds = ["Supplier", "Country"] if countries else ["Supplier"]
        of_country = st.selectbox("Rate a", kinds, width=160, key="rate-kind") == "Country"
        who = st.selectbox(
            "Who", countries if of_country else list(portfolio.supplier), width=280, key=f"rate-{of_country}"
        )
        country = who if of_country else portfolio.supplier[who].country
        if not of_country:
            score = assessment.score(who, country)
            show.text(
                markup.element("strong", "ss-score", f"Score from ratings: {score.value:.2f} points. "),
                markup.tag(f"{score.gaps} not rated, counted as bad", "warning") if score.gaps else "",
                markup.tag(f"{counted(len(score.stand_ins), 'question')} answered by the quick rating")
                if score.stand_ins
                else "",
            )
    own = assessment.country_ratings if of_country else assessment.supplier_ratings
    marked = any(indicator.by_country for indicator in assessment.indicators)
    asked = [
        x
        for x in assessment.indicators
        if (who, x.name) in own or not marked or (x.by_country if of_country else not (x.by_country and country))
    ]
    if len(asked) < len(assessment.indicators) and not of_country:
        show.aside(f"Country hazards are rated once for all suppliers in {country}: choose Country above.")
    with st.container(gap="xsmall"):
        for indicator in asked:
            number = assessment.indicators.index(indicator)
            left, right = st.columns([2, 3], vertical_alignment="center")
            with left:
                horizon = f", {indicator.horizon} term" if indicator.horizon else ""
                show.text(markup.element("strong", "", indicator.name), markup.muted(f" {indicator.parent}{horizon}"))
            edit = partial(
                with_rating, catalogue=dataset.catalogue, of_country=of_country, who=who, indicator=indicator.name
            )
            given = own.get((who, indicator.name))
            right.selectbox(
                markup.for_label(indicator.name),
                format_func=partial(_wording, indicator),
                placeholder="Not rated",
                label_visibility="collapsed",
                **controls.bound(f"rating-{of_country}-{who}-{number}", given, edit, choices=(1, 2, 3), clearable=True),
            )


def _in_the_plan(dataset: Dataset) -> None:
    """It always takes a line, so that the first answer does not move the questions."""
    assessment = dataset.catalogue.assessment
    is_used = assessment.has_answers and assessment.uses_ratings
    switch = controls.bound_setting(f.USE_RATINGS, is_used)
    del switch["help"]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.toggle("Use these answers in the plan", disabled=not assessment.has_answers, **switch)
        show.aside(
            "Each answer can now move awards." if is_used else "Until you switch this on, no answer moves an award."
        )


def _wording(indicator: Criterion, rating: int) -> str:
    return f"{rating} {_NAMES[rating - 1]}: {indicator.wording[rating - 1]}".rstrip(": ")
