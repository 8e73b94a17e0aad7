"""An order in the supplier's own packs, where its price was converted to the buyer's unit."""

import math
from typing import NamedTuple

from data import fields as f
from data.reading.identity import key_of
from data.reading.measures import is_container
from data.reading.priced_packs import is_far_from_whole, quoted_in, size_in
from data.text import id_key
from data.validation.dataset import Dataset
from model.problem import Goal
from model.result import Checked
from model.verify.lines import Line, all_order_lines
from wording.goals import with_unit
from wording.phrases import counted, number


class QuotedPack(NamedTuple):
    packs: float
    size: str
    price: float

    @property
    def in_words(self) -> str:
        """Such as "480 packs of 250 at 13.5"."""
        count = number(self.packs, 6)
        return f"{count} {'pack' if count == '1' else 'packs'} of {self.size} at {number(self.price, 6)}"

    @property
    def to_round_up(self) -> float:
        return (math.ceil(self.packs) - self.packs) * self.price


class AsQuoted:
    def __init__(self, dataset: Dataset) -> None:
        self._families = dataset.catalogue.families.entries
        sizes = ((row, quoted_in(row)) for row in dataset.tables[f.OFFERS])
        self._sizes = {(key_of(row), key_of(row, f.SUPPLIER)): size for row, size in sizes if size}

    def pack_of(self, order: Line) -> QuotedPack | None:
        """None where the order is in the supplier's packs already."""
        family, unit = order.family, order.family.unit
        quoted = self._sizes.get((id_key(family.name), id_key(order.supplier)))
        own = size_in(self._families[family.name].row)
        if quoted is None or (own is None and is_container(unit.name)):
            return None
        units_in_a_pack = quoted.amount / (own.amount if own else 1.0)
        pack_t = units_in_a_pack * unit.tonnes
        if units_in_a_pack == 1:
            return None
        return QuotedPack(round(order.tonnes / pack_t, 6), quoted.in_words, order.terms.price * pack_t)

    def of(self, order: Line) -> str:
        pack = self.pack_of(order)
        return pack.in_words if pack else ""


def part_packs(dataset: Dataset, best: Checked) -> str:
    """A warning of orders that would cost noticeably more in whole packs. Blank where there are none."""
    quoted, loose = AsQuoted(dataset), []
    for order in all_order_lines(dataset.problem, best.plan):
        pack = quoted.pack_of(order)
        if pack and is_far_from_whole(pack.packs):
            loose.append((pack.to_round_up, order, pack))
    if not loose:
        return ""
    _, order, pack = max(loose, key=lambda found: found[0])
    extra = with_unit(Goal.COST, sum(cost for cost, *_ in loose), dataset.problem.currency)
    return (
        f"{counted(len(loose), 'order is', 'orders are')} for part of a pack, such as {order.family.name} from "
        f"{order.supplier}: {pack.in_words}. Whole packs would cost {extra} more, and another bid may then be cheaper. "
        "To plan for that, fill in Order multiple under Offers, or change the Demand."
    )
