"""Duty."""

from model.features.context import Context
from model.form import Choices


def add_duty(choices: Choices, context: Context) -> None:
    """each tonne costs price * duty more"""
    for role in choices.roles:
        role.charge_per_t += role.terms.price * role.terms.duty
