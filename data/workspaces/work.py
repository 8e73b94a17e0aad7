"""The data being worked on, including edits that do not validate yet."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, replace

from data import fields as f
from data.issues import InputError, Issue
from data.tables import Tables
from data.validation.dataset import Dataset, validate


@dataclass(frozen=True, eq=False)
class Work:
    source: str
    example: bool
    dataset: Dataset  # the last tables that passed every check
    draft: Tables  # what the editors show
    issues: tuple[Issue, ...] = ()  # of the draft
    notes: tuple[str, ...] = ()  # on how the file was read
    edited: bool = False

    def with_draft(self, draft: Tables) -> "Work":
        try:
            return replace(self, dataset=validate(draft, self.dataset), draft=draft, issues=())
        except InputError as error:
            return replace(self, draft=draft, issues=error.issues)

    def after(self, edit: Callable[[Tables], Tables], *, draft_only: bool = False) -> "Work":
        """While the draft has problems, a slider must still move the plan, so the edit goes to both."""
        changed = replace(self.with_draft(edit(self.draft)), edited=True)
        if self.issues and changed.issues and not draft_only:
            with contextlib.suppress(InputError):
                changed = replace(changed, dataset=validate(edit(self.dataset.tables), self.dataset))
        return changed

    def changed_tables(self, before: "Work") -> list[f.Table]:
        return [table for table in f.TABLES if self.draft[table] != before.draft[table]]


def merged(base: Work, mine: Work, theirs: Work) -> Work | None:
    """Both people's edits, where they touch different tables and are valid together."""
    my_tables = mine.changed_tables(base)
    if len({base.source, mine.source, theirs.source}) > 1 or set(my_tables) & set(theirs.changed_tables(base)):
        return None
    both = theirs.with_draft(Tables({**theirs.draft.by_name, **{table.name: mine.draft[table] for table in my_tables}}))
    return None if both.issues else replace(both, edited=True)
