"""What an order multiple means for the size of an order."""

from model.problem import BuyExtra, Family, Sourcing, Terms


def step_t(sourcing: Sourcing, family: Family, terms: Terms) -> float | None:
    """An order on these terms is a whole number of these. None where it may be of any size."""
    return terms.multiple_t or sourcing.piece_t(family)


def rounds_up(sourcing: Sourcing) -> bool:
    """May the last lot pass the demand?"""
    return sourcing.buy_extra is not BuyExtra.NEVER


def surplus_rank(supplier: str, terms: Terms) -> tuple[float, str]:
    """Where a family's orders pass its demand, the surplus is part of the order with the smallest lots."""
    return terms.multiple_t, supplier
