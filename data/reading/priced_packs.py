"""What is kept of pack sizes once the prices are converted: the size that an item is priced for, and whole packs."""

import math
import re
from collections import defaultdict
from typing import NamedTuple

from data import fields as f
from data.reading import roles as r
from data.reading.account import Account, PricedPack
from data.reading.identity import describe, key_of
from data.reading.pack_sizes import measure_in
from data.reading.values import plain
from data.reading.weights import how_many, is_weight_or_volume
from data.tables import OWN, Row, Tables
from model.rounding import clean
from wording.phrases import counted, number

SIZE = OWN + "Contents of one"  # a column of Families
QUOTED = OWN + "Contents as quoted"  # of Offers
_AMOUNT = re.compile(r"(\d+(?:\.\d+)?) ?[^\W\d_]*(?: [^\W\d_]+)?")
_WORTH_ASKING = 1.005  # whole packs over the quantity


class Size(NamedTuple):
    amount: float
    measure: str

    @property
    def in_words(self) -> str:
        return f"{self.amount:.12g} {self.measure}".strip()


class _Bid(NamedTuple):
    family: Row
    row: Row
    pack: PricedPack

    @property
    def packs_needed(self) -> float:
        return round(max(plain(self.family.get(f.DEMAND)), 0.0) * self.pack.priced / self.pack.quoted, 6)


def size_in(family: Row) -> Size | None:
    """What one of the family's units holds, if the reading or the buyer has said."""
    return _size(family.values.get(SIZE))


def quoted_in(offer: Row) -> Size | None:
    """The supplier's own pack, where its price has been converted."""
    return _size(offer.values.get(QUOTED))


def _size(cell: object) -> Size | None:
    written = f"{cell:.12g}" if isinstance(cell, float) else str(cell or "")
    found = _AMOUNT.fullmatch(written)
    return Size(float(found[1]), measure_in(written)) if found and float(found[1]) else None


def with_pack_sizes(tables: Tables, account: Account) -> Tables:
    """Changes the rows in place. Feedback and later rounds need to know which pack a price is for."""
    offers = set(map(id, tables[f.OFFERS]))
    units = {key_of(family): str(family.get(f.UNIT) or "t") for family in tables[f.FAMILIES]}
    account.packed[:] = [(row, _in_unit(pack, units.get(key_of(row), ""))) for row, pack in account.packed]
    by_family = defaultdict(list)
    for row, pack in account.packed:
        if id(row) in offers and row.get(f.SUPPLIER):
            by_family[key_of(row)].append((row, pack))
    converted = []
    for family in tables[f.FAMILIES]:
        bids = [_Bid(family, row, pack) for row, pack in by_family[key_of(family)]]
        sizes = {Size(bid.pack.priced, bid.pack.measure) for bid in bids if bid.pack.is_the_unit}
        if len(sizes) == 1:
            size = sizes.pop()
            family.values[SIZE] = size.in_words if size.measure else size.amount
        converted += [bid for bid in bids if bid.pack.quoted != bid.pack.priced]
    for bid in converted:
        bid.row.values[QUOTED] = Size(bid.pack.quoted, bid.pack.measure).in_words
    _ask_about_part_packs([bid for bid in converted if not bid.row.get(f.MULTIPLE)], account)
    return tables


def _in_unit(pack: PricedPack, unit: str) -> PricedPack:
    """A price that was divided by a weight or a volume is by now for one of the family's unit."""
    if pack.is_the_unit or pack.priced != 1 or not is_weight_or_volume(unit):
        return pack
    factor = how_many(unit, pack.measure or unit)
    return pack._replace(quoted=clean(pack.quoted * factor), measure=unit) if factor else pack


def is_far_from_whole(packs: float) -> bool:
    return math.ceil(packs) > packs * _WORTH_ASKING


def _ask_about_part_packs(bids: list[_Bid], account: Account) -> None:
    loose = [bid for bid in bids if is_far_from_whole(bid.packs_needed)]
    if not loose or account.blocking:  # until then, the quantities may be in other units
        return
    first = loose[0]
    text = (
        f"The quantity is no whole number of packs for {counted(len(loose), 'bid')}: {describe(first.family)} takes "
        f"{number(first.packs_needed, 5)} of the packs of {first.row.get(f.SUPPLIER)}. Whole packs cost more."
    )
    options = {"part": "Count the exact quantity"}
    if not any(bid.pack.is_the_unit for bid in bids):  # an order of the buyer's own packs is a whole number of those
        options["whole"] = "Round up to whole packs"
    if account.ask("part-packs", text, options, "part", (bid.row.place(r.PACK) for bid in loose)) == "whole":
        for bid in bids:
            bid.row.values[f.MULTIPLE.id] = bid.pack.quoted
