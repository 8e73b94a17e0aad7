"""Does 0.05 mean 5% or 0.05%?"""

from data.fields import Field
from data.reading.account import Account
from data.reading.blocks import Block
from data.reading.values import Amount, plain, scaled
from data.tables import Row

_LIKELY_A_FRACTION = 0.25  # or less. A larger one such as 0.5 is more often 0.5% than 50%


def settle_fractions(block: Block, rows: list[Row], field: Field, account: Account, *, is_ours: bool) -> None:
    """Where a column's numbers are all below 1 and have no percent sign. Our own workbook means what it says."""
    column = block.column(field)
    bare = [row for row in rows if plain(row.get(field)) and not isinstance(row.get(field), Amount)]
    largest = max((plain(row.get(field)) for row in bare), default=1.0)
    if column is None or largest >= 1 or (is_ours and largest > _LIKELY_A_FRACTION):
        return
    first = plain(bare[0].get(field))
    question = block.question_id("percent", column, account)
    text = f"In {block.called(column)}, does {first:g} mean {100 * first:g}% or {first:g}%?"
    options = {"fraction": f"{100 * first:g}%", "percent": f"{first:g}%"}
    likely = "fraction" if largest <= _LIKELY_A_FRACTION and not is_ours else "percent"
    if account.ask(question, text, options, likely, (row.place(field) for row in bare)) == "fraction":
        for row in bare:
            row.values[field.id] = scaled(row.get(field), 100)
