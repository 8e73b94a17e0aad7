"""Keeps the questions about a sheet's columns open when the buyer has corrected some other part of its layout."""

from collections import defaultdict
from collections.abc import Iterable

from data.detection.doubts import DIRECTION
from data.detection.draft import Draft
from data.reading.account import Account, Question
from data.reading.layout import ColumnRole, Layout
from data.reading.names import resolve
from data.text import id_key


def with_open_doubts(stated: Layout, draft: Draft, asked: Iterable[Question], account: Account) -> Layout:
    """`draft` is how the sheet is read when nothing is stated, and `asked` is what that reading asks."""
    detected = draft.layout()
    if _frame(stated) != _frame(detected):
        return stated
    columns = {draft.place(guess): detected.column(guess.index) for guess in draft.guesses}
    for question in asked:
        if question.id.startswith(DIRECTION):  # its answer is another layout altogether
            continue
        places = [place for place in question.places if place in columns]
        own = [columns[place] for place in places]
        is_guessed = question.answer or question.assumed or any(column.role for column in own)
        if is_guessed and (doubted := _unsettled(stated, draft, own)):
            account.ask(question.id, question.text, question.options, question.assumed, places)
            for column in doubted:
                if stated.column(column.index).role != column.role:
                    stated = stated.with_column(column)
    return stated


def _frame(layout: Layout) -> tuple[str, int, bool]:
    return layout.holds, layout.header_row, layout.transposed


def _unsettled(stated: Layout, draft: Draft, columns: list[ColumnRole]) -> list[ColumnRole]:
    """A supplier's part of a doubt is settled by giving its role to a column, or by saying what its holder is."""

    def owner(column: ColumnRole) -> str:
        return id_key(resolve(draft.sheet, column.supplier)[0]) if column.supplier else ""

    said = [column for column in stated.columns if column.stated]
    said_indices, said_roles = {x.index for x in said}, {(x.role, owner(x)) for x in said}
    by_owner: dict[str, list[ColumnRole]] = defaultdict(list)
    for column in columns:
        by_owner[owner(column)].append(column)
    found = []
    for own in by_owner.values():
        holders = [column for column in own if column.role]
        is_given = any((column.role, owner(column)) in said_roles for column in holders)
        if not is_given and said_indices.isdisjoint(column.index for column in holders or own):
            found += [column for column in own if column.index not in said_indices]
    return found
