"""The least that Streamlit can do: one slider, and a text that follows it. `pages.py` holds the app against this."""

import streamlit as st

place = st.select_slider("Cost", (4, 3, 2, 1), 1, key="priority-cost--1")
st.html(f'<p class="ss-headline">Cost is in place {place}.</p>')
