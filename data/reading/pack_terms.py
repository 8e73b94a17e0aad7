"""Freight, charges, minimums and capacities that a bid states by the pack or by the piece, as it does its price."""

from collections.abc import Callable, Iterator

from data import fields as f
from data.fields import Field
from data.reading import roles as r
from data.reading.blocks import Block
from data.reading.marks import NO_MARK, Mark
from data.reading.measures import is_container
from data.reading.values import Amount, plain, scaled
from data.reading.weights import is_weight_or_volume
from data.tables import Row

CHARGES = (f.TRANSPORT_COST, r.CHARGE, r.AMOUNT_OFF)
AMOUNTS = (f.MINIMUM, f.CAPACITY, f.MULTIPLE)


def _marked(block: Block, row: Row, roles: tuple[Field, ...]) -> Iterator[tuple[str, Mark]]:
    """The keys of the row's numbers in these roles, each with what its cell and its header say of its unit."""
    ids = {role.id for role in roles}
    for key, value in list(row.values.items()):
        origin = row.origin_of(key)
        if key.partition(":")[0] in ids and isinstance(value, float | Amount) and origin:
            column = next(x for x in block.columns if x.index == origin.columns[key])
            yield key, (value.mark if isinstance(value, Amount) else NO_MARK).over(column.mark or NO_MARK)


def scale_charges(block: Block, row: Row, factor: float, is_per: Callable[[str], bool], now_per: str = "") -> None:
    """Those whose unit passes `is_per`. One that names a unit gets `now_per`, or it would be converted again."""
    for key, mark in _marked(block, row, CHARGES):
        if is_per(mark.per):
            row.values[key] = scaled(row.values[key], factor)
            if (mark.per and now_per) or is_weight_or_volume(now_per):
                row.values[key] = Amount(plain(row.values[key]), mark._replace(per=now_per))


def count_amounts_by_contents(block: Block, row: Row, size: float, unit: str) -> None:
    """Those that say that they count packs."""
    for key, mark in _marked(block, row, AMOUNTS):
        if is_container(mark.unit):
            row.values[key] = Amount(plain(scaled(row.values[key], size)), mark._replace(unit=unit))
