"""What must hold, and what does each rule cost?"""

import streamlit as st

from model import summary
from model.misses import answer
from ui import controls, jobs, plan_view, rule_composer, rules_view, session, shell, show, uploads

shell.enter()
work = session.work()
problem = work.dataset.problem
controls.sidebar(problem)
with st.container():
    uploads.warn_of_draft(work)

st.subheader("What must hold?", anchor=False)
with st.container(gap="xsmall"):
    rules_view.rule_list(work.dataset, work.draft)
outcome = st.container(key="outcome")
with st.container(border=True):
    rule_composer.composer(work.dataset)
rules_view.standing_terms(problem)

with outcome:
    found = jobs.run("plan", answer, problem)
    if found and found.result.best:
        show.note("good", f"There is a plan. {summary.headline(problem, found.result)}")
    elif found:
        plan_view.no_plan(found.result)
if found and found.result.best:
    st.subheader("What does each rule cost?", anchor=False)
    with st.container():
        rules_view.costs(problem)
    st.subheader("Why not this supplier?", anchor=False)
    rules_view.why_not(problem, found.result)
