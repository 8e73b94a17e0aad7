"""The SQLite file. Each call is one transaction, and has reached the disk when it returns."""

import contextlib
import json
import os
import secrets
import sqlite3
import time
from collections.abc import Iterator, Mapping
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from platformdirs import user_data_path

FORMAT = 2  # SQLite's user_version. A new format needs a migration, and its own sample in tests/samples.
STEPS_KEPT = 100
_SCHEMA = (
    "CREATE TABLE workspaces (id TEXT PRIMARY KEY, name TEXT NOT NULL, owner TEXT NOT NULL, updated REAL NOT NULL)",
    """CREATE TABLE states (
        id INTEGER PRIMARY KEY AUTOINCREMENT, workspace TEXT NOT NULL REFERENCES workspaces ON DELETE CASCADE,
        kind TEXT NOT NULL, label TEXT NOT NULL, saved REAL NOT NULL, about TEXT NOT NULL)""",
    "CREATE INDEX states_by_workspace ON states (workspace, kind)",
    # A table's rows are stored once however many states have them, so a slider move adds only a few bytes.
    """CREATE TABLE contents (
        workspace TEXT NOT NULL REFERENCES workspaces ON DELETE CASCADE, digest TEXT NOT NULL, rows BLOB NOT NULL,
        PRIMARY KEY (workspace, digest))""",
    """CREATE TABLE parts (
        state INTEGER NOT NULL REFERENCES states ON DELETE CASCADE, name TEXT NOT NULL, digest TEXT NOT NULL,
        PRIMARY KEY (state, name))""",
)


class StoreError(Exception):
    """Says in a buyer's words why the store cannot be used."""


class Gone(Exception):
    """The workspace, or the state, does not exist."""


class Kind(StrEnum):
    STEP = "step"  # the newest is the workspace as it stands
    UNDONE = "undone"
    SET_ASIDE = "set aside"  # an edit that clashed with somebody else's
    SCENARIO = "scenario"


class Content(NamedTuple):
    digest: str
    rows: bytes


class State(NamedTuple):
    about: dict[str, Any]
    parts: Mapping[str, Content]


class Listed(NamedTuple):
    id: int
    label: str
    saved: float


class Overview(NamedTuple):
    name: str
    states: dict[Kind, list[Listed]]  # oldest first

    @property
    def version(self) -> int:
        return self.states[Kind.STEP][-1].id


def default_path() -> Path:
    home = os.environ.get("SECONDSOURCE_HOME") or user_data_path("secondsource", appauthor=False)
    return Path(home) / "workspaces.sqlite"


