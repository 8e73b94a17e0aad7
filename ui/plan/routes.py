"""Emissions from places: where the goods go, the places in doubt, the missing weights, and the map."""

from functools import partial

import streamlit as st

from data import fields as f
from data.export.routes import routes_listing
from data.place_edits import with_destination, with_place, with_weights
from data.place_questions import answers, meanwhile, question
from data.validation.dataset import Dataset
from data.validation.estimates import PlaceInDoubt
from data.validation.families import remark_on_weights
from model.problem import Goal
from model.result import Checked
from ui import markup, session, show
from ui.figures.routes import route_map
from ui.frame import controls, shell
from ui.shared import paging
from wording.emissions import spend_by_family

_DOUBTS_ON_A_PAGE, _MOST_SITES = 3, 12
_box = partial(st.text_input, placeholder="City, country", width=240)


def starter(dataset: Dataset) -> None:
    """It closes once a place is given, since its key changes."""
    key = show.key_for("estimate", dataset.catalogue.places.destinations.values())
    with st.popover("Estimate emissions", icon=":material/add:", type="tertiary", key=key):
        show.aside("Say where the goods go. Each supplier then gets a route from its city or country.")
        _destination(dataset)
        shell.link("Or type your own distances", "data", f.SUPPLIERS.name)


def _destination(dataset: Dataset) -> None:
    _box(f.DELIVER_TO.name, **controls.bound("deliver-to", dataset.catalogue.basis.deliver_to, with_destination))


def _sites(dataset: Dataset) -> None:
    catalogue = dataset.catalogue
    for number, (site, families) in enumerate(list(catalogue.places.sites.items())[:_MOST_SITES]):
        own = {catalogue.families.entries[name].good.get(f.DELIVER_TO, "") for name in families}
        edit = partial(with_destination, families=families)
        _box(
            f"Site {markup.for_label(site)}",
            **controls.bound(f"deliver-to-{number}", min(own) if len(own) == 1 else "", edit),
        )
    if len(catalogue.places.sites) > _MOST_SITES:
        shell.link("The other sites", "data", f.FAMILIES.name)


def warnings_shown(dataset: Dataset) -> tuple[str, ...]:
    """Those that `doubts` and `weights` put as questions, and so need not be listed."""
    return dataset.catalogue.places.about_sites, remark_on_weights(dataset.problem.portfolio)


def doubts(dataset: Dataset) -> None:
    if assumed := dataset.catalogue.places.about_sites:
        with st.container(border=True, gap="xsmall", key="sites"):
            show.text(
                markup.tag("assumed", "warning"), " ", markup.element("strong", "", "Where is each site? "), assumed
            )
            with st.container(horizontal=True, vertical_alignment="bottom"):
                _sites(dataset)
    for doubt in show.page_of(dataset.catalogue.places.doubts, _DOUBTS_ON_A_PAGE, "place-doubts"):
        key = show.key_for("doubt", [doubt.field.id, question(doubt)])
        with st.container(border=True, gap="xsmall", key=key):
            asked = markup.element("strong", "", question(doubt))
            show.text(markup.tag("assumed", "warning"), " ", asked, markup.muted(f" For now: {meanwhile(doubt)}."))
            _answers(doubt, key)


def _answers(doubt: PlaceInDoubt, key: str) -> None:
    def settle(place: str) -> None:
        if place.strip():
            session.change(partial(with_place, doubt=doubt, place=place.strip()))

    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        for number, (label, place) in enumerate(answers(doubt)):
            st.button(markup.for_label(label), key=f"{key}-{number}", on_click=settle, args=(place,))
        st.text_input(
            "Another place",
            placeholder="Type a city and country",
            label_visibility="collapsed",
            width=220,
            key=f"{key}-typed",
            on_change=lambda: settle(st.session_state[f"{key}-typed"]),
        )


def weights(dataset: Dataset, best: Checked) -> None:
    """One grid for all that lack a weight, the largest spend first."""
    problem = dataset.problem
    lacking = {family.name: family for family in problem.portfolio.families if not family.unit.weighed}
    if not lacking or not dataset.catalogue.places.has_routes:
        return
    import pandas as pd  # which the first screen does without

    spend = {name: amount for name, amount in spend_by_family(problem, best).items() if name in lacking}
    columns = {
        "name": list(spend),
        "description": [lacking[name].description for name in spend],
        "spend": list(spend.values()),
        "unit": [lacking[name].unit.name for name in spend],
        "kg": pd.array([None] * len(spend), dtype="Float64"),
    }
    key, names = show.key_for("weights", spend), list(spend)

    def save() -> None:
        edits = st.session_state[key]["edited_rows"].items()
        given = {names[int(row)]: float(cells["kg"]) for row, cells in edits if cells.get("kg")}
        session.change(partial(with_weights, kg_by_family=given))

    title = f"Add weights: emissions leave out {markup.for_label(problem.noun.counted(len(lacking)))}"
    is_open = Goal.EMISSIONS not in problem.portfolio.measured
    with st.expander(title, expanded=is_open), st.form(f"{key}-form", border=False):
        show.aside("A route gives emissions only with a weight. Type or paste those you know; the first matter most.")
        st.data_editor(
            pd.DataFrame(columns),
            key=key,
            hide_index=True,
            placeholder="",
            height=min(len(spend), 7) * 35 + 38,
            disabled=[name for name in columns if name != "kg"],
            column_config={
                "name": st.column_config.TextColumn(problem.noun.heading),
                "description": st.column_config.TextColumn("Description") if any(columns["description"]) else None,
                "spend": st.column_config.NumberColumn(f"Spend ({problem.currency})", format="%,.0f"),
                "unit": st.column_config.TextColumn("Unit"),
                "kg": st.column_config.NumberColumn(
                    "Weight of one (kg)", min_value=0, max_value=f.UNIT_WEIGHT.high, format="%.10g"
                ),
            },
            alt="The weights that are missing",
        )
        st.form_submit_button("Use these weights", on_click=save, type="primary")


def on_the_map(dataset: Dataset, best: Checked) -> None:
    places = dataset.catalogue.places
    if not (places.destinations and places.has_routes):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Estimated routes" if places.estimated else "Routes", anchor=False, width="content")
        shell.link("Edit the legs", "data", f.LEGS.name)
    with st.container(horizontal=True):
        _destination(dataset)
        if not places.about_sites:  # or else they are asked for above
            _sites(dataset)
    show.chart(route_map(dataset, best.plan), "route-map", "A map of the suppliers and their routes, by award")
    show.aside("Drag over the map to zoom in, and double-click to zoom out.")
    if places.estimated:
        paging.table(routes_listing(places.estimated, best.plan), "routes")
        show.aside(
            "Over land, a route is the shortest way that stays on land, plus a quarter for bends. Otherwise it is a "
            "truck to a port, a sea lane and a truck. To improve on it, add a City, a Mode or a Distance on the Data "
            "page."
        )
