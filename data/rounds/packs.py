"""Puts a new bid on the pack that the data count."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from data import fields as f
from data.loading import Upload
from data.reading.account import PricedPack
from data.reading.marks import PIECES
from data.reading.measures import UNITS, is_container, pieces_in
from data.reading.priced_packs import QUOTED, Size, quoted_in, size_in
from data.reading.values import plain
from data.reading.weights import how_many
from data.rounds.references import BidRow
from data.tables import Row
from data.text import id_key
from data.validation.dataset import Dataset
from model.problem import Family
from model.rounding import clean

_SCALED = "The price is scaled to your pack"
_DIVIDED = "The price is taken to be for the pack, and is divided by its size"
_NO_SIZE = "With no column “Pack size” that can be read, the price is taken to be for"
_AS_BEFORE = f"{_NO_SIZE} the supplier's pack as quoted before"
_FOR_ONE = f"{_NO_SIZE} one of your unit, which is nearer to the last bid than a pack would be"


class Scale(NamedTuple):
    size: float | None  # how many of the data's units the new price is for; None where the packs do not compare
    remark: str
    is_a_guess: bool = False


class NewPacks:
    def __init__(self, dataset: Dataset, upload: Upload) -> None:
        self._upload, self._families = upload, dataset.catalogue.families.entries
        self._was_quoted_in_packs = any(map(quoted_in, dataset.tables[f.OFFERS]))
        self._buys_whole_packs = any(map(_is_in_whole_packs, dataset.tables[f.OFFERS]))

    def _own(self, known: Family) -> Size | None:
        return size_in(self._families[known.name].row)

    def scale(self, bid: BidRow, known: Family, earlier: list[Row], rate: float) -> Scale | None:
        """None where no pack size says."""
        pack, own = _pack_of(bid, self._upload), self._own(known)
        if pack is None:
            return self._as_quoted_before(bid, known, earlier, rate)
        if own:
            factor = _factor(own.measure, pack.measure)
            return Scale(factor and pack.priced * factor / own.amount, _SCALED)
        if is_container(known.unit.name):
            return Scale(pack.priced / pack.quoted, _SCALED)
        unit = bid.family.unit.name
        is_for_the_pack = is_container(unit) or (pieces_in(unit) == 1 and self._was_quoted_in_packs)
        if pack.priced == pack.quoted and is_for_the_pack:
            factor = how_many(known.unit.name, pack.measure) if pack.measure else 1.0
            return Scale(
                factor and pack.priced * factor, _DIVIDED, is_a_guess=not is_container(unit) and pack.priced != 1
            )
        return None

    def _as_quoted_before(self, bid: BidRow, known: Family, earlier: list[Row], rate: float) -> Scale | None:
        before, own, unit = _last_pack(earlier), self._own(known), bid.family.unit.name
        is_scaled_already = quoted_in(bid.row)  # as in a downloaded workbook
        if before is None or is_scaled_already or not (is_container(unit) or unit == UNITS):
            return None
        if own:
            return Scale(before.amount / own.amount, _AS_BEFORE, is_a_guess=before.amount != own.amount)
        if is_container(known.unit.name):
            return None
        old, new = plain(earlier[0].get(f.PRICE)), plain(bid.row.get(f.PRICE)) * rate
        if is_container(unit) or (old > 0 and new > 0 and _gap(new / before.amount, old) < _gap(new, old)):
            return Scale(before.amount, _AS_BEFORE, is_a_guess=True)
        return Scale(1.0, _FOR_ONE, is_a_guess=True) if before.amount != 1 else None

    def cells(self, bid: BidRow, known: Family, earlier: list[Row], size: float) -> dict[str, str | float]:
        """What changes in a bid's row when its pack does, other than the price."""
        pack, own = _pack_of(bid, self._upload), self._own(known)
        if pack is None:
            return {}
        units = clean(size * pack.quoted / pack.priced)
        if own:
            return {QUOTED: Size(clean(units * own.amount), own.measure).in_words}
        if is_container(known.unit.name):
            return {QUOTED: Size(pack.quoted, pack.measure).in_words}
        if pack.priced == pack.quoted != 1 and size == 1:
            return {}  # the sizes played no part
        if units == 1 and not self._was_quoted_in_packs:
            return {}
        cells: dict[str, str | float] = {QUOTED: Size(units, known.unit.name if pack.measure else "").in_words}
        if not bid.row.get(f.MULTIPLE) and self._follows_its_pack(earlier):
            cells[f.MULTIPLE.id] = units
        return cells

    def _follows_its_pack(self, earlier: list[Row]) -> bool:
        """A multiple of another kind, such as a pallet, stays. A bid that had no pack does as the others do."""
        if any(quoted_in(row) or row.get(f.MULTIPLE) for row in earlier):
            return any(map(_is_in_whole_packs, earlier))
        return self._buys_whole_packs


def pack_change(earlier: list[Row], values: Mapping[str, Any]) -> str:
    """Such as "1000 to 100". Blank where the pack stays, or was not known."""
    before, now = _last_pack(earlier), quoted_in(Row(dict(values)))
    if before is None or now is None or math.isclose(before.amount, now.amount):
        return ""
    return f"{before.in_words} to {now.in_words}"


def _last_pack(earlier: list[Row]) -> Size | None:
    return next(filter(None, map(quoted_in, earlier)), None)


def _factor(wanted: str, given: str) -> float | None:
    """Between the measures of two sizes, where blank is pieces."""
    return how_many(wanted or PIECES, given or PIECES)


def _gap(price: float, other: float) -> float:
    return max(price / other, other / price)


def _is_in_whole_packs(offer: Row) -> bool:
    quoted = quoted_in(offer)
    return quoted is not None and quoted.amount == offer.get(f.MULTIPLE)


def _pack_of(bid: BidRow, upload: Upload) -> PricedPack | None:
    return upload.packs.get((id_key(bid.family.name), id_key(bid.supplier)))
