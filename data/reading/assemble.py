"""Deals the rows of all blocks into the canonical tables. A flat sheet becomes three."""

from collections import defaultdict
from collections.abc import Iterable

from data import fields as f
from data.fields import Field, Table
from data.issues import Place
from data.places.countries import country_key
from data.reading.account import Account
from data.reading.blocks import Block
from data.reading.headers import match_choice
from data.reading.identity import Parsed, key_of
from data.tables import OWN, Row, Tables, Unreadable
from data.text import id_key, nearest
from wording.phrases import listing

_FAMILY_FACTS = [field.id for field in f.FAMILIES.fields if field is not f.FAMILY]
_SUPPLIER_FACTS = [field.id for field in f.SUPPLIERS.fields if field not in f.OFFERS.fields]
_OFFER_FACTS = [field.id for field in f.OFFERS.fields if field not in (f.FAMILY, f.SUPPLIER)]
_FIELDS = {field.id: field for table in (f.FAMILIES, f.SUPPLIERS, f.OFFERS) for field in table.fields}
_FIRST_WINS = {f.DESCRIPTION.id, f.UNIT.id, f.NAME.id}
_MOST_SUGGESTIONS = 50


def assemble(parsed: Parsed, account: Account) -> Tables:
    rows: dict[str, list[Row]] = defaultdict(list)
    supplements: list[Row] = []
    priced = any(block.priced for block in parsed)
    for block, found in parsed.items():
        if block.table is f.OFFERS:
            _flags_to_names(found)
        extra = block.table is f.OFFERS and priced and not block.priced
        (supplements if extra else rows[block.table.name]).extend(found)

    flat = [*rows[f.OFFERS.name], *supplements]
    families = _Gathered(f.FAMILY, [x for x in parsed if x.table is f.FAMILIES], parsed)
    own_columns = {key for block in parsed for key in block.family_columns}
    for row in flat:
        own = [key for key in row.values if key in own_columns or (key.startswith(OWN) and not row.get(f.SUPPLIER))]
        families.take(row, [*_FAMILY_FACTS, *own], add=not families.closed or row.get(f.DEMAND) is not None)
    suppliers = _Gathered(f.SUPPLIER, [x for x in parsed if x.table is f.SUPPLIERS], parsed)
    for row in flat:
        suppliers.take(row, _SUPPLIER_FACTS, add=not suppliers.closed and not suppliers.has_like(row))
    # What is left of a row that only named a family is no offer.
    offers = [
        row for row in rows[f.OFFERS.name] if row.get(f.SUPPLIER) or not row.values.keys().isdisjoint(_OFFER_FACTS)
    ]
    _supplement(offers, supplements, account)
    rows |= {f.FAMILIES.name: families.rows, f.SUPPLIERS.name: suppliers.rows, f.OFFERS.name: offers}
    for row in families.rows:
        if row.get(f.UNIT) == "t":
            del row.values[f.UNIT.id]
    return Tables({table.name: _only_columns_of(table, rows[table.name]) for table in f.TABLES})


def _only_columns_of(table: Table, rows: list[Row]) -> list[Row]:
    """Roles that were used up in reading are dropped."""
    keys = {field.id for field in table.fields}
    for row in rows:
        row.values = {key: value for key, value in row.values.items() if key in keys or key.startswith(OWN)}
    return rows


