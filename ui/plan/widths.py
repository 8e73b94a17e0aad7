"""The widths of the columns in the grid of awards, in pixels."""

from data.export import listings
from data.export.listings import Column, Shows, Value

WIDEST = 160  # for a text, where there is no room to spare
_LAPTOP_WIDTH = 900  # of the columns after "Why?", in a window of 1366 pixels


def column_widths(columns: list[Column], rows: list[list[Value]]) -> list[int]:
    """As narrow as they can be, so that the backups are in view on a laptop. Spare room goes to texts that are cut."""
    whole, widths = [], []
    for n, column in enumerate(columns):
        texts = [column.short_name or column.name, *(listings.as_text(column.shows, row[n]) for row in rows)]
        whole.append(round(20 + 6.4 * max(map(len, texts))))
        may_be_cut = column.shows is Shows.TEXT and column != listings.AS_QUOTED  # a cut price reads as another
        widths.append(min(whole[n], WIDEST if column == listings.DESCRIPTION else 125) if may_be_cut else whole[n])
    for n in range(len(columns)):
        spare = max(0, _LAPTOP_WIDTH - sum(widths))
        widths[n] = min(whole[n], widths[n] + spare)
    return widths
