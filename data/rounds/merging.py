"""Puts the bids of a newly read sheet in the place of the earlier ones, and leaves all else as it is."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from data import fields as f
from data.edits import changed, unless_alike, with_discounts_replaced
from data.files.sheet import shown
from data.loading import Upload
from data.reading.marks import PIECES, SHORT_TONS, same_currency
from data.reading.measures import UNITS, in_tonnes, measure_of
from data.reading.tons import is_bare_ton
from data.reading.values import scaled, setting_of
from data.reading.weights import how_many
from data.rounds import withdrawals
from data.rounds.items import by_name_and_description, out_of_step
from data.rounds.packs import NewPacks, pack_change
from data.rounds.references import BidRow, bid_rows
from data.tables import Row, Tables
from data.text import id_key, nearest, words
from data.validation.dataset import Dataset
from model.problem import Family
from wording.phrases import listing

_MONEY = (f.PRICE, f.FIXED_COST, f.TRANSPORT_COST, f.ORDER_FREIGHT)
_NEEDED_FOR_ALL = (f.LEAD_TIME, f.PRODUCTION, *f.ROUTE)  # a few new values cannot switch a goal on
_LETTERHEAD_ROWS = 5
_UNCLEAR = (
    "Left out, as the name is on several lines and it is unclear which is meant. Type these prices under Offers, "
    "or upload all the lines in their first order"
)
_NEW_PACK = "The pack size changes, so check any minimum order"
_Values = dict[str, Any]


class Merge(NamedTuple):
    tables: Tables
    bids: int
    notes: list[str]
    guesses: list[str]  # which stay beside the plan, as assumptions

    def onto(self, tables: Tables) -> Tables:
        for table in (f.SUPPLIERS, f.OFFERS, f.DISCOUNTS):
            tables = tables.with_rows(table, self.tables[table])
        return tables


def strangers(dataset: Dataset, upload: Upload) -> dict[str, str | None]:
    """The new sheet's bidders that the data do not have, each with the known one that it may be."""
    known, new = dataset.catalogue.suppliers, upload.accepted()
    names = new.problem.portfolio.bidders
    tops = (cells for sheet in upload.sheets for cells in itertools.islice(sheet.rows.values(), _LETTERHEAD_ROWS))
    letterhead = " ".join(shown(cell) for cells in tops for cell in cells.values()) if len(names) == 1 else ""

    def named_in(text: str, length: int | None = None) -> str | None:
        """The one known supplier whose name, or the first words of it, the text has."""
        named = [x for x in known.entries if len(x) > 2 and set(words(x)[:length]) <= set(words(text))]
        return named[0] if len(named) == 1 else None

    def likeliest(name: str) -> str | None:
        return named_in(name) or named_in(name, 1) or named_in(letterhead) or nearest(name, known.entries, 0.8)

    every = dict.fromkeys(bid.supplier for bid in bid_rows(new.tables, new))
    return {name: likeliest(name) for name in every if not known.find(name)}


def foreign_currency(dataset: Dataset, new: Dataset) -> str:
    """The new sheet's currency, if it names one that is not the data's."""
    is_named = any(setting_of(row) is f.CURRENCY and row.get(f.VALUE) for row in new.tables[f.SETTINGS])
    return (
        new.problem.currency if is_named and not same_currency(new.problem.currency, dataset.problem.currency) else ""
    )


def merge(dataset: Dataset, upload: Upload, same_as: Mapping[str, str], rate: float = 1.0) -> Merge:
    """`same_as` gives the known supplier for a stranger, and any other stranger is a new bidder."""
    new, tables = upload.accepted(), dataset.tables
    earlier: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for bid in bid_rows(tables, dataset):
        earlier[bid.family.name, bid.supplier].append(bid.row)
    incoming, notes, guesses = _incoming(dataset, upload, earlier, same_as, rate)
    untouched = earlier.keys() - incoming.keys()
    gone = withdrawals.taken_back(dataset, upload, untouched, same_as)
    notes += withdrawals.about_taken_back(gone)
    if upload.set_aside:
        notes += withdrawals.about_staying(dataset, new, untouched - set(gone), {name for _, name in incoming})
    given = {field for field in _NEEDED_FOR_ALL for rows in incoming.values() for x in rows if field.id in x}
    unused = [x for x in _NEEDED_FOR_ALL if x in given and all(row.get(x) is None for row in tables[f.OFFERS])]
    if unused and not earlier.keys() <= incoming.keys():
        notes.append(f"The other bids have no {listing((x.label for x in unused), last='or')}, so that is not taken.")
    else:
        unused = []
    updated = {key: [_updated(earlier[key], x, unused) for x in rows] for key, rows in incoming.items()}
    if any(x.get(f.DISCOUNT) and not rows[0].get(f.DISCOUNT) for key, rows in updated.items() for x in earlier[key]):
        notes.append("The new prices are taken as net: the earlier discounts on them no longer apply.")
    for field in (f.LEAD_TIME, f.PRODUCTION):
        notes += _fill_with_worst(field, earlier, updated)
    offers = _replaced(tables[f.OFFERS], earlier, updated | {bid: [] for bid in gone})
    joining = {supplier for _, supplier in incoming if not dataset.catalogue.suppliers.find(supplier)}
    if joining and tables[f.SUPPLIERS]:
        tables, remarks = _with_suppliers(tables, dataset, new, sorted(joining))
        notes += remarks
    notes += _fixed_costs_not_taken(dataset, new, same_as)
    if new.tables[f.DISCOUNTS]:
        tables, remarks = _with_tiers(tables, dataset, new, same_as, rate)
        notes += remarks
    return Merge(tables.with_rows(f.OFFERS, offers), len(incoming) + len(gone), notes, guesses)