class _Gathered:
    """The table of families or of suppliers, with one row for each, from its own sheets and from the offers' rows."""

    def __init__(self, role: Field, blocks: list[Block], parsed: Parsed) -> None:
        self.rows: list[Row] = []
        # A sheet with our own name for it is the whole list: an id that is not there is a slip.
        self.closed = any(block.sheet.title == block.table.name and parsed[block] for block in blocks)
        self._role = role
        self._by_key: dict[str, Row] = {}
        self._unlisted: dict[str, bool] = {}
        for block in blocks:
            for row in parsed[block]:
                first = self._by_key.setdefault(key_of(row, role), row)
                if (
                    first is row
                    or not key_of(row, role)
                    or (block.sheet.title == block.table.name and _same_sheet(first, row))
                ):
                    self.rows.append(row)
                else:
                    self._merge(first, row, [key for key in row.values if key != role.id])
        self._listed = [row.get(role) for row in self.rows if key_of(row, role)]
        if role is f.SUPPLIER:
            for row in self.rows:
                self._by_key.setdefault(key_of(row, f.NAME), row)

    def has_like(self, row: Row) -> bool:
        """Is the row's id a slip for one that is listed?"""
        key = key_of(row, self._role)
        if key not in self._by_key and key not in self._unlisted:
            close = len(self._unlisted) < _MOST_SUGGESTIONS and not any(map(str.isdigit, key))
            self._unlisted[key] = close and nearest(key, self._listed, 0.8) is not None
        return self._unlisted.get(key, False)

    def take(self, row: Row, keys: Iterable[str], *, add: bool) -> None:
        """Moves these values from an offer's row to the row of its family or supplier."""
        key = key_of(row, self._role)
        present = [name for name in keys if name in row.values]
        if key and key not in self._by_key and add:
            self._by_key[key] = Row({}, row.origin_of(self._role.id))
            self._by_key[key].take(self._role.id, row)
            self.rows.append(self._by_key[key])
        if key and key in self._by_key:
            self._merge(self._by_key[key], row, present)
        for name in present:
            del row.values[name]

    def _merge(self, into: Row, row: Row, keys: list[str]) -> None:
        for key in keys:
            merge(into, row, key, str(row.get(self._role)))


def _same_sheet(one: Row, other: Row) -> bool:
    return bool(one.origin and other.origin and one.origin.sheet is other.origin.sheet)


def merge(into: Row, row: Row, key: str, owner: str) -> None:
    """Two values that differ become one that cannot be read, and so a question."""
    kept, new = into.values.get(key), row.values[key]
    if kept is None or (isinstance(new, Unreadable) and not isinstance(kept, Unreadable)):
        into.take(key, row)
    elif isinstance(kept, Unreadable) or key in _FIRST_WINS or key not in _FIELDS:
        return
    elif not _is_the_same(key, kept, new):
        field = _FIELDS[key]
        first = into.place(field) or Place()
        into.take(key, row)
        into.values[key] = Unreadable(
            f"{owner} already has another {field.label}: “{first.found}” on sheet “{first.sheet}”, {first.cell_name}.",
            "Use one value on all its rows"
            + (f"; for a split, add the column “{f.CURRENT_SHARE.name}”." if field is f.CURRENT else "."),
        )


def _is_the_same(key: str, one: object, other: object) -> bool:
    if not (isinstance(one, str) and isinstance(other, str)):
        return one == other
    return id_key(one) == id_key(other) or (key == f.COUNTRY.id and country_key(one) == country_key(other))


def _flags_to_names(rows: list[Row]) -> None:
    """An Incumbent column of yes and no means the row's own supplier."""
    marked = [row for row in rows if isinstance(row.get(f.CURRENT), str)]
    answers = [match_choice(row.get(f.CURRENT), f.RULE_ON) for row in marked]
    if None in answers or {key_of(row, f.CURRENT) for row in marked} & {key_of(row, f.SUPPLIER) for row in rows}:
        return
    for row, answer in zip(marked, answers, strict=True):
        if answer == "yes" and row.get(f.SUPPLIER) and row.get(f.CURRENT_SHARE) is None:
            row.values[f.CURRENT.id] = row.get(f.SUPPLIER)
        else:
            del row.values[f.CURRENT.id]


def _supplement(offers: list[Row], supplements: list[Row], account: Account) -> None:
    """Join a sheet without prices, such as a matrix of lead times, to the offers."""
    if not supplements:
        return
    by_pair = defaultdict(list)
    for offer in offers:
        by_pair[key_of(offer), key_of(offer, f.SUPPLIER)].append(offer)
    unmatched = []
    for row in (row for row in supplements if row.get(f.SUPPLIER) is not None):
        level = row.get(f.LEVEL) or 1
        matches = [x for x in by_pair[key_of(row), key_of(row, f.SUPPLIER)] if (x.get(f.LEVEL) or 1) == level]
        if not matches:
            unmatched.append(f"{row.get(f.SUPPLIER)} for {row.get(f.FAMILY)}")
        for offer in matches:
            for key in [key for key in row.values if key in _OFFER_FACTS or key.startswith(OWN)]:
                merge(offer, row, key, f"The offer of {row.get(f.SUPPLIER)}")
    if unmatched:
        account.notes.append(f"No price was found for {listing(unmatched)}, so its other terms were not used.")
