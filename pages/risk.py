"""How risky is each supplier, and why?"""

import streamlit as st

from model.problem import Goal
from ui import session, show
from ui.frame import header, shell
from ui.risk import effect, quick, ratings, scores, weights

VIEWS = {
    "Scores": scores.scores,
    "Quick ratings": quick.quick,
    "Full assessment": ratings.ratings,
    "Weigh the criteria": weights.weights,
    "What is critical?": scores.critical,
}

shell.enter()
work = session.work()
header.bar()
has_risk = Goal.RISK in work.dataset.problem.portfolio.measured
view = show.tabs(VIEWS, "risk-view", "Scores" if has_risk else "Quick ratings")
is_rating = view in (quick.quick, ratings.ratings)
# While she rates, the remarks stand below, so that no button moves under the pointer.
remarks = st.container()
with st.container():
    view(work.dataset)
with st.container() if is_rating else remarks:
    for warning in work.dataset.catalogue.risk_warnings:
        show.note("warning", warning)
if view not in (scores.scores, scores.critical):
    effect.moved_awards(work.dataset, view.__name__)