def _fixed_costs_not_taken(dataset: Dataset, new: Dataset, same_as: Mapping[str, str]) -> list[str]:
    """A round changes bids, and a charge on a whole quote is the supplier's."""
    known, names = dataset.problem.portfolio.supplier, []
    for supplier in new.problem.portfolio.suppliers:
        name = dataset.catalogue.suppliers.find(supplier.id) or same_as.get(supplier.id, "")
        if supplier.fixed_cost and name in known and supplier.fixed_cost != known[name].fixed_cost:
            names.append(name)
    cure = f"Type it under Suppliers, as the {f.SUPPLIER_FIXED_COST.label}."
    return [f"The new charge on the whole quote of {listing(names)} is not taken. {cure}"] if names else []


def _tier(row: Row, same_as: Mapping[str, str], rate: float, size: float) -> Row:
    """In the data's names, currency and unit."""
    per_limit = {"quantity": size, "share": 1.0}.get(row.get(f.TIER_MEASURE), rate)
    factors = {f.TIER_AMOUNT: rate, f.TIER_FROM: per_limit, f.TIER_TO: per_limit}
    supplier = same_as.get(row.get(f.SUPPLIER), row.get(f.SUPPLIER))
    return changed(row, {f.SUPPLIER: supplier, **{x: scaled(row.get(x), factor) for x, factor in factors.items()}})


def _with_tiers(
    tables: Tables, dataset: Dataset, new: Dataset, same_as: Mapping[str, str], rate: float
) -> tuple[Tables, list[str]]:
    known, rows = by_name_and_description(dataset), new.tables[f.DISCOUNTS]
    sizes = {_size(x, known[id_key(name)]) for name, x in new.catalogue.listed.items() if id_key(name) in known}
    size = sizes.pop() if len(sizes) == 1 else None
    if size is None and any(row.get(f.TIER_MEASURE) == "quantity" for row in rows):
        return tables, ["The discounts are left out, as their quantities are not in your units. Add them on Rules."]
    tiers = [_tier(row, same_as, rate, size or 1.0) for row in rows]
    suppliers = listing(dict.fromkeys(row.get(f.SUPPLIER) for row in tiers))
    return with_discounts_replaced(tables, dataset.catalogue, tiers), [
        f"The discounts of {suppliers} replace any earlier ones."
    ]


def _incoming(
    dataset: Dataset,
    upload: Upload,
    earlier: Mapping[tuple[str, str], list[Row]],
    same_as: Mapping[str, str],
    rate: float,
) -> tuple[dict[tuple[str, str], list[_Values]], list[str], list[str]]:
    """The new rows in the data's own names, units and currency, by family and supplier; then notes, and guesses."""
    new, families = upload.accepted(), by_name_and_description(dataset)
    found: dict[tuple[str, str], list[_Values]] = defaultdict(list)
    remarks: dict[str, dict[str, None]] = defaultdict(dict)
    guesses: dict[str, dict[str, None]] = defaultdict(dict)
    unclear, packs = out_of_step(dataset, new), NewPacks(dataset, upload)
    for bid in bid_rows(new.tables, new):
        if bid.family.name in unclear:
            remarks[_UNCLEAR][bid.family.name] = None
            continue
        family = families.get(id_key(bid.family.name))
        if family is None:
            remarks["Left out, as you do not buy it under this name"][bid.family.name] = None
            continue
        supplier = dataset.catalogue.suppliers.find(bid.supplier) or same_as.get(bid.supplier, bid.supplier)
        before = earlier.get((family.name, supplier), [])
        by_pack = packs.scale(bid, family, before, rate)
        size = by_pack.size if by_pack else _size(bid.family, family)
        if size is None:
            remarks["Left out, as its unit cannot be converted to yours"][bid.family.name] = None
            continue
        if by_pack and (size != 1 or by_pack.is_a_guess):
            (guesses if by_pack.is_a_guess else remarks)[by_pack.remark][f"{supplier} on {family.name}"] = None
        elif not by_pack and bid.family.unit.name == UNITS and measure_of(family.unit.name) != (PIECES, 1):
            remarks["The sheet names no unit, so yours is taken"][f"{family.name} ({family.unit.name})"] = None
        values = _converted(bid, upload, size, rate) | packs.cells(bid, family, before, size)
        if change := pack_change(before, values):
            remarks[_NEW_PACK][f"{supplier} on {family.name} ({change})"] = None
        found[family.name, supplier].append({**values, f.FAMILY.id: family.name, f.SUPPLIER.id: supplier})
    return found, _sentences(remarks), _sentences(guesses)


