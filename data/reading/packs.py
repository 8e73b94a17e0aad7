"""Pack sizes: is the price for a pack or for one piece, and which of the two does the quantity count?"""

import math
import statistics
from collections import defaultdict
from collections.abc import Callable

from data import fields as f
from data.reading import roles as r
from data.reading.account import LEAVE_OUT
from data.reading.bids import set_aside
from data.reading.blocks import Block, Column
from data.reading.cells import is_close, rough
from data.reading.identity import Parsed, describe, quantities_differ
from data.reading.marks import PIECES
from data.reading.measures import UNITS, is_container, measure_of
from data.reading.own_packs import OwnPacks, item_of, own_packs
from data.reading.pack_words import Counts, mark_in, what_prices_count, what_quantities_count
from data.reading.settling import Terms
from data.reading.values import Amount, plain, scaled
from data.reading.weights import weight_factor
from data.tables import Row, Unreadable
from wording.phrases import counted, listing, number

_AS_IT_STANDS, _PER_PACK, _PACKS, _PER_PIECE, _USUAL = "per-unit", "per-pack", "packs", "per-piece", "usual-pack"
_AMOUNTS = (f.MINIMUM, f.CAPACITY, f.MULTIPLE)


def convert_pack_weights(block: Block, bids: list[Row]) -> None:
    """Beside a quantity in tonnes, a pack of "25 kg" holds 0.025."""
    price = block.column(f.PRICE)
    if block.column(r.PACK) is None or (price and price.mark and price.mark.per):
        return
    for row in bids:
        if row.get(r.PACK) is not None and (place := row.place(r.PACK)):
            row.values[r.PACK.id] = scaled(row.get(r.PACK), weight_factor(place.found, block, row))


def _size(row: Row) -> float:
    return plain(row.get(r.PACK)) or 1.0


def _scale(row: Row, roles: tuple[f.Field, ...], factor: float) -> None:
    for role in roles:
        if row.get(role) is not None:
            row.values[role.id] = scaled(row.get(role), factor)


def _are_closer_as_they_stand(items: list[list[Row]]) -> bool:
    """Than the prices divided by their pack sizes."""

    def spread(price: Callable[[Row], float]) -> float:
        found = ([math.log(price(row)) for row in group if price(row) > 0] for group in items)
        return sum(statistics.pstdev(logs) for logs in found if logs)

    return spread(lambda row: plain(row.get(f.PRICE))) < spread(lambda row: plain(row.get(f.PRICE)) / _size(row))


