"""A rule composed from drop-downs, and read back as a sentence."""

from typing import Any, NamedTuple

import streamlit as st

from data import fields as f
from data.edits import with_rule
from data.tables import Row
from data.validation.dataset import Dataset
from data.validation.rules import read_rule, write_names
from model.problem import Bound, Measure
from ui import session, show
from ui.markup import for_label
from wording.rules import rule_in_words

_CHOSEN, _BY_COLUMN = "chosen", "column"
_WHO = {
    "each": "Each supplier",
    "all": "All suppliers together",
    "current": "Today's suppliers",
    _CHOSEN: "Suppliers I choose",
    _BY_COLUMN: "Suppliers by column",
}
_WHAT = {
    Measure.SHARE: "Share",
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
    "At most n suppliers": _Preset("Fewer suppliers", "all", Measure.COUNT, "all", Bound.AT_MOST, 3),
    "Keep the incumbent": _Preset("Keep the incumbent", "current", Measure.SHARE, "each", Bound.AT_LEAST, 100),
    "Exclude a supplier": _Preset("Exclusion", _CHOSEN, Measure.EXCLUDE, "all"),
    "A local share": _Preset("Buy local", _BY_COLUMN, Measure.SHARE, "all", Bound.AT_LEAST, 40),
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

    def pick(label: str, options: dict[Any, str], default: Any) -> Any:
        return st.selectbox(
            label, list(options), list(options).index(default), options.__getitem__, key=f"{key}-{label}"
        )

    who, what, limit, where = st.columns([4, 3, 4, 4])
    with who:
        suppliers = _suppliers(dataset, pick("Who", _WHO, preset.who), key)
    with what:
        measure = pick("What", _WHAT, preset.what)
    values: dict[f.Field, Any] = {f.RULE_SUPPLIERS: suppliers, f.MEASURE: measure.value}
    if measure.has_bound:
        bound, value = limit.columns(2)
        with bound:
            values[f.BOUND] = pick("Limit", {x: x.value for x in Bound}, preset.bound).value
        unit = {
            Measure.SHARE: "%",
            Measure.QUANTITY: for_label(dataset.problem.portfolio.unit.name),
            Measure.COUNT: "suppliers",
        }.get(measure, for_label(dataset.problem.currency))
        values[f.RULE_VALUE] = value.number_input(
            f"Value ({unit})", 0.0, value=float(preset.value), step=1.0, format="%.10g", key=f"{key}-value"
        )
    with where:
        groups = {"all": f"All {noun.many} together", "each": f"Each {noun.one}", _CHOSEN: f"The {noun.many} I choose"}
        families = pick("For", groups, preset.where)
        if families == _CHOSEN:
            names = list(dataset.problem.portfolio.family)
            families = write_names(st.multiselect(f"Which {for_label(noun.many)}", names, key=f"{key}-families"))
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


def _suppliers(dataset: Dataset, who: str, key: str) -> str:
    if who == _CHOSEN:
        return write_names(
            st.multiselect("Suppliers", list(dataset.problem.portfolio.supplier), key=f"{key}-suppliers")
        )
    if who != _BY_COLUMN:
        return who
    attributes = dataset.catalogue.attributes
    columns = sorted(attributes, key=lambda name: (name != f.COUNTRY.name, name == f.SUPPLIER.name))
    left, right = st.columns(2)
    column = left.selectbox("Column", columns, key=f"{key}-column")
    value = right.selectbox(
        "Equals", sorted(set(attributes[column].values())), None, placeholder="Choose", key=f"{key}-equals"
    )
    return f"{column} = {value}" if value else ""
