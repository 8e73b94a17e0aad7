"""Work as the store holds it: each table is compressed JSON, a list of rows keyed by canonical header."""

import hashlib
import json
import zlib
from collections.abc import Mapping
from typing import Any

from data import fields as f
from data.issues import InputError
from data.tables import Row, Tables
from data.validation.dataset import validate
from data.workspaces.store import Content, State, StoreError
from data.workspaces.work import Work


class Packer:
    """Remembers the tables that it saw last, because most edits leave the large ones alone."""

    def __init__(self) -> None:
        self._known: list[tuple[list[Row], Content]] = []

    def pack(self, work: Work, **about: Any) -> State:
        parts = {}
        for prefix, tables in (("", work.dataset.tables), ("draft ", work.draft)):
            for table in f.TABLES:
                parts[prefix + table.name] = self._content(tables[table])
        self._forget_all_but(parts)
        return State(
            {"source": work.source, "example": work.example, "edited": work.edited, "notes": work.notes, **about}, parts
        )

    def unpack(self, state: State, previous: Work | None) -> Work:
        about, tables, draft = state.about, self.tables(state), self.tables(state, "draft ")
        self._forget_all_but(state.parts)
        try:
            dataset = validate(tables, previous.dataset if previous else None)
        except InputError as error:
            raise StoreError(f"The saved data can no longer be read: {error.issues[0]}") from error
        return Work(
            about["source"], about["example"], dataset, draft, (), tuple(about["notes"]), about["edited"]
        ).with_draft(draft)

    def tables(self, state: State, prefix: str = "") -> Tables:
        contents = {table.name: state.parts.get(prefix + table.name) for table in f.TABLES}
        return Tables({name: self._rows(content) for name, content in contents.items() if content})

    def _content(self, rows: list[Row]) -> Content:
        content = next((content for known, content in self._known if known is rows), None)
        if content is None:
            text = json.dumps([row.values for row in rows]).encode()
            content = Content(hashlib.sha256(text).hexdigest(), zlib.compress(text, 1))
            self._known.append((rows, content))
        return content

    def _rows(self, content: Content) -> list[Row]:
        rows = next((rows for rows, known in self._known if known.digest == content.digest), None)
        if rows is None:
            try:
                rows = list(map(Row, json.loads(zlib.decompress(content.rows))))
            except (zlib.error, ValueError) as error:
                raise StoreError("A saved table is damaged. Restore the workspace store from a backup.") from error
            self._known.append((rows, content))
        return rows

    def _forget_all_but(self, parts: Mapping[str, Content]) -> None:
        digests = {content.digest for content in parts.values()}
        self._known = [pair for pair in self._known if pair[1].digest in digests][-2 * len(parts) :]
