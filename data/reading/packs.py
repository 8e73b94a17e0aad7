"""Puts prices and amounts on one footing, once it is settled what they count beside a pack size."""

import statistics
from collections.abc import Callable

from data import fields as f
from data.reading import roles as r
from data.reading.account import LEAVE_OUT, PricedPack
from data.reading.bids import set_aside
from data.reading.identity import Parsed, describe, quantities_differ
from data.reading.marks import PIECES
from data.reading.measures import UNITS, is_container, unit_called
from data.reading.own_packs import Item, item_of, own_packs
from data.reading.pack_reading import AS_IT_STANDS, PACKS, PER_PACK, PER_PIECE, USUAL, PackReading, size_of
from data.reading.pack_sizes import (
    count_like_portions,
    in_unit_of_quantity,
    is_measured,
    measure_in_header,
    reject_capital_m,
    reject_other_measures,
    to_one_measure,
    written,
)
from data.reading.pack_terms import AMOUNTS, count_amounts_by_contents, scale_charges
from data.reading.pack_words import Counts, mark_in, unit_of_price, what_prices_count
from data.reading.values import Amount, plain, scaled
from data.reading.weights import how_many, is_weight_or_volume
from data.tables import Row, Unreadable
from data.text import words
from wording.phrases import counted

_FAR_LARGER = 8  # a lost decimal point makes it ten times


def _scale(row: Row, roles: tuple[f.Field, ...], factor: float) -> None:
    for role in roles:
        if row.get(role) is not None:
            row.values[role.id] = scaled(row.get(role), factor)


def _is_for_the_pack(per: str) -> bool:
    """Of a charge beside the price of a pack."""
    return per in ("", UNITS) or is_container(per)


