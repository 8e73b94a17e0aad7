"""The backups that are chosen together with the orders. Any others are ranked afterwards, in `programme/backups.py`."""

from model.features.context import Context, FamilyConstraint
from model.features.orders import fewest_orders
from model.form import Choices, Role, roles_by_supplier
from model.inputs.backup_terms import backup_terms, backup_weight_t
from model.rounding import SLACK, round_down


def backups_required(choices: Choices, context: Context) -> int:
    """As many as are asked for and can be spared, where backups are required; and one where a rule names it."""
    named = int(choices.family.name in context.first_backups)
    if not context.sourcing.requires_backups:
        return named
    fewest = fewest_orders(choices.orders)
    spare = len(choices.offers) - fewest if fewest else 0
    return max(named, min(context.sourcing.backups_for(choices.family), spare))


def fill_backup_levels(choices: Choices, context: Context) -> None:
    """one backup at each level"""
    sourcing = context.sourcing
    weight_t = backup_weight_t(choices.family, sourcing)
    for rank in range(1, backups_required(choices, context) + 1):
        level = []
        for offer in choices.offers:
            terms = backup_terms(offer, rank, sourcing)
            fixed_cost = terms.fixed_cost if sourcing.weighs_backups else 0.0
            level.append(Role(offer.supplier, terms, weight_t, weight_t, fixed_cost, low=1.0))
        choices.backups.append(level)


def hold_one_role(choices: Choices, context: Context) -> None:
    """each supplier: at most one order or backup level, and so at most one price break, with or without backups"""
    for roles in roles_by_supplier(choices.roles).values():
        choices.allow_at_most_one(roles)


def name_the_first_backup(choices: Choices, context: Context) -> None:
    for named in context.first_backups.get(choices.family.name, ()):
        if choices.backups:
            choices.backups[0] = [role for role in choices.backups[0] if role.supplier in named]


def require_backup_cover(choices: Choices, context: Context) -> None:
    """each backup: min(capacity, total capacity), in whole lots, >= Backup cover * demand"""

    def covers(role: Role) -> bool:
        capacity_t = min(role.terms.capacity_t, context.suppliers[role.supplier].total_capacity_t)
        cover = round_down(capacity_t, role.terms.multiple_t or None) / choices.family.demand_t
        return cover >= context.sourcing.backup_cover - SLACK

    if context.sourcing.backup_cover:
        choices.backups = [list(filter(covers, level)) for level in choices.backups]


def keep_backups_abroad(choices: Choices, context: Context) -> None:
    """each order and level: the order, or a backup from its country, but not both"""
    if not context.sourcing.backup_abroad:
        return
    for order in choices.orders:
        home = context.suppliers[order.supplier].country
        for level in choices.backups:
            neighbours = [role for role in level if context.suppliers[role.supplier].country == home]
            choices.allow_at_most_one([order, *neighbours])


CONSTRAINTS: tuple[FamilyConstraint, ...] = (
    fill_backup_levels,
    hold_one_role,
    name_the_first_backup,
    require_backup_cover,
    keep_backups_abroad,
)
