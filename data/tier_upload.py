"""A table of discount tiers that is uploaded by itself, to go with the bids in hand."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from data import fields as f
from data.detection.header_rows import likely_frames
from data.detection.tiers import draft_tiers, holds_tiers
from data.export.workbook import workbook
from data.issues import InputError, Issue, Place
from data.loading import File, interpret, name_of, open_files
from data.reading.account import Question
from data.reading.blocks import Choices
from data.tables import Row
from data.validation.dataset import Dataset

_IN_HAND = "The bids in hand.xlsx"


class TierUpload(NamedTuple):
    rows: list[Row]  # none while there are issues
    questions: list[Question]  # that are still open
    issues: Sequence[Issue] = ()  # beside the questions
    warnings: Sequence[str] = ()


def read_tiers(dataset: Dataset, files: Sequence[File], answers: Mapping[str, str]) -> TierUpload:
    """It is read beside an export of the bids, which say who the suppliers are, and give the currency and the units."""
    choices, tables = Choices(answers=dict(answers)), dataset.tables.with_rows(f.DISCOUNTS, [])
    try:
        sheets = open_files(
            [File(_IN_HAND, workbook(tables.with_setting(f.CURRENCY, dataset.problem.currency))), *files], choices
        )
    except InputError as error:
        return TierUpload([], [], error.issues)
    tiers = [x for x in sheets if x.file != _IN_HAND and any(holds_tiers(draft_tiers(y)) for y in likely_frames(x))]
    if not tiers:
        cure = (
            "Give it one row for each tier, under headers such as Supplier, From, To and Discount (%), and no other "
            "figures. A cap, or an amount off each unit, cannot be allowed for."
        )
        return TierUpload([], [], [Issue(Place(), f"No table of discounts was found in {name_of(files)}.", cure)])
    upload = interpret(name_of(files), [*(x for x in sheets if x.file == _IN_HAND), *tiers], choices)
    names = {sheet.name for sheet in tiers}
    questions = [x for x in upload.questions if x.assumed is None or any(place.sheet in names for place in x.places)]
    if upload.dataset is None:
        return TierUpload([], questions, () if any(x.assumed is None for x in questions) else upload.issues)
    warnings = [warning for warning in upload.dataset.warnings if any(name in warning for name in names)]
    return TierUpload(upload.dataset.tables[f.DISCOUNTS], questions, (), warnings)
