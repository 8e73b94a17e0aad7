"""The files behind a workspace's data, and all that the buyer has said about how to read them."""

from collections.abc import Sequence
from dataclasses import replace

from data.loading import File, Upload, interpret, load_files, name_of, open_files
from data.reading.blocks import Choices
from data.reading.layout import Layout
from data.reading.reuse import Memory, memory_of, recall


class Intake:
    """Never changed: a correction makes a new one. The files are read when that is first needed."""

    def __init__(self, files: Sequence[File], choices: Choices, upload: Upload | None = None) -> None:
        self.files, self.choices, self._upload = tuple(files), choices, upload

    @classmethod
    def of(cls, files: Sequence[File], memories: Sequence[Memory]) -> "Intake":
        """Raises InputError for a file that cannot be opened at all."""
        sheets = open_files(files, Choices())
        choices = recall(memories, sheets)
        return cls(files, choices, interpret(name_of(files), sheets, choices))

    @property
    def name(self) -> str:
        return name_of(self.files)

    @property
    def upload(self) -> Upload:
        if self._upload is None:
            self._upload = load_files(self.files, self.choices)
        return self._upload

    @property
    def memory(self) -> Memory:
        return memory_of(self.upload.sheets, self.upload.blocks, self.choices, self.upload.asked)

    def with_files(self, more: Sequence[File]) -> "Intake":
        """A file of the same name replaces the earlier one. Raises InputError for one that cannot be opened."""
        files = list({file.name: file for file in (*self.files, *more)}.values())
        sheets = open_files(files, self.choices)
        replaced = {file.name for file in more}
        before = {(x.file, x.title): x.name for x in self.upload.sheets if x.file not in replaced}
        names = {before[x.file, x.title]: x.name for x in sheets if (x.file, x.title) in before}
        layouts = {names[name]: layout for name, layout in self.choices.layouts.items() if name in names}
        lasting = {x.id: x.answer for x in self.upload.asked if x.answer and (x.lasting or not x.options)}
        choices = Choices(layouts=layouts, answers=lasting)
        return Intake(files, choices, interpret(name_of(files), sheets, choices))

    def with_answer(self, question: str, answer: str | None) -> "Intake":
        answers = {key: value for key, value in {**self.choices.answers, question: answer}.items() if value is not None}
        choices = replace(self.choices, answers=answers)
        return Intake(self.files, choices) if question == "spelling" else self._under(choices)

    def with_layout(self, sheet: str, layout: Layout | None) -> "Intake":
        """None goes back to what detection proposes."""
        layouts = {name: x for name, x in {**self.choices.layouts, sheet: layout}.items() if x is not None}
        return self._under(replace(self.choices, layouts=layouts))

    def _under(self, choices: Choices) -> "Intake":
        upload = interpret(self.name, self.upload.sheets, choices)
        if outgrown := _outgrown(self.upload, upload) | _handed_on(self.upload, upload):
            answers = {question: answer for question, answer in choices.answers.items() if question not in outgrown}
            choices = replace(choices, answers=answers)
            upload = interpret(self.name, self.upload.sheets, choices)
        return Intake(self.files, choices, upload)


def _outgrown(before: Upload, after: Upload) -> set[str]:
    """The questions about figures that are now about more cells than the buyer answered for."""
    cells = {x.id: {place[:2] for place in x.places} for x in before.asked if x.answer and x.options and not x.lasting}
    answers = before.choices.answers
    unchanged = (x for x in after.asked if x.id in cells and x.answer == answers[x.id])
    return {x.id for x in unchanged if any(place[:2] not in cells[x.id] for place in x.places)}


def _handed_on(before: Upload, after: Upload) -> set[str]:
    """Where a sheet is left out, the ids of its questions can pass to another sheet's. Its answers must not."""
    sheets = {x.id: {place.sheet for place in x.places} for x in before.asked if x.answer and x.places}
    asked = (x for x in after.asked if x.id in sheets and x.places)
    return {x.id for x in asked if sheets[x.id].isdisjoint(place.sheet for place in x.places)}
