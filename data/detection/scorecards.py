"""A scorecard: figures for each supplier, such as quality or punctuality. On its side it looks like a bid matrix."""

from data import fields as f
from data.detection.draft import SAMPLE_ROWS, Draft, Frame
from data.detection.header_rows import likely_frames
from data.detection.lists import draft_list
from data.files.sheet import Sheet
from data.reading.header_words import is_score
from data.reading.headers import WEAK
from data.text import id_key, words

_TITLES = {"scorecard", "scorecards", "scores", "kpi", "kpis", "rating", "ratings", "performance"}


def as_scorecard(sheet: Sheet, suppliers: set[str], items: set[str]) -> Draft | None:
    """As a table of suppliers, if it lists these suppliers and none of these items, and speaks of scores."""
    for frame in (*likely_frames(sheet), *likely_frames(sheet.turned(SAMPLE_ROWS))):
        names = max(frame.samples, key=lambda sample: len(sample.distinct & suppliers), default=None)
        if names is None or len(names.distinct) < names.filled or not _speaks_of_scores(frame, sheet.title):
            continue
        is_listed = len(names.distinct & suppliers) >= max(1, min(len(suppliers), len(names.distinct)) / 2)
        has_items = any(id_key(x.header) in items or (x.wordy and x.distinct & items) for x in frame.samples)
        if is_listed and not has_items:
            draft = draft_list(frame, f.SUPPLIERS)
            if draft.first(f.SUPPLIER) is None:
                next(guess for guess in draft.guesses if guess.sample is names).become(f.SUPPLIER, WEAK)
            return draft
    return None


def _speaks_of_scores(frame: Frame, title: str) -> bool:
    headers = [sample.header for sample in frame.samples if sample.numeric]
    is_titled = not _TITLES.isdisjoint(words(title))
    return bool(headers) and (is_titled or sum(map(is_score, headers)) >= len(headers) / 2)
