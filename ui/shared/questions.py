"""The questions about an upload, each with answers to press."""

from collections.abc import Callable

import streamlit as st

from data.reading.account import LEAVE_OUT, Question
from data.workspaces.intake import Intake
from ui import markup, session, show
from wording.phrases import listing

Answer = Callable[[str, str | None], None]  # takes the ids of a question and of an option
_ON_A_PAGE = 6


def _answer(question: str, answer: str | None) -> None:
    session.correct(lambda intake: intake.with_answer(question, answer), "an answer")


def open_questions(questions: list[Question], *, several_sheets: bool, answer: Answer = _answer) -> None:
    for question in show.page_of(questions, _ON_A_PAGE, "questions"):
        with st.container(border=True, gap="xsmall", key=f"question-{question.id}"):
            tag = (
                markup.tag("needs an answer", "error") if question.assumed is None else markup.tag("assumed", "warning")
            )
            show.text(tag, " ", markup.element("strong", "", question.text))
            if question.places:
                show.aside(_cells(question, several_sheets=several_sheets))
            if question.options:
                _options(question, answer)
            elif question.wants_text:
                _place(question, answer)
            else:
                _figure(question, answer)


def _cells(question: Question, *, several_sheets: bool) -> str:
    cells = (
        (place.address if several_sheets else place.cell or place.sheet)
        + (f" “{place.found[:30]}”" if place.found else "")
        for place in dict.fromkeys(question.places)
    )
    return listing(cells, 4)


def _options(question: Question, answer: Answer) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        for option, text in question.options.items():
            assumed = option == question.assumed
            st.button(
                markup.for_label(text, 160),
                key=f"answer-{question.id}-{option}",
                type="primary" if assumed else "secondary",
                icon=":material/check:" if assumed else None,
                on_click=answer,
                args=(question.id, option),
                wrap=True,
            )


def _figure(question: Question, answer: Answer) -> None:
    key = f"figure-{st.session_state.get('uploads')}-{question.id}"

    def typed() -> None:
        if st.session_state[key]:
            answer(question.id, repr(st.session_state[key]))

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.number_input(
            "Your figure",
            0.0,
            1e9,
            None,
            format="%.10g",
            placeholder="Type a number",
            label_visibility="collapsed",
            key=key,
            on_change=typed,
        )
        st.button("Leave these bids out", key=f"answer-{question.id}", on_click=answer, args=(question.id, LEAVE_OUT))


def _place(question: Question, answer: Answer) -> None:
    key = f"place-{st.session_state.get('uploads')}-{question.id}"
    st.text_input(
        "City and country",
        placeholder="City, country",
        label_visibility="collapsed",
        width=320,
        key=key,
        on_change=lambda: answer(question.id, st.session_state[key].strip() or None),
    )


def answered(intake: Intake) -> None:
    done = [question for question in intake.upload.asked if question.answer]
    if not done:
        return
    with st.expander(f"Your answers: {len(done)}"):
        for question in done:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                answer = question.options.get(question.answer or "", question.answer or "")
                show.text(f"{question.text} ", markup.element("strong", "", answer))
                st.button(
                    "Change", f"change-{question.id}", type="tertiary", on_click=_answer, args=(question.id, None)
                )
