"""Edits to discounts, when their file is read again. All data are synthetic."""

import pytest

from data import fields as f
from data.tables import row_of
from data.workspaces.reapplying import reapplied


@pytest.mark.parametrize(
    ("field", "gone", "kept"),
    [(f.TIER_FAMILIES, "Bolt", "Tray"), (f.TIER_MEASURE, "spend", "quantity"), (f.TIER_NAME, "Volume", "Rebate")],
)
def test_the_edit_of_a_tier_that_is_gone_does_not_pass_to_another_discount(field, gone, kept):
    def tier(which, percent):
        return row_of({f.SUPPLIER: "Oak", field: which, f.TIER_FROM: 100.0, f.TIER_RATE: percent})

    read, edited = [tier(gone, 2.0), tier(kept, 3.0)], [tier(gone, 9.0), tier(kept, 3.0)]
    rows, lost = reapplied(f.DISCOUNTS, read, edited, [tier(kept, 3.0)])
    assert [(row.get(field), row.get(f.TIER_RATE)) for row in rows] == [(kept, 3.0)]
    assert lost