class Store:
    def __init__(self, path: Path) -> None:
        self.path = path

    def create(self, name: str, owner: str, first: State) -> tuple[str, int]:
        workspace = secrets.token_hex(16)
        with self._transaction(create=True) as db:
            db.execute("INSERT INTO workspaces VALUES (?, ?, ?, ?)", (workspace, name, owner, time.time()))
            return workspace, _insert(db, workspace, Kind.STEP, "", first)

    def recent(self, owner: str | None) -> list[tuple[str, str, float]]:
        """Id, name and time of the last change; everybody's where `owner` is None."""
        with contextlib.suppress(Gone), self._transaction(write=False) as db:
            query = """SELECT id, name, updated, (
                    SELECT about FROM states WHERE workspace = workspaces.id AND kind = 'step' ORDER BY id DESC)
                FROM workspaces WHERE :owner IS NULL OR owner = :owner ORDER BY updated DESC LIMIT 200"""
            found = db.execute(query, {"owner": owner})
            return [(link, name or json.loads(about)["source"], updated) for link, name, updated, about in found]
        return []

    def overview(self, workspace: str) -> Overview:
        with self._transaction(write=False) as db:
            (name,) = _one(db, "SELECT name FROM workspaces WHERE id = ?", workspace)
            states: dict[Kind, list[Listed]] = {kind: [] for kind in Kind}
            for kind, *listed in db.execute(
                "SELECT kind, id, label, saved FROM states WHERE workspace = ? ORDER BY id", (workspace,)
            ):
                states[Kind(kind)].append(Listed(*listed))
            return Overview(name, states)

    def read(self, workspace: str, state: int) -> State:
        with self._transaction(write=False) as db:
            (about,) = _one(db, "SELECT about FROM states WHERE workspace = ? AND id = ?", workspace, state)
            query = (
                "SELECT name, digest, rows FROM parts JOIN contents USING (digest) WHERE workspace = ? AND state = ?"
            )
            return State(json.loads(about), {name: Content(*x) for name, *x in db.execute(query, (workspace, state))})

    def save(self, workspace: str, expected: int, label: str, state: State) -> int | None:
        """The new version; or None, with nothing saved, where the workspace is no longer at `expected`."""
        with self._transaction() as db:
            if _version(db, workspace) != expected:
                return None
            version = _insert(db, workspace, Kind.STEP, label, state)
            old = "SELECT id FROM states WHERE workspace = :w AND kind = 'step' ORDER BY id DESC LIMIT -1 OFFSET :kept"
            db.execute(
                f"DELETE FROM states WHERE workspace = :w AND (kind = 'undone' OR id IN ({old}))",
                {"w": workspace, "kept": STEPS_KEPT + 1},
            )
            _drop_unused(db, workspace)
            return version

    def step(self, workspace: str, expected: int, *, back: bool) -> bool:
        """Undo or redo, unless somebody else has changed the workspace since `expected`."""
        with self._transaction() as db:
            if _version(db, workspace) != expected:
                return False
            first = "(SELECT min(id) FROM states WHERE workspace = :w AND kind = :kind)"
            change = f"'undone' WHERE id = :id AND id > {first}" if back else f"'step' WHERE id = {first}"
            db.execute(
                f"UPDATE states SET kind = {change}",
                {"w": workspace, "id": expected, "kind": Kind.STEP if back else Kind.UNDONE},
            )
            return True

    def keep(self, workspace: str, kind: Kind, label: str, state: State) -> int:
        with self._transaction() as db:
            _version(db, workspace)
            return _insert(db, workspace, kind, label, state)

    def relabel(self, workspace: str, state: int, label: str) -> None:
        with self._transaction() as db:
            db.execute("UPDATE states SET label = ? WHERE workspace = ? AND id = ?", (label, workspace, state))

    def discard(self, workspace: str, state: int) -> None:
        with self._transaction() as db:
            db.execute("DELETE FROM states WHERE workspace = ? AND id = ? AND kind != 'step'", (workspace, state))
            _drop_unused(db, workspace)

    def rename(self, workspace: str, name: str) -> None:
        with self._transaction() as db:
            db.execute("UPDATE workspaces SET name = ? WHERE id = ?", (name, workspace))

    def delete(self, workspace: str) -> None:
        with self._transaction() as db:
            db.execute("DELETE FROM workspaces WHERE id = ?", (workspace,))

    def _connect(self) -> sqlite3.Connection:
        return sqlite3.connect(self.path, timeout=15, isolation_level=None)

    @contextlib.contextmanager
    def _transaction(self, *, write: bool = True, create: bool = False) -> Iterator[sqlite3.Connection]:
        try:
            if create and not self.path.exists():
                self.path.parent.mkdir(0o700, parents=True, exist_ok=True)
                self.path.touch(0o600)
            if not self.path.exists():
                raise Gone
            with contextlib.closing(self._connect()) as db:
                # A rollback journal, unlike a write-ahead log, leaves no copy of what secure_delete has erased.
                db.executescript("PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON; PRAGMA synchronous = EXTRA")
                db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                (found,) = db.execute("PRAGMA user_version").fetchone()
                if found > FORMAT:
                    raise StoreError(
                        f"The saved workspaces are in format {found}, from a newer Second Source; this one reads "
                        f"format {FORMAT}. They have not been touched. Upgrade Second Source to open them."
                    )
                if found == 0 and not create:
                    raise Gone
                for statement in _SCHEMA if found == 0 else ():
                    db.execute(statement)
                if write and found < FORMAT:  # states in an earlier format stay as they are, and are migrated when read
                    db.execute(f"PRAGMA user_version = {FORMAT}")
                yield db
                db.execute("COMMIT")
        except (sqlite3.Error, OSError) as error:
            reason = error.strerror if isinstance(error, OSError) else error
            raise StoreError(
                f"The workspace store cannot be used ({reason}). Check that its disk has room and can be written to."
            ) from error


def _one(db: sqlite3.Connection, query: str, *values: str | int) -> Any:
    row = db.execute(query, values).fetchone()
    if row is None or row[0] is None:
        raise Gone
    return row


def _version(db: sqlite3.Connection, workspace: str) -> int:
    return int(_one(db, "SELECT max(id) FROM states WHERE workspace = ? AND kind = 'step'", workspace)[0])


def _insert(db: sqlite3.Connection, workspace: str, kind: Kind, label: str, state: State) -> int:
    now = time.time()
    values = (workspace, kind, label, now, json.dumps(state.about))
    number = db.execute("INSERT INTO states VALUES (NULL, ?, ?, ?, ?, ?)", values).lastrowid
    assert number is not None
    db.executemany("INSERT OR IGNORE INTO contents VALUES (?, ?, ?)", ((workspace, *x) for x in state.parts.values()))
    db.executemany("INSERT INTO parts VALUES (?, ?, ?)", ((number, name, x.digest) for name, x in state.parts.items()))
    db.execute("UPDATE workspaces SET updated = ? WHERE id = ?", (now, workspace))
    return number


def _drop_unused(db: sqlite3.Connection, workspace: str) -> None:
    used = "SELECT digest FROM parts JOIN states ON states.id = state WHERE workspace = :w"
    db.execute(f"DELETE FROM contents WHERE workspace = :w AND digest NOT IN ({used})", {"w": workspace})
