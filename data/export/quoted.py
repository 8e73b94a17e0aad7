"""An order in the supplier's own packs, where its price was converted to the buyer's unit."""

from data import fields as f
from data.reading.identity import key_of
from data.reading.measures import is_container
from data.reading.priced_packs import quoted_in, size_in
from data.text import id_key
from data.validation.dataset import Dataset
from model.verify.lines import Line
from wording.phrases import number


class AsQuoted:
    def __init__(self, dataset: Dataset) -> None:
        self._families = dataset.catalogue.families.entries
        sizes = ((row, quoted_in(row)) for row in dataset.tables[f.OFFERS])
        self._sizes = {(key_of(row), key_of(row, f.SUPPLIER)): size for row, size in sizes if size}

    def of(self, order: Line) -> str:
        """Such as "480 packs of 250 at 13.5". Blank where the order is in the supplier's packs already."""
        family, unit = order.family, order.family.unit
        quoted = self._sizes.get((id_key(family.name), id_key(order.supplier)))
        own = size_in(self._families[family.name].row)
        if quoted is None or (own is None and is_container(unit.name)):
            return ""
        units_in_a_pack = quoted.amount / (own.amount if own else 1.0)
        if units_in_a_pack == 1:
            return ""
        pack_t = units_in_a_pack * unit.tonnes
        packs = number(order.tonnes / pack_t, 6)
        noun = "pack" if packs == "1" else "packs"
        return f"{packs} {noun} of {quoted.in_words} at {number(order.terms.price * pack_t, 6)}"
