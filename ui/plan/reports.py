"""What stands behind the plan, and the reports that carry it."""

from functools import partial

import streamlit as st

from data.export.report import assumptions, report, source_line
from data.export.sheets import XLSX_MIME
from data.workspaces.work import Work
from model.explain.misses import Answer
from model.result import Result
from ui import show
from ui.frame import header, shell
from ui.html_report import html_report


def details(work: Work, result: Result) -> None:
    if work.notes:
        with st.expander("How your file was read"):
            show.bullets(work.notes)
            st.page_link(shell.page_file("data"), label="Correct it on the Data page", icon=":material/arrow_forward:")
    with st.expander("Assumptions and solver details"):
        show.bullets(assumptions(work.dataset, result))


def downloads(work: Work, found: Answer) -> None:
    if found.is_draft:
        with st.popover("Report", icon=":material/download:", disabled=True):
            show.aside("The reports follow once the plan is final.")
        return
    stem = f"{header.file_stem()}-award"
    source = source_line(f"{'Example' if work.example else 'Data'}: {work.source}", work.assumptions)
    files = (
        ("Excel workbook", partial(report, work.dataset, found.result, source, work.notes), f"{stem}.xlsx", XLSX_MIME),
        ("Printable page", partial(html_report, work.dataset, found, source, work.notes), f"{stem}.html", "text/html"),
    )
    with st.popover("Report", icon=":material/download:"):
        for label, content, name, mime in files:
            st.download_button(label, content, name, mime, on_click="ignore", width="stretch")
