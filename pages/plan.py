"""Whom do I buy from, who backs them up, and what do I gain over today?"""

from functools import partial

import streamlit as st

from data.export.report import report
from data.export.sheets import XLSX_MIME
from model.misses import answer
from ui import controls, jobs, plan_view, session, shell, show, uploads

shell.enter()
work = session.work()
problem = work.dataset.problem
controls.sidebar(problem)

with st.container(horizontal=True, vertical_alignment="center"):
    show.text(uploads.source_line(work))
    st.caption("Your own supplier sheet:", width="content")
    if uploads.uploader("Upload a supplier sheet", compact=True):
        upload = session.last_upload()
        if upload and upload.issues:
            st.switch_page(shell.page_file("data"))
        st.rerun()
    downloads = st.container(horizontal=True, width="content")
uploads.warn_of_draft(work)

found = jobs.run("plan", answer, problem)
if found and found.result.best:
    result = found.result
    downloads.download_button(
        "Report",
        partial(report, work.dataset, result, work.notes),
        f"{uploads.file_stem(work)}-award.xlsx",
        XLSX_MIME,
        icon=":material/download:",
        on_click="ignore",
    )
    plan_view.lead(work, found)
    plan_view.charts(problem, result, plan_view.awards(problem, result))
    plan_view.details(work, result)
elif found:
    plan_view.no_plan(found.result)
    st.page_link(shell.page_file("rules"), label="Go to the rules", icon=":material/arrow_forward:")
