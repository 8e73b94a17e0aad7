"""Rules on a share of spend."""

import math
from collections.abc import Iterator, Sequence

from model.features.context import Context
from model.form import Choices, Row, Weights
from model.inputs import rules
from model.problem import Bound, Measure, Rule


def limit_spend_shares(families: Sequence[Choices], context: Context) -> Iterator[Row]:
    """100 * the suppliers' spend - the rule's percentage * all spend on the scope's families, against 0"""
    by_name = {choices.family.name: choices for choices in families}
    for rule in sorted((rule for rule in context.problem.rules if rule.measure is Measure.SPEND_SHARE), key=repr):
        for scope in rules.scopes(rule, context.problem.portfolio):
            yield _row(rule, set(scope.offers), [by_name[family.name] for family in scope.families])


def _row(rule: Rule, bids: set[tuple[str, str]], families: list[Choices]) -> Row:
    weights: Weights = {}
    for choices in families:
        for role in choices.orders:
            is_theirs = (choices.family.name, role.supplier) in bids
            weights[role] = (100 * is_theirs - rule.value) * role.bought_t * role.terms.price
    least_spend = sum(min((x.needed_t * x.terms.price for x in choices.orders), default=0.0) for choices in families)
    low = -math.inf if rule.bound is Bound.AT_MOST else 0.0
    high = math.inf if rule.bound is Bound.AT_LEAST else 0.0
    return Row(rule, weights, low, high, scale=rule.value * least_spend)
