"""Enters a suggested value into the tables, as a buyer would."""

from collections.abc import Callable

from data import fields as f
from data.edits import changed
from data.fields import Field
from data.tables import Row, Tables
from data.validation.dataset import Dataset
from data.validation.rules import read_rule
from model.findings import Cure, Limit
from model.problem import Problem
from wording.conflicts import cure_value

_FIELDS = {
    Limit.TOTAL_CAPACITY: f.TOTAL_CAPACITY,
    Limit.CARBON_CAP: f.CARBON_CAP,
    Limit.MAX_PRIMARIES: f.MAX_PRIMARIES,
    Limit.BACKUPS: f.BACKUPS,
    Limit.MINIMUM_SHARE: f.MINIMUM_SHARE,
    Limit.BACKUP_COVER: f.BACKUP_COVER,
}


def cure_in_words(cure: Cure, problem: Problem) -> str:
    what = f"“{cure.rule.name}”" if cure.rule else _FIELDS[cure.limit].label
    if cure.limit is Limit.MAX_PRIMARIES:
        what = "the number of suppliers" if cure.whose else f"Suppliers per {problem.noun.one}"
    value = f"{cure.value:g}" if cure.limit in (Limit.MAX_PRIMARIES, Limit.BACKUPS) else cure_value(problem, cure)
    return f"Set {what}{f' of {cure.whose}' if cure.whose else ''} to {value}"


def with_cure(tables: Tables, dataset: Dataset, cure: Cure) -> Tables:
    catalogue, value = dataset.catalogue, float(cure.value)

    def where(table: f.Table, field: Field, matches: Callable[[int, Row], bool]) -> Tables:
        rows = (changed(row, {field: value}) if matches(n, row) else row for n, row in enumerate(tables[table]))
        return tables.with_rows(table, rows)

    if cure.rule:
        return where(f.RULES, f.RULE_VALUE, lambda n, x: bool(x.values) and read_rule(x, catalogue, n)[0] == cure.rule)
    field = _FIELDS[cure.limit]
    if cure.limit is Limit.TOTAL_CAPACITY:
        return where(f.SUPPLIERS, field, lambda _, x: catalogue.suppliers.find(x.get(f.SUPPLIER) or "") == cure.whose)
    if cure.whose:
        return where(f.FAMILIES, field, lambda _, x: catalogue.families.find(x.get(f.FAMILY) or "") == cure.whose)
    if cure.limit not in (Limit.MAX_PRIMARIES, Limit.BACKUPS):
        return tables.with_setting(field, value)
    looser, usual = (max, dataset.problem.sourcing.max_primaries)
    if cure.limit is Limit.BACKUPS:
        looser, usual = (min, dataset.problem.sourcing.backups)
    eased = where(f.FAMILIES, field, lambda _, x: isinstance(own := x.get(field), float) and looser(own, value) != own)
    return eased.with_setting(field, looser(float(usual), value))
