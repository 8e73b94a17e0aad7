"""What must hold, which discounts are on offer, and what does each rule cost?"""

import streamlit as st

from data.export import subtotals
from ui import session, show
from ui.frame import controls, header, shell
from ui.rules import composer, discounts, in_force, tier_upload
from ui.shared import paging, solving
from wording.findings import padding_warnings
from wording.plans import plan_in_words

shell.enter()
work = session.work()
problem = work.dataset.problem
controls.sidebar(problem)
header.bar()

st.subheader("What must hold?", anchor=False)
with st.container(gap="xsmall"):
    in_force.rule_list(work.dataset, work.draft)
outcome = st.container(key="outcome")
with st.container(border=True):
    composer.composer(work.dataset)
in_force.standing_terms(problem)

with st.container(horizontal=True, vertical_alignment="center"):
    st.subheader("Which discounts are on offer?", anchor=False)
    tier_upload.uploader()
with st.container(gap="xsmall"):
    discounts.tier_list(work.dataset, work.draft)
    tier_upload.waiting(work.dataset)
earned = st.container(key="earned")
with st.container(border=True, key="discount-composer"):
    discounts.composer(work.dataset)

with outcome:
    if found := solving.solved(problem):
        show.note("good", f"There is a plan. {plan_in_words(problem, found.result)}")
        for warning in padding_warnings(problem, found.result):
            show.note("warning", warning)
if found and problem.portfolio.discounts:
    with earned:
        paging.table(subtotals.discounts(problem, found.result), "discounts")
if found:
    st.subheader("What does each rule cost?", anchor=False)
    with st.container():
        in_force.costs(problem)
    st.subheader("Why not this supplier?", anchor=False)
    in_force.why_not(problem, found.result)
