"""The answer on the Plan page."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from data import fields as f
from data.curing import cure_in_words, with_cure
from data.export.report import assumptions, report, source_line
from data.export.sheets import XLSX_MIME
from data.text import id_key
from data.validation.dataset import Dataset
from data.workspaces.work import Work
from model import summary
from model.misses import Answer, answer
from model.problem import Goal, Problem
from model.result import Cure, Result, Status
from model.summary import AwardLine
from model.today import has_today
from model.wording import counted
from ui import controls, earlier_model, header, jobs, markup, results, session, shell, show
from ui.figures import plan as figures
from ui.html_report import html_report

_ROWS_ON_A_PAGE = 25
_WARNINGS_IN_THE_OPEN = 2


def solved(problem: Problem) -> Answer | None:
    """The answer if it has a plan. Otherwise the reason is shown."""
    found = jobs.run("plan", answer, problem)
    if found and not found.result.best:
        no_plan(found.result)
        _cures(found.result.cures)
        return None
    if found and session.work().from_earlier_model:
        earlier_model.notice(session.work(), found.result)
    return found


def _cures(cures: Sequence[Cure]) -> None:
    """Those that give a plan stand out."""
    with st.container(horizontal=True, key="cures"):
        for index, cure in enumerate(cures):
            st.button(
                markup.for_label(cure_in_words(cure, session.noun())),
                key=f"cure-{index}",
                type="primary" if cure.gives_plan else "secondary",
                on_click=session.change,
                args=(partial(with_cure, dataset=session.work().dataset, cure=cure),),
            )


def no_plan(result: Result) -> None:
    if result.status is Status.INFEASIBLE:
        lead = "There is no plan, because these cannot all hold. Ease or drop any one of them:"
        show.note(
            "error",
            lead if len(result.conflicts) > 1 else "There is no plan, because this cannot hold:",
            result.conflicts,
        )
        if result.warnings:
            show.bullets(result.warnings)
    else:
        show.note("warning", f"{' '.join(result.warnings)} Raise the time limit under Settings on the Data page.")


def lead(work: Work, found: Answer) -> None:
    problem, result = work.dataset.problem, found.result
    assert result.best
    show.headline(summary.headline(problem, result))
    if work.assumptions:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="assumptions"):
            count = counted(len(work.assumptions), "assumption")
            first = f"This plan rests on {count} about your file{', such as' if len(work.assumptions) > 1 else ''}: "
            st.html(markup.note("warning", markup.element("strong", "", first), work.assumptions[0]))
            st.page_link(shell.page_file("data"), label="Answer", icon=":material/arrow_forward:")
    st.html(results.goal_cards(problem, result, found.misses))
    remarks = [summary.spending(problem, result), " ", summary.notional_part(result.best.figures)]
    if found.meets_all_targets and len(problem.active_aims) > 1:
        remarks.insert(
            0, markup.element("strong", "", "All targets are met, so the order of the priorities no longer matters. ")
        )
    if not has_today(problem.portfolio):
        remarks.append(" Give each family's current supplier or price on the Data page to compare with today.")
    show.aside(*remarks)
    warnings = [*result.warnings, *work.dataset.warnings]
    with st.container(gap="xsmall"):
        for warning in warnings[:_WARNINGS_IN_THE_OPEN]:
            show.note("warning", warning)
        if rest := warnings[_WARNINGS_IN_THE_OPEN:]:
            with st.expander(f"{len(rest)} more to check"):
                show.bullets(rest)
        if work.notes:
            with st.expander("How your file was read"):
                show.bullets([*work.notes, *work.dataset.defaults])
                st.page_link(
                    shell.page_file("data"), label="Correct it on the Data page", icon=":material/arrow_forward:"
                )


def awards(problem: Problem, result: Result) -> Sequence[AwardLine]:
    """The table of awards. Returns the families that its filter lets through, for the charts."""
    assert result.best
    lines = summary.award_lines(problem, result.best.plan, result.current)
    st.subheader("Whom to buy from", anchor=False)
    if len(lines) > 10:
        with st.container(horizontal=True, vertical_alignment="center"):
            hint = "Filter by family or supplier"
            wanted = id_key(
                st.text_input(hint, placeholder=hint, label_visibility="collapsed", width=320, key="filter")
            )
            changes_only = result.current is not None and st.toggle("Only changes from today", key="changes-only")
        lines = [
            line
            for line in lines
            if (line.changed is not False or not changes_only)
            and any(
                wanted in name.casefold()
                for name in (
                    line.family.name,
                    line.family.description,
                    *(x.supplier for x in line.primaries + line.backups),
                )
            )
        ]
    if lines:
        st.html(
            results.award_table(
                problem, show.page_of(lines, _ROWS_ON_A_PAGE, "awards"), with_today=bool(result.current)
            )
        )
    else:
        show.note("info", "No family matches. Clear the filter to see them all.")
    return lines


def charts(dataset: Dataset, result: Result, lines: Sequence[AwardLine]) -> None:
    problem = dataset.problem
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("Cost breakdown", anchor=False)
        show.aside("All families. Carbon below zero means allowances left to sell.")
        show.chart(
            figures.cost_breakdown(problem, result), "cost-chart", "Cost parts of the plan and of today's practice"
        )
    with right:
        st.subheader("GHG emissions per family", anchor=False)
        if Goal.EMISSIONS not in problem.portfolio.measured:
            show.note("info", "Add distances or production emissions on the Data page to see this chart.")
        elif lines:
            with st.container(horizontal=True, vertical_alignment="center"):
                show.aside("From production and from transport.")
                weighed = problem.portfolio.unit.weighed
                per_tonne = weighed and st.toggle("Per tonne", key="per-tonne", persist_state="session")
            figure = figures.emissions_per_family([line.family for line in lines], result, per_tonne=per_tonne)
            show.chart(figure, "emissions-chart", "Production and transport emissions of each family")
    sources = dataset.catalogue.transport_sources
    flow, *modes = st.columns(2 if sources else 1, gap="large")
    if lines:
        with flow:
            st.subheader("Where the orders go", anchor=False)
            show.aside("From suppliers to families. A band's width is the order's purchase value.")
            show.chart(figures.order_flow(problem, lines), "flow-chart", "Orders from suppliers to families")
    if sources:
        with modes[0]:
            st.subheader("Transport emissions by mode", anchor=False)
            show.chart(figures.transport_by_mode(result), "modes-chart", "Transport emissions of each mode")
            choice = controls.bound_setting(
                f.FACTOR_SET, dataset.catalogue.factors.name, choices=list(f.FACTOR_SET.choices)
            )
            st.selectbox(f.FACTOR_SET.name, width=240, **choice)
            show.aside(sources)


def details(work: Work, result: Result) -> None:
    with st.expander("Assumptions and solver details"):
        show.bullets(assumptions(work.dataset, result))


def reports(work: Work, found: Answer) -> None:
    stem = f"{header.file_stem()}-award"
    source = source_line(f"{'Example' if work.example else 'Data'}: {work.source}", work.assumptions)
    files = (
        ("Excel workbook", partial(report, work.dataset, found.result, source, work.notes), f"{stem}.xlsx", XLSX_MIME),
        ("Printable page", partial(html_report, work.dataset, found, source, work.notes), f"{stem}.html", "text/html"),
    )
    with st.popover("Report", icon=":material/download:"):
        for label, content, name, mime in files:
            st.download_button(label, content, name, mime, on_click="ignore", width="stretch")
