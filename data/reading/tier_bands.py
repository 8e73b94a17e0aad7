"""Does a tier's percentage come off all the spend, or only off the part in its band?"""

import itertools
from collections import defaultdict

from data import fields as f
from data.issues import Place
from data.reading.account import Account
from data.reading.blocks import Block
from data.reading.identity import key_of
from data.reading.tier_conditions import remarks_on
from data.reading.tier_words import speaks_of_the_excess
from data.reading.values import plain
from data.tables import Row


def settle_bands(block: Block, rows: list[Row], account: Account) -> None:
    ladders = defaultdict(list)
    for row in rows:
        if plain(row.get(f.TIER_RATE)) and not row.get(f.TIER_AMOUNT):
            ladders[key_of(row, f.SUPPLIER), key_of(row, f.TIER_FAMILIES), row.get(f.TIER_MEASURE)].append(row)
    unstated = []
    for ladder in ladders.values():
        if _is_said_to_be_in_bands(block, ladder):
            _as_bands(ladder)
        elif ladder[0].get(f.TIER_MEASURE) == "spend" and not any(row.get(f.APPLIES_TO) for row in ladder):
            has_threshold = any(plain(row.get(f.TIER_FROM)) for row in ladder)
            if has_threshold:
                unstated.append(ladder)
    if not unstated:
        return
    options = {
        "all": "All the spend, once a tier is reached",
        "excess": "Only the part of the spend that is in its tier",
    }
    question = account.column_id("applies-to", "sheet", block.sheet.name)
    text = f"What does a percentage on sheet “{block.sheet.name}” come off, where it does not say?"
    if account.ask(question, text, options, "all", [Place(block.sheet.name)]) == "excess":
        for ladder in unstated:
            _as_bands(ladder)


def _is_said_to_be_in_bands(block: Block, ladder: list[Row]) -> bool:
    texts = [block.sheet.title, *(column.header for column in block.columns if column.field is f.TIER_RATE)]
    for row in ladder:
        texts += [*remarks_on(block, row), str(row.get(f.APPLIES_TO))]
    return any(map(speaks_of_the_excess, texts))


def _as_bands(ladder: list[Row]) -> None:
    """Only the best tier applies, so each carries what the bands below it come to. That needs them in money."""
    ladder.sort(key=lambda row: plain(row.get(f.TIER_FROM)))
    earned = 0.0
    if ladder[0].get(f.TIER_MEASURE) == "spend":
        for lower, upper in itertools.pairwise(ladder):
            width = plain(upper.get(f.TIER_FROM)) - plain(lower.get(f.TIER_FROM))
            earned += plain(lower.get(f.TIER_RATE)) / 100 * width
            upper.values[f.TIER_AMOUNT.id] = round(earned, 6)
    for row in ladder:
        row.values[f.APPLIES_TO.id] = "excess"
