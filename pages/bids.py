"""How do the bids compare, which look wrong, and whom do I push?"""

import streamlit as st

from ui import controls, family_bids, header, plan_view, session, shell, show
from ui.bids import doubts, matrix, pushing, rounds

VIEWS = {
    "All bids": matrix.view,
    "Which look wrong?": doubts.view,
    "Whom to push?": pushing.view,
    "Second round": rounds.view,
}

shell.enter()
work = session.work()
controls.sidebar(work.dataset.problem)
header.bar(reviewing=work.waiting_is_round and st.session_state.get("bids-view") == "Second round")

view = show.tabs(VIEWS, "bids-view")
with st.container():
    found = plan_view.solved(work.dataset.problem)
best = found.result.best if found else None
if best:
    family_bids.dialog_if_asked(work.dataset, best)
view(work.dataset, best)
