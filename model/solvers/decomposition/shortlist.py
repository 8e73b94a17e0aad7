"""The choice among a few patterns for each family, as a small integer programme.

A pattern's first candidate is its *lead*, with a yes-or-no column `y`. Each of its other corners has a fraction `z`,
which moves the shares that far from the lead towards it:

    each family:   sum of y = 1
    each pattern:  sum of its z <= y
    the sums:      s = sum of a[lead] * y + sum of (a[corner] - a[lead]) * z
    whole pieces:  sum of (the corner's pieces - the lead's) * z = n, a whole number, for each order but one

An award in hand that is not among the candidates gets a `y` of its own, so that HiGHS can start from the plan in hand.
"""

import math
from collections import defaultdict

import numpy as np

from model.form import COST, Floats, Form, Ints
from model.plan import Plan
from model.solvers.decomposition.candidates import Candidates
from model.solvers.matrix import Entries, Matrix


class Shortlist:
    def __init__(self, candidates: Candidates, listed: Ints, in_hand: Plan | None) -> None:
        """`listed` are whole patterns' candidates, in order. They are the first columns."""
        form = candidates.form
        self._candidates, self._listed, self._in_hand = candidates, listed, in_hand
        is_lead = np.diff(candidates.pattern[listed], prepend=-1) != 0
        self._lead = np.flatnonzero(is_lead)[np.cumsum(is_lead) - 1]  # by column: the column of its pattern's lead
        self._others = np.flatnonzero(~is_lead)
        self._family = candidates.family[listed]  # by column
        self._amounts = np.vstack([candidates.sums[listed].T, candidates.uses(listed)])  # (goals, rows) x columns
        self.start = None if in_hand is None else self._add_start(in_hand)
        self._amounts[:, self._others] -= self._amounts[:, self._lead[self._others]]
        self.sums = self._amounts[: len(form.goals)]
        self.matrix = self._state(form)
        self._keep_whole(form)

    def _add_start(self, plan: Plan) -> Floats:
        """The columns' values for this plan, once it has those that it lacked."""
        held = _amounts_by_family(self._candidates.form, plan)
        is_held = np.isclose(self._amounts, held[:, self._family], rtol=1e-10, atol=0).all(axis=0)
        matches = np.flatnonzero(is_held)
        matched, first_match = np.unique(self._family[matches], return_index=True)
        unmatched = np.setdiff1d(np.arange(held.shape[1]), matched)
        self._amounts = np.hstack([self._amounts, held[:, unmatched]])
        self._family = np.append(self._family, unmatched)
        start = np.append(np.zeros(len(self._listed)), np.ones(len(unmatched)))
        start[matches[first_match]] = 1
        start[self._lead[matches[first_match]]] = 1
        return start

    def _state(self, form: Form) -> Matrix:
        """Rows: the families, the linking rows, the patterns that have several corners."""
        families, others = len(form.families), self._others
        is_yes_or_no = np.ones(len(self._family), bool)
        is_yes_or_no[others] = False
        uses = self._amounts[len(form.goals) :]
        rows, columns = np.nonzero(uses)
        mixed_leads, pattern_row = np.unique(self._lead[others], return_inverse=True)
        first_pattern_row = families + len(form.rows)
        entries: list[Entries] = [
            (self._family[is_yes_or_no], np.flatnonzero(is_yes_or_no), np.ones(is_yes_or_no.sum())),
            (families + rows, columns, uses[rows, columns]),
            (first_pattern_row + pattern_row, others, np.ones(len(others))),
            (first_pattern_row + np.arange(len(mixed_leads)), mixed_leads, -np.ones(len(mixed_leads))),
        ]
        low, high = form.row_limits
        row_low = np.concatenate([np.ones(families), low, np.full(len(mixed_leads), -math.inf)])
        row_high = np.concatenate([np.ones(families), high, np.zeros(len(mixed_leads))])
        return Matrix.of_columns(row_low, row_high, entries, is_yes_or_no)

    def _keep_whole(self, form: Form) -> None:
        """Corners are whole numbers of pieces already. This adds a column `n` and a row where they are mixed."""
        candidates, listed = self._candidates, self._listed
        moves: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)  # by lead and order: pieces, by column
        for column in self._others.tolist():
            if pieces := form.families[self._family[column]].counted_pieces:
                lead = int(self._lead[column])
                moved = np.rint(pieces * (candidates.shares(listed[column]) - candidates.shares(listed[lead])))
                for order in np.flatnonzero(moved).tolist():
                    moves[lead, order][column] = moved[order]
        # The pieces add up, so the last order of each pattern is whole once the others are.
        last_order = dict(sorted(moves))
        sums = [by_column for (lead, order), by_column in moves.items() if order != last_order[lead]]
        if sums:
            self.matrix = self.matrix.with_whole_sums(sums)
            self.sums = np.hstack([self.sums, np.zeros((len(form.goals), len(sums)))])
            if (start := self.start) is not None:
                self.start = np.append(start, [sum(start[x] * count for x, count in row.items()) for row in sums])

    def plan(self, x: Floats) -> Plan:
        candidates, listed = self._candidates, self._listed
        in_use = (x[: len(listed)] > 1e-9) & (x[self._lead] > 0.5)
        mixes: dict[int, dict[int, float]] = {}  # by lead: each candidate's weight
        for column in np.flatnonzero(in_use).tolist():
            lead, candidate = int(listed[self._lead[column]]), int(listed[column])
            mix = mixes.setdefault(lead, {lead: 1.0})
            if candidate != lead:
                mix[candidate] = float(x[column])
                mix[lead] -= mix[candidate]
        plan = dict(self._in_hand or {})
        for lead, mix in mixes.items():
            plan[candidates.form.families[candidates.family[lead]].family.name] = candidates.award(mix)
        return plan


def _amounts_by_family(form: Form, plan: Plan) -> Floats:
    """What each family's award adds to the goals and then to the linking rows."""
    amounts = np.zeros((len(form.families), len(form.goals) + len(form.rows)))
    families, roles, shares = [], [], []
    for family, choices in enumerate(form.families):
        for role, share in choices.all_picks(plan[choices.family.name]):
            families.append(family)
            roles.append(role.index)
            shares.append(share)
            for row, weight in form.uses.get(role, ()):
                amounts[family, len(form.goals) + row] += share * weight
    sums = form.sums[roles] * np.array(shares)[:, np.newaxis]
    sums[:, COST] += form.fixed_costs[roles]
    np.add.at(amounts[:, : len(form.goals)], families, sums)
    return amounts.T
