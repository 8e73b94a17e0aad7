"""A listing, a page at a time."""

import streamlit as st

from data.export.listings import Listing
from ui import show
from ui.shared import results

_ROWS_ON_A_PAGE = 12


def table(listing: Listing, name: str) -> None:
    rows = list(show.page_of(listing.rows, _ROWS_ON_A_PAGE, f"{name}-table"))
    st.html(results.table(listing._replace(rows=rows), f"ss-{name}"))