class Packs(PackReading):
    _measures: dict[Item, str]  # of the items whose sizes are not in the unit of their quantity

    def settle(self, parsed: Parsed) -> None:
        column = self._block.column(r.PACK)
        if column is None:
            return
        self._measures = {}
        self._own = own_packs(self._block, self._bids, parsed)
        quantities = self._quantities(parsed)
        self._make_comparable(quantities)
        sized = [row for row in self._bids if plain(row.get(r.PACK))]
        packed = self._packed()
        reading = self._reading(column, packed, quantities) if packed else None
        if reading in (USUAL, PER_PACK):
            sized = self._without_slips(sized)
        if reading == USUAL:
            self._scale_to_usual_packs()
        elif reading == PER_PIECE:
            self._price_whole_packs(packed)
        elif reading in (PER_PACK, PACKS):
            for row in sized:
                self._count_pieces(row, quantity_too=reading == PACKS)
                self._note_pack(row, 1.0, is_the_unit=False)
        else:
            self._note_packs_as_they_stand(sized, what_prices_count(self._block, packed), quantities)
        if reading != AS_IT_STANDS:
            self._ask_about_unreadable(is_harmless=reading in (None, USUAL))

    def _without_slips(self, sized: list[Row]) -> list[Row]:
        """A far larger pack at much the same price has most likely lost its decimal point."""
        slips: list[Row] = []
        for group in self._by_item(sized):
            usual = sorted(group, key=size_of)[(len(group) - 1) // 2]
            far = (row for row in group if size_of(row) > _FAR_LARGER * size_of(usual))
            slips += (row for row in far if 0 < plain(row.get(f.PRICE)) < 2 * plain(usual.get(f.PRICE)))
        if not slips:
            return sized
        text = (
            f"{counted(len(slips), 'bid has', 'bids have')} a far larger pack than others for the same item, at much "
            f"the same price, such as “{written(slips[0], r.PACK)[:30]}” for {describe(slips[0])}. Is that size right?"
        )
        options = {LEAVE_OUT: "No, leave these bids out", "keep": "Yes, it is right"}
        places = [row.place(r.PACK) for row in slips]
        if self._account.ask("odd-packs", text, options, None, places, lasting=False) == LEAVE_OUT:
            for row in slips:
                set_aside(row, r.PACK, "Its pack size looks mistyped.", self._account)
        return [row for row in sized if plain(row.get(r.PACK))]

    def _make_comparable(self, quantities: Counts) -> None:
        for group in self._by_item(self._bids):
            if any(in_unit_of_quantity(self._block, row) for row in group):
                reject_other_measures(self._block, group)
                continue
            own = self._own_row(group[0])
            cells = [*([(own, r.OWN_PACK)] if own else []), *((row, r.PACK) for row in group)]
            reject_capital_m(cells)
            if quantities is Counts.PACKS:
                count_like_portions(cells)
            self._measures[item_of(self._block, group[0])] = to_one_measure(cells) or measure_in_header(self._block)

    def _contents(self, row: Row) -> str:
        """What its pack size counts by now, as the unit of a number."""
        measure = self._measures.get(item_of(self._block, row))
        if measure is None:
            return UNITS  # those of the quantity
        return unit_called(measure) if is_weight_or_volume(measure) else PIECES

    def _note_pack(self, row: Row, priced: float, *, is_the_unit: bool) -> None:
        measure = self._measures.get(item_of(self._block, row), "")
        self._account.packed.append((row, PricedPack(size_of(row), priced, measure, is_the_unit)))

    def _note_packs_as_they_stand(self, sized: list[Row], prices: Counts, quantities: Counts) -> None:
        for row in sized:
            if prices not in (Counts.PIECES, Counts.MEASURES):
                self._note_pack(row, size_of(row), is_the_unit=quantities is Counts.PACKS)
            elif prices is Counts.PIECES and quantities in (Counts.PIECES, Counts.UNSAID):
                self._note_pack(row, 1.0, is_the_unit=False)

    def _scale_to_usual_packs(self) -> None:
        """The usual pack is the buyer's own; or the middle one of an item's bids, of two the smaller."""
        is_scaled = False
        for group in self._by_item([row for row in self._bids if plain(row.get(r.PACK))]):
            usual = self._own_size(group[0]) or statistics.median_low(map(size_of, group))
            for row in group:
                _scale(row, (f.PRICE,), usual / size_of(row))
                scale_charges(self._block, row, usual / size_of(row), _is_for_the_pack)
                _scale(row, AMOUNTS, size_of(row) / usual)
                self._note_pack(row, usual, is_the_unit=True)
                is_scaled = is_scaled or size_of(row) != usual
        if is_scaled:  # it names no prices, as a later round would outdate them
            self._account.notes.append(
                "Some prices are scaled to one pack for each item, and are not as quoted. The tables have that pack "
                "under “Contents of one”, and each supplier's own under “Contents as quoted”."
            )

    def _price_whole_packs(self, packed: list[Row]) -> None:
        """A smaller pack must not win for being smaller, unless each supplier has its own number of packs."""
        for row in packed:
            size = self._prices_in_pack(row)
            if size is None:
                continue  # the question about units settles it
            _scale(row, (f.PRICE,), size)
            scale_charges(self._block, row, size, lambda per: per in ("", PIECES), UNITS)
            if what_prices_count(self._block, [row]) in (Counts.PIECES, Counts.MEASURES):
                self._mark_as_converted(row, bool, UNITS)
                row.values.pop(r.PRICE_UNIT.id, None)
        if not quantities_differ(self._unlike()):
            self._scale_to_usual_packs()

    def _prices_in_pack(self, row: Row) -> float | None:
        """How many of what the price is for make a pack. None if its size does not tell, as "25 kg" of pieces."""
        size = plain(row.get(r.PACK)) or self._own_size(row) or 1.0
        prices = what_prices_count(self._block, [row])
        measure = self._measures.get(item_of(self._block, row))
        if prices is Counts.MEASURES and measure:
            factor = how_many(unit_of_price(self._block, row), measure)
            return factor and size * factor
        return None if prices is Counts.PIECES and is_measured(self._block, row) else size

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
        _scale(row, (f.PRICE,), 1 / size_of(row))
        if quantity_too:
            _scale(row, (f.DEMAND, *AMOUNTS), size_of(row))
            scale_charges(self._block, row, 1 / size_of(row), _is_for_the_pack)
        else:
            is_per_pack = is_container if self._is_freight_per_piece() else _is_for_the_pack
            contents = self._contents(row)
            scale_charges(self._block, row, 1 / size_of(row), is_per_pack, contents)
            count_amounts_by_contents(self._block, row, size_of(row), contents)
            self._mark_as_converted(row, _is_for_the_pack if is_weight_or_volume(contents) else is_container, contents)
        unit = row.get(f.UNIT)
        if isinstance(unit, str) and is_container(unit):
            del row.values[f.UNIT.id]
            if quantity_too and all(x.get(r.PACK) not in (None, 1) for x in self._bids[:200]):
                row.values[f.UNIT.id] = PIECES
        row.values.pop(r.PRICE_UNIT.id, None)

    def _is_freight_per_piece(self) -> bool:
        """By the sheet's totals, or by a header such as "Freight per unit" beside "Price per case"."""
        freight, price = (self._block.column(role) for role in (f.TRANSPORT_COST, f.PRICE))
        says_unit = [bool(column and "unit" in words(column.header)) for column in (freight, price)]
        return self._shown_by_totals("freight") == "per-unit" or says_unit == [True, False]

    def _mark_as_converted(self, row: Row, was_per: Callable[[str], bool], now_per: str) -> None:
        """A "per piece" or "per case" left on the price would have it converted again."""
        price, mark = row.get(f.PRICE), mark_in(self._block, row, f.PRICE)
        if isinstance(price, float | Amount) and was_per(mark.per):
            row.values[f.PRICE.id] = Amount(plain(price), mark._replace(per=now_per))
