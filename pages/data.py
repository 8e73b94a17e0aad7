"""Is my data in, and was it understood?"""

import streamlit as st

from data import fields as f
from data.examples import EXAMPLES
from data.export.sheets import XLSX_MIME
from data.export.workbook import template
from ui import editors, header, review, session, shell, show, uploads

shell.enter()
work, upload = session.work(), session.last_upload()

with header.bar(editing=True):
    header.download_workbook(work, "workbook")

own, examples = st.columns([3, 2], gap="large")
with own:
    if uploads.uploader("Upload your supplier sheet (xlsx, xlsm, xls, ods or CSV)"):
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        show.aside("It needs a family, its demand, a supplier and a price. Your own headers and units are fine.")
        st.download_button(
            "Template",
            template,
            "second-source-template.xlsx",
            XLSX_MIME,
            icon=":material/download:",
            on_click="ignore",
        )
with examples:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        by_title = {example.title: example for example in EXAMPLES}
        example = by_title[st.selectbox("Or try an example", list(by_title))]
        st.button("Load", on_click=session.use_example, args=(example,))
    show.aside(example.about)

with st.container():
    if upload and upload.issues:
        show.issues(
            upload.issues, f"“{upload.name}” was not loaded; the data from before is still in use.", "upload-issues"
        )
        st.button("Dismiss", on_click=session.forget_upload)
    elif upload:
        with st.container(horizontal=True, vertical_alignment="center"):
            show.note("good", f"“{upload.name}” is loaded.")
            st.page_link(shell.page_file("plan"), label="See the plan", icon=":material/arrow_forward:")
with st.container():
    if upload and upload.sheets:
        with st.expander("How your file was read", expanded=bool(upload.issues or (upload.notes and not work.edited))):
            review.review(upload)

table = show.tabs({table.name: table for table in f.TABLES}, "table", f.OFFERS.name)
with st.container():
    if work.issues:
        show.issues(work.issues, "Your edits are kept, but the plan does not use them yet.", "draft-issues")
editors.editor(table, work.draft)
show.aside(
    f"{table.help} Double-click a cell to change it, type in the last row to add one, or tick rows and press Delete."
)
if any(family.unit.tonnes != 1 for family in work.dataset.problem.portfolio.families):
    show.aside("These tables are in tonnes and per tonne. The plan shows quantities in your own units.")
if work.dataset.warnings:
    show.note("warning", "Worth a second look", work.dataset.warnings)
if work.dataset.defaults:
    show.note("info", "Defaults used", work.dataset.defaults)
