"""A table of tiers that is uploaded on the Rules page, and waits there to be added."""

from dataclasses import dataclass, field

import streamlit as st

from data.edits import with_discounts_replaced
from data.loading import File
from data.tier_upload import TierUpload, read_tiers
from data.validation.dataset import Dataset
from ui import session, show
from ui.rules.discounts import in_words
from ui.shared import questions
from wording.phrases import counted

_KEY = "tier-upload"
_MOST_SHOWN = 30


@dataclass
class _Waiting:
    files: list[File]
    answers: dict[str, str] = field(default_factory=dict)
    read: TierUpload | None = None
    read_beside: object = None  # the catalogue

    def answer(self, question: str, option: str | None) -> None:
        self.answers[question], self.read = option or "", None


def uploader() -> None:
    turn = st.session_state.setdefault("tier-uploads", 0)
    st.caption("Or a table of tiers:", width="content")
    with st.container(key="compact_tiers", width="content"):
        chosen = st.file_uploader(
            "Upload a table of tiers",
            accept_multiple_files=True,
            key=f"tiers-{turn}",
            label_visibility="collapsed",
            width=92,
        )
    if chosen:
        st.session_state[_KEY] = _Waiting([File(file.name, file.getvalue()) for file in chosen])
        st.session_state["tier-uploads"] = turn + 1
        st.rerun()


def waiting(dataset: Dataset) -> None:
    held: _Waiting | None = st.session_state.get(_KEY)
    if held is None:
        return
    if held.read is None or held.read_beside is not dataset.catalogue:
        with st.spinner("Reading…"):
            held.read, held.read_beside = read_tiers(dataset, held.files, held.answers), dataset.catalogue
    rows, asked, issues, warnings = held.read
    with st.container(border=True, key="tiers-waiting"):
        if issues:
            show.issues(issues, "The tiers cannot be added yet.", "tier-issues")
        questions.open_questions(asked, several_sheets=True, answer=held.answer)
        if warnings:
            show.note("warning", "Worth a second look", warnings)
        if rows:
            lead = f"The file has {counted(len(rows), 'tier')}. They replace any that these suppliers have now."
            show.note("info", lead, [in_words(row, dataset) for row in rows[:_MOST_SHOWN]])
        with st.container(horizontal=True):
            st.button("Add these tiers", type="primary", disabled=not rows, on_click=_add, args=(dataset, held.read))
            st.button("Cancel", on_click=st.session_state.pop, args=(_KEY, None))


def _add(dataset: Dataset, read: TierUpload) -> None:
    session.change(lambda tables: with_discounts_replaced(tables, dataset.catalogue, read.rows))
    del st.session_state[_KEY]
