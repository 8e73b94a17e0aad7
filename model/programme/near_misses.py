"""A solver takes a spend of 499,999.99 for one of 500,000, but a supplier does not."""

from dataclasses import replace

from model.problem import Discount, Problem, Tier
from model.rounding import HALF_A_CENT
from model.verify.accounts import Accounts

_HAIR = 2e-6  # relative; well beyond the solver's tolerances

NearMiss = tuple[Discount, Tier]


def near_misses(accounts: Accounts) -> set[NearMiss]:
    """The tiers that a plan misses by a hair, and that would be worth something."""
    return {
        (standing.discount, tier)
        for account in accounts.values()
        for standing in account.standings
        if (tier := standing.next_tier)
        and standing.reached >= tier.start * (1 - _HAIR)
        and standing.worth_of(tier) > standing.worth + HALF_A_CENT
    }


def with_later_starts(problem: Problem, missed: set[NearMiss]) -> Problem:
    """Each of those tiers starts a hair later, so that a solver either clears it or does without."""

    def moved(discount: Discount) -> Discount:
        tiers = (x._replace(start=x.start * (1 + _HAIR)) if (discount, x) in missed else x for x in discount.tiers)
        return replace(discount, tiers=tuple(tiers))

    discounts = tuple(map(moved, problem.portfolio.discounts))
    return replace(problem, portfolio=replace(problem.portfolio, discounts=discounts))
