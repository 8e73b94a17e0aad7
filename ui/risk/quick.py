"""Risk in one step: from a column of the sheet, from a table of countries, or by one press for each supplier."""

from collections.abc import Callable, Iterable
from functools import partial

import streamlit as st

from data import fields as f
from data.issues import InputError
from data.places.countries import country_code
from data.ratings import countries
from data.ratings.columns import rating_columns
from data.ratings.quick import LEVELS, Grades, with_grades, with_level, without_countries
from data.tables import Tables
from data.validation.dataset import Dataset
from model.problem import Goal
from ui import markup, session, show
from ui.frame import controls
from ui.risk.scores import typed_scores_notice
from wording.goals import goal_figure
from wording.phrases import counted, listing

_ON_A_PAGE = 25
_LEVEL_OF = {rating: level for level, rating in LEVELS.items()}


def quick(dataset: Dataset) -> None:
    typed_scores_notice(dataset)
    for number, grades in enumerate(rating_columns(dataset.tables)):
        with st.container(border=True, gap="xsmall"):
            asked = f"Your column “{grades.header}” can be the risk score."
            edit = partial(with_grades, grades=grades, who=f.RATED_SUPPLIER)
            _direction(dataset, grades, dataset.problem.portfolio.bidders, asked, f"column-{number}", edit)
    left, right = st.columns([3, 2], gap="large")
    with left, st.container(gap="xsmall"):
        _suppliers(dataset)
    if any(supplier.country for supplier in dataset.problem.portfolio.suppliers):
        with right, st.container(gap="xsmall"):
            _countries(dataset)


def _direction(
    dataset: Dataset, grades: Grades, expected: Iterable[str], lead: str, key: str, edit: Callable[..., Tables]
) -> None:
    """The one question. The answer that is in force has a tick."""
    scale = grades.scale
    show.text(
        markup.element("strong", "", lead), f" It runs from {scale.first} to {scale.last}. Which end is the safest?"
    )
    with st.container(horizontal=True, gap="xsmall"):
        for end, first_is_safe in ((scale.first, True), (scale.last, False)):
            answer = partial(edit, first_is_safe=first_is_safe)
            is_on = _rows(answer(dataset.tables)) == _rows(dataset.tables)
            st.button(
                f"{markup.for_label(end)} is safest",
                key=f"{key}-{first_is_safe}",
                type="primary" if is_on else "secondary",
                icon=":material/check:" if is_on else None,
                on_click=session.change,
                args=(answer,),
            )
    graded = {name: cell for name, cell in grades.cells.items() if cell in scale.places}
    ranked = sorted(graded, key=lambda name: scale.places[graded[name]])
    examples = listing(f"{name} has {graded[name]}" for name in dict.fromkeys(ranked[:1] + ranked[-1:]))
    unread = [name for name in expected if name not in graded]
    show.aside(
        f"For example, {examples}." if examples else "", f" Left without a rating: {listing(unread)}." if unread else ""
    )


def _rows(tables: Tables) -> set[frozenset[tuple[str, object]]]:
    return {frozenset(row.values.items()) for row in tables[f.QUICK_RATINGS]}


