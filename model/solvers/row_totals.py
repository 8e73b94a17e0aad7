"""Where each linking row, switch and ladder stands, as a plan is changed one family at a time."""

from collections import Counter, defaultdict

from model.form import Decision, Form, Ladder, Picked, Role, Switch
from model.plan import Plan

_NOISE = 1e-12  # of a row's size


class RowTotals:
    def __init__(self, form: Form, plan: Plan) -> None:
        self._form, self._totals = form, [0.0] * len(form.rows)
        self._switches: dict[Role, list[Switch]] = defaultdict(list)
        for switch in form.switches:
            for role in switch.roles:
                self._switches[role].append(switch)
        self._ladders: dict[Role, list[Ladder]] = defaultdict(list)
        for ladder in form.ladders:
            for role in ladder.reach:
                self._ladders[role].append(ladder)
        self._holders: Counter[Switch] = Counter()  # how many picked roles keep each switch on
        self._sums = dict.fromkeys(form.ladders, (0.0, 0.0))  # reach and spend
        if form.rows or form.switches:
            self.move([], [pick for x in form.families for pick in x.all_picks(plan[x.family.name])])

    def allow(self, old: list[Picked], new: list[Picked], noise: float = _NOISE) -> bool:
        """A ladder's rows forbid no plan: they only limit what it may claim."""
        if not self._totals:
            return True
        low, high = self._form.row_limits
        for row, more in self._row_changes(old, new).items():
            total = self._totals[row] + more
            is_broken = (more > 0 and total > high[row] + noise) or (more < 0 and total < low[row] - noise)
            if is_broken and not isinstance(self._form.rows[row].source, Ladder):
                return False
        return True

    def extra_cost(self, old: list[Picked], new: list[Picked]) -> float:
        """Through the switches and ladders alone."""
        extra = sum(switch.cost * turned for switch, turned in self._turns(old, new))
        for ladder, sums in self._sums_after(old, new).items():
            extra += ladder.best(*self._sums[ladder])[0] - ladder.best(*sums)[0]
        return extra

    def decisions_taken(self) -> set[Decision]:
        """The yes-or-no decisions that are yes."""
        steps = (ladder.best(*sums)[1] for ladder, sums in self._sums.items())
        switched_on = (switch for switch, holders in self._holders.items() if holders > 0)
        return {*switched_on, *(step.reached for step in steps if step)}

    def move(self, old: list[Picked], new: list[Picked]) -> None:
        for row, more in self._row_changes(old, new).items():
            self._totals[row] += more
        self._holders.update(self._holder_changes(old, new))
        self._sums.update(self._sums_after(old, new))

    def _holder_changes(self, old: list[Picked], new: list[Picked]) -> Counter[Switch]:
        changes = Counter(switch for role, _ in new for switch in self._switches.get(role, ()))
        changes.subtract(switch for role, _ in old for switch in self._switches.get(role, ()))
        return changes

    def _turns(self, old: list[Picked], new: list[Picked]) -> list[tuple[Switch, float]]:
        """1 for a switch that comes on, and -1 for one that goes off."""
        changes = self._holder_changes(old, new).items()
        return [(x, (self._holders[x] + more > 0) - (self._holders[x] > 0)) for x, more in changes]

    def _sums_after(self, old: list[Picked], new: list[Picked]) -> dict[Ladder, tuple[float, float]]:
        sums: dict[Ladder, tuple[float, float]] = {}
        for role, share in _net(old, new):
            for ladder in self._ladders.get(role, ()):
                reach, spend = sums.get(ladder, self._sums[ladder])
                sums[ladder] = reach + share * ladder.reach[role], spend + share * ladder.spend[role]
        return sums

    def _row_changes(self, old: list[Picked], new: list[Picked]) -> dict[int, float]:
        moved: list[tuple[Role | Switch, float]] = [*_net(old, new), *self._turns(old, new)]
        changes: dict[int, float] = defaultdict(float)
        for key, amount in moved:
            for row, weight in self._form.uses.get(key, ()):
                changes[row] += weight * amount
        return changes


def _net(old: list[Picked], new: list[Picked]) -> list[tuple[Role, float]]:
    return [*((role, -share) for role, share in old), *new]
