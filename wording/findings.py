"""A solve's findings, as warnings."""

from collections.abc import Iterator
from typing import assert_never

from model import findings as found
from model.problem import Goal, Problem
from model.result import Result
from wording.breaches import breaches_in_words
from wording.goals import in_text, with_unit
from wording.phrases import counted, listing, number, quantity
from wording.plans import charges_in_words

_MOST_BREACHES_LISTED = 10


def finding_in_words(problem: Problem, finding: found.Finding) -> Iterator[str]:
    match finding:
        case found.Unproven(gap, was_stopped):
            proof = f"each step is only proven within {number(100 * gap, 2)}% of the best"
            yield (
                f"This is the best plan found {_cut_short(problem, was_stopped)}. It keeps every constraint, "
                f"but {proof if gap < 1 else 'it may be far from the best'}."
            )
        case found.NoPlanInTime(was_stopped):
            yield f"No plan was found {_cut_short(problem, was_stopped)}."
        case found.Surplus(extra_t):
            families = problem.portfolio.family
            extras = (f"{quantity(tonnes, families[name].unit)} of {name}" for name, tonnes in extra_t.items())
            bids = (terms for name in extra_t for offer in families[name].offers for terms in offer.breaks)
            why = "To fill order multiples or reach" if any(terms.multiple_t for terms in bids) else "To reach"
            yield f"{why} minimum orders, the plan buys more than you need: an extra {listing(extras)}."
        case found.Padding():
            yield _padding(problem, finding)
        case found.FewerBackups(names, backups, asked, has_other_bids):
            get = "gets" if len(names) == 1 else "get"
            few = f"Too few suppliers for {counted(asked, 'backup')}: {listing(names, 10)} {get} {backups or 'none'}."
            why = " There are other bids, but a minimum order, a capacity or a rule of yours keeps them out."
            yield few + why if has_other_bids else few
        case found.CarbonIgnored():
            yield "There are no emissions data, so the carbon price and cap are not applied."
        case found.TargetOutOfReach(goal, target, ideal):
            wanted, best = (with_unit(goal, value, problem.currency) for value in (target, ideal))
            side = "below" if target < ideal else "above"
            yield f"The fixed target for {in_text(goal)}, {wanted}, is {side} the best possible, {best}."
        case found.TodayFailed(was_stopped, error):
            why = f". {error}" if error else f" {_cut_short(problem, was_stopped)}."
            yield f"Today's practice could not be worked out{why}"
        case found.TodayAtLowestBid(names):
            yield f"No current supplier or price for {listing(names)}: today's figures use the lowest bid there."
        case found.TodayAtPriceAlone():
            yield from _at_price_alone(problem, finding)
        case found.TodayBreaks(breaches):
            sentences = breaches_in_words(problem, breaches)
            yield from (f"Current practice: {sentence}" for sentence in sentences[:_MOST_BREACHES_LISTED])
            if len(sentences) > _MOST_BREACHES_LISTED:
                yield f"Current practice breaks {len(sentences) - _MOST_BREACHES_LISTED:,} more limits."
        case found.Conflict():
            if finding.also_uncovered:
                others = listing(finding.also_uncovered, 10)
                yield f"The demand of {others} cannot be covered by the number of suppliers allowed either."
            if not finding.is_smallest:
                yield "Time ran out while shortening this list, so some of its items may play no part."
        case _:
            assert_never(finding)


def unproven_warning(result: Result) -> str:
    """Empty for a plan that is proven."""
    is_unproven = bool(result.findings) and isinstance(result.findings[-1], found.Unproven)
    return result.warnings[-1] if is_unproven else ""


def warnings_by_weight(result: Result, *on_data: str) -> list[str]:
    """First that the plan is not proven, or overpays; then the warnings on the data; then the plan's others."""
    padded = sum(isinstance(finding, found.Padding) for finding in result.findings)  # these come first
    warnings = [*result.warnings[:padded], *on_data, *result.warnings[padded:]]
    return [warnings[-1], *warnings[:-1]] if unproven_warning(result) else warnings


def padding_warnings(problem: Problem, result: Result) -> list[str]:
    return [_padding(problem, finding) for finding in result.findings if isinstance(finding, found.Padding)]


def _cut_short(problem: Problem, was_stopped: bool) -> str:
    if was_stopped:
        return "before the solve was stopped"
    return f"within the time limit of {number(problem.time_limit_s)} s"


def _padding(problem: Problem, finding: found.Padding) -> str:
    extra = with_unit(Goal.COST, sum(finding.extra_cost.values()), problem.currency)
    return (
        f"The rule “{finding.rule.name}” is partly met by overpaying, by at least {extra}: dearer bidders get "
        f"{listing(finding.extra_cost, 3)} only because a higher bill changes the percentages. "
        f"To avoid that, limit Share in place of Share of spend, or allow more suppliers per {problem.noun.one}."
    )


def _at_price_alone(problem: Problem, finding: found.TodayAtPriceAlone) -> Iterator[str]:
    measured, remarks = problem.portfolio.measured, []
    if finding.has_charges:
        remarks.append(f"the Current price is taken to include {charges_in_words(problem.portfolio)}")
    if Goal.EMISSIONS in measured and problem.carbon.scheme.has_price:
        remarks.append("today's carbon cost is that of the cleanest bid")
    if len(measured) > 1 and finding.only_cost_is_known:
        remarks.append("only cost is compared with today")
    elif len(measured) > 1:
        remarks.append("other bids stand in for the other goals")
    if remarks:
        yield f"There is no bid from a current supplier for {listing(finding.families)}, so {listing(remarks)}."