class Packs(Terms):
    _own: OwnPacks | None = None

    def settle(self, parsed: Parsed) -> None:
        column = self._block.column(r.PACK)
        if column is None:
            return
        self._own = own_packs(self._block, self._bids, parsed)
        packed = [row for row in self._bids if _size(row) != 1 or self._own_size(row) not in (None, 1)]
        reading = self._reading(column, packed, what_quantities_count(self._block, packed, parsed)) if packed else None
        if reading == _USUAL:
            self._scale_to_usual_packs()
        elif reading == _PER_PIECE:
            self._price_whole_packs(packed)
        elif reading in (_PER_PACK, _PACKS):
            for row in packed:
                self._count_pieces(row, quantity_too=reading == _PACKS)
        if reading != _AS_IT_STANDS:
            self._ask_about_unreadable(is_harmless=reading in (None, _USUAL))

    def _by_item(self, bids: list[Row]) -> list[list[Row]]:
        groups = defaultdict(list)
        for row in bids:
            groups[item_of(self._block, row)].append(row)
        return list(groups.values())

    def _own_size(self, row: Row) -> float | None:
        return self._own.sizes.get(item_of(self._block, row)) if self._own else None

    def _unlike(self) -> list[list[Row]]:
        """The items whose bids differ in their packs, from each other or from the buyer's own."""
        return [x for x in self._by_item(self._bids) if len({*map(_size, x), self._own_size(x[0])} - {None}) > 1]

    def _scale_to_usual_packs(self) -> None:
        """The usual pack is the buyer's own; or the middle one of an item's bids, of two the smaller."""
        remarks = []
        for group in self._by_item([row for row in self._bids if plain(row.get(r.PACK))]):
            usual = self._own_size(group[0]) or statistics.median_low(map(_size, group))
            for row in group:
                price = plain(row.get(f.PRICE))
                _scale(row, (f.PRICE,), usual / _size(row))
                _scale(row, _AMOUNTS, _size(row) / usual)
                if _size(row) != usual:
                    quoted = f"{number(price, 9)} for a pack of {number(_size(row), 9)}, shown for {number(usual, 9)}"
                    remarks.append(f"{row.get(f.SUPPLIER)} on {describe(row)} ({quoted})")
        if remarks:
            self._account.notes.append(f"These prices are scaled, and are not as quoted: {listing(remarks, 40)}.")

    def _price_whole_packs(self, packed: list[Row]) -> None:
        """A smaller pack must not win for being smaller, unless each supplier has its own number of packs."""
        for row in packed:
            _scale(row, (f.PRICE,), plain(row.get(r.PACK)) or self._own_size(row) or 1.0)
            self._mark_as_converted(row, lambda per: per == PIECES, UNITS)
            if measure_of(str(row.get(r.PRICE_UNIT))) == measure_of(PIECES):
                del row.values[r.PRICE_UNIT.id]
        if not quantities_differ(self._unlike()):
            self._scale_to_usual_packs()

    def _ask_about_unreadable(self, *, is_harmless: bool) -> None:
        """Harmless where the other prices are for a pack too."""
        rows = [row for row in self._bids if isinstance(row.get(r.PACK), Unreadable) and row.get(f.PRICE) is not None]
        if not rows:
            return
        places = [place for row in rows if (place := row.place(r.PACK))]
        text = (
            f"The pack size of {counted(len(rows), 'bid')} is no plain number, such as “{places[0].found[:30]}”. "
            "Is its price for the unit that your quantity counts?"
        )
        options = {"as-is": "Yes, compare it as it stands", LEAVE_OUT: "No, leave these bids out"}
        likely = "as-is" if is_harmless else None
        if self._account.ask("unreadable-packs", text, options, likely, places, lasting=False) == LEAVE_OUT:
            for row in rows:
                set_aside(row, r.PACK, "Its pack size cannot be read.", self._account)

    def _count_pieces(self, row: Row, *, quantity_too: bool) -> None:
        _scale(row, (f.PRICE,), 1 / _size(row))
        if quantity_too:
            _scale(row, (f.DEMAND, *_AMOUNTS), _size(row))
        else:
            self._mark_as_converted(row, is_container, PIECES)
        unit = row.get(f.UNIT)
        if isinstance(unit, str) and is_container(unit):
            del row.values[f.UNIT.id]
            if quantity_too and all(x.get(r.PACK) not in (None, 1) for x in self._bids[:200]):
                row.values[f.UNIT.id] = PIECES
        row.values.pop(r.PRICE_UNIT.id, None)

    def _mark_as_converted(self, row: Row, was_per: Callable[[str], bool], now_per: str) -> None:
        """A "per piece" or "per case" left on the price would have it converted again."""
        price, mark = row.get(f.PRICE), mark_in(self._block, row, f.PRICE)
        if isinstance(price, float | Amount) and was_per(mark.per):
            row.values[f.PRICE.id] = Amount(plain(price), mark._replace(per=now_per))

    def _reading(self, column: Column, packed: list[Row], quantities: Counts) -> str | None:
        unlike = self._unlike()
        if self._own and self._own.is_likely and quantities is Counts.UNSAID:
            quantities = Counts.PACKS
        same_need = [len({round(plain(x.get(f.DEMAND)) * _size(x), 6) for x in group}) == 1 for group in unlike]
        if quantities_differ(unlike) and all(same_need) and all(plain(row.get(f.DEMAND)) for row in packed):
            self._settled(column, "quantities and prices are for whole packs, which come to the same need.")
            return _PACKS
        shown = self._shown_by_totals("pack")
        if shown or (shown is not None and not (unlike and quantities is Counts.PACKS)):
            self._settled(column, f"your totals show that the price is {'' if shown else 'not '}for that many.")
            return shown or _AS_IT_STANDS
        options = {
            _PER_PACK: "The price is for a pack, and the quantity is in pieces",
            _AS_IT_STANDS: "Both count packs, or both count pieces" + ("; ignore the sizes" if unlike else ""),
            _PER_PIECE: "The price is for a piece, and the quantity is in packs",
        }
        if quantities_differ(unlike):
            options[_PACKS] = "Both count packs, and each supplier has its own number of them"
        elif unlike:
            usual = f"my own size, in {self._own.where}" if self._own else "the middle size bid (of two, the smaller)"
            options[_USUAL] = f"Both count packs; scale each price to {usual}"
        likely = _AS_IT_STANDS if shown is not None else self._likely(packed, unlike, quantities)
        text = "There is a pack size in {}. What do the price and the quantity count?"
        return self._ask("pack-size", column, text, options, likely)

    def _likely(self, packed: list[Row], unlike: list[list[Row]], quantities: Counts) -> str:
        """What the sheet says in words comes before what its numbers suggest."""
        prices = what_prices_count(self._block, packed)
        counts_packs = quantities in (Counts.PACKS, Counts.SOME_PACKS)
        if prices is Counts.MEASURES:
            return _AS_IT_STANDS
        if prices is Counts.PIECES or sum(map(self._has_price_of_the_pack, packed)) > len(packed) / 2:
            return _PER_PIECE if quantities is Counts.PACKS else _AS_IT_STANDS
        if prices is Counts.PACKS and quantities is Counts.PIECES:
            return _PER_PACK
        if not unlike:
            # Sizes such as "6/1 LB" describe cases, which are bought whole.
            has_cases = sum(isinstance(row.get(r.PACK), Unreadable) for row in self._bids) > len(packed)
            return _AS_IT_STANDS if counts_packs or has_cases or self._block.matrix else _PER_PACK
        if _are_closer_as_they_stand(unlike) or (counts_packs and self._own and not self._own.is_likely):
            return _AS_IT_STANDS
        return _USUAL if counts_packs and not quantities_differ(unlike) else _PER_PACK

    def _has_price_of_the_pack(self, row: Row) -> bool:
        """Does a column that is not used hold the price times the pack size?"""
        cells = row.origin.sheet.rows[row.origin.row] if row.origin else {}
        others = (rough(cells.get(column.index)) for column in self._block.columns if not column.field)
        return any(is_close(_size(row) * plain(row.get(f.PRICE)), other, _size(row)) for other in others if other)
