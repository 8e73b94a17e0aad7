"""Discounts and suppliers' fixed costs, in words."""

from collections.abc import Iterator

from model.problem import Discount, Goal, Measure, Problem, Tier
from model.rounding import HALF_A_CENT
from model.verify.accounts import Accounts, Standing
from wording.goals import with_unit
from wording.phrases import listing, number, singular
from wording.rules import families_in_words


def money(problem: Problem, amount: float) -> str:
    return f"{problem.currency} {amount:z,.2f}".removesuffix(".00")


def in_measure(problem: Problem, discount: Discount, value: float) -> str:
    """Such as "USD 500,000", "1,200 pieces" or "60%"."""
    if discount.measure is Measure.SPEND:
        return money(problem, value)
    figure, unit = number(value, 6 if discount.measure is Measure.QUANTITY else 3), discount.unit or "t"
    return (
        f"{figure}%" if discount.measure is Measure.SHARE else f"{figure} {singular(unit) if figure == '1' else unit}"
    )


def what_counts(problem: Problem, discount: Discount) -> str:
    return families_in_words(discount.families, problem) or f"all {problem.noun.many}"


def taken_off(problem: Problem, tier: Tier) -> str:
    """Such as "4% off"."""
    rate = f"{number(100 * tier.rate, 6)}% off{' the excess' if tier.on_excess else ''}"
    if not tier.amount:
        return rate
    return f"{money(problem, tier.amount)} off" + (f" plus {rate}" if tier.rate else "")


def tier_in_words(problem: Problem, discount: Discount, tier: Tier) -> str:
    """Such as "4% off from USD 500,000"."""
    if (discount.measure, tier.start) == (Measure.SHARE, 100):
        return f"{taken_off(problem, tier)} for the whole package"
    if not tier.start:
        return f"{taken_off(problem, tier)} any order"
    start = in_measure(problem, discount, tier.start)
    if discount.measure is Measure.SHARE:
        start = f"a share of {start}"
    return f"{taken_off(problem, tier)} from {start}"


def offer_in_words(problem: Problem, discount: Discount) -> str:
    """Of its first tier, as a whole sentence without the full stop."""
    tier, what = discount.tiers[0], what_counts(problem, discount)
    gives, start = f"{discount.supplier} gives {taken_off(problem, tier)}", in_measure(problem, discount, tier.start)
    if not tier.start:
        return f"{gives} any order for {what}"
    if discount.measure is Measure.SHARE:
        whole = f"all of {what}" if discount.families.names else what
        return f"{gives} if it wins {whole if tier.start == 100 else f'at least {start} of {what}'}"
    if discount.measure is Measure.SPEND:
        return f"{gives} once you spend {start} with it on {what}"
    return f"{gives} once you buy {start} of {what} from it"


def next_step(problem: Problem, standing: Standing) -> str:
    """Such as "USD 400 more for 5% off"."""
    if (tier := standing.next_tier) is None:
        return ""
    return (
        f"{in_measure(problem, standing.discount, tier.start - standing.reached)} more for {taken_off(problem, tier)}"
    )


def changes_in_accounts(problem: Problem, before: Accounts, after: Accounts) -> Iterator[str]:
    """What a change of orders would do to discounts and fixed costs."""
    for name, new in after.items():
        old = before[name]
        for was, now in zip(old.standings, new.standings, strict=True):
            if abs(now.worth - was.worth) > HALF_A_CENT:
                yield _change_in_standing(problem, was, now)
        if new.fixed > old.fixed:
            yield f"{name} has no order now, and taking it on costs {money(problem, new.fixed)}."


def _change_in_standing(problem: Problem, was: Standing, now: Standing) -> str:
    discount, change = was.discount, with_unit(Goal.COST, abs(now.worth - was.worth), problem.currency)
    name, old, new = discount.supplier, was.tier, now.tier
    if old and old == new:
        more = "more" if now.worth > was.worth else "less"
        return f"The discount of {name}, {tier_in_words(problem, discount, old)}, would be worth {change} {more}."
    if new and now.worth > was.worth:
        return f"{name} would reach {tier_in_words(problem, discount, new)}, which gains {change}."
    assert old
    left = f", and drop to {taken_off(problem, new)}" if new and now.worth else ""
    return f"You would lose the discount of {name}, {tier_in_words(problem, discount, old)}{left}: that costs {change}."


def earned(problem: Problem, accounts: Accounts) -> str:
    """One sentence on the discounts that a plan earns, if it earns any."""
    worth = {name: account.discount for name, account in accounts.items() if account.discount > HALF_A_CENT}
    names = sorted(worth, key=lambda name: -worth[name])
    return (
        f"That is after {money(problem, sum(worth.values()))} of discounts from {listing(names, 3)}." if worth else ""
    )
