"""Taking files or an example in."""

from functools import partial

import streamlit as st

from data.examples import EXAMPLES
from data.export.sheets import XLSX_MIME
from data.export.workbook import template
from data.loading import File
from ui import session, show
from ui.session import Use

_NAMES = {Use.REPLACE: "upload", Use.ADD: "add", Use.ROUND: "round"}


def uploader(label: str, *, compact: bool = False, use: Use = Use.REPLACE) -> bool:
    """True on the run that takes files in. A fresh key then empties the widget, so no file is taken twice."""
    turn = st.session_state.setdefault("uploads", 0)
    name = f"{'compact' if compact else 'full'}_{_NAMES[use]}"
    with st.container(key=name, width="content" if compact else "stretch"):
        chosen = st.file_uploader(
            label,
            accept_multiple_files=True,
            key=f"{name}-{turn}",
            label_visibility="collapsed" if compact else "visible",
            width=92 if compact else "stretch",
        )
    if not chosen:
        return False
    with st.spinner("Reading…"):
        session.take_files([File(file.name, file.getvalue()) for file in chosen], use)
    st.session_state.uploads = turn + 1
    return True


def beside(caption: str, label: str, *, use: Use = Use.REPLACE) -> None:
    """A small uploader, for a row of buttons."""
    st.caption(caption, width="content")
    if uploader(label, compact=True, use=use):
        st.rerun()


def examples() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        by_title = {example.title: example for example in EXAMPLES}
        in_use = EXAMPLES.index(session.example_in_use() or EXAMPLES[0])
        example = by_title[st.selectbox("Or try an example", list(by_title), in_use)]
        st.button("Load", on_click=session.use_example, args=(example,))
        st.download_button(
            "Template",
            partial(template, own_units=True),
            "second-source-template.xlsx",
            XLSX_MIME,
            icon=":material/download:",
            on_click="ignore",
        )
    show.aside(example.about)
