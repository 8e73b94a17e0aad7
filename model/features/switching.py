"""What it costs to move a family to another supplier."""

from model.features.context import Context
from model.form import Choices


def add_switching_cost(choices: Choices, context: Context) -> None:
    """each order with a supplier that does not supply the family today costs the switching cost, once"""
    incumbents = dict(choices.family.current)
    for role in choices.orders:
        if role.supplier not in incumbents:
            role.fixed_cost += choices.family.switching_cost
