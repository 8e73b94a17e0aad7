"""What it costs to deal with a supplier at all."""

from collections.abc import Sequence

from model.features.context import Context
from model.form import Choices, roles_by_supplier


def add_supplier_fixed_costs(families: Sequence[Choices], context: Context) -> None:
    """each supplier with any order costs its fixed cost, once"""
    orders = roles_by_supplier(role for choices in families for role in choices.orders)
    for name, roles in sorted(orders.items()):
        if fixed_cost := context.suppliers[name].fixed_cost:
            context.switch_for(roles).cost += fixed_cost
