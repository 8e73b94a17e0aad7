"""The rules in force, what each costs, and why a supplier is not used."""

from functools import partial

import streamlit as st

from data import fields as f
from data.bid_choices import rule_to_use
from data.edits import changed, without_row
from data.reading.headers import match_choice
from data.tables import Row, Tables
from data.validation.dataset import Dataset
from data.validation.rules import read_rule, rule_row
from model.explain import what_if
from model.problem import Problem
from model.result import Result
from ui import markup, session, show
from ui.frame import controls
from ui.rules.composer import add_rule
from ui.shared import comparisons, jobs, solving, what_if_view
from wording.discounts import changes_in_accounts
from wording.phrases import number
from wording.rules import rule_in_words


def rule_list(dataset: Dataset, draft: Tables) -> None:
    rows = [(index, row) for index, row in enumerate(draft[f.RULES]) if row.values]
    if not rows:
        show.aside("No rules yet. Add one below.")
    for index, row in show.page_of(rows, 20, "rules"):
        rule, issues = read_rule(row, dataset.catalogue, index)
        on = match_choice(row.get(f.RULE_ON) or "yes", f.RULE_ON) != "no"
        with st.container(horizontal=True, vertical_alignment="center", key=f"rule-row-{index}", wrap=False):
            st.toggle(
                f"Rule {index + 1} is on",
                label_visibility="collapsed",
                **controls.bound(f"rule-on-{index}", on, partial(_switched, row)),
            )
            words = f"{rule_in_words(rule, dataset.problem)}. " if rule else markup.tag(issues[0].problem, "error")
            name = rule.name if rule else row.get(f.RULE_NAME) or f"Rule {index + 1}"
            show.text(markup.element("strong", "", f"{name}: "), words, "" if on else markup.tag("off"))
            st.button(
                "Delete",
                key=f"rule-delete-{index}",
                type="tertiary",
                on_click=session.change,
                args=(partial(without_row, table=f.RULES, row=row),),
            )


def _switched(row: Row, tables: Tables, on: bool) -> Tables:
    switched = changed(row, {f.RULE_ON: "yes" if on else "no"})
    return tables.with_rows(f.RULES, (switched if other is row else other for other in tables[f.RULES]))


def standing_terms(problem: Problem) -> None:
    sourcing = problem.sourcing
    share, cover, abroad = st.columns(3, vertical_alignment="bottom")
    for column, field, value in (
        (share, f.MINIMUM_SHARE, sourcing.minimum_share),
        (cover, f.BACKUP_COVER, sourcing.backup_cover),
    ):
        column.number_input(
            field.name, 0.0, 100.0, step=5.0, format="%.10g", **controls.bound_setting(field, round(100 * value, 9))
        )
    unknown = not sourcing.backup_abroad and not any(supplier.country for supplier in problem.portfolio.suppliers)
    abroad.toggle(
        f.BACKUP_ABROAD.name, disabled=unknown, **controls.bound_setting(f.BACKUP_ABROAD, sourcing.backup_abroad)
    )
    show.aside(
        "Minimum orders, order multiples, price breaks, total capacities, duty, switching costs and suppliers' fixed "
        "costs are columns on the Data page."
    )


def costs(problem: Problem) -> None:
    if not problem.rules:
        show.aside("Once a rule is on, you can see here what the plan would be without it.")
        return
    if not jobs.asked("rule-costs", "Work out what each rule costs", problem):
        return
    found = jobs.run("rule-costs", what_if.rule_costs, problem)
    if not found or not found.base.best:
        return
    base = found.base.best
    blank = [""] * (len(problem.portfolio.measured) - 1)
    rows = [["Your plan", *comparisons.goal_cells(problem, base.figures)]]
    for rule, result in zip(problem.rules, found.cases, strict=False):
        cells = (
            comparisons.goal_cells(problem, result.best.figures, base.figures)
            if result.best
            else ["no plan found", *blank]
        )
        rows.append([f"Without “{rule.name}”", *cells])
    st.html(
        markup.table(
            ["", *comparisons.goal_headings(problem)],
            rows,
            range(1, 1 + len(problem.portfolio.measured)),
            "ss-rule-costs",
        )
    )
    show.aside("Each line is the plan that you get by switching that rule off. Targets in percent move with it.")
    what_if_view.precision(found.gap, problem)


def why_not(problem: Problem, result: Result) -> None:
    assert result.best
    left, middle, right, last = st.columns(4)
    families = problem.portfolio.family
    family = families[left.selectbox(markup.for_label(problem.noun.heading), list(families), key="why-family")]
    quoting = [offer.supplier for offer in family.offers]
    supplier = middle.selectbox(
        "Supplier",
        list(dict.fromkeys([*quoting, *problem.portfolio.supplier])),
        None,
        placeholder="Choose a supplier",
        key="why-supplier",
    )
    as_primary = right.selectbox("As", ["Supplier", "First backup"], key="why-role") == "Supplier"
    if supplier is None:
        return
    if supplier not in quoting:
        show.note("info", f"{supplier} cannot be used: it has made no offer for {family.name}.")
        return
    share = None
    if as_primary:
        fair = what_if.fair_share(problem, family, supplier)
        share = float(last.number_input("With at least (%)", 1, 100, fair, 5, key=f"why-share-{fair}"))
    award = result.best.plan[family.name]
    has = sum(100 * order.quantity_t / family.demand_t for order in award.orders if order.supplier == supplier)
    if award.backups[:1] == (supplier,) if share is None else has >= share - 1e-6:
        show.note(
            "good",
            f"The plan already uses {supplier}"
            + (f", for {number(has)}% of {family.name}." if share else " as first backup."),
        )
        return
    rule = rule_to_use(family.name, supplier, share)
    found = jobs.run("why-not", what_if.with_rule, problem, rule)
    if not found or not found.cases or not found.base.best:
        return
    case = found.cases[0]
    if case.conflicts:
        show.note("error", f"{supplier} cannot be used like that, because these cannot all hold:", case.conflicts)
    elif case.best is None:
        solving.no_plan(case)
    else:
        show.note(
            "info", f"In the best plan with {supplier}, {what_if_view.effect(problem, case.best, found.base.best)}."
        )
        if lost := list(changes_in_accounts(problem, found.base.best.figures.accounts, case.best.figures.accounts)):
            show.bullets(lost)
        what_if_view.side_by_side(problem, found.base.best, case.best, f"With {supplier}", "why-awards")
        what_if_view.precision(found.gap, problem)
        st.button("Make this a rule", on_click=add_rule, args=(rule_row(rule),))
