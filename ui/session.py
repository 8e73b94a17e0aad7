"""One visitor's work: the data in use, edits that do not validate yet, and the last upload."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from data.examples import CASE_STUDY, Example
from data.issues import InputError, Issue
from data.loading import Upload
from data.tables import Tables
from data.validation.dataset import Dataset, validate


@dataclass
class Work:
    source: str
    example: bool
    dataset: Dataset  # the last tables that passed every check
    draft: Tables  # what the editors show
    issues: tuple[Issue, ...] = ()  # of the draft
    notes: tuple[str, ...] = ()  # on how the file was read
    edited: bool = False


def _of_example(example: Example) -> Work:
    dataset = example.dataset()
    return Work(example.title, True, dataset, dataset.tables)


def work() -> Work:
    if "work" not in st.session_state:
        st.session_state.work = _of_example(CASE_STUDY)
    current: Work = st.session_state.work
    return current


def last_upload() -> Upload | None:
    upload: Upload | None = st.session_state.get("upload")
    return upload


def forget_upload() -> None:
    st.session_state.pop("upload", None)


def use_example(example: Example) -> None:
    forget_upload()
    st.session_state.work = _of_example(example)


def take_upload(upload: Upload) -> None:
    """A file with problems is kept for review, and the data in use stays."""
    st.session_state.upload = upload
    if upload.dataset:
        st.session_state.work = Work(upload.name, False, upload.dataset, upload.dataset.tables, notes=upload.notes)


def change(edit: Callable[[Tables], Tables], *, draft_only: bool = False) -> None:
    """While the draft has problems, a slider must still move the plan, so the edit goes to both."""
    current = work()
    had_issues = bool(current.issues)
    current.draft, current.edited = edit(current.draft), True
    try:
        current.dataset, current.issues = validate(current.draft, current.dataset), ()
    except InputError as error:
        current.issues = error.issues
        if had_issues and not draft_only:
            with contextlib.suppress(InputError):
                current.dataset = validate(edit(current.dataset.tables), current.dataset)
