"""Which of my scenarios do I take to the meeting?"""

import streamlit as st

from data.workspaces.store import Kind
from ui import session
from ui.compare import scenarios
from ui.frame import controls, header, shell
from ui.shared import solving

shell.enter()
space = session.workspace()
problem = space.work.dataset.problem
controls.sidebar(problem)
header.bar()

with st.container():
    found = solving.solved(problem)
    live = scenarios.live_scenarios(space, problem, found.result if found else None)
    if scenarios.NOW in live:
        scenarios.save_form(space, live[scenarios.NOW].figures)
    if space.overview.states[Kind.SCENARIO]:
        scenarios.manage(space)
scenarios.side_by_side(space, live)
