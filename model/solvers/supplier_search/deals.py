"""The decisions about suppliers, as one choice for each bundle.

A *bundle* is the orders that share a switch or a ladder, which as a rule are all of one supplier's. A *deal* settles
all of a bundle's decisions: which of its switches are on, and which step of each ladder applies.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from model.form import Decision, Form, Ladder, Role, Step, Switch, roles_by_supplier


class Deal(NamedTuple):
    on: tuple[Switch, ...]
    steps: tuple[tuple[Ladder, Step], ...]
    roles: list[Role]  # the orders that it allows, and their surpluses

    @property
    def decisions(self) -> set[Decision]:
        """Those that are yes."""
        return {*self.on, *(step.reached for _, step in self.steps)}

    @property
    def cost(self) -> float:
        """What does not depend on its orders."""
        gains = (step.gain - step.per_excess * step.start for _, step in self.steps)
        return sum(switch.cost for switch in self.on) - sum(gains)

    def rebates(self) -> dict[Role, float]:
        """What its steps take off each role's cost, at a share of 1."""
        found: dict[Role, float] = defaultdict(float)
        for ladder, step in self.steps:
            for role, reach in ladder.reach.items():
                found[role] += step.per_excess * reach + step.per_spend * ladder.spend[role]
        return found


class Bundle(NamedTuple):
    roles: list[Role]
    switches: list[Switch]
    ladders: list[Ladder]

    @property
    def decisions(self) -> set[Decision]:
        return {*self.switches, *(step.reached for ladder in self.ladders for step in ladder.steps)}

    @property
    def deal_count(self) -> int:
        return 2 ** len(self.switches) * math.prod(1 + len(ladder.steps) for ladder in self.ladders)

    def deals(self, surplus_of: dict[Role, Role]) -> Iterator[Deal]:
        """First the one with every switch off and no step."""
        step_choices = [[None, *((ladder, step) for step in ladder.steps)] for ladder in self.ladders]
        for settings in itertools.product((False, True), repeat=len(self.switches)):
            on = tuple(itertools.compress(self.switches, settings))
            barred = {role for switch in self.switches if switch not in on for role in switch.roles}
            barred.update([surplus_of[role] for role in barred if role in surplus_of])
            roles = [role for role in self.roles if role not in barred]
            if any(barred.issuperset(switch.roles) for switch in on):
                continue
            for chosen in itertools.product(*step_choices):
                steps = tuple(filter(None, chosen))
                if roles or not any(step.start for _, step in steps):
                    yield Deal(on, steps, roles)


def bundles_of(form: Form) -> list[Bundle]:
    """By supplier. Its orders that no decision bears on are a bundle too, with one deal."""
    roles_of = roles_by_supplier(role for choices in form.families for role in choices.orders)
    tied: dict[str, list[Bundle]] = defaultdict(list)
    for switch in form.switches:
        _tie(tied, Bundle(list(switch.roles), [switch], []))
    for ladder in form.ladders:
        _tie(tied, Bundle([role for role in ladder.reach if not role.is_surplus], [], [ladder]))

    surplus_of = surpluses(form)
    bundles = []
    for supplier, roles in sorted(roles_of.items()):
        taken = {role for bundle in tied[supplier] for role in bundle.roles}
        for bundle in (*tied[supplier], Bundle([role for role in roles if role not in taken], [], [])):
            if bundle.roles:
                own_surpluses = [surplus_of[role] for role in bundle.roles if role in surplus_of]
                bundles.append(bundle._replace(roles=bundle.roles + own_surpluses))
    return bundles


def surpluses(form: Form) -> dict[Role, Role]:
    return {order: surplus for choices in form.families for order, surplus in choices.surpluses.items()}


def _tie(tied: dict[str, list[Bundle]], new: Bundle) -> None:
    """It joins the supplier's other bundles with which it shares an order."""
    supplier, apart = new.roles[0].supplier, []
    for old in tied[supplier]:
        if set(old.roles).isdisjoint(new.roles):
            apart.append(old)
        else:
            roles = list(dict.fromkeys(old.roles + new.roles))
            new = Bundle(roles, old.switches + new.switches, old.ladders + new.ladders)
    tied[supplier] = [*apart, new]
