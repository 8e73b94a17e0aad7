"""Taking a file in."""

import streamlit as st

from data.loading import load
from ui import session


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
