"""Which of my scenarios do I take to the meeting?"""

import streamlit as st

from data.workspaces.store import Kind
from ui import compare_view, controls, header, plan_view, session, shell

shell.enter()
space = session.workspace()
problem = space.work.dataset.problem
controls.sidebar(problem)
header.bar()

with st.container():
    found = plan_view.solved(problem)
    live = compare_view.live_scenarios(space, problem, found.result if found else None)
    if compare_view.NOW in live:
        compare_view.save_form(space, live[compare_view.NOW].figures)
    if space.overview.states[Kind.SCENARIO]:
        compare_view.manage(space)
compare_view.side_by_side(space, live)
