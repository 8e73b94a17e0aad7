"""Work as the store holds it. A table is compressed JSON, a list of rows keyed by field id; a file is whole."""

import hashlib
import json
import zlib
from collections.abc import Mapping
from typing import Any

from data import fields as f
from data.issues import InputError
from data.loading import File
from data.reading.blocks import Choices
from data.reading.layout import Layout
from data.reading.reuse import Memory
from data.tables import Row, Tables
from data.validation.dataset import validate
from data.workspaces.intake import Intake
from data.workspaces.migration import from_format_1
from data.workspaces.store import FORMAT, Content, State, StoreError
from data.workspaces.work import Work


class Packer:
    """Remembers the tables and files that it saw last, because most edits leave the large ones alone."""

    def __init__(self) -> None:
        self._known: list[tuple[Any, Content]] = []

    def pack(self, work: Work, *, before: Tables | None = None, **more: Any) -> State:
        """`before` has the tables that a set-aside edit changed, as they were until then."""
        parts = {}
        for prefix, tables in (("", work.dataset.tables), ("draft ", work.draft)):
            for table in f.TABLES:
                parts[prefix + table.name] = self._content(tables[table])
        parts.update((f"earlier {name}", self._content(rows)) for name, rows in work.earlier.by_name.items())
        if before:
            parts.update((f"before {name}", self._content(rows)) for name, rows in before.by_name.items())
        about = {
            "format": FORMAT,
            "source": work.source,
            "example": work.example,
            "edited": work.edited,
            "from_earlier_model": work.from_earlier_model,
            "waiting_is_round": work.waiting_is_round,
            "notes": work.notes,
            "assumptions": work.assumptions,
            "memories": [memory.to_json() for memory in work.memories],
        }
        for role, intake in (("intake", work.intake), ("waiting", work.waiting)):
            if intake:
                about[role] = _described(intake)
                parts.update((f"{role} file {n}", self._content(x.content)) for n, x in enumerate(intake.files))
        self._forget_all_but(parts)
        return State({**about, **more}, parts)

    def unpack(self, state: State, previous: Work | None) -> Work:
        about, tables = state.about, self.tables(state)
        same = all(state.parts.get(x.name) == state.parts.get(f"draft {x.name}") for x in f.TABLES)
        draft = tables if same else self.tables(state, "draft ")
        try:
            dataset = validate(tables, previous.dataset if previous else None)
        except InputError as error:
            raise StoreError(f"The saved data can no longer be read: {error.issues[0]}") from error
        work = Work(
            about["source"],
            about["example"],
            dataset,
            draft,
            notes=tuple(about["notes"]),
            edited=about["edited"],
            from_earlier_model=about.get("from_earlier_model", "format" not in about),
            assumptions=tuple(about.get("assumptions", ())),
            intake=self._intake(state, "intake", previous),
            waiting=self._intake(state, "waiting", previous),
            memories=tuple(map(Memory.from_json, about.get("memories", ()))),
            waiting_is_round=about.get("waiting_is_round", False),
            earlier=self.tables(state, "earlier ") if "format" in about else Tables(),
        )
        self._forget_all_but(state.parts)
        return work.with_draft(draft)

    def tables(self, state: State, prefix: str = "") -> Tables:
        contents = {x.name: state.parts[prefix + x.name] for x in f.TABLES if prefix + x.name in state.parts}
        if "format" not in state.about:
            return from_format_1({name: _json(content) for name, content in contents.items()}, state.about["notes"])
        return Tables({name: self._rows(content) for name, content in contents.items()})

    def _intake(self, state: State, role: str, previous: Work | None) -> Intake | None:
        if (saved := state.about.get(role)) is None:
            return None
        files = tuple(File(name, self._file(state.parts[f"{role} file {n}"])) for n, name in enumerate(saved["files"]))
        layouts = {sheet: Layout.from_json(layout) for sheet, layout in saved["layouts"].items()}
        choices = Choices(layouts=layouts, answers=saved["answers"])
        for known in (previous.intake, previous.waiting) if previous else ():
            if known and (known.files, known.choices) == (files, choices):
                return known  # which may have been read already
        return Intake(files, choices)

    def _content(self, part: list[Row] | bytes) -> Content:
        content = next((content for known, content in self._known if known is part), None)
        if content is None:
            plain = part if isinstance(part, bytes) else json.dumps([row.values for row in part]).encode()
            content = Content(hashlib.sha256(plain).hexdigest(), zlib.compress(plain, 1))
            self._known.append((part, content))
        return content

    def _recalled(self, content: Content, kind: type) -> Any:
        return next((x for x, known in self._known if known.digest == content.digest and isinstance(x, kind)), None)

    def _rows(self, content: Content) -> list[Row]:
        rows: list[Row] | None = self._recalled(content, list)
        if rows is None:
            rows = list(map(Row, _json(content)))
            self._known.append((rows, content))
        return rows

    def _file(self, content: Content) -> bytes:
        file: bytes | None = self._recalled(content, bytes)
        if file is None:
            file = _bytes(content)
            self._known.append((file, content))
        return file

    def _forget_all_but(self, parts: Mapping[str, Content]) -> None:
        digests = {content.digest for content in parts.values()}
        self._known = [pair for pair in self._known if pair[1].digest in digests][-2 * len(parts) :]


def _described(intake: Intake) -> dict[str, Any]:
    return {
        "files": [file.name for file in intake.files],
        "layouts": {sheet: layout.to_json() for sheet, layout in intake.choices.layouts.items()},
        "answers": dict(intake.choices.answers),
    }


def _damaged() -> StoreError:
    return StoreError("A saved table is damaged. Restore the workspace store from a backup.")


def _bytes(content: Content) -> bytes:
    try:
        return zlib.decompress(content.rows)
    except zlib.error as error:
        raise _damaged() from error


def _json(content: Content) -> Any:
    try:
        return json.loads(_bytes(content))
    except ValueError as error:
        raise _damaged() from error
