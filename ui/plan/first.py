"""Puts the sentence and the cards on screen first after a slider move, ahead of saving and of the rest of the page.

The goals' controls stand in a fragment, so a move runs only that, and the browser has no whole page to fade and draw
again. The fragment then runs the page. A fragment's widgets cannot interrupt a running page, so this is for small
data only, where nothing runs for long.
"""

import contextlib
import time
from functools import cache

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from model.problem import Problem
from ui import binding, session
from ui.frame import controls, shell
from ui.plan import lead
from ui.shared import solving

_UP_TO_OFFERS = 150
_HEAD_START_S = 0.12  # the browser draws nothing while more keeps arriving
_COLD_HEAD_START_S = 0.5


def sidebar(problem: Problem, box: DeltaGenerator) -> lead.Places:
    """Draws the sidebar, and returns the lead's places in `box`."""
    is_small = problem.portfolio.offer_count <= _UP_TO_OFFERS
    with controls.frame():
        places = _goals_in_fragment(problem, box) if is_small else _goals(problem, box)
        controls.settings(problem)
    return places


@cache
def wait_once_for_the_browser() -> None:
    """On a cold server, loading pandas for the grid would hold up the scripts that the browser needs for the lead."""
    time.sleep(_COLD_HEAD_START_S)


def _goals(problem: Problem, box: DeltaGenerator) -> lead.Places:
    with st.container(gap="xsmall"):
        controls.goals(problem)
    return lead.places(box)


@st.fragment
def _goals_in_fragment(problem: Problem, box: DeltaGenerator) -> lead.Places:
    if not shell.is_drawing():
        with contextlib.suppress(Exception):  # the page does the same again, and reports what goes wrong
            _lead_alone(session.work().dataset.problem, box)
        st.rerun()
    binding.in_fragment()
    return _goals(problem, box)


def _lead_alone(problem: Problem, box: DeltaGenerator) -> None:
    solving.start(problem)
    places = lead.places(box)  # the browser takes these in during the solve
    if found := solving.solved_at_once(problem):
        lead.sentence_and_cards(problem, found, places)
        time.sleep(_HEAD_START_S)
