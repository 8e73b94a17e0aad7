"""Pairwise questions, the weights that follow, and where stakeholders disagree."""

import itertools
from functools import partial

import streamlit as st

from data import fields as f
from data.edits import with_judgement
from data.validation.dataset import Dataset
from data.validation.risk import EVERYONE, times
from model.risk.assessment import Assessment
from model.risk.weights import MOST_SIBLINGS, by_pair, weigh
from ui import markup, show
from ui.frame import controls, shell

_STRENGTHS = {2: "a little", 3: "moderately", 5: "strongly", 7: "very strongly", 9: "extremely"}
_DISAGREEMENT = 3  # times between the highest and the lowest answer


def weights(dataset: Dataset) -> None:
    assessment = dataset.catalogue.assessment
    groups = [parent for parent, names in assessment.children.items() if parent and 1 < len(names) <= MOST_SIBLINGS]
    if not groups:
        show.note(
            "info", "No criterion has siblings to be compared with. Add some on the Data page, under Risk criteria."
        )
        return
    stakeholders = list(dict.fromkeys(judgement.stakeholder for judgement in assessment.judgements))
    with st.container(horizontal=True):
        parent = st.selectbox("Compare the criteria under", groups, width=300, key="weigh-parent")
        who = st.selectbox(
            "Who answers (type a name to add one)",
            stakeholders or [EVERYONE],
            width=300,
            accept_new_options=True,
            key="weigh-who",
        )
    who = next((name for name in stakeholders if name.casefold() == who.strip().casefold()), who.strip() or EVERYONE)
    siblings = assessment.children[parent]
    answers = by_pair(siblings, assessment.judgements)
    left, right = st.columns([3, 2], gap="large")
    with left, st.container(gap="xsmall"):
        for one, other in itertools.combinations(siblings, 2):
            given = answers.get((one, other), {}).get(who)
            given = given and round(given, 9)
            scale = {round(x, 9) for strength in (1, *_STRENGTHS) for x in (float(strength), 1 / strength)}
            ratios = sorted(scale | {given or 1.0}, reverse=True)
            show.text(f"Which matters more: {one} or {other}?")
            edit = partial(with_judgement, stakeholder=who, one=one, other=other)
            st.selectbox(
                f"{markup.for_label(one)} or {markup.for_label(other)}",
                format_func=partial(_answer, one, other),
                placeholder="Not answered",
                label_visibility="collapsed",
                **controls.bound(f"pair-{(who, one, other)}", given, edit, choices=ratios, clearable=True),
            )
    with right:
        _outcome(assessment, parent, answers)
        shell.link("Edit the criteria", "data", f.CRITERIA.name)


def _answer(one: str, other: str, ratio: float) -> str:
    strength = round(max(ratio, 1 / ratio), 2)
    if strength == 1:
        return "Equally"
    adverb = f", {_STRENGTHS[int(strength)]}" if strength in _STRENGTHS else ""
    return f"{one if ratio > 1 else other}{adverb} ({strength:g} times)"


def _outcome(assessment: Assessment, parent: str, answers: dict[tuple[str, str], dict[str, float]]) -> None:
    siblings, combined = assessment.children[parent], assessment.weighings[parent]
    voices = list(dict.fromkeys(who for ratios in answers.values() for who in ratios))
    views = (
        [weigh(siblings, (x for x in assessment.judgements if x.stakeholder == who)) for who in voices]
        if len(voices) > 1
        else []
    )
    rows = [[name, *(f"{view.weights[name]:.0%}" for view in (combined, *views))] for name in siblings]
    if len(siblings) > 2 and answers:
        rows.append(
            [
                markup.muted("Consistency ratio (up to 0.1 is fine)"),
                *(f"{view.consistency:.2f}" for view in (combined, *views)),
            ]
        )
    st.html(markup.table(["Criterion", "Weight", *voices[: len(views)]], rows, range(1, 99), "ss-weights"))
    if not answers:
        show.aside("With no answers, they weigh the same.")
    disputes = [
        "; ".join(
            f"{who}: {times(*pair, ratios[who])}"
            for who in (max(ratios, key=ratios.__getitem__), min(ratios, key=ratios.__getitem__))
        )
        + "."
        for pair, ratios in answers.items()
        if max(ratios.values()) >= _DISAGREEMENT * 0.999 * min(ratios.values())
    ]
    if disputes:
        show.note("info", "Where people disagree (the weights use their geometric mean)", disputes)
