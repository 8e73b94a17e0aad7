"""Text, tables and charts on a page."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

import plotly.graph_objects as go
import streamlit as st
from markupsafe import Markup

from data.issues import Issue
from data.text import id_key
from ui import markup
from wording.phrases import counted

T = TypeVar("T")
_MOST_ITEMS = 200


def headline(sentence: str) -> None:
    st.html(markup.element("p", "ss-headline", sentence))


def text(*parts: str) -> None:
    st.html(markup.element("p", "ss-text", *parts))


def aside(*parts: str) -> None:
    st.html(markup.element("p", "ss-text ss-muted", *parts))


def note(tone: str, lead: str, items: Sequence[str] = ()) -> None:
    st.html(markup.note(tone, markup.element("strong", "", lead) if items else lead, _bullets(items) if items else ""))


def bullets(items: Sequence[str]) -> None:
    st.html(_bullets(items))


def _bullets(items: Sequence[str]) -> Markup:
    more = [f"… and {len(items) - _MOST_ITEMS:,} more."] if len(items) > _MOST_ITEMS else []
    return markup.bullets([*items[:_MOST_ITEMS], *more])


def issues(found: Sequence[Issue], lead: str, key: str) -> None:
    note("error", f"{lead} {counted(len(found), 'problem')} to mend:")
    rows = [(x.place.sheet, x.place.cell, x.place.found, x.problem, x.cure) for x in page_of(found, 15, key)]
    st.html(markup.table(["Sheet", "Cell", "Found", "Problem", "What to do"], rows, name="ss-issues"))


def page_of(items: Sequence[T], size: int, key: str) -> Sequence[T]:
    if len(items) <= size:
        return items
    page = st.pagination(-(-len(items) // size), key=f"{key}-{len(items)}")
    return items[(page - 1) * size : page * size]


def key_for(name: str, names: Iterable[str]) -> str:
    """A widget's key that changes with these names, so that its state cannot outlive them."""
    return f"{name}-{hash(tuple(names)) % 10**9}"


def search(hint: str, name: str, names: Iterable[str]) -> str:
    """What is typed, in lower case. It is forgotten when the `names` that it searches are others."""
    key = key_for(f"search-{name}", names)
    return id_key(
        st.text_input(
            markup.for_label(hint), placeholder=hint, label_visibility="collapsed", width=320, key=key, live=True
        )
    )


def chart(figure: go.Figure, key: str, description: str) -> None:
    st.plotly_chart(figure, key=key, alt=description, config={"displayModeBar": False})


def tabs(views: Mapping[str, T], key: str, first: str = "") -> T:
    """Like st.tabs, but only the chosen view is run, and the choice survives a visit to another page.

    A link names the view to open in the page's address.
    """
    first = first or next(iter(views))
    if (linked := st.query_params.pop("view", None)) in views:
        st.session_state[key] = linked
    st.session_state.setdefault(key, first)
    chosen = st.segmented_control(
        "View", list(views), required=True, key=key, label_visibility="collapsed", persist_state="session"
    )
    return views[chosen or first]
