"""What the constraints come to for each family, for code that needs no whole form."""

from functools import lru_cache
from typing import NamedTuple

from model.features.backups import backups_required
from model.features.context import Context
from model.features.orders import fewest_orders, may_buy_extra, order_choices
from model.problem import Offer, Portfolio, Problem, Rule, Sourcing


class Policy(NamedTuple):
    offers: list[Offer]  # those not excluded, by supplier
    backups: int  # the levels that a plan must fill
    may_buy_extra: bool
    can_be_covered: bool  # by as many suppliers as it may have


def policies(problem: Problem) -> dict[str, Policy]:
    return _policies(problem.portfolio, problem.sourcing, problem.rules)


@lru_cache(maxsize=8)
def _policies(portfolio: Portfolio, sourcing: Sourcing, rules: tuple[Rule, ...]) -> dict[str, Policy]:
    context, found = Context(Problem(portfolio, sourcing, rules)), {}
    for family in portfolio.families:
        choices = order_choices(family, context)
        fewest = fewest_orders(choices.orders)
        found[family.name] = Policy(
            choices.offers,
            backups_required(choices, context),
            may_buy_extra(choices, context),
            can_be_covered=fewest is not None and fewest <= choices.max_orders,
        )
    return found
