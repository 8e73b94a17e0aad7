"""Puts a new bid on the pack that the data count."""

from collections.abc import Mapping
from typing import Any

from data import fields as f
from data.loading import Upload
from data.reading.account import PricedPack
from data.reading.measures import UNITS, is_container
from data.reading.priced_packs import QUOTED, Size, quoted_in, size_in
from data.rounds.references import BidRow
from data.tables import Row
from data.text import id_key
from data.validation.dataset import Dataset
from model.problem import Family
from model.rounding import clean

_SCALED = "The price is scaled to your pack"
_DIVIDED = "The price is taken to be for the pack, as before, and is divided by its size"
_AS_BEFORE = (
    "The sheet has no pack size, so the price is taken to be for the supplier's pack as quoted before, and is scaled "
    "to yours. If it is not, add a column “Pack size” and upload again"
)


def size_by_pack(
    bid: BidRow, upload: Upload, known: Family, earlier: list[Row], dataset: Dataset
) -> tuple[float, str] | None:
    """How many of the data's units the new price is for, and a remark. None where no pack size says."""
    pack = _pack_of(bid, upload)
    own, unit = size_in(dataset.catalogue.families.entries[known.name].row), bid.family.unit
    if unit.weighed:
        return None
    if pack and own:
        return (pack.priced / own.amount, _SCALED) if own.measure == pack.measure else None
    if pack and is_container(known.unit.name):
        return pack.priced / pack.quoted, _SCALED
    before = next(filter(None, map(quoted_in, earlier)), None)
    if pack:  # the data count pieces
        is_of_a_pack = pack.priced == pack.quoted and before and before.measure == pack.measure
        return (pack.priced, _DIVIDED) if is_of_a_pack else None
    if before and own and (is_container(unit.name) or unit.name == UNITS):
        return before.amount / own.amount, _AS_BEFORE
    if before and is_container(unit.name) and not is_container(known.unit.name):  # the data count pieces
        return before.amount, _AS_BEFORE
    return None


class NewPacks:
    """What changes in a bid's row when its pack does, other than the price."""

    def __init__(self, dataset: Dataset, upload: Upload) -> None:
        self._upload, self._families = upload, dataset.catalogue.families.entries
        self._buys_whole_packs = any(map(_is_in_whole_packs, dataset.tables[f.OFFERS]))

    def cells(self, bid: BidRow, known: Family, earlier: list[Row], size: float) -> dict[str, str | float]:
        """`size` is how many of the data's units one of the new sheet's is."""
        pack = _pack_of(bid, self._upload)
        if pack is None:
            return {}
        if size_in(self._families[known.name].row) or is_container(known.unit.name):
            return {QUOTED: Size(pack.quoted, pack.measure).in_words}
        units = clean(size * pack.quoted / pack.priced)
        cells: dict[str, str | float] = {QUOTED: Size(units, pack.measure if units == pack.quoted else "").in_words}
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
    before, now = next(filter(None, map(quoted_in, earlier)), None), quoted_in(Row(dict(values)))
    return f"{before.in_words} to {now.in_words}" if before and now and before != now else ""


def _is_in_whole_packs(offer: Row) -> bool:
    quoted = quoted_in(offer)
    return quoted is not None and quoted.amount == offer.get(f.MULTIPLE)


def _pack_of(bid: BidRow, upload: Upload) -> PricedPack | None:
    return upload.packs.get((id_key(bid.family.name), id_key(bid.supplier)))
