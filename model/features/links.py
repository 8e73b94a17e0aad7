"""The limits that can reach across families: total capacities, and rules with a bound."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from model.features.context import Context, LinkingConstraint
from model.features.spend_shares import limit_spend_shares
from model.form import Choices, Role, Row, Weights, roles_by_supplier
from model.inputs import rules
from model.inputs.weighting import percent_per_tonne
from model.problem import Measure, Rule


def stay_within_total_capacity(families: Sequence[Choices], context: Context) -> Iterator[Row]:
    """each supplier: sum of tonnes ordered <= total capacity"""
    tonnes: dict[str, Weights] = defaultdict(dict)
    for choices in families:
        for role in choices.orders:
            if context.suppliers[role.supplier].total_capacity_t < math.inf:
                tonnes[role.supplier][role] = role.bought_t
    for name, weights in sorted(tonnes.items()):
        yield Row(context.suppliers[name], weights, -math.inf, context.suppliers[name].total_capacity_t)


def limit_shares(families: Sequence[Choices], context: Context) -> Iterator[Row]:
    """low <= percent of the scope's demand that is met <= high; a surplus is no share"""
    for rule, scope, orders in _instances(Measure.SHARE, families, context):
        percent = percent_per_tonne(context.problem, scope.families)
        yield Row(
            rule,
            {role: role.needed_t * percent[family] for role, family in orders.items()},
            *rules.limits(context.problem, rule, scope),
        )


def limit_quantities(families: Sequence[Choices], context: Context) -> Iterator[Row]:
    """low <= sum of tonnes bought <= high"""
    for rule, scope, orders in _instances(Measure.QUANTITY, families, context):
        yield Row(rule, {role: role.bought_t for role in orders}, *rules.limits(context.problem, rule, scope))


def limit_spend(families: Sequence[Choices], context: Context) -> Iterator[Row]:
    """low <= sum of price * tonnes bought <= high"""
    for rule, scope, orders in _instances(Measure.SPEND, families, context):
        yield Row(
            rule,
            {role: role.bought_t * role.terms.price for role in orders},
            *rules.limits(context.problem, rule, scope),
        )


def count_suppliers(families: Sequence[Choices], context: Context) -> Iterator[Row]:
    """low <= number of suppliers with any order <= high"""
    for rule, scope, orders in _instances(Measure.COUNT, families, context):
        yield Row(
            rule,
            {context.switch_for(roles): 1.0 for roles in roles_by_supplier(orders).values()},
            *rules.limits(context.problem, rule, scope),
        )


CONSTRAINTS: tuple[LinkingConstraint, ...] = (
    stay_within_total_capacity,
    limit_shares,
    limit_quantities,
    limit_spend,
    limit_spend_shares,
    count_suppliers,
)


def _instances(
    measure: Measure, families: Sequence[Choices], context: Context
) -> Iterator[tuple[Rule, rules.Scope, dict[Role, str]]]:
    """Each scope of each rule of this measure, with the orders in it and their families."""
    by_name = {choices.family.name: choices for choices in families}
    for rule in sorted((rule for rule in context.problem.rules if rule.measure is measure), key=repr):
        for scope in rules.scopes(rule, context.problem.portfolio):
            orders: dict[Role, str] = {}
            for family, supplier in scope.offers:
                roles = by_name[family].shared if measure is Measure.SHARE else by_name[family].orders
                orders.update((role, family) for role in roles if role.supplier == supplier)
            yield rule, scope, orders
