"""The reference by which a row of a feedback workbook finds its bid again, however the supplier sorts or retypes."""

import hashlib
from collections.abc import Iterator
from typing import NamedTuple

from data import fields as f
from data.files.sheet import shown
from data.reading.gaps import is_primary_row
from data.tables import Row, Tables
from data.text import id_key
from data.validation.dataset import Dataset
from model.problem import Family

REFERENCE, NEW_PRICE = "Bid reference", "New price"  # the headers that mark a feedback workbook
NEW_LEAD_TIME = "New lead time"
DESCRIPTION, AMOUNT, UNIT, RANK = "Description", "Amount", "Unit", "Your rank"
PACK = "Price is for a pack of"
MINIMUM, PRICE, LEAD_TIME = "Your minimum order", "Your price", "Your lead time"


class BidRow(NamedTuple):
    row: Row
    family: Family
    supplier: str
    reference: str


def bid_rows(tables: Tables, dataset: Dataset) -> Iterator[BidRow]:
    """The rows of Offers that are not backup terms. A reference holds for one unit and one currency."""
    catalogue = dataset.catalogue
    for row in tables[f.OFFERS]:
        family = catalogue.listed.get(catalogue.families.find(shown(row.get(f.FAMILY))) or "")
        supplier = catalogue.suppliers.find(shown(row.get(f.SUPPLIER)))
        if family and supplier and is_primary_row(row):
            minimum = shown(row.get(f.MINIMUM) or None)
            parts = (supplier, family.name, minimum, family.unit.name, dataset.problem.currency)
            digest = hashlib.sha256("\n".join(map(id_key, parts)).encode(errors="backslashreplace")).hexdigest()
            yield BidRow(row, family, supplier, f"B-{digest[:10].upper()}")
