"""One visitor's state: her workspace, kept in step with the store and the page address."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import partial

import streamlit as st

from data.examples import CASE_STUDY, EXAMPLES, Example
from data.files.sheet import Sheet
from data.issues import InputError
from data.loading import File, name_of
from data.rounds import returned
from data.tables import Tables
from data.workspaces.intake import Intake
from data.workspaces.store import Gone, Store, StoreError, default_path
from data.workspaces.work import Work
from data.workspaces.workspace import Workspace
from model.problem import Noun
from ui import faults, show
from ui.frame import access
from wording.goals import change_of_basis
from wording.phrases import counted, listing

_NOT_FOUND = "There is no workspace at that link: it is incomplete, or the workspace was deleted. This is the example."
_MOST_TOLD = 8


def _of_example(example: Example) -> Work:
    dataset = example.dataset()
    return Work(example.title, True, dataset, dataset.tables)


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        start_afresh()
    current: Workspace = st.session_state.workspace
    return current


def work() -> Work:
    return workspace().work


def noun() -> Noun:
    return work().dataset.problem.noun


def start_afresh(example: Example = CASE_STUDY) -> None:
    _switch_to(Workspace(Store(default_path()), _of_example(example), access.user()))


def open_workspace(link: str) -> None:
    _switch_to(Workspace.open(Store(default_path()), link, access.user()))


def _switch_to(other: Workspace) -> None:
    st.session_state.workspace = other
    _show_in_address()


def example_in_use() -> Example | None:
    return next((example for example in EXAMPLES if work().example and example.title == work().source), None)


def _show_in_address() -> None:
    """A reload then opens the same workspace or, while nothing is stored, the same example."""
    example, link = example_in_use(), workspace().id
    named = example.id if example and example is not CASE_STUDY and not link else None
    for name, value in (("w", link), ("example", named)):
        if value is None:
            st.query_params.pop(name, None)
        elif st.query_params.get(name) != value:
            st.query_params[name] = value


@contextlib.contextmanager
def _guarded() -> Iterator[None]:
    """Whatever goes wrong becomes a notice on the page. A widget's callback runs before the page and its guard."""
    with faults.caught("Your last step could not be carried out. Try it again.", partial(tell, "error")):
        try:
            yield
        except Gone:
            start_afresh()
            tell("warning", _NOT_FOUND)
        except StoreError as error:
            tell("error", str(error))


@_guarded()
def attempt(action: Callable[[], object]) -> None:
    action()


def tell(tone: str, message: str) -> None:
    st.session_state.setdefault("notices", {})[message] = tone


def take_notices() -> dict[str, str]:
    notices: dict[str, str] = st.session_state.pop("notices", {})
    return notices


def follow_address() -> None:
    """Once a run, before the page: open the workspace in the address, and catch up with the store."""
    first = "workspace" not in st.session_state
    link = st.query_params.get("w") or (access.link_from_before_sign_in() if first else None)
    if first and not link:
        start_afresh(next((x for x in EXAMPLES if x.id == st.query_params.get("example")), CASE_STUDY))
    if link and link != workspace().id:
        try:
            open_workspace(link)
        except Gone:
            start_afresh()
            tell("warning", _NOT_FOUND)
        except StoreError as error:  # the link is good, so it stays in the address for another try
            st.query_params["w"] = link
            show.note("error", f"This workspace could not be opened. {error}")
            st.stop()
    _save()
    _show_in_address()


def _save() -> None:
    def sync() -> None:
        if workspace().sync():
            tell(
                "info",
                "This workspace was changed elsewhere, by a colleague or in another tab. You now see the latest.",
            )

    attempt(sync)


@_guarded()
def step(edit: Callable[[Work], Work], label: str) -> None:
    """For a change beyond the tables. `label` says what Undo would take back."""
    _put(edit(work()), label)


def _put(new: Work, label: str) -> None:
    workspace().put(new, label)
    _save()


def use_example(example: Example) -> None:
    """Looking at an example stores nothing; inside a workspace it is a step that can be undone."""
    if workspace().id or workspace().unsaved:
        _put(replace(_of_example(example), memories=work().memories), "loading an example")
    else:
        start_afresh(example)


class Use(Enum):
    """What uploaded files are for."""

    REPLACE = auto()
    ADD = auto()  # to the files of the last upload
    ROUND = auto()


@_guarded()
def take_files(files: Sequence[File], use: Use) -> None:
    """Files that cannot be loaded yet wait in the workspace, and the data in use stays.

    A returned feedback workbook starts a round wherever it is uploaded: it could never replace the data.
    """
    try:
        intake = Intake.of(files, work().memories)
        feedback = [sheet for sheet in intake.upload.sheets if returned.is_feedback(sheet)]
        if feedback or use is Use.ROUND:
            _take_round(intake, feedback)
        elif use is Use.ADD:
            correct(lambda earlier: earlier.with_files(files), "adding a file")
        else:
            _put(work().uploading(intake), "the upload")
            if intake.choices.layouts or intake.choices.answers:
                tell("info", "This has the headers of an earlier upload, and was read as you said then.")
    except InputError as error:
        for issue in error.issues[:_MOST_TOLD]:
            tell("error", f"“{name_of(files)}” was not loaded; the data from before is still in use. {issue}")
        if len(error.issues) > _MOST_TOLD:
            tell("error", f"There are {len(error.issues) - _MOST_TOLD:,} more problems.")


def _take_round(intake: Intake, feedback: Sequence[Sheet]) -> None:
    """Feedback workbooks apply at once. Any other sheet waits until the buyer has seen what it would change."""
    new = work()
    if feedback:
        terms = returned.new_terms(feedback, new.dataset)
        new = new.after_new_bids(partial(returned.with_terms, dataset=new.dataset, terms=terms))
        tell("good", f"{counted(len(terms), 'bid')} updated. What moved is under Bids, Second round.")
    if others := [file for file in intake.files if all(sheet.file != file.name for sheet in feedback)]:
        new = replace(new, waiting=Intake.of(others, new.memories) if feedback else intake, waiting_is_round=True)
    _put(new, "the new bids")


@_guarded()
def correct(change: Callable[[Intake], Intake], label: str) -> None:
    """Read the latest files again, under an answer or a correction."""
    current = work()
    intake = current.waiting or current.intake
    if intake is None:
        return
    if current.waiting and current.waiting_is_round:
        _put(replace(current, waiting=change(intake)), label)
        return
    is_in_use = current.intake is not None and set(current.intake.files) <= set(intake.files)
    new, lost = current.rereading(change(intake)) if is_in_use else (current.uploading(change(intake)), [])
    if lost:
        names = listing(lost, _MOST_TOLD)
        tell("warning", f"Your edits or new bids for {names} are gone, as those rows are. Undo brings them back.")
    _put(new, label)


def discard_waiting() -> None:
    _put(replace(work(), waiting=None), "discarding a file")


@_guarded()
def change(edit: Callable[[Tables], Tables], *, draft_only: bool = False, save_now: bool = True) -> None:
    """Without `save_now`, the next run of the page saves it."""
    if workspace().unsaved:  # each change is a step of its own
        _save()
    changed = work().after(edit, draft_only=draft_only)
    if tables := changed.changed_tables(work()):
        if remark := change_of_basis(work().dataset.problem, changed.dataset.problem):
            tell("info", remark)
        workspace().put(changed, f"the change to {listing(table.name for table in tables)}")
        if save_now:
            _save()
