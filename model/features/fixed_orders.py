"""Today's orders as facts, whatever they break, with only their backups left to choose."""

from collections.abc import Sequence
from dataclasses import replace

from model.features import backups
from model.features.context import Context
from model.features.orders import order_choices
from model.form import Choices, Role, are_compatible
from model.inputs.today import current_orders
from model.problem import Family


def todays_choices(family: Family, context: Context) -> Choices:
    """Where no backups keep every constraint beside these orders, any other bidder may stand by."""
    choices = order_choices(family, context)
    backups.fill_backup_levels(choices, context)  # as many as the plan has
    choices.orders = _todays_roles(family)
    choices.max_orders, choices.pieces = len(choices.orders), None
    taken = {role.supplier for role in choices.orders}
    others = sum(offer.supplier not in taken for offer in choices.offers)
    choices.backups = [[role for role in level if role.supplier not in taken] for level in choices.backups[:others]]

    lenient = replace(choices, orders=_todays_roles(family))
    lenient.backups = [[replace(role) for role in level] for level in choices.backups]
    backups.hold_one_role(lenient, context)

    for constraint in backups.CONSTRAINTS:
        if constraint is not backups.fill_backup_levels:
            constraint(choices, context)
    beside_orders = [[x for x in level if are_compatible([x, *choices.orders])] for level in choices.backups]
    return choices if _can_fill(beside_orders) else lenient


def _todays_roles(family: Family) -> list[Role]:
    roles = []
    for supplier, quantity_t, price_break in current_orders(family):
        offer, share = family.offer(supplier), min(1.0, quantity_t / family.demand_t)
        assert offer
        terms = offer.breaks[price_break]
        roles.append(
            Role(supplier, terms, family.demand_t, family.demand_t, terms.order_cost, price_break, share, share)
        )
    return roles


def _can_fill(levels: Sequence[Sequence[Role]]) -> bool:
    """Can every level have a supplier of its own? Bipartite matching by augmenting paths."""
    level_of: dict[str, int] = {}

    def fill(level: int, seen: set[str]) -> bool:
        for supplier in (role.supplier for role in levels[level]):
            if supplier not in seen:
                seen.add(supplier)
                if supplier not in level_of or fill(level_of[supplier], seen):
                    level_of[supplier] = level
                    return True
        return False

    return all(fill(level, set()) for level in range(len(levels)))
