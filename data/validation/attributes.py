"""The columns by which suppliers and families can be selected or grouped."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from data import fields as f
from data.fields import Field
from data.files.sheet import shown
from data.reading.header_words import is_remark
from data.tables import OWN, Tables
from data.text import id_key, words
from data.validation.cells import Entry, Names

Attributes = dict[str, dict[str, str]]  # by column, then by supplier or family
Bids = Mapping[str, Mapping[str, list[Entry]]]  # by family, then by supplier
_NOT_USED = re.compile(r"^Not used[^:]*: ")  # put before a header of the buyer's own that is also one of ours
_BIDDERS = {"vendor", "supplier", "bidder"}


def as_written(column: str) -> str:
    return _NOT_USED.sub("", column)


def of_suppliers(tables: Tables, suppliers: Names, bids: Bids) -> Attributes:
    """Their own columns, and offer columns that never vary for one."""
    rows: dict[str, list[Entry]] = defaultdict(list)
    for offers in bids.values():
        for name, entries in offers.items():
            rows[name] += entries
    columns = {f.MODE.id: f.MODE.name, f.CARGO.id: f.CARGO.name, **tables.own_columns(f.OFFERS)}
    found = _own(suppliers, f.SUPPLIERS.fields)
    return found | _unvarying(rows, {key: column for key, column in columns.items() if column not in found})


def of_families(tables: Tables, families: Names, bids: Bids) -> Attributes:
    """The buyer's own columns first."""
    columns = tables.own_columns(f.OFFERS)
    rows = {name: [x for entries in offers.values() for x in entries] for name, offers in bids.items() if columns}
    columns = {key: column for key, column in columns.items() if not _is_one_bidders_remark(key, column, rows)}
    found = _unvarying(rows, columns) | _own(families, ())
    standard = _own(families, (f.CURRENT, f.UNIT, f.DESCRIPTION, f.DEMAND, f.DELIVER_TO))
    return {as_written(column): values for column, values in (found | standard).items()}


def _is_one_bidders_remark(key: str, column: str, rows: Mapping[str, list[Entry]]) -> bool:
    """A category that is written once holds for all of an item's bids. A comment does not."""
    is_on_some_only = any(len({key in entry.row.values for entry in entries}) > 1 for entries in rows.values())
    return is_on_some_only and (is_remark(column) or not _BIDDERS.isdisjoint(words(column)))


def _own(names: Names, fields: Iterable[Field]) -> Attributes:
    found: Attributes = defaultdict(dict)
    for name, entry in names.entries.items():
        cells = {field.name: entry.good.get(field) for field in fields}
        cells |= {key.removeprefix(OWN): value for key, value in entry.row.values.items() if key.startswith(OWN)}
        for column, value in cells.items():
            if isinstance(value, str | float):
                found[column][name] = shown(value)
    return dict(found)


def _unvarying(rows: Mapping[str, list[Entry]], columns: Mapping[str, str]) -> Attributes:
    found = {}
    for key, column in columns.items():
        values: dict[str, str] = {}
        cells = ((name, entry.row.values.get(key)) for name, entries in rows.items() for entry in entries)
        texts = ((name, shown(cell)) for name, cell in cells if isinstance(cell, str | float))
        if all(id_key(values.setdefault(name, text)) == id_key(text) for name, text in texts) and values:
            found[column] = values
    return found


def groups_by(values: Mapping[str, str], names: Iterable[str]) -> dict[str, list[str]]:
    """These names by their value in a column, whatever its case. Those without one are under ""."""
    spelling: dict[str, str] = {}
    groups = defaultdict(list)
    for name in names:
        value = values.get(name, "")
        groups[spelling.setdefault(id_key(value), value)].append(name)
    return dict(sorted(groups.items(), key=lambda group: (not group[0], id_key(group[0]))))


def grouping_columns(attributes: Attributes, names: Iterable[str]) -> list[str]:
    """The buyer's own columns that put families into several groups, but not each into its own."""
    names, standard = list(names), {field.name for field in f.FAMILIES.fields if field is not f.DELIVER_TO}
    return [x for x, values in attributes.items() if x not in standard and _makes_groups(values, names)]


def _makes_groups(values: Mapping[str, str], names: list[str]) -> bool:
    """Figures that only happen to repeat, such as estimated prices, make none."""
    groups = groups_by(values, names)
    are_figures = all(re.fullmatch(r"[\W\d]*", value) for value in groups)
    return 1 < len(groups) < len(names) and not (are_figures and len(groups) > max(10, len(names) / 2))
