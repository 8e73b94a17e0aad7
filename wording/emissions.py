"""What a plan's emissions rest on."""

import math
from collections.abc import Iterator

from model.problem import Family, Goal, Problem, Terms
from model.result import Checked
from model.verify.lines import lines
from wording.discounts import money
from wording.phrases import listing, number


def spend_by_family(problem: Problem, best: Checked) -> dict[str, float]:
    """The largest first."""
    spend = dict.fromkeys(problem.portfolio.family, 0.0)
    for line in lines(problem, best.plan):
        spend[line.family.name] += 0.0 if line.rank else line.cost
    return dict(sorted(spend.items(), key=lambda item: -item[1]))


def emissions_basis(problem: Problem, best: Checked) -> str:
    """Empty where they are whole, and they and their cost are from the buyer's own figures."""
    portfolio = problem.portfolio
    if Goal.EMISSIONS not in portfolio.measured:
        return ""
    sentences = []
    if not any(terms.production_kg_per_t for terms in _bids(*portfolio.families)):
        sentences.append("Emissions are for transport only, since no production figures are given.")
    if portfolio.has_estimated_routes:
        sentences.append("Routes are estimated from the suppliers' places.")
    left_out = [family for family in portfolio.families if not _is_shipped(family, portfolio.has_estimated_routes)]
    if (left_out or portfolio.has_estimated_routes) and _has_route(*portfolio.families):
        sentences.append(_coverage(problem, best, left_out))
    if any(family.unit.name.lower() in ("ton", "tons") for family in portfolio.families):
        sentences.append("A ton counts as 1,000 kg. For US tons, change the Unit to “short tons” on the Data page.")
    if problem.carbon.scheme.has_cap and problem.carbon.cap_t is None:
        sentences.append(_assumed_cap(problem, best))
    return " ".join(sentences)


def _assumed_cap(problem: Problem, best: Checked) -> str:
    cap, paid = f"{number(best.figures.carbon.cap_t or 0.0, 4)} t CO2e", best.figures.paid.carbon
    if not problem.carbon.scheme.has_price:
        return f"Every plan here, the cheapest too, keeps within an assumed cap of {cap}: type your own cap."
    effect = f"What you pay is net of {money(problem, -paid)} from selling allowances under"
    return f"{effect if paid < 0 else 'The cost of carbon rests on'} an assumed cap of {cap}: type your own cap."


def _is_shipped(family: Family, has_estimates: bool) -> bool:
    """A typed distance of 0 gives no emissions either, but leaves nothing out."""
    return family.unit.weighed and (not has_estimates or _has_route(family))


def _bids(*families: Family) -> Iterator[Terms]:
    return (terms for family in families for offer in family.offers for terms in offer.breaks)


def _has_route(*families: Family) -> bool:
    return any(terms.by_mode for terms in _bids(*families))


def _coverage(problem: Problem, best: Checked, left_out: list[Family]) -> str:
    if not left_out:
        return "They cover all of the spend."
    spend = spend_by_family(problem, best)
    share = 1 - math.fsum(spend[family.name] for family in left_out) / (math.fsum(spend.values()) or 1.0)
    lacking = dict.fromkeys("destination" if family.unit.weighed else "weight" for family in left_out)
    covered = f"Transport emissions cover {min(99, round(100 * share))}% of the spend"
    return f"{covered}, and leave out {problem.noun.counted(len(left_out))} with no {listing(lacking, last='or')}."
