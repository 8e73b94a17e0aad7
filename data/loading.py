"""From the bytes of one file or several to a checked dataset."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import PurePath
from typing import NamedTuple

from data.detection.workbook import propose_layouts
from data.fields import FAMILY, SUPPLIER
from data.files.opening import open_sheets
from data.files.sheet import MAX_CELLS, MAX_FILE_MB, MAX_SHEETS, Sheet, too_large
from data.issues import InputError, Issue, Place
from data.mending import checked
from data.reading.account import Account, PricedPack, Proof, Question, SetAside, set_aside_lines
from data.reading.blocks import Block, Choices
from data.reading.identity import key_of
from data.reading.layout import Layout
from data.reading.reader import bind_sheets, read_blocks
from data.validation.dataset import Dataset
from wording.phrases import listing

_ON_EVERY_PRICE = ("one-contract", "pack-size", "price-column", "sizes", "unit-", "discount", "freight", "tax")


class File(NamedTuple):
    name: str
    content: bytes


@dataclass(frozen=True, eq=False)
class Upload:
    """Files as they were understood. It has either a dataset or issues."""

    name: str
    sheets: list[Sheet]
    choices: Choices
    blocks: list[Block]
    notes: tuple[str, ...]
    issues: tuple[Issue, ...]
    dataset: Dataset | None
    layouts: Mapping[str, Layout] = field(default_factory=dict)  # by sheet, as they were applied
    asked: tuple[Question, ...] = ()  # answered or not
    set_aside: tuple[SetAside, ...] = ()
    proofs: tuple[Proof, ...] = ()  # what the sheets' own arithmetic shows
    filled: frozenset[tuple[str, str, str]] = frozenset()  # see Account.filled
    withdrawn: frozenset[tuple[str, str]] = frozenset()  # see Account.withdrawn
    packs: Mapping[tuple[str, str], PricedPack] = field(default_factory=dict)  # by the keys of family and supplier

    @property
    def questions(self) -> list[Question]:
        """Those still open; the ones that hold up the plan come first."""
        return sorted((x for x in self.asked if x.answer is None), key=lambda question: question.assumed is not None)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Those that bear on every price or award come first, since a page may show only one."""
        assumed = (question for question in self.questions if question.assumed is not None)
        return tuple(x.assumption for x in sorted(assumed, key=lambda x: not x.id.startswith(_ON_EVERY_PRICE)))

    @property
    def cells_set_aside(self) -> list[str]:
        """Without the items that nobody can supply. An edit or a round changes those, so they are told afresh."""
        unawarded = set(self.dataset.catalogue.unawarded.values()) if self.dataset else set()
        return set_aside_lines(x for x in self.set_aside if x.reason not in unawarded)

    @property
    def account(self) -> tuple[str, ...]:
        """All that a reader of the plan should know of how the files were read."""
        return (
            *self.assumptions,
            *(question.decision for question in self.asked if question.answer is not None),
            *(proof.text for proof in self.proofs),
            *self.cells_set_aside,
            *self.notes,
        )

    def accepted(self) -> Dataset:
        if self.dataset is None:
            raise InputError(self.issues)
        return self.dataset


def load(content: bytes, name: str, choices: Choices | None = None) -> Upload:
    return load_files([File(name, content)], choices)


def load_files(files: Sequence[File], choices: Choices | None = None) -> Upload:
    choices, name = choices or Choices(), name_of(files)
    try:
        sheets = open_files(files, choices)
    except InputError as error:
        return Upload(name, [], choices, [], (), error.issues, None)
    return interpret(name, sheets, choices)


def name_of(files: Sequence[File]) -> str:
    return listing((file.name for file in files), 3)


def open_files(files: Sequence[File], choices: Choices) -> list[Sheet]:
    """The limits on a file hold for all of them together."""
    if len(files) > 1 and sum(len(file.content) for file in files) > MAX_FILE_MB << 20:
        raise too_large(f"Together the files are larger than {MAX_FILE_MB} MB.")
    sheets: dict[str, Sheet] = {}
    cells = 0
    for file in files:
        found = _sheets_of(file, choices, named=len(files) > 1)
        for sheet in found:
            name, stem = sheet.name, PurePath(file.name).stem
            if len(files) > 1 and name != stem:
                name = f"{stem}: {name}"
            while name in sheets:
                name += "'"
            sheets[name] = replace(sheet, name=name, title=sheet.name, file=file.name)
            cells += sum(map(len, sheet.rows.values()))
        if len(sheets) > MAX_SHEETS or cells > MAX_CELLS:
            raise too_large(f"Together the files have more than {MAX_SHEETS} sheets or {MAX_CELLS:,} filled cells.")
    return list(sheets.values())


def _sheets_of(file: File, choices: Choices, *, named: bool) -> list[Sheet]:
    try:
        sheets = open_sheets(file.content, file.name)
        spellings, chosen = sheets[0].spellings if sheets else {}, choices.answers.get("spelling", "")
        if chosen in list(spellings)[1:]:
            sheets = [replace(x, spellings=spellings) for x in open_sheets(file.content, file.name, chosen)]
    except InputError as error:
        if not named:
            raise
        raise InputError(x._replace(problem=f"“{file.name}”: {x.problem}") for x in error.issues) from error
    return sheets


def interpret(name: str, sheets: list[Sheet], choices: Choices) -> Upload:
    account = Account(choices.answers)
    sheets = [x if x.title else replace(x, title=x.name, file=name) for x in sheets]
    for sheet in sheets:
        account.notes += sheet.notes
        if sheet.spellings:
            text = "The file does not say how its letters are encoded. Which spelling is right?"
            account.ask(
                "spelling", text, sheet.spellings, next(iter(sheet.spellings)), [Place(sheet.name)], lasting=False
            )
    layouts = propose_layouts(sheets, choices, account)
    blocks = bind_sheets(sheets, layouts, account)
    layouts.update((block.sheet.name, block.layout) for block in blocks)
    tables = read_blocks(blocks, choices.decimal, date.today(), account)
    dataset = checked(tables, account) if tables is not None and not account.blocking else None
    issues = [*(question.issue for question in account.blocking if not question.reported), *account.issues]
    if dataset and not issues:
        for family, reason in dataset.catalogue.unawarded.items():
            account.put_aside(dataset.catalogue.families.entries[family].row.place(FAMILY), reason)
    return Upload(
        name,
        sheets,
        choices,
        blocks,
        tuple(dict.fromkeys(account.notes)),
        tuple(dict.fromkeys(issues)),
        None if issues else dataset,
        layouts,
        tuple(account.asked.values()),
        tuple(account.set_aside),
        tuple(dict.fromkeys(account.proofs)),
        frozenset(account.filled),
        frozenset(account.withdrawn),
        {(key_of(row), key_of(row, SUPPLIER)): pack for row, pack in account.packed},
    )
