"""Pack sizes: is the price for a pack or for one piece, and which of the two does the quantity count?"""

import math
import statistics
from collections import defaultdict
from collections.abc import Callable

from data import fields as f
from data.reading import roles as r
from data.reading.blocks import Column
from data.reading.cells import is_close, rough
from data.reading.identity import Parsed, quantities_differ
from data.reading.own_packs import OwnPacks, item_of
from data.reading.pack_sizes import is_measured
from data.reading.pack_words import Counts, what_prices_count, what_quantities_count
from data.reading.settling import Terms
from data.reading.values import plain
from data.tables import Row, Unreadable

AS_IT_STANDS, PER_PACK, PACKS, PER_PIECE, USUAL = "per-unit", "per-pack", "packs", "per-piece", "usual-pack"


def size_of(row: Row) -> float:
    return plain(row.get(r.PACK)) or 1.0


def _are_closer_as_they_stand(items: list[list[Row]]) -> bool:
    """Than the prices divided by their pack sizes."""

    def spread(price: Callable[[Row], float]) -> float:
        found = ([math.log(price(row)) for row in group if price(row) > 0] for group in items)
        return sum(statistics.pstdev(logs) for logs in found if logs)

    return spread(lambda row: plain(row.get(f.PRICE))) < spread(lambda row: plain(row.get(f.PRICE)) / size_of(row))


class PackReading(Terms):
    _own: OwnPacks | None = None

    def _by_item(self, bids: list[Row]) -> list[list[Row]]:
        groups = defaultdict(list)
        for row in bids:
            groups[item_of(self._block, row)].append(row)
        return list(groups.values())

    def _own_row(self, row: Row) -> Row | None:
        return self._own.rows.get(item_of(self._block, row)) if self._own else None

    def _own_size(self, row: Row) -> float | None:
        own = self._own_row(row)
        return (own and plain(own.get(r.OWN_PACK))) or None

    def _packed(self) -> list[Row]:
        return [row for row in self._bids if size_of(row) != 1 or self._own_size(row) not in (None, 1)]

    def _quantities(self, parsed: Parsed) -> Counts:
        said = what_quantities_count(self._block, self._packed() or self._bids, parsed)
        return Counts.PACKS if said is Counts.UNSAID and self._own and self._own.is_likely else said

    def _unlike(self) -> list[list[Row]]:
        """The items whose bids differ in their packs, from each other or from the buyer's own."""
        return [x for x in self._by_item(self._bids) if len({*map(size_of, x), self._own_size(x[0])} - {None}) > 1]

    def _reading(self, column: Column, packed: list[Row], quantities: Counts) -> str | None:
        unlike = self._unlike()
        same_need = [len({round(plain(x.get(f.DEMAND)) * size_of(x), 6) for x in group}) == 1 for group in unlike]
        if quantities_differ(unlike) and all(same_need) and all(plain(row.get(f.DEMAND)) for row in packed):
            self._settled(column, "quantities and prices are for whole packs, which come to the same need.")
            return PACKS
        shown = self._shown_by_totals("pack")
        if shown or (shown is not None and not (unlike and quantities is Counts.PACKS)):
            self._settled(column, f"your totals show that the price is {'' if shown else 'not '}for that many.")
            return shown or AS_IT_STANDS
        options = {
            PER_PACK: "The price is for a pack, and the quantity is in pieces",
            AS_IT_STANDS: "Both count packs, or both count pieces",
            PER_PIECE: "The price is for a piece, and the quantity is in packs",
        }
        if self._are_measured(packed):
            options = {
                PER_PACK: "The price is for a pack, and the quantity is a weight, volume or length",
                AS_IT_STANDS: "Both count packs, or both go by weight, volume or length",
                PER_PIECE: "The price is by weight, volume or length, and the quantity is in packs",
            }
        options[AS_IT_STANDS] += "; ignore the sizes" if unlike else ""
        if quantities_differ(unlike):
            options[PACKS] = "Both count packs, and each supplier has its own number of them"
        elif unlike:
            usual = f"my own size, in {self._own.where}" if self._own else "the middle size bid (of two, the smaller)"
            options[USUAL] = f"Both count packs; scale each price to {usual}"
        likely = AS_IT_STANDS if shown is not None else self._likely(packed, unlike, quantities)
        text = "There is a pack size in {}. What do the price and the quantity count?"
        return self._ask("pack-size", column, text, options, likely)

    def _likely(self, packed: list[Row], unlike: list[list[Row]], quantities: Counts) -> str | None:
        """What the sheet says in words comes before what its numbers suggest."""
        prices = what_prices_count(self._block, packed)
        if self._are_measured(packed) and quantities in (Counts.PACKS, Counts.PIECES, Counts.UNSAID):
            return self._likely_of_measured(prices, unlike, quantities)
        counts_packs = quantities in (Counts.PACKS, Counts.SOME_PACKS)
        if prices is Counts.MEASURES:
            return AS_IT_STANDS
        if prices is Counts.PIECES or sum(map(self._has_price_of_the_pack, packed)) > len(packed) / 2:
            return PER_PIECE if quantities is Counts.PACKS else AS_IT_STANDS
        if prices is Counts.PACKS and quantities in (Counts.PIECES, Counts.MEASURES):
            return PER_PACK
        if not unlike:
            # Sizes such as "6/1 LB" describe cases, which are bought whole.
            has_cases = sum(isinstance(row.get(r.PACK), Unreadable) for row in self._bids) > len(packed)
            return AS_IT_STANDS if counts_packs or has_cases or self._block.matrix else PER_PACK
        if _are_closer_as_they_stand(unlike) or (counts_packs and self._own and not self._own.is_likely):
            return AS_IT_STANDS
        return USUAL if counts_packs and not quantities_differ(unlike) else PER_PACK

    def _likely_of_measured(self, prices: Counts, unlike: list[list[Row]], quantities: Counts) -> str | None:
        """Beside sizes such as "25 kg", the only pieces that a sheet can count are the packs."""
        if prices is Counts.MEASURES:
            return AS_IT_STANDS if quantities is Counts.UNSAID else PER_PIECE
        if not unlike or _are_closer_as_they_stand(unlike) or (self._own and not self._own.is_likely):
            return AS_IT_STANDS
        if quantities_differ(unlike):
            return PACKS
        return None if quantities is Counts.UNSAID and prices is not Counts.PIECES else USUAL

    def _are_measured(self, packed: list[Row]) -> bool:
        return all(is_measured(self._block, row) for row in packed)

    def _has_price_of_the_pack(self, row: Row) -> bool:
        """Does a column that is not used hold the price times the pack size?"""
        cells = row.origin.sheet.rows[row.origin.row] if row.origin else {}
        others = (rough(cells.get(column.index)) for column in self._block.columns if not column.field)
        return any(is_close(size_of(row) * plain(row.get(f.PRICE)), other, size_of(row)) for other in others if other)
