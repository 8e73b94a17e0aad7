"""What must hold, and what does each rule cost?"""

import streamlit as st

from model import summary
from ui import controls, header, plan_view, rule_composer, rules_view, session, shell, show

shell.enter()
work = session.work()
problem = work.dataset.problem
controls.sidebar(problem)
header.bar()

st.subheader("What must hold?", anchor=False)
with st.container(gap="xsmall"):
    rules_view.rule_list(work.dataset, work.draft)
outcome = st.container(key="outcome")
with st.container(border=True):
    rule_composer.composer(work.dataset)
rules_view.standing_terms(problem)

with outcome:
    if found := plan_view.solved(problem):
        show.note("good", f"There is a plan. {summary.headline(problem, found.result)}")
if found:
    st.subheader("What does each rule cost?", anchor=False)
    with st.container():
        rules_view.costs(problem)
    st.subheader("Why not this supplier?", anchor=False)
    rules_view.why_not(problem, found.result)
