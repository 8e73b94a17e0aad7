"""Puts a new bid on the pack that the data count."""

from data.loading import Upload
from data.reading.measures import UNITS, is_container
from data.reading.priced_packs import QUOTED, Size, quoted_in, size_in
from data.rounds.references import BidRow
from data.tables import Row
from data.text import id_key
from data.validation.dataset import Dataset
from model.problem import Family

_SCALED = "The price is scaled to your pack"
_AS_BEFORE = (
    "The sheet has no pack size, so the price is taken to be for the supplier's pack as quoted before, and is scaled "
    "to yours. If it is not, add a column “Pack size” and upload again"
)


def size_by_pack(
    bid: BidRow, upload: Upload, known: Family, earlier: list[Row], dataset: Dataset
) -> tuple[float, str] | None:
    """How many of the data's units the new price is for, and a remark. None where no pack size says."""
    pack = upload.packs.get((id_key(bid.family.name), id_key(bid.supplier)))
    own, unit = size_in(dataset.catalogue.families.entries[known.name].row), bid.family.unit
    if unit.weighed:
        return None
    if pack and own:
        return (pack.priced / own.amount, _SCALED) if own.measure == pack.measure else None
    if pack:
        return (pack.priced / pack.quoted, _SCALED) if is_container(known.unit.name) else None
    before = next(filter(None, map(quoted_in, earlier)), None)
    if before and own and (is_container(unit.name) or unit.name == UNITS):
        return before.amount / own.amount, _AS_BEFORE
    if before and is_container(unit.name) and not is_container(known.unit.name):  # the data count pieces
        return before.amount, _AS_BEFORE
    return None


def pack_as_quoted(bid: BidRow, upload: Upload) -> dict[str, str]:
    """The cell for the bid's new row, if the sheet gives its pack."""
    pack = upload.packs.get((id_key(bid.family.name), id_key(bid.supplier)))
    return {QUOTED: Size(pack.quoted, pack.measure).in_words} if pack else {}
