"""A rule composed from drop-downs, and read back as a sentence."""

from typing import Any, NamedTuple

import streamlit as st

from data import fields as f
from data.edits import with_rule
from data.tables import Row
from data.validation.dataset import Dataset
from data.validation.rules import read_rule
from model.problem import Bound, Measure
from ui import session, show
from ui.markup import for_label
from ui.rules import choosing
from wording.rules import rule_in_words

_WHAT = {
    Measure.SHARE: "Share",
    Measure.SPEND_SHARE: "Share of spend",
    Measure.QUANTITY: "Quantity",
    Measure.SPEND: "Spend",
    Measure.COUNT: "Number of suppliers",
    Measure.EXCLUDE: "Exclude",
    Measure.BACKUP: "Be first backup",
}


class _Preset(NamedTuple):
    name: str
    who: str
    what: Measure
    where: str
    bound: Bound = Bound.AT_MOST
    value: float = 0.0


_PRESETS = {
    "No supplier above x%": _Preset("Spread the volume", "each", Measure.SHARE, "all", Bound.AT_MOST, 60),
    "No supplier above x% of spend": _Preset("Spread the spend", "each", Measure.SPEND_SHARE, "all", Bound.AT_MOST, 30),
    "At most n suppliers": _Preset("Fewer suppliers", "all", Measure.COUNT, "all", Bound.AT_MOST, 3),
    "Keep the incumbent": _Preset("Keep the incumbent", "current", Measure.SHARE, "each", Bound.AT_LEAST, 100),
    "Exclude a supplier": _Preset("Exclusion", choosing.CHOSEN, Measure.EXCLUDE, "all"),
    "A local share": _Preset("Buy local", choosing.BY_COLUMN, Measure.SHARE, "all", Bound.AT_LEAST, 40),
}


def add_rule(row: Row) -> None:
    session.change(lambda tables: with_rule(tables, row))


def composer(dataset: Dataset) -> None:
    title = st.pills(
        "Start from a usual rule, then change anything",
        list(_PRESETS),
        default=next(iter(_PRESETS)),
        required=True,
        key="preset",
    )
    preset = _PRESETS[title or next(iter(_PRESETS))]
    key, noun = f"rule-{list(_PRESETS.values()).index(preset)}", dataset.problem.noun

    who, what, limit, where = st.columns([4, 3, 4, 4])
    with who:
        suppliers = choosing.suppliers(dataset, preset.who, key)
    with what:
        measure = choosing.pick("What", _WHAT, preset.what, key)
    values: dict[f.Field, Any] = {f.RULE_SUPPLIERS: suppliers, f.MEASURE: measure.value}
    if measure.has_bound:
        bound, value = limit.columns(2)
        with bound:
            values[f.BOUND] = choosing.pick("Limit", {x: x.value for x in Bound}, preset.bound, key).value
        unit = {
            Measure.SHARE: "%",
            Measure.SPEND_SHARE: "%",
            Measure.QUANTITY: for_label(dataset.problem.portfolio.unit.name),
            Measure.COUNT: "suppliers",
        }.get(measure, for_label(dataset.problem.currency))
        values[f.RULE_VALUE] = value.number_input(
            f"Value ({unit})", 0.0, value=float(preset.value), step=1.0, format="%.10g", key=f"{key}-value"
        )
    with where:
        families = choosing.families(dataset, "For", preset.where, key)
    values[f.RULE_FAMILIES] = families

    name, reading, button = st.columns([4, 9, 2], vertical_alignment="bottom")
    values[f.RULE_NAME] = name.text_input("Name", preset.name, key=f"{key}-name").strip() or preset.name
    row = Row({field.id: value for field, value in values.items() if value != ""})
    rule, issues = read_rule(row, dataset.catalogue)
    with reading:
        if rule:
            show.note("info", f"{rule_in_words(rule, dataset.problem)}.")
        else:
            show.note(
                "warning",
                issues[0].problem
                if suppliers and families
                else f"Choose the {noun.many if suppliers else 'suppliers'} above.",
            )
    button.button("Add rule", type="primary", disabled=rule is None, on_click=add_rule, args=(row,), width="stretch")