def _suppliers(dataset: Dataset) -> None:
    portfolio, assessment = dataset.problem.portfolio, dataset.catalogue.assessment
    st.subheader("Each supplier's risk", anchor=False)
    overruled = {name: why for name in portfolio.bidders if (why := _overruled_by(dataset, name))}
    show.aside(
        "Low scores 1, middling 4 and high 9. Once any is rated, one without a rating counts as high.",
        " A quick rating only answers what the full assessment leaves open." if assessment.in_plan.has_answers else "",
    )
    sources = {row.get(f.RATED_SUPPLIER): row.get(f.RATING_SOURCE) for row in dataset.tables[f.QUICK_RATINGS]}
    for name in show.page_of(portfolio.bidders, _ON_A_PAGE, "quick"):
        supplier, rating = portfolio.supplier[name], assessment.quick_by_supplier.get(name)
        who, level, score = st.columns([5, 6, 2], vertical_alignment="center", gap="xsmall")
        with who:
            about = " · ".join(filter(None, [supplier.name, supplier.country, sources.get(name)]))
            show.text(markup.element("strong", "", name), markup.muted(f" {about}"))
        with level:
            if name in overruled:
                show.aside(f"Set by {overruled[name]}")
            else:
                _level(name, portfolio.bidders.index(name), rating)
        with score:
            is_scored = Goal.RISK in portfolio.measured
            show.aside(f"{goal_figure(Goal.RISK, supplier.risk_score)} points" if is_scored else "")
    unrated = [x for x in portfolio.bidders if x not in assessment.quick_by_supplier and x not in overruled]
    unrated = [x for x in unrated if portfolio.supplier[x].country not in assessment.quick_by_country]
    if 0 < len(unrated) < len(portfolio.bidders) - len(overruled):
        rest = partial(with_level, level="Middling", suppliers=unrated)
        st.button(f"Rate the other {len(unrated):,} as middling", on_click=session.change, args=(rest,))


def _overruled_by(dataset: Dataset, supplier: str) -> str:
    """Empty where a quick rating has a part in its score."""
    if not dataset.catalogue.suppliers.entries[supplier].blank(f.RISK):
        return "its typed Risk score"
    score = dataset.catalogue.assessment.in_plan.score(supplier, dataset.problem.portfolio.supplier[supplier].country)
    return "" if None in score.ratings.values() else "its full assessment"


def _level(supplier: str, number: int, rating: float | None) -> None:
    bound = controls.bound(f"quick-{number}", _LEVEL_OF.get(rating or 0), partial(with_level, suppliers=[supplier]))
    bound["default"] = bound.pop("value")
    st.segmented_control(f"Risk of {markup.for_label(supplier)}", list(LEVELS), label_visibility="collapsed", **bound)


def _countries(dataset: Dataset) -> None:
    st.subheader("Rate the countries", anchor=False)
    show.aside("Paste or upload a table of countries and scores, such as an index that you trust.")
    text = st.text_area(
        "Countries and scores", placeholder="Germany 20\nChina 55", label_visibility="collapsed", key="country-scores"
    )
    file = st.file_uploader("A file of countries and scores", label_visibility="collapsed", key="country-file")
    try:
        columns = countries.from_file(file.getvalue(), file.name) if file else countries.from_text(text)
    except InputError as error:
        columns = []
        show.note("warning", f"{error.issues[0].problem} {error.issues[0].cure}")
    if columns:
        _country_table(dataset, columns)
    rated = dataset.catalogue.assessment.quick_by_country
    if rated:
        rows = ([name, f"{rating:.2f}"] for name, rating in show.page_of(sorted(rated.items()), 10, "countries"))
        st.html(markup.table(["Country", "Rating, from 1 (low risk) to 3"], rows, {1}))
        st.button("Remove the countries' ratings", on_click=session.change, args=(without_countries,), type="tertiary")


def _country_table(dataset: Dataset, columns: list[Grades]) -> None:
    grades = columns[0]
    if len(columns) > 1:
        headers = [column.header for column in columns]
        grades = columns[st.selectbox("The score is in", range(len(columns)), format_func=headers.__getitem__)]
    known = dataset.catalogue.countries
    usable = {name: cell for name, cell in grades.cells.items() if known.find(name) or country_code(name)}

    of_countries = grades._replace(cells=usable)

    def edit(tables: Tables, *, first_is_safe: bool) -> Tables:
        return with_grades(without_countries(tables), of_countries, f.RATED_COUNTRY, first_is_safe=first_is_safe)

    graded = [name for name, cell in usable.items() if cell in grades.scale.places]
    lead = f"The table has {counted(len(graded), 'country', 'countries')}."
    _direction(dataset, of_countries, usable, lead, "country-end", edit)
    if strangers := [name for name in grades.cells if name not in usable]:
        show.note("warning", f"Not known as countries, and left out: {listing(strangers)}.")
    if missing := sorted(set(known.entries) - set(map(known.find, graded))):
        show.note("warning", f"The table has no score for {listing(missing)}.")
