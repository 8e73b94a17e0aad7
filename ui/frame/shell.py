"""What surrounds every page: configuration, styles and navigation."""

from contextvars import ContextVar
from pathlib import Path

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from model.workers.pool import POOL
from ui import binding, faults, markup, session
from ui.frame import access

_PAGES = Path(__file__).resolve().parents[2] / "pages"
_NAMES = ("plan", "data", "bids", "rules", "risk", "explore", "compare")
_inside = ContextVar("inside", default=False)


def page_file(name: str) -> Path:
    return _PAGES / f"{name}.py"


def run() -> None:
    st.set_page_config(
        page_title="Second Source",
        page_icon=Path(__file__).with_name("icon.svg"),
        layout="wide",
        initial_sidebar_state=310,
    )
    faults.keep_data_out_of_logs()
    POOL.warm_up()
    pages = [st.Page(page_file(name), title=name.capitalize(), default=name == "plan") for name in _NAMES]
    # This comes before any check: until it has run once, Streamlit goes on serving pages/ by itself.
    page = st.navigation(pages, position="top")
    st.logo(str(Path(__file__).with_name("logo.svg")), size="large")
    st.html(f"<style>{markup.asset('content.css')}{markup.asset('app.css')}</style>")
    with st.container(key="script"):
        scripts = markup.asset("frame/history.js") + markup.asset("frame/numbers.js")
        st.html(f"<script>{scripts}</script>", unsafe_allow_javascript=True)
    access.warn_if_exposed()
    with faults.caught_while_drawing():
        if access.admit():
            _draw(page)


def _draw(page: StreamlitPage) -> None:
    session.follow_address()
    binding.on_page(page.title)
    token = _inside.set(True)
    try:
        page.run()
    finally:
        _inside.reset(token)


def link(label: str, page: str, view: str) -> None:
    """A way to one of another page's tabs. See `show.tabs`."""
    st.page_link(page_file(page), label=label, icon=":material/arrow_forward:", query_params={"view": view})


def is_drawing() -> bool:
    """Is the whole page being run, and not just a fragment of it?"""
    return _inside.get()


def enter() -> None:
    """Call first on every page. On a cold server, Streamlit runs a deep-linked page without app.py."""
    if not is_drawing():
        run()
        st.stop()
