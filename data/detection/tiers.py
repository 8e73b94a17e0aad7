"""A table of discount tiers: who gives how much off, from which spend or quantity."""

from data import fields as f
from data.detection.draft import Draft, Frame, Guess
from data.detection.matching import settle_rivals
from data.files.sheet import shown
from data.reading.header_words import read_header
from data.reading.headers import BY_WORDS, match_choice
from data.reading.tier_words import (
    could_be_a_threshold,
    says_percent,
    speaks_of_discounts,
    speaks_of_packages,
    tier_field,
)


def draft_tiers(frame: Frame) -> Draft:
    guesses = [Guess(sample, tier_field(sample.header), BY_WORDS) for sample in frame.samples]
    draft = Draft(frame, f.DISCOUNTS.name, guesses)
    for guess in (guess for guess in guesses if guess.sample.filled):
        _correct_by_cells(guess, is_titled=speaks_of_discounts(frame.sheet.title))
    if not draft.having(f.TIER_FROM):
        bands = [
            x for x in draft.unused() if _has_figures(x) and not x.sample.counts_up and could_be_a_threshold(x.header)
        ]
        if bands:
            bands[-1].become(f.TIER_FROM, BY_WORDS)
    for guess in (guess for guess in guesses if guess.field is None):
        guess.become(None)  # which resets its rank
    if len(draft.having(f.TIER_FROM)) <= 1:  # several are tiers side by side, and to read one would be wrong
        settle_rivals(draft)
    return draft


def _has_figures(guess: Guess) -> bool:
    texts = [text for text in guess.sample.texts if text]
    return not guess.sample.dated and sum(any(map(str.isdigit, text)) for text in texts) > len(texts) / 2


def _correct_by_cells(guess: Guess, *, is_titled: bool) -> None:
    texts = [shown(cell) for cell in guess.sample.cells if cell is not None]
    if guess.field in (f.TIER_FROM, f.TIER_TO) and not _has_figures(guess) and guess.sample.count == 0:
        guess.become(None)
    elif guess.field is None and all(match_choice(text, f.APPLIES_TO) for text in texts):
        guess.become(f.APPLIES_TO, BY_WORDS)
    elif guess.field is f.APPLIES_TO and not any(match_choice(text, f.APPLIES_TO) for text in texts):
        guess.become(f.TIER_FAMILIES, BY_WORDS)
    elif guess.field is None and guess.header.lower() == "rate" and (is_titled or all(map(says_percent, texts))):
        guess.become(f.TIER_RATE, BY_WORDS)


def holds_tiers(draft: Draft) -> bool:
    """One threshold or a package, and what it takes off; and no other figures, which would make it something else."""
    off = draft.having(f.TIER_RATE, f.TIER_AMOUNT)
    is_named = any(speaks_of_discounts(text) for text in (draft.sheet.title, *(guess.header for guess in off)))
    is_banded = bool(draft.having(f.TIER_TO) and draft.having(f.TIER_RATE))
    labels = (draft.sheet.title, *(guess.header for guess in draft.guesses))
    is_package = bool(draft.having(f.TIER_FAMILIES)) and any(map(speaks_of_packages, labels))
    thresholds = draft.having(f.TIER_FROM)
    has_one_condition = len(thresholds) == 1 if thresholds else is_package
    if not has_one_condition or not off or not (is_named or is_banded):
        return False
    others = (x for x in draft.unused() if x.sample.numeric and not _numbers_the_tiers(x))
    return not any(others) and not any(read_header(x.header, (f.PRICE,)) for x in draft.unused())


def _numbers_the_tiers(guess: Guess) -> bool:
    numbers = {number for number in guess.sample.numbers if number is not None}
    return numbers <= set(range(len(numbers) + 1)) and not speaks_of_discounts(guess.header)
