"""Deals the rows of all blocks into the canonical tables. A flat sheet becomes three."""

from collections import defaultdict
from collections.abc import Iterator

from data import fields as f
from data.fields import Field
from data.issues import Issue, Place
from data.reading.blocks import Block
from data.reading.headers import match_choice
from data.tables import Row, Tables, Unreadable
from data.text import id_key
from model.wording import listing

_FAMILY_FACTS = [field for field in f.FAMILIES.fields if field is not f.FAMILY]
_SUPPLIER_FACTS = [field for field in f.SUPPLIERS.fields if field not in f.OFFERS.fields]
_OFFER_FACTS = [field for field in f.OFFERS.fields if field not in (f.FAMILY, f.SUPPLIER)]
_SITES = {"plant", "site", "location", "destination", "ship to", "planta", "werk", "standort"}


def assemble(parsed: dict[Block, list[Row]], notes: list[str]) -> tuple[Tables, list[Issue]]:
    rows: dict[str, list[Row]] = defaultdict(list)
    supplements: list[Row] = []
    priced = any(block.column(f.PRICE) for block in parsed)
    for block, found in parsed.items():
        if block.table is f.OFFERS:
            _flags_to_names(found)
        extra = block.table is f.OFFERS and priced and not block.column(f.PRICE)
        (supplements if extra else rows[block.table.name]).extend(found)

    flat = [*rows[f.OFFERS.name], *supplements]
    notes += _demands_counted_once(rows[f.OFFERS.name])
    issues = list(_gather(rows[f.FAMILIES.name], flat, f.FAMILY, _FAMILY_FACTS))
    issues += _gather(rows[f.SUPPLIERS.name], flat, f.SUPPLIER, _SUPPLIER_FACTS)
    # What is left of a row that only named a family is no offer.
    offers = [row for row in rows[f.OFFERS.name] if any(row.get(x) is not None for x in (f.SUPPLIER, *_OFFER_FACTS))]
    issues += _supplement(offers, supplements, notes)
    return Tables({table.name: offers if table is f.OFFERS else rows[table.name] for table in f.TABLES}), issues


def _key(row: Row, field: Field) -> str:
    value = row.get(field)
    return id_key(value) if isinstance(value, str) else ""


def _demands_counted_once(offers: list[Row]) -> Iterator[str]:
    """The same demand for two plants looks just like one demand written twice."""
    places = defaultdict(set)
    for row in (row for row in offers if row.origin and row.get(f.DEMAND) is not None):
        assert row.origin
        places[row.get(f.FAMILY)].add(
            (row.origin.sheet.name, *(row.values.get(x) for x in row.values if x.lower() in _SITES))
        )
    if several := [str(family) for family, seen in places.items() if len(seen) > 1]:
        yield (
            f"The demand of {listing(several)} is given for several sheets or sites, and was counted once. "
            "If each has a demand of its own, give each its own family name."
        )


def _flags_to_names(rows: list[Row]) -> None:
    """An Incumbent column of yes and no means the row's own supplier."""
    marked = [row for row in rows if isinstance(row.get(f.CURRENT), str)]
    answers = [match_choice(row.get(f.CURRENT), f.RULE_ON) for row in marked]
    if None in answers or {_key(row, f.CURRENT) for row in marked} & {_key(row, f.SUPPLIER) for row in rows}:
        return
    for row, answer in zip(marked, answers, strict=True):
        if answer == "yes" and row.get(f.SUPPLIER) and row.get(f.CURRENT_SHARE) is None:
            row.values[f.CURRENT.name] = row.get(f.SUPPLIER)
        else:
            del row.values[f.CURRENT.name]


def _gather(own: list[Row], flat: list[Row], id_field: Field, facts: list[Field]) -> Iterator[Issue]:
    """Move the facts about each family or supplier from the offer rows to its own row, adding that if need be."""
    listed = bool(own)
    by_key = {_key(row, id_field): row for row in reversed(own)}
    for row in flat:
        key = _key(row, id_field)
        present = [field for field in facts if field.name in row.values]
        if key and key not in by_key and (not listed or f.DEMAND in present):
            by_key[key] = Row({}, row.origin_of(id_field.name))
            by_key[key].take(id_field.name, row)
            own.append(by_key[key])
        for field in present:
            if key and key in by_key:
                yield from _merge(by_key[key], row, field, row.get(id_field))
            elif not key and row.get(f.SUPPLIER) is None and field is f.DEMAND:
                yield Issue(row.place(f.FAMILY) or Place(), "This demand has no family.", "Name it, or delete the row.")
            del row.values[field.name]


def _merge(into: Row, row: Row, field: Field, owner: str) -> Iterator[Issue]:
    kept, new = into.get(field), row.get(field)
    if kept is None or (isinstance(new, Unreadable) and not isinstance(kept, Unreadable)):
        into.take(field.name, row)
    elif isinstance(kept, Unreadable) or field is f.DISPLAY_UNIT:
        return
    elif (id_key(kept) != id_key(new)) if isinstance(kept, str) and isinstance(new, str) else kept != new:
        first = into.place(field) or Place()
        yield Issue(
            row.place(field) or Place(),
            f"{owner} already has another {field.label}: “{first.found}” on sheet “{first.sheet}”, {first.cell_name}.",
            "Use one value on all its rows"
            + (f"; for a split, add the column “{f.CURRENT_SHARE.name}”." if field is f.CURRENT else "."),
        )


def _supplement(offers: list[Row], supplements: list[Row], notes: list[str]) -> Iterator[Issue]:
    """Join a sheet without prices, such as a matrix of lead times, to the offers."""
    by_pair = defaultdict(list)
    for offer in offers if supplements else ():
        by_pair[_key(offer, f.FAMILY), _key(offer, f.SUPPLIER)].append(offer)
    unmatched = []
    for row in (row for row in supplements if row.get(f.SUPPLIER) is not None):
        level = row.get(f.LEVEL) or 1
        matches = [x for x in by_pair[_key(row, f.FAMILY), _key(row, f.SUPPLIER)] if (x.get(f.LEVEL) or 1) == level]
        if not matches:
            unmatched.append(f"{row.get(f.SUPPLIER)} for {row.get(f.FAMILY)}")
        for offer in matches:
            for field in (field for field in _OFFER_FACTS if field.name in row.values):
                yield from _merge(offer, row, field, f"The offer of {row.get(f.SUPPLIER)}")
    if unmatched:
        notes.append(f"No price was found for {listing(unmatched)}, so the other terms given there were not used.")