def _sentences(remarks: Mapping[str, Iterable[str]]) -> list[str]:
    return [f"{remark}: {listing(names, 8)}." for remark, names in remarks.items()]


def _size(new: Family, known: Family) -> float | None:
    """How many of the data's units one of the new sheet's is."""
    theirs, ours = new.unit.name, known.unit.name
    if theirs == UNITS or (is_bare_ton(theirs) and measure_of(ours) == measure_of(SHORT_TONS)):
        return 1.0
    if size := how_many(ours, theirs):
        return size
    return new.unit.tonnes / known.unit.tonnes if new.unit.weighed and known.unit.weighed else None


def _converted(bid: BidRow, upload: Upload, size: float, rate: float) -> _Values:
    """Without what the reader filled in for a blank: the earlier bid knows better."""
    values = dict(bid.row.values)
    values.pop(f.CURRENT_SHARE.id, None)
    for field in (field for field in f.OFFERS.fields if field.id in values):
        if (id_key(bid.family.name), id_key(bid.supplier), field.id) in upload.filled:
            del values[field.id]
        elif field in _MONEY and rate != 1:
            values[field.id] = float(f"{in_tonnes(field, values[field.id], size) * rate:.12g}")
        elif field in f.IN_OWN_UNIT:
            values[field.id] = in_tonnes(field, values[field.id], size)
    return values


def _updated(earlier: list[Row], values: _Values, unused: list[f.Field]) -> Row:
    """What the new row leaves blank stays as on the earlier row with its minimum, or else on the lowest one."""
    by_minimum = {row.get(f.MINIMUM) or 0.0: row.values for row in earlier}
    lowest = by_minimum[min(by_minimum)] if by_minimum else {}
    old = by_minimum.get(values.get(f.MINIMUM.id, 0.0), lowest)
    kept = {key: value for key, value in old.items() if key != f.DISCOUNT.id}
    taken = (key for key in values if key not in (field.id for field in unused))
    return Row(kept | {key: unless_alike(old.get(key), values[key]) for key in taken})


def _replaced(
    offers: list[Row], earlier: Mapping[tuple[str, str], list[Row]], updated: Mapping[tuple[str, str], list[Row]]
) -> list[Row]:
    """New rows stand where the earlier ones stood, and new bids at the end."""
    in_place: dict[int, list[Row]] = {}
    added = []
    for key, rows in updated.items():
        in_place.update((id(row), [] if position else rows) for position, row in enumerate(earlier[key]))
        added += [] if earlier[key] else rows
    return [*(new for row in offers for new in in_place.get(id(row), [row])), *added]


def _fill_with_worst(
    field: f.Field, earlier: Mapping[tuple[str, str], list[Row]], updated: Mapping[tuple[str, str], list[Row]]
) -> list[str]:
    """One new bid without a figure that all others have must not hold up the rest. Changes the new rows in place."""
    worst: dict[str, float] = {}
    for (family, _), rows in earlier.items():
        for value in (row.get(field) for row in rows if row.get(field) is not None):
            worst[family] = max(worst.get(family, 0.0), value)
    filled = {}
    for (family, supplier), rows in updated.items():
        for row in (row for row in rows if worst and row.get(field) is None):
            row.values[field.id] = filled[f"{supplier} on {family}"] = worst.get(family, max(worst.values()))
    text = f"{field.label} is not given for {listing(filled)}, so the worst of the other bids is taken."
    return [text] if filled else []


def _with_suppliers(tables: Tables, dataset: Dataset, new: Dataset, names: list[str]) -> tuple[Tables, list[str]]:
    """Where risk scores are typed, a newcomer without one gets the worst."""
    rows = [Row({**new.catalogue.suppliers.entries[name].row.values, f.SUPPLIER.id: name}) for name in names]
    scores = [row.get(f.RISK) for row in tables[f.SUPPLIERS] if row.get(f.RISK) is not None]
    unscored = [
        row for row in rows if scores and row.get(f.RISK) is None and not dataset.catalogue.assessment.in_plan.rated
    ]
    for row in unscored:
        row.values[f.RISK.id] = max(scores)
    text = f"There is no {f.RISK.label} for {listing(x.get(f.SUPPLIER) for x in unscored)}, so the worst is taken."
    theirs = [row for row in new.tables[f.QUICK_RATINGS] if row.get(f.RATED_SUPPLIER) in names]
    if theirs and tables[f.QUICK_RATINGS]:
        tables = tables.with_rows(f.QUICK_RATINGS, [*tables[f.QUICK_RATINGS], *theirs])
    return tables.with_rows(f.SUPPLIERS, [*tables[f.SUPPLIERS], *rows]), [text] if unscored else []
