"""What the plan costs above the cheapest one, what that buys, and the way there and back."""

import streamlit as st

from data import fields as f
from data.edits import with_cheapest_aims
from model.explain.cheapest import cheapest, only_cost_counts
from model.explain.misses import answer
from model.problem import Goal, Problem
from model.result import Result, Status
from model.summary.goals import readable
from model.verify.evaluate import Figures
from ui import markup, session, show
from ui.shared import jobs
from wording import reasons
from wording.goals import goal_figure, unit_of, with_unit
from wording.phrases import listing

_BETTER = {Goal.LEAD_TIME: "delivery {} sooner", Goal.RISK: "{} less risk", Goal.EMISSIONS: "{} less"}
_WORSE = {Goal.LEAD_TIME: "delivery {} later", Goal.RISK: "{} more risk", Goal.EMISSIONS: "{} more"}


def line(problem: Problem, result: Result) -> None:
    assert result.best
    least = result
    if not only_cost_counts(problem):
        # Where the plan itself was stopped or ran out of time, a second solve waits until it is wanted.
        is_slow = result.status is not Status.OPTIMAL
        if is_slow and not jobs.asked("cheapest", "Compare with the cheapest plan", problem):
            return
        found = jobs.run("cheapest", answer, cheapest(problem))
        if found is None:
            return
        least = found.result
    if least.best is None:
        return
    name = "the cheapest plan" if least.status is Status.OPTIMAL else "the cheapest plan found"
    name += " that keeps your rules" if problem.rules else ""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if result.best.figures.spent - least.best.figures.spent >= 0.005:
            why = markup.muted(f" {reasons.room_to_pay(problem)}")
            show.text(trade(problem, result.best.figures, least.best.figures, name), why)
            st.button("Go to the cheapest", on_click=_go)
            return
        show.text(f"This is {name}{', counting the backups' if problem.sourcing.weighs_backups else ''}.")
        if only_cost_counts(problem) and session.work().kept(f.GOALS) is not None:
            st.button("Back to my priorities", on_click=_go_back)


def trade(problem: Problem, plan: Figures, least: Figures, name: str) -> str:
    ours, theirs = readable(plan), readable(least)
    gains: list[str] = []
    losses: list[str] = []
    for goal in (goal for goal in problem.portfolio.measured if goal is not Goal.COST):
        size = goal_figure(goal, abs(ours[goal] - theirs[goal]))
        words, found = (_BETTER, gains) if ours[goal] < theirs[goal] else (_WORSE, losses)
        if abs(ours[goal] - theirs[goal]) > 1e-9 * theirs[goal]:
            amount = f"{size} {unit_of(goal, problem.currency)}" if size.strip("0.") else "slightly"
            found.append(words[goal].format(amount))
    extra = with_unit(Goal.COST, plan.spent - least.spent, problem.currency)
    bought = f", for {listing(gains)}" if gains else ", for better backups" if problem.sourcing.weighs_backups else ""
    return f"That is {extra} more than {name}{bought}{f', but {listing(losses)}' if losses else ''}."


def _go() -> None:
    work = session.work()
    session.put(work.after(with_cheapest_aims).keeping(f.GOALS, work.draft[f.GOALS]), "going to the cheapest plan")


def _go_back() -> None:
    work = session.work()
    if (goals := work.kept(f.GOALS)) is not None:
        back = work.after(lambda tables: tables.with_rows(f.GOALS, goals))
        session.put(back.keeping(f.GOALS, None), "going back to your priorities")
