"""Taking a file in, and saying what data is in use."""

from pathlib import PurePath

import streamlit as st

from data.loading import load
from model.wording import counted
from ui import markup, session, shell, show
from ui.session import Work


def uploader(label: str, *, compact: bool = False) -> bool:
    """True on the run that takes a file in. A fresh key then empties the widget, so no file is taken twice."""
    turn = st.session_state.setdefault("uploads", 0)
    with st.container(key="compact_upload" if compact else "full_upload", width="content" if compact else "stretch"):
        file = st.file_uploader(
            label,
            key=f"file-{turn}",
            label_visibility="collapsed" if compact else "visible",
            width=92 if compact else "stretch",
        )
    if file is None:
        return False
    with st.spinner("Reading the file…"):
        upload = load(file.getvalue(), file.name)
    session.take_upload(upload)
    st.session_state.uploads = turn + 1
    return True


def source_line(work: Work) -> markup.Html:
    portfolio = work.dataset.problem.portfolio
    size = f"{counted(len(portfolio.families), 'family', 'families')}, {counted(len(portfolio.suppliers), 'supplier')}"
    return markup.join(
        markup.tag("Example", "warning") if work.example else "",
        markup.element("strong", "", f" {work.source}"),
        markup.muted(f" · {size}{' · edited' * work.edited}"),
    )


def file_stem(work: Work) -> str:
    stem = PurePath(work.source).stem if not work.example else work.source
    return "-".join("".join(c if c.isalnum() else " " for c in stem).split())[:60] or "sourcing"


def warn_of_draft(work: Work) -> None:
    if work.issues:
        show.note(
            "warning",
            "Your latest edits have a problem, so this page uses the data from before them.",
            [str(work.issues[0])],
        )
        st.page_link(shell.page_file("data"), label="Mend them on the Data page", icon=":material/arrow_forward:")
