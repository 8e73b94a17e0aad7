"""The Goals table."""

from collections.abc import Sequence

from data import fields as f
from data.tables import Tables
from data.text import id_key, nearest
from data.validation.cells import Entry, Findings
from data.validation.goal_columns import MOST_GOALS, suggested_columns
from model.problem import DEFAULT_AIMS, Aim, AnyGoal, Goal, OwnGoal, default_aim
from wording.goals import in_text
from wording.phrases import listing


def row_name(goal: AnyGoal) -> str:
    """How the Goals table names it."""
    return goal.value if isinstance(goal, OwnGoal) else goal.label


def build_aims(tables: Tables, measured: Sequence[AnyGoal], findings: Findings) -> tuple[Aim, ...]:
    defaults = [*DEFAULT_AIMS, *(default_aim(goal) for goal in measured if isinstance(goal, OwnGoal))]
    entries = _entries(tables, [aim.goal for aim in defaults], findings)
    for goal in measured[MOST_GOALS:]:
        findings.error(entries[goal], f.GOAL, f"There can be {MOST_GOALS} goals at most.", "Delete one of your own.")
    last = max((entry.good.get(f.PRIORITY, 0) for entry in entries.values()), default=0)
    aims, unranked, no_target = [], [], []
    for default in defaults:
        goal = default.goal
        good = entries[goal].good if goal in entries else {}
        if f.PRIORITY not in good:
            last += 1
            unranked.append(in_text(goal))
        if good.keys().isdisjoint((f.MARGIN, f.ABSOLUTE, f.FIXED_TARGET)):
            no_target.append(f"{in_text(goal)} {default.margin:.0%}")
        margin = good[f.MARGIN] / 100 if f.MARGIN in good else default.margin
        absolute, fixed = good.get(f.ABSOLUTE), good.get(f.FIXED_TARGET)
        if absolute is not None and fixed is not None:
            findings.error(entries[goal], f.ABSOLUTE, "This goal has two fixed targets.", "Clear one.")
        if absolute is not None and isinstance(goal, OwnGoal):
            absolute, fixed = None, absolute
        if goal in entries and isinstance(goal, Goal):
            _refuse_changed_meaning(goal, entries[goal], findings)
        aims.append(Aim(goal, good.get(f.PRIORITY, last), margin, absolute, fixed))
    if unranked:
        after = "" if len(unranked) == len(aims) else ", after the others"
        ranking = "it ranks last" if len(unranked) == 1 else f"they rank in that order{after}"
        findings.defaults.append(f"No priority is given for {listing(unranked, 12)}: {ranking}.")
    if no_target:
        side = "above" if all(goal.sign > 0 for goal in measured) else "short of"
        findings.defaults.append(f"Default targets {side} the best possible: {listing(no_target, 12)}.")
    with_margin = [entry for entry in entries.values() if entry.good.get(f.MARGIN)]
    if len(with_margin) > 1 and all(entry.good[f.MARGIN] < 1 for entry in with_margin):
        findings.warn(with_margin[0], f.MARGIN, "all targets are below 1%. For ten percent, write 10 or 10%.")
    return tuple(aims)


def _entries(tables: Tables, goals: Sequence[AnyGoal], findings: Findings) -> dict[AnyGoal, Entry]:
    by_name = {id_key(row_name(goal)): goal for goal in goals}
    entries: dict[AnyGoal, Entry] = {}
    for entry in (entry for entry in findings.entries(tables, f.GOALS) if f.GOAL in entry.good):
        goal = by_name.get(id_key(entry.good[f.GOAL]))
        if goal is None:
            names = [*f.GOAL.choices, *suggested_columns(tables)]
            cure = f"Use {listing(names, 12, 'or')}, or the header of any numeric column of Offers or Suppliers."
            close = nearest(entry.good[f.GOAL], names)
            findings.error(
                entry, f.GOAL, "This is not a Goal that is known.", f"Did you mean “{close}”?" if close else cure
            )
        elif entries.setdefault(goal, entry) is not entry:
            findings.error(entry, f.GOAL, "This goal is listed twice.", "Keep one row.")
    return entries


def _refuse_changed_meaning(goal: Goal, entry: Entry, findings: Findings) -> None:
    for field, meaning in ((f.BETTER, "lower"), (f.COUNTS_AS, "average" if goal.is_average else "total")):
        if entry.good.get(field, meaning) != meaning:
            findings.error(
                entry, field, f"For {in_text(goal)}, {field.name} is always “{meaning}”.", "Clear this cell."
            )
