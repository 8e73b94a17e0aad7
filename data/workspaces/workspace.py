"""One visitor's hold on a workspace: what she has, what is saved, and what happens when somebody else saved first."""

from dataclasses import replace

from data.workspaces.packing import Packer
from data.workspaces.scenarios import Scenario, Snapshot
from data.workspaces.store import Kind, Overview, Store
from data.workspaces.work import Work, merged, tables_edited, with_edit


class Workspace:
    """Methods raise StoreError where the store cannot be used, and Gone once the workspace is deleted."""

    def __init__(self, store: Store, work: Work, owner: str = "") -> None:
        self.store, self.work, self._owner = store, work, owner
        self.id: str | None = None  # nothing is stored until something changes
        self.overview = Overview("", {kind: [] for kind in Kind})
        self._saved, self._version, self._label = work, 0, ""
        self._packer = Packer()

    @classmethod
    def open(cls, store: Store, workspace: str, owner: str = "") -> "Workspace":
        overview, packer = store.overview(workspace), Packer()
        opened = cls(store, packer.unpack(store.read(workspace, overview.version), None), owner)
        opened.id, opened.overview, opened._version, opened._packer = workspace, overview, overview.version, packer
        return opened

    @property
    def name(self) -> str:
        """Until it is given a name, it goes by its data's."""
        return self.overview.name or self.work.source

    @property
    def unsaved(self) -> bool:
        return self.work is not self._saved

    def put(self, work: Work, label: str) -> None:
        """`label` says what Undo would take back. Nothing is saved until `sync`."""
        self.work, self._label = work, label

    def sync(self) -> bool:
        """Save what is unsaved, and take in what others have saved. True if they had saved anything."""
        others = False
        while self.unsaved:
            workspace = self._stored()
            version = self.store.save(workspace, self._version, self._label, self._packer.pack(self.work))
            if version is not None:
                self._saved, self._version = self.work, version
                break
            others = True
            version = self.store.overview(workspace).version
            theirs = self.read(version)
            both = merged(self._saved, self.work, theirs)
            if both is None:
                edit = self._packer.pack(self.work, before=tables_edited(self._saved, self.work))
                self.store.keep(workspace, Kind.SET_ASIDE, self._label, edit)
            self.work, self._saved, self._version = both or theirs, theirs, version
        if self.id:
            self.overview = self.store.overview(self.id)
            if self.overview.version != self._version:
                self.work = self._saved = self.read(self.overview.version)
                self._version, others = self.overview.version, True
        return others

    def step(self, *, back: bool) -> bool:
        """Undo or redo. False, and neither is done, where somebody else has made a change since she last looked."""
        is_done = self.store.step(self._stored(), self._version, back=back)
        self.sync()
        return is_done

    def read(self, state: int) -> Work:
        return self._packer.unpack(self.store.read(self._stored(), state), self.work)

    def restore(self, state: int, label: str) -> None:
        self.put(self.read(state), label)
        self.sync()

    def use_set_aside(self, state: int) -> bool:
        """Makes that edit on the data as they are now. False where it was of other files, and so replaced them all."""
        self.sync()
        stored = self.store.read(self._stored(), state)
        aside = self._packer.unpack(stored, self.work)
        before = Packer().tables(stored, "before ") if "format" in stored.about else None
        if before and before.by_name and aside.source == self.work.source:
            new = with_edit(self.work, before, aside.draft)
        else:
            new = aside
        self.put(new, "using a set-aside edit")
        self.sync()
        self.discard(state)
        return new is not aside

    def discard(self, state: int) -> None:
        self.store.discard(self._stored(), state)

    def relabel(self, state: int, label: str) -> None:
        self.store.relabel(self._stored(), state, label)

    def rename(self, name: str) -> None:
        self.store.rename(self._stored(), name.strip())

    def delete(self) -> None:
        self.store.delete(self._stored())

    def save_scenario(self, name: str, snapshot: Snapshot) -> None:
        checked = self.work.with_draft(self.work.dataset.tables)  # the inputs that the figures came from
        self.store.keep(
            self._stored(), Kind.SCENARIO, name, self._packer.pack(replace(checked, waiting=None), figures=snapshot)
        )

    def scenario(self, state: int) -> Scenario:
        stored = self.store.read(self._stored(), state)
        return Scenario(stored.about["figures"], Packer().tables(stored))

    def _stored(self) -> str:
        """The id. On first use this stores the work as it was before any change, so that can be undone too."""
        if self.id is None:
            self.id, self._version = self.store.create("", self._owner, self._packer.pack(self._saved))
        return self.id
