"""From a file's bytes to a checked dataset."""

from dataclasses import dataclass, replace

from data.files.opening import open_sheets
from data.files.sheet import Sheet
from data.issues import InputError, Issue
from data.reading.blocks import Block, Choices
from data.reading.reader import read_sheets
from data.validation.dataset import Dataset, validate


@dataclass(frozen=True, eq=False)
class Upload:
    """A file as it was understood. It has either a dataset or issues."""

    name: str
    sheets: list[Sheet]
    choices: Choices
    blocks: list[Block]
    notes: tuple[str, ...]
    issues: tuple[Issue, ...]
    dataset: Dataset | None

    def accepted(self) -> Dataset:
        if self.dataset is None:
            raise InputError(self.issues)
        return self.dataset


def load(content: bytes, name: str, choices: Choices | None = None) -> Upload:
    choices = choices or Choices()
    try:
        sheets = open_sheets(content, name)
    except InputError as error:
        return Upload(name, [], choices, [], (), error.issues, None)
    return interpret(name, sheets, choices)


def interpret(name: str, sheets: list[Sheet], choices: Choices) -> Upload:
    reading = read_sheets(sheets, choices)
    issues, dataset = list(reading.issues), None
    if reading.tables is not None:
        try:
            dataset = replace(validate(reading.tables), tables=reading.tables.without_origins())
        except InputError as error:
            issues += error.issues
    notes = tuple(dict.fromkeys(reading.notes))
    return Upload(
        name, sheets, choices, reading.blocks, notes, tuple(dict.fromkeys(issues)), None if issues else dataset
    )
