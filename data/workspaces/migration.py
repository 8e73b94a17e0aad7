"""Tables saved in store format 1, where rows were keyed by header and every quantity was in tonnes."""

from collections.abc import Mapping, Sequence
from typing import Any

from data import fields as f
from data.reading.marks import TONNES, mark_of
from data.reading.measures import UNITS, from_tonnes
from data.tables import OWN, Row, Tables
from data.text import id_key, squashed

_TOLD_TONNES = "that unit is taken to be the tonne"


def from_format_1(saved: Mapping[str, list[dict[str, Any]]], notes: Sequence[str]) -> Tables:
    rows = {table.name: [_by_id(table, values) for values in saved.get(table.name, ())] for table in f.TABLES}
    told_tonnes = any(_TOLD_TONNES in note for note in notes)
    unit_t = {}
    for family in rows[f.FAMILIES.name]:
        if told_tonnes and family.get(f.UNIT.id) == UNITS and f.UNIT_WEIGHT.id not in family:
            del family[f.UNIT.id]
        unit_t[_family(family)] = _tonnes_in_one(family)
    for table in (f.FAMILIES, f.OFFERS):
        rows[table.name] = [from_tonnes(values, unit_t.get(_family(values), 1.0)) for values in rows[table.name]]
    return Tables({name: list(map(Row, found)) for name, found in rows.items()})


def _family(values: dict[str, Any]) -> str:
    return id_key(str(values.get(f.FAMILY.id, "")))


def _by_id(table: f.Table, values: dict[str, Any]) -> dict[str, Any]:
    ids = {field.name: field.id for field in table.fields if field not in (*f.ADDED_SINCE_FORMAT_1, f.UNIT)}
    if table is f.FAMILIES:
        ids[f.DISPLAY_UNIT.name] = f.UNIT.id
    taken = {squashed(field.label) for field in table.fields}

    def own(header: str) -> str:
        return f"{OWN}Not used: {header}" if squashed(header.partition("(")[0]) in taken else OWN + header

    return {ids.get(header) or own(header): value for header, value in values.items()}


def _tonnes_in_one(family: dict[str, Any]) -> float:
    """As format 1 had it: without a weight, the columns in tonnes held the count itself."""
    mark = mark_of(str(family.get(f.UNIT.id, "t")), f.Kind.QUANTITY)
    if mark and mark.unit in TONNES:
        return TONNES[mark.unit] * mark.scale
    weight_kg = family.get(f.UNIT_WEIGHT.id)
    return weight_kg / 1000 if isinstance(weight_kg, float) and weight_kg > 0 else 1.0
