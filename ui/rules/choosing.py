"""Drop-downs that say which suppliers or families are meant, as a cell of the tables would."""

from typing import Any

import streamlit as st

from data import fields as f
from data.validation.attributes import Attributes, as_written
from data.validation.dataset import Dataset
from data.validation.selections import write_names
from ui.markup import for_label

CHOSEN, BY_COLUMN = "chosen", "column"
_WHO = {
    "each": "Each supplier",
    "all": "All suppliers together",
    "current": "Today's suppliers",
    CHOSEN: "Suppliers I choose",
    BY_COLUMN: "Suppliers by column",
}


def pick(label: str, options: dict[Any, str], default: Any, key: str) -> Any:
    return st.selectbox(label, list(options), list(options).index(default), options.__getitem__, key=f"{key}-{label}")


def suppliers(dataset: Dataset, default: str, key: str) -> str:
    """Blank until they are chosen."""
    who: str = pick("Who", _WHO, default, key)
    if who == CHOSEN:
        return write_names(
            st.multiselect("Suppliers", list(dataset.problem.portfolio.supplier), key=f"{key}-suppliers")
        )
    if who != BY_COLUMN:
        return who
    attributes = dataset.catalogue.attributes
    columns = sorted(attributes, key=lambda name: (name != f.COUNTRY.name, name == f.SUPPLIER.name))
    return _condition(attributes, columns, f"{key}-suppliers")


def families(dataset: Dataset, label: str, default: str, key: str) -> str:
    """Blank until they are chosen."""
    noun = dataset.problem.noun
    options = {"all": f"All {noun.many} together", "each": f"Each {noun.one}", CHOSEN: f"The {noun.many} I choose"}
    if dataset.groupings:
        options[BY_COLUMN] = f"The {noun.many} by column"
    options |= {f"each {column}": f"Each {column}" for column in dataset.groupings}
    where: str = pick(label, options, default, key)
    if where == CHOSEN:
        names = list(dataset.problem.portfolio.family)
        return write_names(st.multiselect(f"Which {for_label(noun.many)}", names, key=f"{key}-families"))
    if where == BY_COLUMN:
        return _condition(dataset.catalogue.family_attributes, dataset.groupings, f"{key}-families")
    return where


def _condition(attributes: Attributes, columns: list[str], key: str) -> str:
    left, right = st.columns(2)
    column = left.selectbox("Column", columns, format_func=as_written, key=f"{key}-column")
    values = sorted(set(attributes[column].values()))
    value = right.selectbox("Equals", values, None, placeholder="Choose", key=f"{key}-equals")
    return f"{column} = {value}" if value else ""
