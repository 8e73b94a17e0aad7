"""The grid of awards cuts names before numbers."""

from data.export.listings import AS_QUOTED, Column
from ui.plan.widths import column_widths

PIXELS_A_LETTER = 6
NAME, ORDER = "Gloves, nitrile, medium, free of powder, blue", "1,200 packs of 2,000 at 112.92"


def test_a_name_gets_the_room_that_is_spare():
    name, _ = column_widths([Column("Item"), Column("Supplier")], [[NAME, "Oak"]])
    assert name > PIXELS_A_LETTER * len(NAME)


def test_a_crowded_grid_cuts_names_but_no_quoted_price():
    *names, quoted = column_widths([*[Column("Item")] * 8, AS_QUOTED], [[*[NAME] * 8, ORDER]])
    assert max(names) < PIXELS_A_LETTER * len(NAME)
    assert quoted > PIXELS_A_LETTER * len(ORDER)
