"""A problem's hard limits as separate things that can be named, dropped or eased."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from model.findings import Cure, Limit
from model.problem import Bound, Carbon, Family, Goal, Measure, Problem, Rule, Scheme, with_families, without_rule


class Requirement(NamedTuple):
    limit: Limit
    drop: Callable[[Problem], Problem]
    supplier: str = ""  # whose total capacity it is
    rule: Rule | None = None
    looser: Sequence[float] = ()  # other values to try, nearest first


def without(problem: Problem, dropped: Iterable[Requirement]) -> Problem:
    for requirement in dropped:
        problem = requirement.drop(problem)
    return problem


def eased(problem: Problem, cure: Cure) -> Problem:
    """The problem once the buyer has entered the value."""
    value = cure.value
    match cure.limit:
        case Limit.RULE:
            return replace(
                problem, rules=tuple(replace(x, value=value) if x == cure.rule else x for x in problem.rules)
            )
        case Limit.TOTAL_CAPACITY:
            return _with_total_capacity(problem, cure.whose, value)
        case Limit.CARBON_CAP:
            return replace(problem, carbon=replace(problem.carbon, cap_t=value))
        case Limit.MAX_PRIMARIES:
            return _with_count(problem, "max_primaries", lambda old: max(old, int(value)), cure.whose)
        case Limit.BACKUPS:
            return _with_count(problem, "backups", lambda old: min(old, int(value)), cure.whose)
        case Limit.MINIMUM_SHARE:
            return _with_setting(problem, minimum_share=value / 100)
        case Limit.BACKUP_COVER:
            return _with_setting(problem, backup_cover=value / 100)
    raise ValueError(cure.limit)


def requirements(problem: Problem) -> list[Requirement]:
    """Facts first and the buyer's own rules last, the order in which a conflict tries to do without them."""
    portfolio, carbon = problem.portfolio, problem.carbon
    found = [*_offer_limits(problem), *_award_shape(problem), *_sourcing_settings(problem)]
    for name in portfolio.bidders:
        if portfolio.supplier[name].total_capacity_t < math.inf:
            drop = partial(_with_total_capacity, name=name, tonnes=math.inf)
            found.append(Requirement(Limit.TOTAL_CAPACITY, drop, supplier=name))
    if carbon.scheme is Scheme.HARD_CAP and carbon.cap_t is not None and Goal.EMISSIONS in portfolio.measured:
        found.append(Requirement(Limit.CARBON_CAP, partial(replace, carbon=Carbon())))
    for rule in dict.fromkeys(problem.rules):
        found.append(Requirement(Limit.RULE, partial(without_rule, rule=rule), rule=rule, looser=_other_values(rule)))
    return found


def _other_values(rule: Rule) -> list[float]:
    """A share of spend is no sum with a limit that could move, so its values are tried in turn."""
    if rule.measure is not Measure.SPEND_SHARE or rule.bound is Bound.EXACTLY:
        return []
    if rule.bound is Bound.AT_LEAST:
        return _percentages_below(rule.value / 100)
    return [round(100 - value, 1) for value in _percentages_below(1 - rule.value / 100)]


def _offer_limits(problem: Problem) -> Iterator[Requirement]:
    offers = [offer for family in problem.portfolio.families for offer in family.offers]
    breaks = [terms for offer in offers for terms in offer.breaks]
    if any(terms.capacity_t < math.inf for terms in breaks) or any(offer.backup_quotes for offer in offers):
        yield Requirement(Limit.CAPACITY, partial(_with_term, name="capacity_t", value=math.inf))
    if any(terms.minimum_t > 0 for terms in breaks):
        yield Requirement(Limit.MINIMUM_ORDER, partial(_with_term, name="minimum_t", value=0.0))
    if any(terms.multiple_t for terms in breaks):
        yield Requirement(Limit.ORDER_MULTIPLE, partial(_with_term, name="multiple_t", value=0.0))
    if any(map(problem.sourcing.piece_t, problem.portfolio.families)):
        yield Requirement(Limit.WHOLE_UNITS, partial(_with_setting, whole_units=False))


def _award_shape(problem: Problem) -> Iterator[Requirement]:
    families, sourcing = problem.portfolio.families, problem.sourcing
    tightest = min(sourcing.max_primaries_for(family) for family in families)
    bidders = max(len(family.offers) for family in families)
    if tightest < bidders:
        drop = partial(_with_count, name="max_primaries", change=partial(max, bidders))
        yield Requirement(Limit.MAX_PRIMARIES, drop, looser=range(tightest + 1, bidders + 1))
    backups = max(sourcing.backups_for(family) for family in families)
    if backups > 0:
        drop = partial(_with_count, name="backups", change=lambda _: 0)
        yield Requirement(Limit.BACKUPS, drop, looser=range(backups - 1, -1, -1))


def _sourcing_settings(problem: Problem) -> Iterator[Requirement]:
    sourcing = problem.sourcing
    if sourcing.minimum_share > 0:
        drop = partial(_with_setting, minimum_share=0.0)
        yield Requirement(Limit.MINIMUM_SHARE, drop, looser=_percentages_below(sourcing.minimum_share))
    if sourcing.backup_cover > 0:
        drop = partial(_with_setting, backup_cover=0.0)
        yield Requirement(Limit.BACKUP_COVER, drop, looser=_percentages_below(sourcing.backup_cover))
    if sourcing.backup_abroad:
        yield Requirement(Limit.BACKUP_ABROAD, partial(_with_setting, backup_abroad=False))


def _percentages_below(share: float) -> list[float]:
    """Falling, a tenth of a percent at a time."""
    tenths = math.ceil(round(1000 * share, 6))
    return [tenth / 10 for tenth in reversed(range(tenths))]


def _with_setting(problem: Problem, **change: Any) -> Problem:
    return replace(problem, sourcing=replace(problem.sourcing, **change))


def _with_count(problem: Problem, name: str, change: Callable[[int], Any], only: str = "") -> Problem:
    """Changes a setting that families can override, and their own numbers too; or one family's alone."""

    def changed(family: Family) -> Family:
        own = getattr(family, name)
        return replace(family, **{name: change(own)}) if own is not None and only in ("", family.name) else family

    problem = with_families(problem, map(changed, problem.portfolio.families))
    return problem if only else _with_setting(problem, **{name: change(getattr(problem.sourcing, name))})


def _with_total_capacity(problem: Problem, name: str, tonnes: float) -> Problem:
    suppliers = (replace(s, total_capacity_t=tonnes) if s.id == name else s for s in problem.portfolio.suppliers)
    return replace(problem, portfolio=replace(problem.portfolio, suppliers=tuple(suppliers)))


def _with_term(problem: Problem, name: str, value: Any) -> Problem:
    def eased(family: Family) -> Family:
        offers = tuple(
            offer._replace(
                breaks=tuple(terms._replace(**{name: value}) for terms in offer.breaks),
                backup_quotes=tuple(
                    quote._replace(filled=tuple(cell for cell in quote.filled if cell[0] != name))
                    for quote in offer.backup_quotes
                ),
            )
            for offer in family.offers
        )
        return replace(family, offers=offers)

    return with_families(problem, map(eased, problem.portfolio.families))
