"""Orders that go to a dearer bidder only so that a rule on a share of spend holds.

Such a rule can be met without moving any business: overpay the others, and the largest supplier's share shrinks.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from model.features.policy import policies
from model.findings import Padding
from model.inputs import rules
from model.plan import without_backups
from model.problem import Family, Measure, Problem, Rule
from model.result import Checked
from model.rounding import HALF_A_CENT
from model.summary.swaps import Swap, drawbacks, swap
from model.verify.check import breaches
from model.verify.lines import order_lines

_MOST_CHECKED = 30  # each needs a check of the whole plan


class _Share(NamedTuple):
    """One instance of a rule, and where the plan stands on it."""

    rule: Rule
    bids: frozenset[tuple[str, str]]
    theirs: float
    whole: float
    limits: tuple[float, float]


class _Saving(NamedTuple):
    family: Family
    moved: Swap
    rule: Rule


def padding(problem: Problem, best: Checked) -> Iterator[Padding]:
    """For each rule, the families where a bid that is cheaper and no worse would keep every other limit."""
    shares = _shares_by_family(problem, best)
    savings = [saving for name in shares for saving in _savings(problem, best, name, shares[name])]
    savings.sort(key=lambda saving: saving.moved.extra_cost)
    extra: dict[Rule, dict[str, float]] = defaultdict(dict)
    seen: set[str] = set()
    checked = 0
    for saving in savings:
        name = saving.family.name
        if name in seen or checked == _MOST_CHECKED:
            continue
        checked += 1
        if _keeps_the_other_limits(problem, best, saving):
            seen.add(name)
            extra[saving.rule][name] = -saving.moved.extra_cost
    return (Padding(rule, by_family) for rule, by_family in extra.items())


def _shares_by_family(problem: Problem, best: Checked) -> dict[str, list[_Share]]:
    found = defaultdict(list)
    for rule in (rule for rule in problem.rules if rule.measure is Measure.SPEND_SHARE):
        for scope in rules.scopes(rule, problem.portfolio):
            bids = frozenset(scope.offers)
            lines = [x for family in scope.families for x in order_lines(family, best.plan[family.name].orders)]
            theirs = math.fsum(x.goods for x in lines if (x.family.name, x.supplier) in bids)
            share = _Share(rule, bids, theirs, math.fsum(x.goods for x in lines), rules.limits(problem, rule, scope))
            for family in scope.families:
                found[family.name].append(share)
    return found


def _savings(problem: Problem, best: Checked, name: str, shares: list[_Share]) -> Iterator[_Saving]:
    family, policy, orders = problem.portfolio.family[name], policies(problem)[name], best.plan[name].orders
    goods = math.fsum(line.goods for line in order_lines(family, orders))
    for order in orders:
        for offer in (offer for offer in policy.offers if offer.supplier != order.supplier):
            moved = swap(problem, best, family, order, offer, extra=policy.may_buy_extra)
            if moved is None or moved.extra_cost > -HALF_A_CENT or drawbacks(problem, family, order, moved.taken):
                continue
            change = math.fsum(line.goods for line in order_lines(family, moved.award.orders)) - goods
            for share in shares:
                is_theirs = (name, order.supplier) in share.bids
                if is_theirs == ((name, offer.supplier) in share.bids) and _breaks(share, change, is_theirs=is_theirs):
                    yield _Saving(family, moved, share.rule)
                    break


def _breaks(share: _Share, change: float, *, is_theirs: bool) -> bool:
    low, high = share.limits
    theirs, whole = share.theirs + (change if is_theirs else 0.0), share.whole + change
    return whole > 0 and not low <= 100 * theirs / whole <= high


def _keeps_the_other_limits(problem: Problem, best: Checked, saving: _Saving) -> bool:
    """Nor may the cheaper bidder pass a share of its own."""
    plan = {**without_backups(best.plan), saving.family.name: saving.moved.award}
    broken = breaches(problem, plan, best.figures.carbon, orders_only=True)
    parties = (saving.moved.given_up.supplier, saving.moved.taken.supplier)
    return bool(broken) and all(x.rule == saving.rule and x.supplier not in parties for x in broken)
