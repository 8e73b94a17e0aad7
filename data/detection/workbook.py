"""A layout for each sheet of an upload: the buyer's own where she has given one, and otherwise the likeliest."""

from dataclasses import replace

from data import fields as f
from data.detection.draft import frame_at
from data.detection.header_rows import likely_frames
from data.detection.open_doubts import with_open_doubts
from data.detection.selection import Selection
from data.detection.sheets import best_as, draft_sheet, named_table
from data.files.sheet import Sheet
from data.reading import roles as r
from data.reading.account import Account
from data.reading.blocks import GUIDE_SHEET, RESULT_PREFIX, Choices
from data.reading.layout import NOT_USED, Layout
from data.reading.stating import with_role


def propose_layouts(sheets: list[Sheet], choices: Choices, account: Account) -> dict[str, Layout]:
    """A layout for every sheet that has cells."""
    sheets = [sheet for sheet in sheets if sheet.rows]
    stated = {x.name: choices.layouts[x.name] for x in sheets if x.name in choices.layouts}
    for sheet in sheets:
        if (holds := choices.roles.get(sheet.name)) and sheet.name not in stated:
            stated[sheet.name] = layout_as(sheet, holds)
    open_sheets = _open_to_detection([x for x in sheets if x.name not in stated], account)
    in_use = [x for x in sheets if x.name in stated and stated[x.name].table]
    if any(sheet.name in choices.layouts for sheet in in_use):
        rehearsal = account.rehearsal()
        drafts = [draft_sheet(sheet) for sheet in sheets if sheet in in_use or sheet in open_sheets]
        for name, draft in Selection(drafts, {}, set(), rehearsal).used.items():
            if name in choices.layouts:
                stated[name] = with_open_doubts(stated[name], draft, rehearsal.asked.values(), account)
    # A sheet that is stated to hold bids is drafted too, so that correcting it changes nothing for the others.
    bids = {x: stated[x.name] for x in in_use if stated[x.name].table is f.OFFERS}
    drafts = [draft_sheet(sheet) for sheet in sheets if sheet in bids or sheet in open_sheets]
    used = Selection(drafts, bids, {name for name, _ in choices.fields}, account).used
    layouts = {}
    for sheet in sheets:
        layout = stated.get(sheet.name) or (used[sheet.name].layout() if sheet.name in used else Layout())
        layouts[sheet.name] = _corrected(sheet, layout, choices)
    return layouts


def layout_as(sheet: Sheet, holds: str, *, transposed: bool = False, header_row: int | None = None) -> Layout:
    """The best layout within what the buyer has said."""
    if holds == NOT_USED:
        return Layout()
    sheet = sheet.turned() if transposed else sheet
    draft = best_as(likely_frames(sheet) if header_row is None else [frame_at(sheet, header_row)], holds)
    return draft.layout()


def _open_to_detection(sheets: list[Sheet], account: Account) -> list[Sheet]:
    exports = {sheet.file for sheet in sheets if sheet.title in (f.OFFERS.name, f.SETTINGS.name)}
    found = []
    for sheet in sheets:
        ours = sheet.file in exports and (sheet.title.startswith(RESULT_PREFIX) or sheet.title == GUIDE_SHEET)
        if ours:
            continue
        if sheet.hidden and named_table(sheet) is None:
            account.notes.append(f"Sheet “{sheet.name}” is hidden and was not used.")
        else:
            found.append(sheet)
    return found


def _corrected(sheet: Sheet, layout: Layout, choices: Choices) -> Layout:
    by_name = {x.name: x.id for x in r.roles_of(layout.table)} if layout.table else {}
    for (name, index), field in choices.fields.items():
        if name == sheet.name:
            layout = with_role(sheet.turned() if layout.transposed else sheet, layout, index, by_name.get(field, ""))
    for part, chosen in (("unit", choices.units), ("decimal", choices.decimals)):
        for (name, index), value in chosen.items():
            if name == sheet.name:
                layout = layout.with_column(replace(layout.column(index), **{part: value}, stated=True))  # type: ignore[arg-type]
    return layout
