"""How do the bids compare, which look wrong, and whom do I push?"""

import streamlit as st

from ui import session, show
from ui.bids import doubts, matrix, pushing, rounds
from ui.frame import controls, header, shell
from ui.shared import family_bids, solving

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
    found = solving.solved(work.dataset.problem)
best = found.result.best if found else None
if best:
    family_bids.dialog_if_asked(work.dataset, best)
view(work.dataset, best)
