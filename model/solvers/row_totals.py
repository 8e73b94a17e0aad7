"""Where each linking row stands, as a plan is changed one family at a time."""

from collections import Counter, defaultdict

from model.form import Form, Picked, Role, Switch
from model.plan import Plan

_NOISE = 1e-12  # of a row's size


class RowTotals:
    def __init__(self, form: Form, plan: Plan) -> None:
        self._form, self._totals = form, [0.0] * len(form.rows)
        self._switches: dict[Role, list[Switch]] = defaultdict(list)
        for switch in form.switches:
            for role in switch.roles:
                self._switches[role].append(switch)
        self._holders: Counter[Switch] = Counter()  # how many picked roles keep each switch on
        if form.rows:
            self.move([], [pick for choices in form.families for pick in choices.picks(plan[choices.family.name])])

    def allow(self, old: list[Picked], new: list[Picked]) -> bool:
        low, high = self._form.row_limits
        for row, more in self._row_changes(old, new).items():
            total = self._totals[row] + more
            if (more > 0 and total > high[row] + _NOISE) or (more < 0 and total < low[row] - _NOISE):
                return False
        return True

    def move(self, old: list[Picked], new: list[Picked]) -> None:
        for row, more in self._row_changes(old, new).items():
            self._totals[row] += more
        self._holders.update(self._holder_changes(old, new))

    def _holder_changes(self, old: list[Picked], new: list[Picked]) -> Counter[Switch]:
        changes = Counter(switch for role, _ in new for switch in self._switches.get(role, ()))
        changes.subtract(switch for role, _ in old for switch in self._switches.get(role, ()))
        return changes

    def _row_changes(self, old: list[Picked], new: list[Picked]) -> dict[int, float]:
        moved: list[tuple[Role | Switch, float]] = [*((role, -share) for role, share in old), *new]
        for switch, more in self._holder_changes(old, new).items():
            was_on, is_on = self._holders[switch] > 0, self._holders[switch] + more > 0
            moved.append((switch, is_on - was_on))
        changes: dict[int, float] = defaultdict(float)
        for key, amount in moved:
            for row, weight in self._form.uses.get(key, ()):
                changes[row] += weight * amount
        return changes
