"""How risky is each supplier, and why?"""

import streamlit as st

from ui import session, show
from ui.frame import header, shell
from ui.risk import ratings, scores, weights

VIEWS = {
    "Scores": scores.scores,
    "Rate suppliers": ratings.ratings,
    "Weigh the criteria": weights.weights,
    "Criteria": weights.criteria,
    "What is critical?": scores.critical,
}

shell.enter()
work = session.work()
header.bar()
view = show.tabs(VIEWS, "risk-view")
with st.container():
    for warning in work.dataset.catalogue.risk_warnings:
        show.note("warning", warning)
view(work.dataset)
